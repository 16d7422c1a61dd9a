use ltl_logic::{Binary, Unary};

use super::Description;
use super::scope::{Suspicion, always, binary, is_condition, is_lasting, name, unary};
use crate::base::code::Code;
use crate::verdicts::lower::Outline;
use crate::verdicts::written::Written;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "A `G` covers only the left side of an implication.",
    explanation: "\
`G` binds more tightly than `->`, and brackets after it do not change that. So this asks for a grant only
on runs where `request` holds at every step, and any other run passes.

```ltl
property served: G(request) -> F grant
```

The quick fix writes `G(request -> F grant)`. It changes the meaning, so `--fix` never applies it.
If the left side is meant as an assumption, bracket it: `(G request) -> F grant`.

There is no warning on the usual forms of an assumption: `G F tick -> F done`, `G !fault -> F done`,
`G(a -> b) -> F done`, and anything that implies something lasting, as in `G a -> G b`. Nor is there on a formula
with no `property` or `assume` before it.",
};

pub(super) fn suspicion<'a>(written: &Written, part: &'a Outline<'a>) -> Option<Suspicion<'a>> {
    let [premise, goal] = binary(part, Binary::Implies)?;
    let is_bare = |part: &Outline| part.outer == part.expr.span;
    // In `G a & b -> c`, the `G` stands before the whole line too.
    let mut first = premise;
    while let Some([left, right]) = binary(first, Binary::And).or(binary(first, Binary::Or)) {
        (is_bare(first) && right.formula.is_boolean()).then_some(())?;
        first = left;
    }
    let covered = unary(first, Unary::Always).filter(|it| is_condition(&it.formula))?;
    // What forbids something, or is a rule itself, is no trigger.
    let is_assumed = (is_bare(covered) && unary(covered, Unary::Not).is_some())
        || binary(covered, Binary::Implies).is_some();
    if !is_bare(first) || is_assumed || is_lasting(&goal.formula) || goal.formula.atoms().is_empty()
    {
        return None;
    }
    let trigger =
        premise.formula.substitute(|it| (*it == first.formula).then(|| covered.formula.clone()));
    let symbol = written.property.text()[first.expr.span.start..covered.outer.start].trim();
    Some(Suspicion {
        code: Code::NarrowAlways,
        part,
        complaint: format!(
            "`{symbol}` covers only {}, not the implication",
            name(written, covered, "the condition after it")
        ),
        meant: always(ltl_logic::Formula::binary(Binary::Implies, trigger, goal.formula.clone())),
    })
}
