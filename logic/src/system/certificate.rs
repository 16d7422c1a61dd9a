//! Proofs that a property holds, which can be checked without a search (Vardi, Theorem 4.4).

use std::collections::BTreeMap;

use super::System;
use super::labelled::Labelled;
use crate::automata::Workspace;
use crate::automata::graph::{Edge, Graph, Pending};
use crate::automata::guards::Guard;
use crate::automata::parity::Parity;
use crate::budget::{Result, attempt};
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

impl Workspace<'_> {
    /// The letters of each edge of each state.
    fn letters_by_state(&mut self, automaton: &Automaton) -> Result<Vec<Vec<Guard>>> {
        let guards =
            automaton.states.iter().map(|state| state.edges.iter().map(|edge| &edge.guard));
        guards.map(|guards| self.letters_of(&guards.collect::<Vec<_>>())).collect()
    }
}

impl Prover<'_> {
    /// The automaton that [`Prover::certificate`] ranks against. A certificate may have any other
    /// for which [`Prover::accepts_every_violation`] is true.
    pub fn violation_automaton(
        &self,
        assumptions: &Formula,
        property: &Formula,
    ) -> Result<Automaton> {
        self.automaton(&Formula::all([assumptions.clone(), property.negated()]), Part::Whole)
    }

    /// Whether the automaton accepts every word that meets the assumptions and violates the property.
    #[doc(hidden)]
    pub fn accepts_every_violation(
        &self,
        automaton: &Automaton,
        assumptions: &Formula,
        property: &Formula,
    ) -> Result<bool> {
        // Our own translation needs no proof by determinising, which is exponential.
        if attempt(self.violation_automaton(assumptions, property))?
            .is_some_and(|own| own.states == automaton.states)
        {
            return Ok(true);
        }
        let violation = Formula::all([assumptions.clone(), property.negated()]);
        let conditions =
            automaton.states.iter().flat_map(|state| &state.edges).map(|edge| &edge.guard);
        let mut space = Workspace::new(self, conditions.chain([&violation]))?;
        let letters = space.letters_by_state(automaton)?;
        let (given, _) = Graph::explore([0], &space.fuel, |&index, out| {
            let (state, pending) =
                (&automaton.states[index], Pending::from(!automaton.states[index].accepting));
            let edges =
                state.edges.iter().zip(&letters[index]).filter(|(_, guard)| **guard != Guard::NONE);
            out.extend(edges.map(|(edge, &guard)| Edge { target: edge.target, pending, guard }));
            Ok(())
        })?;
        let violations = space.translate(&violation)?;
        let Workspace { guards, fuel, .. } = &mut space;
        let missed = Parity::of(&given.trimmed(), guards, fuel)?.rejected_words(fuel)?;
        Ok(missed.product(&violations, guards, fuel)?.0.trimmed().is_void())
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
        let letters = model.space.letters_by_state(&automaton)?;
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
