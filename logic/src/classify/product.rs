//! The complete procedure, on the product of the automata of a formula and of its negation.
//!
//! With A and B those automata, trimmed, the formula is
//! - not safety iff some cycle of A × B is accepting for B;
//! - not recurrence iff some component K of A × B that is accepting for B holds a state (a, b) and
//!   a path from it inside K whose word A accepts from a.

use super::ClassBounds;
use crate::Class;
use crate::automata::graph::{BOTH, Components, FIRST, Graph, Pending, SECOND, spell};
use crate::automata::guards::Guards;
use crate::automata::tableau::translate;
use crate::budget::{Budget, Fuel, Result, Undecided, attempt};
use crate::classify::witness::{Refutation, approach_satisfies};
use crate::encoding::arena::{Arena, Id};

/// Answers the open questions, giving each stage `steps`.
pub(super) fn decide(
    arena: &Arena,
    root: Id,
    budget: &Budget,
    steps: u64,
    bounds: &mut ClassBounds,
) -> Result<()> {
    let mut guards = Guards::new(arena.variables())?;
    let mut automata = [None, None];
    // Without eventualities, the automaton's shape tells no more than the syntax has told.
    let negation_first = !arena.class(root).is_within(Class::Persistence);
    for negated in [negation_first, !negation_first] {
        let fuel = Fuel::new(budget, steps);
        if let Some(automaton) =
            attempt(translate(arena, root.negated_if(negated), &mut guards, &fuel))?
        {
            let bound = class_by_shape(&automaton);
            bounds.include(if negated { bound.dual() } else { bound });
            automata[usize::from(negated)] = Some(automaton);
        }
        if bounds.is_decided() {
            return Ok(());
        }
    }
    let [Some(positive), Some(negative)] = automata else { return Err(Undecided::TooLarge) };
    let fuel = Fuel::new(budget, steps);
    let (graph, pairs) = positive.product(&negative, &mut guards, &fuel)?;
    let components = graph.components();
    let mut product =
        Product { factors: [positive, negative], graph, pairs, components, guards, fuel };
    for class in [Class::Safety, Class::Guarantee, Class::Recurrence, Class::Persistence] {
        if bounds.is_open(class) {
            let first_level = class.is_within(Class::Obligation);
            let witness = if first_level {
                product.not_safety(class)
            } else {
                product.not_recurrence(class)?
            };
            bounds.answer(class, witness);
        }
    }
    Ok(())
}

/// An empty automaton is bounded, one whose cycles all accept is safety, a weak one persistence.
fn class_by_shape(automaton: &Graph) -> Class {
    if automaton.is_void() {
        return Class::Bounded;
    }
    let components = automaton.components();
    let mut waiting =
        (0..components.count()).filter(|&c| components.ever_pending[c] != 0).peekable();
    if waiting.peek().is_none() {
        Class::Safety
    } else if waiting.all(|component| !components.accepts(component, BOTH)) {
        Class::Persistence
    } else {
        Class::Reactivity
    }
}

struct Product<'a> {
    factors: [Graph; 2],
    graph: Graph,
    pairs: Vec<(usize, usize)>,
    components: Components,
    guards: Guards,
    fuel: Fuel<'a>,
}

impl Product<'_> {
    /// Which factor plays A for `class`, and the eventualities of the one that plays B.
    fn roles(class: Class) -> (usize, Pending) {
        if approach_satisfies(class) { (0, SECOND) } else { (1, FIRST) }
    }

    fn state_in(&self, factor: usize, state: usize) -> usize {
        <[usize; 2]>::from(self.pairs[state])[factor]
    }

    fn not_safety(&self, class: Class) -> Option<Refutation> {
        let (a, b) = Self::roles(class);
        let knot = self.components.accepting_state(b)?;
        let u = spell(&self.graph.path_between(0, knot), &self.guards);
        let v = spell(&self.graph.tour(&self.components, knot, knot, b), &self.guards);
        let rest = self.factors[a].accepted_word(self.state_in(a, knot), &self.guards);
        let rest = rest.expect("the automaton is trimmed");
        Some(Refutation { excludes: class, parts: [u, v, rest.prefix, rest.cycle] })
    }

    fn not_recurrence(&mut self, class: Class) -> Result<Option<Refutation>> {
        let (a, b) = Self::roles(class);
        let components = &self.components;
        // Where B accepts every path, A accepts none.
        let suspect = |state: usize| {
            let component = components.of[state];
            components.accepts(component, b) && components.ever_pending[component] & b != 0
        };
        let roots: Vec<_> = (0..self.graph.states())
            .filter(|&k| suspect(k))
            .map(|k| (self.state_in(a, k), k))
            .collect();
        if roots.is_empty() {
            return Ok(None);
        }
        let inside = self.graph.filter_map(|state, edge| {
            (components.of[state] == components.of[edge.target]).then_some(*edge)
        });
        let (triple, states) = Graph::explore(roots.iter().copied(), &self.fuel, |&pair, out| {
            self.factors[a].synchronise::<64>(&inside, pair, &mut self.guards, &self.fuel, out)
        })?;
        let cycles = triple.components();
        let Some(knot) = cycles.accepting_state(FIRST) else { return Ok(None) };
        let (root, entry) = match triple.path(0..roots.len(), |_| true, |edge| edge.target == knot)
        {
            Some(path) if knot >= roots.len() => path,
            _ => (knot, Vec::new()),
        };
        let (start, end) = (states[root].1, states[knot].1);
        let u = [self.graph.path_between(0, start), entry.clone()].concat();
        let v = triple.tour(&cycles, knot, knot, FIRST);
        let w = [self.graph.tour(components, end, start, b), entry].concat();
        Ok(Some(Refutation {
            excludes: class,
            parts: [u, v, w, Vec::new()].map(|path| spell(&path, &self.guards)),
        }))
    }
}
