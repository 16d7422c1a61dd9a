//! `classify`: the class of each property, as a table or as JSON.

use std::time::Instant;

use ltl_analysis::{Check, Class, Context, Facts, Finding, Property, Verdict};
use serde::Serialize;

use super::arguments::{Classify, ClassifyFormat};
use super::input::{self, Input, Source};
use super::lines::Lines;
use super::output::Output;
use super::report;
use super::workers::{Workers, guarded};

#[derive(Serialize)]
struct Row {
    file: String,
    line: usize,
    name: Option<String>,
    formula: Option<String>,
    role: &'static str,
    /// This and the bounds are `None` only for a formula that has no reading in LTL.
    syntactic: Option<&'static str>,
    class: Option<&'static str>,
    at_least: Option<&'static str>,
    at_most: Option<&'static str>,
    check: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checked_as: Option<Vec<&'static str>>,
    ms: f64,
    #[serde(flatten)]
    facts: Option<Box<Facts>>,
}

pub(super) fn run(arguments: &Classify, output: &mut Output) -> Result<(), String> {
    let workers = Workers::new(&arguments.common);
    let mut inputs: Vec<Input> = arguments.formulas.iter().cloned().map(Input::Formula).collect();
    if inputs.is_empty() || !arguments.paths.is_empty() {
        inputs.extend(input::find(&arguments.paths, arguments.common.dialect, output));
    }
    let mut table = Vec::new();
    let work = |source: &Source| classify(source, arguments.full, &workers);
    workers.each_source(&inputs, output, work, |source, (rows, findings), output| {
        report::to_stderr(source, findings, output);
        match arguments.format {
            ClassifyFormat::Text => table.extend(rows),
            ClassifyFormat::Json => output.print(&report::json_lines(rows)),
        }
        Ok(())
    });
    output.print(&tabulate(&table));
    Ok(())
}

fn classify(source: &Source, is_full: bool, workers: &Workers) -> (Vec<Row>, Vec<Finding>) {
    let document = &source.document;
    let properties: Vec<Property> = document.properties().filter(|p| !p.is_definition()).collect();
    let lines = Lines::new(document.text());
    let row = |property: Property, context: &Context| {
        let started = Instant::now();
        let verdict =
            property.why_unread().is_none().then(|| property.classify(context)).transpose()?;
        let verdict = verdict.as_ref();
        let facts = verdict.filter(|_| is_full).map(|it| Box::new(property.facts(it, context)));
        let ms = started.elapsed().as_nanos() as f64 / 1e6;
        Ok(Row {
            file: source.name.clone(),
            line: lines.line(property.offset()),
            name: property.name().map(str::to_owned),
            formula: property.formula_text(),
            role: property.role_name(),
            syntactic: verdict.map(|it| it.syntactic.name()),
            class: verdict.and_then(Verdict::class).map(Class::name),
            at_least: verdict.map(|it| it.at_least.name()),
            at_most: verdict.map(|it| it.at_most.name()),
            check: verdict.and_then(check).map(Check::name),
            checked_as: property.checked_as(),
            ms,
            facts,
        })
    };
    let results = workers.each_property(&properties, &source.settings, |property, context| {
        guarded(property.expr().span, || row(property, context)).flatten()
    });
    let (mut rows, mut findings) = (Vec::new(), document.remarks());
    for (property, result) in properties.iter().zip(results) {
        match result {
            Ok(row) => rows.push(row),
            Err(failure) => findings.push(failure.shifted(property.offset())),
        }
    }
    (rows, findings)
}

/// The bounds may settle the check without settling the class.
fn check(verdict: &Verdict) -> Option<Check> {
    Some(verdict.at_most.check()).filter(|&check| check == verdict.at_least.check())
}

fn tabulate(rows: &[Row]) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let cells = |row: &Row| {
        let bounds = row
            .at_least
            .zip(row.at_most)
            .map_or("none".to_owned(), |(low, high)| format!("{low}..{high}"));
        let class = row.class.map_or(bounds, str::to_owned);
        let written = row.syntactic.filter(|_| row.class != row.syntactic).unwrap_or_default();
        let property = row.name.as_deref().or(row.formula.as_deref()).unwrap_or_default();
        let mut treatments =
            row.checked_as.clone().unwrap_or_else(|| vec![row.check.unwrap_or("?")]);
        treatments.dedup();
        let check = treatments.join(", ");
        [format!("{}:{}", row.file, row.line), class, written.to_owned(), check, abridged(property)]
    };
    let header = ["PLACE", "CLASS", "WRITTEN AS", "CHECK", "PROPERTY"].map(str::to_owned);
    let table: Vec<[String; 5]> = std::iter::once(header).chain(rows.iter().map(cells)).collect();
    let width = |column: usize| table.iter().map(|cells| cells[column].chars().count()).max();
    let widths = [0, 1, 2, 3].map(|column| width(column).unwrap_or(0));
    let mut text = String::new();
    for (index, cells) in table.iter().enumerate() {
        text.extend(cells.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")));
        text += &format!("{}\n", cells[4]);
        let facts = index.checked_sub(1).and_then(|row| rows[row].facts.as_ref());
        text.extend(
            facts.iter().flat_map(|facts| details(facts)).map(|line| format!("    {line}\n")),
        );
    }
    text
}

/// The facts that are known, under the names that they have in JSON.
fn details(facts: &Facts) -> Vec<String> {
    fn known(name: &str, value: Option<&impl ToString>) -> Option<String> {
        value.map(|value| format!("{name}: {}", value.to_string().replace(char::is_control, " ")))
    }
    let (under, system) = (&facts.under_assumptions, &facts.on_system);
    let lines = [
        known("satisfiable", facts.satisfiable.as_ref()),
        known("valid", facts.valid.as_ref()),
        known("liveness", facts.liveness.as_ref()),
        known("stutter_invariant", facts.stutter_invariant.as_ref()),
        known("streett_pairs", facts.streett_pairs.as_ref()),
        known("until_release", facts.until_release.as_ref()),
        known("rewrite", facts.rewrite.as_ref()),
        known("safety_part", facts.safety_part.as_ref()),
        known("liveness_part", facts.liveness_part.as_ref()),
        known("satisfying", facts.examples.satisfying.as_ref()),
        known("violating", facts.examples.violating.as_ref()),
        known("class_under_assumptions", under.class_under_assumptions.as_ref()),
        known("check_under_assumptions", under.check_under_assumptions.as_ref()),
        known("system", system.system.as_ref()),
        known("holds", system.holds.as_ref()),
        known("counterexample", system.counterexample.as_ref().map(|run| &run.text)),
        known("simple", system.simple.as_ref()),
        known("translation", system.translation.as_ref()),
        known("relative_safety", under.relative_safety.as_ref()),
        known("relative_liveness", under.relative_liveness.as_ref()),
    ];
    let witnesses = facts.witnesses.iter().map(|witness| known("witness", Some(&witness.text)));
    let english =
        facts.english.iter().flat_map(|text| text.lines()).enumerate().map(|(index, line)| {
            format!(
                "{}{}",
                if index == 0 { "english: " } else { "  " },
                line.replace(char::is_control, " ")
            )
        });
    english.chain(lines.into_iter().chain(witnesses).flatten()).collect()
}

fn abridged(text: &str) -> String {
    let words: Vec<&str> = text
        .split(|c: char| c.is_whitespace() || c.is_control())
        .filter(|word| !word.is_empty())
        .collect();
    let line = words.join(" ");
    match line.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}
