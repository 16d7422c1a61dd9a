//! The hover and its long form, in Markdown, for a reader who has never heard of the hierarchy.

mod facts;
mod hover;
mod long;
mod on_system;
mod proof;

use ltl_grammar::Usage;
use ltl_grammar::host::Role;
use ltl_logic::{Check, Verdict};

use crate::base::wording::{check_phrase, class_meaning, class_summary, code, count};
use crate::document::Property;
use crate::lints::undecided::{bounds, reason};
use crate::verdicts::trace::Examples;
pub use facts::{Facts, UnderAssumptions};
pub(crate) use facts::{cheaper_text, facts};
pub use hover::Hover;
pub(crate) use hover::hover;
pub(crate) use long::explain;
pub use on_system::SystemFacts;

fn capitalised(word: &str) -> String {
    word[..1].to_uppercase() + &word[1..]
}

/// `**Safety**, written as obligation`.
fn headline(verdict: &Verdict) -> String {
    let Some(class) = verdict.class() else {
        return format!("**Not decided** ({}): {}", reason(verdict), bounds(verdict));
    };
    let written = if class == verdict.syntactic {
        String::new()
    } else {
        format!(", written as {}", verdict.syntactic)
    };
    format!("**{}**{written}", capitalised(class.name()))
}

/// What the class means for the check.
fn meaning(property: Property, verdict: &Verdict, facts: &Facts) -> String {
    if facts.satisfiable == Some(false) {
        return "No run satisfies it.".to_owned();
    }
    if facts.valid == Some(true) {
        return "Every run satisfies it, so it says nothing.".to_owned();
    }
    let Some(class) = verdict.class() else {
        return format!("It needs at most {}.", check_phrase(verdict.at_most.check()));
    };
    if property.is_assumption()
        || property.is_under_fairness()
        || property.language().usage == Usage::Synthesis
    {
        // No checker runs on these by themselves, so their class says nothing about the cost.
        return format!("{}.", class_meaning(class));
    }
    let as_written = match verdict.syntactic.check() {
        check if check == class.check() => "",
        Check::General => " As written, a checker may run the most expensive kind of search.",
        _ => " As written, a checker may search for cycles.",
    };
    format!("{}{as_written}", class_summary(class))
}

/// What the host does with the formula besides checking it as written.
fn setting(property: Property) -> Option<String> {
    let file = property.document().host();
    let fairness = file.map_or(&[][..], |file| &file.fairness);
    Some(match property.role() {
        Role::StateInvariant => {
            let unfair = if fairness.is_empty() { "" } else { " Fairness does not apply to it." };
            format!("An invariant: it must hold in every reachable state.{unfair}")
        }
        Role::Invariant => "Its section puts it under `G`: it must hold at every step.".to_owned(),
        Role::AssumedInvariant => {
            "Its section puts it under `G`: it is assumed at every step.".to_owned()
        }
        Role::Assumption => "An assumption: only runs that satisfy it count.".to_owned(),
        Role::Specification => {
            let strict = if file.is_some_and(|file| file.strict) { "strict" } else { "standard" };
            format!("The whole specification, with its assumptions, in the {strict} semantics.")
        }
        Role::Property if fairness.is_empty() => return None,
        Role::Property => {
            let strong = fairness.iter().filter(|declaration| declaration.strong).count();
            let strong = if strong == 0 {
                String::new()
            } else {
                format!(" ({strong} of them `COMPASSION`)")
            };
            format!(
                "The model declares {}{strong}, so only fair runs count. Finding one takes {}, whatever the class.",
                count(fairness.len(), "fairness constraint"),
                check_phrase(Check::General),
            )
        }
    })
}

fn assumptions(under: &UnderAssumptions) -> Option<String> {
    if !under.has_assumptions {
        return None;
    }
    let checked = match under.class {
        Some(class) => format!("**{class}** and needs {}", check_phrase(class.check())),
        None => "of a class that was not decided".to_owned(),
    };
    let relative = match (under.relative_safety, under.relative_liveness) {
        (Some(true), Some(true)) => "; they alone imply it",
        (Some(true), _) => "; relative to them it is safety",
        (_, Some(true)) => "; relative to them it is liveness",
        (Some(false), Some(false)) => "; relative to them it is neither safety nor liveness",
        _ => "",
    };
    Some(format!("“Assumptions imply property”, which a checker runs, is {checked}{relative}."))
}

/// A line for each example.
fn examples(examples: &Examples, longest: usize) -> Vec<String> {
    let runs = [("Holds on", &examples.satisfying), ("Fails on", &examples.violating)];
    let line = |(label, trace): (&str, &Option<crate::verdicts::trace::Trace>)| {
        let trace = trace.as_ref().filter(|trace| !trace.atoms.is_empty())?;
        let text = Some(trace.to_string()).filter(|text| text.chars().count() <= longest)?;
        let note = if trace.is_abridged() { " (atoms not named are false)" } else { "" };
        Some(format!("{label}: {}{note}", code(&text)))
    };
    runs.into_iter().filter_map(line).collect()
}
