//! The lenses above a model's properties: to check one, to cancel that, and to see its verdict.

use lsp_types::{CodeLens, Command, Url};
use ltl_analysis::Span;
use ltl_analysis::grammar::host::Logic;
use ltl_checkers::Outcome;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::query::Query;
use super::verdicts::State;

pub(super) const CHECK: &str = "ltl-analyzer.check";
pub(super) const CANCEL: &str = "ltl-analyzer.cancelCheck";
/// The editor's plugin carries this one out, by asking for the [`verdict`].
const SHOW: &str = "ltl-analyzer.showVerdict";

/// The argument of each of the commands.
#[derive(Clone, Deserialize, Serialize)]
pub(super) struct Subject {
    pub(super) uri: Url,
    /// As a lens gives it. `None` for all of the file's.
    pub(super) property: Option<String>,
}

/// The statements that can be checked, each with a key that outlasts edits elsewhere.
pub(super) fn properties(query: &Query) -> Vec<(String, Span)> {
    let document = query.document();
    let file = document.host().filter(|_| ltl_checkers::setting(document.dialect()).is_some());
    let statements = file.into_iter().flat_map(|file| &file.facts.statements);
    let mut seen = FxHashMap::default();
    let keyed = statements.filter(|it| it.logic != Logic::Quantity).map(|statement| {
        let text = statement.name.as_deref().unwrap_or(&document.text()[statement.span.range()]);
        match seen.entry(text).and_modify(|count| *count += 1).or_insert(1) {
            1 => (text.to_owned(), statement.span),
            count => (format!("{text} ({count})"), statement.span),
        }
    });
    keyed.collect()
}

pub(super) fn lenses(query: &Query) -> Vec<CodeLens> {
    let (revision, verdicts) = (&query.revision, &query.session.verdicts);
    let states = verdicts.of(&revision.uri);
    let digest = (!states.is_empty()).then(|| verdicts.digest(revision));
    let mut lenses = Vec::new();
    for (key, span) in properties(query) {
        let titles = match states.get(&key) {
            None => vec![("Check".to_owned(), CHECK)],
            Some(State::Running(..)) => vec![("Checking… Cancel".to_owned(), CANCEL)],
            Some(State::Done(outcome, checked)) => {
                vec![
                    (title(outcome, Some(*checked) != digest), SHOW),
                    ("Check again".into(), CHECK),
                ]
            }
        };
        let subject = json!(Subject { uri: revision.uri.clone(), property: Some(key) });
        lenses.extend(titles.into_iter().map(|(title, command)| CodeLens {
            range: revision.text.range(Span::new(span.start, span.start)),
            command: Some(Command::new(title, command.into(), Some(vec![subject.clone()]))),
            data: None,
        }));
    }
    lenses
}

fn title(outcome: &Outcome, is_stale: bool) -> String {
    let (mark, verdict) = match outcome.holds {
        Some(true) if outcome.vacuous == Some(true) => {
            ("⚠", "Holds, but its trigger never happens")
        }
        Some(true) if !outcome.problems.is_empty() => ("⚠", "Holds, with a note"),
        Some(true) => ("✓", "Holds"),
        Some(false) => ("✗", "Fails: show the counterexample"),
        None => ("?", "No verdict: show why"),
    };
    if is_stale {
        format!("Stale, the model has changed. {verdict}")
    } else {
        format!("{mark} {verdict}")
    }
}

/// The outcome as `model-check` prints it in JSON, with `stale` added.
pub(super) fn verdict(query: &Query, subject: &Subject) -> Option<Value> {
    let verdicts = &query.session.verdicts;
    let State::Done(outcome, checked) =
        verdicts.of(&subject.uri).remove(subject.property.as_ref()?)?
    else {
        return None;
    };
    let mut answer = serde_json::to_value(&*outcome).ok()?;
    answer["stale"] = (checked != verdicts.digest(&query.revision)).into();
    Some(answer)
}
