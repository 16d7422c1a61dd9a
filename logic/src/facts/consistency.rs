//! Whether formulas can hold together, and which of them are to blame if not.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::Result;
use crate::{Atom, Formula, Prover};

/// An atom, or the term that it is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Topic {
    Atom(Atom),
    Term(usize),
}

impl Prover<'_> {
    /// The indices of a set of the formulas that has no model, though every smaller part of it has.
    pub fn conflict(&self, formulas: &[Formula]) -> Result<Option<Vec<usize>>> {
        let mut outcome = Ok(None);
        // If one group is too hard, the search still goes on for a conflict in the others.
        for group in self.groups(&formulas.iter().collect::<Vec<_>>()) {
            match self.core(&Formula::constant(true), formulas, &group) {
                Ok(None) => {}
                Ok(found) => return Ok(found),
                Err(why) => outcome = Err(why),
            }
        }
        outcome
    }

    /// The indices of a minimal set of premises that implies the formula. Premises that share no
    /// atom with it, directly or through others, are left out even if they contradict each other.
    pub fn implied_by(
        &self,
        formula: &Formula,
        premises: &[Formula],
    ) -> Result<Option<Vec<usize>>> {
        let all: Vec<&Formula> = [formula].into_iter().chain(premises).collect();
        let related =
            self.groups(&all).swap_remove(0).into_iter().filter_map(|index| index.checked_sub(1));
        self.core(&formula.negated(), premises, &related.collect::<Vec<_>>())
    }

    /// The classes of formulas that are linked by shared topics, each from its first member outward.
    pub(crate) fn groups(&self, formulas: &[&Formula]) -> Vec<Vec<usize>> {
        let topic = |atom| {
            self.alphabet.term_of(atom).map_or(Topic::Atom(atom), |(term, _)| Topic::Term(term))
        };
        let topics: Vec<Vec<Topic>> = formulas
            .iter()
            .map(|formula| formula.atoms().into_iter().map(topic).collect())
            .collect();
        connected_groups(&topics)
    }

    /// A minimal set of `candidates` that has no model together with `base`.
    ///
    /// The set grows only by formulas that the latest model violates, so it stays small even where
    /// the conjunction of all would be out of reach.
    fn core(
        &self,
        base: &Formula,
        formulas: &[Formula],
        candidates: &[usize],
    ) -> Result<Option<Vec<usize>>> {
        let with = |chosen: &[usize]| {
            Formula::all(
                [base].into_iter().chain(chosen.iter().map(|&index| &formulas[index])).cloned(),
            )
        };
        let mut chosen: Vec<usize> = Vec::new();
        while let Some(model) = self.model(&with(&chosen))? {
            self.budget.check()?;
            let violated = candidates.iter().filter(|&&index| !model.satisfies(&formulas[index]));
            // Adding more at a time as the set grows keeps the number of rounds logarithmic.
            let before = chosen.len();
            chosen.extend(violated.take(1 + before / 4));
            if chosen.len() == before {
                return Ok(None);
            }
        }
        for index in (0..chosen.len()).rev() {
            let left_out = chosen.remove(index);
            if self.is_satisfiable(&with(&chosen))? {
                chosen.insert(index, left_out);
            }
        }
        chosen.sort_unstable();
        Ok(Some(chosen))
    }
}

/// The classes of members that are linked by shared topics, each from its first member outward.
#[doc(hidden)]
pub fn connected_groups<T: Copy + Eq + std::hash::Hash>(topics: &[Vec<T>]) -> Vec<Vec<usize>> {
    let mut users: FxHashMap<T, Vec<usize>> = FxHashMap::default();
    for (index, topics) in topics.iter().enumerate() {
        topics.iter().for_each(|&topic| users.entry(topic).or_default().push(index));
    }
    let (mut groups, mut placed) = (Vec::new(), FxHashSet::default());
    for first in 0..topics.len() {
        let mut group = Vec::from_iter(placed.insert(first).then_some(first));
        let mut next = 0;
        while let Some(&member) = group.get(next) {
            let neighbours =
                topics[member].iter().filter_map(|topic| users.remove(topic)).flatten();
            group.extend(neighbours.filter(|&neighbour| placed.insert(neighbour)));
            next += 1;
        }
        groups.extend((!group.is_empty()).then_some(group));
    }
    groups
}
