//! The formatter's result as small edits, so that the cursor, marks and folds stay where they are.

use ltl_grammar::{Edit, Span, apply_edits, native};

use crate::document::Document;

/// `None` for a host file, which is not ours to lay out.
pub fn format(document: &Document) -> Option<Vec<Edit>> {
    document.native()?;
    Some(differences(document.text(), &native::format(document.text())))
}

/// The edits of [`format`] that `span` touches. Indentation decides where a statement ends, so the
/// range grows if formatting it alone would change that.
pub fn format_range(document: &Document, span: Span) -> Option<Vec<Edit>> {
    let (text, all) = (document.text(), format(document)?);
    let formatted = apply_edits(text, &all);
    let within = |span: Span| -> Vec<Edit> {
        let touches = |edit: &&Edit| edit.span.start <= span.end && span.start <= edit.span.end;
        all.iter().filter(touches).cloned().collect()
    };
    let is_harmless = |edits: &Vec<Edit>| native::format(&apply_edits(text, edits)) == formatted;
    let ranges = [span, Span::new(span.start, text.len())];
    Some(ranges.into_iter().map(within).find(is_harmless).unwrap_or(all))
}

/// One edit for each run of white space that differs, and one for the rest if anything else does.
fn differences(old: &str, new: &str) -> Vec<Edit> {
    let blanks = |text: &str| text.len() - text.trim_start().len();
    let mut edits = Vec::new();
    let (mut at, mut new) = (0, new);
    loop {
        let (was, is) = (&old[at..at + blanks(&old[at..])], &new[..blanks(new)]);
        let (rest, new_rest) = (&old[at + was.len()..], &new[is.len()..]);
        let next = rest.chars().next();
        if next != new_rest.chars().next() {
            edits.push(Edit { span: Span::new(at, old.len()), text: new.into() });
            return edits;
        }
        if was != is {
            edits.push(Edit { span: Span::new(at, at + was.len()), text: is.into() });
        }
        let Some(next) = next else { return edits };
        at += was.len() + next.len_utf8();
        new = &new_rest[next.len_utf8()..];
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dialect;

    #[test]
    fn a_range_is_formatted_alone_unless_that_would_join_statements() {
        let formatted = |text: &str, part: &str| {
            let (document, start) =
                (Document::new(Dialect::Ltl, text.into(), None), text.find(part));
            let span = Span::new(0, part.len()).shifted(start.unwrap());
            apply_edits(text, &format_range(&document, span).unwrap())
        };
        assert_eq!(formatted("a&b\nc&d\ne&f\n", "c&d"), "a&b\nc & d\ne&f\n");
        let indented = "  let a = x\n  G b\n  F c\n";
        assert_eq!(formatted(indented, "let a"), "let a = x\nG b\nF c\n");
    }

    #[test]
    fn the_edits_give_the_new_text() {
        let cases =
            [("a&b", "a & b\n", 3), ("□  a\r\n", "□ a\r\n", 1), ("a b", "a  c", 1), ("", "", 0)];
        for (old, new, count) in cases {
            let edits = differences(old, new);
            assert_eq!((apply_edits(old, &edits).as_str(), edits.len()), (new, count));
        }
    }
}
