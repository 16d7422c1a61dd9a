//! Reads a counterexample of NuSMV, and cuts it down to what matters.

use std::collections::BTreeSet;

use super::observer::Observer;
use crate::model::Task;
use crate::outcome::{Counterexample, Step, mentions};

const SCHEDULER: &str = "_process_selector_";

pub(super) fn is_verdict(line: &str) -> bool {
    line.starts_with("-- specification") || line.starts_with("-- invariant")
}

/// The trace that follows the line `verdict`. If it `ends_in_violation`, then so does a trace
/// without a cycle. The names with `prefix` are our own.
pub(super) fn read(
    task: &Task,
    prefix: &str,
    printed: &str,
    verdict: &str,
    observer: Option<&Observer>,
    ends_in_violation: bool,
) -> Option<Counterexample> {
    let (mut run, names) = parse(printed.split_once(verdict)?.1);
    let last = run.steps.len().checked_sub(1)?;
    let context = verdict.strip_suffix("is false")?.trim_end().rsplit_once(" IN ");
    run.instance = context.map(|(_, instance)| instance.to_owned());
    let scope = run.instance.as_ref().map_or(String::new(), |instance| format!("{instance}."));
    run.lost_at = match observer {
        Some(observer) if observer.is_terminal() => {
            Some(last.saturating_sub(observer.is_late.into()))
        }
        Some(observer) => {
            let variable = format!("{scope}{}", observer.variable);
            let accepts =
                |step: &Step| step.values.get(&variable).is_some_and(|it| observer.accepts(it));
            Some(run.steps.iter().rposition(|step| !accepts(step)).unwrap_or(0))
        }
        None => (ends_in_violation && run.cycle_start.is_none()).then_some(last),
    };
    if run.cycle_start.is_some_and(|start| start < last) {
        // NuSMV prints the first state of the cycle again at its end.
        run.steps.pop();
    } else {
        run.cycle_start = None;
    }
    let is_own = |name: &String| !name.contains(prefix);
    let names: Vec<String> = names.into_iter().filter(is_own).collect();
    let (named, related) = relevant(task, &names, &scope);
    run.keep(named, related);
    Some(run)
}

/// The run, and its variables in NuSMV's order. Each state lists only what has changed.
fn parse(text: &str) -> (Counterexample, Vec<String>) {
    let (mut run, mut names) = (Counterexample::default(), Vec::new());
    for line in text.lines().map(str::trim) {
        if is_verdict(line) {
            break;
        } else if line == "-- Loop starts here" {
            run.cycle_start.get_or_insert(run.steps.len());
        } else if line.starts_with("-> State:") {
            run.steps.push(run.steps.last().cloned().unwrap_or_default());
        } else if let (Some((name, value)), Some(step)) =
            (line.split_once(" = "), run.steps.last_mut())
        {
            // The inputs come after a state and drive the step out of it, so they count for that state.
            if step.values.insert(name.to_owned(), value.to_owned()).is_none() {
                names.push(name.to_owned());
            }
        }
    }
    (run, names)
}

/// The variables that the property names, and those that their definitions and assignments name.
fn relevant(task: &Task, names: &[String], scope: &str) -> (Vec<String>, Vec<String>) {
    let is_name_character = |it: char| it.is_alphanumeric() || "_$#".contains(it);
    let named_in = |text: &str, scope: &str| -> Vec<String> {
        let is_named = |name: &&String| {
            name.strip_prefix(scope).is_some_and(|own| mentions(text, own, is_name_character))
        };
        names.iter().filter(is_named).cloned().collect()
    };
    let named = named_in(&task.check.formula, scope);
    let mut related = BTreeSet::new();
    for name in &named {
        let (scope, own) = name.split_at(name.rfind('.').map_or(0, |dot| dot + 1));
        for source in sources(&task.model.bare, own.split('[').next().unwrap_or(own)) {
            related.extend(named_in(source, scope));
        }
    }
    let is_related = |name: &&String| *name == SCHEDULER || related.contains(*name);
    let (related, others): (Vec<&String>, Vec<&String>) = names.iter().partition(is_related);
    let is_helper = |name: &&String| !name.ends_with("running");
    // A property that names only parameters gives no clue.
    let others = others.into_iter().filter(is_helper).filter(|_| named.is_empty());
    let related = related.into_iter().chain(others).cloned().collect();
    (named, related)
}

/// The right side of each `name := ...` and `next(name) := ...`, in whichever module.
fn sources<'a>(model: &'a str, name: &'a str) -> impl Iterator<Item = &'a str> {
    let pieces: Vec<&str> = model.split(":=").collect();
    let is_name_character = |it: char| it.is_alphanumeric() || "_$#-".contains(it);
    (1..pieces.len()).filter_map(move |index| {
        let target = pieces[index - 1].rsplit([';', '\n']).next()?;
        let source = pieces[index].rsplit_once(';').map_or(pieces[index], |(source, _)| source);
        let source = source.split("SPEC").next()?.split("MODULE").next()?;
        mentions(target, name, is_name_character).then_some(source)
    })
}
