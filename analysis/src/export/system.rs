//! Systems in the formats that other tools and people read.

use ltl_grammar::{Dialect, Printer};
use ltl_logic::system::{self as logic, Run, StreettPair};
use ltl_logic::{Binary, Formula, Kind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::hoa::{hoa_header, hoa_label};
use super::{Arrow, Circle, Legend, Picture, label, quoted};
use crate::document::{Property, System};
use crate::verdicts::Context;
use crate::verdicts::print::print_with;
use crate::verdicts::systems::{Model, Obstacle, Question};

/// A system with its names, and perhaps a run marked in it.
pub struct NamedSystem {
    name: String,
    system: logic::System,
    states: Vec<String>,
    atoms: Vec<String>,
    /// By their index in `atoms`.
    events: Vec<usize>,
    marked: FxHashSet<usize>,
}

/// `system` is this one, or another over the same atoms.
fn named(model: &Model, system: logic::System) -> Result<NamedSystem, String> {
    const MOST_SYMBOLS: usize = 5_000_000;
    let mut left = MOST_SYMBOLS;
    if system.transitions.iter().any(|step| spend(&step.label, 1, &mut left).is_none()) {
        return Err(format!(
            "written with `&`, `|` and `!`, its labels have over {MOST_SYMBOLS} symbols"
        ));
    }
    Ok(NamedSystem {
        name: model.of.name().to_owned(),
        system,
        states: model.states.iter().map(|name| name.to_string()).collect(),
        atoms: model.atoms.names(),
        events: model.events.iter().map(|atom| atom.0 as usize).collect(),
        marked: FxHashSet::default(),
    })
}

pub(crate) fn marked(model: &Model, run: Option<&Run>) -> Result<NamedSystem, String> {
    let steps = run.iter().flat_map(|run| run.prefix.iter().chain(&run.cycle));
    Ok(NamedSystem {
        marked: steps.map(|step| step.transition).collect(),
        ..named(model, model.system.clone())?
    })
}

/// Counts a label's symbols off `left`. Writing out `<->` or `xor` doubles its operands.
fn spend(label: &Formula, copies: usize, left: &mut usize) -> Option<()> {
    *left = left.checked_sub(copies)?;
    let doubles = matches!(label.kind(), Kind::Binary(Binary::Iff | Binary::Xor, ..));
    label.operands().try_for_each(|operand| spend(operand, copies << usize::from(doubles), left))
}

pub(crate) fn system(system: System, context: &Context) -> Result<NamedSystem, String> {
    let model = Model::of(system, context)?;
    named(&model, model.system.clone())
}

pub(crate) fn system_with_counterexample(
    property: Property,
    context: &Context,
) -> Result<NamedSystem, String> {
    let (question, answer) = Question::answered(property, context)?;
    marked(&question.model, answer.outcome.counterexample.as_ref())
}

pub(crate) fn fair_implementation(
    property: Property,
    context: &Context,
) -> Result<NamedSystem, String> {
    let question = Question::required(property, context)?;
    let Question { model, assumptions, property, .. } = &question;
    let found = question.prover(context).fair_implementation(&model.system, assumptions, property);
    let (system, origins) = found
        .map_err(Obstacle::from)?
        .ok_or("there is no fair implementation: no fairness makes this property hold")?;
    let mut copies: FxHashMap<usize, usize> = FxHashMap::default();
    let name = |origin: usize| {
        let copy = copies.entry(origin).and_modify(|copy| *copy += 1).or_default();
        format!("{}_{copy}", model.states.get(origin).map_or("start", |name| name))
    };
    let states = origins.into_iter().map(name).collect();
    Ok(NamedSystem { name: format!("fair_{}", model.of.name()), states, ..named(model, system)? })
}

impl NamedSystem {
    fn picture(&self, atoms: &[String]) -> Picture {
        let circle = |(state, name): (usize, &String)| Circle {
            name: Some(name.clone()),
            is_initial: self.system.initial.contains(&state),
            is_accepting: false,
        };
        let arrow = |(index, step): (usize, &logic::Transition)| {
            let marks = (step.marks != 0).then(|| format!(" {}", mark_set(step.marks)));
            let label = label(&step.label, atoms) + &marks.unwrap_or_default();
            Arrow {
                source: step.source,
                target: step.target,
                label,
                is_marked: self.marked.contains(&index),
            }
        };
        Picture {
            title: self.name.clone(),
            circles: self.states.iter().enumerate().map(circle).collect(),
            arrows: self.system.transitions.iter().enumerate().map(arrow).collect(),
        }
    }

    /// For Graphviz.
    pub fn dot(&self) -> String {
        self.picture(&self.atoms).dot()
    }

    /// An error if it is too large to be worth drawing.
    pub fn svg(&self) -> Result<String, String> {
        let legend = Legend::of(&self.atoms);
        self.picture(&legend.names).svg(&legend.lines)
    }

    /// In the Hanoi Omega-Automata format, version 1.
    pub fn hoa(&self) -> String {
        let system = &self.system;
        let used = |pair: &StreettPair| pair.trigger.unwrap_or(0) | pair.response;
        let all_marks = system
            .acceptance
            .iter()
            .map(used)
            .chain(system.transitions.iter().map(|step| step.marks));
        let sets = u64::BITS - all_marks.fold(0, |all, marks| all | marks).leading_zeros();
        let pairs: Vec<String> = system.acceptance.iter().map(clause).collect();
        let acceptance = if pairs.is_empty() { "t".to_owned() } else { pairs.join(" & ") };
        let mut text = hoa_header(&self.name, system.states, &system.initial, &self.atoms);
        text +=
            &format!("Acceptance: {sets} {acceptance}\nproperties: trans-labels explicit-labels\n");
        // HOA has no events, so every label says that exactly one of them holds.
        let mut one_event = String::new();
        if !self.events.is_empty() {
            let only = |&event: &usize| {
                let literal =
                    |&other: &usize| format!("{}{other}", if other == event { "" } else { "!" });
                self.events.iter().map(literal).collect::<Vec<_>>().join("&")
            };
            text += &format!(
                "Alias: @one_event {}\n",
                self.events.iter().map(only).collect::<Vec<_>>().join(" | ")
            );
            one_event += "&@one_event";
        }
        let mut bodies: Vec<String> = self
            .states
            .iter()
            .enumerate()
            .map(|(state, name)| format!("State: {state} {}\n", quoted(name)))
            .collect();
        for step in &system.transitions {
            let marks =
                if step.marks == 0 { String::new() } else { format!(" {}", mark_set(step.marks)) };
            bodies[step.source] +=
                &format!("[({}){one_event}] {}{marks}\n", hoa_label(&step.label), step.target);
        }
        text + "--BODY--\n" + &bodies.concat() + "--END--\n"
    }

    /// As a `system` statement. An error if it has what that cannot say.
    pub fn ltl(&self) -> Result<String, String> {
        if !self.system.acceptance.is_empty() || self.system.initial.is_empty() {
            return Err("a `system` statement has a start state and no acceptance condition: use HOA for this one".into());
        }
        let is_word = |name: &String| {
            let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
            let has_letters = name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
            !name.is_empty() && (is_number || has_letters)
        };
        let keeps_names = self.states.iter().all(is_word)
            && self.states.iter().collect::<FxHashSet<_>>().len() == self.states.len();
        let state = |state: usize| {
            if keeps_names { self.states[state].clone() } else { format!("s{state}") }
        };
        let printer = Printer::new(Dialect::Ltl);
        let mut text = format!("system {} {{\n", self.name);
        if !self.events.is_empty() {
            let events: Vec<String> =
                self.events.iter().map(|&event| printer.atom(&self.atoms[event]).text).collect();
            text += &format!("    events {}\n", events.join(", "));
        }
        text += &format!(
            "    start {}\n",
            self.system
                .initial
                .iter()
                .map(|&initial| state(initial))
                .collect::<Vec<_>>()
                .join(", ")
        );
        for step in &self.system.transitions {
            let print =
                |label: &Formula| print_with(&printer, label, &|atom| &self.atoms[atom.0 as usize]);
            let label = print(&step.label).ok_or("a label is too long to print")?;
            text += &format!("    {} -> {}: {label}\n", state(step.source), state(step.target));
        }
        Ok(text + "}\n")
    }
}

fn members(marks: u64) -> impl Iterator<Item = u32> {
    (0..u64::BITS).filter(move |set| marks >> set & 1 == 1)
}

fn mark_set(marks: u64) -> String {
    format!("{{{}}}", members(marks).map(|set| set.to_string()).collect::<Vec<_>>().join(" "))
}

fn clause(pair: &StreettPair) -> String {
    let never = pair.trigger.map(|marks| {
        members(marks).map(|set| format!("Fin({set})")).collect::<Vec<_>>().join(" & ")
    });
    let never = never.map(|text| if text.is_empty() { "t".to_owned() } else { text });
    let cases: Vec<String> =
        never.into_iter().chain(members(pair.response).map(|set| format!("Inf({set})"))).collect();
    if cases.is_empty() { "f".to_owned() } else { format!("({})", cases.join(" | ")) }
}
