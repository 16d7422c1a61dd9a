//! What a hover says of how TLC checks a formula.

use ltl_grammar::host::tlc::{Check, Conjunct, Facts, Keyword, Treatment};

use crate::base::wording::{code, count, list};

const MOST_CONJUNCTS: usize = 6;
const MOST_CONFIGS: usize = 3;

/// Why the class may be higher than the lowest, as a sentence.
pub(super) fn bound(facts: &Facts) -> Option<&'static str> {
    match (facts.is_exact, facts.is_sampled) {
        (true, _) => None,
        (_, true) => Some(
            "The class is worked out for sets of two elements, as if the conditions could vary freely.",
        ),
        _ => Some(
            "The class is an upper bound: the conditions are taken to vary freely, here and in the example runs.",
        ),
    }
}

/// In Markdown: a line for each conjunct, then what each configuration pays.
pub(crate) fn treatment(facts: &Facts) -> String {
    let conjuncts = facts.checked_as();
    let keyword = facts.checks.first().map(|check| check.keyword);
    let is_assumed =
        facts.is_specification && keyword.is_none_or(|it| it == Keyword::Specification);
    let opening = match keyword {
        _ if is_assumed => "In a `SPECIFICATION`, TLC takes",
        Some(_) => "TLC checks",
        None => "As a `PROPERTY`, TLC would check",
    };
    let mut text = match conjuncts {
        [only] if only.treatment == Treatment::Refused => {
            format!("TLC cannot check it: {}.", only.refusal.unwrap_or_default())
        }
        [only] => format!("{opening} it {}.", how(only, is_assumed)),
        _ => {
            let shown = conjuncts.iter().take(MOST_CONJUNCTS);
            let lines: String =
                shown.map(|it| format!("\n- {} {}", code(&it.text), how(it, is_assumed))).collect();
            let more = conjuncts.len().checked_sub(MOST_CONJUNCTS).filter(|&it| it > 0);
            format!(
                "{opening}:{lines}{}",
                more.map(|it| format!("\n- and {}", count(it, "more conjunct")))
                    .unwrap_or_default()
            )
        }
    };
    let costs: Vec<String> = facts.checks.iter().filter_map(cost).take(MOST_CONFIGS).collect();
    if !costs.is_empty() {
        text += &format!("\n\n{}", costs.join("  \n"));
    }
    text
}

fn how(conjunct: &Conjunct, is_assumed: bool) -> String {
    let sets = list(&conjunct.sets.iter().map(|it| code(it)).collect::<Vec<_>>());
    let each = if sets.is_empty() { String::new() } else { format!(" for each element of {sets}") };
    match (conjunct.treatment, is_assumed) {
        (Treatment::Refused, _) => {
            format!("not at all, since {}", conjunct.refusal.unwrap_or_default())
        }
        (Treatment::Initial, true) => "for the initial states".to_owned(),
        (Treatment::Step, true) => "for the steps".to_owned(),
        (Treatment::Liveness, true) if conjunct.strong == Some(0) => {
            "as fairness, which adds no search".to_owned()
        }
        (Treatment::Liveness, true) => format!(
            "as fairness; an `SF` doubles the searches for cycles{}",
            if sets.is_empty() { String::new() } else { format!(", once{each}") }
        ),
        (Treatment::Tableau, true) => {
            "as fairness, with a tableau in every liveness graph".to_owned()
        }
        (Treatment::Initial, _) => "in the initial states only".to_owned(),
        (Treatment::Invariant, _) if sets.is_empty() => {
            "in each state, with no liveness graph".to_owned()
        }
        (Treatment::Invariant, _) => {
            format!("in each state; TLC 1.7.4 and earlier build a liveness graph{each}")
        }
        (Treatment::Step, _) if sets.is_empty() => {
            "on each step, with no liveness graph".to_owned()
        }
        (Treatment::Step, _) => {
            "on each step; TLC 1.7.4 and earlier refuse it unless the `\\A` is inside the brackets"
                .to_owned()
        }
        (Treatment::Liveness, _) => "on the one liveness graph that needs no tableau".to_owned(),
        (Treatment::Tableau, _) => match conjunct.graphs {
            1 => format!(
                "on a liveness graph with a tableau{}",
                if sets.is_empty() { String::new() } else { format!(", one{each}") }
            ),
            graphs => format!("on up to {graphs} liveness graphs with tableaux{each}"),
        },
    }
}

fn cost(check: &Check) -> Option<String> {
    let (config, model) = (code(&check.config_name()), &check.model);
    let specification = code(model.specification.as_deref().unwrap_or_default());
    let doubling = match model.strong {
        Some(0) => None,
        Some(strong @ 31..) => Some(format!(
            "{specification} has {strong} `SF`, which is more than TLC can multiply out"
        )),
        Some(strong) => Some(format!(
            "{specification} has {strong} `SF`, and each doubles the searches for cycles: {} times as many",
            1u64 << strong
        )),
        None => Some(format!("each `SF` of {specification} doubles the searches for cycles")),
    };
    if !check.needs_liveness_checker() {
        return doubling
            .filter(|_| check.keyword == Keyword::Specification)
            .map(|it| format!("In {config}, {it}."));
    }
    let shared = u64::from(check.conjuncts.iter().any(|it| it.treatment == Treatment::Liveness));
    let mut tableaux = check.conjuncts.iter().filter(|it| it.treatment == Treatment::Tableau);
    let graphs = tableaux
        .try_fold(shared, |sum, it| Some(sum.saturating_add(it.graphs.saturating_mul(it.copies?))));
    let facts: Vec<String> = graphs
        .map(|it| format!("that makes {}", count(it as usize, "graph")))
        .into_iter()
        .chain(doubling)
        .collect();
    (!facts.is_empty()).then(|| format!("In {config}, {}.", facts.join("; ")))
}
