//! Gives a finding once where a generator has written one clause out for each index.

use std::collections::hash_map::Entry;

use ltl_grammar::Usage;
use rustc_hash::FxHashMap;

use super::Listed;
use crate::base::code::Code;
use crate::base::finding::Related;
use crate::base::wording::count;
use crate::document::Document;

/// `findings` are in source order. The first of each family stays, and points at the others.
pub(super) fn fold(document: &Document, findings: &mut Vec<Listed>) {
    if document.dialect().language().usage != Usage::Synthesis {
        return;
    }
    let (mut firsts, mut repeats) = (FxHashMap::default(), Vec::new());
    for finding in std::mem::take(findings) {
        let clause = document.property_at(finding.span.start).filter(|_| can_fold(&finding));
        let indexed = clause.filter(|it| it.text().contains(|c: char| c.is_ascii_digit()));
        let Some(clause) = indexed else {
            findings.push(finding);
            continue;
        };
        let forms = [clause.text(), finding.message()].map(without_indices);
        match firsts.entry((finding.code, finding.severity, clause.role(), forms)) {
            Entry::Occupied(first) => repeats.push((*first.get(), finding.span)),
            Entry::Vacant(place) => {
                place.insert(findings.len());
                findings.push(finding);
            }
        }
    }
    repeats.sort();
    for family in repeats.chunk_by(|a, b| a.0 == b.0) {
        let first = findings[family[0].0].to_mut();
        let others = count(family.len(), "more clause");
        first.message += &format!("; likewise for {others} of the same form");
        first.related.extend(family.iter().map(|&(_, span)| Related::new(span, "likewise here")));
    }
}

/// A finding with a fix stays, since its fix is for that clause alone.
fn can_fold(finding: &Listed) -> bool {
    let is_about_meaning = matches!(
        finding.code,
        Code::Conflict
            | Code::Redundant
            | Code::VacuousSubformula
            | Code::Tautology
            | Code::Unsatisfiable
            | Code::GeneralEmptiness
    );
    is_about_meaning && !finding.has_fix()
}

/// An index is a number, or is spelt in binary by which of some signals are negated.
fn without_indices(text: &str) -> String {
    text.replace(|c: char| c.is_ascii_digit() || c == '!' || c.is_whitespace(), "")
}
