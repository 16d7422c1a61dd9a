//! The time limit and cancel flag that every loop polls.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why a question got no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Undecided {
    OutOfTime,
    Cancelled,
    /// A method reached its limit on steps or memory.
    TooLarge,
}

impl std::fmt::Display for Undecided {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Undecided::OutOfTime => "out of time",
            Undecided::Cancelled => "cancelled",
            Undecided::TooLarge => "too large to decide",
        })
    }
}

impl std::error::Error for Undecided {}

pub(crate) type Result<T> = std::result::Result<T, Undecided>;

/// A flag that another thread raises to stop the work. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// When to give up. The default is never.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    cancel: Option<Cancel>,
    has_run_out: Arc<AtomicBool>,
}

impl Budget {
    /// A budget that ends `time` from now.
    pub fn new(time: Duration) -> Budget {
        Budget { deadline: Instant::now().checked_add(time), ..Budget::default() }
    }

    #[must_use]
    pub fn with_cancel(self, cancel: &Cancel) -> Budget {
        Budget { cancel: Some(cancel.clone()), ..self }
    }

    /// An error once the time is up or the flag is raised.
    pub fn check(&self) -> Result<()> {
        if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            Err(Undecided::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.has_run_out.store(true, Ordering::Relaxed);
            Err(Undecided::OutOfTime)
        } else {
            Ok(())
        }
    }

    /// Whether some work was told that the time is up. Work that merely ended late is whole.
    #[doc(hidden)]
    pub fn has_run_out(&self) -> bool {
        self.has_run_out.load(Ordering::Relaxed)
    }
}

/// A budget with a limit on steps as well.
///
/// Methods take turns by steps and never by the clock, so that the same method wins, with the same
/// witness, on every run. A step is meant to take some tens of nanoseconds.
pub(crate) struct Fuel<'a> {
    budget: &'a Budget,
    limit: u64,
    spent: Cell<u64>,
    next_poll: Cell<u64>,
}

impl<'a> Fuel<'a> {
    const STEPS_BETWEEN_POLLS: u64 = 4096;

    pub(crate) fn new(budget: &'a Budget, limit: u64) -> Fuel<'a> {
        let next_poll = Cell::new(limit.min(Self::STEPS_BETWEEN_POLLS));
        Fuel { budget, limit, spent: Cell::new(0), next_poll }
    }

    #[inline]
    pub(crate) fn burn(&self, steps: usize) -> Result<()> {
        let spent = self.spent.get() + steps as u64;
        self.spent.set(spent);
        if spent < self.next_poll.get() { Ok(()) } else { self.poll() }
    }

    /// A separate limit under the same budget.
    pub(crate) fn fork(&self, limit: u64) -> Fuel<'a> {
        Fuel::new(self.budget, limit)
    }

    /// Adds the steps of a task that had its own limit. The next [`Fuel::burn`] notices.
    pub(crate) fn charge(&self, steps: u64) {
        self.spent.set(self.spent.get() + 2 * steps);
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent.get()
    }

    #[cold]
    fn poll(&self) -> Result<()> {
        self.budget.check()?;
        if self.spent.get() >= self.limit {
            return Err(Undecided::TooLarge);
        }
        self.next_poll.set(self.limit.min(self.spent.get() + Self::STEPS_BETWEEN_POLLS));
        Ok(())
    }
}

/// Turns "this method ran out of steps" into `None`, so that the next method gets its turn.
pub(crate) fn attempt<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Undecided::TooLarge) => Ok(None),
        other => other.map(Some),
    }
}
