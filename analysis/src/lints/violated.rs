use ltl_logic::Undecided;

use super::{Description, Lint, Subject, needs_fairness};
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::base::wording::code;
use crate::verdicts::systems::{Answer, Obstacle, Question};

pub(crate) const DESCRIPTION: Description = Description {
    summary: "A run of the system violates the property, and no fairness would help.",
    explanation: "\
The message gives the steps after which the property can no longer hold, whatever the system does
next, and a whole run that violates it. The related places are that run's transitions.

```ltl
system door {
    events open, jam
    start free
    free -> free: open
    free -> stuck: jam
    stuck -> stuck: jam
}
property usable of door: G F open
```",
};

pub(super) const LINT: Lint = Lint { question: "whether it holds of its system", check };

/// Runs the check, and reports a failure as this or as `needs-fairness`.
fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    let finding =
        Question::of(subject.property, subject.context).map(|question| judge(&question?, subject));
    match finding {
        Some(Ok(finding)) => findings.extend(finding),
        Some(Err(Obstacle::Property(mistake))) => findings.push(*mistake),
        Some(Err(Obstacle::Undecided(why))) => return Err(why),
        // The system or the assumption that is broken has an error of its own.
        Some(Err(Obstacle::Declaration(_))) | None => {}
    }
    Ok(())
}

fn judge(question: &Question, subject: &Subject) -> Result<Option<Finding>, Obstacle> {
    let Answer { outcome, doomed } = question.answer(subject.context)?;
    subject.holds.set(Some(outcome.counterexample.is_none()));
    let Some(run) = outcome.counterexample else { return Ok(None) };
    let (model, setting) = (&question.model, question.setting());
    let shown = code(&model.counterexample(&run).text);
    let (code, message) = match doomed {
        Ok(None) => return Ok(Some(needs_fairness::finding(question, &run, subject))),
        Ok(Some(prefix)) => (
            Code::Violated,
            format!(
                "this fails {setting}, and {} nothing can save it; a counterexample is {shown}",
                model.after(&prefix)
            ),
        ),
        Err(_) => (
            Code::Violated,
            format!(
                "this fails {setting}, as in {shown}; whether fairness would help was not decided"
            ),
        ),
    };
    Ok(Some(Finding {
        related: model.links(&run.prefix, &run.cycle),
        ..Finding::new(code, subject.span(), message)
    }))
}
