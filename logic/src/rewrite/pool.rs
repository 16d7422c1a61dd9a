//! Enumerates the small formulas of a class over a formula's own atoms and subformulas, keeping
//! one of each that the samples can tell apart.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::judge::Judge;
use super::samples::Operator;
use crate::Binary::*;
use crate::Unary::*;
use crate::budget::Result;
use crate::syntax::build::not;
use crate::syntax::sites::Site;
use crate::{Class, Formula};

enum Recipe {
    Given(Formula),
    Apply(Operator, usize, usize),
}

pub(super) struct Pool {
    terms: Vec<(Recipe, Class)>,
    rows: Vec<u64>,
    width: usize,
    /// For the hash of a row, a bit for each class that a term with that row is in.
    seen: FxHashMap<u64, u8>,
}

impl Pool {
    /// The `limit` cheapest terms within `class`. A subformula of `source` is nearly as cheap as an
    /// atom, because its author will recognise it.
    pub(super) fn new(
        judge: &mut Judge,
        source: &Formula,
        class: Class,
        limit: usize,
    ) -> Result<Pool> {
        let width = judge.samples.width();
        let mut pool =
            Pool { terms: Vec::new(), rows: Vec::new(), width, seen: FxHashMap::default() };
        let mut unary = vec![Eventually, Always, Next];
        let mut binary = vec![And, Or, Until, WeakUntil, Release, StrongRelease];
        if source.has_past() {
            unary.extend([Once, Historically, Yesterday, WeakYesterday]);
            binary.extend([Since, Trigger]);
        }
        unary.retain(|&op| judge.target.can_express(op));
        let mut parts = source.subformulas();
        parts.sort_by_key(|part| part.size());
        // Where the terms of each cost begin.
        let (mut starts, mut row) = (vec![0, 0], vec![0; width]);
        for cost in 1..24 {
            for part in parts.iter().filter(|part| (part.size() + 4) / 3 == cost) {
                for given in [(*part).clone(), not(part)] {
                    let (row, written) = (judge.samples.row(&given), given.syntactic_class());
                    if written.is_within(class) {
                        pool.add(Recipe::Given(given), written, &row);
                    }
                }
            }
            let level = |cost: usize| starts[cost]..starts[cost + 1];
            let singles = unary
                .iter()
                .flat_map(|&op| level(cost - 1).map(move |x| (Operator::Unary(op), x, x)));
            let pairs = (1..cost - 1).flat_map(|left| {
                level(left).flat_map(move |x| level(cost - 1 - left).map(move |y| (x, y)))
            });
            let pairs = pairs.flat_map(|(x, y)| {
                let ordered = binary.iter().filter(move |op| x < y || (x > y && !op.is_boolean()));
                ordered.map(move |&op| (Operator::Binary(op), x, y))
            });
            for (operator, x, y) in singles.chain(pairs) {
                let written = match operator {
                    Operator::Unary(op) => Class::of_unary(op, pool.terms[x].1),
                    Operator::Binary(op) => Class::of_binary(op, pool.terms[x].1, pool.terms[y].1),
                };
                if written.is_within(class) {
                    judge.fuel.burn(2 + width / 8)?;
                    judge.samples.apply(operator, pool.row(x), pool.row(y), &mut row);
                    pool.add(Recipe::Apply(operator, x, y), written, &row);
                    if pool.terms.len() >= limit {
                        return Ok(pool);
                    }
                }
            }
            starts.push(pool.terms.len());
        }
        Ok(pool)
    }

    fn add(&mut self, recipe: Recipe, class: Class, row: &[u64]) {
        let classes = self.seen.entry(FxBuildHasher.hash_one(row)).or_default();
        if *classes >> class as u8 & 1 == 0 {
            *classes |= Class::ALL
                .into_iter()
                .filter(|&above| class.is_within(above))
                .fold(0, |all, above| all | 1 << above as u8);
            self.terms.push((recipe, class));
            self.rows.extend(row);
        }
    }

    fn row(&self, term: usize) -> &[u64] {
        &self.rows[term * self.width..][..self.width]
    }

    fn formula(&self, term: usize) -> Formula {
        match &self.terms[term].0 {
            Recipe::Given(formula) => formula.clone(),
            Recipe::Apply(Operator::Unary(op), x, _) => Formula::unary(*op, self.formula(*x)),
            Recipe::Apply(Operator::Binary(op), x, y) => {
                Formula::binary(*op, self.formula(*x), self.formula(*y))
            }
        }
    }

    /// The first few terms, or their negations, that are within `class` and that the samples allow
    /// at `site` of `whole`.
    pub(super) fn fitting(
        &self,
        judge: &mut Judge,
        whole: &Formula,
        site: &Site,
        class: Class,
    ) -> Result<Vec<Formula>> {
        const MOST: usize = 6;
        let (mut context, mut found) = (judge.samples.context(whole, &site.path), Vec::new());
        let complement = site.positive == Some(false);
        let class = if complement { class.dual() } else { class };
        for term in (0..self.terms.len()).filter(|&term| self.terms[term].1.is_within(class)) {
            judge.fuel.burn(1 + site.path.len())?;
            if context.fits(self.row(term), complement) {
                let formula = self.formula(term);
                found.push(if complement {
                    super::normal_forms::negation(&formula)
                } else {
                    formula
                });
                if found.len() == MOST {
                    break;
                }
            }
        }
        Ok(found)
    }
}
