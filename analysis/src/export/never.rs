use ltl_logic::{Kind, State};

use super::{NamedAutomaton, spell};
use crate::base::wording::code;

impl NamedAutomaton {
    /// A SPIN never claim, which reports the runs that this automaton accepts. An error if an atom
    /// could not be a Promela expression.
    pub fn never_claim(&self) -> Result<String, String> {
        if let Some(name) = self.atoms.iter().find(|name| !is_expression(name)) {
            return Err(format!("the atom {} is not a Promela expression", code(name)));
        }
        let states = &self.automaton.states;
        let label = |index: usize| match &states[index] {
            state if accepts_everything(index, state) => "accept_all".to_owned(),
            State { accepting: true, .. } => format!("accept_{index}"),
            _ => format!("state_{index}"),
        };
        let title = self.title.replace("*/", "* /").replace("/*", "/ *");
        let mut text = format!("never {{ /* {title} */\n");
        let is_final = |&(index, state): &(usize, &State)| accepts_everything(index, state);
        let is_trivial = states.first().is_some_and(|state| accepts_everything(0, state));
        for (index, state) in
            states.iter().enumerate().filter(|state| !is_trivial && !is_final(state))
        {
            text += &format!("{}:\n  if\n", label(index));
            for edge in &state.edges {
                let atom = |atom: usize| format!("({})", self.atoms[atom]);
                let guard = spell(&edge.guard, &["1", "0", "!", " && ", " || "], &atom);
                text += &format!("  :: ({guard}) -> goto {}\n", label(edge.target));
            }
            text += if state.edges.is_empty() { "  :: false\n  fi;\n" } else { "  fi;\n" };
        }
        // To reach the end of a claim is an error, which SPIN finds without looking for cycles.
        if states.iter().enumerate().any(|state| is_final(&state)) {
            text += "accept_all:\n  skip\n";
        }
        Ok(text + "}\n")
    }
}

fn accepts_everything(index: usize, state: &State) -> bool {
    state.accepting
        && state
            .edges
            .iter()
            .any(|edge| edge.target == index && *edge.guard.kind() == Kind::Constant(true))
}

/// Whether the text stays one operand once it is in brackets.
fn is_expression(text: &str) -> bool {
    let mut depth = 0;
    let is_balanced = text.chars().all(|character| {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        depth >= 0 && !character.is_control() && !";#\\".contains(character)
    });
    is_balanced
        && depth == 0
        && !text.trim().is_empty()
        && !text.contains("/*")
        && !text.contains("//")
}
