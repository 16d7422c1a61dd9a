use ltl_logic::system::Run;

use super::{Description, Subject};
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::base::wording::code;
use crate::rewrite::assuming;
use crate::verdicts::systems::Question;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "The property fails on the system, but only on unfair runs.",
    explanation: "\
Whatever the system has done so far, it can still go on so that the property holds: it is a relative
liveness property. The message names an assumption such as `G F tails -> G F heads`, and the quick fix
declares it. Two things are proved of it: the property then holds, and the system can always go on to meet it,
so it hides no finite behaviour. Whether it is true of the real system is for you to judge.

Where no assumption of that form is found, `automaton --part fair` shows what a fair scheduler needs to remember.

```ltl
system coin {
    events heads, tails
    start tossing
    tossing -> tossing: heads | tails
}
property lucky of coin: G F heads
```",
};

pub(super) fn finding(question: &Question, run: &Run, subject: &Subject) -> Finding {
    let remedy = question.remedy(run, subject.context);
    let advice = remedy.as_ref().map(|it| format!(". It holds if you assume {}", code(&it.text)));
    let message = format!(
        "this fails {} only on unfair runs, such as {}{}",
        question.setting(),
        code(&question.model.counterexample(run).text),
        advice.unwrap_or_default(),
    );
    Finding {
        related: question.model.links(&run.prefix, &run.cycle),
        fix: remedy.and_then(|remedy| assuming(subject.property, question, &remedy)),
        ..Finding::new(Code::NeedsFairness, subject.span(), message)
    }
}
