//! Runs an outside checker on an open document, when the user asks for it and at no other time.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use lsp_types::{ProgressToken, WorkDoneProgressReport};
use ltl_analysis::Cancel;
use ltl_checkers::{Checkable, Model, Options, Outcome, Place, Problem};
use serde_json::{Value, json};
use tokio::sync::{mpsc, oneshot};
use tower_lsp::jsonrpc::{Error, Result};

use super::answers::refusal;
use super::lenses::{self, Subject};
use super::progress::{self, Bar};
use super::query::Query;
use super::session::Session;
use super::settings::Checkers;
use super::verdicts::State;
use super::{pool, unpoisoned};

/// A property that the user has asked about.
struct Wanted {
    key: String,
    /// From 1.
    line: usize,
    /// How many properties begin before it on that line.
    rank: usize,
    cancel: Cancel,
}

/// Cancels the checks of a request that the editor has given up.
struct Request(Arc<Session>, ProgressToken);

impl Drop for Request {
    fn drop(&mut self) {
        self.0.verdicts.cancel_request(&self.1);
    }
}

/// Gives the outcomes in source order. `changed` is called whenever a lens has something new to say.
pub(super) async fn run(
    query: Query,
    subject: Subject,
    checkers: Checkers,
    changed: impl Fn() + Send + 'static,
) -> Result<Value> {
    crate::signals::stop_checks_on_signal();
    let (session, token) = (query.session.clone(), progress::token());
    let _request = Request(session.clone(), token.clone());
    let (steps, mut inbox) = mpsc::unbounded_channel();
    let (sender, answer) = oneshot::channel();
    let work = Work { query, token: token.clone(), steps };
    pool::spawn(move || _ = sender.send(work.run(&subject, &checkers)));
    tokio::spawn(async move {
        let bar = match session.support.progress {
            true => Bar::begin(&session, token, "Model checking".into(), true).await,
            false => None,
        };
        while let Some((done, total)) = inbox.recv().await {
            changed();
            let state = WorkDoneProgressReport {
                message: Some(format!("{done} of {total} properties")),
                percentage: Some((100 * done / (total + 1)) as u32),
                cancellable: None,
            };
            bar.iter().for_each(|bar| bar.report(state.clone()));
        }
        changed();
    });
    answer.await.map_err(|_| Error::internal_error())?.map_err(refusal)
}

struct Work {
    query: Query,
    token: ProgressToken,
    /// How many properties are done, and of how many.
    steps: mpsc::UnboundedSender<(usize, usize)>,
}

impl Work {
    fn run(self, subject: &Subject, checkers: &Checkers) -> std::result::Result<Value, String> {
        let (revision, verdicts) = (&self.query.revision, &self.query.session.verdicts);
        let (document, path) = (revision.document(), revision.model_path());
        let setting = ltl_checkers::setting(document.dialect())
            .ok_or("only a NuSMV, Promela or TLC model can be given to a checker")?;
        let options = Options {
            checker: checker(checkers, setting)?,
            is_weakly_fair: checkers.is_weakly_fair,
            ..Options::default()
        };
        let wanted = self.wanted(subject);
        let first = wanted.first().ok_or("there is no such property in this file")?;
        for property in &wanted {
            verdicts.start(&subject.uri, &property.key, property.cancel.clone(), &self.token);
        }
        _ = self.steps.send((0, wanted.len()));

        let (digest, outcomes) = (verdicts.digest(revision), Mutex::new(Vec::new()));
        let end = |property: &Wanted, outcome: Outcome| {
            let outcome = Arc::new(outcome);
            let is_given_up = property.cancel.is_cancelled() && outcome.holds.is_none();
            let done = (!is_given_up).then(|| State::Done(outcome.clone(), digest));
            verdicts.end(&subject.uri, &property.key, &self.token, done);
            let mut outcomes = unpoisoned(outcomes.lock());
            outcomes.push(((property.line, property.rank), outcome));
            _ = self.steps.send((outcomes.len(), wanted.len()));
        };
        let refuse = |property: &Wanted, problems: Vec<Problem>| {
            let place = Place { file: path.clone(), line: property.line };
            end(
                property,
                Outcome { place, formula: property.key.clone(), problems, ..Outcome::default() },
            );
        };
        let (dialect, settings) = (document.dialect(), revision.settings());
        match Model::read(dialect, document.text(), &path, &settings, options, &first.cancel) {
            Err(problems) => {
                wanted.iter().for_each(|property| refuse(property, problems.clone()));
                return Err(problems
                    .iter()
                    .map(ToString::to_string)
                    .collect::<Vec<_>>()
                    .join("; "));
            }
            Ok(model) => {
                let (mut found, mut chosen) = (Vec::new(), Vec::new());
                for property in &wanted {
                    let is_here =
                        |it: &&Checkable| it.place.file == path && it.place.line == property.line;
                    if let Some(check) = model.checks().iter().filter(is_here).nth(property.rank) {
                        found.push(property);
                        chosen.push((check, property.cancel.clone()));
                    } else {
                        let message = "the C preprocessor leaves this property out".to_owned();
                        refuse(property, vec![Problem { message, place: None }]);
                    }
                }
                let jobs = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
                model.run(&chosen, jobs, |index, outcome| end(found[index], outcome));
            }
        }
        let mut outcomes = unpoisoned(outcomes.into_inner());
        outcomes.sort_by_key(|(place, _)| *place);
        Ok(json!(outcomes.iter().map(|(_, outcome)| &**outcome).collect::<Vec<_>>()))
    }

    fn wanted(&self, subject: &Subject) -> Vec<Wanted> {
        let mut all: Vec<Wanted> = Vec::new();
        for (key, span) in lenses::properties(&self.query) {
            let line = self.query.revision.text.position(span.start).line as usize + 1;
            let rank = all.last().filter(|last| last.line == line).map_or(0, |last| last.rank + 1);
            all.push(Wanted { key, line, rank, cancel: Cancel::default() });
        }
        all.retain(|it| subject.property.as_ref().is_none_or(|key| *key == it.key));
        all
    }
}

/// A relative path would name a file of whichever project happens to be open.
fn checker(checkers: &Checkers, setting: &str) -> std::result::Result<Option<PathBuf>, String> {
    match checkers.paths.get(setting).filter(|path| !path.as_os_str().is_empty()) {
        Some(path) if !path.is_absolute() => Err(format!(
            "the setting `checkers.{setting}` must be an absolute path, but it is {}",
            path.display()
        )),
        path => Ok(path.cloned()),
    }
}
