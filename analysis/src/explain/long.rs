//! The hover's long form.

use ltl_logic::Class;

use super::{assumptions, examples, headline, meaning, proof, setting};
use crate::base::finding::Finding;
use crate::base::wording::{code, count};
use crate::document::Property;
use crate::explain::Facts;
use crate::verdicts::lower::Lowered;
use crate::verdicts::{self, Context};

/// In characters.
const LONGEST_RUN: usize = 2_000;

pub(crate) fn explain(property: Property, context: &Context) -> Result<String, Finding> {
    let (lowered, verdict) = (Lowered::of(property)?, verdicts::classify(property, context)?);
    let mut facts = Facts::without_forms(property, &lowered, &verdict, context);
    let is_trivial = facts.satisfiable == Some(false) || facts.valid == Some(true);
    // The search for forms may use up the budget, so it comes last.
    let advice =
        if is_trivial { vec![] } else { proof::advice(property, &lowered, &verdict, context) };
    facts.add_forms(property, &lowered, &verdict, context);
    let mut answer = vec![headline(&verdict), meaning(property, &verdict, &facts)];
    answer.extend(
        facts.rewrite.as_ref().map(|text| format!("Same meaning, cheaper: {}", code(text))),
    );
    answer.extend(setting(property));
    answer.extend(assumptions(&facts.under_assumptions));
    let witnesses = facts.witnesses.iter().map(|witness| witness.text.clone());
    let translation = facts
        .on_system
        .translation
        .iter()
        .map(|text| format!("On the system itself, it reads {}.", code(text)));
    let sections = [
        ("On its system", facts.on_system.lines().into_iter().chain(translation).collect()),
        ("Shortest examples", bullets(examples(&facts.examples, LONGEST_RUN))),
        ("Why it is in no lower class", bullets(witnesses)),
        ("Facts", bullets(plain_facts(&facts))),
        (
            "Safety part and liveness part",
            if is_trivial { vec![] } else { split(&facts, verdict.at_most) },
        ),
        ("How to prove it", advice),
    ];
    let mut text = answer.join("\n") + "\n";
    for (title, lines) in sections.into_iter().filter(|(_, lines)| !lines.is_empty()) {
        text += &format!("\n## {title}\n{}\n", lines.join("\n"));
    }
    Ok(text)
}

fn bullets(lines: impl IntoIterator<Item = String>) -> Vec<String> {
    lines.into_iter().map(|line| format!("- {line}")).collect()
}

fn plain_facts(facts: &Facts) -> Vec<String> {
    let answer = |name: &str, fact: Option<bool>, yes: &str, no: &str| match fact {
        Some(true) => format!("{name}: yes, {yes}."),
        Some(false) => format!("{name}: no, {no}."),
        None => format!("{name}: not decided."),
    };
    let mut lines = vec![
        answer("Satisfiable", facts.satisfiable, "some run satisfies it", "no run satisfies it"),
        answer("Valid", facts.valid, "every run satisfies it", "some run violates it"),
        answer(
            "Liveness",
            facts.liveness,
            "every finite run can still go on so that it holds",
            "after some finite runs it can no longer hold",
        ),
        answer(
            "Stutter-invariant",
            facts.stutter_invariant,
            "repeating a step never changes the verdict, so partial-order reduction is sound",
            "repeating a step can change the verdict, so partial-order reduction is unsound",
        ),
    ];
    lines.extend(facts.streett_pairs.map(|pairs| {
        format!(
            "Streett pairs: {pairs}. A deterministic automaton for it needs {} of the form “if this keeps happening, so does that”.",
            count(pairs, "condition"),
        )
    }));
    lines.extend(facts.until_release.as_ref().map(|level| {
        format!("Until-Release level: {level}. The index counts the alternating layers of `U` and `R` that it takes.")
    }));
    lines
}

fn split(facts: &Facts, class: Class) -> Vec<String> {
    if class.is_within(Class::Safety) {
        return vec!["It is all safety.".to_owned()];
    }
    if facts.liveness == Some(true) {
        return vec!["It is all liveness.".to_owned()];
    }
    match facts.safety_part.as_ref().zip(facts.liveness_part.as_ref()) {
        Some((safety, liveness)) => vec![
            "It holds exactly when both of these do.".to_owned(),
            format!("- Safety, what must never go wrong: {}", code(safety)),
            format!("- Liveness, what must happen in the end: {}", code(liveness)),
        ],
        None => vec![
            "No formulas for the parts were found. `automaton --part safety` and `--part liveness` give them as automata."
                .to_owned(),
        ],
    }
}
