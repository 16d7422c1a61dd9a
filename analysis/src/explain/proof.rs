//! How to prove a property of a program: Manna and Pnueli's principle for its class, and Alpern and
//! Schneider's obligations where it has a deterministic Büchi automaton.

use ltl_grammar::Printer;
use ltl_logic::{Automaton, Class, Formula, Verdict};

use crate::base::wording::{code, count, list};
use crate::document::Property;
use crate::verdicts::Context;
use crate::verdicts::lower::Lowered;
use crate::verdicts::print::print;

/// More states than anyone would write assertions for.
const MOST_STATES: usize = 12;

pub(super) fn advice(
    property: Property,
    lowered: &Lowered,
    verdict: &Verdict,
    context: &Context,
) -> Vec<String> {
    let mut lines = vec![format!("{} (Manna and Pnueli)", principle(verdict.at_most))];
    if !verdict.at_most.is_within(Class::Recurrence) {
        return lines;
    }
    let printer = Printer::new(property.document().dialect());
    let guard = |guard: &Formula| {
        print(&printer, guard, &lowered.atoms).map_or("…".to_owned(), |text| code(&text))
    };
    lines.push(String::new());
    match context.prover(&lowered.alphabet).deterministic_buchi(&lowered.formula) {
        Ok(Some(automaton)) if automaton.states.len() <= MOST_STATES => {
            let is_total = |state: &ltl_logic::State| {
                let any = Formula::any(state.edges.iter().map(|edge| edge.guard.clone()));
                context.prover(&lowered.alphabet).model(&any.negated()) == Ok(None)
            };
            let is_total: Vec<bool> = automaton.states.iter().map(is_total).collect();
            lines.extend(obligations(&automaton, &is_total, guard));
        }
        Ok(Some(automaton)) => lines.push(format!(
            "Its deterministic Büchi automaton has {} and {}, too many to list Alpern and Schneider's obligations.",
            count(automaton.states.len(), "state"),
            count(automaton.reject_knots().len(), "reject knot"),
        )),
        _ => lines.push("Its deterministic Büchi automaton, which gives the obligations in detail, is too large or took too long.".into()),
    }
    lines
}

fn principle(class: Class) -> &'static str {
    match class {
        Class::Bounded | Class::Safety => {
            "By invariance. Find an assertion that holds at the start, is kept by every step, and \
             rules out a violation. Auxiliary variables may record the past."
        }
        Class::Guarantee => {
            "By a well-founded ranking. Find a natural number, computed from the state, that every \
             step lowers until the goal is reached."
        }
        Class::Obligation => {
            "By invariance and a well-founded ranking. Prove each part that must never happen with \
             an invariant; for each that must happen once, find a rank that falls until it does."
        }
        Class::Recurrence => {
            "By an invariant and a well-founded ranking. Show that from every state that satisfies \
             the invariant, a rank falls until the goal is reached once more. It may rise again then."
        }
        Class::Persistence => {
            "By a well-founded ranking and then invariance. Find an assertion that implies the \
             goal, show with a falling rank that it is reached, and show that every step keeps it."
        }
        Class::Reactivity => {
            "One condition `G F p -> G F q` at a time. For each, find a well-founded rank that \
             never rises until `q` holds, and that after each `p` eventually falls unless `q` comes."
        }
    }
}

fn obligations(
    automaton: &Automaton,
    is_total: &[bool],
    guard: impl Fn(&Formula) -> String,
) -> Vec<String> {
    let mut lines = vec![
        "In detail (Alpern and Schneider), follow this deterministic automaton from q0:".to_owned(),
    ];
    for (index, state) in automaton.states.iter().enumerate() {
        let moves =
            state.edges.iter().map(|edge| format!("to q{} on {}", edge.target, guard(&edge.guard)));
        let accepting = if state.accepting { " (accepting)" } else { "" };
        lines.push(format!("- q{index}{accepting}: {}", moves.collect::<Vec<_>>().join("; ")));
    }
    let states = |states: &[usize]| {
        list(&states.iter().map(|state| format!("q{state}")).collect::<Vec<_>>())
    };
    let partial: Vec<usize> = (0..is_total.len()).filter(|&state| !is_total[state]).collect();
    lines.push(
        "\nFor each state qi, find an assertion Ci that is true of the program whenever the automaton is in qi. Then prove:"
            .into(),
    );
    lines.push(
        "1. Correspondence: the program's first state satisfies Cj if it takes the automaton from q0 to qj, and so does each next state that takes it from qi to qj when Ci held before."
            .into(),
    );
    lines.push(if partial.is_empty() {
        "2. Transition: nothing to prove, since every state has a move for every step.".into()
    } else {
        format!(
            "2. Transition: in {}, the program's next state always allows one of the moves.",
            states(&partial)
        )
    });
    let knots = automaton.reject_knots();
    if knots.is_empty() {
        lines.push("3. There is no reject knot (a loop of states that do not accept), so no variant function is needed.".into());
    }
    for (index, knot) in knots.iter().enumerate() {
        lines.push(format!(
            "{}. Reject knot {{{}}}, where the run must not stay: find a variant function that every step within the knot lowers (knot variance) and that is never 0 there (knot exit).",
            index + 3,
            knot.iter().map(|state| format!("q{state}")).collect::<Vec<_>>().join(", "),
        ));
    }
    lines
}
