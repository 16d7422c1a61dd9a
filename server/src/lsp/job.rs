//! One property's way through the pool: its class, then its lints, with more time at each try.

use std::sync::Arc;
use std::time::Duration;

use ltl_analysis::{Budget, Cancel, Context, Document, Examination, Property};

use super::pool::Pool;

/// The time for a stage in each lane but the last. Each is a tenth of the next, so a retry costs little.
const SLICES: [Duration; 2] = [Duration::from_millis(20), Duration::from_millis(200)];

/// What is known of a property so far.
#[derive(Clone, Default)]
pub(super) struct Progress {
    pub(super) examination: Arc<Examination>,
    /// A longer timeout might find more.
    pub(super) ran_out: bool,
}

type Stage = fn(&Examination, Property, &Context) -> Examination;

pub(super) struct Job {
    pub(super) document: Document,
    pub(super) index: usize,
    pub(super) timeout: Duration,
    pub(super) cancel: Cancel,
    /// Is called after each stage.
    pub(super) deliver: Box<dyn Fn(Progress) + Send>,
}

impl Job {
    pub(super) fn start(self, pool: &Arc<Pool>) {
        self.queue(pool.clone(), 0, Progress::default(), Examination::advanced);
    }

    fn queue(self, pool: Arc<Pool>, lane: usize, known: Progress, stage: Stage) {
        pool.clone().checks[lane].run(move || self.run(pool, lane, known, stage));
    }

    fn run(self, pool: Arc<Pool>, lane: usize, mut known: Progress, stage: Stage) {
        let property = self.document.property(self.index);
        let slice = SLICES.get(lane).map_or(self.timeout, |&slice| slice.min(self.timeout));
        while !known.examination.is_complete() && !self.cancel.is_cancelled() {
            let budget = Budget::new(slice).with_cancel(&self.cancel);
            let next = stage(
                &known.examination,
                property,
                &Context { budget: &budget, cache: &pool.cache },
            );
            let ran_out = budget.has_run_out();
            if self.cancel.is_cancelled() {
                return;
            }
            if ran_out && slice < self.timeout {
                return self.queue(pool, lane + 1, known, stage);
            }
            known = Progress { examination: Arc::new(next), ran_out: ran_out || known.ran_out };
            (self.deliver)(known.clone());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use ltl_analysis::Dialect;

    use super::*;

    #[test]
    fn endless_properties_delay_no_other_and_stop_when_cancelled() {
        let stage: Stage = |known, property, context| {
            while property.text().contains("endless") && context.budget.check().is_ok() {
                std::thread::sleep(Duration::from_millis(1));
            }
            known.advanced(property, context)
        };
        let text = format!("{0}G easy\n{0}", "G endless\n".repeat(20));
        let document = Document::new(Dialect::Ltl, text, None);
        let (pool, cancel) = (Arc::new(Pool::new()), Cancel::default());
        let (sender, completed) = mpsc::channel();
        for index in 0..document.properties().len() {
            let sender = sender.clone();
            let deliver = Box::new(move |progress: Progress| {
                if progress.examination.is_complete() {
                    sender.send(index).unwrap();
                }
            });
            let (document, cancel) = (document.clone(), cancel.clone());
            let job = Job { document, index, timeout: Duration::MAX, cancel, deliver };
            job.queue(pool.clone(), 0, Progress::default(), stage);
        }
        drop(sender);
        assert_eq!(completed.recv().unwrap(), 20);
        cancel.cancel();
        assert_eq!(completed.iter().count(), 0);
    }
}
