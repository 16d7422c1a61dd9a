//! The example runs as a table, so that what differs stands in one column.

use crate::base::wording::code;
use crate::verdicts::trace::{Examples, Trace};

const MOST_COLUMNS: usize = 9;

/// Markdown, with lines of at most `longest` characters. Empty if there is nothing to show.
pub(super) fn table(examples: &Examples, names: &[String], longest: usize) -> String {
    let labelled = [("Holds", &examples.satisfying), ("Fails", &examples.violating)];
    let runs: Vec<(&str, Trace)> = labelled
        .into_iter()
        .filter_map(|(label, run)| Some((label, run.clone()?.named(names.to_vec()))))
        .filter(|(_, run)| !run.atoms.is_empty())
        .collect();
    let Some((_, first)) = runs.first() else { return String::new() };
    let shape = |run: &Trace| (run.steps.len(), run.cycle_start);
    if first.steps.len() <= MOST_COLUMNS && runs.iter().all(|(_, run)| shape(run) == shape(first)) {
        let steps = 0..first.steps.len();
        let row = |label: &str, cells: Vec<String>| [vec![label.to_owned()], cells].concat();
        let mut rows = vec![row("", steps.clone().map(|step| heading(first, step)).collect())];
        for (label, run) in &runs {
            let cell = |step| run.step_in_words(step, ", ", &cell_name).replace('|', "\\|");
            rows.push(row(label, steps.clone().map(cell).collect()));
        }
        let text = aligned(&rows);
        if text.lines().all(|line| line.chars().count() <= longest) {
            return text;
        }
    }
    let lines = runs.iter().map(|(label, run)| format!("- {label} on: {}.", run.in_words()));
    lines.filter(|line| line.chars().count() <= 2 * longest).collect::<Vec<_>>().join("\n")
}

fn heading(run: &Trace, step: usize) -> String {
    match run.steps.len() - run.cycle_start {
        _ if step < run.cycle_start => step.to_string(),
        1 if step == 0 => "every step".into(),
        1 => "then for ever".into(),
        period => format!("{step}, {}, …", step + period),
    }
}

/// A plain name needs no marks. Any other might be read as Markdown, or as one of our words.
fn cell_name(name: &str) -> String {
    let is_word = |word: &str| !word.is_empty() && word.chars().all(char::is_alphanumeric);
    if name.split('_').all(is_word) && name != "nothing" { name.to_owned() } else { code(name) }
}

/// Terminals and some editors show the source, so the columns line up in that too.
fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<usize> = (0..rows[0].len()).filter_map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, width)| format!("| {cell:width$} "));
        cells.collect::<String>() + "|"
    };
    let mut lines: Vec<String> = rows.iter().map(line).collect();
    let rule: String = widths.iter().map(|width| format!("|{}", "-".repeat(width + 2))).collect();
    lines.insert(1, rule + "|");
    lines.join("\n")
}
