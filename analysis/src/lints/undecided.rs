use ltl_logic::{Undecided, Verdict};

use super::{Description, Lint, Subject};
use crate::base::code::Code;
use crate::base::finding::Finding;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "The time ran out before a question was decided, or it is too large.",
    explanation: "\
The message names each question that has no answer, and for the class it gives the bounds that were
proved. Nothing is ever guessed, and `check` counts such properties in its summary. Split a large
conjunction into separate properties or, if it was the time, raise `--timeout` or the `timeout` setting.",
};

pub(super) const LINT: Lint = Lint { question: "which class it is in", check };

fn check(subject: &Subject, _: &mut Vec<Finding>) -> Result<(), Undecided> {
    let is_answered = subject.verdict.class().is_some() || subject.property.is_definition();
    if is_answered { Ok(()) } else { Err(reason(subject.verdict)) }
}

/// The finding for the questions that were given up, if there are any.
pub(super) fn finding(subject: &Subject, given_up: &[(&str, Undecided)]) -> Option<Finding> {
    let (_, why) = given_up.first()?;
    let question = |&(question, _): &(&str, _)| match question == LINT.question {
        true => format!("{question} (it is {})", bounds(subject.verdict)),
        false => question.to_owned(),
    };
    let questions: Vec<String> = given_up.iter().map(question).collect();
    let message = format!("it was not decided {}: {}", questions.join(", nor "), advice(*why));
    Some(Finding::new(Code::Undecided, subject.span(), message))
}

/// Why a question was given up, and what may help.
pub(crate) fn advice(why: Undecided) -> &'static str {
    match why {
        Undecided::TooLarge => "it is too large, and more time would not help",
        _ => "the time ran out, so a longer `timeout` may help",
    }
}

pub(crate) fn reason(verdict: &Verdict) -> Undecided {
    verdict.stopped.unwrap_or(Undecided::OutOfTime)
}

pub(crate) fn bounds(verdict: &Verdict) -> String {
    format!("at least {} and at most {}", verdict.at_least, verdict.at_most)
}
