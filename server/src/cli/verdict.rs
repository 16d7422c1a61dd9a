//! The verdict of an outside checker as text.

use ltl_checkers::{Counterexample, Outcome, Step};

/// Of a longer run, the start and the end are shown.
const MOST_ROWS: usize = 60;

pub(super) fn describe(outcome: &Outcome) -> String {
    let verdict = match outcome.holds {
        Some(true) if outcome.vacuous == Some(true) => "holds, but vacuously",
        Some(true) if !outcome.problems.is_empty() => "holds, with a note",
        Some(true) => "holds",
        Some(false) => "fails",
        None => "no verdict",
    };
    let name = outcome.name.as_ref().unwrap_or(&outcome.formula);
    let mut lines = vec![format!("{}: {name}: {verdict}", outcome.place)];
    lines.extend(
        (!outcome.why.is_empty()).then(|| format!("  Route: {}. {}", outcome.route, outcome.why)),
    );
    if let (Some(true), Some(trigger)) = (outcome.vacuous, &outcome.trigger) {
        lines.push(format!("  It holds only because its trigger, {trigger}, never happens where the property looks for it."));
    }
    let label = if outcome.holds.is_some() { "note" } else { "error" };
    lines.extend(outcome.problems.iter().map(|problem| format!("  {label}: {problem}")));
    lines.extend(outcome.counterexample.iter().flat_map(table));
    lines.iter().map(|line| line.replace(char::is_control, " ") + "\n").collect()
}

pub(super) fn summary(verdicts: &[Option<bool>]) -> String {
    let kinds = [(Some(true), "holding"), (Some(false), "failing"), (None, "without a verdict")];
    let counted = kinds.into_iter().filter_map(|(kind, words)| {
        let count = verdicts.iter().filter(|&&verdict| verdict == kind).count();
        (count > 0).then(|| format!("{count} {words}"))
    });
    format!("{} properties: {}.\n", verdicts.len(), counted.collect::<Vec<_>>().join(", "))
}

/// A row for each step. A step that shows nothing new is left out.
fn table(run: &Counterexample) -> Vec<String> {
    let has_statements = run.steps.iter().any(|step| step.statement.is_some());
    let headings = ["place", "process", "statement"].into_iter().filter(|_| has_statements);
    let names = run.variables.iter().map(|name| name.replace("_process_selector_", "moves next"));
    let mut rows =
        vec![["step".into()].into_iter().chain(names).chain(headings.map(Into::into)).collect()];
    let is_marked = |index| Some(index) == run.lost_at || Some(index) == run.cycle_start;
    let is_news = |&index: &usize| {
        let is_same = index > 0 && run.steps[index - 1].values == run.steps[index].values;
        has_statements || !is_same || is_marked(index) || index + 1 == run.steps.len()
    };
    let shown: Vec<usize> = (0..run.steps.len()).filter(is_news).collect();
    let middle = MOST_ROWS / 4..shown.len().saturating_sub(3 * MOST_ROWS / 4);
    let mut is_cut = false;
    for (row, &index) in shown.iter().enumerate() {
        let was_cut = std::mem::replace(&mut is_cut, middle.contains(&row) && !is_marked(index));
        match (was_cut, is_cut) {
            (_, false) => rows.push(cells(run, index, has_statements)),
            (false, true) => rows.push(vec!["...".to_owned()]),
            (true, true) => {}
        }
    }
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row: &Vec<String>| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..=rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("  {cell:width$}"));
        cells.collect::<String>().trim_end().to_owned()
    };
    let instance =
        run.instance.iter().map(|instance| format!("  It fails in the instance {instance}."));
    instance.chain(rows.iter().map(line)).collect()
}

fn cells(run: &Counterexample, index: usize, has_statements: bool) -> Vec<String> {
    let Step { values, process, statement, place } = &run.steps[index];
    let mut cells = vec![index.to_string()];
    cells.extend(run.variables.iter().map(|name| values.get(name).cloned().unwrap_or_default()));
    if has_statements {
        let place = place.as_ref().map(ToString::to_string);
        cells.extend([place, process.clone(), statement.clone()].map(Option::unwrap_or_default));
    }
    let lost = match run.cycle_start {
        Some(_) => "what the property demands here never comes",
        None => "the property is lost here",
    };
    let marks = [(run.lost_at, lost), (run.cycle_start, "the steps from here on repeat for ever")];
    let marks: Vec<&str> = marks.iter().filter(|it| it.0 == Some(index)).map(|it| it.1).collect();
    cells.extend((!marks.is_empty()).then(|| format!("<- {}", marks.join(", and "))));
    cells
}
