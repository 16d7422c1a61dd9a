use ltl_logic::Undecided;

use super::{Description, Lint, Subject, scope};
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::verdicts::triviality;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "Every run satisfies the formula.",
    explanation: "\
It holds on every system, so checking it tells nothing. The message says why. There is no automatic
fix, since something else was meant. A formula with no atoms, such as `true`, is taken to be deliberate.

```ltl
G(request -> F request)
```

`F` includes the present step. For a later one, write `X F`.

In SystemVerilog the usual cause is a weak sequence: `req |-> ##[1:$] ack` may wait for ever. The quick
fix writes `s_eventually` or `strong(...)`. An assertion also cannot fail if its reset drops each attempt that would.",
};

pub(super) const LINT: Lint = Lint { question: "whether it can fail", check };

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    if scope::is_named_in(findings) || !subject.is_trivially(true)? {
        return Ok(());
    }
    let message = if subject.property.is_assumption() {
        "every run satisfies this assumption, so it assumes nothing"
    } else {
        "every run satisfies this property, so it says nothing about the system"
    };
    let reason = subject.written().and_then(|written| triviality::reason(written, subject.context));
    let message = reason.map_or(message.into(), |reason| format!("{message}: {reason}"));
    findings.push(Finding::new(Code::Tautology, subject.span(), message));
    Ok(())
}
