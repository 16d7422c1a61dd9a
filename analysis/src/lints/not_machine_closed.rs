use ltl_logic::system::DoomedPrefix;
use ltl_logic::{Formula, Undecided};

use super::Description;
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::lints::relations::naming;
use crate::verdicts::Context;
use crate::verdicts::systems::Model;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "The assumptions rule out finite runs of a system, not just unfair ones.",
    explanation: "\
After the steps in the message, no run satisfies the assumptions, so every property holds there
vacuously. Fairness should only constrain what happens in the long run. If the assumption is meant
to forbid those steps, allow this finding on the system.

```ltl
system link {
    events send, drop
    start up
    up -> up: send
    up -> down: drop
    down -> down: drop
}
assume busy: G F send
```",
};

pub(crate) fn check(model: &Model, context: &Context) -> Result<Vec<Finding>, Undecided> {
    let (assumptions, assumed) = model.assumptions();
    if assumed.is_empty() {
        return Ok(Vec::new());
    }
    let doomed = context.prover(&model.alphabet).doomed_prefix(
        &model.system,
        &Formula::constant(true),
        &assumptions,
    )?;
    let finding = |DoomedPrefix { prefix, .. }| {
        let message = format!(
            "{} no run satisfies {}, so every property holds there vacuously",
            model.after(&prefix),
            naming(&assumed, "").0
        );
        Finding {
            related: model.links(&prefix, &[]),
            ..Finding::new(Code::NotMachineClosed, model.of.name_span(), message)
        }
    };
    Ok(doomed.map(finding).into_iter().collect())
}
