use ltl_logic::{Binary, Formula, Kind, Unary};

use super::Description;
use super::scope::{Suspicion, always, binary, is_condition, is_for_synthesis, is_lasting, unary};
use crate::base::code::Code;
use crate::verdicts::lower::Outline;
use crate::verdicts::written::Written;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "The property looks at the first step only, where every step was probably meant.",
    explanation: "\
A formula is judged at the first step of a run. Without a `G` around it, a request at any later step
needs no answer, and a checker reports success. The same goes for a bare condition, and for a formula
about the past, since the first step has none.

```ltl
property served: request -> F grant
```

The quick fix writes `G(request -> F grant)`. It changes the meaning, so `--fix` never applies it.

In TLA+ it marks only a state predicate under `PROPERTY`, which belongs under `INVARIANT`.

There is no warning where the first step is usually meant: a name with `init` in it, as in
`property initially: !busy` or `init -> F ready`; a condition that is assumed, or stands beside a temporal
conjunct; a condition that implies something lasting, as in `safe_mode -> G !fire`; TLSF's `INITIALLY` and
`PRESET`; a bare condition in TLSF or in a CTL `SPEC`; and a formula with no `property` or `assume` before it.",
};

pub(super) fn suspicion<'a>(written: &Written, part: &'a Outline<'a>) -> Option<Suspicion<'a>> {
    let (property, formula) = (written.property, &part.formula);
    let is_whole = *formula == written.formula;
    let trigger = binary(part, Binary::Implies).map(|[trigger, _]| trigger);
    let (complaint, meant) = if formula.is_boolean() {
        // In CTL that is the usual way to ask about the initial states, or about a constant.
        let is_query = property.caveats().is_branching;
        let is_meant =
            !is_whole || is_query || property.is_assumption() || is_for_synthesis(written);
        (!is_meant && is_condition(formula)).then_some(())?;
        ("this has no temporal operator, so only the first step is checked", formula.clone())
    } else if !looks_ahead(formula) {
        let body = unary(part, Unary::Historically).unwrap_or(part);
        is_whole.then_some(())?;
        ("this looks back from the first step only, where there is no past", body.formula.clone())
    } else {
        let [trigger, goal] = binary(part, Binary::Implies)?;
        let is_event = !looks_ahead(&trigger.formula) && !trigger.formula.atoms().is_empty();
        (is_event && !is_lasting(&goal.formula)).then_some(())?;
        ("this reacts to its trigger at the first step only", formula.clone())
    };
    let mut names = property.name().into_iter().chain(trigger.map(|it| written.text_of(it)));
    if names.any(speaks_of_the_start) || is_in_initial_section(written) {
        return None;
    }
    Some(Suspicion {
        code: Code::FirstStepOnly,
        part,
        complaint: complaint.into(),
        meant: always(meant),
    })
}

fn looks_ahead(formula: &Formula) -> bool {
    match formula.kind() {
        _ if formula.is_boolean() => false,
        _ if !formula.has_past() => true,
        Kind::Unary(op, _) if !op.is_past() && *op != Unary::Not => true,
        Kind::Binary(op, ..) if !op.is_past() && !op.is_boolean() => true,
        _ => formula.operands().any(looks_ahead),
    }
}

pub(super) fn speaks_of_the_start(text: &str) -> bool {
    let mut spaced = String::new();
    for (previous, next) in std::iter::once(' ').chain(text.chars()).zip(text.chars()) {
        if previous.is_lowercase() && next.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(next.to_ascii_lowercase());
    }
    let mut words = spaced.split(|c: char| !c.is_alphabetic());
    words.any(|word| matches!(word, "init" | "initial" | "initially"))
}

/// Whether the last keyword before the clause is one of TLSF's for the first step.
fn is_in_initial_section(written: &Written) -> bool {
    let (property, sections) = (written.property, &written.property.language().sections);
    if !is_for_synthesis(written) {
        return false;
    }
    let (text, comments) = (property.document().text(), property.document().comments());
    let is_code = |word: &&str| {
        let at = word.as_ptr().addr() - text.as_ptr().addr();
        !comments.iter().any(|comment| comment.range().contains(&at))
    };
    let words = text[..property.offset()].rsplit(|c: char| !c.is_alphanumeric() && c != '_');
    let keyword = words.filter(|word| sections.kind_of(word).is_some()).find(is_code);
    matches!(keyword, Some("INITIALLY" | "PRESET"))
}
