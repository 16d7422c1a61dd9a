use ltl_grammar::Usage;
use ltl_logic::{Binary, Formula, Kind, Unary, Undecided};

use super::{Description, Lint, Subject};
use crate::base::code::Code;
use crate::base::finding::{Finding, Severity};
use crate::base::wording::check_phrase;
use crate::rewrite::cheaper_form;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "The formula is written in a higher class than it means.",
    explanation: "\
A checker that goes by the form does more work than the meaning needs. It is a warning where the
lower class has a cheaper check. It is information otherwise, and in a model with `FAIRNESS`, where
every check is a search for fair cycles.

NuSMV and SPIN themselves gain little: SPIN translates a large formula sooner, and that is all. So a
Promela rewrite that brings in a `V` is a warning only for a large formula. `model-check` uses the
class however the formula is written.

```ltl
G p | (p U q)
```

The fix, here `p W q`, is proved equivalent, keeps your spelling and layout, and uses only operators
that the file's tool has. A macro is never edited. A `let` gets a finding of its own and is not changed
from one of its uses. The editor always offers the fix. `--fix` applies it, unless:

- another finding says that the property, or a `let` that it uses, is probably mistaken, or leaves
  that undecided;
- it would drop a comment, or write out a `let` or a bounded operator;
- it rests on what a macro or `DEFINE` stands for today, or on a declaration inside an `#if`;
- the property names what may be a macro from a file that was not read;
- a condition in the property can fault, such as `a[i]` or `x / y`. The fix keeps its guard, but the
  tool may evaluate it at other steps.",
};

pub(super) const LINT: Lint = Lint { question: "whether it has a cheaper form", check };

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    let Subject { property, verdict, context, .. } = subject;
    let is_kept = property.caveats().is_branching || property.language().is_translated;
    if verdict.at_most == verdict.syntactic || is_kept || subject.is_degenerate() {
        return Ok(());
    }
    let Some(written) = subject.written() else { return Ok(()) };
    let (syntactic, class) = (verdict.syntactic, verdict.at_most);
    let at_most = if verdict.class().is_some() { "" } else { "at most " };
    let mut message = format!("this is written as {syntactic} but means {at_most}{class}");
    let Some(rewritten) = cheaper_form(written, verdict, context) else {
        // The form may be needed at later steps, or for other values of the parameters.
        if property.is_definition()
            || written.atoms.has_placeholder()
            || written.uses_costly_definition(context)
        {
            return context.budget.check();
        }
        message += ", though no way to write it so was found";
        let finding = Finding::new(Code::CheaperForm, subject.span(), message);
        findings.push(Finding { severity: Severity::Information, ..finding });
        return Ok(());
    };
    // A checker looks for runs that violate a property, but for runs that satisfy an assumption.
    let [before, after] = [syntactic, rewritten.class]
        .map(|class| if property.is_assumption() { class.dual() } else { class }.check());
    if rewritten.class != class {
        message += &format!("; the lowest form found is {}", rewritten.class);
    }
    let language = property.language();
    // NuSMV looks for a fair run by its general search, whatever the class.
    let mut is_cheaper = after < before
        && !(property.is_under_fairness() && language.usage == Usage::SeparateChecks);
    if let Some(gain) = language.gain_of_rewrite {
        message += &format!("; {gain}");
    } else if is_cheaper && !property.is_under_fairness() && language.usage != Usage::Synthesis {
        message += &format!(": rewritten, it needs only {}", check_phrase(after));
    }
    if language.unfolds_weak_until {
        let is_slow = temporal_operators(&written.formula) >= SLOW_TO_TRANSLATE;
        let releases = |text: &str| text.matches(" V ").count() + text.matches(" release ").count();
        is_cheaper &= is_slow || releases(&rewritten.text) <= releases(property.text());
        if is_slow && is_cheaper {
            message += ", but is slow to translate a formula of this size";
        }
    }
    let severity = if is_cheaper { Severity::Warning } else { Severity::Information };
    let finding = Finding::new(Code::CheaperForm, subject.span(), message);
    findings.push(Finding { severity, fix: Some(rewritten.fix), ..finding });
    Ok(())
}

/// From this many temporal operators on, SPIN can take a second or more to translate a formula. Below
/// it, a rewrite gains nothing that would make up for a `V`, which is hard to read.
const SLOW_TO_TRANSLATE: usize = 6;

/// SPIN writes a weak until out as two.
fn temporal_operators(formula: &Formula) -> usize {
    let own = match formula.kind() {
        _ if formula.is_boolean() => return 0,
        Kind::Unary(op, _) => usize::from(*op != Unary::Not),
        Kind::Binary(Binary::WeakUntil, ..) => 2,
        Kind::Binary(op, ..) => usize::from(!op.is_boolean()),
        _ => 0,
    };
    let mut operands = formula.operands();
    // Shared parts could make a full count endless, and only the threshold matters.
    let count = operands.try_fold(own, |count, operand| {
        (count < SLOW_TO_TRANSLATE).then(|| count + temporal_operators(operand))
    });
    count.unwrap_or(SLOW_TO_TRANSLATE)
}
