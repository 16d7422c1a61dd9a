//! `compare`: whether two properties mean the same, and runs that tell them apart.

use clap::Args;
use ltl_analysis::{Comparison, Span, Strength, Trace, Undecided};

use super::arguments::{ClassifyFormat, Common};
use super::output::Output;
use super::subject::{self, Choice};
use super::workers::{Workers, guarded};
use super::{Status, report};

#[derive(Args)]
#[command(after_help = "Exit status: 0 equivalent, 1 different, 2 not decided or could not run.")]
pub(super) struct Compare {
    /// A formula, FILE:LINE or FILE:NAME
    first: String,
    /// A formula, FILE:LINE or FILE:NAME
    second: String,
    #[arg(long, value_enum, default_value_t)]
    format: ClassifyFormat,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(arguments: &Compare, output: &mut Output) -> Result<(), String> {
    let mut read = |argument: &str| match subject::choose(argument, &arguments.common, output)? {
        (source, Choice::Property(index)) => Ok((source, index)),
        _ => Err(format!("{argument} is a system: choose one of its properties")),
    };
    let ((first, own), (second, other)) = (read(&arguments.first)?, read(&arguments.second)?);
    let settings = [&second.settings, &first.settings];
    let settings = settings[usize::from(first.path.is_some() || second.path.is_none())];
    let comparison = Workers::new(&arguments.common).within_timeout(settings, |context| {
        let [own, other] = [first.document.property(own), second.document.property(other)];
        guarded(Span::default(), || own.compare(other, context))
    });
    let comparison = comparison.map_err(|failure| failure.message)??;
    output.raise(match comparison.allows_more {
        [Ok(false), Ok(false)] => Status::Clean,
        [Ok(true), _] | [_, Ok(true)] => Status::Findings,
        _ => Status::Failed,
    });
    output.print(&match arguments.format {
        ClassifyFormat::Text => describe(&comparison),
        ClassifyFormat::Json => report::json_lines([comparison]),
    });
    Ok(())
}

fn describe(comparison: &Comparison) -> String {
    let verdict = match comparison.relation {
        Some(Strength::Equivalent) => return "equivalent: the same runs satisfy both\n".into(),
        Some(Strength::Stronger) => "stronger: the first allows fewer runs than the second",
        Some(Strength::Weaker) => "weaker: the first allows more runs than the second",
        Some(Strength::Incomparable) => "incomparable: each allows a run that the other does not",
        None if comparison.allows_more.contains(&Ok(true)) => "different, but not decided in full",
        None => "undecided",
    };
    let [first, second] = comparison.allows_more;
    format!(
        "{verdict}\nonly the first holds on: {}\nonly the second holds on: {}\n",
        example(first, &comparison.only_first),
        example(second, &comparison.only_second),
    )
}

fn example(exists: Result<bool, Undecided>, run: &Option<Trace>) -> String {
    match (exists, run) {
        (_, Some(run)) => run.to_string().replace(char::is_control, " "),
        (Ok(true), None) => "a run that is too long to write out".into(),
        (Ok(false), None) => "no run".into(),
        (Err(Undecided::TooLarge), None) => "not decided, as the question is too large".into(),
        (Err(_), None) => "not decided in time, so a longer `--timeout` may help".into(),
    }
}
