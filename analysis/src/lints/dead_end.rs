use ltl_logic::Undecided;

use super::Description;
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::base::wording::{code, count};
use crate::verdicts::Context;
use crate::verdicts::systems::Model;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "A system can reach a state that no transition leaves.",
    explanation: "\
Properties are judged on infinite runs, so the runs that get stuck there are not judged at all, and a
property can hold although one of them goes wrong. If stopping is meant, give the state a loop.

```ltl
system job {
    start running
    running -> running: !error
    running -> crashed: error
}
property flawless of job: G !error
```",
};

pub(crate) fn check(model: &Model, context: &Context) -> Result<Vec<Finding>, Undecided> {
    const MOST: usize = 20;
    if model.view.is_some() {
        return Ok(Vec::new());
    }
    let dead = context.prover(&model.alphabet).dead_ends(&model.system)?;
    // An imported system has one place for all of them.
    let shown = dead.len().min(if model.machine.is_some() { MOST } else { 1 });
    let mentions = model.machine.map(|machine| machine.states()).unwrap_or_default();
    let finding = |(index, &state): (usize, &usize)| {
        let name = &model.states[state];
        let span = mentions
            .iter()
            .find(|mention| mention.text == *name)
            .map_or(model.of.name_span(), |mention| mention.span);
        let more = (index + 1 == shown && dead.len() > shown)
            .then(|| format!(" (nor {})", count(dead.len() - shown, "other state")));
        let message = format!(
            "no transition can leave the state {}{}, so no property is checked on the runs that end there",
            code(name),
            more.unwrap_or_default()
        );
        Finding::new(Code::DeadEnd, span, message)
    };
    Ok(dead[..shown].iter().enumerate().map(finding).collect())
}
