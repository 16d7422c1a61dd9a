//! What else there is to know about a property, and about several together.

mod alternation;
mod comparison;
mod consistency;
mod examples;
mod streett;
mod stuttering;
#[cfg(test)]
mod tests;

pub use alternation::UntilRelease;
pub use comparison::Difference;
pub use consistency::{Specification, connected_groups};

use crate::automata::Workspace;
use crate::automata::prefixes::{doomed_prefix, meets_closure};
use crate::budget::{Result, attempt};
use crate::encoding::encoder::Encoder;
use crate::models::{Effort, find_model};
use crate::search::bounded::Query;
use crate::{Class, Formula, Lasso, Prover};

impl Prover<'_> {
    /// A model with the fewest letters, and few true atoms, or `None` if there is none at all.
    pub fn shortest_model(&self, formula: &Formula) -> Result<Option<Lasso>> {
        let (Encoder { arena, decoder, .. }, root) = Encoder::of(self.alphabet, formula);
        let Some(found) = find_model(&arena, root, self.budget, Effort::Full)? else {
            return Ok(None);
        };
        let (mut best, mut cycle) = (found.shrunk(&arena, root), 1);
        // A model stays one when its prefix is unrolled, so one query settles each cycle length.
        while cycle < best.len() {
            match Query::new(&arena, self.budget, 100_000).model(
                root,
                best.len() - 1 - cycle,
                cycle,
            )? {
                Some(shorter) => best = shorter.shrunk(&arena, root),
                None => cycle += 1,
            }
        }
        Ok(Some(decoder.lasso(&best)))
    }

    /// Whether every finite trace can go on to satisfy it (Alpern and Schneider).
    pub fn is_liveness(&self, formula: &Formula) -> Result<bool> {
        // The only property that is both safety and liveness is `true`.
        if formula.syntactic_class().is_within(Class::Safety) {
            return Ok(!self.is_satisfiable(&formula.negated())?);
        }
        let (encoder, root) = Encoder::of(self.alphabet, formula);
        if encoder.arena.is_eventual(root) && !formula.has_past() {
            return self.is_satisfiable(formula);
        }
        // A conjunct that is not live is enough, and is far smaller than the whole.
        let conjuncts = formula.conjuncts();
        for conjunct in conjuncts.iter().filter(|_| conjuncts.len() > 1) {
            if attempt(self.is_liveness(conjunct))? == Some(false) {
                return Ok(false);
            }
        }
        self.is_relative_liveness(formula, &Formula::constant(true))
    }

    /// Whether every finite trace that the assumptions allow can go on to satisfy both them and the
    /// property (Nitsche and Wolper).
    pub fn is_relative_liveness(&self, formula: &Formula, assumptions: &Formula) -> Result<bool> {
        let both = Formula::all([assumptions.clone(), formula.clone()]);
        let mut space = Workspace::new(self, [&both])?;
        let (all, good) = (space.translate(assumptions)?, space.translate(&both)?);
        Ok(doomed_prefix(&all, &good, |_, _| true, &mut space.guards, &space.fuel)?.is_none())
    }

    /// Whether every violation that the assumptions allow has a prefix after which no trace
    /// satisfies both them and the property (Nitsche and Wolper).
    pub fn is_relative_safety(&self, formula: &Formula, assumptions: &Formula) -> Result<bool> {
        if formula.syntactic_class().is_within(Class::Safety) {
            return Ok(true);
        }
        let [good, bad] = [formula.clone(), formula.negated()]
            .map(|part| Formula::all([assumptions.clone(), part]));
        let mut space = Workspace::new(self, [&good])?;
        let (good, bad) = (space.translate(&good)?, space.translate(&bad)?);
        Ok(!meets_closure(&bad, &good, &mut space.guards, &space.fuel)?)
    }
}
