//! Generates, compiles and runs SPIN's verifier, until its search is complete or finds a violation.

use std::time::Duration;

use super::trail::{self, Replay};
use crate::model::Task;
use crate::outcome::{Counterexample, Problem};
use crate::process::{Ran, Stop};
use crate::programs;
use crate::source::{Source, compiler_errors, last_words};

/// Optimising the verifier takes about this long, so only a longer search is worth it.
const QUICK_SEARCH: Duration = Duration::from_secs(2);
const FIRST_DEPTH: u64 = 100_000;
/// The stack then takes about a gigabyte.
const MAX_DEPTH: u64 = 20_000_000;
const MAX_STATE_BYTES: u64 = 1 << 20;
/// A trail of more lines than this is worth a breadth-first search for a shorter one.
const SHORT_TRAIL: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct Search {
    pub(super) needs_cycles: bool,
    pub(super) may_reduce: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    Nothing,
    Violation,
}

pub(super) struct Verifier<'a> {
    task: &'a Task<'a>,
    file: String,
    source: Source,
    has_own_claim: bool,
    search: Search,
    is_optimised: bool,
    ignores_assertions: bool,
    depth: u64,
    state_bytes: u64,
    /// Weak fairness keeps two bits for each process, in this many bytes.
    fairness_bytes: u64,
}

impl<'a> Verifier<'a> {
    /// For the model with `claim` in the place of the statement, or with the statement as written.
    pub(super) fn new(
        task: &'a Task,
        name: &str,
        claim: Option<&str>,
        search: Search,
    ) -> Result<Verifier<'a>, Stop> {
        let (file, source) = (format!("{name}.pml"), task.source(claim));
        task.scratch.write(&file, &source.text)?;
        let verifier = Verifier {
            task,
            file,
            source,
            has_own_claim: claim.is_some(),
            search,
            is_optimised: false,
            ignores_assertions: false,
            depth: FIRST_DEPTH,
            state_bytes: 1024,
            fairness_bytes: 3,
        };
        let ran = verifier.spin(&["-a"])?;
        let said = ran.output + &ran.errors;
        let is_refused = said.contains("Error") || said.contains("tl_spin");
        if is_refused || !ran.is_success {
            return Err(Stop::Failed(verifier.errors(&said)));
        }
        verifier.compile(&[])?;
        Ok(verifier)
    }

    fn spin(&self, flags: &[&str]) -> Result<Ran, Stop> {
        let (scratch, arguments) = (&self.task.scratch, [flags, &[&self.file]].concat());
        scratch.run(scratch.command(&self.task.model.checker, &arguments))
    }

    /// Reads lines such as `spin: property.pml:1, Error: undeclared variable: y`.
    fn errors(&self, said: &str) -> Vec<Problem> {
        let problem = |line: &str| {
            let (place, message) = line.split_once(", Error: ")?;
            let place = self.place(place).unwrap_or_else(|| self.task.check.place.clone());
            let message = format!("SPIN says: {}", message.replace('\t', "; "));
            Some(Problem { message, place: Some(place) })
        };
        let mut problems: Vec<Problem> = said.lines().filter_map(problem).take(5).collect();
        problems.dedup();
        if problems.is_empty() {
            let of_formula = said.lines().find_map(|line| line.strip_prefix("tl_spin: "));
            let place = of_formula.map(|_| self.task.check.place.clone());
            let message = format!("SPIN says: {}", last_words(of_formula.unwrap_or(said)));
            problems.push(Problem { message, place });
        }
        problems
    }

    fn place(&self, text: &str) -> Option<crate::Place> {
        self.source.origin(trail::line_in(text, &self.file)?).cloned()
    }

    fn compile(&self, more: &[&str]) -> Result<(), Stop> {
        let (scratch, model) = (&self.task.scratch, self.task.model);
        let level = if self.is_optimised { "-O2" } else { "-O0" };
        let compiler = programs::compiler().map_err(Stop::because)?;
        let mut command =
            scratch.command(&compiler, &[&["-w", level, "-o", "pan", "pan.c"], more].concat());
        command.arg(format!("-DVECTORSZ={}", self.state_bytes));
        command.args((!self.search.needs_cycles).then_some("-DSAFETY"));
        command.args((!self.search.may_reduce).then_some("-DNOREDUCE"));
        command.args(self.is_fair().then(|| format!("-DNFAIR={}", self.fairness_bytes)));
        // Embedded C may include the model's own headers.
        if model.bare.contains("\\#include") {
            command.arg("-iquote").arg(std::path::absolute(model.path.with_file_name("."))?);
        }
        let ran = scratch.run(command)?;
        let is_compiled = ran.is_success.then_some(());
        is_compiled.ok_or_else(|| {
            let unplaced = |it: Problem| Problem { place: None, ..it };
            Stop::Failed(
                compiler_errors(&ran.errors, |name| name.into())
                    .into_iter()
                    .map(unplaced)
                    .collect(),
            )
        })
    }

    /// Every finite run goes on to a weakly fair one, so safety needs no fairness.
    fn is_fair(&self) -> bool {
        self.task.model.options.is_weakly_fair && self.search.needs_cycles
    }

    fn pan(&self, patience: Duration) -> Result<Option<Ran>, Stop> {
        let scratch = &self.task.scratch;
        // With `-b`, a search that reaches the depth limit ends there.
        let mut command = scratch.command(&scratch.path("pan"), &["-n", "-b", "-w18"]);
        command.arg(format!("-m{}", self.depth));
        command.args(self.search.needs_cycles.then_some("-a"));
        command.args(self.is_fair().then_some("-f"));
        command.args(self.ignores_assertions.then_some("-A"));
        scratch.start(command)?.wait(patience)
    }

    /// Adds to `notes` what it finds that is no violation of the property.
    pub(super) fn search(&mut self, notes: &mut Vec<Problem>) -> Result<Found, Stop> {
        loop {
            let patience = if self.is_optimised { Duration::MAX } else { QUICK_SEARCH };
            let Some(ran) = self.pan(patience)? else {
                self.is_optimised = true;
                self.compile(&[])?;
                continue;
            };
            let said = ran.output + &ran.errors;
            let error = said.lines().find_map(|line| line.strip_prefix("pan:1: ")).unwrap_or("");
            if said.contains("depth limit reached") || said.contains("depth too small") {
                if self.depth >= MAX_DEPTH {
                    let cause =
                        format!("the search was cut short: a run has over {MAX_DEPTH} steps");
                    return Err(Stop::because(cause));
                }
                self.depth = (self.depth * 15).min(MAX_DEPTH);
            } else if self.widen(&said) {
                self.compile(&[])?;
            } else if is_complete(&said) && ran.is_success {
                return Ok(Found::Nothing);
            } else if error.starts_with("end state in claim") {
                return Ok(Found::Violation);
            } else if error.starts_with("acceptance cycle") || error.starts_with("accept stutter") {
                return self.judge_cycle();
            } else if error.starts_with("assertion violated") && !error.contains("array index") {
                let replay = self.replay()?;
                if replay.claim_has_failed {
                    return Ok(Found::Violation);
                }
                let problem = Problem {
                    message: "an assertion of the model fails".to_owned(),
                    place: replay.failed_assertion,
                };
                // SPIN's own claims end in an assertion, so there they cannot be switched off.
                if !self.has_own_claim || self.ignores_assertions {
                    return Err(Stop::Failed(vec![problem]));
                }
                let message = format!("{}; the verdict ignores assertions", problem.message);
                notes.push(Problem { message, ..problem });
                self.ignores_assertions = true;
            } else {
                return Err(self.failure(error, &said));
            }
        }
    }

    /// Raises a limit that the verifier has asked to be compiled with, if there is one.
    fn widen(&mut self, said: &str) -> bool {
        if said.contains("VECTORSZ") && said.contains("too small") {
            self.state_bytes *= 8;
            self.state_bytes <= MAX_STATE_BYTES
        } else if said.contains("NFAIR") && self.is_fair() {
            self.fairness_bytes *= 4;
            self.fairness_bytes <= 256
        } else {
            let is_unsound = said.contains("with -DNOREDUCE") || said.contains("reduction invalid");
            is_unsound && std::mem::take(&mut self.search.may_reduce)
        }
    }

    /// SPIN reports a cycle through an `accept` label of the model as it does one of the claim.
    fn judge_cycle(&self) -> Result<Found, Stop> {
        let is_label = |before: &str| {
            let mut words = before.trim_end().rsplit(|it: char| !it.is_alphanumeric() && it != '_');
            words.next().is_some_and(|word| word.starts_with("accept"))
        };
        let has_labels = self.task.source(Some("")).text.split(':').any(is_label);
        if has_labels && !self.replay()?.is_accepted {
            return Err(Stop::because(
                "the search ended at a cycle that may be due to an `accept` label of the model",
            ));
        }
        Ok(Found::Violation)
    }

    fn failure(&self, error: &str, said: &str) -> Stop {
        if error.is_empty() {
            let cause =
                said.lines().find(|line| line.starts_with("pan: ") || line.contains("rror:"));
            let cause = cause.map_or_else(|| last_words(said), str::to_owned);
            return Stop::because(format!("the search was cut short: {cause}"));
        }
        let last_step = self
            .replay()
            .ok()
            .and_then(|replay| replay.failed_assertion.or(replay.run.steps.last()?.place.clone()));
        let message = format!("the search ended at an error of the model: {error}");
        Stop::Failed(vec![Problem { message, place: last_step }])
    }

    fn replay(&self) -> Result<Replay, Stop> {
        // Without `-w`, SPIN does not print a field of a structure when it changes.
        let verbose = self.task.check.formula.contains('.').then_some("-w");
        let flags: Vec<&str> = ["-t", "-p", "-g", "-b"].into_iter().chain(verbose).collect();
        let start = self.spin(&["-t", "-g", "-b", "-u1"])?.output;
        Ok(trail::read(self.task, &self.source, &self.file, &start, &self.spin(&flags)?.output))
    }

    /// The run that the last search found, or for a safety property the shortest one, if that is
    /// quick to find.
    pub(super) fn counterexample(&mut self) -> Result<Counterexample, Stop> {
        let scratch = &self.task.scratch;
        let name = format!("{}.trail", self.file);
        let trail = scratch.read(&name);
        if !self.search.needs_cycles && trail.lines().count() > SHORT_TRAIL {
            self.is_optimised = false;
            let shorter = self.compile(&["-DBFS"]).and_then(|()| self.pan(QUICK_SEARCH));
            if !matches!(shorter, Ok(Some(ran)) if ran.output.contains("pan:1: end state in claim"))
            {
                scratch.write(&name, &trail)?;
            }
        }
        Ok(self.replay()?.run)
    }
}

/// `errors: 0` proves nothing beside a word that the search was cut short.
fn is_complete(said: &str) -> bool {
    let excuses = ["Search not completed", "out of memory", "too small", "reached -DMEMLIM"];
    said.contains("errors: 0")
        && said.contains("Full statespace search")
        && !excuses.iter().any(|excuse| said.contains(excuse))
}

#[cfg(test)]
mod tests {
    use super::is_complete;

    #[test]
    fn a_search_that_was_cut_short_proves_nothing() {
        let summary =
            "Full statespace search for:\nState-vector 28 byte, depth reached 9, errors: 0";
        assert!(is_complete(summary));
        for excuse in ["error: max search depth too small", "pan: out of memory"] {
            assert!(!is_complete(&format!("{excuse}\n{summary}")));
        }
    }
}
