//! The checks that TLC passes without testing what their author meant to test.

use ltl_grammar::host::tlc::{Check, Keyword};
use ltl_logic::Undecided;

use super::{checks, gathered, name_span};
use crate::base::code::Code;
use crate::base::finding::{Applicability, Finding, Fix, Severity};
use crate::base::wording::{code, list};
use crate::document::Property;
use crate::lints::first_step_only::speaks_of_the_start;
use crate::lints::{Lint, Subject};
use crate::verdicts::lower::{Atoms, Lowering};

pub(super) const OWN_FAIRNESS: Lint =
    Lint { question: "whether it is the specification's own fairness", check: own_fairness };

pub(super) fn state_predicate(property: Property) -> Vec<Finding> {
    let is_suspect = |check: &&Check| {
        check.keyword == Keyword::Property
            && check.is_state_predicate
            && !property.name().is_some_and(speaks_of_the_start)
    };
    let message = "this state predicate stands under `PROPERTY`, so TLC checks it in the initial states \
                   only; to have it checked in every state, put it under `INVARIANT`";
    let suspects = || checks(property).iter().filter(is_suspect);
    let edits =
        suspects().next().map(|check| check.in_every_state.clone()).filter(|it| !it.is_empty());
    let title = "Check it in every state (stronger)".to_owned();
    let fix = edits.map(|edits| Fix { title, edits, applicability: Applicability::Offered });
    let findings = gathered(
        property,
        Code::FirstStepOnly,
        suspects().map(|it| (it, name_span(property), message.to_owned())),
    );
    findings.into_iter().map(|finding| Finding { fix: fix.clone(), ..finding }).collect()
}

pub(super) fn empty_set(property: Property) -> Vec<Finding> {
    let said =
        checks(property).iter().filter(|it| it.keyword == Keyword::Property).filter_map(|check| {
            let empty = check.conjuncts.iter().find(|it| it.copies == Some(0))?;
            let sets = list(&empty.sets.iter().map(|it| code(it)).collect::<Vec<_>>());
            Some((
                check,
                empty.span,
                format!(
                    "there is nothing to choose from {sets}, so {} is never checked",
                    code(&empty.text)
                ),
            ))
        });
    gathered(property, Code::Tautology, said)
}

pub(super) fn odd_strings(property: Property) -> Vec<Finding> {
    let strings = property.caveats().tlc.iter().flat_map(|facts| &facts.odd_strings);
    let finding = |(span, meant): &(ltl_grammar::Span, String)| {
        let message =
            format!("the string {} occurs only here", code(&property.text()[span.range()]));
        Finding::new(Code::MisspeltAtom, *span, message).suggesting(Some(meant))
    };
    strings.map(finding).collect()
}

fn own_fairness(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    let (property, mut said) = (subject.property, Vec::new());
    for check in checks(property).iter().filter(|it| !it.fairness.is_empty()) {
        let mut lowering = Lowering::in_document(property.document(), Atoms::default());
        let exprs = check.formula.iter().chain(&check.fairness);
        let formulas: Vec<_> = exprs
            .map(|it| lowering.lower(it))
            .collect::<Result<_, _>>()
            .map_err(|_| Undecided::TooLarge)?;
        let premises = subject
            .context
            .prover(&lowering.atoms.alphabet())
            .implied_by(&formulas[0], &formulas[1..])?;
        if premises.is_some_and(|it| !it.is_empty()) {
            let name = code(check.model.specification.as_deref().unwrap_or_default());
            let message = format!(
                "this follows from the fairness that {name} assumes, so it holds whatever the steps do"
            );
            said.push((check, name_span(property), message));
        }
    }
    let own = gathered(property, Code::Redundant, said).into_iter();
    findings.extend(own.map(|finding| Finding { severity: Severity::Warning, ..finding }));
    Ok(())
}
