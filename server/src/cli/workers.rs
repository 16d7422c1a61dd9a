//! Spreads files and properties over threads, and shows how far the work is.

use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use ltl_analysis::{Budget, Cache, Context, Finding, Property, Settings, Span};
use rayon::prelude::*;

use super::arguments::Common;
use super::input::{Input, Source};
use super::output::Output;

pub(super) struct Workers<'a> {
    common: &'a Common,
    /// `None` for one job, which runs on the calling thread.
    pool: Option<rayon::ThreadPool>,
    cache: Cache,
    progress: ProgressBar,
    started: Instant,
}

impl<'a> Workers<'a> {
    /// Files are reported in order, so this many are in memory at once.
    const FILES_AT_ONCE: usize = 16;
    const QUIET_TIME: Duration = Duration::from_millis(700);

    pub(super) fn new(common: &'a Common) -> Workers<'a> {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        // More threads than cores would only spend each other's time budgets.
        let jobs = common.jobs.map_or(usize::MAX, NonZeroUsize::get).min(cores());
        let builder = rayon::ThreadPoolBuilder::new().stack_size(ltl_analysis::STACK_SIZE);
        let pool = (jobs > 1).then(|| builder.num_threads(jobs).build().ok()).flatten();
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len} properties, {elapsed}");
        let progress = ProgressBar::with_draw_target(Some(0), ProgressDrawTarget::hidden())
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Workers { common, pool, cache: Cache::default(), progress, started: Instant::now() }
    }

    fn map<T: Sync, R: Send>(&self, items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
        match &self.pool {
            Some(pool) if items.len() > 1 => {
                pool.install(|| items.par_iter().with_max_len(1).map(&work).collect())
            }
            _ => items.iter().map(work).collect(),
        }
    }

    /// Reads and works on the inputs side by side, and reports on them in order. One that fails
    /// does not stop the others.
    pub(super) fn each_source<R: Send>(
        &self,
        inputs: &[Input],
        output: &mut Output,
        work: impl Fn(&Source) -> R + Sync,
        mut report: impl FnMut(&Source, R, &mut Output) -> Result<(), String>,
    ) {
        let mut previous_error = None;
        for batch in inputs.chunks(Self::FILES_AT_ONCE) {
            let results = self.map(batch, |input| {
                let read = || input.read(self.common).map(|source| (work(&source), source));
                catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(crashed(input)))
            });
            self.progress.suspend(|| {
                for result in results {
                    let error =
                        result.and_then(|(done, source)| report(&source, done, output)).err();
                    // Broken settings fail every file of their folder in the same words.
                    if let Some(message) = error.as_ref().filter(|_| error != previous_error) {
                        output.fail(message);
                    }
                    previous_error = error;
                }
            });
        }
        self.progress.finish_and_clear();
    }

    /// Works on each property within its own budget.
    pub(super) fn each_property<R: Send>(
        &self,
        properties: &[Property],
        settings: &Settings,
        work: impl Fn(Property, &Context) -> R + Sync,
    ) -> Vec<R> {
        self.progress.inc_length(properties.len() as u64);
        self.map(properties, |&property| {
            let result = self.within_timeout(settings, |context| work(property, context));
            self.progress.inc(1);
            if self.progress.is_hidden() && self.started.elapsed() > Self::QUIET_TIME {
                // This stays hidden where standard error is not a terminal.
                self.progress.set_draw_target(ProgressDrawTarget::stderr());
            }
            result
        })
    }

    pub(super) fn within_timeout<R>(
        &self,
        settings: &Settings,
        work: impl FnOnce(&Context) -> R,
    ) -> R {
        work(&Context { budget: &Budget::new(settings.timeout()), cache: &self.cache })
    }
}

/// Turns a panic in `work` into an error at `span`.
pub(super) fn guarded<R>(span: Span, work: impl FnOnce() -> R) -> Result<R, Finding> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| Finding::fault(span))
}

fn crashed(input: &Input) -> String {
    let name = match input {
        Input::File(path) => path.display().to_string(),
        _ => "the input".to_owned(),
    };
    format!("a fault in ltl-analyzer stopped the analysis of {name}: please report it")
}

#[cfg(test)]
mod tests {
    use clap::Parser;
    use ltl_analysis::{Code, Dialect, Document};

    use super::*;
    use crate::cli::arguments::{Arguments, Command};

    #[test]
    fn a_panic_costs_one_property() {
        let Command::Check(check) = Arguments::parse_from(["", "check"]).command else { panic!() };
        let document = Document::new(Dialect::Ltl, "G a\nG b\nG c".into(), None);
        let properties: Vec<Property> = document.properties().collect();
        let work = |property: Property, _: &Context| {
            guarded(Span::default(), || {
                assert_ne!(property.index(), 1);
                property.index()
            })
        };
        let results =
            Workers::new(&check.common).each_property(&properties, &Settings::default(), work);
        let results: Vec<_> = results.into_iter().map(|r| r.map_err(|error| error.code)).collect();
        assert_eq!(results, [Ok(0), Err(Code::NotAnalysed), Ok(2)]);
    }
}
