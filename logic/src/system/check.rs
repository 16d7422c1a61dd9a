//! Labelled checking: is there a run of the system that meets the assumptions and violates the property?

use super::explicit::{Product, Trail};
use super::labelled::Labelled;
use super::{Run, System, symbolic};
use crate::automata::Workspace;
use crate::budget::Result;
use crate::{Formula, Part, Prover, Strength};

/// A way to find an accepting run in the product of a system and an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// For a terminal automaton.
    Reachability,
    /// One search, for a weak automaton and no fairness.
    DepthFirst,
    /// For any automaton and no fairness.
    NestedDepthFirst,
    /// Strongly connected components, refined by each fairness condition.
    Streett,
    /// The algorithm on BDDs for automata up to that strength.
    Symbolic(Strength),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub algorithm: Algorithm,
    /// How many states of the product the algorithm saw.
    pub states: usize,
    /// `None` if the property holds.
    pub counterexample: Option<Run>,
}

impl Prover<'_> {
    /// Checks by the cheapest explicit algorithm that the automaton and the fairness allow.
    pub fn check(
        &self,
        system: &System,
        assumptions: &Formula,
        property: &Formula,
    ) -> Result<Outcome> {
        let explicit = [
            Algorithm::Reachability,
            Algorithm::DepthFirst,
            Algorithm::NestedDepthFirst,
            Algorithm::Streett,
        ];
        Ok(self
            .check_with(system, assumptions, property, &explicit)?
            .expect("the last algorithm takes every case"))
    }

    /// Checks by the first of `algorithms` that is sound for the case, if there is one.
    pub fn check_with(
        &self,
        system: &System,
        assumptions: &Formula,
        property: &Formula,
        algorithms: &[Algorithm],
    ) -> Result<Option<Outcome>> {
        let mut model = Labelled::new(self, system, &[assumptions, property])?;
        // Without an algorithm for Streett pairs, fairness stays in the automaton.
        let (conditions, rest) = if algorithms.contains(&Algorithm::Streett) {
            model.separate(assumptions)
        } else {
            (Vec::new(), assumptions.clone())
        };
        let automaton =
            self.weakest(&mut model.space, &Formula::all([rest, property.negated()]), Part::Whole)?;
        let (strength, unconstrained) =
            (automaton.strength(), conditions.is_empty() && system.acceptance.is_empty());
        // Fairness says nothing of prefixes, so reachability among states with a fair run is enough.
        let is_sound = |algorithm: &&Algorithm| match **algorithm {
            Algorithm::Reachability | Algorithm::Symbolic(Strength::Terminal) => {
                strength == Strength::Terminal
            }
            Algorithm::DepthFirst => unconstrained && strength <= Strength::Weak,
            Algorithm::Symbolic(most) => unconstrained && strength <= most,
            Algorithm::NestedDepthFirst => unconstrained,
            Algorithm::Streett => true,
        };
        let Some(&algorithm) = algorithms.iter().find(is_sound) else { return Ok(None) };

        let runs = model.fair_runs(&conditions)?;
        let Workspace { guards, fuel, .. } = &mut model.space;
        let symbolic = match algorithm {
            Algorithm::Symbolic(strength) => {
                Some(symbolic::has_accepting_run(&runs.graph, &automaton, strength, guards, fuel)?)
            }
            _ => None,
        };
        let mut product = Product::new(&runs.graph, &automaton, guards, fuel)?;
        let decided = match algorithm {
            Algorithm::Reachability => Some((product.reachability()?, product.seen)),
            Algorithm::DepthFirst => Some((product.depth_first(false)?, product.seen)),
            Algorithm::NestedDepthFirst => Some((product.depth_first(true)?, product.seen)),
            Algorithm::Streett | Algorithm::Symbolic(_) => symbolic,
        };
        let trail =
            if matches!(decided, Some((false, _))) { None } else { product.fair_trail()? };
        let (violated, states) = decided.unwrap_or((trail.is_some(), product.seen));
        assert_eq!(violated, trail.is_some(), "{algorithm:?} found a run that is not there");
        let counterexample = trail.map(|Trail { system_states, prefix, cycle }| {
            let origin: Vec<Option<usize>> =
                system_states.into_iter().map(|state| runs.origin[state]).collect();
            model.run(&origin, &prefix, &cycle)
        });
        let counterexample = counterexample.transpose()?;
        Ok(Some(Outcome { algorithm, states, counterexample }))
    }
}
