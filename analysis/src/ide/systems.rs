//! What there is to say of a system or a state without checking anything.

use std::collections::BTreeSet;

use ltl_grammar::native::{Placed, Statement, Structure};

use super::names;
use crate::base::wording::{code, count};
use crate::document::Document;

const MOST_TRANSITIONS_LISTED: usize = 8;

/// Whether its meaning may depend on a file that it includes or imports.
pub fn reads_other_files(document: &Document) -> bool {
    let imports =
        |placed: &Placed| matches!(placed.statement.structure, Some(Structure::Imported(_)));
    let language = document.dialect().language();
    language.has_preprocessor
        || language.is_translated
        || names::statements(document).iter().any(imports)
}

/// One sentence of Markdown.
pub(super) fn describe_system(statement: &Statement) -> Option<String> {
    let name = code(&statement.name.as_ref()?.text);
    Some(match statement.structure.as_ref()? {
        Structure::Written(machine) => {
            let states: BTreeSet<&str> =
                machine.states().iter().map(|state| &*state.text).collect();
            let transitions = count(machine.transitions.len(), "transition");
            format!("{name} is a system of {} and {transitions}.", count(states.len(), "state"))
        }
        Structure::Imported(path) => format!("{name} is the system in {}.", code(&path.text)),
        Structure::View(kept) => format!(
            "{name} is a view of {} that keeps {} and hides the other steps.",
            code(&statement.subject.as_ref()?.text),
            count(kept.len(), "atom"),
        ),
        _ => return None,
    })
}

/// The transitions that leave it, which may be written far apart.
pub(super) fn describe_state(statement: &Statement, state: &str) -> Option<String> {
    let Some(Structure::Written(machine)) = &statement.structure else { return None };
    let leaving: Vec<_> =
        machine.transitions.iter().filter(|step| step.source.text == state).collect();
    let kind =
        if machine.start.iter().any(|name| name.text == state) { "start state" } else { "state" };
    let ways_out = if leaving.is_empty() {
        "no transition".into()
    } else {
        count(leaving.len(), "transition")
    };
    let mut lines = vec![format!("{} is a {kind} with {ways_out} out of it.", code(state))];
    let listed = leaving.iter().take(MOST_TRANSITIONS_LISTED);
    lines.extend(listed.map(|step| code(&statement.text[step.span().range()])));
    lines.extend(leaving.get(MOST_TRANSITIONS_LISTED).map(|_| "…".into()));
    Some(lines.join("  \n"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dialect;

    #[test]
    fn every_host_with_a_preprocessor_reads_other_files() {
        let reads =
            |dialect| reads_other_files(&Document::new(dialect, "#include \"a.h\"".into(), None));
        assert!(reads(Dialect::Promela) && reads(Dialect::Smv));
        assert!(!reads(Dialect::Tlsf) && !reads(Dialect::Ltl));
    }
}
