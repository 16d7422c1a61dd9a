//! Automata for people and for other tools.

use crate::automata::Workspace;
use crate::automata::graph::{Edge as GraphEdge, Graph};
use crate::automata::guards::Guard;
use crate::automata::parity::Parity;
use crate::automata::prefixes::{closure, outside_closure};
use crate::automata::weakest::{StateBased, union};
use crate::budget::{Budget, Fuel, Result, attempt};
use crate::{Class, Formula, Prover};

/// A Büchi automaton with accepting states. State 0 is the initial one, and from every state some
/// word is accepted, unless the language is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    pub strength: Strength,
    pub deterministic: bool,
    pub states: Vec<State>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    pub accepting: bool,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    /// Made of `&`, `|`, constants, atoms and negated atoms.
    pub guard: Formula,
    pub target: usize,
}

/// The kinds of Bloem, Ravi and Somenzi, the cheapest to check first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strength {
    /// A run that reaches an accepting state accepts whatever follows.
    Terminal,
    /// No cycle has both accepting states and others.
    Weak,
    General,
}

impl Strength {
    /// The weakest kind that accepts every property of the class (Černá and Pelánek).
    pub(crate) fn of(class: Class) -> Strength {
        if class.is_within(Class::Guarantee) {
            Strength::Terminal
        } else if class.is_within(Class::Persistence) {
            Strength::Weak
        } else {
            Strength::General
        }
    }
}

/// Which language of a property an automaton accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Whole,
    Negation,
    /// The smallest safety property that includes it.
    Safety,
    /// The property, and all words outside its safety part.
    Liveness,
}

impl Prover<'_> {
    /// A reduced automaton of the weakest kind that the language allows.
    pub fn automaton(&self, formula: &Formula, part: Part) -> Result<Automaton> {
        let mut space = Workspace::new(self, [formula])?;
        let weakest = self.weakest(&mut space, formula, part)?;
        space.publish(&weakest)
    }

    pub(crate) fn weakest(
        &self,
        space: &mut Workspace,
        formula: &Formula,
        part: Part,
    ) -> Result<StateBased> {
        /// The steps to spend on determinising where that is optional, and might give fewer states.
        const SPARE_STEPS: u64 = 200_000;
        let formula = &if part == Part::Negation { formula.negated() } else { formula.clone() };
        let whole = space.reduced(formula)?;
        let Workspace { guards, fuel, .. } = space;
        let graph = match part {
            Part::Whole | Part::Negation => whole,
            Part::Safety => closure(&whole),
            Part::Liveness => {
                union([&whole, &outside_closure(&whole, guards, fuel)?], guards, fuel)?
            }
        };
        let direct = StateBased::of(&graph, guards, fuel)?;
        // A safety part is terminal only if it is bounded, and a liveness part is as high as the
        // property once that is above obligation.
        let class = self.classify(formula).at_least;
        let least = match part {
            Part::Safety if class != Class::Safety => Strength::Terminal,
            Part::Liveness if class.is_within(Class::Obligation) => Strength::Terminal,
            _ => Strength::of(class),
        };
        let needed = direct.strength() > least;
        let spare = fuel.fork(SPARE_STEPS);
        let fuel = if needed { &*fuel } else { &spare };
        let other = Parity::of(&graph, guards, fuel)
            .and_then(|parity| StateBased::weakest(parity, guards, fuel));
        let other = if needed { other? } else { attempt(other)?.flatten() };
        let rank = |automaton: &StateBased| (automaton.strength(), automaton.0.states());
        Ok(other.filter(|other| rank(other) <= rank(&direct)).unwrap_or(direct))
    }

    /// A deterministic Büchi automaton, or `None` if the property is not a recurrence.
    pub fn deterministic_buchi(&self, formula: &Formula) -> Result<Option<Automaton>> {
        if !self.classify(formula).at_least.is_within(Class::Recurrence) {
            return Ok(None);
        }
        let mut space = Workspace::new(self, [formula])?;
        let parity = Parity::of(&space.translate(formula)?, &mut space.guards, &space.fuel)?;
        let Some(buchi) = parity.as_buchi(&space.fuel)? else { return Ok(None) };
        let automaton = StateBased::of(&buchi, &mut space.guards, &space.fuel)?;
        space.publish(&automaton).map(Some)
    }
}

impl Workspace<'_> {
    pub(crate) fn publish(&mut self, automaton: &StateBased) -> Result<Automaton> {
        let mut states = Vec::new();
        for state in 0..automaton.0.states() {
            let edges =
                automaton.0.edges(state).iter().map(|edge| {
                    Ok(Edge { guard: self.condition(edge.guard)?, target: edge.target })
                });
            states.push(State {
                accepting: automaton.accepts(state),
                edges: edges.collect::<Result<_>>()?,
            });
        }
        let deterministic = automaton.is_deterministic(&mut self.guards, &self.fuel)?;
        Ok(Automaton { strength: automaton.strength(), deterministic, states })
    }
}

impl Automaton {
    /// The largest strongly connected sets of states that hold a cycle and no accepting state
    /// (Alpern and Schneider). A proof needs a variant function for each.
    pub fn reject_knots(&self) -> Vec<Vec<usize>> {
        let budget = Budget::default();
        let rejecting =
            Graph::explore(0..self.states.len(), &Fuel::new(&budget, u64::MAX), |&state, out| {
                let State { accepting, edges } = &self.states[state];
                out.extend(edges.iter().filter(|_| !accepting).map(|edge| GraphEdge {
                    target: edge.target,
                    pending: 0,
                    guard: Guard::ALL,
                }));
                Ok(())
            });
        let components = rejecting.expect("it is no larger than the automaton").0.components();
        let mut knots = vec![Vec::new(); components.count()];
        for (state, &component) in
            components.of.iter().enumerate().filter(|(_, c)| components.has_cycle(**c))
        {
            knots[component].push(state);
        }
        knots.retain(|knot| !knot.is_empty());
        knots.sort();
        knots
    }
}
