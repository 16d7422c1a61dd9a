use ltl_grammar::host::Values;
use ltl_grammar::{Relation, Span};
use ltl_logic::{Alphabet, Atom, Binary, Formula, Kind, Undecided};

use super::{Description, Lint, Subject, truth_value};
use crate::base::code::Code;
use crate::base::finding::{Finding, Severity};
use crate::base::wording::{code, count, list, short_code};
use crate::verdicts::lower::Outline;
use crate::verdicts::written::Written;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "By its declared type, a comparison can never hold, or never fail.",
    explanation: "\
The constant is outside the variable's range or belongs to another enumeration, so the property does
not check what it seems to.

```smv
MODULE main
VAR door : {shut, open}; motor : {up, down};
LTLSPEC G (door = up -> F door = shut)
```

In Promela a `byte` wraps around, so `count >= 0` holds even after `0 - 1`. One end of a range whose
other end does matter, as in `0 <= count && count < 5`, is harmless and gets a hint.",
};

pub(super) const LINT: Lint =
    Lint { question: "whether a type settles one of its conditions", check };

/// A condition whose truth value follows from the declared type of the one term that it is about.
pub(super) struct Settled {
    pub(super) term: String,
    pub(super) is_suspect: bool,
    span: Span,
    message: String,
}

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    let consequence = match subject.constant() {
        Ok(Some(true)) => "; the property holds whatever the model does",
        Ok(Some(false)) => "; the property fails whatever the model does",
        _ => "",
    };
    for Settled { span, message, is_suspect, .. } in subject.settled_by_type() {
        let finding =
            Finding::new(Code::ImpossibleCondition, *span, format!("{message}{consequence}"));
        findings.push(if *is_suspect {
            finding
        } else {
            Finding { severity: Severity::Hint, ..finding }
        });
    }
    let has_types = subject.written().is_some_and(|written| written.atoms.has_types());
    if has_types { subject.context.budget.check() } else { Ok(()) }
}

/// The smallest such conditions in the property's own text.
pub(super) fn settled_parts(subject: &Subject) -> Vec<Settled> {
    let Some(written) = subject.written().filter(|written| written.atoms.has_types()) else {
        return Vec::new();
    };
    let untyped = written.atoms.alphabet_ignoring(|_| true);
    let mut search = Search { subject, written, untyped, found: Vec::new() };
    search.visit(&written.outline);
    search.found
}

struct Search<'s, 'a> {
    subject: &'s Subject<'a>,
    written: &'s Written<'a>,
    untyped: Alphabet,
    found: Vec<Settled>,
}

impl Search<'_, '_> {
    fn visit(&mut self, part: &Outline) {
        let before = self.found.len();
        part.operands().iter().for_each(|operand| self.visit(operand));
        if self.found.len() > before || !part.formula.is_boolean() {
            return;
        }
        let (atoms, types) = (part.formula.atoms(), &self.written.atoms);
        let Some((first, values)) = atoms.first().and_then(|&atom| types.typed(atom)) else {
            return;
        };
        if !atoms.iter().all(|&atom| types.typed(atom).is_some_and(|(it, _)| it.term == first.term))
        {
            return;
        }
        let text = short_code(self.written.text_of(part)).unwrap_or_else(|| "this".to_owned());
        // A leaf may stand for several comparisons, as `x in {a, b}` does.
        let inner = atoms.iter().filter(|_| part.operands().is_empty() && atoms.len() > 1);
        let named = inner.map(|&atom| (code(types.name(atom)), Formula::atom(atom)));
        let is_whole_enough = atoms.len() == 1 || !matches!(self.subject.constant(), Ok(Some(_)));
        let whole = is_whole_enough.then(|| (text, part.formula.clone()));
        let settled =
            named.chain(whole).find_map(|(text, it)| Some((text, self.value_by_type(&it)?, it)));
        let Some((text, value, formula)) = settled else { return };
        let verdict = if value { "always holds" } else { "can never hold" };
        self.found.push(Settled {
            term: first.term.clone(),
            is_suspect: !matches!(formula.kind(), Kind::Atom(atom) if self.is_end_of_range(*atom, value)),
            span: part.expr.span,
            message: format!("{text} {verdict}, since the type of {} allows only {}", code(&first.term), described(values)),
        });
    }

    /// The value that a condition always has, if that takes the declared type to see.
    fn value_by_type(&self, condition: &Formula) -> Option<bool> {
        let value = |alphabet| truth_value(condition, self.subject.context.prover(alphabet));
        value(&self.written.alphabet).ok()?.filter(|_| value(&self.untyped) == Ok(None))
    }

    /// Whether the atom only spells out one end of a range, whose other end the type leaves open.
    fn is_end_of_range(&self, atom: Atom, value: bool) -> bool {
        let types = &self.written.atoms;
        let is_upper = |atom: Atom| match types.typed(atom)?.0.relation {
            Relation::Less | Relation::LessOrEqual => Some(true),
            Relation::Greater | Relation::GreaterOrEqual => Some(false),
            Relation::Equal | Relation::NotEqual => None,
        };
        let term = |atom: Atom| types.typed(atom).map(|(comparison, _)| &comparison.term);
        let is_other_end = |other: Atom| {
            term(other) == term(atom)
                && is_upper(other).zip(is_upper(atom)).is_some_and(|(left, right)| left != right)
                && self.value_by_type(&Formula::atom(other)).is_none()
        };
        // `0 <= x & x < 5` and `x < 0 | x >= 5` are ranges, but `x < 0 & x >= 5` is none.
        let joint = if value { Binary::And } else { Binary::Or };
        let is_range = |part: &Outline| match part.formula.kind() {
            Kind::Binary(op, ..) if *op == joint && part.formula.is_boolean() => {
                let atoms = part.formula.atoms();
                atoms.contains(&atom) && atoms.into_iter().any(is_other_end)
            }
            _ => false,
        };
        self.written.outline.parts().any(is_range)
    }
}

fn described(values: &Values) -> String {
    const MOST_LISTED: usize = 8;
    let listed: Vec<String> = match values {
        Values::Range(low, high) => return format!("{low} to {high}"),
        Values::Numbers(numbers) => numbers.iter().map(i64::to_string).collect(),
        Values::Symbols(symbols) => symbols.iter().map(|symbol| code(symbol)).collect(),
    };
    match listed.len() {
        ..=MOST_LISTED => list(&listed),
        all => format!(
            "{} and {}",
            listed[..MOST_LISTED].join(", "),
            count(all - MOST_LISTED, "other value")
        ),
    }
}
