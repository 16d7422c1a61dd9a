//! Each property's class, shown after it.

use ltl_grammar::Usage;
use ltl_grammar::host::Role;
use ltl_logic::{Class, Verdict};

use crate::base::wording::{class_meaning, class_summary};
use crate::document::Property;

#[non_exhaustive]
pub struct InlayHint {
    pub offset: usize,
    pub label: String,
    pub tooltip: &'static str,
}

/// A `let` gets none: its class depends on its arguments, and it is checked only where it is used.
/// `holds` is the verdict on its system, if it has one.
pub fn inlay_hint(property: Property, verdict: &Verdict, holds: Option<bool>) -> Option<InlayHint> {
    let label = match property.role() {
        _ if property.is_definition() => return None,
        Role::Specification => format!("whole specification: {}", label(verdict)),
        _ => match holds {
            Some(true) => format!("holds; {}", label(verdict)),
            Some(false) => format!("fails; {}", label(verdict)),
            None => label(verdict),
        },
    };
    let end = property.span().end;
    let offset = end + usize::from(property.document().text()[end..].starts_with(';'));
    let tooltip = match verdict.class() {
        // NuSMV and SPIN do not choose their search by the class, so no cost is named.
        Some(class) if property.language().usage == Usage::SeparateChecks => class_meaning(class),
        _ => meaning(verdict),
    };
    Some(InlayHint { offset, label, tooltip })
}

pub(super) fn label(verdict: &Verdict) -> String {
    match verdict.class() {
        Some(class) if class == verdict.syntactic => class.to_string(),
        Some(class) => format!("{class}, written as {}", verdict.syntactic),
        None if verdict.at_least == Class::Bounded => {
            format!("undecided, at most {}", verdict.at_most)
        }
        None => format!("undecided, between {} and {}", verdict.at_least, verdict.at_most),
    }
}

pub(super) fn meaning(verdict: &Verdict) -> &'static str {
    let undecided = "Only these bounds were proved. A longer timeout may decide the class.";
    verdict.class().map_or(undecided, class_summary)
}
