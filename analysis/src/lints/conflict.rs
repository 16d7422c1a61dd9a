use ltl_grammar::Usage;
use ltl_logic::Undecided;

use super::Description;
use crate::base::code::Code;
use crate::base::finding::{Finding, Severity};
use crate::document::Property;
use crate::lints::relations::{Group, naming};

pub(crate) const DESCRIPTION: Description = Description {
    summary: "Some properties and assumptions cannot hold together.",
    explanation: "\
No run satisfies them all, although one does once any of them is left out. The finding is on the last
of them and names the others.

```ltl
property quiet: G !alarm
property tested: F alarm
```

Named properties and assumptions form one specification, as do the clauses of a TLSF file. A bare
formula stands alone. NuSMV and SPIN check each property by itself, and models often hold one that is
meant to fail, so there it is a hint. In SystemVerilog, the assumptions of one clock and reset are compared.",
};

/// Adds minimal sets of members that cannot hold together, each led by its last member.
/// Tells whether all members can hold together.
pub(crate) fn search(group: &Group, found: &mut Vec<Vec<usize>>) -> Result<bool, Undecided> {
    let mut members: Vec<usize> = (0..group.formulas.len()).collect();
    group.prover.with_specification(&group.formulas, |specification| {
        while let Some(mut set) = specification.conflict(&members)? {
            let Some(&last) = set.last() else { break };
            members.retain(|&member| member != last);
            // One that fails by itself is `unsatisfiable`.
            if set.len() > 1 {
                set.rotate_right(1);
                found.push(set);
            }
        }
        Ok(members.len() == group.formulas.len())
    })
}

pub(crate) fn finding(subject: Property, others: &[Property]) -> Finding {
    let (names, related) = naming(others, "conflicts with this");
    let has_reset = subject.caveats().assertion.as_ref().is_some_and(|it| it.reset.is_some());
    let runs = if has_reset { "run that stays out of reset" } else { "run" };
    let message = format!("no {runs} satisfies this together with {names}");
    let mut finding = Finding::new(Code::Conflict, subject.formula_span(), message);
    if subject.language().usage == Usage::SeparateChecks && !subject.is_assumption() {
        finding.severity = Severity::Hint;
    }
    Finding { related, ..finding }
}
