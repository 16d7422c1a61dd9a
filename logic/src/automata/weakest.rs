//! State-based Büchi automata of the weakest kind that their language allows.

use super::graph::{BOTH, Edge, Graph};
use super::guards::{Guard, Guards};
use super::parity::Parity;
use super::reduce::{REJECTING, canonical_marks, degeneralise, merged, reduce};
use crate::Strength;
use crate::budget::{Fuel, Result};

/// A reduced Büchi automaton in which all the edges of a state accept, or none.
pub(crate) struct StateBased(pub(crate) Graph);

impl StateBased {
    pub(crate) fn of(graph: &Graph, guards: &mut Guards, fuel: &Fuel) -> Result<StateBased> {
        let small = reduce(&canonical_marks(graph), guards, fuel)?;
        let buchi = reduce(&canonical_marks(&degeneralise(&small, fuel)?), guards, fuel)?;
        let components = buchi.components();
        // If every edge out of a state accepts, the marks can move to the edges into it.
        let inside = |state: usize, edge: &Edge| components.of[state] == components.of[edge.target];
        let sure: Vec<bool> = (0..buchi.states())
            .map(|state| {
                buchi.edges(state).iter().all(|edge| edge.pending == 0 || !inside(state, edge))
            })
            .collect();
        let buchi = buchi.filter_map(|state, edge| {
            let pending = if sure[edge.target] {
                0
            } else if sure[state] {
                REJECTING
            } else {
                edge.pending
            };
            Some(Edge { pending, ..*edge })
        });
        // A state accepts if an accepting edge led to it. On entering a component there is a choice,
        // and taking a mark that the state gets anyway spares a copy.
        let mut on_entry = vec![REJECTING; buchi.states()];
        for (state, edge) in buchi.all_edges() {
            if inside(state, edge) {
                on_entry[edge.target] &= edge.pending;
            }
        }
        let (split, _) = Graph::explore([(0, on_entry[0])], fuel, |&(state, pending), out| {
            for edge in buchi.edges(state) {
                let target = (
                    edge.target,
                    if inside(state, edge) { edge.pending } else { on_entry[edge.target] },
                );
                out.push(Edge { target, pending, guard: edge.guard });
            }
            Ok(())
        })?;
        Ok(StateBased(reduce(&split, guards, fuel)?))
    }

    pub(crate) fn accepts(&self, state: usize) -> bool {
        self.0.edges(state).first().is_some_and(|edge| edge.pending == 0)
    }

    pub(crate) fn strength(&self) -> Strength {
        let (graph, components) = (&self.0, self.0.components());
        if (0..components.count())
            .any(|c| components.accepts(c, BOTH) && components.ever_pending[c] != 0)
        {
            return Strength::General;
        }
        let is_sink = |state: usize| {
            graph.edges(state) == [Edge { target: state, pending: 0, guard: Guard::ALL }]
        };
        if (0..graph.states()).all(|state| !self.accepts(state) || is_sink(state)) {
            Strength::Terminal
        } else {
            Strength::Weak
        }
    }

    pub(crate) fn is_deterministic(&self, guards: &mut Guards, fuel: &Fuel) -> Result<bool> {
        for state in 0..self.0.states() {
            let mut taken = Guard::NONE;
            for edge in self.0.edges(state) {
                if guards.and(taken, edge.guard, fuel)? != Guard::NONE {
                    return Ok(false);
                }
                taken = guards.or(taken, edge.guard, fuel)?;
            }
        }
        Ok(true)
    }

    /// Terminal for a guarantee, weak for a persistence, deterministic for a recurrence, and `None`
    /// for what is neither of the last two.
    pub(crate) fn weakest(
        parity: Parity,
        guards: &mut Guards,
        fuel: &Fuel,
    ) -> Result<Option<StateBased>> {
        if let Some(buchi) = parity.as_buchi(fuel)? {
            return StateBased::of(&buchi, guards, fuel).map(Some);
        }
        let Some(complement) = parity.complement().as_buchi(fuel)? else { return Ok(None) };
        // Guess the step after which the complement never accepts again.
        let (weak, _) = Graph::explore([(0, false)], fuel, |&(state, settled), out| {
            for edge in complement.edges(state) {
                let pending = if settled { 0 } else { REJECTING };
                let moves = [(false, !settled), (true, edge.pending != 0)]
                    .into_iter()
                    .filter(|(_, allowed)| *allowed);
                out.extend(moves.map(|(settled, _)| Edge {
                    target: (edge.target, settled),
                    pending,
                    guard: edge.guard,
                }));
            }
            Ok(())
        })?;
        StateBased::of(&weak, guards, fuel).map(Some)
    }
}

/// The words of either automaton.
pub(crate) fn union(automata: [&Graph; 2], guards: &mut Guards, fuel: &Fuel) -> Result<Graph> {
    let (graph, _) = Graph::explore([None], fuel, |&state, out| {
        let sources = state.map_or(vec![(0, 0), (1, 0)], |source| vec![source]);
        let edges = sources.into_iter().flat_map(|(which, state): (usize, usize)| {
            automata[which].edges(state).iter().map(move |edge| edge.to(Some((which, edge.target))))
        });
        *out = merged(edges.collect(), guards, fuel)?;
        Ok(())
    })?;
    Ok(graph)
}
