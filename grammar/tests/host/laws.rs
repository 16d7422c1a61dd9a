//! What holds of every host file, whatever its text. The fuzz targets check this too.

use ltl_grammar::host::HostFile;
use ltl_grammar::{Expr, ExprKind, Span};

pub(crate) fn check(file: &HostFile, text: &str) {
    check_places(file, text);
    check_nesting(file, text);
}

/// All that holds where formulas are translated, and so do not follow the text.
pub(crate) fn check_places(file: &HostFile, text: &str) {
    let is_place =
        |span: Span| assert!(text.get(span.range()).is_some(), "{span:?} is no place in the text");
    file.comments.iter().copied().for_each(is_place);
    file.fairness.iter().map(|it| it.span).for_each(is_place);
    file.declarations.iter().flat_map(|it| [it.span, it.name_span]).flatten().for_each(is_place);
    for remark in &file.remarks {
        is_place(remark.span);
        let edits = remark.suggestion.as_ref().map_or(&[][..], |it| &it.edits);
        edits.iter().map(|edit| edit.span).for_each(is_place);
        assert!(
            edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start),
            "{edits:?} overlap"
        );
    }
    assert!(file.properties.is_sorted_by_key(|property| property.span.start));
    for property in &file.properties {
        [property.span, property.formula.span].into_iter().for_each(is_place);
        let Some(facts) = &property.caveats.assertion else { continue };
        let suggestions = facts.repetitions.iter().map(|it| &it.suggestion);
        let edits = suggestions
            .chain([&facts.strengthening, &facts.weakening])
            .flatten()
            .flat_map(|it| &it.edits);
        let spans = edits.map(|it| it.span).chain(facts.triggers.iter().map(|it| it.span));
        spans
            .chain(facts.waits.iter().map(|it| it.span))
            .for_each(|it| is_place(it.shifted(property.span.start)));
    }
}

fn check_nesting(file: &HostFile, text: &str) {
    for property in &file.properties {
        let mut pending = vec![(property.span, &property.formula)];
        while let Some((outer, expr)) = pending.pop() {
            assert!(
                text.get(expr.span.range()).is_some(),
                "{:?} is no place in the text",
                expr.span
            );
            assert_eq!(outer.cover(expr.span), outer, "a part lies outside its whole");
            pending.extend(parts(expr, text).into_iter().map(|part| (expr.span, part)));
        }
    }
}

/// The operands, which must not share text with their operator.
fn parts<'e>(expr: &'e Expr, text: &str) -> Vec<&'e Expr> {
    match &expr.kind {
        ExprKind::Group(inner) => {
            let source = &text[expr.span.range()];
            assert!(
                source.starts_with('(') && source.ends_with(')'),
                "{source} is not in brackets"
            );
            vec![inner]
        }
        ExprKind::Unary { operator, operand } => {
            assert!(
                expr.span.start == operator.span.start && operator.span.end <= operand.span.start
            );
            vec![operand]
        }
        ExprKind::Binary { operator, left, right } => {
            assert!(left.span.end <= operator.span.start && operator.span.end <= right.span.start);
            vec![left, right]
        }
        _ => Vec::new(),
    }
}
