//! Assertions that cannot fail, covers that cannot be hit, and triggers that cannot match.

use ltl_grammar::Expr;
use ltl_grammar::host::assertion::{Directive, Facts};
use ltl_logic::{Class, Formula, Unary, Undecided};

use super::{finding, offered};
use crate::base::code::Code;
use crate::base::finding::{Finding, Severity};
use crate::base::wording::code;
use crate::lints::{Lint, Subject};
use crate::verdicts::lower::{Atoms, Lowering};

pub(super) const LINT: Lint = Lint { question: "whether it can hold and can fail", check };

/// What a run is to do with a formula.
type Wanted = fn(Formula) -> Formula;

/// Whether some run gives all of these formulas their values. `None` if the first has no atom, and so
/// is a constant that was written on purpose.
fn is_possible(subject: &Subject, wanted: &[(&Expr, Wanted)]) -> Result<Option<bool>, Undecided> {
    let mut lowering = Lowering::in_document(subject.property.document(), Atoms::default());
    let formulas = wanted
        .iter()
        .map(|(expr, wrap)| lowering.lower(expr).map(wrap).map_err(|_| Undecided::TooLarge));
    let formulas: Vec<Formula> = formulas.collect::<Result<_, _>>()?;
    let has_atoms = !formulas[0].atoms().is_empty();
    has_atoms
        .then(|| {
            subject
                .context
                .prover(&lowering.atoms.alphabet())
                .is_satisfiable(&Formula::all(formulas))
        })
        .transpose()
}

fn holds(formula: Formula) -> Formula {
    formula
}

fn fails(formula: Formula) -> Formula {
    formula.negated()
}

fn never(formula: Formula) -> Formula {
    Formula::unary(Unary::Always, formula.negated())
}

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    let Some(facts) = subject.property.caveats().assertion.as_deref() else { return Ok(()) };
    let Some(bare) = &facts.bare else { return Ok(()) };
    for trigger in &facts.triggers {
        if is_possible(subject, &[(&trigger.formula, holds)])? == Some(false) {
            let message =
                "this trigger can never match, so what follows it is never checked".to_owned();
            findings.push(finding(facts, Code::Unsatisfiable, trigger.span, message));
            return Ok(());
        }
    }
    // A reset that is always on has been switched so on purpose.
    let reset = facts.reset.as_ref().map(|(reset, _)| reset);
    if reset.map(|it| is_possible(subject, &[(it, holds)])).transpose()? == Some(None) {
        return Ok(());
    }
    let whole = subject.property.expr();
    let mut running = vec![(bare, holds as Wanted)];
    running.extend(reset.map(|it| (it, never as Wanted)));
    let is_settled = subject.verdict.at_least == Class::Bounded;
    let (kind, message) = match facts.directive {
        Directive::Cover
            if is_settled
                && is_possible(subject, &[(bare, holds), (whole, holds)])? == Some(false) =>
        {
            (
                Code::Unsatisfiable,
                format!(
                    "this cover can never be hit{}",
                    outside_reset(subject, facts, bare, holds)?
                ),
            )
        }
        Directive::Cover => {
            findings.extend(facts.is_implication.then(|| idle_cover(subject, facts)));
            return Ok(());
        }
        _ if is_settled
            && is_possible(subject, &[(bare, fails), (whole, fails)])? == Some(false) =>
        {
            findings.push(tautology(subject, facts, bare)?);
            return Ok(());
        }
        _ if is_possible(subject, &running)? == Some(false) => {
            let effect = if subject.property.is_assumption() {
                "every assertion is proved under it"
            } else {
                "it fails whatever the design does"
            };
            (
                Code::Unsatisfiable,
                format!(
                    "no run {}satisfies this, so {effect}",
                    if reset.is_some() { "that stays out of reset " } else { "" }
                ),
            )
        }
        _ => {
            findings.extend(idle_wait(subject, facts));
            return Ok(());
        }
    };
    findings.push(finding(facts, kind, whole.span, message));
    Ok(())
}

/// A clause that blames the reset, if the formula could have this value without it.
fn outside_reset(
    subject: &Subject,
    facts: &Facts,
    bare: &Expr,
    value: Wanted,
) -> Result<String, Undecided> {
    Ok(match &facts.reset {
        Some((_, text)) if is_possible(subject, &[(bare, value)])? == Some(true) => {
            format!(
                ": each attempt that could is dropped by {}",
                code(&format!("disable iff ({text})"))
            )
        }
        _ => String::new(),
    })
}

fn tautology(subject: &Subject, facts: &Facts, bare: &Expr) -> Result<Finding, Undecided> {
    let effect = if subject.property.is_assumption() {
        "this assumption can never fail, so it assumes nothing"
    } else {
        "this assertion can never fail"
    };
    let by_reset = outside_reset(subject, facts, bare, fails)?;
    let wait = facts.waits.first().filter(|_| by_reset.is_empty());
    let reason = wait.map_or(by_reset, |it| {
        format!(": a sequence is weak here, so {} may wait for ever; `s_eventually` or `strong(...)` demands that the wait ends", code(&it.operator))
    });
    let fix = offered(subject.property, facts.strengthening.as_ref().filter(|_| wait.is_some()));
    Ok(Finding {
        fix,
        ..finding(facts, Code::Tautology, subject.span(), format!("{effect}{reason}"))
    })
}

/// Tools differ on whether they count such a hit, so this is no warning.
fn idle_cover(subject: &Subject, facts: &Facts) -> Finding {
    let message = "an implication holds wherever its trigger does not match, so any such cycle may hit this cover; write `##0` for `|->`, or `##1` for `|=>`";
    Finding {
        severity: Severity::Information,
        ..finding(facts, Code::EventualImplication, subject.span(), message.to_owned())
    }
}

fn idle_wait(subject: &Subject, facts: &Facts) -> Option<Finding> {
    let wait = facts.waits.iter().find(|it| it.is_idle)?;
    let message = format!(
        "nothing after this {} can fail: a sequence is weak here, so it may wait for ever; `strong(...)` demands that the wait ends",
        code(&wait.operator)
    );
    Some(Finding {
        fix: offered(subject.property, facts.strengthening.as_ref()),
        ..finding(facts, Code::VacuousSubformula, wait.span, message)
    })
}
