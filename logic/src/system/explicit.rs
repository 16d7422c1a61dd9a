//! Emptiness checks that build the product only as far as they need it.

use std::collections::VecDeque;

use super::fairness::fair_lasso;
use super::labelled::successors;
use crate::automata::graph::{Edge, Graph};
use crate::automata::guards::Guards;
use crate::automata::weakest::StateBased;
use crate::budget::{Fuel, Result, Undecided};

type Pair = (usize, usize);

const SEEN: u8 = 1;
const ON_STACK: u8 = 2;
const SEEN_NESTED: u8 = 4;

pub(super) struct Product<'a> {
    /// Trimmed, so that every path goes on to a fair run.
    system: &'a Graph,
    automaton: &'a StateBased,
    guards: &'a mut Guards,
    fuel: &'a Fuel<'a>,
    flags: Vec<u8>,
    edges: Vec<Edge<Pair>>,
    pub(super) seen: usize,
}

/// An accepting run of the product, with the system's state in each state that it passes.
pub(super) struct Trail {
    pub(super) system_states: Vec<usize>,
    pub(super) prefix: Vec<Edge>,
    pub(super) cycle: Vec<Edge>,
}

impl<'a> Product<'a> {
    const MOST_STATES: usize = 200_000_000;
    /// The states nearest the start, which are searched for a shorter counterexample.
    const NEAR: usize = 2_000;

    pub(super) fn new(
        system: &'a Graph,
        automaton: &'a StateBased,
        guards: &'a mut Guards,
        fuel: &'a Fuel<'a>,
    ) -> Result<Product<'a>> {
        let states = system
            .states()
            .checked_mul(automaton.0.states())
            .filter(|&states| states <= Self::MOST_STATES);
        Ok(Product {
            system,
            automaton,
            guards,
            fuel,
            flags: vec![0; states.ok_or(Undecided::TooLarge)?],
            edges: Vec::new(),
            seen: 0,
        })
    }

    fn flags(&mut self, (state, observer): Pair) -> &mut u8 {
        &mut self.flags[state * self.automaton.0.states() + observer]
    }

    /// Sets a flag, and says whether it was clear.
    fn mark(&mut self, pair: Pair, flag: u8) -> bool {
        let fresh = *self.flags(pair) & flag == 0;
        *self.flags(pair) |= flag;
        self.seen += usize::from(fresh && flag == SEEN);
        fresh
    }

    fn targets(&mut self, pair: Pair) -> Result<impl DoubleEndedIterator<Item = Pair>> {
        successors(self.system, &self.automaton.0, pair, self.guards, self.fuel, &mut self.edges)?;
        Ok(self.edges.drain(..).map(|edge| edge.target))
    }

    /// For a terminal automaton: whether an accepting state can be reached.
    pub(super) fn reachability(&mut self) -> Result<bool> {
        let mut queue = VecDeque::from_iter((!self.system.is_void()).then_some((0, 0)));
        while let Some(pair) = queue.pop_front() {
            if self.mark(pair, SEEN) {
                if self.automaton.accepts(pair.1) {
                    return Ok(true);
                }
                queue.extend(self.targets(pair)?);
            }
        }
        Ok(false)
    }

    /// An edge back to the stack closes a cycle. In a weak automaton, that cycle accepts if one of
    /// its states does, and every accepting component has such an edge. In a general one, a `nested`
    /// search from each accepting state, once it is finished, finds the cycles that this misses.
    pub(super) fn depth_first(&mut self, nested: bool) -> Result<bool> {
        let (mut stack, mut waiting) = (Vec::<(Pair, usize)>::new(), vec![(0, 0)]);
        loop {
            if let Some(&(finished, height)) = stack.last()
                && height == waiting.len()
            {
                if nested
                    && self.automaton.accepts(finished.1)
                    && self.returns_to_stack(finished)?
                {
                    return Ok(true);
                }
                *self.flags(finished) &= !ON_STACK;
                stack.pop();
                continue;
            }
            let Some(pair) = waiting.pop() else { return Ok(false) };
            if self.mark(pair, SEEN) {
                self.mark(pair, ON_STACK);
                stack.push((pair, waiting.len()));
                waiting.extend(self.targets(pair)?.rev());
            } else if *self.flags(pair) & ON_STACK != 0 && self.automaton.accepts(pair.1) {
                return Ok(true);
            }
        }
    }

    fn returns_to_stack(&mut self, seed: Pair) -> Result<bool> {
        let mut waiting: Vec<Pair> = self.targets(seed)?.collect();
        while let Some(pair) = waiting.pop() {
            if *self.flags(pair) & ON_STACK != 0 {
                return Ok(true);
            }
            if self.mark(pair, SEEN_NESTED) {
                waiting.extend(self.targets(pair)?);
            }
        }
        Ok(false)
    }

    /// A short accepting and fair run, if there is one. It looks among the states that a search has
    /// seen and those near the start, then in a part four times as large, and so on.
    pub(super) fn fair_trail(&mut self) -> Result<Option<Trail>> {
        let mut near = Self::NEAR;
        loop {
            let (mut expanded, mut whole, fuel) = (0, true, self.fuel);
            let (graph, pairs) = Graph::explore([(0, 0)], fuel, |&pair, out| {
                expanded += 1;
                if expanded > near && *self.flags(pair) & SEEN == 0 {
                    whole = false;
                    return Ok(());
                }
                self.mark(pair, SEEN);
                successors(self.system, &self.automaton.0, pair, self.guards, fuel, out)
            })?;
            if let Some([prefix, cycle]) = fair_lasso(&graph, 0, fuel)? {
                let system_states = pairs.into_iter().map(|(state, _)| state).collect();
                return Ok(Some(Trail { system_states, prefix, cycle }));
            }
            if whole {
                return Ok(None);
            }
            near *= 4;
        }
    }
}
