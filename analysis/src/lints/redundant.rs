use ltl_grammar::Usage;
use ltl_logic::{Formula, Undecided};

use super::Description;
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::document::Property;
use crate::lints::relations::{Group, naming};
use crate::verdicts::lower::{Trust, lower_together};

pub(crate) const DESCRIPTION: Description = Description {
    summary: "A property follows from others.",
    explanation: "\
Once those hold, this one needs no check. Of two that are equivalent, only the later is reported, so
all that are reported can be removed together.

```ltl
property mutex: G !(g0 & g1)
property start: !(g0 & g1)
```

A premise must hold wherever the property is required, under any `-D` and for any TLSF parameter:

| This | Follows only from |
|---|---|
| An assumption | Assumptions that apply to every system that it applies to |
| A property of a system | Those of its properties and assumptions that are used on it |
| An `INVARSPEC`, `LTLSPEC` or `CTLSPEC` | Others of its kind, since an `LTLSPEC` sees only the fair, infinite runs |
| TLSF's `INITIALLY` or `PRESET` | Those sections |
| `REQUIRE` or `ASSERT` with `Strict` | Those sections, at the same step. They are premises for no other |
| A property inside or outside an `#if` | Those in the same branch, or outside every `#if` |",
};

/// Adds each member that follows from others, and after it its premises.
pub(crate) fn search(group: &Group, found: &mut Vec<Vec<usize>>) -> Result<(), Undecided> {
    let properties: Vec<Property> = group.members.iter().map(|member| member.property).collect();
    let (formulas, atoms) =
        lower_together(&properties, Trust::Unconditional).ok_or(Undecided::TooLarge)?;
    let alphabet = atoms.alphabet();
    let mut is_needed = vec![true; formulas.len()];
    for (index, &member) in group.members.iter().enumerate().rev() {
        // Without past operators, what follows at the first step follows at every step.
        let claim = |of: usize| match member.property.is_strict_invariant() {
            true => formulas[of].at(&[0]).filter(|body| !body.has_past()).cloned(),
            false => Some(formulas[of].clone()),
        };
        let can_be_premise = |&other: &usize| {
            other != index && is_needed[other] && group.members[other].supports(member)
        };
        let (others, claims): (Vec<usize>, Vec<Formula>) = (0..formulas.len())
            .filter(can_be_premise)
            .filter_map(|it| Some((it, claim(it)?)))
            .unzip();
        let Some(goal) = claim(index).filter(|_| !others.is_empty()) else { continue };
        let premises = group.context.prover(&alphabet).implied_by(&goal, &claims)?;
        let premises: Vec<usize> = premises.into_iter().flatten().map(|at| others[at]).collect();
        // One that needs no premise is reported as a `tautology`. The proof took equal texts to mean the
        // same, which is false if a macro is redefined between the two properties.
        let holds_today =
            || group.prover.implied_by(&group.formulas[index], &group.formulas_of(&premises));
        if !premises.is_empty() && (!atoms.has_placeholder() || holds_today()?.is_some()) {
            is_needed[index] = false;
            found.push(std::iter::once(index).chain(premises).collect());
        }
    }
    Ok(())
}

pub(crate) fn finding(subject: Property, premises: &[Property]) -> Finding {
    let (names, related) = naming(premises, "it follows from this");
    let mut message = format!("this follows from {names}");
    if subject.language().usage == Usage::SeparateChecks {
        let those = if premises.len() == 1 { "that one fails" } else { "one of those fails" };
        message += &format!(", so checking it tells something new only if {those}");
    }
    Finding { related, ..Finding::new(Code::Redundant, subject.formula_span(), message) }
}
