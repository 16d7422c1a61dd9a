//! Decides which fixes `--fix` leaves to the author, although they are proved.
//!
//! A fix keeps the meaning that the tool reads. Where the author probably meant something else,
//! applying it unasked would erase the evidence and make the mistake permanent.

use ltl_grammar::native::Reference;
use rustc_hash::FxHashSet;

use super::Listed;
use crate::base::code::Code;
use crate::base::finding::{Applicability, Severity};
use crate::document::{Document, Property};

/// `findings` have the levels that their lints gave them: switching a code off settles no doubt.
pub(super) fn withhold_fixes(document: &Document, findings: &mut [Listed]) {
    if !findings.iter().any(Listed::has_safe_fix) {
        return;
    }
    let places = findings.iter().filter(|finding| casts_doubt(finding)).flat_map(|finding| {
        let others = finding.related_spans().filter(|_| finding.code == Code::Conflict);
        others.chain([finding.span])
    });
    let owners = places.filter_map(|span| document.property_at(span.start));
    let doubtful: FxHashSet<usize> = owners.map(|property| property.index()).collect();
    for finding in findings.iter_mut().filter(|it| it.has_safe_fix() && !doubtful.is_empty()) {
        let owner = document.property_at(finding.span.start);
        if owner.is_some_and(|it| rests_on(it, &doubtful))
            && let Some(fix) = &mut finding.to_mut().fix
        {
            fix.applicability = Applicability::Offered;
        }
    }
}

/// Whether the finding says that its property is probably mistaken, or leaves that open.
fn casts_doubt(finding: &Listed) -> bool {
    match finding.code {
        Code::CheaperForm
        | Code::CheaperCheck
        | Code::GeneralEmptiness
        | Code::Violated
        | Code::NeedsFairness => false,
        Code::NotAnalysed | Code::Undecided | Code::MisspeltAtom => true,
        _ => finding.severity <= Severity::Warning,
    }
}

/// Whether the property is one of `indices`, or uses a `let` that is, however indirectly.
fn rests_on(property: Property, indices: &FxHashSet<usize>) -> bool {
    let document = property.document();
    if !document.has_definitions() {
        return indices.contains(&property.index());
    }
    let (mut pending, mut seen) = (vec![property], FxHashSet::default());
    while let Some(property) = pending.pop() {
        if indices.contains(&property.index()) {
            return true;
        }
        let names = property.expr().descendants().filter_map(Reference::of);
        let used =
            names.filter_map(|used| document.property_at(document.definition(used.name)?.offset));
        pending.extend(used.filter(|definition| seen.insert(definition.index())));
    }
    false
}
