//! Proofs that a property holds, which can be checked without a search (Vardi, Theorem 4.4).

use std::collections::BTreeMap;

use super::System;
use super::labelled::Labelled;
use crate::automata::Workspace;
use crate::automata::graph::{Edge, Graph};
use crate::automata::guards::Guard;
use crate::budget::Result;
use crate::{Automaton, Formula, Part, Prover};

/// Ranks that never rise along a step of the product, and fall on leaving an accepting state. No run
/// of the system can then be accepted. See [`Certificate::verify`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    /// Accepts the words that meet the assumptions and violate the property.
    pub automaton: Automaton,
    /// By state of the system and state of the automaton. A pair without a rank is unreachable.
    pub ranks: BTreeMap<(usize, usize), u64>,
}

impl Prover<'_> {
    /// The automaton that [`Prover::certificate`] ranks against. A checker that is handed a
    /// certificate must make sure that it has this one.
    pub fn violation_automaton(
        &self,
        assumptions: &Formula,
        property: &Formula,
    ) -> Result<Automaton> {
        self.automaton(&Formula::all([assumptions.clone(), property.negated()]), Part::Whole)
    }

    /// `None` if the property fails on some infinite run under the assumptions. The system's own
    /// acceptance condition is not used.
    pub fn certificate(
        &self,
        system: &System,
        assumptions: &Formula,
        property: &Formula,
    ) -> Result<Option<Certificate>> {
        let automaton = self.violation_automaton(assumptions, property)?;
        let mut model = Labelled::new(self, system, &[assumptions, property])?;
        let guards_of = |state: &crate::State| {
            model.space.letters_of(&state.edges.iter().map(|edge| &edge.guard).collect::<Vec<_>>())
        };
        let letters = automaton.states.iter().map(guards_of).collect::<Result<Vec<_>>>()?;
        let Labelled { space: Workspace { guards, fuel, .. }, labels, outgoing, .. } = &mut model;
        let roots: std::collections::BTreeSet<_> =
            system.initial.iter().map(|&state| (state, 0)).collect();
        let (product, pairs) = Graph::explore(roots, fuel, |&(state, observer), out| {
            for &index in &outgoing[state] {
                for (edge, &guard) in
                    automaton.states[observer].edges.iter().zip(&letters[observer])
                {
                    if guards.and(labels[index], guard, fuel)? != Guard::NONE {
                        out.push(Edge {
                            target: (system.transitions[index].target, edge.target),
                            pending: 0,
                            guard,
                        });
                    }
                }
            }
            Ok(())
        })?;
        // The rank is the most accepting states that a path can still leave.
        let components = product.components();
        let mut ranks = vec![0; components.count()];
        for state in components.successors_first() {
            let (component, accepting) =
                (components.of[state], automaton.states[pairs[state].1].accepting);
            if accepting && components.has_cycle(component) {
                return Ok(None);
            }
            for edge in product.edges(state) {
                ranks[component] =
                    ranks[component].max(ranks[components.of[edge.target]] + u64::from(accepting));
            }
        }
        let ranks = pairs
            .into_iter()
            .zip(components.of.iter().map(|&component| ranks[component]))
            .collect();
        Ok(Some(Certificate { automaton, ranks }))
    }
}
