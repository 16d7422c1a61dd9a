//! Keeps one document's findings current: starts work on the properties that an edit made,
//! cancels it on those that it removed, and publishes what is known.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use ltl_analysis::{
    Budget, Cancel, Context, Document, Examination, Finding, Key, Relations, Schedule, Settings,
    Span,
};
use rustc_hash::{FxHashMap, FxHashSet};
use tokio::sync::watch;

use super::diagnostics::Publisher;
use super::job::{Job, Progress};
use super::pool;
use super::revision::Revision;
use super::session::{Session, Warning};
use super::typing::Typing;

/// How long an edit's findings wait for the edited property, so that they do not blink.
const GRACE: Duration = Duration::from_millis(25);
/// The pause in typing after which properties are compared with each other.
const PAUSE: Duration = Duration::from_millis(150);

/// All that is known of one revision at one moment.
#[derive(Default)]
pub(super) struct Snapshot {
    pub(super) serial: u64,
    pub(super) settings: Settings,
    /// As published, and those that are held back while the user types.
    pub(super) findings: Vec<Finding>,
    /// By the index of the property.
    pub(super) examinations: Vec<Arc<Examination>>,
    /// How many of those are not complete.
    pub(super) pending: usize,
    pub(super) is_relating: bool,
}

pub(super) type Snapshots = watch::Receiver<Arc<Snapshot>>;

enum Event {
    Revised(Arc<Revision>),
    Configured(Settings),
    /// If the flag is raised, the work was cancelled after this result was sent, and it is ignored.
    Examined(Key, Cancel, Progress),
    Related(Cancel, Relations),
    Closed,
}

/// Dropping it stops the work and withdraws the findings.
pub(super) struct Examiner {
    pub(super) reports: Snapshots,
    events: mpsc::Sender<Event>,
    publisher: Arc<Publisher>,
}

impl Examiner {
    pub(super) fn start(
        session: Arc<Session>,
        revision: Arc<Revision>,
        editor: Settings,
    ) -> Examiner {
        let (events, inbox) = mpsc::channel();
        let (reporter, reports) = watch::channel(Arc::default());
        let publisher = Arc::new(Publisher::new(session.clone(), revision.uri.clone()));
        _ = events.send(Event::Configured(editor));
        let worker = Worker {
            session,
            events: events.clone(),
            publisher: publisher.clone(),
            reporter,
            revision,
            settings: Settings::default(),
            keys: Vec::new(),
            entries: FxHashMap::default(),
            pending: 0,
            awaited: FxHashSet::default(),
            relations: RelationWork::default(),
            publish_at: None,
            rested_at: Instant::now(),
            typing: Typing::default(),
            release_at: None,
            warning: None,
        };
        pool::spawn(move || worker.run(&inbox));
        Examiner { reports, events, publisher }
    }

    pub(super) fn revise(&self, revision: Arc<Revision>) {
        _ = self.events.send(Event::Revised(revision));
    }

    /// Reads `ltl-analyzer.toml` again too.
    pub(super) fn configure(&self, editor: Settings) {
        _ = self.events.send(Event::Configured(editor));
    }
}

impl Drop for Examiner {
    fn drop(&mut self) {
        self.publisher.withdraw();
        _ = self.events.send(Event::Closed);
    }
}

/// Cancels its work when dropped.
#[derive(Default)]
pub(super) struct CancelOnDrop(pub(super) Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

#[derive(Default)]
struct Entry {
    progress: Progress,
    work: CancelOnDrop,
    /// How many properties have its key.
    users: usize,
}

impl Entry {
    fn is_complete(&self) -> bool {
        self.progress.examination.is_complete()
    }
}

/// The editor's schedule: the work goes on elsewhere, and a report has what is known by now.
struct SoFar {
    examinations: Vec<Arc<Examination>>,
    relations: Arc<Relations>,
}

impl Schedule for SoFar {
    fn examinations(&mut self, _: &Document) -> Vec<Arc<Examination>> {
        self.examinations.clone()
    }

    fn relations(&mut self, _: &Document) -> Arc<Relations> {
        self.relations.clone()
    }
}

#[derive(Default)]
struct RelationWork {
    key: Option<Key>,
    start_at: Option<Instant>,
    running: Option<CancelOnDrop>,
    /// Perhaps of an earlier revision. What it says of the properties that remain is still true.
    latest: Arc<Relations>,
}

struct Worker {
    session: Arc<Session>,
    events: mpsc::Sender<Event>,
    publisher: Arc<Publisher>,
    reporter: watch::Sender<Arc<Snapshot>>,
    revision: Arc<Revision>,
    settings: Settings,
    /// Those of the properties that the entries were last made for, in order.
    keys: Vec<Key>,
    entries: FxHashMap<Key, Entry>,
    /// How many entries are not complete.
    pending: usize,
    /// Those of them that the latest edit made.
    awaited: FxHashSet<Key>,
    relations: RelationWork,
    publish_at: Option<Instant>,
    /// Results that trickle in are held until then, so that publishing takes a fraction of the time.
    rested_at: Instant,
    typing: Typing,
    /// When the errors that are held back fall due.
    release_at: Option<Instant>,
    /// About `ltl-analyzer.toml`.
    warning: Option<Warning>,
}

impl Worker {
    fn run(mut self, inbox: &mpsc::Receiver<Event>) {
        loop {
            let wake_at = [self.publish_at, self.release_at, self.relations.start_at];
            let wake_at = wake_at.into_iter().flatten().min();
            let wait = wake_at.map_or(Duration::MAX, |at| at.duration_since(Instant::now()));
            let first = match inbox.recv_timeout(wait) {
                Err(RecvTimeoutError::Disconnected) => return,
                first => first.ok(),
            };
            let events: Vec<Event> = first.into_iter().chain(inbox.try_iter()).collect();
            if events.iter().any(|event| matches!(event, Event::Closed)) {
                return;
            }
            if catch_unwind(AssertUnwindSafe(|| self.step(events))).is_err() {
                self.give_up();
            }
        }
    }

    fn step(&mut self, events: Vec<Event>) {
        let mut changed = false;
        for event in events {
            changed |= matches!(event, Event::Revised(_) | Event::Configured(_));
            match event {
                Event::Revised(revision) => self.revision = revision,
                Event::Configured(editor) => self.configure(&editor),
                Event::Examined(key, work, progress) if !work.is_cancelled() => {
                    self.record(key, progress);
                }
                Event::Related(work, relations) if !work.is_cancelled() => {
                    (self.relations.running, self.relations.latest) = (None, Arc::new(relations));
                    self.publish_by(self.rested_at);
                }
                _ => {}
            }
        }
        if changed {
            self.reconcile();
        }
        if self.relations.start_at.take_if(|at| *at <= Instant::now()).is_some() {
            self.relate();
        }
        if let Some(due) = self.release_at.filter(|at| *at <= Instant::now()) {
            self.publish_by(due);
        }
        if self.publish_at.take_if(|at| *at <= Instant::now()).is_some() {
            self.publish();
        }
    }

    fn publish_by(&mut self, time: Instant) {
        self.publish_at = Some(self.publish_at.map_or(time, |at| at.min(time)));
    }

    fn configure(&mut self, editor: &Settings) {
        let found = self.revision.path().map(|path| Settings::discover(&path)).transpose();
        self.warning = found.as_ref().err().map(|error| self.session.warn(error));
        let settings = found.unwrap_or_default().unwrap_or_default().overlaid(editor);
        if settings.timeout() != self.settings.timeout() {
            self.entries.retain(|_, entry| entry.is_complete() && !entry.progress.ran_out);
            self.entries.values_mut().for_each(|entry| entry.users = 0);
            (self.keys, self.pending, self.relations.key) = (Vec::new(), 0, None);
        }
        self.settings = settings;
    }

    fn record(&mut self, key: Key, progress: Progress) {
        let Some(entry) = self.entries.get_mut(&key) else { return };
        entry.progress = progress;
        let is_complete = entry.is_complete();
        self.pending -= usize::from(is_complete);
        let was_awaited = is_complete && self.awaited.remove(&key);
        if self.pending == 0 || (was_awaited && self.awaited.is_empty()) {
            self.publish_by(Instant::now());
        } else {
            self.publish_by(self.rested_at.max(Instant::now() + GRACE));
        }
    }

    /// Makes the entries those of the current revision's properties. Only the stretch between the
    /// first and the last key that changed is looked up.
    fn reconcile(&mut self) {
        let revision = self.revision.clone();
        let document = revision.document();
        let keys = document.properties().map(|property| property.key()).collect();
        let (old, new) = (std::mem::replace(&mut self.keys, keys), &self.keys);
        let is_same = |(old, new): &(&Key, &Key)| old == new;
        let start = old.iter().zip(new).take_while(is_same).count();
        let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
        let kept = ends.take_while(is_same).count();
        self.awaited.clear();
        let mut fresh = Vec::new();
        for (index, &key) in new[..new.len() - kept].iter().enumerate().skip(start) {
            let entry = self.entries.entry(key).or_insert_with(|| {
                fresh.push(document.property(index));
                Entry::default()
            });
            entry.users += 1;
        }
        self.pending += fresh.len();
        for key in &old[start..old.len() - kept] {
            let entry = self.entries.get_mut(key).expect("each key has an entry");
            entry.users -= 1;
            if entry.users == 0 {
                self.pending -= usize::from(!entry.is_complete());
                self.entries.remove(key);
            }
        }
        if old.is_empty() {
            self.entries.retain(|_, entry| entry.users > 0);
        }

        // The newest job runs first, and the top of a file is what its reader sees first.
        for property in fresh.into_iter().rev() {
            let key = property.key();
            let (events, cancel) = (self.events.clone(), self.entries[&key].work.0.clone());
            let job = Job {
                document: document.clone(),
                index: property.index(),
                timeout: self.settings.timeout(),
                cancel: cancel.clone(),
                deliver: Box::new(move |progress| {
                    _ = events.send(Event::Examined(key, cancel.clone(), progress));
                }),
            };
            job.start(&self.session.pool);
            self.awaited.insert(key);
        }
        let now = Instant::now();
        self.publish_by(if self.awaited.is_empty() { now } else { now + GRACE });

        let key = Some(document.relations_key());
        if self.relations.key != key {
            let latest = self.relations.latest.clone();
            self.relations =
                RelationWork { key, start_at: Some(now + PAUSE), running: None, latest };
        }
    }

    fn relate(&mut self) {
        let cancel = self.relations.running.insert(CancelOnDrop::default()).0.clone();
        let (document, timeout) = (self.revision.document().clone(), self.settings.timeout());
        let (events, pool) = (self.events.clone(), self.session.pool.clone());
        self.session.pool.checks[2].run(move || {
            let budget = Budget::new(timeout).with_cancel(&cancel);
            let context = Context { budget: &budget, cache: &pool.cache };
            _ = events.send(Event::Related(cancel, document.relations(&context)));
        });
    }

    fn publish(&mut self) {
        let started = Instant::now();
        let document = self.revision.document();
        let examination = |key| self.entries[key].progress.examination.clone();
        let mut known = SoFar {
            examinations: self.keys.iter().map(examination).collect(),
            relations: self.relations.latest.clone(),
        };
        let mut findings = ltl_analysis::Report::of(document, &self.settings, &mut known).findings;
        findings.extend(self.session.verdicts.refusals(&self.revision));
        self.announce(findings, known.examinations);
        self.rested_at = Instant::now() + 3 * started.elapsed();
    }

    fn announce(&mut self, findings: Vec<Finding>, examinations: Vec<Arc<Examination>>) {
        let report = Arc::new(Snapshot {
            serial: self.revision.serial,
            settings: self.settings.clone(),
            findings,
            pending: examinations.iter().filter(|examination| !examination.is_complete()).count(),
            examinations,
            is_relating: self.relations.start_at.is_some() || self.relations.running.is_some(),
        });
        let last = self.reporter.borrow().clone();
        let (shown, release_at) = self.typing.sift(&self.revision, &report.findings);
        let is_released = std::mem::replace(&mut self.release_at, release_at) != release_at;
        let is_news =
            is_released || last.serial != report.serial || last.findings != report.findings;
        let list = is_news.then(|| self.publisher.prepare(&self.revision, shown));
        // The report is stored and published in one step. So an editor can ask for a fix at once, and no
        // answer that rests on this report overtakes the list.
        self.reporter.send_modify(|current| {
            *current = report;
            list.into_iter().for_each(|list| self.publisher.publish(list));
        });
    }

    /// After a panic outside any one property: says so, and starts afresh at the next edit.
    fn give_up(&mut self) {
        (self.keys, self.entries, self.pending) = Default::default();
        (self.relations, self.publish_at) = (RelationWork::default(), None);
        self.announce(vec![Finding::fault(Span::default())], Vec::new());
    }
}
