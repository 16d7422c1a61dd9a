//! Stutter invariance, by the closure test of Michaud and Duret-Lutz.

use super::graph::{Edge, Graph};
use super::guards::{Guard, Guards};
use crate::budget::{Fuel, Result};
use crate::encoding::word::Word;

/// A word of each automaton, the two being equal up to stuttering, if there are such words.
pub(crate) fn similar_words(
    automata: [&Graph; 2],
    variables: usize,
    guards: &mut Guards,
    fuel: &Fuel,
) -> Result<Option<[Word; 2]>> {
    let (first, second) =
        (with_shortcuts(automata[0], guards, fuel)?, with_shortcuts(automata[1], guards, fuel)?);
    let Some(common) = first.product(&second, guards, fuel)?.0.accepted_word(0, guards) else {
        return Ok(None);
    };
    let stutterings = stutterings(&common, variables, guards, fuel)?;
    let mut word_of = |automaton: &Graph| -> Result<Word> {
        let (product, _) = automaton.product(&stutterings, guards, fuel)?;
        Ok(product.accepted_word(0, guards).expect("each shortcut stands for a path").folded())
    };
    Ok(Some([word_of(automata[0])?, word_of(automata[1])?]))
}

/// Adds an edge for every path that repeats one letter.
fn with_shortcuts(graph: &Graph, guards: &mut Guards, fuel: &Fuel) -> Result<Graph> {
    let (closed, _) = Graph::explore([0], fuel, |&state, out| {
        *out = graph.edges(state).to_vec();
        let mut index = 0;
        while let Some(&first) = out.get(index) {
            for second in graph.edges(first.target) {
                fuel.burn(1 + out.len() / 8)?;
                let (mut guard, pending) =
                    (guards.and(first.guard, second.guard, fuel)?, first.pending & second.pending);
                for known in out
                    .iter()
                    .filter(|known| known.target == second.target && known.pending & !pending == 0)
                {
                    guard = guards.and_not(guard, known.guard, fuel)?;
                }
                out.extend((guard != Guard::NONE).then_some(Edge {
                    target: second.target,
                    pending,
                    guard,
                }));
            }
            index += 1;
        }
        *out = super::reduce::merged(std::mem::take(out), guards, fuel)?;
        Ok(())
    })?;
    Ok(closed)
}

/// The words that repeat each letter of `word` one time or more.
fn stutterings(word: &Word, variables: usize, guards: &mut Guards, fuel: &Fuel) -> Result<Graph> {
    let letters: Vec<_> = word.prefix.iter().chain(&word.cycle).collect();
    let (graph, _) = Graph::explore([0], fuel, |&position, out| {
        let guard = guards.cube(
            (0..variables).map(|variable| (variable, letters[position].contains(variable))),
            fuel,
        )?;
        let next = if position + 1 < letters.len() { position + 1 } else { word.prefix.len() };
        out.extend([
            Edge { target: next, pending: 0, guard },
            Edge { target: position, pending: 1, guard },
        ]);
        Ok(())
    })?;
    Ok(graph)
}
