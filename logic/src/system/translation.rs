//! A view's property as a property of the concrete system (Nitsche and Wolper, Lemma 7.5).

use rustc_hash::FxHashMap;

use super::View;
use crate::Binary::*;
use crate::Unary::*;
use crate::syntax::build::{self, not};
use crate::{Formula, Kind};

impl View {
    /// The formula that holds of a concrete word iff `property`, which speaks of kept atoms only,
    /// holds of its visible steps, padded with empty ones if they come to an end.
    pub fn translate(&self, property: &Formula) -> Formula {
        let visible = Formula::any(self.kept.iter().map(|&atom| Formula::atom(atom)));
        let padding = Formula::unary(Always, not(&visible));
        let counts = if self.diverges { build::binary(Or, &visible, &padding) } else { visible };
        let translation = Translation { counts };
        let inner = translation.at_counted_step(property, &mut FxHashMap::default());
        // `F`, `G`, `U` and their like pass over the hidden steps at the start by themselves.
        if build::is_strong(property).is_some() {
            inner
        } else {
            translation.nearest(Until, &inner)
        }
    }
}

struct Translation {
    /// Holds at the steps that the view sees.
    counts: Formula,
}

impl Translation {
    /// `x` at a counted step. A kept atom holds at no other.
    fn counted(&self, x: &Formula) -> Formula {
        let is_kept = |part: &&Formula| matches!(part.kind(), Kind::Atom(_));
        if x.is_boolean() && x.size() < 100 && x.chain_operands(Or).iter().all(is_kept) {
            x.clone()
        } else {
            build::binary(And, &self.counts, x)
        }
    }

    /// `x` at the nearest counted step, ahead for `U` and back for `S`.
    fn nearest(&self, op: crate::Binary, x: &Formula) -> Formula {
        build::binary(op, &not(&self.counts), &self.counted(x))
    }

    fn at_counted_step(
        &self,
        formula: &Formula,
        known: &mut FxHashMap<Formula, Formula>,
    ) -> Formula {
        if let Some(done) = known.get(formula).or(formula.is_boolean().then_some(formula)) {
            return done.clone();
        }
        let inner = formula.map_operands(|operand| self.at_counted_step(operand, known));
        // "At some step" becomes "at some visible step", and "at every step" likewise.
        let some = |x: &Formula| self.counted(x);
        let every = |x: &Formula| build::binary(Implies, &self.counts, x);
        let done = match inner.kind() {
            Kind::Unary(Next, x) => build::unary(Next, &self.nearest(Until, x)),
            Kind::Unary(Yesterday, x) => build::unary(Yesterday, &self.nearest(Since, x)),
            Kind::Unary(WeakYesterday, x) => {
                not(&build::unary(Yesterday, &self.nearest(Since, &not(x))))
            }
            Kind::Unary(op @ (Eventually | Once), x) => build::unary(*op, &some(x)),
            Kind::Unary(op @ (Always | Historically), x) => build::unary(*op, &every(x)),
            Kind::Binary(op @ (Until | WeakUntil | Since), x, y) => {
                build::binary(*op, &every(x), &some(y))
            }
            Kind::Binary(op @ (Release | StrongRelease | Trigger), x, y) => {
                build::binary(*op, &some(x), &every(y))
            }
            _ => inner,
        };
        known.insert(formula.clone(), done.clone());
        done
    }
}
