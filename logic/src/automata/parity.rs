//! Deterministic parity automata, by Safra's trees with Piterman's ordering of their nodes.
//!
//! Classification never needs them. They give the Streett index and the weakest automaton.

use super::graph::{BOTH, Edge, Graph, Pending};
use super::guards::{Guard, Guards};
use super::prefixes::partition;
use super::reduce::{REJECTING, canonical_marks, degeneralise, merged, reduce};
use crate::budget::{Fuel, Result, Undecided};

/// A complete automaton whose edges each have one mark, `1 << priority`. A run accepts if the least
/// priority that recurs is even, or odd once `complemented`.
pub(crate) struct Parity {
    graph: Graph,
    complemented: bool,
}

/// The priority of a step in which nothing happens.
const QUIET: u32 = Pending::BITS - 1;

/// Nodes are numbered by age, so a parent comes before its children.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Tree {
    parents: Vec<usize>,
    /// Each state with the deepest node that holds it, in the order of the states.
    states: Vec<(usize, usize)>,
}

impl Tree {
    /// Within one branch of the tree the deeper node wins, and between branches the older one.
    fn is_better(parents: &[usize], mut a: usize, mut b: usize) -> bool {
        let (mut from_a, mut from_b) = (usize::MAX, usize::MAX);
        while a != b {
            if a > b {
                (from_a, a) = (a, parents[a]);
            } else {
                (from_b, b) = (b, parents[b]);
            }
        }
        from_a < from_b
    }

    /// Takes moves of the form (source's node, target, whether it accepts).
    fn step(&self, moves: impl Iterator<Item = (usize, usize, bool)>) -> (Tree, u32) {
        let old = self.parents.len();
        // Node `old + n` is the child that node `n` spawns in this step.
        let parents: Vec<usize> = self.parents.iter().copied().chain(0..old).collect();
        let mut states: Vec<(usize, usize)> = moves
            .map(|(node, target, accepts)| (target, node + old * usize::from(accepts)))
            .collect();
        states.sort_unstable();
        states.dedup_by(|other, kept| {
            if other.0 == kept.0 && Tree::is_better(&parents, other.1, kept.1) {
                kept.1 = other.1;
            }
            other.0 == kept.0
        });
        let (mut owns, mut alive) = (vec![false; 2 * old], vec![false; 2 * old]);
        states.iter().for_each(|&(_, node)| (owns[node], alive[node]) = (true, true));
        (1..2 * old).rev().for_each(|node| alive[parents[node]] |= alive[node]);
        // A node whose states have all moved into its children succeeds, and takes them back.
        let (mut tree, mut numbers, mut absorbs, mut priority) =
            (Tree::default(), vec![0; 2 * old], vec![false; 2 * old], QUIET);
        for node in 0..2 * old {
            if node > 0 && absorbs[parents[node]] {
                (numbers[node], absorbs[node]) = (numbers[parents[node]], true);
                continue;
            }
            if alive[node] {
                (numbers[node], absorbs[node]) = (tree.parents.len(), !owns[node]);
                tree.parents.push(numbers[parents[node]]);
            }
            if node < old && !owns[node] {
                priority = priority.min(2 * node as u32 + 1 + u32::from(alive[node]));
            }
        }
        tree.states = states.into_iter().map(|(state, node)| (state, numbers[node])).collect();
        (tree, priority)
    }
}

impl Parity {
    pub(crate) fn of(automaton: &Graph, guards: &mut Guards, fuel: &Fuel) -> Result<Parity> {
        let small = reduce(&canonical_marks(automaton), guards, fuel)?;
        let buchi = reduce(&canonical_marks(&degeneralise(&small, fuel)?), guards, fuel)?;
        let components = buchi.components();
        let (graph, _) = Graph::explore(
            [Tree { parents: vec![0], states: vec![(0, 0)] }],
            fuel,
            |tree, out| {
                if 2 * tree.parents.len() >= QUIET as usize {
                    return Err(Undecided::TooLarge);
                }
                let (mut edges, mut moves) = (Vec::new(), Vec::new());
                for &(state, node) in &tree.states {
                    for edge in buchi.edges(state) {
                        // An accepting run ends up in one component, so what it did before entering can be forgotten.
                        let stays = components.of[state] == components.of[edge.target]
                            && components.accepts(components.of[state], BOTH);
                        edges.push(*edge);
                        moves.push((
                            if stays { node } else { 0 },
                            edge.target,
                            stays && edge.pending == 0,
                        ));
                    }
                }
                let mut found = Vec::new();
                for (guard, enabled) in partition(Guard::ALL, &edges, guards, fuel)? {
                    fuel.burn(20 + 2 * enabled.len())?;
                    let (target, priority) =
                        tree.step(enabled.into_iter().map(|index| moves[index]));
                    found.push(Edge { target, pending: 1 << priority, guard });
                }
                *out = merged(found, guards, fuel)?;
                Ok(())
            },
        )?;
        Ok(Parity { graph, complemented: false })
    }

    pub(crate) fn complement(self) -> Parity {
        Parity { complemented: !self.complemented, ..self }
    }

    /// A Büchi automaton for the complement. It guesses the least priority that will recur, and
    /// from some step on allows none below that one.
    pub(crate) fn rejected_words(&self, fuel: &Fuel) -> Result<Graph> {
        let used = self.graph.all_edges().fold(0, |all, (_, edge)| all | edge.pending);
        let rejects =
            |priority: &u32| used >> priority & 1 == 1 && (priority % 2 == 1) != self.complemented;
        let guesses: Vec<Option<Pending>> =
            (0..=QUIET).filter(rejects).map(|it| Some(1 << it)).chain([None]).collect();
        let (graph, _) = Graph::explore([(0, None)], fuel, |&(state, guess), out| {
            for edge in self.graph.edges(state).iter().filter(|edge| Some(edge.pending) >= guess) {
                let pending = Pending::from(Some(edge.pending) != guess);
                let next = guesses.iter().filter(|&&next| guess.is_none() || next == guess);
                out.extend(next.map(|&next| Edge {
                    target: (edge.target, next),
                    pending,
                    guard: edge.guard,
                }));
            }
            Ok(())
        })?;
        Ok(graph)
    }

    /// From the innermost out, calls `visit` with each state's component and whether it rejects, for
    /// the components that remain when the edges below some priority are left out.
    fn nested_cycles(
        &self,
        fuel: &Fuel,
        mut visit: impl FnMut(Pending, &[Option<usize>], bool),
    ) -> Result<()> {
        let used = self.graph.all_edges().fold(0, |all, (_, edge)| all | edge.pending);
        for priority in (0..=QUIET).rev().filter(|priority| used >> priority & 1 == 1) {
            fuel.burn(self.graph.states())?;
            let mark = 1 << priority;
            let components = self
                .graph
                .filter_map(|_, edge| (edge.pending >= mark).then_some(*edge))
                .components();
            let topped = |&component: &usize| {
                (components.ever_pending[component] & mark != 0).then_some(component)
            };
            visit(
                mark,
                &components.of.iter().map(topped).collect::<Vec<_>>(),
                (priority % 2 == 1) != self.complemented,
            );
        }
        Ok(())
    }

    /// The most rejecting cycles in a chain of nested cycles that alternate (Wagner).
    pub(crate) fn streett_index(&self, fuel: &Fuel) -> Result<usize> {
        // For the largest cycle so far around each state: its count, and whether it rejects.
        let mut chains = vec![(0, false); self.graph.states()];
        self.nested_cycles(fuel, |_, component_of, rejects| {
            let mut counts = vec![0; chains.len()];
            let members = || {
                component_of
                    .iter()
                    .enumerate()
                    .filter_map(|(state, component)| Some((state, (*component)?)))
            };
            for (state, component) in members() {
                let (count, inner_rejects) = chains[state];
                counts[component] =
                    counts[component].max(count + usize::from(rejects && !inner_rejects));
            }
            members().for_each(|(state, component)| chains[state] = (counts[component], rejects));
        })?;
        Ok(chains.into_iter().map(|(count, _)| count).max().unwrap_or(0))
    }

    /// The same edges with a Büchi condition, which exists iff the language is a recurrence: no
    /// accepting cycle lies inside a rejecting one.
    pub(crate) fn as_buchi(&self, fuel: &Fuel) -> Result<Option<Graph>> {
        let edges: Vec<(usize, &Edge)> = self.graph.all_edges().collect();
        let (mut rejecting, mut accepting) = (vec![false; edges.len()], vec![false; edges.len()]);
        let mut possible = true;
        self.nested_cycles(fuel, |mark, component_of, rejects| {
            for (index, (state, edge)) in edges.iter().enumerate() {
                if edge.pending >= mark
                    && component_of[*state].is_some()
                    && component_of[*state] == component_of[edge.target]
                {
                    possible &= !(rejects && accepting[index]);
                    *if rejects { &mut rejecting[index] } else { &mut accepting[index] } = true;
                }
            }
        })?;
        let mut marks = rejecting.into_iter().map(|rejects| if rejects { REJECTING } else { 0 });
        Ok(possible.then(|| {
            self.graph.filter_map(|_, edge| Some(Edge { pending: marks.next()?, ..*edge }))
        }))
    }
}
