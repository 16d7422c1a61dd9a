//! Colours by meaning: what a regular expression cannot know, such as the `G` in `Grant`.

use ltl_grammar::host::DeclarationKind;
use ltl_grammar::native::{self, TokenKind};
use ltl_grammar::{BinaryOp, ExprKind, Span, UnaryOp};

use super::names::{self, Meaning};
use super::selection::properties_in;
use crate::document::{Document, Property};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Highlight {
    /// A statement's keyword or a temporal operator.
    Keyword,
    Connective,
    Definition,
    Atom,
    Parameter,
    PropertyName,
    System,
    State,
    Constant,
    Comment,
}

/// In order and disjoint. In a host file, only the properties get colours.
pub fn highlights(document: &Document, within: Span) -> Vec<(Span, Highlight)> {
    let mut found = Vec::new();
    if document.native().is_some() {
        native_highlights(document, within, &mut found);
    } else if !document.dialect().language().is_translated {
        for index in properties_in(document, within) {
            host_highlights(document, document.property(index), &mut found);
        }
    }
    found.retain(|(span, _)| span.start.max(within.start) < span.end.min(within.end));
    found.sort();
    // The parts of one macro's text all stand at the place where it is used.
    found.dedup_by(|(next, _), (kept, _)| next.start < kept.end);
    found
}

fn native_highlights(document: &Document, within: Span, found: &mut Vec<(Span, Highlight)>) {
    found.extend(document.comments().into_iter().map(|span| (span, Highlight::Comment)));
    for placed in names::statements(document) {
        if placed.span().end < within.start || within.end < placed.offset {
            continue;
        }
        found.extend(native::tokens(&placed.statement.text).into_iter().filter_map(|token| {
            let highlight = match token.kind {
                TokenKind::Keyword(_) => Highlight::Keyword,
                TokenKind::Constant(_) => Highlight::Constant,
                TokenKind::Unary(op) => of_unary(op),
                TokenKind::Binary(op) => of_binary(op),
                TokenKind::Postfix { .. } => Highlight::Connective,
                _ => return None,
            };
            Some((token.span.shifted(placed.offset), highlight))
        }));
        found.extend(names::mentions(document, placed).into_iter().map(|mention| {
            let highlight = match mention.meaning {
                Meaning::Atom => Highlight::Atom,
                Meaning::Definition => Highlight::Definition,
                Meaning::Parameter(_) => Highlight::Parameter,
                Meaning::PropertyName => Highlight::PropertyName,
                Meaning::System => Highlight::System,
                Meaning::State(_) => Highlight::State,
            };
            (mention.span, highlight)
        }));
    }
}

fn host_highlights(document: &Document, property: Property, found: &mut Vec<(Span, Highlight)>) {
    found.extend(property.name_span().map(|span| (span, Highlight::PropertyName)));
    found.extend(names::written_nodes(property).filter_map(|expr| {
        let (span, highlight) = match &expr.kind {
            ExprKind::Constant(_) => (expr.span, Highlight::Constant),
            ExprKind::Unary { operator, .. } => (operator.span, of_unary(operator.op)),
            ExprKind::Binary { operator, .. } => (operator.span, of_binary(operator.op)),
            _ => return None,
        };
        Some((span.shifted(property.offset()), highlight))
    }));
    found.extend(names::host_words(document, property).filter_map(|(word, span)| {
        let highlight = match names::declaration(document, names::scope(property), word)?.kind {
            DeclarationKind::Definition => Highlight::Definition,
            DeclarationKind::Parameter => Highlight::Parameter,
            DeclarationKind::Constant => Highlight::Constant,
            DeclarationKind::Variable | DeclarationKind::Label => Highlight::Atom,
        };
        Some((span, highlight))
    }));
}

fn of_unary(op: UnaryOp) -> Highlight {
    if op == UnaryOp::Not { Highlight::Connective } else { Highlight::Keyword }
}

fn of_binary(op: BinaryOp) -> Highlight {
    use BinaryOp::*;
    match op {
        And | Or | Xor | Implies | Iff => Highlight::Connective,
        _ => Highlight::Keyword,
    }
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::Dialect;

    fn check(dialect: Dialect, text: &str, expected: Expect) {
        let document = Document::new(dialect, text.into(), None);
        let found = highlights(&document, Span::new(0, text.len()));
        let words = found.iter().map(|(span, kind)| format!("{}:{kind:?}", &text[span.range()]));
        expected.assert_eq(&words.collect::<Vec<_>>().join(" "));
    }

    #[test]
    fn native_names_are_told_apart() {
        check(
            Dialect::Ltl,
            "let f(x) = !x # c\nproperty p: Grant U f(1",
            expect![
                "let:Keyword f:Definition x:Parameter !:Connective x:Parameter # c:Comment property:Keyword p:PropertyName G:Keyword rant:Atom U:Keyword f:Definition 1:Constant"
            ],
        );
    }

    #[test]
    fn a_host_file_is_coloured_inside_its_properties_only() {
        let text = "byte n;\n#define big (n > 3)\nltl p { [] (big || (n == 0)) }";
        check(
            Dialect::Promela,
            text,
            expect!["p:PropertyName []:Keyword big:Definition ||:Connective n:Atom"],
        );
    }

    #[test]
    fn a_state_is_no_atom_and_a_path_is_neither() {
        let text = "system s { start Go Go -> 1: Go }\nsystem t from \"t.hoa\"";
        check(
            Dialect::Ltl,
            text,
            expect![
                "system:Keyword s:System start:Keyword Go:State Go:State ->:Connective 1:State G:Keyword o:Atom system:Keyword t:System from:Keyword"
            ],
        );
    }
}
