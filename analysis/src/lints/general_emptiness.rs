use ltl_grammar::Usage;
use ltl_logic::{Check, Class, Undecided};

use super::{Description, Lint, Subject};
use crate::base::code::Code;
use crate::base::finding::{Finding, Severity};
use crate::base::wording::check_phrase;
use crate::rewrite::conjuncts;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "The property needs the most expensive kind of model checking.",
    explanation: "\
Its class is persistence or reactivity, so no way of writing it avoids the general search for cycles
(a nested depth-first search, or a nested fixpoint). Every other class needs only reachability or one
simple search. The finding points at the part that is responsible.

```ltl
G !error & F G stable
```

If that part is a conjunct, an action splits the property so that the rest is checked cheaply. If the
property is what you need, allow the finding. It judges a property by itself: the hover tells what
assumptions add. In TLSF, which is not model checked, it is a hint, and TLA+ and SystemVerilog do not get it. NuSMV runs the general search for
every `LTLSPEC`, and SPIN for all but safety, so there it matters only to `model-check` on NuSMV.",
};

pub(super) const LINT: Lint = Lint { question: "which check it needs", check };

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    let Subject { property, verdict, .. } = subject;
    if verdict.at_least.check() != Check::General
        || property.is_assumption()
        || property.is_definition()
        || property.language().is_translated
    {
        return Ok(());
    }
    let Some(written) = subject.written() else { return Ok(()) };
    let path = subject.context.prover(&written.alphabet).general_part(&written.formula);
    let part = written.at(&path).unwrap_or_else(|leaf| leaf);
    let is_whole = std::ptr::eq(part, &written.outline);
    let class = verdict.class().map_or("persistence or reactivity", Class::name);
    let cause = if is_whole { "this is" } else { "this part makes it" };
    let search = check_phrase(Check::General);
    let cost = property.language().cost_of_general;
    let mut message = format!(
        "{cause} a {class} property, which needs {search}, {}",
        cost.unwrap_or("the most expensive check")
    );
    let is_conjunct = !is_whole && conjuncts(&written.outline).0.len() > 1;
    if is_conjunct && cost.is_none() && !property.is_under_fairness() {
        message += "; split the conjunction so that the rest does not pay for it";
    }
    let span = if is_whole { subject.span() } else { part.expr.span };
    let mut finding = Finding::new(Code::GeneralEmptiness, span, message);
    if property.language().usage == Usage::Synthesis {
        finding.severity = Severity::Hint;
    }
    findings.push(finding);
    Ok(())
}
