//! Says how the suggestion for a surprising parse would change its property's meaning.

use std::cmp::Reverse;

use ltl_grammar::Span;

use super::Listed;
use crate::base::finding::{Finding, Fix};
use crate::document::Property;
use crate::verdicts::Context;
use crate::verdicts::comparison::{Strength, compare};

/// Each suggestion costs a new reading of the file.
const MOST_FOR_A_PROPERTY: usize = 8;

/// The place of a remark, counted from the start of its property, and what its fix would make that.
pub(super) type Change = (Span, Strength);

pub(super) fn changes(property: Property, context: &Context) -> Vec<Change> {
    let change = |remark: &Finding| {
        context.budget.check().ok()?;
        Some((relative(remark, property), strength(property, remark.fix.as_ref()?, context)?))
    };
    let remarks = property.document().surprises_in(property.span());
    remarks.take(MOST_FOR_A_PROPERTY).filter_map(change).collect()
}

fn relative(remark: &Finding, property: Property) -> Span {
    let Span { start, end } = remark.span;
    Span::new(start - property.offset(), end - property.offset())
}

/// `None` unless the fix changes this property alone, and leaves it one that can be read.
fn strength(property: Property, fix: &Fix, context: &Context) -> Option<Strength> {
    let (document, mut edits) = (property.document(), fix.edits.clone());
    if !edits.iter().all(|edit| property.span().contains(edit.span)) {
        return None;
    }
    // From the last to the first, so that no edit moves the place of the next.
    edits.reverse();
    edits.sort_by_key(|edit| Reverse(edit.span));
    let edited = document.edited(&edits);
    let is_kept = edited.properties().len() == document.properties().len();
    compare(is_kept.then(|| edited.property(property.index()))?, property, context).ok()?.relation
}

/// Adds the changes to the titles of the fixes that they are about.
pub(super) fn annotate(remarks: &mut [Listed], property: Property, changes: &[Change]) {
    for &(place, strength) in changes {
        let span = place.shifted(property.offset());
        let remark = remarks.iter_mut().find(|remark| remark.span == span && remark.is_surprise());
        if let Some(fix) = remark.and_then(|remark| remark.to_mut().fix.as_mut()) {
            fix.title += &format!(" ({})", strength.in_words());
        }
    }
}
