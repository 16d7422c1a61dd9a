//! A model that is ready to be checked, and the checks of its statements.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use ltl_analysis::{Document, STACK_SIZE, Settings, Syntax};
use ltl_grammar::host::{HostFile, Logic, Property, Statement};
use ltl_grammar::{Dialect, Span};
use ltl_logic::Cancel;

use crate::outcome::{Outcome, Place, Problem};
use crate::process::{Scratch, Stop};
use crate::question::Question;
use crate::source::Source;
use crate::{Driver, Options, Reading, programs};

pub struct Model {
    driver: &'static Driver,
    pub(crate) checker: PathBuf,
    pub(crate) options: Options,
    pub(crate) path: PathBuf,
    pub(crate) source: Source,
    /// The text of `source`, with its comments blanked.
    pub(crate) bare: String,
    document: Document,
    checks: Vec<Checkable>,
}

/// A statement that has a verdict, in the file itself or in one that it includes.
#[derive(Clone, Debug)]
pub struct Checkable {
    pub place: Place,
    pub last_line: usize,
    pub name: Option<String>,
    pub formula: String,
    statement: Statement,
}

/// One check while it runs.
pub(crate) struct Task<'a> {
    pub(crate) model: &'a Model,
    pub(crate) check: &'a Checkable,
    pub(crate) scratch: Scratch,
    /// The statements that were asked for together with it, and it.
    pub(crate) companions: &'a [Span],
    /// Whether they all hold, for a checker that can tell in one search.
    pub(crate) all_hold: &'a OnceLock<bool>,
    cancel: &'a Cancel,
}

impl Model {
    /// Finds the checker and runs the preprocessor. `text` need not be what is on disk at `path`.
    pub fn read(
        dialect: Dialect,
        text: &str,
        path: &Path,
        settings: &Settings,
        options: Options,
        cancel: &Cancel,
    ) -> Result<Model, Vec<Problem>> {
        let refusal = |message: String| vec![Problem::new(message)];
        let tool = dialect.language().tool;
        let driver = crate::driver(dialect)
            .ok_or_else(|| refusal(format!("no checker is known for {tool} files")))?;
        let checker = match &options.checker {
            Some(path) => programs::named(path),
            None => programs::find(driver.programs).ok_or_else(|| {
                format!(
                    "{tool} is not on the PATH. {} Or name its program with `--checker`, or in \
                     an editor with the setting `checkers.{}`",
                    driver.how_to_install, driver.setting
                )
            }),
        };
        let checker = checker.map_err(refusal)?;
        let source = match driver.reading {
            Reading::AsOneText(is_preprocessed)
                if is_preprocessed(text) || !settings.defines.is_empty() =>
            {
                Source::preprocessed(text, path, settings, cancel).map_err(Stop::problems)?
            }
            _ => Source::plain(text, path),
        };
        let document = match driver.reading {
            Reading::AsOneText(_) => Document::new(dialect, source.text.clone(), None),
            Reading::InPlace => {
                Document::with_settings(dialect, source.text.clone(), Some(path), settings)
            }
        };
        let file = document.host().ok_or_else(|| refusal("the model is too large".into()))?;
        let bare = source.blanked(file.comments.iter().copied()).text;
        let check = |statement: &Statement| Checkable {
            place: source.place_at(statement.span.start),
            last_line: source.place_at(statement.span.end).line,
            name: statement.name.clone(),
            formula: bare[statement.formula.range()]
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" "),
            statement: statement.clone(),
        };
        let statements = file.facts.statements.iter().filter(|it| it.logic != Logic::Quantity);
        let checks = statements.map(check).collect();
        Ok(Model {
            driver,
            checker,
            options,
            path: path.to_owned(),
            source,
            bare,
            document,
            checks,
        })
    }

    pub fn checks(&self) -> &[Checkable] {
        &self.checks
    }

    pub(crate) fn file(&self) -> &HostFile {
        self.document.host().expect("`read` refuses any other document")
    }

    /// Runs up to `jobs` of these checks at once, and hands `done` each one's index in `chosen` and
    /// its outcome as soon as it has one.
    pub fn run(
        &self,
        chosen: &[(&Checkable, Cancel)],
        jobs: usize,
        done: impl Fn(usize, Outcome) + Sync,
    ) {
        let (next, all_hold) = (AtomicUsize::new(0), OnceLock::new());
        let companions: Vec<Span> = chosen.iter().map(|(check, _)| check.statement.span).collect();
        let work = || {
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some((check, cancel)) = chosen.get(index) else { return };
                done(index, self.outcome(check, (&companions, &all_hold), cancel));
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..jobs.min(chosen.len()) {
                // A thread that cannot be started leaves its share to the others.
                _ = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
            }
            work();
        });
    }

    fn outcome(
        &self,
        check: &Checkable,
        (companions, all_hold): (&[Span], &OnceLock<bool>),
        cancel: &Cancel,
    ) -> Outcome {
        let started = Instant::now();
        let mut outcome = Outcome {
            place: check.place.clone(),
            name: check.name.clone(),
            formula: check.formula.clone(),
            route: "plain",
            ..Outcome::default()
        };
        let name = check.name.clone().unwrap_or_else(|| format!("line-{}", check.place.line));
        let name = name.replace(|it: char| !it.is_alphanumeric() && it != '-', "_");
        let keep = self.options.keep.as_deref().map(|folder| (folder, name.as_str()));
        let ended = catch_unwind(AssertUnwindSafe(|| {
            if cancel.is_cancelled() {
                return Err(Stop::Cancelled);
            }
            let scratch = Scratch::new(keep, cancel, self.options.timeout)?;
            (self.driver.check)(
                &Task { model: self, check, scratch, companions, all_hold, cancel },
                &mut outcome,
            )
        }));
        let fault =
            |_| Err(Stop::because("a fault in ltl-analyzer stopped this: please report it"));
        match ended.unwrap_or_else(fault) {
            Ok(()) => {}
            // The verdict stands, and only what comes after it is missing.
            Err(stop) if outcome.holds.is_some() => {
                let what = match outcome.holds {
                    Some(true) => "it is not known whether the trigger ever happens",
                    _ => "the counterexample could not be read",
                };
                let explained =
                    |it: Problem| Problem { message: format!("{what}: {}", it.message), ..it };
                outcome.problems.extend(stop.problems().into_iter().map(explained));
            }
            Err(stop) => outcome.problems.extend(stop.problems()),
        }
        Outcome { ms: started.elapsed().as_secs_f64() * 1000.0, ..outcome }
    }
}

impl Task<'_> {
    pub(crate) fn statement(&self) -> &Statement {
        &self.check.statement
    }

    pub(crate) fn property(&self) -> Option<&Property> {
        self.model.file().properties.iter().find(|it| it.span == self.statement().span)
    }

    /// `None` if the statement is to be checked as written and nothing more is to be asked.
    pub(crate) fn question(&self, syntax: &Syntax) -> Option<Question> {
        let model = self.model;
        let property = self.property().filter(|_| !model.options.is_plain)?;
        (!self.statement().has_context).then_some(())?;
        Question::new(&model.document, property, &model.bare, syntax, self.cancel)
    }

    /// Why there is no [`Task::question`].
    pub(crate) fn why_plain(&self) -> String {
        let cause = match (self.statement().logic, &self.statement().why_unread) {
            _ if self.model.options.is_plain => "that was asked for",
            (Logic::Claim, _) => "it is a claim already",
            (_, Some(_)) => "it has no LTL twin",
            _ => "it is not analysed",
        };
        format!("It is checked as written, since {cause}.")
    }

    /// The model with this statement as its only one, or with `generated` in its place.
    pub(crate) fn source(&self, generated: Option<&str>) -> Source {
        let own = self.statement().span;
        let all = self.model.file().facts.statements.iter().map(|statement| statement.span);
        let source = self.model.source.blanked(all.filter(|&it| it != own || generated.is_some()));
        generated.map(|generated| source.with(own.end, generated)).unwrap_or(source)
    }
}
