use ltl_logic::Undecided;

use super::{Description, Lint, Subject};
use crate::base::code::Code;
use crate::base::finding::Finding;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "No run satisfies the formula.",
    explanation: "\
As a property it fails on every system; as an assumption it makes every property hold. There is no
automatic fix, since something else was meant. A formula with no atoms, such as `false`, is taken to
be deliberate. In SystemVerilog it also marks a cover that cannot be hit, and a trigger that cannot match.

```ltl
G !error & F error
```",
};

pub(super) const LINT: Lint = Lint { question: "whether it can hold", check };

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    if !subject.is_trivially(false)? {
        return Ok(());
    }
    let message = if subject.property.is_assumption() {
        "no run satisfies this assumption, so every property holds under it"
    } else {
        "no run satisfies this property, so it fails whatever the system does"
    };
    let has_quantifier =
        subject.property.caveats().tlc.as_ref().is_some_and(|it| it.has_quantifier);
    let exception =
        if has_quantifier { ", unless a set that it quantifies over is empty" } else { "" };
    findings.push(Finding::new(
        Code::Unsatisfiable,
        subject.span(),
        format!("{message}{exception}"),
    ));
    Ok(())
}
