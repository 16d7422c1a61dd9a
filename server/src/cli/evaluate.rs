//! `evaluate`: the verdict on one run, with the value of each subformula at each step.

use clap::Args;
use ltl_analysis::{Evaluation, Word};

use super::arguments::{ClassifyFormat, Common};
use super::output::Output;
use super::{Status, report, subject};

#[derive(Args)]
#[command(
    after_help = "Exit status: 0 the run satisfies the formula, 1 it does not, 2 could not run."
)]
pub(super) struct Evaluate {
    /// A formula, FILE:LINE or FILE:NAME
    subject: String,
    /// The steps, as in `req; ack & !req; cycle{1}`. An atom that a step leaves out is false
    run: String,
    #[arg(long, value_enum, default_value_t)]
    format: ClassifyFormat,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(arguments: &Evaluate, output: &mut Output) -> Result<(), String> {
    let word: Word = arguments.run.parse()?;
    let evaluation =
        subject::ask(&arguments.subject, &arguments.common, output, |it, _| it.evaluate(&word))?;
    for note in &evaluation.notes {
        output.note(&format!("note: {}\n", note.replace(char::is_control, " ")));
    }
    output.raise(if evaluation.holds { Status::Clean } else { Status::Findings });
    output.print(&match arguments.format {
        ClassifyFormat::Text => table(&evaluation),
        ClassifyFormat::Json => report::json_lines(vec![evaluation]),
    });
    Ok(())
}

/// The steps that repeat are in braces, as in the run's own syntax.
fn table(evaluation: &Evaluation) -> String {
    let (start, last) = (evaluation.cycle_start, evaluation.steps - 1);
    let width = last.to_string().len();
    let line = |cells: Vec<String>, [open, close]: [char; 2], label: &str| {
        let cell =
            |(step, cell)| format!("{}{cell:>width$}", if step == start { open } else { ' ' });
        let cells: Vec<String> = cells.into_iter().enumerate().map(cell).collect();
        format!("{}{close}  {label}\n", cells.join(" "))
    };
    let verdict = if evaluation.holds { "Holds" } else { "Fails" };
    let repeated = match start == last {
        true => format!("Step {start} repeats"),
        false => format!("Steps {start} to {last} repeat"),
    };
    let mut text = format!("{verdict} on this run. {repeated} for ever.\n\n");
    text += &line((0..=last).map(|step| step.to_string()).collect(), ['{', '}'], "step");
    for row in &evaluation.subformulas {
        let cells = row.values.iter().map(|&value| if value { "T" } else { "." }.to_owned());
        let label = "  ".repeat(row.depth) + &row.formula.replace(char::is_control, " ");
        text += &line(cells.collect(), [' ', ' '], &label);
    }
    text
}
