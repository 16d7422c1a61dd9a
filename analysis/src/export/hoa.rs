use ltl_logic::{Formula, Strength};

use super::{NamedAutomaton, quoted, spell};

/// The lines that automata and systems both begin with.
pub(crate) fn hoa_header(name: &str, states: usize, initial: &[usize], atoms: &[String]) -> String {
    let starts: String = initial.iter().map(|state| format!("Start: {state}\n")).collect();
    let names: String = atoms.iter().map(|name| format!(" {}", quoted(name))).collect();
    format!(
        "HOA: v1\nname: {}\nStates: {states}\n{starts}AP: {}{names}\n",
        quoted(name),
        atoms.len()
    )
}

pub(crate) fn hoa_label(guard: &Formula) -> String {
    spell(guard, &["t", "f", "!", "&", " | "], &|atom| atom.to_string())
}

impl NamedAutomaton {
    /// In the Hanoi Omega-Automata format, version 1.
    pub fn hoa(&self) -> String {
        let automaton = &self.automaton;
        let deterministic = if automaton.deterministic { " deterministic" } else { "" };
        let strength = match automaton.strength {
            Strength::Terminal => " terminal weak",
            Strength::Weak => " weak",
            Strength::General => "",
        };
        let mut text = hoa_header(&self.title, automaton.states.len(), &[0], &self.atoms);
        text += &format!(
            "acc-name: Buchi\nAcceptance: 1 Inf(0)\nproperties: trans-labels explicit-labels \
             state-acc{deterministic}{strength}\n--BODY--\n",
        );
        for (index, state) in automaton.states.iter().enumerate() {
            text += &format!("State: {index}{}\n", if state.accepting { " {0}" } else { "" });
            for edge in &state.edges {
                text += &format!("[{}] {}\n", hoa_label(&edge.guard), edge.target);
            }
        }
        text + "--END--\n"
    }
}
