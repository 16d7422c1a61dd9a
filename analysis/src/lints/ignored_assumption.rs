//! An `unknown-name` of its own: an assumption that is meant for a system, and does not apply to it.

use ltl_logic::Undecided;

use crate::base::code::Code;
use crate::base::finding::{Finding, Severity};
use crate::base::wording::code;
use crate::document::{Document, Property};
use crate::verdicts::Context;
use crate::verdicts::systems::{Model, Obstacle};

pub(crate) fn check(model: &Model, _: &Context) -> Result<Vec<Finding>, Undecided> {
    // In a file with one system and no property without one, there is nothing else to assume it for.
    let has_no_other_use = |assumption: Property| {
        let document = assumption.document();
        model.view.is_none() && concrete_systems(document) == 1 && !has_plain_property(document)
    };
    let finding = |(assumption, reading): (Property, _)| {
        let Err(Obstacle::Property(mistake)) = reading else { return None };
        let message = format!(
            "the assumption {} is ignored, since {}",
            code(assumption.name()?),
            mistake.message
        );
        let finding = Finding::new(Code::UnknownName, model.of.name_span(), message);
        (assumption.subject().is_some() || has_no_other_use(assumption))
            .then_some(Finding { severity: Severity::Warning, ..finding })
    };
    Ok(model.candidate_assumptions().filter_map(finding).collect())
}

/// Whether an assumption that no system takes is of no use, and has no finding at a system.
pub(crate) fn is_lost(assumption: Property) -> bool {
    let document = assumption.document();
    !assumption.names_system() && concrete_systems(document) > 1 && !has_plain_property(document)
}

pub(crate) fn lost(assumption: Property) -> Finding {
    let message = "this assumption is ignored, since no system mentions all of its atoms: \
                   split it, or say which system it is for with `of`";
    let finding = Finding::new(Code::UnknownName, assumption.formula_span(), message.to_owned());
    Finding { severity: Severity::Warning, ..finding }
}

fn concrete_systems(document: &Document) -> usize {
    document.systems().filter(|system| system.concrete().is_none()).count()
}

fn has_plain_property(document: &Document) -> bool {
    document.properties().any(|it| it.specification() == Some("") && !it.is_assumption())
}
