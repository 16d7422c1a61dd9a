use ltl_grammar::Usage;
use ltl_logic::{Atom, Binary, Formula, Unary, Undecided};
use rustc_hash::FxHashSet;

use super::{Description, Lint, Subject};
use crate::base::code::Code;
use crate::base::finding::{Finding, Related, Severity};
use crate::base::wording::short_code;
use crate::verdicts::lower::Outline;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "A part of the formula has no effect on its meaning.",
    explanation: "\
The same runs would satisfy the formula without it. Often a bracket or a negation is missing.

```ltl
G(request -> F(grant | (grant & done)))
```

Here `done` is never needed. There is no automatic fix, since something else was probably meant.
A temporal part that only repeats what the rest says about the same atoms, like `F a` in `G a & F a`,
is harmless and gets a hint. In TLSF so does any part whose atoms all occur elsewhere in the clause.",
};

pub(super) const LINT: Lint = Lint { question: "whether each of its parts has an effect", check };

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    let Some(written) = subject.written().filter(|_| !subject.is_degenerate()) else {
        return Ok(());
    };
    let (goal, target) = written.goal_to_inspect();
    let is_whole = !subject.property.is_definition() && *goal == written.formula;
    // What has no effect at the first step may have one later, where the past is not empty. So a
    // formula that is used at later steps is put at those that a new atom chooses.
    let (question, depth) = if is_whole || !goal.has_past() {
        (goal.clone(), usize::from(is_whole && subject.property.is_under_always()))
    } else {
        let chosen = Formula::atom(Atom(written.atoms.names().len() as u32));
        (Formula::unary(Unary::Always, Formula::binary(Binary::Implies, chosen, goal.clone())), 2)
    };
    let mut paths = Vec::new();
    let prover = subject.context.prover(&written.alphabet);
    let outcome = prover.find_vacuous_parts(&question, &target, &mut paths);
    let part = |path: &Vec<u8>| {
        let is_inside = depth < 2 || path.starts_with(&[0, 1]);
        let part = written.outline.at(path.get(depth..).filter(|_| is_inside)?);
        part.ok().filter(|part| !part.formula.atoms().is_empty())
    };
    let parts: Vec<&Outline> = paths.iter().filter_map(part).collect();
    let used = atoms_outside(&written.outline, &parts);
    let is_suspect = |part: &Outline| {
        // Specifications for synthesis are mostly generated, and generators repeat themselves.
        let is_generated = subject.property.language().usage == Usage::Synthesis;
        (part.formula.is_boolean() && !is_generated)
            || part.formula.atoms().iter().any(|atom| !used.contains(atom))
    };
    let Some(&first) = parts.iter().find(|part| is_suspect(part)).or(parts.first()) else {
        return outcome;
    };
    let name = short_code(written.text_of(first)).unwrap_or_else(|| "this part".to_owned());
    let message = format!("{name} has no effect on the meaning here");
    let mut finding = Finding::new(Code::VacuousSubformula, first.expr.span, message);
    if !is_suspect(first) {
        finding.severity = Severity::Hint;
    }
    let others = parts.iter().filter(|part| part.expr.span != first.expr.span);
    finding.related = others.map(|part| Related::new(part.expr.span, "nor has this")).collect();
    findings.push(finding);
    outcome
}

fn atoms_outside(whole: &Outline, parts: &[&Outline]) -> FxHashSet<Atom> {
    let is_outside =
        |leaf: &&Outline| !parts.iter().any(|part| part.expr.span.contains(leaf.expr.span));
    let leaves = whole.parts().filter(|part| part.operands().is_empty());
    leaves.filter(is_outside).flat_map(|leaf| leaf.formula.atoms()).collect()
}
