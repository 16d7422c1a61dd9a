//! Runs of a system in its own states' names.

use ltl_logic::system::{Run, Step};
use serde::Serialize;

use super::Model;
use crate::base::finding::Related;
use crate::base::wording::{code, one_line};
use crate::verdicts::trace::Trace;

/// A run that violates a property: the prefix, then the cycle for ever.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Counterexample {
    pub prefix: Vec<Move>,
    pub cycle: Vec<Move>,
    /// The same for people, with the middle of a long run left out.
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Move {
    pub from: String,
    pub to: String,
    /// Those that hold.
    pub atoms: Vec<String>,
}

/// How many steps are shown at each end of a long path.
const ENDS: usize = 5;

impl Model<'_> {
    pub(crate) fn moves(&self, steps: &[Step]) -> Vec<Move> {
        let one = |step: &Step| {
            let transition = &self.system.transitions[step.transition];
            let holding = step.letter.atoms().iter().filter(|atom| self.vocabulary.contains(atom));
            let [from, to] =
                [transition.source, transition.target].map(|state| self.states[state].to_string());
            Move {
                from,
                to,
                atoms: holding.map(|&atom| self.atoms.name(atom).to_owned()).collect(),
            }
        };
        steps.iter().map(one).collect()
    }

    /// `idle —request→ asked —result→ idle`
    fn path(&self, steps: &[Step]) -> String {
        if steps.len() > 2 * ENDS + 2 {
            let (start, end) = (&steps[..ENDS], &steps[steps.len() - ENDS..]);
            return format!(
                "{} … {} more steps … {}",
                self.path(start),
                steps.len() - 2 * ENDS,
                self.path(end)
            );
        }
        let moves = self.moves(steps);
        let arrow = |step: &Move| {
            let letter =
                if step.atoms.is_empty() { "∅".to_owned() } else { step.atoms.join(" ∧ ") };
            format!(" —{letter}→ {}", step.to)
        };
        one_line(
            &moves
                .iter()
                .take(1)
                .map(|first| first.from.clone())
                .chain(moves.iter().map(arrow))
                .collect::<String>(),
        )
    }

    /// `after ...`, or `from the start`.
    pub(crate) fn after(&self, prefix: &[Step]) -> String {
        if prefix.is_empty() {
            "from the start".to_owned()
        } else {
            format!("after {}", code(&self.path(prefix)))
        }
    }

    pub(crate) fn counterexample(&self, run: &Run) -> Counterexample {
        let lead = if run.prefix.is_empty() {
            String::new()
        } else {
            format!("{}, then ", self.path(&run.prefix))
        };
        let text = format!("{lead}({}) for ever", self.path(&run.cycle));
        Counterexample { prefix: self.moves(&run.prefix), cycle: self.moves(&run.cycle), text }
    }

    pub(crate) fn trace(&self, run: &Run) -> Trace {
        Trace::new(&run.lasso(), &self.atoms).restricted(&self.vocabulary)
    }

    /// The transitions of a path, where they are written in this file.
    pub(crate) fn links(&self, prefix: &[Step], cycle: &[Step]) -> Vec<Related> {
        const MOST: usize = 20;
        let Some(machine) = self.machine else { return Vec::new() };
        let link = |(index, step): (usize, &Step)| Related {
            span: machine.transitions[step.transition].span(),
            message: format!(
                "step {index}{}",
                if index < prefix.len() { "" } else { ", repeated for ever" }
            ),
            anchor: Some(self.of.key()),
        };
        prefix.iter().chain(cycle).enumerate().take(MOST).map(link).collect()
    }
}
