//! The hover's long form.

use ltl_logic::Class;

use super::hover::paragraphs;
use super::{assumptions, cheaper_label, class_line, proof, runs, setting};
use crate::base::finding::Finding;
use crate::base::wording::{code, count};
use crate::document::Property;
use crate::explain::Facts;
use crate::verdicts::evaluation::spellings;
use crate::verdicts::lower::Lowered;
use crate::verdicts::{self, Context};

/// In characters.
const WIDEST_TABLE: usize = 1_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Plain,
    /// Also the witnesses, the levels and the proof obligations.
    Theory,
}

pub(crate) fn explain(
    property: Property,
    detail: Detail,
    context: &Context,
) -> Result<String, Finding> {
    let (lowered, verdict) = (Lowered::of(property)?, verdicts::classify(property, context)?);
    let mut facts = Facts::without_forms(property, &lowered, &verdict, context);
    let is_trivial = facts.satisfiable == Some(false) || facts.valid == Some(true);
    let mut answer = vec![class_line(property, &verdict, &facts, context)];
    let mut theory = Vec::new();
    if detail == Detail::Theory {
        let witnesses = facts.witnesses.iter().map(|witness| witness.text.clone());
        theory.push(("Why it is in no lower class", bullets(witnesses)));
        theory.push(("Levels", bullets(levels(&facts))));
        if !is_trivial {
            theory.push(("How to prove it", proof::advice(property, &lowered, &verdict, context)));
        }
    }
    // The search for forms may use up the budget, so it comes last.
    facts.add_forms(property, &lowered, &verdict, context);
    let cheaper = |text: &String| format!("{}: {}", cheaper_label(property), code(text));
    answer.extend(facts.rewrite.as_ref().map(cheaper));
    answer.extend(setting(property));
    answer.extend(assumptions(&facts.under_assumptions));
    let translation = facts
        .on_system
        .translation
        .iter()
        .map(|text| format!("On the system itself, it reads {}.", code(text)));
    let table = runs::table(&facts.examples, &spellings(property, &lowered.atoms), WIDEST_TABLE);
    let sections = [
        ("On its system", facts.on_system.lines().into_iter().chain(translation).collect()),
        ("Example runs", table.lines().map(str::to_owned).collect()),
        ("Facts", bullets(plain_facts(&facts))),
        (
            "Safety part and liveness part",
            if is_trivial { vec![] } else { split(&facts, verdict.at_most) },
        ),
    ];
    let mut text =
        paragraphs([facts.english.clone().unwrap_or_default(), answer.join("\n")]) + "\n";
    for (title, lines) in sections.into_iter().chain(theory).filter(|(_, lines)| !lines.is_empty())
    {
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
    vec![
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
    ]
}

fn levels(facts: &Facts) -> Vec<String> {
    let mut lines = Vec::new();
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
