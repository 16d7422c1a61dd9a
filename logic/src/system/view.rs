//! Abstractions that hide events, and whether they are simple (Nitsche and Wolper, Sections 6 to 8).

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::labelled::{Labelled, Runs};
use super::projection::Projection;
use super::{Step, System, Transition};
use crate::automata::Workspace;
use crate::automata::graph::{Edge, Graph};
use crate::automata::guards::Guard;
use crate::automata::prefixes::subset_step;
use crate::budget::Result;
use crate::syntax::build;
use crate::{Atom, Formula, Prover};

/// A system as it looks when the steps in which no kept atom holds are left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct View {
    /// The minimal deterministic system. Where nothing more can be seen, it repeats an empty step.
    pub system: System,
    /// Whether some run of the concrete system goes on with hidden steps only.
    pub diverges: bool,
    pub(super) kept: Vec<Atom>,
}

impl<'a> Prover<'a> {
    fn project(
        &self,
        system: &'a System,
        kept: &[Atom],
    ) -> Result<(Labelled<'a>, Runs, Projection)> {
        let atoms: Vec<Formula> = kept.iter().map(|&atom| Formula::atom(atom)).collect();
        let atoms: Vec<&Formula> = atoms.iter().collect();
        let mut model = Labelled::new(self, system, &atoms)?;
        let (runs, tests) = (model.fair_runs(&[])?, model.space.letters_of(&atoms)?);
        let projection =
            Projection::new(&runs.graph, &tests, &mut model.space.guards, &model.space.fuel)?;
        Ok((model, runs, projection))
    }
}

impl Prover<'_> {
    /// The abstract system that keeps these atoms.
    pub fn view(&self, system: &System, kept: &[Atom]) -> Result<View> {
        let (model, runs, projection) = self.project(system, kept)?;
        let fuel = &model.space.fuel;
        let (moves, _) = projection.minimal(&[vec![0]], fuel)?;

        // Among events, one that holds rules out the others, and they need no mention.
        let exclusive = projection.letters.iter().all(|(_, holding)| holding.len() == 1);
        let label = |holding: &[usize]| {
            let literals = kept
                .iter()
                .enumerate()
                .filter(|(index, _)| !exclusive || holding.is_empty() || holding.contains(index));
            Formula::all(literals.map(|(index, atom)| {
                build::signed(&Formula::atom(*atom), holding.contains(&index))
            }))
        };
        let mut transitions = Vec::new();
        for (source, own) in moves.iter().enumerate().filter(|_| !runs.graph.is_void()) {
            let mut labels: BTreeMap<usize, Vec<Formula>> = BTreeMap::new();
            own.iter().for_each(|(&letter, &target)| {
                labels.entry(target).or_default().push(label(&projection.letters[letter].1))
            });
            labels.extend(own.is_empty().then(|| (source, vec![label(&[])])));
            transitions.extend(labels.into_iter().map(|(target, cases)| Transition {
                source,
                target,
                label: Formula::any(cases),
                marks: 0,
            }));
        }
        let hidden_steps = Graph::explore(0..runs.graph.states(), fuel, |&state, out| {
            out.extend(projection.hidden[state].iter().map(|&target| Edge {
                target,
                pending: 0,
                guard: Guard::ALL,
            }));
            Ok(())
        })?;
        Ok(View {
            system: System {
                states: moves.len(),
                initial: vec![0],
                transitions,
                acceptance: Vec::new(),
            },
            diverges: hidden_steps.0.components().accepting_state(0).is_some(),
            kept: kept.to_vec(),
        })
    }

    /// A short start of a run after which, whatever is seen next, the view allows more than the
    /// system does. `None` if the abstraction is simple, and so preserves relative liveness.
    pub fn misleading_prefix(&self, system: &System, kept: &[Atom]) -> Result<Option<Vec<Step>>> {
        let (mut model, runs, projection) = self.project(system, kept)?;
        let Workspace { guards, fuel, .. } = &mut model.space;

        // Every word of the system: the states that it may end in, and the view's state after it.
        let (view, _) = projection.minimal(&[vec![0]], fuel)?;
        let (words, ends) = Graph::explore([(vec![0], 0)], fuel, |(states, seen), out| {
            let visible =
                view[*seen].iter().map(|(&letter, &next)| (projection.letters[letter].0, next));
            for (letters, seen) in visible
                .chain([(projection.empty, *seen)])
                .filter(|(letters, _)| *letters != Guard::NONE)
            {
                let blocks = subset_step(&runs.graph, states, letters, guards, fuel)?.into_iter();
                out.extend(blocks.filter(|(_, next)| !next.is_empty()).map(|(guard, next)| Edge {
                    target: (next, seen),
                    pending: 0,
                    guard,
                }));
            }
            Ok(())
        })?;

        // Block numbers go by first appearance from the first set, so the view is looked up anew.
        let sets: Vec<Vec<usize>> = ends.iter().map(|(states, _)| states.clone()).collect();
        let (moves, real) = projection.minimal(&sets, fuel)?;
        let mut shown = vec![real[0]; view.len()];
        for (state, own) in view.iter().enumerate() {
            own.iter().for_each(|(letter, &next)| shown[next] = moves[shown[state]][letter]);
        }
        let roots: Vec<(usize, usize)> =
            ends.iter().zip(&real).map(|((_, seen), &real)| (real, shown[*seen])).collect();
        let distinct: std::collections::BTreeSet<_> = roots.iter().copied().collect();
        let (both, pairs) = Graph::explore(distinct, fuel, |&(real, shown), out| {
            out.extend(moves[real].iter().map(|(letter, &next)| Edge {
                target: (next, moves[shown][letter]),
                pending: 0,
                guard: Guard::ALL,
            }));
            Ok(())
        })?;
        let components = both.components();
        let agreeing: FxHashSet<usize> = (0..pairs.len())
            .filter(|&pair| pairs[pair].0 == pairs[pair].1)
            .map(|pair| components.of[pair])
            .collect();
        let recovers: FxHashMap<_, _> = pairs
            .iter()
            .zip(both.reaches(&components, |component| agreeing.contains(&component)))
            .collect();
        let Some(end) = roots.iter().position(|pair| !recovers[pair]) else { return Ok(None) };

        // Any one run with that word will do.
        let word = words.path_between(0, end);
        let (along, places) = Graph::explore([(0, 0)], fuel, |&(state, position), out| {
            for edge in runs.graph.edges(state).iter().filter(|_| position < word.len()) {
                let guard = guards.and(edge.guard, word[position].guard, fuel)?;
                out.extend((guard != Guard::NONE).then_some(Edge {
                    target: (edge.target, position + 1),
                    pending: edge.pending,
                    guard,
                }));
            }
            Ok(())
        })?;
        let origin: Vec<Option<usize>> =
            places.iter().map(|&(state, _)| runs.origin[state]).collect();
        model.steps(&origin, 0, &along.path_between(0, places.len() - 1)).map(Some)
    }
}
