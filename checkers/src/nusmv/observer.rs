//! An automaton as sections of a NuSMV module, which watches the model and does not constrain it.
//!
//! The observer is written with `INIT` and `TRANS`, since an `ASSIGN` would move only when its own
//! process does. Its state at a step is the one that the steps before have led to.

use ltl_analysis::spell;
use ltl_logic::{Automaton, Formula, Strength, Unary};

use super::SYNTAX;
use crate::model::Task;
use crate::question::Question;

pub(super) struct Observer<'a> {
    automaton: &'a Automaton,
    atoms: &'a [String],
    pub(super) variable: String,
    /// Each instance of a module has an observer, and one that is stuck must not stop the others.
    needs_sink: bool,
    /// The atoms read an input or a next value, which only a `TRANS` may do in every logic. So a
    /// violation is noticed one step late.
    pub(super) is_late: bool,
    /// The one condition whose occurrence is the violation. No variable is needed then.
    bad_state: Option<Formula>,
}

impl<'a> Observer<'a> {
    pub(super) fn new(
        task: &Task,
        question: &'a Question,
        automaton: &'a Automaton,
        prefix: &str,
    ) -> Observer<'a> {
        let starts_accepting = automaton.states.first().is_some_and(|state| state.accepting);
        let is_late = task.property().is_some_and(|property| property.caveats.needs_successor);
        let bad_state = match &automaton.states[..] {
            _ if automaton.strength != Strength::Terminal => None,
            [] => Some(Formula::constant(false)),
            _ if starts_accepting => Some(Formula::constant(true)),
            [only] if only.edges.is_empty() => Some(Formula::constant(false)),
            [waiting, last] if last.accepting && !is_late => {
                let guards = waiting.edges.iter().map(|edge| edge.guard.clone());
                let is_stuck = Formula::unary(Unary::Not, Formula::any(guards));
                let bad = waiting.edges.iter().filter(|edge| edge.target == 1);
                (question.prove(|prover| prover.model(&is_stuck)) == Ok(None))
                    .then(|| Formula::any(bad.map(|edge| edge.guard.clone())))
            }
            _ => None,
        };
        Observer {
            automaton,
            atoms: &question.atoms,
            variable: format!("{prefix}observer"),
            needs_sink: task.statement().is_in_module,
            is_late: is_late && bad_state.is_none(),
            bad_state,
        }
    }

    pub(super) fn bad_state(&self) -> Option<String> {
        self.bad_state.as_ref().map(|bad| self.condition(bad))
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.automaton.strength == Strength::Terminal
    }

    /// Whether the state that a trace prints so is an accepting one.
    pub(super) fn accepts(&self, value: &str) -> bool {
        let state = value.parse().ok().and_then(|index: usize| self.automaton.states.get(index));
        state.is_some_and(|state| state.accepting)
    }

    /// For a terminal automaton: a specification, begun by `keywords`, that no bad prefix occurs.
    pub(super) fn never_accepts(&self, keywords: &str) -> String {
        if let Some(bad) = self.bad_state() {
            return format!("{keywords} !({bad})");
        }
        let bad = match self.is_late {
            true => self.accepting(),
            false => {
                let entering = self.edges().filter(|&(from, _, to)| {
                    !self.automaton.states[from].accepting && self.automaton.states[to].accepting
                });
                any(entering
                    .map(|(from, guard, _)| format!("{} = {from} & ({guard})", self.variable)))
            }
        };
        format!("{}\n{keywords} !({bad})", self.sections())
    }

    /// For a weak automaton, whose accepting runs are those that stay in accepting states.
    pub(super) fn never_stays_accepting(&self, keywords: &str) -> String {
        format!("{}\n{keywords} !({})", self.sections(), self.accepting())
    }

    fn sections(&self) -> String {
        let (variable, count) = (&self.variable, self.automaton.states.len());
        let step = |(from, guard, to)| {
            format!("{variable} = {from} & ({guard}) & next({variable}) = {to}")
        };
        let sink = self.needs_sink.then(|| format!("next({variable}) = {count}"));
        // A range of one value would be a constant, to which `next` cannot be applied.
        let last = (count - usize::from(!self.needs_sink)).max(1);
        let steps = any(self.edges().map(step).chain(sink));
        format!("VAR {variable} : 0..{last};\nINIT {variable} = 0\nTRANS {steps}")
    }

    fn edges(&self) -> impl Iterator<Item = (usize, String, usize)> {
        self.automaton.states.iter().enumerate().flat_map(move |(from, state)| {
            state.edges.iter().map(move |edge| (from, self.condition(&edge.guard), edge.target))
        })
    }

    fn accepting(&self) -> String {
        let states = self.automaton.states.iter().enumerate().filter(|(_, it)| it.accepting);
        any(states.map(|(index, _)| format!("{} = {index}", self.variable)))
    }

    fn condition(&self, guard: &Formula) -> String {
        spell(guard, &SYNTAX, &|atom| format!("({})", self.atoms[atom]))
    }
}

fn any(alternatives: impl Iterator<Item = String>) -> String {
    alternatives.reduce(|all, next| all + "\n  | " + &next).unwrap_or_else(|| "FALSE".into())
}
