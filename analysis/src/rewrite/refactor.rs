//! The changes that are made on request.

use crate::base::finding::Fix;
use crate::document::Property;
use crate::verdicts::Context;
use crate::verdicts::written::Written;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Refactoring {
    Simplify,
    NegationNormalForm,
    /// A Boolean combination of recurrence and persistence formulas.
    Delta2NormalForm,
    SplitConjunction,
    SplitSafetyLiveness,
}

impl Refactoring {
    pub const ALL: [Refactoring; 5] = [
        Refactoring::Simplify,
        Refactoring::NegationNormalForm,
        Refactoring::Delta2NormalForm,
        Refactoring::SplitConjunction,
        Refactoring::SplitSafetyLiveness,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Refactoring::Simplify => "Simplify",
            Refactoring::NegationNormalForm => "Rewrite in negation normal form",
            Refactoring::Delta2NormalForm => "Rewrite in Δ₂ normal form",
            Refactoring::SplitConjunction => "Split into one property for each conjunct",
            Refactoring::SplitSafetyLiveness => "Split into a safety part and a liveness part",
        }
    }
}

pub(crate) fn refactor(
    property: Property,
    refactoring: Refactoring,
    context: &Context,
) -> Option<Fix> {
    let written = Written::with_text(property).filter(|_| !property.language().is_translated)?;
    let (old, target) = (&written.outline.formula, written.target());
    let prover = context.prover(&written.alphabet);
    let replace = |new: Result<_, _>| {
        let new = new.ok().filter(|new| new != old && written.can_stand_in(new, context))?;
        Some(written.rewritten(&new, |_| refactoring.title().to_owned(), context)?.fix)
    };
    let fix = match refactoring {
        Refactoring::Simplify => replace(prover.simplify(old, &target)),
        Refactoring::NegationNormalForm => replace(prover.negation_normal_form(old, &target)),
        Refactoring::Delta2NormalForm => replace(prover.delta2_normal_form(old, &target)),
        Refactoring::SplitConjunction => written.split_conjunction(context),
        Refactoring::SplitSafetyLiveness => written.split_safety_liveness(context),
    }?;
    let is_change = |edit: &ltl_grammar::Edit| property.text()[edit.span.range()] != edit.text;
    fix.edits.iter().any(is_change).then(|| fix.shifted(property.offset()))
}
