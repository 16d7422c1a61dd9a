//! The lints on how TLC will check a formula, and on whether that check means anything.

mod cheaper_shape;
pub(super) mod constrained_liveness;
mod empty_checks;
pub(super) mod missing_fairness;
pub(super) mod refused_by_checker;
pub(super) mod unsound_symmetry;

use ltl_grammar::Span;
use ltl_grammar::host::tlc::Check;

pub(crate) use self::cheaper_shape::cheaper_text;
use super::Lint;
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::base::wording::{code, list};
use crate::document::Property;

pub(super) const QUICK: &[Lint] = &[missing_fairness::LINT, empty_checks::OWN_FAIRNESS];
pub(super) const SLOW: &[Lint] = &[cheaper_shape::LINT];

/// The findings that the text alone gives, so that a formula with no class gets them too.
pub(crate) fn from_the_text(property: Property) -> Vec<Finding> {
    let lints = [
        refused_by_checker::findings,
        unsound_symmetry::findings,
        constrained_liveness::findings,
        empty_checks::state_predicate,
        empty_checks::empty_set,
        empty_checks::odd_strings,
    ];
    lints.into_iter().flat_map(|lint| lint(property)).collect()
}

fn checks<'a>(property: Property<'a>) -> &'a [Check] {
    property.caveats().tlc.as_ref().map_or(&[], |facts| &facts.checks)
}

/// Where its name stands in its text.
fn name_span(property: Property) -> Span {
    let name = property.name_span().unwrap_or(property.span());
    Span::new(name.start - property.offset(), name.end - property.offset())
}

/// One finding for each thing that is said, however many configurations it is said of. In a module,
/// the message names them.
fn gathered<'a>(
    property: Property,
    kind: Code,
    said: impl IntoIterator<Item = (&'a Check, Span, String)>,
) -> Vec<Finding> {
    let mut all: Vec<(Span, String, Vec<String>)> = Vec::new();
    for (check, span, message) in said {
        let name = code(&check.config_name());
        match all.iter_mut().find(|it| (it.0, &it.1) == (span, &message)) {
            Some((.., names)) if !names.contains(&name) => names.push(name),
            Some(_) => {}
            None => all.push((span, message, vec![name])),
        }
    }
    let finding = |(span, message, names): (Span, String, Vec<String>)| match property
        .document()
        .is_configuration()
    {
        true => Finding::new(kind, span, message),
        false => Finding::new(kind, span, format!("in {}, {message}", list(&names))),
    };
    all.into_iter().map(finding).collect()
}

/// A module and its configuration each give the findings that they share. Where both are read, the
/// finding is left to the file in which it is mended.
pub(crate) fn is_repeated(
    property: Property,
    finding: &Finding,
    is_read: &dyn Fn(&std::path::Path) -> bool,
) -> bool {
    let is_about_model = matches!(
        finding.code,
        Code::MissingFairness
            | Code::UnsoundSymmetry
            | Code::ConstrainedLiveness
            | Code::FirstStepOnly
            | Code::Redundant
            | Code::RefusedByChecker
            | Code::Tautology
            | Code::Unsatisfiable
    );
    let checks = checks(property);
    !checks.is_empty()
        && match property.document().is_configuration() {
            true => {
                finding.code == Code::CheaperCheck
                    && checks.iter().all(|check| is_read(&check.module))
            }
            false => is_about_model && checks.iter().all(|check| is_read(&check.config)),
        }
}
