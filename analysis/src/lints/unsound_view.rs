use ltl_logic::Undecided;

use super::Description;
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::base::wording::code;
use crate::verdicts::Context;
use crate::verdicts::systems::Model;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "A view hides a step that permanently limits its system, so it allows more than the system does.",
    explanation: "\
After the steps in the message, the view always allows something that the system can no longer do. A
property that only needs fairness to hold in the view may then fail in the system under any fairness.
Keep the event that makes the difference, or mend the system.

```ltl
system pump {
    events flow, idle, clog
    start clear
    clear -> clear: flow | idle
    clear -> clogged: clog
    clogged -> clogged: idle
}
view outside of pump keeps flow, idle
```",
};

pub(crate) fn check(model: &Model, context: &Context) -> Result<Vec<Finding>, Undecided> {
    let (Some((_, concrete)), Some(prefix)) = (&model.view, model.misleading_prefix(context)?)
    else {
        return Ok(Vec::new());
    };
    let message = format!(
        "{} this view always allows more than {} can do, so a property that fairness would save here may still fail there",
        concrete.after(&prefix),
        code(concrete.of.name()),
    );
    Ok(vec![Finding {
        related: concrete.links(&prefix, &[]),
        ..Finding::new(Code::UnsoundView, model.of.name_span(), message)
    }])
}
