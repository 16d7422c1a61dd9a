//! Reads SPIN's replay of a trail: which process did what, and where the claim was meanwhile.

use ltl_grammar::host::Logic;

use crate::model::Task;
use crate::outcome::{Counterexample, Place, Step, mentions};
use crate::source::Source;

#[derive(Default)]
pub(super) struct Replay {
    pub(super) run: Counterexample,
    /// The assertion of the model, not of a claim, that the run ends in.
    pub(super) failed_assertion: Option<Place>,
    /// The run ends in an assertion of a claim that is not ours.
    pub(super) claim_has_failed: bool,
    /// Our claim is in an accepting state during the cycle.
    pub(super) is_accepted: bool,
}

/// The number in `file:12`.
pub(super) fn line_in(text: &str, file: &str) -> Option<usize> {
    let after = text.split_once(&format!("{file}:"))?.1;
    after.split(|it: char| !it.is_ascii_digit()).next()?.parse().ok()
}

/// `start` is the replay of no step of the model, and `whole` that of all.
pub(super) fn read(task: &Task, source: &Source, file: &str, start: &str, whole: &str) -> Replay {
    let lines: Vec<&str> = source.text.lines().collect();
    let own = task.model.source.line_at(task.statement().span.start)
        ..=task.model.source.line_at(task.statement().span.end);
    let is_claim = task.statement().logic == Logic::Claim;
    // SPIN does not run embedded C when it replays, so its values would be wrong.
    let has_values = !task.model.bare.contains("c_code");
    let is_named = |name: &str| {
        let is_name_character = |it: char| it.is_alphanumeric() || it == '_';
        let text = &task.model.bare
            [if is_claim { task.statement().span } else { task.statement().formula }.range()];
        has_values && mentions(text, name, is_name_character)
    };
    let mut named = Vec::new();
    let mut first = Step::default();
    for (name, value) in start.lines().filter_map(value).filter(|(name, _)| is_named(name)) {
        named.push(name.to_owned());
        first.values.insert(name.to_owned(), value.to_owned());
    }

    let mut replay = Replay::default();
    let (mut steps, mut cycle_start) = (vec![first], None);
    let (mut accepts, mut accepting_since, mut is_lost) = (false, None, false);
    let (mut last_depth, mut transition_start) = (None, 1);
    for line in whole.lines().take_while(|line| !line.starts_with("spin: trail ends")) {
        if let Some(rest) = line.strip_prefix("Never claim moves to line ") {
            let number: usize = rest.split('\t').next().and_then(|it| it.parse().ok()).unwrap_or(0);
            let edge = lines.get(number.wrapping_sub(1)).filter(|_| source.is_generated(number));
            let target = edge.and_then(|edge| edge.rsplit_once("goto ")).map_or("", |it| it.1);
            accepts = target.starts_with("accept_");
            accepting_since = accepting_since.or(Some(steps.len() - 1)).filter(|_| accepts);
            replay.is_accepted |= accepts && cycle_start.is_some();
            if target == "accept_all" {
                is_lost = true;
                break;
            }
        } else if line.contains("<<<<<START OF CYCLE") {
            cycle_start = Some(steps.len());
        } else if line.contains(", Error: ") {
            let number = line_in(line, file);
            // SPIN translates an `ltl` block into a file of this name.
            replay.claim_has_failed = line.contains("_spin_nvr.tmp")
                || is_claim && number.is_some_and(|number| own.contains(&number));
            replay.failed_assertion = number.and_then(|number| source.origin(number)).cloned();
        } else if let Some((name, value)) = value(line).filter(|(name, _)| is_named(name)) {
            if !named.iter().any(|known| known == name) {
                named.push(name.to_owned());
            }
            steps.last_mut().map(|step| step.values.insert(name.to_owned(), value.to_owned()));
        } else if let Some(step) = step(line, source, file) {
            let values = steps.last().map(|last| last.values.clone()).unwrap_or_default();
            let depth = line.split(':').next();
            if std::mem::replace(&mut last_depth, depth) != depth {
                transition_start = steps.len();
            }
            steps.push(Step { values, ..step });
        }
    }
    replay.is_accepted |= accepts;
    // SPIN merges statements into one transition, of which the last may have no part in the failure.
    let changes = |&index: &usize| steps[index].values != steps[index - 1].values;
    let deciding = (transition_start..steps.len()).rfind(changes).filter(|_| is_lost);
    steps.truncate(deciding.map_or(steps.len(), |index| index + 1));
    let last = steps.len() - 1;
    // A model that has ended or is blocked stays in its last state for ever.
    let cycle_start = cycle_start.map(|start: usize| start.min(last));
    let lost_at = if is_lost || cycle_start.is_none() { Some(last) } else { accepting_since };
    replay.run = Counterexample { variables: named, steps, cycle_start, lost_at, instance: None };
    replay
}

/// `\t\tx = 4`, or `\t\tqueue 1 (c): [4][5]`.
fn value(line: &str) -> Option<(&str, &str)> {
    let line = line.strip_prefix("\t\t")?;
    match line.strip_prefix("queue ") {
        Some(queue) => {
            queue.split_once('(')?.1.split_once("):").map(|(name, all)| (name, all.trim()))
        }
        None => line.split_once(" = "),
    }
}

/// `  4:\tproc  0 (P:1) property.pml:4 (state 2)\t[x = (x+1)]`, or ` 24: proc 0 terminates`.
fn step(line: &str, source: &Source, file: &str) -> Option<Step> {
    let (pid, rest) = line.split_once("proc ")?.1.trim_start().split_once(' ')?;
    pid.parse::<u32>().ok()?;
    if rest == "terminates" {
        let process = Some(format!("process {pid}"));
        return Some(Step { process, statement: Some(rest.to_owned()), ..Step::default() });
    }
    let name = rest.strip_prefix('(')?.split_once(") ")?.0.rsplit_once(':')?.0.trim_matches(':');
    let statement = rest.split_once("\t[")?.1.rsplit_once(']')?.0;
    Some(Step {
        process: Some(format!("{name}[{pid}]")),
        statement: Some(statement.to_owned()),
        place: line_in(rest, file).and_then(|number| source.origin(number)).cloned(),
        ..Step::default()
    })
}
