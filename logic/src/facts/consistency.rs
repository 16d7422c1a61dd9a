//! Whether formulas can hold together, and which of them are to blame if not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::examples::Examples;
use crate::budget::{Budget, Result, attempt};
use crate::encoding::arena::{Arena, Id};
use crate::encoding::encoder::Encoder;
use crate::models::{Effort, Models, models};
use crate::search::bounded::{Answer, Query};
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
            let members: Vec<Formula> = group.iter().map(|&it| formulas[it].clone()).collect();
            let all: Vec<usize> = (0..group.len()).collect();
            match self.with_specification(&members, |it| it.conflict(&all)) {
                Ok(None) => {}
                Ok(Some(found)) => return Ok(Some(sorted(found.iter().map(|&it| group[it])))),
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
        let group = self.groups(&all).swap_remove(0);
        let members: Vec<Formula> = group.iter().map(|&index| all[index].clone()).collect();
        let found = self.with_specification(&members, |it| it.implied_by(0, |_| true))?;
        Ok(found.map(|found| sorted(found.iter().map(|&index| group[index] - 1))))
    }

    /// Runs a task that asks many questions about the same formulas.
    #[doc(hidden)]
    pub fn with_specification<T>(
        &self,
        formulas: &[Formula],
        task: impl FnOnce(&mut Specification) -> T,
    ) -> T {
        let mut encoder = Encoder::new(self.alphabet);
        let roots: Vec<Id> = formulas.iter().map(|formula| encoder.encode(formula)).collect();
        let (arena, budget, roots) = (&encoder.arena, self.budget, roots.as_slice());
        let examples = Examples::new(arena, roots);
        task(&mut Specification {
            arena,
            budget,
            roots,
            examples,
            lassos: [None, None],
            has_sought_model: false,
        })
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
}

fn sorted(indices: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut indices: Vec<usize> = indices.collect();
    indices.sort_unstable();
    indices
}

/// Formulas that are known by their indices. Each question gains from the work on those before it.
pub struct Specification<'a> {
    arena: &'a Arena,
    budget: &'a Budget,
    roots: &'a [Id],
    examples: Examples<'a>,
    /// A short lasso and a longer one, whose solvers keep what they learn.
    lassos: [Option<Query<'a>>; 2],
    has_sought_model: bool,
}

/// What a search for a model ends with.
enum Outcome {
    Possible,
    /// These formulas have none.
    Core(Vec<usize>),
}

impl Specification<'_> {
    const CONFLICTS: u64 = 2_000;

    /// A set of the members that has no model, though every smaller part of it has.
    pub fn conflict(&mut self, members: &[usize]) -> Result<Option<Vec<usize>>> {
        self.examples.guess();
        if self.examples.satisfy(members) {
            return Ok(None);
        }
        self.minimal_core(Id::TRUE, members)
    }

    /// A minimal set of other formulas that `is_premise` allows and that imply the goal.
    ///
    /// It is quickest if the goals come from the last to the first.
    pub fn implied_by(
        &mut self,
        goal: usize,
        is_premise: impl Fn(usize) -> bool,
    ) -> Result<Option<Vec<usize>>> {
        self.budget.check()?;
        // A changed run violates one formula alone only if it started from a model of all.
        if !std::mem::replace(&mut self.has_sought_model, true) {
            let all: Vec<usize> = (0..self.roots.len()).collect();
            self.examples.guess();
            if !self.examples.satisfy(&all) {
                attempt(self.core_on_lasso(0, Id::TRUE, &all))?;
            }
        }
        let is_premise = |other: usize| other != goal && is_premise(other);
        if self.examples.tell_apart(goal, is_premise) {
            return Ok(None);
        }
        let premises: Vec<usize> = (0..self.roots.len()).filter(|&it| is_premise(it)).collect();
        self.minimal_core(!self.roots[goal], &premises)
    }

    /// A minimal set of `candidates` that has no model together with `base`.
    fn minimal_core(&mut self, base: Id, candidates: &[usize]) -> Result<Option<Vec<usize>>> {
        let Outcome::Core(mut core) = self.core(base, candidates)? else { return Ok(None) };
        // The last members are tried first, several at a time, so that the earlier ones get the blame.
        let (mut needed, mut stride) = (Vec::new(), core.len().div_ceil(2));
        while !core.is_empty() {
            let kept = core.len().saturating_sub(stride);
            if !self.have_model(base, &[&core[..kept], &needed].concat())? {
                core.truncate(kept);
            } else if kept + 1 < core.len() {
                stride = (core.len() - kept).div_ceil(2);
            } else {
                needed.extend(core.pop());
            }
        }
        Ok(Some(sorted(needed.into_iter())))
    }

    /// Starts from the formulas that allow no short model, and adds only those that the latest model
    /// violates. So the set stays small even where the conjunction of all would be out of reach.
    fn core(&mut self, base: Id, candidates: &[usize]) -> Result<Outcome> {
        let mut chosen = Vec::new();
        for size in 0..self.lassos.len() {
            match attempt(self.core_on_lasso(size, base, candidates))? {
                Some(Outcome::Possible) => return Ok(Outcome::Possible),
                Some(Outcome::Core(core)) => chosen = core,
                None => break,
            }
        }
        loop {
            let (arena, root, variables) = self.conjunction(base, &chosen);
            // Where the set is most of the whole already, the rest adds little to the cost.
            let is_most = 2 * arena.nodes().len() > self.arena.nodes().len() && !chosen.is_empty();
            let violated = match models(&arena, root, self.budget, Effort::Full)? {
                Models::None => return Ok(Outcome::Core(sorted(chosen.into_iter()))),
                Models::Found(word) => self.examples.add(&word.renamed(&variables)),
                Models::TooLong => None,
            };
            let known: FxHashSet<usize> = chosen.iter().copied().collect();
            let others = candidates.iter().filter(|it| !known.contains(it));
            let fails = |it: &&usize| violated.as_ref().is_none_or(|all| all.contains(**it));
            let failing: Vec<usize> = others.clone().filter(fails).copied().collect();
            if failing.is_empty() {
                return Ok(Outcome::Possible);
            }
            if is_most {
                chosen.extend(others);
            } else {
                // Adding more at a time as the set grows keeps the number of rounds logarithmic.
                chosen.extend(failing.iter().take(2 + known.len() / 2));
            }
        }
    }

    /// The same question, for the words of one shape only.
    fn core_on_lasso(&mut self, size: usize, base: Id, candidates: &[usize]) -> Result<Outcome> {
        let Specification { arena, budget, roots, .. } = *self;
        let query = self.lassos[size].get_or_insert_with(|| {
            let past_depth = roots.iter().map(|&root| arena.past_depth(root)).max().unwrap_or(0);
            let (prefix, cycle) = [(2, 2), (6, 6)][size];
            Query::new(arena, budget, 0).lasso(prefix + arena.lookahead(), cycle, past_depth)
        });
        query.allow_conflicts(Self::CONFLICTS);
        let wanted: Vec<Id> =
            [base].into_iter().chain(candidates.iter().map(|&it| roots[it])).collect();
        let Answer::Core(core) = query.assuming(&wanted, true)? else {
            self.examples.add(&query.word());
            return Ok(Outcome::Possible);
        };
        let mut blamed = FxHashSet::from_iter(core);
        Ok(Outcome::Core(
            candidates.iter().copied().filter(|&it| blamed.remove(&roots[it])).collect(),
        ))
    }

    fn have_model(&self, base: Id, members: &[usize]) -> Result<bool> {
        let (arena, root, _) = self.conjunction(base, members);
        Ok(models(&arena, root, self.budget, Effort::Full)?.exist())
    }

    fn conjunction(&self, base: Id, members: &[usize]) -> (Arena, Id, Vec<usize>) {
        let parts: Vec<Id> = members.iter().map(|&it| self.roots[it]).chain([base]).collect();
        self.arena.extract_all(&parts, usize::MAX).expect("there is no limit")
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
