//! The hover and its long form, in Markdown, for a reader who has never heard of the hierarchy.

mod assertions;
mod facts;
mod hover;
mod long;
mod on_system;
mod proof;
mod runs;
mod tlc;

use ltl_grammar::Usage;
use ltl_grammar::host::Role;
use ltl_logic::{Check, Class, Verdict};

use crate::base::wording::{check_phrase, class_meaning, count};
use crate::document::Property;
use crate::lints::undecided::{bounds, reason};
use crate::verdicts::written::Written;
use crate::verdicts::{Context, triviality};
pub use facts::{Facts, UnderAssumptions};
pub(crate) use facts::{cheaper_text, facts};
pub use hover::Hover;
pub(crate) use hover::hover;
pub(crate) use long::{Detail, explain};
pub use on_system::SystemFacts;

pub(crate) fn capitalised(word: &str) -> String {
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

/// The class and what it means for the check, or why there is nothing to check.
fn class_line(property: Property, verdict: &Verdict, facts: &Facts, context: &Context) -> String {
    if facts.satisfiable == Some(false) {
        return "**Never holds**: no run satisfies it.".to_owned();
    }
    if facts.valid == Some(true) && !property.is_definition() {
        let reason = Written::with_text(property)
            .filter(|_| property.caveats().assertion.is_none())
            .and_then(|it| triviality::reason(&it, context));
        let reason = reason.map(|reason| format!(", because {reason}")).unwrap_or_default();
        return format!("**Says nothing**: every run satisfies it{reason}.");
    }
    let is_lowest = verdict.class() == Some(Class::Bounded);
    let bound = property.caveats().tlc.as_deref().filter(|_| !is_lowest).and_then(tlc::bound);
    match verdict.class() {
        Some(_) if let Some(bound) = bound => {
            format!("{}: {} {bound}", headline(verdict), cost(property, verdict))
        }
        Some(_) => format!("{}: {}", headline(verdict), cost(property, verdict)),
        None => format!("{}; {}", headline(verdict), cost(property, verdict)),
    }
}

/// What the class means for the check, with the file's own tool. It starts in lower case.
pub(crate) fn cost(property: Property, verdict: &Verdict) -> String {
    let Some(class) = verdict.class() else {
        return format!("it needs at most {}.", check_phrase(verdict.at_most.check()));
    };
    if let Some(facts) = &property.caveats().assertion {
        return assertions::cost(facts, class).to_owned();
    }
    let language = property.language();
    if property.is_assumption()
        || property.is_under_fairness()
        || language.is_translated
        || language.usage == Usage::Synthesis
    {
        // No checker runs on these by themselves, so their class says nothing about the cost.
        return format!("{}.", lowercased(class_meaning(class)));
    }
    let (check, is_ours) = (class.check(), language.usage != Usage::SeparateChecks);
    let search = match check {
        Check::Reachability if class == Class::Bounded => {
            "it is settled after finitely many steps, so a search of the reachable states is enough."
        }
        Check::Reachability => {
            "a violation shows after finitely many steps, so a search of the reachable states is enough."
        }
        Check::Weak => "a checker must search for cycles.",
        Check::General => "a checker must search for cycles in the most expensive way.",
    };
    let here = match verdict.syntactic.check() {
        written if is_ours && written == check => String::new(),
        Check::General if is_ours => {
            " As written, a checker may run the most expensive kind of search.".into()
        }
        _ if is_ours => " As written, a checker may search for cycles.".into(),
        _ if check == Check::General || property.role() != Role::Property => String::new(),
        // Only a tool that has a statement for invariants can be given a cheaper question.
        _ if language.invariant_keyword.is_none() => {
            format!(" {} explores the same states whatever the class.", language.tool)
        }
        _ => format!(" `ltl-analyzer model-check` makes use of the class on {}.", language.tool),
    };
    format!("{search}{here}")
}

/// What introduces a form in a lower class. A host's own tool is no quicker for it.
pub(crate) fn cheaper_label(property: Property) -> &'static str {
    match property.language().usage {
        Usage::Specification => "Same meaning, cheaper",
        _ if property.language().is_translated => "Same meaning, cheaper",
        _ => "Same meaning, in a lower class",
    }
}

fn lowercased(sentence: &str) -> String {
    sentence[..1].to_lowercase() + &sentence[1..]
}

/// What the host does with the formula besides checking it as written.
fn setting(property: Property) -> Option<String> {
    if let Some(facts) = &property.caveats().assertion {
        return assertions::setting(facts);
    }
    if let Some(facts) = &property.caveats().tlc {
        return Some(format!("\n{}", tlc::treatment(facts)));
    }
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
