//! Best-first search through equivalent formulas, for one that is written in a given class.
//!
//! The first pass makes only small edits and prefers few of them, because its result is what the
//! author would have written. The second may take the formula apart.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::edits::{plain_edits, shrink, swaps};
use super::judge::Judge;
use super::laws;
use super::normal_forms::{delta2, distribute};
use super::pool::Pool;
use crate::budget::Result;
use crate::syntax::build::{is_strong, replace};
use crate::syntax::sites::{Site, excess, sites};
use crate::{Class, Formula, Unary};

/// How many symbols one offending operator is worth.
const WEIGHT: usize = 8;

/// A proved equivalent in a lower class.
pub(super) struct Found {
    pub(super) formula: Formula,
    /// Small edits were not enough.
    pub(super) restructured: bool,
}

/// Ends when `class` is reached or the judge's steps run out, with the lowest formula until then.
pub(super) fn search(judge: &mut Judge, start: &Formula, class: Class) -> Option<Found> {
    let mut search = Search {
        judge,
        class,
        own: super::tidy::parts(start),
        best: start.clone(),
        lowest: start.syntactic_class(),
    };
    let edited = search.edit(start);
    let after_edits = search.best.clone();
    if edited == Ok(false) {
        let _ = search.restructure(start);
    }
    let restructured = search.best != after_edits;
    (search.best != *start).then_some(Found { formula: search.best, restructured })
}

struct Search<'j, 'a> {
    judge: &'j mut Judge<'a>,
    class: Class,
    /// The first of the lowest formulas that are proved so far.
    best: Formula,
    lowest: Class,
    /// The parts of the original.
    own: FxHashSet<Formula>,
}

/// Candidates that agree with the samples, to be proved when their turn comes.
#[derive(Default)]
struct Frontier {
    order: BinaryHeap<Reverse<(usize, usize)>>,
    entries: Vec<(Formula, usize)>,
    seen: FxHashSet<Formula>,
}

impl Frontier {
    fn push(&mut self, formula: Formula, spent: usize, priority: impl FnOnce(&Formula) -> usize) {
        if self.seen.insert(formula.clone()) {
            self.order.push(Reverse((spent + priority(&formula), self.entries.len())));
            self.entries.push((formula, spent));
        }
    }

    fn pop_proved(&mut self, judge: &mut Judge) -> Result<Option<(Formula, usize)>> {
        while let Some(Reverse((_, index))) = self.order.pop() {
            if judge.accepts(&self.entries[index].0)? {
                return Ok(Some(self.entries[index].clone()));
            }
        }
        Ok(None)
    }
}

impl Search<'_, '_> {
    /// Notes a proved formula, and says whether it is in the class once it has the target's operators.
    fn reach(&mut self, formula: &Formula) -> bool {
        let target = self.judge.target;
        let spelt = if target.allows_every_operator() {
            Some(formula.clone())
        } else {
            target.spell_out(formula, &self.own)
        };
        let Some(class) = spelt.map(|spelt| spelt.syntactic_class()) else { return false };
        if class != self.lowest && class.is_within(self.lowest) || class.is_within(self.class) {
            (self.best, self.lowest) = (formula.clone(), class);
        }
        class.is_within(self.class)
    }

    /// The whole formula for each replacement at `site` that the samples allow.
    fn try_at(
        &mut self,
        whole: &Formula,
        site: &Site,
        replacements: Vec<Formula>,
    ) -> Result<Vec<Formula>> {
        self.judge.fuel.burn(replacements.len() * (30 + site.path.len()))?;
        let mut context = self.judge.samples.context(whole, &site.path);
        let fitting = replacements.into_iter().filter(|new| {
            *new != site.formula && context.fits(&self.judge.samples.row(new), false)
        });
        Ok(fitting.map(|new| replace(whole, &site.path, &new)).collect())
    }

    fn edit(&mut self, start: &Formula) -> Result<bool> {
        let (class, mut frontier) = (self.class, Frontier::default());
        frontier.push(start.clone(), 0, |_| 0);
        for _ in 0..8 + 2 * excess(start, class) {
            let Some((formula, spent)) = frontier.pop_proved(self.judge)? else { break };
            if self.reach(&formula) {
                return Ok(true);
            }
            let far = excess(&formula, class);
            for site in sites(&formula, class)
                .iter()
                .filter(|site| site.formula.syntactic_class() != Class::Bounded)
            {
                for (cost, edits) in [(2, plain_edits(site)), (6, swaps(&site.formula, self.judge))]
                {
                    for candidate in self.try_at(&formula, site, edits)? {
                        let (left, lost) =
                            (excess(&candidate, class), formula.size().abs_diff(candidate.size()));
                        if left <= far {
                            frontier.push(candidate, spent + cost + lost.min(6), |_| WEIGHT * left);
                        }
                    }
                }
            }
        }
        Ok(false)
    }

    fn restructure(&mut self, start: &Formula) -> Result<()> {
        let class = self.class;
        // Three searches take turns: from the formula as it is, and from two normal forms, which
        // are longer but have their offending operators out in the open.
        let mut frontiers =
            [WEIGHT, 2 * WEIGHT, 2 * WEIGHT].map(|weight| (Frontier::default(), weight));
        frontiers[0].0.push(start.clone(), 0, |_| 0);
        let (mut visited, mut closest) = (FxHashSet::default(), start.clone());
        let (mut idle, mut seeded) = (0, false);
        for turn in (0..frontiers.len()).cycle() {
            let (frontier, weight) = &mut frontiers[turn];
            let priority = |formula: &Formula| match excess(formula, class) {
                0 => formula.size() / 8,
                left => formula.size() + *weight * left,
            };
            let Some((mut formula, spent)) = frontier.pop_proved(self.judge)? else {
                idle += 1;
                if idle > 3 {
                    break;
                }
                continue;
            };
            idle = 0;
            self.reach(&formula);
            shrink(self.judge, &mut formula, class, &|_| true)?;
            if self.reach(&formula) {
                break;
            }
            if !visited.insert(formula.clone()) {
                continue;
            }
            if priority(&formula) < priority(&closest) {
                closest = formula.clone();
            }
            // A small pool for every formula, and now and then a larger one for the closest.
            let larger = match visited.len() {
                10 => Some(10_000),
                80 => Some(50_000),
                _ => None,
            };
            for (source, limit) in
                [(&formula, 1_000)].into_iter().chain(larger.map(|limit| (&closest, limit)))
            {
                for candidate in self.synthesise(source, limit)? {
                    frontier.push(candidate, spent, priority);
                }
            }
            for (candidate, penalty) in self.neighbours(&formula)? {
                frontier.push(candidate, spent + penalty, priority);
            }
            // The first search keeps more of the author's formula, so it gets a head start.
            if !seeded && (visited.len() == 20 || frontier.order.is_empty()) {
                seeded = true;
                for ((frontier, _), seed) in frontiers[1..].iter_mut().zip(self.seeds(&closest)) {
                    seed.into_iter().for_each(|seed| frontier.push(seed, 0, |_| 0));
                }
            }
        }
        Ok(())
    }

    /// What one edit or one law gives, with a penalty for working away from the offending parts.
    fn neighbours(&mut self, formula: &Formula) -> Result<Vec<(Formula, usize)>> {
        let (may_use_next, mut found) = (self.judge.target.can_express(Unary::Next), Vec::new());
        for site in sites(formula, self.class).iter().filter(|site| !site.formula.is_boolean()) {
            let mut replacements = [plain_edits(site), swaps(&site.formula, self.judge)].concat();
            if site.formula.syntactic_class() != Class::Bounded {
                replacements.extend(laws::candidates(&site.formula, may_use_next));
            }
            let is_promising = site.is_too_high() || is_strong(&site.formula).is_some();
            for candidate in self.try_at(formula, site, replacements)? {
                self.judge.fuel.burn(10 * candidate.size())?;
                found.push((candidate, if is_promising { 1 } else { 3 }));
            }
        }
        Ok(found)
    }

    fn seeds(&self, formula: &Formula) -> [Option<Formula>; 2] {
        const MOST_SIZE: usize = 400;
        let fuel = self.judge.fuel.fork(5_000);
        let distributed = distribute(formula, self.class, &fuel).ok();
        [distributed, delta2(formula, self.class, &fuel).ok()]
            .map(|seed| seed.filter(|seed| seed.size() <= MOST_SIZE))
    }

    /// Puts enumerated terms in place of the parts that are too high.
    fn synthesise(&mut self, formula: &Formula, limit: usize) -> Result<Vec<Formula>> {
        let (pool, mut found) = (Pool::new(self.judge, formula, self.class, limit)?, Vec::new());
        for site in sites(formula, self.class) {
            if let Some(required) = site.required.filter(|_| site.is_too_high()) {
                let terms = pool.fitting(self.judge, formula, &site, required)?;
                found.extend(terms.iter().map(|term| replace(formula, &site.path, term)));
            }
        }
        Ok(found)
    }
}
