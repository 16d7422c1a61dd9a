//! Asks NuSMV each question in the form that its cheapest sound algorithm takes.

mod observer;
mod run;
mod trace;

use ltl_analysis::Syntax;
use ltl_grammar::host::Logic;
use ltl_logic::{Automaton, Check, Class, Strength};

use self::observer::Observer;
use self::run::{Answer, Session};
use crate::model::Task;
use crate::outcome::{Outcome, Problem};
use crate::process::Stop;
use crate::question::{Goal, Question};
use crate::{Driver, Reading};

pub(crate) const DRIVER: Driver = Driver {
    setting: "nusmv",
    programs: &["NuSMV", "nusmv", "nuXmv", "nuxmv"],
    how_to_install: "Download it from https://nusmv.fbk.eu and put its `bin` folder on the PATH.",
    reading: Reading::AsOneText(|text| text.lines().any(|line| line.trim_start().starts_with('#'))),
    check,
};

const SYNTAX: Syntax = ["TRUE", "FALSE", "!", " & ", " | "];

fn check(task: &Task, outcome: &mut Outcome) -> Result<(), Stop> {
    let mut session = Session::new(task);
    let Some(question) = task.question(&SYNTAX) else {
        outcome.why = task.why_plain();
        session.as_written()?.fill(outcome);
        return Ok(());
    };
    let idleness = question.idleness();
    if !task.statement().is_in_module {
        let triggering = idleness.as_ref().and_then(|it| question.violations(&it.formula));
        session.trigger = triggering
            .and_then(|it| Observer::new(task, &question, &it, &session.prefix).bad_state());
    }
    let mut router = Router { session, task, question: &question, rests_on_fairness: false };
    match router.decide(outcome) {
        // An error is the checker's own only on the text that the user wrote.
        Err(Stop::Failed(problems)) if problems.iter().all(|it| it.place.is_none()) => {
            outcome.route = "plain";
            outcome.why = "It is checked as written, since the cheaper route failed.".into();
            router.session.as_written()
        }
        answer => answer,
    }?
    .fill(outcome);
    if outcome.holds == Some(true) {
        outcome.trigger = question.trigger_text();
        let is_idle = idleness.map(|idleness| router.is_idle(&idleness));
        outcome.vacuous = is_idle.unwrap_or(Ok(Some(false)))?;
    }
    Ok(())
}

fn has_compassion(task: &Task) -> bool {
    task.model.file().fairness.iter().any(|it| it.strong)
}

struct Router<'a> {
    session: Session<'a>,
    task: &'a Task<'a>,
    question: &'a Question,
    /// The property was not proved of all reachable states, but only of the fair, infinite runs.
    rests_on_fairness: bool,
}

impl Router<'_> {
    fn decide(&mut self, outcome: &mut Outcome) -> Result<Answer, Stop> {
        let (question, logic) = (self.question, self.task.statement().logic);
        if logic == Logic::Invariant {
            outcome.route = "invariant";
            outcome.why = "It is an invariant, which needs only reachability.".into();
            return self.session.as_written();
        }
        let whole = Goal::all(&question.conjuncts);
        let class = question.class(&whole.formula);
        let is_cheap = |goal: &Goal| question.class(&goal.formula).check() != Check::General;
        let (cheap, general): (Vec<Goal>, Vec<Goal>) = match class.check() {
            Check::General => question.conjuncts.iter().cloned().partition(is_cheap),
            _ => (question.conjuncts.clone(), Vec::new()),
        };
        let first = Goal::all(&cheap);
        let automaton = (!cheap.is_empty()).then(|| question.violations(&first.formula)).flatten();
        let is_usable = |automaton: &Automaton| match automaton.strength {
            _ if logic == Logic::Ctl && !general.is_empty() => false,
            Strength::Terminal => true,
            Strength::Weak => logic == Logic::Ltl && self.ctl_sees_fairness(),
            Strength::General => false,
        };
        let Some(automaton) = automaton.filter(is_usable) else {
            self.rests_on_fairness = true;
            (outcome.route, outcome.why) = self.as_written_because(class);
            return self.session.as_written();
        };
        let class = if general.is_empty() { class } else { question.class(&first.formula) };
        let subject = if general.is_empty() { "It is" } else { "Its cheaper conjuncts are" };
        let (route, how) = match automaton.strength {
            Strength::Terminal => ("invariant", "so a search of the reachable states is enough"),
            _ => ("ctl", "so a simple search for cycles, asked in CTL, is enough"),
        };
        (outcome.route, outcome.why) = (route, format!("{subject} {class}, {how}."));
        let answer = self.observe(&first, &automaton, true, &mut outcome.problems)?;
        if general.is_empty() || !answer.holds {
            return Ok(answer);
        }
        self.rests_on_fairness = true;
        outcome.route = "ltl";
        outcome.why += " The others need the general search for cycles.";
        self.session.ask(Logic::Ltl, &format!("LTLSPEC {}", Goal::all(&general).text), None)
    }

    fn as_written_because(&self, class: Class) -> (&'static str, String) {
        let cause = match class.check() {
            _ if self.task.statement().logic == Logic::Ctl => {
                return (
                    "ctl",
                    format!("It is {class} and in CTL already, so it is checked as written."),
                );
            }
            Check::General => "which needs the general search for cycles",
            Check::Weak if !self.ctl_sees_fairness() => {
                "but CTL would ignore the model's `COMPASSION`"
            }
            _ => "but no small observer was found for it",
        };
        ("ltl", format!("It is {class}, {cause}, so it is checked as written."))
    }

    /// Whether CTL has the same fair runs as the statement's own logic.
    fn ctl_sees_fairness(&self) -> bool {
        !has_compassion(self.task) || self.task.statement().logic == Logic::Ctl
    }

    /// Whether every finite run is the start of a fair, infinite one.
    fn every_run_goes_on(&self) -> bool {
        let facts = &self.task.model.file().facts;
        !facts.may_deadlock && !facts.may_become_unfair
    }

    /// Looks for a run that the automaton of the goal's violations accepts. Unless it `must_go_on`,
    /// a bad prefix counts even if no fair, infinite run begins with it.
    fn observe(
        &mut self,
        goal: &Goal,
        automaton: &Automaton,
        must_go_on: bool,
        notes: &mut Vec<Problem>,
    ) -> Result<Answer, Stop> {
        let observer = Observer::new(self.task, self.question, automaton, &self.session.prefix);
        let ask = |logic, text: String| self.session.ask(logic, &text, Some(&observer));
        if automaton.strength != Strength::Terminal {
            self.rests_on_fairness = true;
            return self.session.ask_for_cycle(&observer);
        }
        let answer = ask(Logic::Invariant, observer.never_accepts("INVARSPEC"))?;
        if answer.holds || !must_go_on || self.every_run_goes_on() {
            return Ok(answer);
        }
        let confirmed = match self.ctl_sees_fairness() {
            true => ask(Logic::Ctl, observer.never_accepts("CTLSPEC AG"))?,
            false => self.session.ask(Logic::Ltl, &format!("LTLSPEC {}", goal.text), None)?,
        };
        if confirmed.holds {
            self.rests_on_fairness = true;
            notes.push(Problem::new(
                "the model can violate it, but only on runs that are unfair or reach a dead end, \
                 and NuSMV does not count those",
            ));
        }
        Ok(confirmed)
    }

    /// Whether the trigger happens on no run that counts.
    fn is_idle(&mut self, idleness: &Goal) -> Result<Option<bool>, Stop> {
        let any_run_counts = !self.rests_on_fairness || self.every_run_goes_on();
        if self.session.has_seen_trigger.get() && any_run_counts {
            return Ok(Some(false));
        }
        let is_usable = |automaton: &Automaton| match automaton.strength {
            Strength::Terminal => true,
            strength => strength == Strength::Weak && self.ctl_sees_fairness(),
        };
        let automaton = self.question.violations(&idleness.formula).filter(is_usable);
        self.session.wants_trace = false;
        let answer = match automaton {
            Some(automaton) => {
                self.observe(idleness, &automaton, self.rests_on_fairness, &mut Vec::new())?
            }
            None if self.task.statement().logic != Logic::Ltl => return Ok(None),
            None => self.session.ask(Logic::Ltl, &format!("LTLSPEC {}", idleness.text), None)?,
        };
        Ok(Some(answer.holds))
    }
}
