//! Parts of a formula that have no effect on its meaning.

use super::judge::Judge;
use super::target::{Hidden, Target};
use super::{HUGE, SEARCH_STEPS};
use crate::budget::{Result, Undecided, attempt};
use crate::build::{constant_value, replace};
use crate::encoding::Encoder;
use crate::prover::{Effort, find_model};
use crate::sites::{Site, neutral_constant, sites};
use crate::{Class, Formula, Prover};

/// How many of the parts around a place are tried before the whole formula.
const MOST_LEVELS: usize = 8;

impl Prover<'_> {
    /// The paths (see [`Formula::at`]) of the largest parts that are proved to have no effect:
    /// either true and false may both stand there, or it is a temporal operand of `&`, `|` or `->`
    /// that can be dropped. A Boolean condition that merely repeats its context is left alone.
    /// Of two parts that make each other needless, only the later is given.
    pub fn vacuous_parts(&self, formula: &Formula, target: &Target) -> Result<Vec<Vec<u8>>> {
        let mut found = Vec::new();
        match self.find_vacuous_parts(formula, target, &mut found) {
            Err(why) if found.is_empty() => Err(why),
            _ => Ok(found),
        }
    }

    /// Adds those paths to `found`. An error says that there may be others.
    #[doc(hidden)]
    pub fn find_vacuous_parts(
        &self,
        formula: &Formula,
        target: &Target,
        found: &mut Vec<Vec<u8>>,
    ) -> Result<()> {
        let (hidden, mut rest) = Hidden::hide(formula, target);
        if rest.size() > HUGE {
            return Err(Undecided::TooLarge);
        }
        if self.is_constant(formula)? {
            return Ok(());
        }
        let any_shape = Target::default();
        let mut search = Search {
            prover: self,
            hidden: &hidden,
            judge: Judge::new(self, &rest, &hidden, &any_shape, SEARCH_STEPS),
        };
        let mut places =
            sites(&rest, Class::Reactivity).split_off(1 + usize::from(target.under_always));
        places
            .sort_by_cached_key(|site| site.path.iter().map(|step| 1 - step).collect::<Vec<u8>>());
        let mut outcome = Ok(());
        for site in places {
            if constant_value(&site.formula).is_some()
                || found.iter().any(|outer| site.path.starts_with(outer))
            {
                continue;
            }
            match self.budget.check().and_then(|()| search.stand_in(&rest, &site)) {
                Ok(None) => {}
                Ok(Some(constant)) => {
                    // Not folded, so that the other paths stay valid.
                    rest = rest.replace_at(&site.path, &constant);
                    found.push(site.path);
                }
                Err(why) => outcome = Err(why),
            }
        }
        found.sort();
        outcome
    }
}

struct Search<'s, 'a> {
    prover: &'s Prover<'a>,
    hidden: &'s Hidden,
    judge: Judge<'s>,
}

impl Search<'_, '_> {
    /// A constant that shows the part at `site` to be vacuous.
    fn stand_in(&mut self, formula: &Formula, site: &Site) -> Result<Option<Formula>> {
        // Only where the polarity is pure do true and false bound everything that could stand there.
        let neutral = neutral_constant(formula, &site.path).filter(|_| !site.formula.is_boolean());
        let both = site.positive.map(|_| [true, false].map(Formula::constant).to_vec());
        let Some(constants) = neutral.map(|neutral| vec![neutral]).or(both) else {
            return Ok(None);
        };
        let samples = &mut self.judge.samples;
        let mut context = samples.context(formula, &site.path);
        if !constants.iter().all(|constant| context.fits(&samples.row(constant), false)) {
            return Ok(None);
        }
        let mut outcome = Ok(constants.first().cloned());
        for constant in &constants {
            match self.keeps_meaning(formula, &site.path, constant) {
                Ok(true) => {}
                Ok(false) => return Ok(None),
                Err(why) => outcome = Err(why),
            }
        }
        outcome
    }

    /// Whether `constant` can stand at `path`.
    fn keeps_meaning(
        &mut self,
        formula: &Formula,
        path: &[u8],
        constant: &Formula,
    ) -> Result<bool> {
        self.judge.refuel(SEARCH_STEPS);
        if let Some(Some(verdict)) = attempt(self.judge.decide(&replace(formula, path, constant)))?
        {
            return Ok(verdict);
        }
        // Parts that are equivalent can replace each other, so a small proof may do for the whole.
        // With past operators, that takes more than equivalence at the first step.
        let depths = (1..path.len()).rev().filter(|_| !formula.has_past()).take(MOST_LEVELS);
        for depth in depths {
            let part = formula.at(&path[..depth]).expect("the path is one of this formula");
            let changed = replace(part, &path[depth..], constant);
            if attempt(self.are_equivalent(part, &changed, Effort::Brief(&self.judge.fuel)))?
                == Some(true)
            {
                return Ok(true);
            }
        }
        self.are_equivalent(formula, &replace(formula, path, constant), Effort::Full)
    }

    fn are_equivalent(&self, left: &Formula, right: &Formula, effort: Effort) -> Result<bool> {
        let [left, right] = [left, right].map(|side| self.hidden.reveal(side));
        for (holds, fails) in [(&left, &right), (&right, &left)] {
            let difference = Formula::all([holds.clone(), fails.negated()]);
            let (encoder, root) = Encoder::of(self.prover.alphabet, &difference);
            if find_model(&encoder.arena, root, self.prover.budget, effort)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
