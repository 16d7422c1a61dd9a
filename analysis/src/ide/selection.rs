//! What lies at a place: the properties in a range, and ever smaller parts around a cursor.

use ltl_grammar::Span;
use ltl_grammar::native::Structure;

use super::names;
use crate::document::Document;

/// The protocol nests them, and editors limit the depth of JSON.
const MOST_RANGES: usize = 64;

/// The indices of the properties that `span` touches.
pub fn properties_in(document: &Document, span: Span) -> Vec<usize> {
    let touched = document
        .properties()
        .filter(|property| property.span().start <= span.end && span.start <= property.span().end);
    touched.map(|property| property.index()).collect()
}

/// The spans around `offset`, each inside the one before.
pub fn selection_ranges(document: &Document, offset: usize) -> Vec<Span> {
    let mut spans = Vec::new();
    if let Some(placed) = names::statement_before(document, offset) {
        spans.push(placed.span());
        if let Some(Structure::Written(machine)) = &placed.statement.structure {
            for step in &machine.transitions {
                let parts = step.label.descendants().map(|expr| expr.span).chain([step.span()]);
                spans.extend(parts.map(|span| span.shifted(placed.offset)));
            }
        }
    }
    if let Some(property) = document.property_at(offset) {
        spans.push(property.span());
        spans.extend(
            names::written_nodes(property).map(|expr| expr.span.shifted(property.offset())),
        );
        spans.extend(names::host_words(document, property).map(|(_, span)| span));
        spans.extend(property.name_span());
    }
    spans.extend(names::mention_at(document, offset).map(|mention| mention.span));
    spans.retain(|span| span.touches(offset));
    spans
        .sort_by_key(|span| (std::cmp::Reverse(span.range().len()), std::cmp::Reverse(span.start)));
    spans.dedup_by(|inner, outer| inner == outer || !outer.contains(*inner));
    if spans.len() > MOST_RANGES {
        spans.drain(1..=spans.len() - MOST_RANGES);
    }
    spans
}

#[cfg(test)]
mod tests {
    use super::super::testing::at_cursor;
    use super::*;
    use crate::Dialect;

    #[track_caller]
    fn check(text: &str, expected: &[&str]) {
        let (document, offset) = at_cursor(Dialect::Ltl, text);
        let spans = selection_ranges(&document, offset);
        let texts: Vec<_> = spans.iter().rev().map(|span| &document.text()[span.range()]).collect();
        assert_eq!(texts, expected);
    }

    #[test]
    fn grows_from_the_name_to_the_statement() {
        let expected = [
            "ack",
            "F ack",
            "r -> F ack",
            "(r -> F ack)",
            "G(r -> F ack)",
            "assume a: G(r -> F ack)",
        ];
        check("F x\nassume a: G(r -> F a$0ck)", &expected);
        check("G(a$0b &", &["ab", "G(ab &"]);
        let system = "system s { start 0 0 -> 0: a | b }";
        check(&system.replace('b', "$0b"), &["b", "a | b", "0 -> 0: a | b", system]);
        check("G a\n$0\nF b", &[]);
    }

    #[test]
    fn a_long_chain_keeps_its_innermost_parts_and_the_whole() {
        let (document, offset) = at_cursor(Dialect::Ltl, &format!("$0a{}", " & a".repeat(200)));
        let spans = selection_ranges(&document, offset);
        assert_eq!((spans.len(), spans[0].end, spans[MOST_RANGES - 1].end), (MOST_RANGES, 801, 1));
    }
}
