//! Tells an error that the next keys may mend from one that they cannot.

use ltl_grammar::Span;

use super::{PATTERN_SIGN, cursor, names};
use crate::document::Document;

/// Whether an error at `span` may only mean that the text is still being typed at `cursor`. That
/// goes for all that comes after the cursor, since a missing piece is noticed where the next begins.
pub fn may_be_unfinished(document: &Document, span: Span, cursor: usize) -> bool {
    let cursor = document.text().floor_char_boundary(cursor);
    let before = &document.text()[..cursor];
    let last = last_piece(document, before);
    // With no keywords to go by, an error counts as unfinished while the cursor is on its line.
    let is_on_line = |rest: &str| !rest.contains(['\n', '\r']);
    if document.dialect().language().is_translated {
        return span.end > last || before.get(span.start..last).is_none_or(is_on_line);
    }
    span.end > last
        || span.start >= last
        || (span.start >= cursor::construct_start(document, last)
            && leaves_open(&before[span.start..], span.end - span.start))
}

/// The start of the last word, or of the last run of symbols, which may be half an operator.
fn last_piece(document: &Document, before: &str) -> usize {
    // NuSMV's `NAME n` is known for a name only once its `:=` is whole.
    let half = before.strip_suffix(':').filter(|_| {
        document.host().is_some() && !document.dialect().language().sections.are_braced
    });
    let before = half.unwrap_or(before).trim_end();
    let is_word = |c| names::is_word_character(document.dialect(), c);
    match before.ends_with(is_word) {
        true => before.trim_end_matches(is_word).trim_end_matches(PATTERN_SIGN).len(),
        false => before.trim_end_matches(|c: char| !is_word(c) && !c.is_whitespace()).len(),
    }
}

/// Whether what opens in the first `marked` bytes, or right after them, is still open at the end.
fn leaves_open(text: &str, marked: usize) -> bool {
    let pairs = [("/*", "*/"), ("/--", "--/"), ("case", "esac")];
    if let Some((start, end)) = pairs.into_iter().find(|(start, _)| text.starts_with(start)) {
        return text.matches(start).count() > text.matches(end).count();
    }
    let mut open = Vec::new();
    for (at, character) in text.char_indices() {
        match character {
            '(' | '[' | '{' => open.push(at),
            ')' | ']' | '}' => drop(open.pop()),
            _ => {}
        }
    }
    open.first().is_some_and(|&at| at <= marked || text[marked..at].trim().is_empty())
}

#[cfg(test)]
mod tests {
    use super::super::testing::at_cursor;
    use super::*;
    use crate::Dialect::{self, *};
    use crate::Severity;

    /// The errors that more typing at the cursor cannot mend.
    fn certain_errors(dialect: Dialect, marked: &str) -> Vec<String> {
        let (document, cursor) = at_cursor(dialect, marked);
        let errors = document.remarks().into_iter().filter(|x| x.severity == Severity::Error);
        let certain = errors.filter(|x| !may_be_unfinished(&document, x.span, cursor));
        certain.map(|x| x.message).collect()
    }

    /// What an editor that closes brackets has put after the cursor.
    fn closers(typed: &str) -> String {
        let mut closers = Vec::new();
        for character in typed.chars() {
            match "([{\"".find(character) {
                _ if closers.last() == Some(&character) => drop(closers.pop()),
                Some(kind) => closers.extend(")]}\"".chars().nth(kind)),
                None => {}
            }
        }
        closers.into_iter().rev().collect()
    }

    const TLSF: &str = "INFO { TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Mealy TARGET: Mealy }\n\
        MAIN { INPUTS { request; bus[2]; } OUTPUTS { grant; } GUARANTEE { G F grant;\n";

    #[test]
    fn no_beginning_of_a_sound_text_has_a_certain_error() {
        let files = [
            (
                Ltl,
                "let answered(r, g) = G(r -> F g)\n",
                "property served: G(request -> F grant)\n\
                 let both(x, y) = x <-> (y xor F[1:3] x) /* a remark */\n\
                 assume fair: []<> \"n < 3\" &&\n  answered(request, X[2] grant)\n\
                 system lamp {\n  events on, off\n  start dark\n  dark -> lit: on\n  lit -> dark: off\n}\n\
                 view seen of lamp keeps on\nproperty ends of lamp: F off\n",
                "G last\n",
            ),
            (
                Smv,
                "MODULE main\nVAR request : boolean; n : 0..3; bus : array 0..1 of boolean;\n",
                "LTLSPEC NAME served := G(request -> F (n = 2 & bus[0]));\n\
                 INVARSPEC n in {1, 2} <-> case request : TRUE; TRUE : n != 0; esac\n\
                 /-- a remark --/\nVAR state : {idle, busy};\nLTLSPEC F [1, 2] state = busy\n",
                "LTLSPEC G request\n",
            ),
            (
                Promela,
                "bool request, grant; byte n[2];\n",
                "ltl served { [] (request -> <> (grant && n[0] >= 1)) }\n\
                 #define calm(x) (<> [] x)\n/* a remark */\n\
                 active proctype p() { do :: grant = request od }\n\
                 ltl { always (request implies\n  calm(grant)) }\n",
                "ltl last { [] grant }\n",
            ),
            (
                Tlsf,
                TLSF,
                "G(request -> F grant);\n&&[0 <= i < 2] (bus[i] <-> X[2] grant); /* a remark */\n",
                "G request; } }\n",
            ),
        ];
        let mut wrong = Vec::new();
        for (dialect, above, typed, below) in files {
            let whole = Document::new(dialect, format!("{above}{typed}{below}"), None);
            assert!(whole.remarks().iter().all(|x| x.severity != Severity::Error), "{typed}");
            for typed in (1..=typed.len()).map(|end| &typed[..end]) {
                for closers in [String::new(), closers(typed)] {
                    let text = format!("{above}{typed}$0{closers}\n{below}");
                    let errors = certain_errors(dialect, &text).into_iter();
                    let line = typed.lines().last().unwrap_or_default();
                    wrong.extend(errors.map(|error| format!("{line}‸{closers}  {error}")));
                }
            }
        }
        assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    }

    #[test]
    fn the_name_of_a_pattern_is_unfinished_text() {
        assert_eq!(certain_errors(Ltl, "property p: G ?resp$0"), [""; 0]);
        assert_eq!(certain_errors(Promela, "ltl p { [] ?resp$0 }"), [""; 0]);
    }

    #[test]
    fn an_error_that_the_cursor_has_passed_is_certain() {
        let cases = [
            (Ltl, "G(a & & b) | c$0"),
            (Ltl, "G(a -> b\nproperty next: G$0"),
            (Ltl, "G(a ->\nF b$0"),
            (Ltl, "G undefined(a) & b$0"),
            (Smv, "MODULE main VAR a : boolean;\nLTLSPEC G (a\nLTLSPEC G a$0"),
            (Promela, "bool a;\nltl p { [] (a }\nltl q { [] a$0 }"),
            (Tlsf, &format!("{TLSF}G(request -> ;\nG grant$0; }} }}")),
        ];
        for (dialect, text) in cases {
            assert_eq!(certain_errors(dialect, text).len(), 1, "{text}");
        }
    }
}
