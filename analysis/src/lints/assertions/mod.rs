//! The lints on SystemVerilog assertions.

mod cannot_fail;
pub(super) mod checks_one_cycle;
mod needless_liveness;

use ltl_grammar::host::assertion::Facts;
use ltl_grammar::{Edit, Span, Suggestion, apply_edits};

use super::Lint;
use crate::base::code::Code;
use crate::base::finding::{Applicability, Finding, Fix};
use crate::base::wording::{code, list};
use crate::document::{Document, Property};

pub(super) const QUICK: &[Lint] =
    &[super::undecided::LINT, cannot_fail::LINT, checks_one_cycle::LINT];
pub(super) const SLOW: &[Lint] = &[needless_liveness::LINT];

/// The values that a verdict is for, as a phrase.
pub(crate) fn values(facts: &Facts) -> Option<String> {
    let value = |it: &ltl_grammar::host::assertion::Parameter| {
        format!(
            "{} = {} ({})",
            code(&it.text),
            it.value,
            if it.is_guess { "a stand-in for its real value" } else { "its default" }
        )
    };
    let values: Vec<String> = facts.parameters.iter().map(value).collect();
    (!values.is_empty()).then(|| list(&values))
}

fn finding(facts: &Facts, kind: Code, span: Span, message: String) -> Finding {
    Finding::new(
        kind,
        span,
        message + &values(facts).map(|it| format!("; this is for {it}")).unwrap_or_default(),
    )
}

/// The document with these edits of a property, unless that brings a remark or changes another
/// assertion, as it would where a macro uses its argument twice.
fn edited(property: Property, edits: &[Edit]) -> Option<Document> {
    let old = property.document();
    let placed: Vec<Edit> = edits
        .iter()
        .map(|it| Edit { span: it.span.shifted(property.offset()), ..it.clone() })
        .collect();
    let new = old.with_text(apply_edits(old.text(), &placed));
    let is_kept = |(old, new): (Property, Property)| {
        old.index() == property.index() || old.key() == new.key()
    };
    let is_sound = new.properties().len() == old.properties().len()
        && new.each_remark().count() <= old.each_remark().count()
        && old.properties().zip(new.properties()).all(is_kept);
    is_sound.then_some(new)
}

/// A change of meaning, which is the author's to choose.
fn offered(property: Property, suggestion: Option<&Suggestion>) -> Option<Fix> {
    let Suggestion { title, edits } = suggestion?.clone();
    edited(property, &edits).map(|_| Fix { title, edits, applicability: Applicability::Offered })
}
