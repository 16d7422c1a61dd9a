//! One run of NuSMV on a copy of the model, and what it says.

use std::cell::Cell;
use std::time::{Duration, Instant};

use ltl_grammar::host::Logic;

use super::observer::Observer;
use super::{has_compassion, trace};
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
    /// The condition under which the property's trigger happens. A search of the reachable states
    /// looks for it too, which saves building the model again.
    pub(super) trigger: Option<String>,
    pub(super) has_seen_trigger: Cell<bool>,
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
        let (trigger, has_seen_trigger, runs) = Default::default();
        Session { task, prefix, wants_trace: true, trigger, has_seen_trigger, runs }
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
        self.run(logic, &self.source(sections), observer)
    }

    fn source(&self, sections: &str) -> Source {
        let define = |trigger| format!("\nDEFINE {}idle := !({trigger});", self.prefix);
        let define = self.trigger.as_ref().map(define).unwrap_or_default();
        self.task.source(Some(&(sections.to_owned() + &define)))
    }

    /// Asks whether a weak observer can stay in accepting states. If the answer is slow to come, a
    /// bounded search looks for a short cycle meanwhile, which often takes far less.
    pub(super) fn ask_for_cycle(&self, observer: &Observer) -> Result<Answer, Stop> {
        let source = self.source(&observer.never_stays_accepting("CTLSPEC AG AF"));
        let (mut complete, verdicts) =
            self.start(&source, commands(Logic::Ctl), self.wants_trace)?;
        let judge = |ran| self.judge(&ran, &verdicts, &source, Some(observer), true);
        if let Some(ran) = complete.wait(HEAD_START)? {
            return judge(ran);
        }
        // The bounded search knows nothing of `COMPASSION`.
        if !has_compassion(self.task) {
            let source = self.task.source(Some(&observer.never_stays_accepting("LTLSPEC G F")));
            let (mut bounded, _) = self.start(&source, BOUNDED_SEARCH, true)?;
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
        let ends_in_violation = self.task.property().is_some() && logic != Logic::Ltl;
        let judge = |ran, verdicts| self.judge(&ran, verdicts, source, observer, ends_in_violation);
        // Under `COMPASSION`, NuSMV 2.5 may never finish a counterexample, so the verdict comes first.
        let is_risky = logic == Logic::Ltl && has_compassion(self.task) && self.wants_trace;
        let started = Instant::now();
        let (job, verdicts) = self.start(source, commands(logic), self.wants_trace && !is_risky)?;
        let answer = judge(job.finish()?, &verdicts)?;
        if answer.holds || !is_risky {
            return Ok(answer);
        }
        let patience = BOUNDED_TIME + 20 * started.elapsed();
        let (mut job, verdicts) = self.start(source, commands(logic), true)?;
        let ran = job.wait(patience).ok().flatten();
        Ok(ran.and_then(|ran| judge(ran, &verdicts).ok()).unwrap_or(answer))
    }

    /// Also gives the name of the file that the commands mean by `VERDICTS`.
    fn start(
        &self,
        source: &Source,
        commands: &str,
        with_trace: bool,
    ) -> Result<(Job<'a>, String), Stop> {
        let scratch = &self.task.scratch;
        self.runs.set(self.runs.get() + 1);
        let [model, script, verdicts] =
            ["smv", "commands", "txt"].map(|extension| format!("{}.{extension}", self.runs.get()));
        scratch.write(&model, &source.text)?;
        let mut commands = commands.replace("VERDICTS", &verdicts);
        let idle = format!("{}idle", self.prefix);
        if self.runs.get() == 1 && source.text.contains(&idle) {
            commands += &format!("\ncheck_invar -p {idle}");
        }
        scratch.write(&script, &format!("set on_failure_script_quits\n{commands}\nquit\n"))?;
        let mut arguments = vec!["-source", &script, &model];
        if !with_trace {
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
        let sees_trigger = |line: &str| trace::is_verdict(line) && line.ends_with("is false");
        self.has_seen_trigger.update(|seen| seen || ran.output.lines().any(sees_trigger));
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
            trace::read(self.task, &self.prefix, printed, verdict, observer, ends_in_violation)
        });
        let mut warnings = warnings(ran, printed);
        if observer.is_some() && !warnings.is_empty() {
            warnings = self.warnings_on_the_model();
        }
        if failure.is_some() && self.wants_trace && counterexample.is_none() {
            warnings.push(Problem::new("NuSMV found that it fails, but gave no counterexample"));
        }
        (holds || failure.is_some()).then_some(Answer { holds, counterexample, warnings })
    }

    /// An observer ends the runs that can no longer violate the property, so that NuSMV finds no
    /// infinite run beside one says nothing of the model.
    fn warnings_on_the_model(&self) -> Vec<Problem> {
        let facts = &self.task.model.file().facts;
        let alone = || self.run(Logic::Ctl, &self.task.source(Some("CTLSPEC AF TRUE")), None).ok();
        (facts.may_deadlock || facts.may_become_unfair)
            .then(alone)
            .flatten()
            .map(|it| it.warnings)
            .unwrap_or_default()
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
