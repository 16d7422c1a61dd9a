//! One run of NuSMV on a copy of the model, and what it says.

use std::cell::Cell;

use ltl_grammar::host::Logic;

use super::observer::Observer;
use super::trace;
use crate::model::Task;
use crate::outcome::{Counterexample, Outcome, Problem};
use crate::process::{Ran, Stop};
use crate::source::{Source, last_words};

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

    fn run(
        &self,
        logic: Logic,
        source: &Source,
        observer: Option<&Observer>,
    ) -> Result<Answer, Stop> {
        let scratch = &self.task.scratch;
        self.runs.set(self.runs.get() + 1);
        let [model, script, verdicts] =
            ["smv", "commands", "txt"].map(|extension| format!("{}.{extension}", self.runs.get()));
        scratch.write(&model, &source.text)?;
        let command = match logic {
            Logic::Invariant => "check_invar",
            Logic::Ctl => "check_ctlspec",
            Logic::Psl => "check_pslspec",
            _ => "check_ltlspec",
        };
        let commands = format!("set on_failure_script_quits\ngo\n{command} -o {verdicts}\nquit\n");
        scratch.write(&script, &commands)?;
        let mut arguments = vec!["-source", &script, &model];
        if !self.wants_trace {
            arguments.insert(0, "-dcx");
        }
        let ran = scratch.run(scratch.command(&self.task.model.checker, &arguments))?;
        let printed = scratch.read(&verdicts);
        let is_verdict =
            |line: &&str| line.starts_with("-- specification") || line.starts_with("-- invariant");
        let verdicts: Vec<&str> = printed.lines().filter(is_verdict).collect();
        let failure = verdicts.iter().find(|line| line.ends_with("is false"));
        // A run that ended early may have passed over an instance in which the property fails.
        let is_finished = ran.is_success && !ran.errors.contains("aborting");
        let holds = is_finished && verdicts.iter().all(|line| line.ends_with("is true"));
        if failure.is_none() && (verdicts.is_empty() || !holds) {
            return Err(self.refusal(&ran, source, is_finished));
        }
        let counterexample = failure.filter(|_| self.wants_trace).and_then(|verdict| {
            let is_invariant = self.task.property().is_some() && logic != Logic::Ltl;
            trace::read(self.task, &printed, verdict, observer, is_invariant)
        });
        Ok(Answer { holds, counterexample, warnings: warnings(&ran, &printed) })
    }

    /// Reads lines such as `file 1.smv: line 4: "y" undefined`.
    fn refusal(&self, ran: &Ran, source: &Source, is_finished: bool) -> Stop {
        if is_finished && self.task.statement().is_in_module {
            let place = Some(self.task.check.place.clone());
            let message = "NuSMV checks nothing here, since this module has no instance".into();
            return Stop::Failed(vec![Problem { message, place }]);
        }
        let problem = |line: &str| {
            let (number, message) = line.split_once(": line ")?.1.split_once(": ")?;
            let place = source.origin(number.parse().ok()?).cloned();
            let is_echo = message == "Parser error" || message.is_empty();
            (!is_echo)
                .then(|| Problem { message: format!("NuSMV says: {}", message.trim()), place })
        };
        let mut problems: Vec<Problem> = ran.errors.lines().filter_map(problem).take(5).collect();
        problems.dedup();
        if problems.is_empty() {
            let said = ran.errors.lines().filter(|line| !line.starts_with("aborting"));
            let said = last_words(&said.collect::<Vec<_>>().join("\n"));
            problems.push(Problem::new(format!("NuSMV gave no verdict: {said}")));
        }
        Stop::Failed(problems)
    }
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
