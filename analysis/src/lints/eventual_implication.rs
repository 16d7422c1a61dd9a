use ltl_logic::{Binary, Formula, Unary};

use super::Description;
use super::scope::{Suspicion, always, binary, is_condition, name, unary};
use crate::base::code::Code;
use crate::verdicts::lower::Outline;
use crate::verdicts::written::Written;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "An implication under `F` is satisfied by any step where its trigger is false.",
    explanation: "\
An implication holds wherever its left side does not. So one step without a request satisfies this
property, even if no request is ever granted.

```ltl
property served: F(request -> grant)
```

The quick fix writes `G(request -> F grant)`. If one step with both was meant, write `F(request & grant)`,
which is what the fix offers inside another implication. Both change the meaning, so `--fix` applies neither.
To keep the meaning and lose the warning, write `F(!request | grant)`. A formula with no `property` or `assume`
before it gets no warning.",
};

pub(super) fn suspicion<'a>(written: &Written, part: &'a Outline<'a>) -> Option<Suspicion<'a>> {
    let body = unary(part, Unary::Always).unwrap_or(part);
    let outcome = binary(body, Binary::Implies).map(|[_, outcome]| outcome);
    let [trigger, goal] =
        binary(unary(outcome.unwrap_or(body), Unary::Eventually)?, Binary::Implies)?;
    if !is_condition(&trigger.formula) {
        return None;
    }
    let eventually = |formula| Formula::unary(Unary::Eventually, formula);
    let (x, y) = (trigger.formula.clone(), goal.formula.clone());
    let meant = match outcome {
        Some(outcome) => {
            let both = eventually(Formula::all([x, y]));
            part.formula.substitute(|it| (*it == outcome.formula).then(|| both.clone()))
        }
        None if y.is_boolean() => always(Formula::binary(Binary::Implies, x, eventually(y))),
        // The goal says for itself when it is due.
        None => always(Formula::binary(Binary::Implies, x, y)),
    };
    let trigger = name(written, trigger, "its trigger");
    let complaint = format!("any step where {trigger} is false satisfies the implication");
    Some(Suspicion { code: Code::EventualImplication, part, complaint, meant })
}
