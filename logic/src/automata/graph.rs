//! Automata with generalised Büchi acceptance on their edges, and searches in them.

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::guards::{Guard, Guards};
use crate::budget::{Fuel, Result, Undecided};
use crate::encoding::bits::Bits;
use crate::encoding::word::Word;

/// The eventualities that an edge puts off. A run accepts if it puts off none for ever.
///
/// One automaton uses the low half. A product keeps its second factor's in the high half.
pub(crate) type Pending = u128;
pub(crate) const FIRST: Pending = u64::MAX as Pending;
pub(crate) const SECOND: Pending = !FIRST;
pub(crate) const BOTH: Pending = Pending::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge<State = usize> {
    pub(crate) target: State,
    pub(crate) pending: Pending,
    pub(crate) guard: Guard,
}

impl<State> Edge<State> {
    pub(crate) fn to<Other>(&self, target: Other) -> Edge<Other> {
        Edge { target, pending: self.pending, guard: self.guard }
    }
}

/// State 0 is the initial one.
#[derive(Clone, Debug)]
pub(crate) struct Graph {
    /// Where each state's edges begin, and where the last one's end.
    offsets: Vec<usize>,
    edges: Vec<Edge>,
}

/// The strongly connected components, numbered so that no edge leads to a higher one.
pub(crate) struct Components {
    pub(crate) of: Vec<usize>,
    /// For each component, what all its inner edges put off. `None` if it has no inner edge.
    always_pending: Vec<Option<Pending>>,
    /// For each component, the eventualities that some inner edge puts off.
    pub(crate) ever_pending: Vec<Pending>,
}

impl Components {
    pub(crate) fn count(&self) -> usize {
        self.always_pending.len()
    }

    pub(crate) fn has_cycle(&self, component: usize) -> bool {
        self.always_pending[component].is_some()
    }

    /// The eventualities that all the inner edges of the component put off.
    pub(crate) fn always_pending(&self, component: usize) -> Pending {
        self.always_pending[component].unwrap_or(BOTH)
    }

    /// The states, with those of each component after those that it leads to.
    pub(crate) fn successors_first(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.of.len()).collect();
        order.sort_unstable_by_key(|&state| self.of[state]);
        order
    }

    /// Whether some cycle in it fulfils all the eventualities of `which`.
    pub(crate) fn accepts(&self, component: usize, which: Pending) -> bool {
        self.always_pending[component].is_some_and(|pending| pending & which == 0)
    }

    /// The first state that lies on such a cycle.
    pub(crate) fn accepting_state(&self, which: Pending) -> Option<usize> {
        self.of.iter().position(|&component| self.accepts(component, which))
    }
}

impl Graph {
    /// Keeps one graph within 64 MB.
    const MOST_EDGES: usize = 2_000_000;

    /// The part reachable from `roots`, which become the first states, and what each state is.
    pub(crate) fn explore<State: Clone + Eq + Hash>(
        roots: impl IntoIterator<Item = State>,
        fuel: &Fuel,
        mut successors: impl FnMut(&State, &mut Vec<Edge<State>>) -> Result<()>,
    ) -> Result<(Graph, Vec<State>)> {
        let mut states: Vec<State> = roots.into_iter().collect();
        let mut numbers = FxHashMap::with_capacity_and_hasher(14, Default::default());
        numbers.extend(states.iter().cloned().zip(0..));
        let mut graph = Graph { offsets: Vec::with_capacity(16), edges: Vec::with_capacity(32) };
        let mut found = Vec::new();
        while let Some(state) = states.get(graph.offsets.len()) {
            graph.offsets.push(graph.edges.len());
            successors(state, &mut found)?;
            fuel.burn(4 + 2 * found.len())?;
            for Edge { target, pending, guard } in found.drain(..) {
                let target = *numbers.entry(target).or_insert_with_key(|state| {
                    states.push(state.clone());
                    states.len() - 1
                });
                graph.edges.push(Edge { target, pending, guard });
            }
            if graph.edges.len() > Self::MOST_EDGES {
                return Err(Undecided::TooLarge);
            }
        }
        graph.offsets.push(graph.edges.len());
        Ok((graph, states))
    }

    pub(crate) fn states(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn edges(&self, state: usize) -> &[Edge] {
        &self.edges[self.offsets[state]..self.offsets[state + 1]]
    }

    pub(crate) fn all_edges(&self) -> impl Iterator<Item = (usize, &Edge)> {
        (0..self.states()).flat_map(|state| self.edges(state).iter().map(move |edge| (state, edge)))
    }

    /// The same states, with each edge changed or dropped.
    pub(crate) fn filter_map(&self, mut change: impl FnMut(usize, &Edge) -> Option<Edge>) -> Graph {
        let mut graph = Graph {
            offsets: Vec::with_capacity(self.offsets.len()),
            edges: Vec::with_capacity(self.edges.len()),
        };
        for state in 0..self.states() {
            graph.offsets.push(graph.edges.len());
            graph.edges.extend(self.edges(state).iter().filter_map(|edge| change(state, edge)));
        }
        graph.offsets.push(graph.edges.len());
        graph
    }

    /// Tarjan's algorithm, without recursion.
    pub(crate) fn components(&self) -> Components {
        const NONE: usize = usize::MAX;
        let (mut of, mut low) = (vec![NONE; self.states()], vec![NONE; self.states()]);
        let (mut open, mut path, mut count) = (Vec::new(), Vec::new(), 0);
        for root in 0..self.states() {
            let mut entering = (low[root] == NONE).then_some(root);
            loop {
                if let Some(state) = entering.take() {
                    low[state] = open.len();
                    path.push((state, open.len(), self.offsets[state]));
                    open.push(state);
                }
                let Some((state, height, next)) = path.last_mut() else { break };
                if *next < self.offsets[*state + 1] {
                    let target = self.edges[*next].target;
                    if low[target] == NONE {
                        entering = Some(target);
                        continue;
                    }
                    if of[target] == NONE {
                        low[*state] = low[*state].min(low[target]);
                    }
                    *next += 1;
                } else {
                    if low[*state] == *height {
                        open.drain(*height..).for_each(|member| of[member] = count);
                        count += 1;
                    }
                    path.pop();
                }
            }
        }
        let (mut always_pending, mut ever_pending) = (vec![None; count], vec![0; count]);
        for (state, edge) in self.all_edges().filter(|(state, edge)| of[*state] == of[edge.target])
        {
            *always_pending[of[state]].get_or_insert(BOTH) &= edge.pending;
            ever_pending[of[state]] |= edge.pending;
        }
        Components { of, always_pending, ever_pending }
    }

    /// For each state, whether it can reach a component that `goal` picks.
    pub(crate) fn reaches(
        &self,
        components: &Components,
        goal: impl Fn(usize) -> bool,
    ) -> Vec<bool> {
        let mut reaches: Vec<bool> = (0..components.count()).map(goal).collect();
        for state in components.successors_first() {
            let onward = self.edges(state).iter().any(|edge| reaches[components.of[edge.target]]);
            reaches[components.of[state]] |= onward;
        }
        components.of.iter().map(|&component| reaches[component]).collect()
    }

    /// Without the edges into states that accept nothing.
    pub(crate) fn trimmed(&self) -> Graph {
        let components = self.components();
        let useful = self.reaches(&components, |component| components.accepts(component, BOTH));
        self.filter_map(|_, edge| useful[edge.target].then_some(*edge))
    }

    /// For a trimmed automaton, whether it accepts nothing.
    pub(crate) fn is_void(&self) -> bool {
        self.edges(0).is_empty()
    }

    /// Pushes the edges of the pair `(a, b)` in the product of this automaton and `other`, whose
    /// pending sets move up by `SHIFT` bits to stay apart from this one's.
    #[inline]
    pub(crate) fn synchronise<const SHIFT: u32>(
        &self,
        other: &Graph,
        (a, b): (usize, usize),
        guards: &mut Guards,
        fuel: &Fuel,
        out: &mut Vec<Edge<(usize, usize)>>,
    ) -> Result<()> {
        fuel.burn(self.edges(a).len() * other.edges(b).len() / 8)?;
        for first in self.edges(a) {
            for second in other.edges(b) {
                let guard = guards.and(first.guard, second.guard, fuel)?;
                if guard != Guard::NONE {
                    let pending = first.pending | second.pending << SHIFT;
                    out.push(Edge { target: (first.target, second.target), pending, guard });
                }
            }
        }
        Ok(())
    }

    pub(crate) fn product(
        &self,
        other: &Graph,
        guards: &mut Guards,
        fuel: &Fuel,
    ) -> Result<(Graph, Vec<(usize, usize)>)> {
        Graph::explore([(0, 0)], fuel, |&pair, out| {
            self.synchronise::<64>(other, pair, guards, fuel, out)
        })
    }

    /// A shortest path from one of `sources` that ends with a `goal` edge, and where it begins.
    pub(crate) fn path(
        &self,
        sources: impl IntoIterator<Item = usize>,
        allowed: impl Fn(&Edge) -> bool,
        goal: impl Fn(&Edge) -> bool,
    ) -> Option<(usize, Vec<Edge>)> {
        let mut queue: VecDeque<usize> = sources.into_iter().collect();
        let mut reached: FxHashMap<usize, Option<(usize, &Edge)>> =
            queue.iter().map(|&state| (state, None)).collect();
        while let Some(mut state) = queue.pop_front() {
            for edge in self.edges(state).iter().filter(|edge| allowed(edge)) {
                if goal(edge) {
                    let mut path = vec![*edge];
                    while let Some((source, edge)) = reached[&state] {
                        path.push(*edge);
                        state = source;
                    }
                    path.reverse();
                    return Some((state, path));
                }
                reached.entry(edge.target).or_insert_with(|| {
                    queue.push_back(edge.target);
                    Some((state, edge))
                });
            }
        }
        None
    }

    /// A shortest path, perhaps empty, to a state that is known to be reachable.
    pub(crate) fn path_between(&self, from: usize, to: usize) -> Vec<Edge> {
        if from == to {
            return Vec::new();
        }
        self.path([from], |_| true, |edge| edge.target == to).expect("the state is reachable").1
    }

    /// A path of one edge or more inside a component that accepts `which`, fulfilling them all.
    pub(crate) fn tour(
        &self,
        components: &Components,
        from: usize,
        to: usize,
        which: Pending,
    ) -> Vec<Edge> {
        let component = components.of[from];
        let inside = |edge: &Edge| components.of[edge.target] == component;
        let (mut tour, mut at, mut left) =
            (Vec::new(), from, components.ever_pending[component] & which);
        while left != 0 || at != to || tour.is_empty() {
            let goal =
                |edge: &Edge| if left == 0 { edge.target == to } else { left & !edge.pending != 0 };
            let (_, leg) = self.path([at], inside, goal).expect("the component accepts");
            for edge in &leg {
                (at, left) = (edge.target, left & edge.pending);
            }
            tour.extend(leg);
        }
        tour
    }

    /// An accepted word from `state`, if there is one.
    pub(crate) fn accepted_word(&self, state: usize, guards: &Guards) -> Option<Word> {
        let components = self.components();
        let accepting = |state: usize| components.accepts(components.of[state], BOTH);
        let prefix = if accepting(state) {
            Vec::new()
        } else {
            self.path([state], |_| true, |edge| accepting(edge.target))?.1
        };
        let knot = prefix.last().map_or(state, |edge| edge.target);
        let cycle = self.tour(&components, knot, knot, BOTH);
        Some(Word { prefix: spell(&prefix, guards), cycle: spell(&cycle, guards) })
    }
}

/// A word that a path reads.
pub(crate) fn spell(path: &[Edge], guards: &Guards) -> Vec<Bits> {
    path.iter().map(|edge| guards.letter(edge.guard)).collect()
}
