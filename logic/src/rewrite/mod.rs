//! Rewrites: guess, then prove. Nothing leaves this module that is not proved equivalent.

mod edits;
mod judge;
mod laws;
mod normal_forms;
mod pool;
mod refactor;
mod samples;
mod search;
mod split;
mod target;
#[cfg(test)]
mod tests;
mod tidy;
mod vacuity;

pub use target::Target;

use judge::Judge;
use target::Hidden;

use crate::budget::Result;
use crate::syntax::build;
use crate::syntax::sites::operand_classes;
use crate::{Binary, Class, Formula, Kind, Prover, Unary, Verdict};

/// The steps of one search: about a second.
const SEARCH_STEPS: u64 = 40_000_000;
/// From this size or this many atoms on, a formula is rewritten part by part first.
const LARGE: usize = 80;
const MANY_ATOMS: usize = 7;
/// Beyond this size, a formula is not searched as a whole.
const HUGE: usize = 1_500;

impl Prover<'_> {
    /// A proved equivalent of `formula` that is written in a lower class, as close to the original
    /// as the search finds. It is in the class `verdict.at_most` unless that is out of reach.
    /// A formula that is valid or unsatisfiable has none.
    pub fn cheaper_form(
        &self,
        formula: &Formula,
        verdict: &Verdict,
        target: &Target,
    ) -> Option<Formula> {
        let (written, class) = (formula.syntactic_class(), verdict.at_most);
        if !self.can_lower(formula, verdict) {
            return None;
        }
        let (hidden, visible) = Hidden::hide(formula, target);
        let rewriter = Rewriter { prover: self, hidden: &hidden };
        let result = hidden.reveal(&rewriter.lower(&visible, class, target));
        (result.syntactic_class() != written && result.syntactic_class().is_within(written))
            .then_some(result)
    }

    fn can_lower(&self, formula: &Formula, verdict: &Verdict) -> bool {
        verdict.at_most != verdict.syntactic
            && (verdict.at_least != Class::Bounded || self.is_constant(formula) == Ok(false))
    }

    pub(crate) fn is_constant(&self, formula: &Formula) -> Result<bool> {
        Ok(!self.is_satisfiable(formula)? || !self.is_satisfiable(&formula.negated())?)
    }
}

struct Rewriter<'r, 'a> {
    prover: &'r Prover<'a>,
    hidden: &'r Hidden,
}

impl Rewriter<'_, '_> {
    /// An equivalent that is in `class` if possible, and never higher than `formula`.
    fn lower(&self, formula: &Formula, class: Class, target: &Target) -> Formula {
        let is_done = |formula: &Formula| formula.syntactic_class().is_within(class);
        let by_parts = |formula: Formula| self.lower_parts(&formula, class, target);
        let as_whole = |formula: Formula| {
            let is_worth_it = !is_done(&formula) && formula.size() <= HUGE;
            is_worth_it
                .then(|| self.search(&formula, class, target, SEARCH_STEPS))
                .flatten()
                .unwrap_or(formula)
        };
        // The whole gives the smaller edit, but samples and proofs grow weak with many atoms.
        if formula.size() < LARGE && formula.atoms().len() < MANY_ATOMS {
            by_parts(as_whole(formula.clone()))
        } else {
            as_whole(by_parts(formula.clone()))
        }
    }

    /// Parts of a Boolean combination, and conjuncts under a `G`, can be replaced one by one: what
    /// is proved for the part at the first position holds for the whole.
    fn lower_parts(&self, formula: &Formula, class: Class, target: &Target) -> Formula {
        if formula.syntactic_class().is_within(class) || self.prover.budget.check().is_err() {
            return formula.clone();
        }
        match (formula.kind(), operand_classes(formula, class)) {
            (Kind::Unary(Unary::Always, body), _)
                if matches!(body.kind(), Kind::Binary(Binary::And, ..)) =>
            {
                let target = target.clone().under_always();
                let body = body.map_operands(|part| {
                    let lowered = self.lower_parts(
                        &Formula::unary(Unary::Always, part.clone()),
                        class,
                        &target,
                    );
                    lowered.at(&[0]).expect("the G stays").clone()
                });
                Formula::unary(Unary::Always, body)
            }
            (_, Some(classes)) if !build::is_temporal(formula) => {
                let parts = build::map(formula, |index, part| {
                    self.lower_parts(part, classes[usize::from(index)], target)
                });
                // Neighbours in a conjunction seldom help each other, but `G p | (p U q)` is one part.
                if matches!(parts.kind(), Kind::Binary(Binary::And, ..))
                    || parts.syntactic_class().is_within(class)
                {
                    parts
                } else {
                    self.lower_alone(&parts, class, target).unwrap_or(parts)
                }
            }
            _ => self.lower_alone(formula, class, target).unwrap_or_else(|| formula.clone()),
        }
    }

    /// Takes a small part down to `class`, or as far as its own class allows.
    fn lower_alone(&self, part: &Formula, class: Class, target: &Target) -> Option<Formula> {
        let meaning = (part.size() < LARGE).then(|| self.hidden.reveal(part))?;
        let verdict = self.prover.classify(&meaning);
        let goal = if verdict.at_most.is_within(class) { class } else { verdict.at_most };
        self.prover
            .can_lower(&meaning, &verdict)
            .then(|| self.search(part, goal, target, SEARCH_STEPS / 16))?
    }

    fn search(
        &self,
        formula: &Formula,
        class: Class,
        target: &Target,
        steps: u64,
    ) -> Option<Formula> {
        let mut judge = Judge::new(self.prover, formula, self.hidden, target, steps);
        let found = search::search(&mut judge, formula, class)?;
        let result = tidy::finish(&mut judge, formula, found)?;
        // A much longer formula would be too hard to read, so it is not offered.
        (result.size() <= 4 * formula.size() + 20).then_some(result)
    }
}
