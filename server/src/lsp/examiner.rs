//! Keeps one document's findings current: starts work on the properties that an edit made,
//! cancels it on those that it removed, and publishes what is known.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use ltl_analysis::{Budget, Cancel, Context, Examination, Finding, Key, Relations, Settings, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use tokio::sync::watch;

use super::diagnostics::Publisher;
use super::job::{Job, Progress};
use super::pool;
use super::revision::Revision;
use super::session::{Session, Warning};
use super::snapshot::{Snapshot, Snapshots};
use super::typing::Typing;

/// How long an edit's findings wait for the edited property, so that they do not blink.
const GRACE: Duration = Duration::from_millis(25);
/// The pause in typing after which properties are compared with each other.
const PAUSE: Duration = Duration::from_millis(150);
/// Added for each property. In a large file that work takes seconds, and the next key would waste it.
const PAUSE_PER_PROPERTY: Duration = Duration::from_micros(50);

enum Event {
    Revised(Arc<Revision>),
    Configured(Settings),
    /// An outside checker has started or ended.
    Checked,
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
            examinations: Vec::new(),
            advanced: FxHashSet::default(),
            published: Arc::default(),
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

    pub(super) fn republish(&self) {
        _ = self.events.send(Event::Checked);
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
    /// For each of those, as it was when it was last published.
    examinations: Vec<Arc<Examination>>,
    /// The keys whose entries have got further since.
    advanced: FxHashSet<Key>,
    /// The last list that was sent.
    published: Arc<Vec<u8>>,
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
                Event::Checked => self.publish_by(Instant::now()),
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
            (self.keys, self.examinations, self.pending, self.relations.key) = Default::default();
        }
        self.settings = settings;
    }

    fn record(&mut self, key: Key, progress: Progress) {
        let Some(entry) = self.entries.get_mut(&key) else { return };
        entry.progress = progress;
        self.advanced.insert(key);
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
        let (mut fresh, mut known) = (Vec::new(), Vec::new());
        for (index, &key) in new[..new.len() - kept].iter().enumerate().skip(start) {
            let entry = self.entries.entry(key).or_insert_with(|| {
                fresh.push(document.property(index));
                Entry::default()
            });
            entry.users += 1;
            known.push(entry.progress.examination.clone());
        }
        self.examinations.splice(start..old.len() - kept, known);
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
            let pause = PAUSE + PAUSE_PER_PROPERTY * self.keys.len() as u32;
            self.relations =
                RelationWork { key, start_at: Some(now + pause), running: None, latest };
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
        let advanced = std::mem::take(&mut self.advanced);
        for (key, examination) in self.keys.iter().zip(&mut self.examinations) {
            if advanced.contains(key) {
                *examination = self.entries[key].progress.examination.clone();
            }
        }
        self.announce(Snapshot {
            document: Some(self.revision.document().clone()),
            examinations: self.examinations.clone(),
            relations: self.relations.latest.clone(),
            others: self.session.verdicts.refusals(&self.revision),
            ..Snapshot::default()
        });
        self.rested_at = Instant::now() + 3 * started.elapsed();
    }

    fn announce(&mut self, findings: Snapshot) {
        let report = Arc::new(Snapshot {
            serial: self.revision.serial,
            settings: self.settings.clone(),
            pending: findings.examinations.iter().filter(|it| !it.is_complete()).count(),
            is_relating: self.relations.start_at.is_some() || self.relations.running.is_some(),
            ..findings
        });
        let (last, mut listed) = (self.reporter.borrow().clone(), report.list());
        self.release_at = self.typing.sift(&self.revision, &mut listed);
        let list = self.publisher.prepare(&self.revision, &listed);
        let is_news = last.serial != report.serial || list != self.published;
        // The report is stored and published in one step. So an editor can ask for a fix at once, and no
        // answer that rests on this report overtakes the list.
        self.reporter.send_modify(|current| {
            *current = report.clone();
            if is_news {
                self.publisher.publish(list.clone());
            }
        });
        self.published = list;
    }

    /// After a panic outside any one property: says so, and starts afresh at the next edit.
    fn give_up(&mut self) {
        (self.keys, self.examinations, self.entries, self.pending) = Default::default();
        (self.relations, self.publish_at) = (RelationWork::default(), None);
        self.announce(Snapshot {
            others: vec![Finding::fault(Span::default())],
            ..Default::default()
        });
    }
}
