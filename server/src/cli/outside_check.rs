//! `model-check` on the user's own checker.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use ltl_analysis::Cancel;
use ltl_checkers::{Checkable, Model, Options, Outcome};

use super::arguments::{ClassifyFormat, ModelCheck};
use super::input::Source;
use super::output::Output;
use super::{Status, report, verdict};

/// Checks the properties at `place`, which is a name or a line, or else all of them.
pub(super) fn run(
    source: &Source,
    place: Option<&str>,
    arguments: &ModelCheck,
    output: &mut Output,
) -> Result<(), String> {
    if arguments.algorithm.is_some() || arguments.certificate {
        return Err("--algorithm and --certificate are for the systems of an .ltl file".into());
    }
    crate::signals::stop_checks_on_signal();
    let options = Options {
        checker: arguments.checker.clone(),
        is_plain: arguments.plain,
        is_weakly_fair: arguments.weak_fairness,
        keep: arguments.keep.clone(),
        timeout: arguments.common.timeout,
    };
    let (document, path) = (&source.document, Path::new(&source.name));
    let cancel = Cancel::default();
    let model =
        Model::read(document.dialect(), document.text(), path, &source.settings, options, &cancel);
    let model = model.map_err(|problems| {
        problems.iter().map(ToString::to_string).collect::<Vec<_>>().join("\nerror: ")
    })?;
    let is_chosen = |check: &&Checkable| match place.map(|place| (place, place.parse::<usize>())) {
        None => true,
        Some((_, Ok(line))) => {
            check.place.file == path && (check.place.line..=check.last_line).contains(&line)
        }
        Some((name, _)) => check.name.as_deref() == Some(name),
    };
    let chosen: Vec<_> =
        model.checks().iter().filter(is_chosen).map(|it| (it, cancel.clone())).collect();
    if chosen.is_empty() {
        return Err(match place {
            Some(place) => format!("{}:{place}: there is no such property", source.name),
            None if document.properties().len() > 0
                && model.checks().is_empty()
                && path.extension().is_some_and(|it| it == "tla") =>
            {
                format!(
                    "{}: a module does not say what to check: give its `.cfg` file",
                    source.name
                )
            }
            None if document.text().contains("#if") => format!(
                "{}: there is no property to check. If one is under an `#if`, give `-D`",
                source.name
            ),
            None => format!("{}: there is no property to check", source.name),
        });
    }

    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} properties, {elapsed}");
    let progress = ProgressBar::new(chosen.len() as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    progress.enable_steady_tick(Duration::from_millis(500));
    let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let jobs = arguments.common.jobs.map_or(cores, NonZeroUsize::get);
    // Outcomes are printed in source order, each as soon as those before it are.
    let queue = Mutex::new((output, BTreeMap::new(), Vec::new()));
    model.run(&chosen, jobs, |index, outcome| {
        let (output, waiting, verdicts) = &mut *queue.lock().expect("printing does not panic");
        waiting.insert(index, outcome);
        while let Some(outcome) = waiting.remove(&verdicts.len()) {
            progress.suspend(|| print(&outcome, arguments.format, output));
            verdicts.push(outcome.holds);
        }
        progress.inc(1);
    });
    progress.finish_and_clear();
    let (output, _, verdicts) = queue.into_inner().expect("printing does not panic");
    if arguments.format == ClassifyFormat::Text && verdicts.len() > 1 {
        output.print(&verdict::summary(&verdicts));
    }
    Ok(())
}

fn print(outcome: &Outcome, format: ClassifyFormat, output: &mut Output) {
    output.raise(match outcome.holds {
        Some(true) => Status::Clean,
        Some(false) => Status::Findings,
        None => Status::Failed,
    });
    match format {
        ClassifyFormat::Text => output.print(&verdict::describe(outcome)),
        ClassifyFormat::Json => {
            output.print(&report::json_lines([outcome]));
            let causes = outcome.problems.iter().filter(|_| outcome.holds.is_none());
            causes.for_each(|cause| output.note(&format!("error: {cause}\n")));
        }
    }
}
