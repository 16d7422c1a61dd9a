use ltl_grammar::native::Reference;
use ltl_grammar::{Dialect, ExprKind, Printer, Span};
use rustc_hash::FxHashMap;

use super::Description;
use crate::base::code::Code;
use crate::base::finding::{Finding, Key};
use crate::base::wording::code;
use crate::document::Document;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "An atom is used once, and is one slip away from another name.",
    explanation: "\
Atoms in a `.ltl` file are not declared, so a misspelt one is a new atom that nothing else constrains.
The same goes for a string in a TLA+ property.

```ltl
property served: G(request -> F grant)
property caused: G(grant -> O reqest)
```

A slip is one letter added, lost, changed or swapped with the next, or a change of case. Names of under four
letters are not compared, nor those that differ in a number or in a one-letter tag, like `req1` and `req2` or
`req_a` and `req_b`. The quick fix writes the other name, and `--fix` leaves the property alone meanwhile.",
};

const SHORTEST: usize = 4;
/// How many pairs of names are compared at most.
const MOST_PAIRS: usize = 500_000;

struct Uses {
    first: Span,
    count: usize,
    /// A `let`, or an atom of a system's property: an unknown one of those has its own error.
    is_declared: bool,
}

/// Each with the key of its property, from whose start its spans count. No other property has that
/// key, or the atom would be used twice.
pub(crate) fn findings(document: &Document) -> Vec<(Key, Finding)> {
    if document.native().is_none() {
        return Vec::new();
    }
    // Names with different numbers are never compared, so generated families cost little.
    let mut families: FxHashMap<String, Vec<(&str, Uses)>> = FxHashMap::default();
    for (name, uses) in uses(document) {
        families.entry(name.matches(char::is_numeric).collect()).or_default().push((name, uses));
    }
    let mut findings = Vec::new();
    for family in families.values().filter(|it| it.len() * it.len() <= MOST_PAIRS) {
        for (name, own) in family.iter().filter(|(_, it)| it.count == 1 && !it.is_declared) {
            // Of two that are each used once, the first is taken to be right.
            let is_likelier = |it: &Uses| it.count > 1 || it.is_declared || it.first < own.first;
            let near = family.iter().filter(|(other, it)| is_likelier(it) && is_slip(name, other));
            let Some((meant, _)) = near.max_by_key(|(other, it)| (it.count, *other)) else {
                continue;
            };
            let meant = Printer::new(Dialect::Ltl).atom(meant).text;
            let message = format!("{} is used only here", code(name));
            let Some(owner) = document.property_at(own.first.start) else { continue };
            let span = Span::new(own.first.start - owner.offset(), own.first.end - owner.offset());
            let finding = Finding::new(Code::MisspeltAtom, span, message).suggesting(Some(&meant));
            // After a glued operator, another name might be read in another way.
            let is_glued = document.text()[..own.first.start].ends_with(char::is_alphanumeric);
            let fix = finding.fix.filter(|_| !is_glued);
            findings.push((owner.key(), Finding { fix, ..finding }));
        }
    }
    findings
}

fn uses(document: &Document) -> FxHashMap<&str, Uses> {
    let mut all: FxHashMap<&str, Uses> = FxHashMap::default();
    for property in document.properties() {
        if property.is_definition()
            && property.parameters().is_empty()
            && let Some((name, first)) = property.name().zip(property.name_span())
        {
            all.entry(name).or_insert(Uses { first, count: 0, is_declared: true }).is_declared =
                true;
        }
        for expr in property.expr().descendants() {
            let ExprKind::Atom(atom) = &expr.kind else { continue };
            let is_parameter = |name| property.parameters().iter().any(|it| it.text == name);
            if atom.text.len() < SHORTEST - 1
                || Reference::of(expr).is_some_and(|it| is_parameter(it.name))
            {
                continue;
            }
            let first = expr.span.shifted(property.offset());
            let uses =
                all.entry(&atom.text).or_insert(Uses { first, count: 0, is_declared: false });
            uses.count += 1;
            uses.is_declared |= property.names_system();
        }
    }
    all
}

fn is_slip(one: &str, other: &str) -> bool {
    let (a, b) = (one.as_bytes(), other.as_bytes());
    if a.len().abs_diff(b.len()) > 1 || a.len().max(b.len()) < SHORTEST || a == b {
        return false;
    }
    let start = a.iter().zip(b).take_while(|(x, y)| x == y).count();
    let end =
        a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(|(x, y)| x == y).count();
    // A letter that stands by itself, as in `req_a` or `reqA`, tells the members of a family apart.
    let is_letter = |name: &[u8]| {
        let is_lower = |at: usize| name.get(at).is_some_and(u8::is_ascii_lowercase);
        let is_same_case = |at: usize| {
            name.get(at)
                .is_some_and(|it| it.is_ascii_alphabetic() && is_lower(at) == is_lower(start))
        };
        let is_in_word = start.checked_sub(1).is_some_and(is_same_case) || is_same_case(start + 1);
        name[start].is_ascii_alphabetic() && is_in_word
    };
    match (&a[start..a.len() - end], &b[start..b.len() - end]) {
        (x, y) if x.eq_ignore_ascii_case(y) => true,
        ([b'_'], []) | ([], [b'_']) => true,
        ([_], []) => is_letter(a),
        ([], [_]) => is_letter(b),
        ([_], [_]) => is_letter(a) && is_letter(b),
        ([p, q], [r, s]) => p == s && q == r && p.is_ascii_alphabetic() && q.is_ascii_alphabetic(),
        _ => false,
    }
}
