//! Test cases are texts with `$0` for the cursor.

use ltl_grammar::{Dialect, Span};

use crate::document::Document;

pub(super) fn at_cursor(dialect: Dialect, marked: &str) -> (Document, usize) {
    let offset = marked.find("$0").expect("a cursor");
    (Document::new(dialect, marked.replace("$0", ""), None), offset)
}

/// The document's text with each of `spans` in ‹these›.
pub(super) fn marked(document: &Document, spans: impl IntoIterator<Item = Span>) -> String {
    let mut spans: Vec<Span> = spans.into_iter().collect();
    spans.sort();
    let mut text = document.text().to_owned();
    for span in spans.into_iter().rev() {
        text.insert(span.end, '›');
        text.insert(span.start, '‹');
    }
    text
}
