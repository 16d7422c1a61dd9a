use ltl_logic::Undecided;

use super::{Description, Lint, Subject};
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::base::wording::code;
use crate::verdicts::lower::Lowered;
use crate::verdicts::trace::Trace;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "A Promela property is unsound under partial-order reduction.",
    explanation: "\
SPIN's reduction keeps one of many runs that differ only in how often a step is repeated. This
property tells such runs apart, so the verdict may be wrong. The message shows two of them.

```promela
ltl { [] (request -> X grant) }
```

Compile `pan` with `-DNOREDUCE`, or say it without `X`. The test is exact: an `X` that does no harm
is not reported.",
};

pub(super) const LINT: Lint =
    Lint { question: "whether repeating a step can change its verdict", check };

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    if !subject.property.language().reduces_partial_order {
        return Ok(());
    }
    let Ok(Lowered { formula, atoms, alphabet }) = Lowered::of(subject.property) else {
        return Ok(());
    };
    let Some((holds, fails)) =
        subject.context.prover(&alphabet).stutter_counterexample(&formula)?
    else {
        return Ok(());
    };
    let [holds, fails] = [holds, fails].map(|lasso| code(&Trace::new(&lasso, &atoms).to_string()));
    let message = format!(
        "repeating a step changes the verdict, so partial-order reduction is unsound: it holds on \
         {holds} but fails on {fails}"
    );
    findings.push(Finding::new(Code::StutterSensitive, subject.span(), message));
    Ok(())
}
