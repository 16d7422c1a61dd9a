//! Where a name is declared and where it is used.

use ltl_grammar::Span;
use ltl_grammar::native::Placed;

use super::names::{self, Mention};
use crate::document::Document;

#[non_exhaustive]
pub struct Occurrences {
    /// `None` for an atom that is no event, for a dead end, and for a name from an included file.
    pub declaration: Option<Span>,
    /// In a host file, those inside properties.
    pub uses: Vec<Span>,
}

pub fn occurrences(document: &Document, offset: usize) -> Option<Occurrences> {
    if document.native().is_none() {
        return in_host(document, offset);
    }
    let target = names::mention_at(document, offset)?;
    let all: Vec<Mention> =
        names::mentions_of(document, target.name).filter(|other| other.is_of(&target)).collect();
    // Several systems may have an event of one name.
    let home = home_system(document, offset);
    let declarations = all.iter().filter(|mention| mention.declares).map(|mention| mention.span);
    let declaration =
        declarations.min_by_key(|&span| !home.is_some_and(|home| home.contains(span)));
    let uses = all.iter().map(|mention| mention.span).filter(|&span| Some(span) != declaration);
    Some(Occurrences { declaration, uses: uses.collect() })
}

/// The system that the statement at `offset` is, or is about, directly or through a view.
fn home_system(document: &Document, offset: usize) -> Option<Span> {
    let subject =
        |placed: &Placed| names::system(document, &placed.statement.subject.as_ref()?.text);
    let own = names::statement_before(document, offset);
    std::iter::successors(own, |placed| subject(placed)).take(3).last().map(Placed::span)
}

fn in_host(document: &Document, offset: usize) -> Option<Occurrences> {
    let (declared, _) = names::declaration_at(document, offset)?;
    let mut uses = Vec::new();
    for property in document.properties() {
        let mut named = names::host_words(document, property)
            .filter(|(word, _)| *word == declared.name)
            .peekable();
        if named.peek().is_some()
            && names::declaration(document, names::scope(property), &declared.name)
                == Some(declared)
        {
            uses.extend(named.map(|(_, span)| span));
        }
    }
    uses.sort();
    uses.dedup();
    Some(Occurrences { declaration: declared.name_span, uses })
}

#[cfg(test)]
mod tests {
    use super::super::testing::{at_cursor, marked};
    use super::*;
    use crate::Dialect::{self, *};

    #[track_caller]
    fn check(dialect: Dialect, text: &str, declaration: Option<&str>, uses: &str) {
        let (document, offset) = at_cursor(dialect, text);
        let found = occurrences(&document, offset).unwrap();
        let before = found.declaration.map(|span| &document.text()[..span.end]);
        assert_eq!(before, declaration);
        assert_eq!(marked(&document, found.uses), uses);
    }

    #[test]
    fn a_let_is_found_from_above_and_in_broken_statements() {
        let text = "G $0ok\nlet ok = a\nlet f(ok) = ok\nFok & \"ok\" & (";
        check(
            Ltl,
            text,
            Some("G ok\nlet ok"),
            "G ‹ok›\nlet ok = a\nlet f(ok) = ok\nF‹ok› & \"ok\" & (",
        );
    }

    #[test]
    fn a_parameter_belongs_to_its_let() {
        let text = "let f(x) = G x$0\nlet g(x) = F x\nx";
        check(Ltl, text, Some("let f(x"), "let f(x) = G ‹x›\nlet g(x) = F x\nx");
    }

    #[test]
    fn an_atom_is_the_same_in_quotes() {
        check(Ltl, "G $0a\nproperty a: F \"a\"", None, "G ‹a›\nproperty a: F ‹\"a\"›");
    }

    #[test]
    fn a_host_name_stays_in_its_module() {
        let other = "MODULE m VAR x : boolean; LTLSPEC F x\n";
        let text = format!("MODULE main VAR x : 0..3;\nLTLSPEC G ($0x < 2)\n{other}");
        let uses = format!("MODULE main VAR x : 0..3;\nLTLSPEC G (‹x› < 2)\n{other}");
        check(Smv, &text, Some("MODULE main VAR x"), &uses);
    }

    #[test]
    fn systems_states_and_events_lead_to_their_own_declarations() {
        let other = "system t { events go start a a -> a: go }\n";
        let own = "system s { events go start a a -> a: go }\nview v of s keeps go\n";
        let text = format!("{other}{own}property p of v: F go");
        let declared_by = |marked: &str| {
            let (document, offset) =
                at_cursor(Ltl, &text.replace(&marked.replace("$0", ""), marked));
            let found = occurrences(&document, offset).unwrap();
            (text[other.len()..found.declaration.unwrap().end].to_owned(), found.uses.len())
        };
        assert_eq!(declared_by("of $0s"), ("system s".into(), 1));
        assert_eq!(declared_by("F $0go"), ("system s { events go".into(), 5));
        assert_eq!(
            declared_by("s { events go start $0a"),
            ("system s { events go start a a".into(), 2)
        );
    }
}
