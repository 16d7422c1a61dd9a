//! The Until-Release hierarchy of Černá and Pelánek.

use rustc_hash::FxHashMap;

use crate::syntax::build::is_strong;
use crate::syntax::sites::operand_polarity;
use crate::{Class, Formula};

/// The least levels at which something is in Σ, with Until outermost, and in Π, with Release.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UntilRelease {
    pub sigma: usize,
    pub pi: usize,
}

impl UntilRelease {
    /// The lowest level of any formula for a property of that exact class. Level 3 holds them all.
    pub fn of_class(class: Class) -> UntilRelease {
        let level = |first: Class, second: Class| {
            [Class::Bounded, first, second].into_iter().position(|level| class.is_within(level))
        };
        let (sigma, pi) =
            (level(Class::Guarantee, Class::Persistence), level(Class::Safety, Class::Recurrence));
        UntilRelease { sigma: sigma.unwrap_or(3), pi: pi.unwrap_or(3) }
    }

    /// How often the two alternate in the formula as written. `F` and `M` count as Until, `G` and
    /// `W` as Release, and past operators as neither.
    pub fn of_formula(formula: &Formula) -> UntilRelease {
        UntilRelease::alternations(formula, &mut FxHashMap::default())
    }

    fn alternations(
        formula: &Formula,
        known: &mut FxHashMap<Formula, UntilRelease>,
    ) -> UntilRelease {
        if let Some(&level) = known.get(formula) {
            return level;
        }
        let (mut sigma, mut pi) = (0, 0);
        for (index, operand) in (0..).zip(formula.operands()) {
            let inner = UntilRelease::alternations(operand, known);
            let positive = operand_polarity(formula, index, Some(true));
            if positive != Some(false) {
                (sigma, pi) = (sigma.max(inner.sigma), pi.max(inner.pi));
            }
            if positive != Some(true) {
                (sigma, pi) = (sigma.max(inner.pi), pi.max(inner.sigma));
            }
        }
        let level = match is_strong(formula) {
            Some(true) => UntilRelease { sigma: sigma.max(1), pi: sigma.max(1) + 1 },
            Some(false) => UntilRelease { sigma: pi.max(1) + 1, pi: pi.max(1) },
            None => UntilRelease { sigma, pi },
        };
        known.insert(formula.clone(), level);
        level
    }
}

/// `Σ1`, `Π2`, or `Σ2∩Π2` where neither is lower.
impl std::fmt::Display for UntilRelease {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.sigma.cmp(&self.pi) {
            std::cmp::Ordering::Less => write!(f, "Σ{}", self.sigma),
            std::cmp::Ordering::Greater => write!(f, "Π{}", self.pi),
            std::cmp::Ordering::Equal => write!(f, "Σ{0}∩Π{0}", self.pi),
        }
    }
}
