//! Gives SPIN a never claim of our own, and the cheapest search that is sound for it.

mod trail;
mod verifier;

use ltl_analysis::{NamedAutomaton, Syntax};
use ltl_logic::Formula;

use self::verifier::{Found, Search, Verifier};
use crate::model::Task;
use crate::outcome::Outcome;
use crate::process::Stop;
use crate::question::{Goal, Question};
use crate::{Driver, Reading};

pub(crate) const DRIVER: Driver = Driver {
    setting: "spin",
    programs: &["spin"],
    how_to_install: "Install it with `apt install spin` or `brew install spin`, or from https://spinroot.com.",
    reading: Reading::AsOneText(|_| true),
    check,
};

const SYNTAX: Syntax = ["1", "0", "!", " && ", " || "];

/// A never claim that accepts the violations of a formula.
struct Claim {
    text: String,
    search: Search,
}

fn check(task: &Task, outcome: &mut Outcome) -> Result<(), Stop> {
    let Some(question) = task.question(&SYNTAX) else {
        outcome.why = task.why_plain();
        return as_written(task, outcome);
    };
    let formula = Goal::all(&question.conjuncts).formula;
    let Some(claim) = Claim::new(&question, &formula) else {
        outcome.why = "It is checked as written, since no small claim was found for it.".into();
        return as_written(task, outcome);
    };
    let class = question.class(&formula);
    (outcome.route, outcome.why) = match claim.search.needs_cycles {
        true => ("cycles", format!("It is {class}, so SPIN searches for cycles, with our claim.")),
        false => ("safety", format!("It is {class}, so SPIN needs no search for cycles.")),
    };
    if !claim.search.may_reduce {
        outcome.why += " Partial-order reduction is off, since it could change the verdict.";
    }
    let mut verifier = match Verifier::new(task, "property", Some(&claim.text), claim.search) {
        // SPIN accepts some text in an `ltl` block that it refuses in a claim. If it refuses both,
        // the claim's error is the one that does not depend on which operators this SPIN has.
        Err(Stop::Failed(problems))
            if problems.iter().all(|it| it.place.as_ref() == Some(&task.check.place)) =>
        {
            outcome.route = "plain";
            outcome.why = "It is checked as written, since SPIN refused our claim.".into();
            return as_written(task, outcome).map_err(|stop| match stop {
                Stop::Failed(_) if outcome.holds.is_none() => Stop::Failed(problems),
                stop => stop,
            });
        }
        verifier => verifier?,
    };
    let found = verifier.search(&mut outcome.problems)?;
    conclude(verifier, found, outcome)?;
    if outcome.holds == Some(false)
        && claim.search.needs_cycles
        && !task.model.options.is_weakly_fair
    {
        outcome.why += " Runs on which a process is never scheduled count too, unless you ask for `--weak-fairness`.";
    }
    if found == Found::Nothing {
        outcome.trigger = question.trigger_text();
        let is_idle =
            question.idleness().map(|idleness| is_idle(task, &question, &idleness.formula));
        outcome.vacuous = is_idle.unwrap_or(Ok(Some(false)))?;
    }
    Ok(())
}

fn as_written(task: &Task, outcome: &mut Outcome) -> Result<(), Stop> {
    let search = Search { needs_cycles: true, may_reduce: true };
    let mut verifier = Verifier::new(task, "property", None, search)?;
    let found = verifier.search(&mut outcome.problems)?;
    conclude(verifier, found, outcome)
}

fn conclude(mut verifier: Verifier, found: Found, outcome: &mut Outcome) -> Result<(), Stop> {
    outcome.holds = Some(found == Found::Nothing);
    if found != Found::Nothing {
        outcome.counterexample = Some(verifier.counterexample()?);
    }
    Ok(())
}

fn is_idle(task: &Task, question: &Question, idleness: &Formula) -> Result<Option<bool>, Stop> {
    let Some(claim) = Claim::new(question, idleness) else { return Ok(None) };
    let mut verifier = Verifier::new(task, "trigger", Some(&claim.text), claim.search)?;
    Ok(Some(verifier.search(&mut Vec::new())? == Found::Nothing))
}

impl Claim {
    fn new(question: &Question, formula: &Formula) -> Option<Claim> {
        let automaton = question.violations(formula)?;
        let title = "accepts the violations".to_owned();
        let text =
            NamedAutomaton::new(automaton, question.atoms.clone(), title).never_claim().ok()?;
        let needs_cycles = text.lines().any(|it| it.starts_with("accept_") && it != "accept_all:");
        // The reduction takes steps to be invisible that these can see.
        let sees_processes = |atom: &String| {
            ["_last", "enabled", "pc_value", "np_", "_nr_pr", ":"]
                .iter()
                .any(|it| atom.contains(it))
        };
        let may_reduce = !question.atoms.iter().any(sees_processes)
            && question.prove(|prover| prover.stutter_counterexample(formula)) == Ok(None);
        Some(Claim { text, search: Search { needs_cycles, may_reduce } })
    }
}
