//! `cheaper-form` for an assertion that is written as liveness and means safety.

use ltl_grammar::host::assertion::{Directive, Facts};
use ltl_logic::{Class, Undecided};

use super::{edited, finding};
use crate::base::code::Code;
use crate::base::finding::{Applicability, Finding, Fix, Severity};
use crate::lints::{Lint, Subject};
use crate::verdicts::lower::{Atoms, Lowering};

pub(super) const LINT: Lint = Lint { question: "whether it has a cheaper form", check };

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    let (Some(facts), verdict) = (subject.property.caveats().assertion.as_deref(), subject.verdict)
    else {
        return Ok(());
    };
    if facts.directive == Directive::Cover
        || verdict.at_most != Class::Safety
        || verdict.syntactic.is_within(Class::Safety)
    {
        return Ok(());
    }
    let message = "this is written as liveness but means safety, so a formal tool searches for cycles that it need not";
    let fix = fix(subject, facts)?;
    let severity = if fix.is_some() { Severity::Warning } else { Severity::Information };
    findings.push(Finding {
        severity,
        fix,
        ..finding(facts, Code::CheaperForm, subject.span(), message.to_owned())
    });
    Ok(())
}

/// The weak operators in place of the strong ones, if the new text is proved to mean the same.
fn fix(subject: &Subject, facts: &Facts) -> Result<Option<Fix>, Undecided> {
    let property = subject.property;
    let Some((suggestion, document)) =
        facts.weakening.as_ref().and_then(|it| Some((it, edited(property, &it.edits)?)))
    else {
        return Ok(None);
    };
    let new = document.property(property.index());
    let bare =
        facts.bare.as_ref().zip(new.caveats().assertion.as_ref().and_then(|it| it.bare.as_ref()));
    let Some((old_bare, new_bare)) = bare else { return Ok(None) };
    let mut lowering = Lowering::in_document(&document, Atoms::default());
    let formulas = [property.expr(), new.expr(), old_bare, new_bare].map(|it| lowering.lower(it));
    let [Ok(old), Ok(new), Ok(old_bare), Ok(new_bare)] = formulas else {
        return Err(Undecided::TooLarge);
    };
    let alphabet = lowering.atoms.alphabet();
    let prover = subject.context.prover(&alphabet);
    if !new.syntactic_class().is_within(Class::Safety) || prover.difference(&old, &new)?.is_some() {
        return Ok(None);
    }
    // A macro, a parameter or a default reset may be otherwise in another build.
    let is_safe = facts.is_self_contained
        && facts.parameters.is_empty()
        && prover.difference(&old_bare, &new_bare)?.is_none();
    let applicability = if is_safe { Applicability::Safe } else { Applicability::Offered };
    Ok(Some(Fix {
        title: suggestion.title.clone(),
        edits: suggestion.edits.clone(),
        applicability,
    }))
}
