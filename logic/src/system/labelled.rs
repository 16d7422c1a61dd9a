//! A system as a graph over the letters of some formulas, and paths in it as the system's own steps.

use rustc_hash::FxHashMap;

use super::fairness::{self, Condition, no_response_bit, trigger_bit};
use super::{Run, Step, System, Transition};
use crate::automata::Workspace;
use crate::automata::graph::{Edge, Graph, Pending};
use crate::automata::guards::{Guard, Guards};
use crate::automata::prefixes::partition;
use crate::budget::{Fuel, Result, Undecided};
use crate::encoding::word::fold;
use crate::{Formula, Prover};

pub(super) struct Labelled<'a> {
    pub(super) system: &'a System,
    pub(super) space: Workspace<'a>,
    /// The letters of each transition.
    pub(super) labels: Vec<Guard>,
    pub(super) outgoing: Vec<Vec<usize>>,
}

/// A graph whose runs are runs of the system.
pub(super) struct Runs {
    pub(super) graph: Graph,
    /// The system's state in each of its own. `None` stands for all of several initial ones.
    pub(super) origin: Vec<Option<usize>>,
}

impl<'a> Labelled<'a> {
    pub(super) fn new(
        prover: &Prover<'a>,
        system: &'a System,
        formulas: &[&Formula],
    ) -> Result<Labelled<'a>> {
        if system.acceptance.len() > System::MOST_PAIRS {
            return Err(Undecided::TooLarge);
        }
        let mut known: FxHashMap<&Formula, Guard> = FxHashMap::default();
        let all = system.transitions.iter().map(|transition| &transition.label);
        let distinct: Vec<&Formula> =
            all.clone().filter(|label| known.insert(label, Guard::NONE).is_none()).collect();
        let mut space = Workspace::new(prover, formulas.iter().chain(&distinct).copied())?;
        known.extend(distinct.iter().copied().zip(space.letters_of(&distinct)?));
        Ok(Labelled {
            system,
            space,
            labels: all.map(|label| known[label]).collect(),
            outgoing: system.outgoing(),
        })
    }

    fn leaving(&self, state: Option<usize>) -> impl Iterator<Item = usize> {
        let sources = if state.is_some() { &[][..] } else { &self.system.initial };
        state
            .into_iter()
            .chain(sources.iter().copied())
            .flat_map(|source| self.outgoing[source].iter().copied())
    }

    /// The marks that the system's own acceptance gives a transition.
    fn own_marks(&self, transition: &Transition) -> Pending {
        self.system.acceptance.iter().enumerate().fold(0, |marks, (index, pair)| {
            let triggers = pair.trigger.is_none_or(|trigger| transition.marks & trigger != 0);
            let responds = transition.marks & pair.response != 0;
            marks
                | if triggers { trigger_bit(index) } else { 0 }
                | if responds { 0 } else { no_response_bit(index) }
        })
    }

    /// The fairness conditions that there is room for, and the rest of the conjunction.
    pub(super) fn separate(&self, formula: &Formula) -> (Vec<Condition>, Formula) {
        fairness::separate(formula, System::MOST_PAIRS - self.system.acceptance.len())
    }

    /// The reachable states with the fair runs that leave them, every edge being on one.
    pub(super) fn fair_runs(&mut self, conditions: &[Condition]) -> Result<Runs> {
        let mut tests = Vec::new();
        for (pair, condition) in (self.system.acceptance.len()..).zip(conditions) {
            let letters =
                self.space.letters_of(&[&condition.trigger, &condition.response.negated()])?;
            let marks = [trigger_bit(pair), no_response_bit(pair)];
            tests.extend(letters.into_iter().zip(marks).map(|(guard, pending)| Edge {
                target: 0,
                pending,
                guard,
            }));
        }
        let mut split: FxHashMap<Guard, Vec<(Guard, Pending)>> =
            FxHashMap::from_iter([(Guard::NONE, Vec::new())]);
        for &label in &self.labels {
            if let std::collections::hash_map::Entry::Vacant(entry) = split.entry(label) {
                let blocks =
                    partition(label, &tests, &mut self.space.guards, &self.space.fuel)?.into_iter();
                entry.insert(
                    blocks
                        .map(|(guard, passed)| {
                            (
                                guard,
                                passed.iter().fold(0, |marks, &test| marks | tests[test].pending),
                            )
                        })
                        .collect(),
                );
            }
        }
        let start = if let [only] = self.system.initial[..] { Some(only) } else { None };
        let (graph, origin) = Graph::explore([start], &self.space.fuel, |&state, out| {
            for index in self.leaving(state) {
                let transition = &self.system.transitions[index];
                let (target, own) = (Some(transition.target), self.own_marks(transition));
                out.extend(split[&self.labels[index]].iter().map(|&(guard, marks)| Edge {
                    target,
                    pending: own | marks,
                    guard,
                }));
            }
            Ok(())
        })?;
        Ok(Runs { graph: fairness::trimmed(&graph, &self.space.fuel)?, origin })
    }

    /// The runs whose words satisfy the formula, every edge being on one.
    pub(super) fn runs_satisfying(&mut self, formula: &Formula) -> Result<Runs> {
        let (conditions, rest) = self.separate(formula);
        let (fair, automaton) = (self.fair_runs(&conditions)?, self.space.reduced(&rest)?);
        let Workspace { guards, fuel, .. } = &mut self.space;
        let (graph, pairs) = Graph::explore([(0, 0)], fuel, |&pair, out| {
            successors(&fair.graph, &automaton, pair, guards, fuel, out)
        })?;
        Ok(Runs {
            graph: fairness::trimmed(&graph, fuel)?,
            origin: pairs.into_iter().map(|(state, _)| fair.origin[state]).collect(),
        })
    }

    /// The run that follows a lasso from the initial state, in a graph whose states have these origins.
    pub(super) fn run(
        &mut self,
        origin: &[Option<usize>],
        prefix: &[Edge],
        cycle: &[Edge],
    ) -> Result<Run> {
        let knot = prefix.last().map_or(0, |edge| edge.target);
        let (mut prefix, mut cycle) =
            (self.steps(origin, 0, prefix)?, self.steps(origin, knot, cycle)?);
        fold(&mut prefix, &mut cycle);
        Ok(Run { prefix, cycle })
    }

    /// The steps of a path from `start`, in a graph whose states have the given origins.
    pub(super) fn steps(
        &mut self,
        origin: &[Option<usize>],
        start: usize,
        path: &[Edge],
    ) -> Result<Vec<Step>> {
        let own_bits = (0..self.system.acceptance.len())
            .fold(0, |bits, pair| bits | trigger_bit(pair) | no_response_bit(pair));
        let (mut steps, mut at) = (Vec::new(), start);
        for edge in path {
            let mut candidates: Vec<usize> = self
                .leaving(origin[at])
                .filter(|&index| Some(self.system.transitions[index].target) == origin[edge.target])
                .collect();
            candidates.sort_by_key(|&index| {
                self.own_marks(&self.system.transitions[index]) != edge.pending & own_bits
            });
            for transition in candidates {
                let Workspace { encoder, guards, fuel } = &mut self.space;
                let letters = guards.and(self.labels[transition], edge.guard, fuel)?;
                if letters != Guard::NONE {
                    steps.push(Step {
                        transition,
                        letter: encoder.decoder.letter(&guards.letter(letters)),
                    });
                    break;
                }
            }
            at = edge.target;
        }
        Ok(steps)
    }
}

/// The edges of a pair of states in the product of a system's graph and an automaton.
#[inline]
pub(super) fn successors(
    system: &Graph,
    automaton: &Graph,
    pair: (usize, usize),
    guards: &mut Guards,
    fuel: &Fuel,
    out: &mut Vec<Edge<(usize, usize)>>,
) -> Result<()> {
    fuel.burn(1)?;
    system.synchronise::<0>(automaton, pair, guards, fuel, out)
}
