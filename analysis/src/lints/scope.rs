//! What the three lints on the scope of `G` and `F` share: where they look, and what they say.

use ltl_grammar::Usage;
use ltl_grammar::host::Role;
use ltl_logic::{Binary, Formula, Kind, Unary, Undecided};

use super::{Lint, Subject, eventual_implication, first_step_only, narrow_always, truth_value};
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::base::wording::short_code;
use crate::verdicts::english::Reading;
use crate::verdicts::evaluation::spellings;
use crate::verdicts::examples::Search;
use crate::verdicts::lower::Outline;
use crate::verdicts::trace::Trace;
use crate::verdicts::written::Written;

/// How many mistakes are named in one property. Each takes a reading of the file.
const MOST: usize = 4;

pub(super) const LINT: Lint = Lint { question: "whether its scope is as meant", check };

/// A part that has the shape of a common mistake.
pub(super) struct Suspicion<'a> {
    pub(super) code: Code,
    pub(super) part: &'a Outline<'a>,
    /// What is wrong with it, as the start of a sentence.
    pub(super) complaint: String,
    /// What was probably meant in its place.
    pub(super) meant: Formula,
}

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    let property = subject.property;
    // A bare formula is an entry in a list, and nothing says what it is for.
    let is_requirement = property.specification().is_some()
        && matches!(property.role(), Role::Property | Role::Assumption);
    let Some(written) = is_requirement.then(|| subject.written()).flatten() else { return Ok(()) };
    let suspicions = conjuncts(&written.outline).into_iter().filter_map(|part| {
        // In TLA+, `P => <>Q` and `[]P => <>Q` are written on purpose.
        let narrow = || {
            first_step_only::suspicion(written, part)
                .or_else(|| narrow_always::suspicion(written, part))
        };
        (!property.language().is_translated)
            .then(narrow)
            .flatten()
            .or_else(|| eventual_implication::suspicion(written, part))
    });
    // What is read otherwise than it looks must be settled first, and may be the whole mistake.
    let is_misread = || {
        let is_ours = |it: &Finding| property.span().touches(it.span.start);
        property.document().each_remark().any(|it| it.code == Code::SurprisingParse && is_ours(it))
    };
    for suspicion in suspicions.take(MOST).take_while(|_| !is_misread()) {
        findings.extend(finding(subject, written, suspicion)?);
    }
    Ok(())
}

/// Whether one of these lints has said what is wrong.
pub(super) fn is_named_in(findings: &[Finding]) -> bool {
    let codes = [Code::FirstStepOnly, Code::NarrowAlways, Code::EventualImplication];
    findings.iter().any(|finding| codes.contains(&finding.code))
}

/// `None` where the likely formula would change nothing, or could not have been meant.
fn finding(
    subject: &Subject,
    written: &Written,
    suspicion: Suspicion,
) -> Result<Option<Finding>, Undecided> {
    let Suspicion { code, part, complaint, meant } = suspicion;
    let (context, old) = (subject.context, &written.formula);
    let new = old.substitute(|it| (*it == part.formula).then(|| meant.clone()));
    let (prover, search) =
        (context.prover(&written.alphabet), Search { alphabet: &written.alphabet, context });
    let only = |holds: &Formula, fails: &Formula| Formula::all([holds.clone(), fails.negated()]);
    if truth_value(&meant, prover)?.is_some() || truth_value(&new, prover)?.is_some() {
        return Ok(None);
    }
    let Some(run) = search.run(&only(old, &new))? else { return Ok(None) };
    let change = match prover.model(&only(&new, old))? {
        None => "stronger",
        Some(_) => "neither stronger nor weaker",
    };
    let run = Trace::new(&run, &written.atoms).named(spellings(subject.property, &written.atoms));
    let reading = Reading::at_the_start(subject.property, part.expr);
    let reading = reading.clause().map(|it| format!(" It says: {it}.")).unwrap_or_default();
    let (text, fix) = written.guessed(&new, change, context);
    let advice = match text.as_deref().and_then(short_code) {
        Some(text) => format!(" Did you mean {text}, which is {change}?"),
        None if fix.is_some() => {
            format!(" The quick fix has the likely formula, which is {change}.")
        }
        None => String::new(),
    };
    let message =
        format!("{complaint}.{reading} So it accepts this run: {}.{advice}", run.in_words());
    Ok(Some(Finding { fix, ..Finding::new(code, part.expr.span, message) }))
}

/// The parts that must each hold at the first step. A condition on one step is kept whole.
fn conjuncts<'a>(whole: &'a Outline<'a>) -> Vec<&'a Outline<'a>> {
    let (mut found, mut pending) = (Vec::new(), vec![whole]);
    while let Some(part) = pending.pop() {
        match binary(part, Binary::And).filter(|_| !part.formula.is_boolean()) {
            Some([left, right]) => pending.extend([right, left]),
            None => found.push(part),
        }
    }
    found
}

/// The operand, if the author wrote this operator at the top of the part.
pub(super) fn unary<'a>(part: &'a Outline<'a>, op: Unary) -> Option<&'a Outline<'a>> {
    let is_it = matches!(part.formula.kind(), Kind::Unary(own, _) if *own == op);
    part.operands().first().filter(|_| is_it)
}

pub(super) fn binary<'a>(part: &'a Outline<'a>, op: Binary) -> Option<[&'a Outline<'a>; 2]> {
    match (part.formula.kind(), part.operands()) {
        (Kind::Binary(own, ..), [left, right]) if *own == op => Some([left, right]),
        _ => None,
    }
}

pub(super) fn always(formula: Formula) -> Formula {
    Formula::unary(Unary::Always, formula)
}

/// Whether it is a condition on one step that depends on something.
pub(super) fn is_condition(formula: &Formula) -> bool {
    formula.is_boolean() && !formula.atoms().is_empty()
}

/// Whether it speaks of the rest of the run as a whole. What implies that is usually an assumption.
pub(super) fn is_lasting(formula: &Formula) -> bool {
    match formula.kind() {
        Kind::Unary(Unary::Always, _) => true,
        Kind::Unary(Unary::Eventually | Unary::Next, x) => is_lasting(x),
        Kind::Unary(Unary::Not, x) => matches!(x.kind(), Kind::Unary(Unary::Eventually, _)),
        Kind::Binary(Binary::And | Binary::Or | Binary::Implies, x, y) => {
            is_lasting(x) || is_lasting(y)
        }
        _ => false,
    }
}

/// Specifications for synthesis state their first step on purpose, in any section.
pub(super) fn is_for_synthesis(written: &Written) -> bool {
    written.property.language().usage == Usage::Synthesis
}

/// The part's text, for a sentence.
pub(super) fn name(written: &Written, part: &Outline, otherwise: &str) -> String {
    short_code(written.text_of(part)).unwrap_or_else(|| otherwise.into())
}
