//! What finite prefixes say about a language: closure, liveness, and their relative forms.

use super::graph::{Edge, FIRST, Graph};
use super::guards::{Guard, Guards};
use crate::budget::{Fuel, Result};

/// Splits `within` into sets of letters that enable the same ones of `edges`, given by index.
pub(crate) fn partition(
    within: Guard,
    edges: &[Edge],
    guards: &mut Guards,
    fuel: &Fuel,
) -> Result<Vec<(Guard, Vec<usize>)>> {
    let mut blocks = vec![(within, Vec::new())];
    for (index, edge) in edges.iter().enumerate() {
        fuel.burn(blocks.len())?;
        for block in 0..blocks.len() {
            let inside = guards.and(blocks[block].0, edge.guard, fuel)?;
            if inside != Guard::NONE {
                if inside != blocks[block].0 {
                    fuel.burn(blocks[block].1.len())?;
                    blocks.push((
                        guards.and_not(blocks[block].0, inside, fuel)?,
                        blocks[block].1.clone(),
                    ));
                }
                blocks[block].0 = inside;
                blocks[block].1.push(index);
            }
        }
    }
    Ok(blocks)
}

/// The sets of states that `states` move to on the letters of `within`.
pub(crate) fn subset_step(
    graph: &Graph,
    states: &[usize],
    within: Guard,
    guards: &mut Guards,
    fuel: &Fuel,
) -> Result<Vec<(Guard, Vec<usize>)>> {
    let edges = states
        .iter()
        .flat_map(|&state| graph.edges(state))
        .map(|edge| Edge { pending: 0, ..*edge });
    let edges = super::reduce::merged(edges.collect(), guards, fuel)?;
    let mut blocks = partition(within, &edges, guards, fuel)?;
    blocks
        .iter_mut()
        .flat_map(|(_, enabled)| enabled)
        .for_each(|index| *index = edges[*index].target);
    Ok(blocks)
}

fn initial_subset(trimmed: &Graph) -> Vec<usize> {
    if trimmed.is_void() { Vec::new() } else { vec![0] }
}

/// The smallest safety property that includes the language of a trimmed automaton.
pub(crate) fn closure(trimmed: &Graph) -> Graph {
    trimmed.filter_map(|_, edge| Some(Edge { pending: 0, ..*edge }))
}

/// The words with a prefix that no word of a trimmed automaton has. It is deterministic.
pub(crate) fn outside_closure(trimmed: &Graph, guards: &mut Guards, fuel: &Fuel) -> Result<Graph> {
    let (graph, _) = Graph::explore([initial_subset(trimmed)], fuel, |states, out| {
        let pending = if states.is_empty() { 0 } else { super::reduce::REJECTING };
        let blocks = subset_step(trimmed, states, Guard::ALL, guards, fuel)?;
        out.extend(blocks.into_iter().map(|(guard, target)| Edge { target, pending, guard }));
        Ok(())
    })?;
    Ok(graph)
}

/// A short path of `all` whose word no word of `good` begins with. Both are trimmed. Only the states
/// of `good` that `may_follow` a state of `all` are taken along.
pub(crate) fn doomed_prefix(
    all: &Graph,
    good: &Graph,
    may_follow: impl Fn(usize, usize) -> bool,
    guards: &mut Guards,
    fuel: &Fuel,
) -> Result<Option<Vec<Edge>>> {
    if all.is_void() || good.is_void() {
        return Ok((!all.is_void()).then(Vec::new));
    }
    // A superset of a set that was already met becomes empty no sooner, so it is not followed.
    let mut met: Vec<Vec<Vec<usize>>> = vec![Vec::new(); all.states()];
    let mut doomed = false;
    let (graph, states) = Graph::explore([(0, vec![0])], fuel, |(state, subset), out| {
        fuel.burn(met[*state].len() + 4 * subset.len())?;
        let is_within = |smaller: &Vec<usize>| {
            smaller.iter().all(|member| subset.binary_search(member).is_ok())
        };
        if doomed || met[*state].iter().any(is_within) {
            return Ok(());
        }
        met[*state].push(subset.clone());
        for edge in all.edges(*state) {
            for (guard, mut subset) in subset_step(good, subset, edge.guard, guards, fuel)? {
                subset.retain(|&member| may_follow(edge.target, member));
                doomed |= subset.is_empty();
                out.push(Edge { target: (edge.target, subset), pending: edge.pending, guard });
            }
        }
        Ok(())
    })?;
    let path = graph.path([0], |_| true, |edge| states[edge.target].1.is_empty());
    Ok(path.map(|(_, path)| path.iter().map(|edge| edge.to(states[edge.target].0)).collect()))
}

/// Whether some word of `bad` has all its prefixes in the trimmed automaton `good`.
pub(crate) fn meets_closure(
    bad: &Graph,
    good: &Graph,
    guards: &mut Guards,
    fuel: &Fuel,
) -> Result<bool> {
    Ok(bad.product(good, guards, fuel)?.0.components().accepting_state(FIRST).is_some())
}
