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

In TLA+ it is a warning on a property that follows from the fairness of its own specification, and so
cannot fail.

In TLSF, clauses that differ only in an index get one finding, on the first of them. The same goes for the
other findings that have no fix and are about a clause's meaning.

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
        lower_together(&properties, Trust::Unconditional, group.context.budget)?;
    let alphabet = atoms.alphabet();
    // Without past operators, what follows at the first step follows at every step.
    let claim = |(property, formula): (&Property, &Formula)| match property.is_strict_invariant() {
        true => formula.at(&[0]).filter(|body| !body.has_past()).cloned(),
        false => Some(formula.clone()),
    };
    let claims: Vec<Option<Formula>> = properties.iter().zip(&formulas).map(claim).collect();
    // Those that are found needless are no premises either, so that all can be removed together.
    let mut is_usable: Vec<bool> = claims.iter().map(Option::is_some).collect();
    let claims: Vec<Formula> =
        claims.into_iter().map(|claim| claim.unwrap_or(Formula::constant(true))).collect();
    group.context.prover(&alphabet).with_specification(&claims, |specification| {
        let mut outcome = Ok(());
        for (index, &member) in group.members.iter().enumerate().rev() {
            let is_premise = |other: usize| {
                other != index && is_usable[other] && group.members[other].supports(member)
            };
            if !is_usable[index] || !(0..claims.len()).any(is_premise) {
                continue;
            }
            let premises = match specification.implied_by(index, is_premise) {
                Ok(premises) => premises.unwrap_or_default(),
                // A question that is too large hides no answer to the next.
                Err(Undecided::TooLarge) => {
                    outcome = Err(Undecided::TooLarge);
                    continue;
                }
                Err(why) => return Err(why),
            };
            // One that needs no premise is reported as a `tautology`. The proof took equal texts to mean the
            // same, which is false if a macro is redefined between the two properties.
            let holds_today =
                || group.prover.implied_by(&group.formulas[index], &group.formulas_of(&premises));
            if !premises.is_empty() && (!atoms.has_placeholder() || holds_today()?.is_some()) {
                is_usable[index] = false;
                found.push(std::iter::once(index).chain(premises).collect());
            }
        }
        outcome
    })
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
