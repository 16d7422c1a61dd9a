use ltl_logic::Undecided;

use super::{finding, offered};
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::base::wording::{code, count};
use crate::lints::{Description, Lint, Subject};

pub(crate) const DESCRIPTION: Description = Description {
    summary: "A repetition at the end of a sequence is satisfied by its first cycle.",
    explanation: "\
A sequence holds as soon as it has matched once. So this means `lock |=> busy`, and `busy` may fall in the
cycle after that.

```systemverilog
assert property (@(posedge clk) lock |=> busy[*1:$]);
```

Write `always busy` to have it hold from then on, or `busy until done`. Likewise `busy[*1:4]` there checks one
cycle, and `busy[*4]` checks four. The quick fix changes the meaning, so `--fix` never applies it.",
};

pub(super) const LINT: Lint = Lint { question: "whether its repetitions are checked", check };

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    let Some(facts) = subject.property.caveats().assertion.as_deref() else { return Ok(()) };
    if findings.iter().any(|it| it.code != Code::Undecided) {
        return Ok(());
    }
    for repetition in &facts.repetitions {
        let checked = match repetition.least {
            0 => "no cycle at all".to_owned(),
            1 => "one cycle only".to_owned(),
            least => format!("{} only", count(least as usize, "cycle")),
        };
        let message = format!(
            "{} at the end of a sequence checks {checked}, since the shortest match settles it; `always` or `until` checks more",
            code(&repetition.operator)
        );
        let fix = offered(subject.property, repetition.suggestion.as_ref());
        findings.push(Finding {
            fix,
            ..finding(facts, Code::ChecksOneCycle, repetition.span, message)
        });
    }
    Ok(())
}
