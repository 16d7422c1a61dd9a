//! What a system allows a property, short of satisfying it (Nitsche and Wolper).

use super::fairness::{fair_cycles, fair_lasso};
use super::labelled::Labelled;
use super::{DoomedPrefix, System, Transition};
use crate::automata::Workspace;
use crate::automata::graph::Graph;
use crate::automata::guards::Guard;
use crate::automata::prefixes::{closure, doomed_prefix};
use crate::automata::reduce::merged;
use crate::budget::Result;
use crate::{Class, Formula, Prover};

impl Prover<'_> {
    /// Where a run under the assumptions has read a word after which the property can no longer be
    /// satisfied. `None` if it is a relative liveness property, which some fairness makes true.
    ///
    /// With `true` for the assumptions and them for the property, `None` says they are machine closed.
    pub fn doomed_prefix(
        &self,
        system: &System,
        assumptions: &Formula,
        property: &Formula,
    ) -> Result<Option<DoomedPrefix>> {
        let mut model = Labelled::new(self, system, &[assumptions, property])?;
        let all = model.runs_satisfying(assumptions)?;
        let good = model.runs_satisfying(&Formula::all([assumptions.clone(), property.clone()]))?;
        let Workspace { guards, fuel, .. } = &mut model.space;
        // If every run can be saved from its own state, the sets of states need never be built.
        let same_state = |state: usize, other: usize| all.origin[state] == good.origin[other];
        if doomed_prefix(&all.graph, &good.graph, same_state, guards, fuel)?.is_none() {
            return Ok(None);
        }
        let Some(path) = doomed_prefix(&all.graph, &good.graph, |_, _| true, guards, fuel)? else {
            return Ok(None);
        };
        let end = path.last().map_or(0, |edge| edge.target);
        let [onward, cycle] = fair_lasso(&all.graph, end, fuel)?.expect("the graph is trimmed");
        let run = model.run(&all.origin, &[path.as_slice(), &onward].concat(), &cycle)?;
        Ok(Some(DoomedPrefix { prefix: model.steps(&all.origin, 0, &path)?, run }))
    }

    /// Whether every run under the assumptions that violates the property has a doomed prefix.
    pub fn is_relative_safety_of(
        &self,
        system: &System,
        assumptions: &Formula,
        property: &Formula,
    ) -> Result<bool> {
        if property.syntactic_class().is_within(Class::Safety) {
            return Ok(true);
        }
        let mut model = Labelled::new(self, system, &[assumptions, property])?;
        let good = model.runs_satisfying(&Formula::all([assumptions.clone(), property.clone()]))?;
        let bad =
            model.runs_satisfying(&Formula::all([assumptions.clone(), property.negated()]))?;
        let (Workspace { guards, fuel, .. }, hopeful) = (&mut model.space, closure(&good.graph));
        // A run that could at every step be saved from its own state settles it on a far smaller product.
        for same_state in [true, false] {
            let (product, _) = Graph::explore([(0, 0)], fuel, |&pair, out| {
                super::labelled::successors(&bad.graph, &hopeful, pair, guards, fuel, out)?;
                out.retain(|edge| {
                    !same_state || bad.origin[edge.target.0] == good.origin[edge.target.1]
                });
                Ok(())
            })?;
            if fair_cycles(&product, fuel)?.0.all_edges().next().is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A system with the same finite behaviours under the assumptions, in which every run that is
    /// strongly fair to each transition satisfies the property, and the state of `system` that each
    /// of its states refines. `None` if the property is not a relative liveness property.
    pub fn fair_implementation(
        &self,
        system: &System,
        assumptions: &Formula,
        property: &Formula,
    ) -> Result<Option<(System, Vec<usize>)>> {
        if self.doomed_prefix(system, assumptions, property)?.is_some() {
            return Ok(None);
        }
        let mut model = Labelled::new(self, system, &[assumptions, property])?;
        let good = model.runs_satisfying(&Formula::all([assumptions.clone(), property.clone()]))?;
        let Workspace { guards, fuel, .. } = &mut model.space;
        // A run that takes every edge of a last component again and again fulfils its eventualities,
        // so edges that differ in their marks stay apart.
        let (graph, states) = Graph::explore([0], fuel, |&state, out| {
            *out = merged(good.graph.edges(state).to_vec(), guards, fuel)?;
            Ok(())
        })?;
        let transitions = graph.all_edges().map(|(source, edge)| {
            Ok(Transition {
                source,
                target: edge.target,
                label: model.space.condition(edge.guard)?,
                marks: 0,
            })
        });
        let implementation = System {
            states: graph.states(),
            initial: vec![0],
            transitions: transitions.collect::<Result<_>>()?,
            acceptance: Vec::new(),
        };
        let first = system.initial.first().copied().unwrap_or(0);
        Ok(Some((
            implementation,
            states.into_iter().map(|state| good.origin[state].unwrap_or(first)).collect(),
        )))
    }

    /// The reachable states that no transition can leave.
    pub fn dead_ends(&self, system: &System) -> Result<Vec<usize>> {
        let model = Labelled::new(self, system, &[])?;
        let (mut reached, mut waiting, mut dead) =
            (vec![false; system.states], system.initial.clone(), Vec::new());
        while let Some(state) = waiting.pop() {
            if !std::mem::replace(&mut reached[state], true) {
                let (before, enabled) = (
                    waiting.len(),
                    model.outgoing[state]
                        .iter()
                        .filter(|&&index| model.labels[index] != Guard::NONE),
                );
                waiting.extend(enabled.map(|&index| system.transitions[index].target));
                dead.extend((waiting.len() == before).then_some(state));
            }
        }
        dead.sort_unstable();
        Ok(dead)
    }
}
