//! What outside checkers have said of the open documents, and which checks are still running.

use std::hash::Hash;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use lsp_types::{Position, ProgressToken, Url};
use ltl_analysis::grammar::Digest;
use ltl_analysis::{Cancel, Code, Finding, Span};
use ltl_checkers::Outcome;
use rustc_hash::FxHashMap;

use super::revision::Revision;
use super::unpoisoned;

#[derive(Default)]
pub(super) struct Verdicts {
    /// By document, and by the name or else the text of the property.
    states: Mutex<FxHashMap<Url, FxHashMap<String, State>>>,
    is_weakly_fair: AtomicBool,
}

#[derive(Clone)]
pub(super) enum State {
    /// The token names the request that started it.
    Running(Cancel, ProgressToken),
    /// With the digest of the model that was checked.
    Done(Arc<Outcome>, Digest),
}

impl Verdicts {
    pub(super) fn is_empty(&self) -> bool {
        unpoisoned(self.states.lock()).is_empty()
    }

    pub(super) fn of(&self, uri: &Url) -> FxHashMap<String, State> {
        unpoisoned(self.states.lock()).get(uri).cloned().unwrap_or_default()
    }

    pub(super) fn set_fairness(&self, is_weakly_fair: bool) {
        self.is_weakly_fair.store(is_weakly_fair, Ordering::Relaxed);
    }

    /// Covers all that a verdict depends on. For workers only: this may parse.
    pub(super) fn digest(&self, revision: &Revision) -> Digest {
        let (document, settings) = (revision.document(), revision.settings());
        let included = document.host().into_iter().flat_map(|file| &file.included);
        Digest::of(|hasher| {
            (document.text(), &settings.defines, &settings.include_folders).hash(hasher);
            self.is_weakly_fair.load(Ordering::Relaxed).hash(hasher);
            included.for_each(|file| file.text.hash(hasher));
        })
    }

    /// A check of this property that is still running is given up.
    pub(super) fn start(&self, uri: &Url, property: &str, cancel: Cancel, request: &ProgressToken) {
        let mut states = unpoisoned(self.states.lock());
        let running = State::Running(cancel, request.clone());
        let earlier = states.entry(uri.clone()).or_default().insert(property.to_owned(), running);
        earlier.iter().for_each(State::cancel);
    }

    /// Does nothing if another request has taken the property over. `None` leaves it unchecked.
    pub(super) fn end(
        &self,
        uri: &Url,
        property: &str,
        request: &ProgressToken,
        done: Option<State>,
    ) {
        let mut states = unpoisoned(self.states.lock());
        let Some(states) = states.get_mut(uri) else { return };
        if matches!(states.get(property), Some(State::Running(_, own)) if own == request) {
            states.remove(property);
            states.extend(done.map(|done| (property.to_owned(), done)));
        }
    }

    /// Cancels the check of one property, or all of the document's.
    pub(super) fn cancel(&self, uri: &Url, property: Option<&str>) {
        let is_meant = |own: &str| property.is_none_or(|property| property == own);
        self.of(uri).iter().filter(|(own, _)| is_meant(own)).for_each(|(_, state)| state.cancel());
    }

    pub(super) fn cancel_request(&self, request: &ProgressToken) {
        let is_meant = |state: &&State| matches!(state, State::Running(_, own) if own == request);
        let states = unpoisoned(self.states.lock());
        states.values().flat_map(|it| it.values()).filter(is_meant).for_each(State::cancel);
    }

    pub(super) fn forget(&self, uri: &Url) {
        self.cancel(uri, None);
        unpoisoned(self.states.lock()).remove(uri);
    }

    /// The errors that kept a checker from a verdict on this very text, at their lines.
    pub(super) fn refusals(&self, revision: &Revision) -> Vec<Finding> {
        let states = self.of(&revision.uri);
        let digest = (!states.is_empty()).then(|| self.digest(revision));
        let mut findings = Vec::new();
        for state in states.values() {
            let State::Done(outcome, checked) = state else { continue };
            if Some(*checked) != digest || outcome.holds.is_some() {
                continue;
            }
            for problem in &outcome.problems {
                let Some(place) = &problem.place else { continue };
                let (line, message) = match place.file == revision.model_path() {
                    true => (place.line, problem.message.clone()),
                    false => (outcome.place.line, problem.to_string()),
                };
                findings.push(Finding::new(Code::SyntaxError, line_span(revision, line), message));
            }
        }
        findings
            .sort_by(|left, right| (left.span, &left.message).cmp(&(right.span, &right.message)));
        findings.dedup();
        findings
    }
}

impl State {
    fn cancel(&self) {
        if let State::Running(cancel, _) = self {
            cancel.cancel();
        }
    }
}

/// Without its indent. `line` counts from 1.
fn line_span(revision: &Revision, line: usize) -> Span {
    let at = |column| revision.text.offset(Position::new(line.saturating_sub(1) as u32, column));
    let text = &revision.document().text()[at(0)..at(u32::MAX)];
    Span::new(at(u32::MAX) - text.trim_start().len(), at(u32::MAX))
}
