//! One run of NuSMV on a copy of the model, and what it says.

use std::cell::Cell;
use std::time::{Duration, Instant};

use ltl_grammar::host::Logic;

use super::observer::Observer;
use super::trace;
use crate::model::Task;
use crate::outcome::{Counterexample, Outcome, Problem};
use crate::process::{Job, Ran, Stop};
use crate::source::{Source, last_words};

/// How long the complete search for a cycle runs before the bounded one joins it.
const HEAD_START: Duration = Duration::from_millis(300);
const BOUNDED_TIME: Duration = Duration::from_secs(1);
const BOUNDED_SEARCH: &str = "go_bmc\ncheck_ltlspec_sbmc_inc -k 25";

pub(super) struct Session<'a> {
    task: &'a Task<'a>,
    /// Begins every name that we add, and no name of the model.
    pub(super) prefix: String,
    pub(super) wants_trace: bool,
    runs: Cell<usize>,
}

pub(super) struct Answer {
    pub(super) holds: bool,
    counterexample: Option<Counterexample>,
    warnings: Vec<Problem>,
}

impl Answer {
    pub(super) fn fill(self, outcome: &mut Outcome) {
        (outcome.holds, outcome.counterexample) = (Some(self.holds), self.counterexample);
        outcome.problems.extend(self.warnings);
    }
}

impl<'a> Session<'a> {
    pub(super) fn new(task: &'a Task) -> Session<'a> {
        let mut prefix = "ltl_analyzer_".to_owned();
        while task.model.source.text.contains(&prefix) {
            prefix.push('x');
        }
        Session { task, prefix, wants_trace: true, runs: Cell::new(0) }
    }

    pub(super) fn as_written(&self) -> Result<Answer, Stop> {
        self.run(self.task.statement().logic, &self.task.source(None), None)
    }

    /// Puts `sections`, which hold one specification in `logic`, in the place of the statement.
    pub(super) fn ask(
        &self,
        logic: Logic,
        sections: &str,
        observer: Option<&Observer>,
    ) -> Result<Answer, Stop> {
        self.run(logic, &self.task.source(Some(sections)), observer)
    }

    /// Asks whether a weak observer can stay in accepting states. If the answer is slow to come, a
    /// bounded search looks for a short cycle meanwhile, which often takes far less.
    pub(super) fn ask_for_cycle(&self, observer: &Observer) -> Result<Answer, Stop> {
        let source = self.task.source(Some(&observer.never_stays_accepting("CTLSPEC AG AF")));
        let (mut complete, verdicts) = self.start(&source, commands(Logic::Ctl))?;
        let judge = |ran| self.judge(&ran, &verdicts, &source, Some(observer), true);
        if let Some(ran) = complete.wait(HEAD_START)? {
            return judge(ran);
        }
        // The bounded search knows nothing of `COMPASSION`.
        if !self.task.model.file().fairness.iter().any(|it| it.strong) {
            let source = self.task.source(Some(&observer.never_stays_accepting("LTLSPEC G F")));
            let (mut bounded, _) = self.start(&source, BOUNDED_SEARCH)?;
            let started = Instant::now();
            while started.elapsed() < BOUNDED_TIME {
                if let Some(ran) = complete.wait(Duration::ZERO)? {
                    return judge(ran);
                }
                let Some(ran) = bounded.wait(Duration::from_millis(5))? else { continue };
                match self.read(&ran, &ran.output, Some(observer), false) {
                    Some(failure) if !failure.holds => return Ok(failure),
                    _ => break,
                }
            }
        }
        judge(complete.finish()?)
    }

    fn run(
        &self,
        logic: Logic,
        source: &Source,
        observer: Option<&Observer>,
    ) -> Result<Answer, Stop> {
        let (job, verdicts) = self.start(source, commands(logic))?;
        let ends_in_violation = self.task.property().is_some() && logic != Logic::Ltl;
        self.judge(&job.finish()?, &verdicts, source, observer, ends_in_violation)
    }

    /// Also gives the name of the file that the commands mean by `VERDICTS`.
    fn start(&self, source: &Source, commands: &str) -> Result<(Job<'a>, String), Stop> {
        let scratch = &self.task.scratch;
        self.runs.set(self.runs.get() + 1);
        let [model, script, verdicts] =
            ["smv", "commands", "txt"].map(|extension| format!("{}.{extension}", self.runs.get()));
        scratch.write(&model, &source.text)?;
        let commands = commands.replace("VERDICTS", &verdicts);
        scratch.write(&script, &format!("set on_failure_script_quits\n{commands}\nquit\n"))?;
        let mut arguments = vec!["-source", &script, &model];
        if !self.wants_trace {
            arguments.insert(0, "-dcx");
        }
        Ok((scratch.start(scratch.command(&self.task.model.checker, &arguments))?, verdicts))
    }

    fn judge(
        &self,
        ran: &Ran,
        verdicts: &str,
        source: &Source,
        observer: Option<&Observer>,
        ends_in_violation: bool,
    ) -> Result<Answer, Stop> {
        let printed = self.task.scratch.read(verdicts);
        self.read(ran, &printed, observer, ends_in_violation)
            .ok_or_else(|| self.refusal(ran, source))
    }

    fn read(
        &self,
        ran: &Ran,
        printed: &str,
        observer: Option<&Observer>,
        ends_in_violation: bool,
    ) -> Option<Answer> {
        let verdicts: Vec<&str> = printed.lines().filter(|line| trace::is_verdict(line)).collect();
        let failure = verdicts.iter().find(|line| line.ends_with("is false"));
        // A run that ended early may have passed over an instance in which the property fails.
        let holds = is_finished(ran)
            && !verdicts.is_empty()
            && verdicts.iter().all(|line| line.ends_with("is true"));
        let counterexample = failure.filter(|_| self.wants_trace).and_then(|verdict| {
            trace::read(self.task, printed, verdict, observer, ends_in_violation)
        });
        let mut warnings = warnings(ran, printed);
        if failure.is_some() && self.wants_trace && counterexample.is_none() {
            let cause = last_words(&ran.errors);
            warnings.push(Problem::new(format!("NuSMV gave no counterexample: {cause}")));
        }
        (holds || failure.is_some()).then_some(Answer { holds, counterexample, warnings })
    }

    /// Reads lines such as `file 1.smv: line 4: "y" undefined`.
    fn refusal(&self, ran: &Ran, source: &Source) -> Stop {
        if is_finished(ran) && self.task.statement().is_in_module {
            let place = Some(self.task.check.place.clone());
            let message = "NuSMV checks nothing here, since this module has no instance".into();
            return Stop::Failed(vec![Problem { message, place }]);
        }
        let problem = |line: &str| {
            let (number, message) = line.split_once(": line ")?.1.split_once(": ")?;
            let place = source.origin(number.trim().parse().ok()?).cloned();
            let is_echo = message == "Parser error" || message.is_empty();
            (!is_echo)
                .then(|| Problem { message: format!("NuSMV says: {}", message.trim()), place })
        };
        let mut problems: Vec<Problem> = ran.errors.lines().filter_map(problem).take(5).collect();
        problems.dedup();
        if problems.is_empty() {
            let said = last_words(&ran.errors);
            problems.push(Problem::new(format!("NuSMV gave no verdict: {said}")));
        }
        Stop::Failed(problems)
    }
}

fn commands(logic: Logic) -> &'static str {
    match logic {
        Logic::Invariant => "go\ncheck_invar -o VERDICTS",
        Logic::Ctl => "go\ncheck_ctlspec -o VERDICTS",
        Logic::Psl => "go\ncheck_pslspec -o VERDICTS",
        _ => "go\ncheck_ltlspec -o VERDICTS",
    }
}

fn is_finished(ran: &Ran) -> bool {
    ran.is_success && !ran.errors.contains("aborting")
}

/// A model with no run satisfies every property.
fn warnings(ran: &Ran, printed: &str) -> Vec<Problem> {
    let is_said =
        |words: &str| [&ran.errors, &ran.output, printed].iter().any(|it| it.contains(words));
    let message = if is_said("nitial states set of the finite state machine is empty") {
        "NuSMV warns that no run of the model counts: it has no initial state, or no fair one"
    } else if is_said("states set of the finite state machine is empty") {
        "NuSMV warns that the model has no fair, infinite run, so every property holds"
    } else {
        return Vec::new();
    };
    vec![Problem::new(message)]
}
