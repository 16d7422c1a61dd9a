//! Parts of a formula that have no effect on its meaning.

use rustc_hash::FxHashSet;

use super::judge::Judge;
use super::samples::Samples;
use super::target::{Hidden, Target};
use super::{HUGE, SEARCH_STEPS};
use crate::budget::{Result, Undecided, attempt};
use crate::encoding::encoder::Encoder;
use crate::models::{Effort, find_model};
use crate::symbolic::needless;
use crate::syntax::build::{constant_value, replace, signed};
use crate::syntax::sites::{Site, neutral_constant, sites};
use crate::{Binary, Class, Formula, Kind, Prover, Unary};

/// How many of the parts around a place are tried before the whole formula.
const MOST_LEVELS: usize = 8;

/// Up to this size a proof for each part is quicker than setting up diagrams.
const MOST_SYMBOLS_TO_TRY: usize = 60;
/// A generated formula can have thousands of needless parts, and a few of them make the point.
const MOST_PARTS_OF_HUGE: usize = 8;
const MOST_SETS_OF_WORDS: usize = 12;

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
        let (hidden, visible) = Hidden::hide(formula, target);
        if self.is_constant(formula)? {
            return Ok(());
        }
        // Conjuncts that share no atom with a part cannot make it needless, since they can hold.
        let conjuncts = conjunct_paths(&visible);
        let meanings: Vec<Formula> =
            conjuncts.iter().filter_map(|path| Some(hidden.reveal(visible.at(path)?))).collect();
        let mut outcome = Ok(());
        for group in self.groups(&meanings.iter().collect::<Vec<_>>()) {
            let own: FxHashSet<&[u8]> = group.iter().map(|&index| &conjuncts[index][..]).collect();
            let alone = without_others(&visible, &mut Vec::new(), &own);
            let is_whole = own.len() == conjuncts.len();
            let is_own = |path: &[u8]| {
                path.len() > usize::from(target.under_always)
                    && (is_whole || (0..=path.len()).any(|end| own.contains(&path[..end])))
            };
            outcome = outcome.and(self.search_group(alone, &hidden, is_own, found));
        }
        found.sort();
        outcome
    }

    fn search_group(
        &self,
        mut rest: Formula,
        hidden: &Hidden,
        is_own: impl Fn(&[u8]) -> bool,
        found: &mut Vec<Vec<u8>>,
    ) -> Result<()> {
        self.budget.check()?;
        if rest.size() > MOST_SYMBOLS_TO_TRY && needless::applies_to(&rest, &hidden.reveal(&rest)) {
            let mut encoder = Encoder::new(self.alphabet);
            hidden.0.iter().for_each(|(atom, meaning)| encoder.define(*atom, meaning));
            let most = if rest.size() > HUGE { MOST_PARTS_OF_HUGE } else { usize::MAX };
            return needless::find(&rest, encoder, self.budget, &is_own, most, found);
        }
        if rest.size() > HUGE {
            return Err(Undecided::TooLarge);
        }
        let any_shape = Target::default();
        let judge = Judge::new(self, &rest, hidden, &any_shape, SEARCH_STEPS);
        let mut search = Search { prover: self, hidden, judge, nearby: Vec::new() };
        let mut places: Vec<Site> =
            sites(&rest, Class::Reactivity).into_iter().filter(|site| is_own(&site.path)).collect();
        places
            .sort_by_cached_key(|site| site.path.iter().map(|step| 1 - step).collect::<Vec<u8>>());
        let mut outcome = Ok(());
        for site in places {
            if constant_value(&site.formula).is_some()
                || found.iter().any(|outer| site.path.starts_with(outer))
            {
                continue;
            }
            match search.stand_in(&rest, &site) {
                Ok(None) => {}
                Ok(Some(constant)) => {
                    // Not folded, so that the other paths stay valid.
                    rest = rest.replace_at(&site.path, &constant);
                    found.push(site.path);
                }
                Err(Undecided::TooLarge) => outcome = Err(Undecided::TooLarge),
                Err(why) => return Err(why),
            }
        }
        outcome
    }
}

/// Whether the formula is the conjunction of its operands, or of each under a `G`.
fn distributes(formula: &Formula) -> bool {
    match formula.kind() {
        Kind::Unary(Unary::Always, body) => matches!(body.kind(), Kind::Binary(Binary::And, ..)),
        kind => matches!(kind, Kind::Binary(Binary::And, ..)),
    }
}

fn conjunct_paths(formula: &Formula) -> Vec<Vec<u8>> {
    let (mut paths, mut pending) = (Vec::new(), vec![(Vec::new(), formula)]);
    while let Some((path, part)) = pending.pop() {
        if distributes(part) {
            pending.extend(
                (0..).zip(part.operands()).map(|(step, it)| ([&path[..], &[step]].concat(), it)),
            );
        } else {
            paths.push(path);
        }
    }
    paths
}

/// The part at `path`, with `true` for all that holds none of the `kept` conjuncts.
fn without_others(part: &Formula, path: &mut Vec<u8>, kept: &FxHashSet<&[u8]>) -> Formula {
    if !distributes(part) {
        return if kept.contains(&path[..]) { part.clone() } else { Formula::constant(true) };
    }
    let mut steps = 0..;
    let changed = part.map_operands(|operand| {
        path.extend(steps.next());
        let operand = without_others(operand, path, kept);
        path.pop();
        operand
    });
    let is_empty = changed.operands().all(|operand| constant_value(operand) == Some(true));
    if is_empty { Formula::constant(true) } else { changed }
}

struct Search<'s, 'a> {
    prover: &'s Prover<'a>,
    hidden: &'s Hidden,
    judge: Judge<'s>,
    /// Words like those that showed the latest parts to have an effect, the newest last.
    nearby: Vec<Samples>,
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
        for samples in self.nearby.iter_mut().rev().chain([&mut self.judge.samples]) {
            let mut context = samples.context(formula, &site.path);
            if !constants.iter().all(|constant| context.fits(&samples.row(constant), false)) {
                return Ok(None);
            }
        }
        let mut outcome = Ok(constants.first().cloned());
        for constant in &constants {
            match self.keeps_meaning(formula, site, constant) {
                Ok(true) => {}
                Ok(false) => {
                    self.sample_around(formula, site);
                    return Ok(None);
                }
                Err(why) => outcome = Err(why),
            }
        }
        outcome
    }

    /// Random words seldom satisfy a large formula, but the one that showed a part to have an effect
    /// needs only a small change to do the same for the parts beside it.
    fn sample_around(&mut self, formula: &Formula, site: &Site) {
        if formula.size() <= MOST_SYMBOLS_TO_TRY || formula.has_past() {
            return;
        }
        let mut parts = (0..=site.path.len()).filter_map(|depth| formula.at(&site.path[..depth]));
        let around = parts.find(|part| part.size() <= MOST_SYMBOLS_TO_TRY).unwrap_or(&site.formula);
        self.nearby.extend(self.judge.samples_around_latest(&around.atoms()));
        if self.nearby.len() > MOST_SETS_OF_WORDS {
            self.nearby.remove(0);
        }
    }

    /// Whether `constant` can stand at `site`.
    fn keeps_meaning(
        &mut self,
        formula: &Formula,
        site: &Site,
        constant: &Formula,
    ) -> Result<bool> {
        // Where the polarity is pure, the change can only weaken the formula, or only strengthen it.
        let weakens = site.positive.map(|positive| Some(positive) == constant_value(constant));
        let sides = weakens.map_or(vec![true, false], |weakens| vec![!weakens]);
        let path = &site.path;
        self.judge.refuel(SEARCH_STEPS);
        // Parts that are equivalent can replace each other, so a small proof may do for the whole.
        // With past operators, that takes more than equivalence at the first step.
        let depths = (1..path.len()).rev().filter(|_| !formula.has_past()).take(MOST_LEVELS);
        let parts = depths.filter_map(|depth| Some((formula.at(&path[..depth])?, &path[depth..])));
        let is_small = |part: &Formula| part.size() <= MOST_SYMBOLS_TO_TRY;
        let (before, after): (Vec<_>, Vec<_>) =
            parts.partition(|(part, _)| is_small(part) && !is_small(formula));
        // What keeps the meaning of a part keeps that of each larger one.
        if self.keeps_one_of(before.last_chunk::<1>().map_or(&[], |it| it), constant)? {
            return Ok(true);
        }
        let whole = replace(formula, path, constant);
        if let Some(Some(verdict)) = attempt(self.judge.decide(&whole, &sides))? {
            return Ok(verdict);
        }
        Ok(self.keeps_one_of(&after, constant)?
            || self.agree(formula, &whole, &sides, Effort::Full)?)
    }

    /// Whether some part is briefly proved to keep its meaning with `constant` at the path in it.
    fn keeps_one_of(&self, parts: &[(&Formula, &[u8])], constant: &Formula) -> Result<bool> {
        for (part, path) in parts {
            let (changed, effort) =
                (replace(part, path, constant), Effort::Brief(&self.judge.fuel));
            if attempt(self.agree(part, &changed, &[true, false], effort))? == Some(true) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether `new` agrees with `old` on the words where that has one of the values in `sides`.
    fn agree(&self, old: &Formula, new: &Formula, sides: &[bool], effort: Effort) -> Result<bool> {
        let [old, new] = [old, new].map(|formula| self.hidden.reveal(formula));
        for &side in sides {
            let difference = Formula::all([signed(&old, side), signed(&new, !side)]);
            let (encoder, root) = Encoder::of(self.prover.alphabet, &difference);
            if find_model(&encoder.arena, root, self.prover.budget, effort)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::testing::{parse, with_prover};

    fn condition(size: usize, rng: &mut Rng) -> String {
        if size <= 1 {
            return ["a", "b", "c", "X a", "X b", "X(a | c)", "X !c", "!b"][rng.usize(..8)].into();
        }
        let (left, op) =
            (rng.usize(1..size), ["&", "|", "&", "|", "->", "<->", "xor"][rng.usize(..7)]);
        let sign = if rng.u8(..6) == 0 { "!" } else { "" };
        format!("{sign}({} {op} {})", condition(left, rng), condition(size - left, rng))
    }

    #[test]
    fn one_pass_on_diagrams_finds_the_parts_that_a_proof_for_each_does() {
        let (mut rng, mut count) = (Rng::with_seed(51), 0);
        for index in 0..600 {
            let body = condition(rng.usize(2..9), &mut rng);
            let formula = parse(&format!("{}({body})", if index % 4 == 0 { "" } else { "G" }));
            assert!(needless::applies_to(&formula, &formula));
            with_prover(|prover| {
                let (mut proved, mut passed) = (Vec::new(), Vec::new());
                let is_own = |path: &[u8]| !path.is_empty();
                if !prover.is_constant(&formula).unwrap() {
                    let (encoder, hidden) = (Encoder::new(prover.alphabet), Hidden(Vec::new()));
                    prover.search_group(formula.clone(), &hidden, is_own, &mut proved).unwrap();
                    needless::find(&formula, encoder, prover.budget, &is_own, 99, &mut passed)
                        .unwrap();
                }
                assert_eq!(passed, proved, "{formula:?}");
                count += passed.len();
            });
        }
        assert!(count > 250, "{count}");
    }
}
