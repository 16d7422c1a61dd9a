//! An assertion in plain English, counted in cycles.

use super::syntax::{Kind, Node, Range, Repetition};
use crate::code;

/// A clause about an attempt that starts in the cycle that the sentence has just named.
pub(super) fn property(node: &Node, is_strong: bool) -> String {
    use Kind::*;
    let part = |node: &Node| {
        if node.is_condition() {
            property(node, is_strong)
        } else {
            format!("({})", property(node, is_strong))
        }
    };
    let rest = |node: &Node| property(node, is_strong);
    match &node.kind {
        _ if node.is_sequence() => sequence(node, is_strong),
        Strength(is_strong, x) => sequence(x, *is_strong),
        Not(x) if let Condition(_, text) = &x.kind => format!("{} is false", code(text)),
        Not(x) => format!("it is not so that {}", property(x, true)),
        And(x, y) => format!("both {} and {}", part(x), part(y)),
        Or(x, y) => format!("either {} or {}", part(x), part(y)),
        Implies(x, y) | If(x, y, None) => format!("if {}, then {}", part(x), rest(y)),
        If(x, y, Some(z)) => format!("if {}, then {}, and otherwise {}", part(x), part(y), rest(z)),
        Iff(x, y) => format!("{} exactly if {}", part(x), part(y)),
        Trigger { is_existential: false, .. } => format!("if {}", triggered(node, is_strong)),
        Trigger { .. } => triggered(node, is_strong),
        Always(Range::EVER, x) => format!("from then on, in every cycle, {}", rest(x)),
        Always(range, x) if range.high == Some(range.low) => {
            format!("{}, {}", later(*range), rest(x))
        }
        Always(range, x) => format!("in every cycle that is {}, {}", later(*range), rest(x)),
        Eventually(Range::EVER, x) => {
            format!("in that cycle or a later one, which must come, {}", rest(x))
        }
        Eventually(range, x) => format!("in some cycle that is {}, {}", later(*range), rest(x)),
        Until { is_strong, is_inclusive, left, right } => {
            let end = if *is_inclusive { "up to and including" } else { "until just before" };
            format!(
                "{} in every cycle {end} one where {}, which {} come",
                part(left),
                part(right),
                if *is_strong { "must" } else { "need not" }
            )
        }
        _ => sequence(node, is_strong),
    }
}

/// An attempt in every cycle.
pub(super) fn always(node: &Node) -> String {
    match node.kind {
        Kind::Trigger { is_existential: false, .. } => {
            format!("whenever {}", triggered(node, false))
        }
        _ => format!("in every cycle, {}", property(node, false)),
    }
}

fn triggered(node: &Node, is_strong: bool) -> String {
    let Kind::Trigger { sequence: trigger, is_next, then, .. } = &node.kind else {
        return property(node, is_strong);
    };
    let cycle = if trigger.is_condition() { "that same cycle" } else { "the last of those cycles" };
    let (trigger, then_text) = (sequence(trigger, true), property(then, is_strong));
    match (is_next, &then.kind) {
        (true, Kind::Condition(..)) => format!("{trigger}, then one cycle later {then_text}"),
        (false, Kind::Condition(..)) => format!("{trigger}, then in {cycle} {then_text}"),
        (true, _) => format!("{trigger}, then, counting from the next cycle, {then_text}"),
        (false, _) => format!("{trigger}, then, counting from {cycle}, {then_text}"),
    }
}

fn counted(range: Range, noun: &str) -> String {
    match range.high {
        Some(1) if range.low == 1 => format!("1 {noun}"),
        Some(high) if high == range.low => format!("{high} {noun}s"),
        Some(high) => format!("{} to {high} {noun}s", range.low),
        None => format!("{} or more {noun}s", range.low),
    }
}

fn later(range: Range) -> String {
    if range == Range::exactly(0) {
        "in the same cycle".to_owned()
    } else {
        format!("{} later", counted(range, "cycle"))
    }
}

fn sequence(node: &Node, is_strong: bool) -> String {
    use Kind::*;
    let rest = |node: &Node| sequence(node, is_strong);
    let part =
        |node: &Node| if node.is_condition() { rest(node) } else { format!("({})", rest(node)) };
    let link = |node: &Node| {
        if matches!(node.kind, And(..) | Or(..) | Intersect(..) | Within(..) | Throughout(..)) {
            part(node)
        } else {
            rest(node)
        }
    };
    let or_never = |is_endless: bool| if is_endless && !is_strong { " (or never)" } else { "" };
    match &node.kind {
        Condition(_, text) => format!("{} holds", code(text)),
        Delay(first, range, second) => {
            let before = first.as_ref().map(|it| format!("{}, and ", link(it))).unwrap_or_default();
            format!("{before}{}{} {}", later(*range), or_never(range.high.is_none()), link(second))
        }
        Repeat(Repetition::Consecutive, x, range) if x.is_condition() => {
            format!(
                "{} for {} in a row{}",
                rest(x),
                counted(*range, "cycle"),
                if range.high.is_none() && !is_strong { " (or for ever)" } else { "" }
            )
        }
        Repeat(Repetition::Consecutive, x, range) => {
            format!("{}, {} in a row", part(x), counted(*range, "time"))
        }
        Repeat(Repetition::Goto, x, range) if *range == Range::exactly(1) => {
            format!("sooner or later{} {}", or_never(true), rest(x))
        }
        Repeat(repetition, x, range) => {
            let end = if *repetition == Repetition::Goto {
                "ending with the last"
            } else {
                "and then perhaps some without it"
            };
            format!(
                "sooner or later{} {} in {}, {end}",
                or_never(true),
                rest(x),
                counted(*range, "cycle")
            )
        }
        Throughout(condition, x) => format!("{}, and all the while {}", rest(x), rest(condition)),
        And(x, y) => format!("both {} and {}", part(x), part(y)),
        Intersect(x, y) => format!("both {} and {}, ending together", part(x), part(y)),
        Or(x, y) => format!("either {} or {}", part(x), part(y)),
        Within(x, y) => format!("{}, and somewhere in those cycles {}", part(y), part(x)),
        FirstMatch(x) => format!("{}, for the first time", part(x)),
        _ => String::new(),
    }
}
