//! Renames what an `.ltl` file declares, unless that would change what anything means.

use ltl_grammar::native::{self, TokenKind};
use ltl_grammar::{Edit, Span, apply_edits};

use super::names::{self, Meaning, Mention};
use super::systems::reads_other_files;
use crate::document::Document;

/// A name is ours to rename only if we see every use of it.
fn target(document: &Document, offset: usize) -> Result<Mention<'_>, &'static str> {
    if document.host().is_some() {
        return Err(
            "only the names of an .ltl file can be renamed: a model has uses that we do not read",
        );
    }
    let target = names::mention_at(document, offset).ok_or("there is no name here")?;
    if target.meaning == Meaning::Atom && reads_other_files(document) {
        return Err("this file imports a system, which may know the atom by its present name");
    }
    Ok(target)
}

/// The name at `offset`, if it can be renamed.
pub fn renameable(document: &Document, offset: usize) -> Option<Span> {
    target(document, offset).ok().map(|mention| mention.span)
}

/// The edits, or why there can be none. An atom's new name may be in quotes.
pub fn rename(document: &Document, offset: usize, name: &str) -> Result<Vec<Edit>, String> {
    let target = target(document, offset)?;
    let quoted = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let quoted = quoted.filter(|inside| target.meaning == Meaning::Atom && !inside.is_empty());
    let name = quoted.unwrap_or(name);
    if name == target.name {
        return Ok(Vec::new());
    }
    let spans: Vec<Span> = names::mentions_of(document, target.name)
        .filter(|mention| mention.is_of(&target))
        .map(|mention| mention.span)
        .collect();
    if target.meaning.stands_in_formulas() && quoted.is_none() && !native::is_plain_name(name) {
        return Err(format!("a formula would not read `{name}` as one name"));
    }
    if let Some(other) =
        names::mentions_of(document, name).find(|other| clash(document, &target, other))
    {
        let what = match other.meaning {
            Meaning::Atom => "an atom",
            Meaning::Definition => "a `let`",
            Meaning::Parameter(_) => "a parameter",
            Meaning::PropertyName => "a property",
            Meaning::System => "a system or a view",
            Meaning::State(_) => "a state",
        };
        return Err(format!("`{name}` is already {what} here"));
    }
    let edit = |span: Span| {
        let is_quoted = quoted.is_some() || document.text()[span.range()].starts_with('"');
        Edit { span, text: if is_quoted { format!("\"{name}\"") } else { name.into() } }
    };
    let edits: Vec<Edit> = spans.into_iter().map(edit).collect();

    // A name can fuse with the operator before it: `Fok` must not become `False`.
    let kinds = |text: &str| {
        let kinds = native::tokens(text).into_iter().map(|token| token.kind);
        kinds.map(|kind| if kind == TokenKind::Quoted { TokenKind::Name } else { kind })
    };
    // White space around a new name would keep the tokens valid, and hide a clash with another name.
    if (quoted.is_none() && name.contains(char::is_whitespace))
        || !kinds(document.text()).eq(kinds(&apply_edits(document.text(), &edits)))
    {
        return Err(format!("`{name}` would not be read as one name in every place"));
    }
    Ok(edits)
}

/// Whether `other` would capture the renamed `target`, or be captured by it.
fn clash(document: &Document, target: &Mention, other: &Mention) -> bool {
    let statement = |offset| names::statement_before(document, offset);
    match (target.meaning, other.meaning) {
        (one, other) if !one.stands_in_formulas() || !other.stands_in_formulas() => one == other,
        (Meaning::Parameter(start), _) => {
            statement(start).is_some_and(|placed| placed.span().contains(other.span))
        }
        (_, Meaning::Parameter(start)) => statement(start).is_some_and(|placed| {
            names::mentions(document, placed)
                .iter()
                .any(|used| !used.declares && used.is_of(target))
        }),
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::at_cursor;
    use super::*;
    use crate::Dialect;

    #[track_caller]
    fn check(text: &str, name: &str, expected: Result<&str, &str>) {
        let (document, offset) = at_cursor(Dialect::Ltl, text);
        let renamed =
            rename(&document, offset, name).map(|edits| apply_edits(document.text(), &edits));
        assert_eq!(renamed.as_deref().map_err(String::as_str), expected);
    }

    #[test]
    fn renames_every_use_and_nothing_else() {
        let text = "let $0ok(x) = F x # ok\nlet f(ok) = ok\nproperty ok: ok(a) & \"ok\"";
        let renamed = "let done(x) = F x # ok\nlet f(ok) = ok\nproperty ok: done(a) & \"ok\"";
        check(text, "done", Ok(renamed));
        check("let f(x) = G $0x\nx & y", "y", Ok("let f(y) = G y\nx & y"));
        check("property $0p: G a", "Grant", Ok("property Grant: G a"));
    }

    #[test]
    fn refuses_to_change_a_meaning() {
        check("let $0ok = a\nG b", "b", Err("`b` is already an atom here"));
        check("let $0ok = a\nlet f(x) = x U ok", "x", Err("`x` is already a parameter here"));
        check("let f($0x) = x U y", "y", Err("`y` is already an atom here"));
        check("let $0ok = a", "Good", Err("a formula would not read `Good` as one name"));
        check(
            "let $0ok = a\nFok",
            "alse",
            Err("`alse` would not be read as one name in every place"),
        );
        check("property $0p: a", "p q", Err("`p q` would not be read as one name in every place"));
    }

    #[test]
    fn a_space_after_a_name_does_not_merge_two_states() {
        let refusal = "`b ` would not be read as one name in every place";
        check("system s { start $0a a -> b: x b -> b: y }", "b ", Err(refusal));
    }

    #[test]
    fn renames_systems_states_and_events() {
        let text = "system s { events a start a a -> 1: a }\nview v of s keeps \"a\"\nproperty p of v: F a";
        let at = |marked: &str| text.replace(&marked.replace("$0", ""), marked);
        check(&at("of $0s"), "Good", Ok(&text.replace(" s ", " Good ")));
        check(&at("of $0s"), "v", Err("`v` is already a system or a view here"));
        check(&at("start $0a"), "0", Ok(&text.replace("start a a", "start 0 0")));
        check(&at("start $0a"), "1", Err("`1` is already a state here"));
        let renamed = "system s { events b start a a -> 1: b }\nview v of s keeps \"b\"\nproperty p of v: F b";
        check(&at("F $0a"), "b", Ok(renamed));
    }

    #[test]
    fn renames_a_plain_atom() {
        let text = "let f(req) = F req\nG($0req -> Freq & \"req\") # req";
        check(text, "ask", Ok("let f(req) = F req\nG(ask -> Fask & \"ask\") # req"));
        check("G $0a | Fa", "\"n < 3\"", Ok("G \"n < 3\" | F\"n < 3\""));
        check("G $0\"n < 3\"", "\"n < 4\"", Ok("G \"n < 4\""));
        check("G($0a -> b)", "b", Err("`b` is already an atom here"));
        check(
            "G $0a",
            "\"a\" | \"b\"",
            Err("`a\" | \"b` would not be read as one name in every place"),
        );
    }

    #[test]
    fn an_atom_of_an_unseen_model_cannot_be_renamed() {
        for (dialect, text) in [
            (Dialect::Ltl, "system s { start 0 0 -> 0: $0a }\nsystem t from \"t.hoa\""),
            (Dialect::Promela, "bool a;\nltl { [] $0a }"),
        ] {
            let (document, offset) = at_cursor(dialect, text);
            assert_eq!(renameable(&document, offset), None);
        }
    }
}
