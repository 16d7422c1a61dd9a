//! What may be typed at a place. A half-typed formula has no tree, so the text before it decides.

use ltl_grammar::native::{StatementKind, TokenKind};
use ltl_grammar::{Dialect, Span};

use super::names::{self, Section};
use crate::document::Document;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// Where a native statement begins, with a keyword or as a bare formula.
    StatementStart,
    FormulaStart,
    InsideFormula,
    /// In a label, in a list of atoms, or under a host's own `G`: no pattern fits there.
    Condition,
    /// After `of`.
    System,
    State,
    /// Where a line of a system begins.
    Item,
    /// After a name in a header, where only this word can follow.
    Link(&'static str),
}

/// The start of the word that ends at `offset`.
pub(super) fn word_start(document: &Document, offset: usize) -> usize {
    let is_word = |c| names::is_word_character(document.dialect(), c);
    let start = document.text()[..offset].trim_end_matches(is_word).len();
    // The `F` of `Fok` is an operator, and no part of the name that is being typed.
    let name = names::mention_at(document, offset).map(|mention| mention.span.start);
    name.filter(|name| (start..offset).contains(name)).unwrap_or(start)
}

/// `None` in a comment, in quotes, at a new name and in a host's model.
pub(super) fn place(document: &Document, offset: usize) -> Option<Place> {
    let comments = document.comments();
    let comments = &comments[..comments.partition_point(|comment| comment.start < offset)];
    if let Some(last) = comments.last() {
        let is_block = ["*/", "--/"].iter().any(|end| document.text()[last.range()].ends_with(end));
        if offset < last.end || (offset == last.end && !is_block) {
            return None;
        }
    }
    match document.dialect() {
        Dialect::Ltl => in_native(document, offset),
        _ => in_host(document, offset, comments),
    }
}

/// Whether an operand may begin at `offset`, as opposed to an operator.
pub(super) fn expects_operand(document: &Document, offset: usize) -> bool {
    const OPERATORS: &str = "xor xnor always eventually next until weakuntil stronguntil release \
                             implies equivalent NOT AND OR IMPLIES EQUIV";
    if matches!(place(document, offset), Some(Place::StatementStart | Place::FormulaStart)) {
        return true;
    }
    let before = document.text()[..offset].trim_end();
    let word = &before[word_start(document, before.len())..];
    if word.is_empty() {
        return before.ends_with("[]") || !before.ends_with([')', ']', '}', '"', '?']);
    }
    let is_operator = word.chars().all(|letter| "GFXUVWRMSTYZOH".contains(letter))
        || OPERATORS.split(' ').any(|operator| operator == word);
    is_operator && names::declarations(document).iter().all(|declared| declared.name != word)
}

/// Where the statement, or the host's section, that `offset` is in begins.
pub(super) fn construct_start(document: &Document, offset: usize) -> usize {
    if document.native().is_some() {
        return names::statement_before(document, offset).map_or(0, |placed| placed.offset);
    }
    let sections = &document.dialect().language().sections;
    let mut words = names::words(document, Span::new(0, offset)).rev();
    let keyword = words.find(|(word, _)| sections.kind_of(word).is_some());
    keyword.map_or(0, |(_, span)| span.start)
}

fn in_native(document: &Document, offset: usize) -> Option<Place> {
    let text = document.text();
    let Some(placed) = names::statement_before(document, offset).filter(|x| x.offset < offset)
    else {
        return Some(Place::StatementStart);
    };
    let before = &text[placed.offset..offset];
    let tokens = names::tokens(before);
    let (first, last) = (tokens.first()?, tokens.last()?);
    let section = tokens.iter().fold(Section::Body, |section, token| section.after(token.kind));
    let is_system = placed.statement.kind.declares_system();
    let is_closed = is_system && last.kind == TokenKind::CloseBrace;
    let is_in_braces =
        !is_closed && is_system && tokens.iter().any(|x| x.kind == TokenKind::OpenBrace);
    if is_closed || (before.ends_with(['\n', '\r']) && !is_in_braces) {
        return Some(Place::StatementStart);
    }
    let wants_more = matches!(
        last.kind,
        TokenKind::Keyword(_)
            | TokenKind::Unary(_)
            | TokenKind::Binary(_)
            | TokenKind::Open
            | TokenKind::Comma
            | TokenKind::Colon
    );
    Some(match (section, last.kind) {
        (_, TokenKind::Error(_)) => return None,
        // A word such as `property` is a keyword only once a name follows it.
        _ if tokens.len() == 1
            && KEYWORDS.iter().any(|(word, _)| *word == &before[first.span.range()]) =>
        {
            return None;
        }
        (Section::Subject, TokenKind::Keyword(_)) => Place::System,
        (Section::Subject, _) if is_system => Place::Link("keeps"),
        (Section::Header, TokenKind::Name) => match placed.statement.kind {
            StatementKind::Let => return None,
            StatementKind::System => Place::Link("from"),
            _ => Place::Link("of"),
        },
        (Section::Header | Section::Subject | Section::Path, _) => return None,
        _ if is_in_braces && !wants_more => Place::Item,
        (Section::States, _) => Place::State,
        _ if is_system => Place::Condition,
        (_, TokenKind::Colon | TokenKind::Equals) => Place::FormulaStart,
        _ => Place::InsideFormula,
    })
}

/// The words that begin a statement, and what follows each, as a snippet.
pub(super) const KEYWORDS: [(&str, &str); 5] = [
    ("property", "${1:name}: $0"),
    ("assume", "${1:name}: $0"),
    ("let", "${1:name} = $0"),
    ("system", "${1:name} {\n\tstart ${2:idle}\n\t${2:idle} -> ${3:busy}: $0\n}"),
    ("view", "${1:name} of ${2:system} keeps $0"),
];

fn in_host(document: &Document, offset: usize, comments: &[Span]) -> Option<Place> {
    let sections = &document.dialect().language().sections;
    let is_code = |at: usize| {
        let before = &comments[..comments.partition_point(|comment| comment.start <= at)];
        before.last().is_none_or(|comment| comment.end <= at)
    };
    let mut words = names::words(document, Span::new(0, offset)).rev();
    let (section, keyword) = words.find_map(|(word, span)| {
        let section = sections.kind_of(word)?;
        is_code(span.start).then_some((section, span))
    })?;
    let since: String = document.text()[keyword.end..offset]
        .char_indices()
        .filter(|&(at, c)| !c.is_whitespace() && is_code(keyword.end + at))
        .map(|(_, c)| c)
        .collect();
    let is_inside = match sections.are_braced {
        false => section < 2 && !since.contains(';') && since != "NAME",
        true => is_in_first_block(&since),
    };
    is_inside.then_some(if section == 1 {
        Place::Condition
    } else if since.is_empty() || since.ends_with(['{', ';']) || since.ends_with(":=") {
        Place::FormulaStart
    } else {
        Place::InsideFormula
    })
}

/// Whether the first brace of `text` is still open at its end.
fn is_in_first_block(text: &str) -> bool {
    let Some((_, block)) = text.split_once('{') else { return false };
    let depth = block.chars().try_fold(0usize, |depth, character| match character {
        '{' => Some(depth + 1),
        '}' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth.is_some()
}

#[cfg(test)]
mod tests {
    use super::super::testing::at_cursor;
    use super::Place::*;
    use super::*;
    use crate::Dialect::*;

    #[test]
    fn knows_where_a_formula_may_stand() {
        let cases = [
            (Ltl, "G a\nre$0", Some(StatementStart)),
            (Ltl, "property p: re$0", Some(FormulaStart)),
            (Ltl, "property p: G(a ->\n  $0", Some(InsideFormula)),
            (Ltl, "property na$0", None),
            (Ltl, "G a # re$0", None),
            (Ltl, "property p o$0", Some(Link("of"))),
            (Ltl, "property p of $0: G a", Some(System)),
            (Ltl, "view v of s k$0", Some(Link("keeps"))),
            (Ltl, "view v of s keeps a, $0", Some(Condition)),
            (Ltl, "system s {\n  a -> b: x\n$0\n}", Some(Item)),
            (Ltl, "system s {\n  start i$0\n}", Some(State)),
            (Ltl, "system s {\n  a -> b: x\n  b -> $0\n}", Some(State)),
            (Ltl, "system s {\n  a -> b: x -> $0\n}", Some(Condition)),
            (Ltl, "system s { start a }\n$0", Some(StatementStart)),
            (Ltl, "G \"re$0", None),
            (Smv, "MODULE main\nLTLSPEC NAME n := $0", Some(FormulaStart)),
            (Smv, "MODULE main\nLTLSPEC G -- VAR\n $0", Some(InsideFormula)),
            (Smv, "MODULE main\nINVARSPEC $0", Some(Condition)),
            (Smv, "MODULE main\nLTLSPEC G a\nVAR $0", None),
            (Promela, "ltl p { $0 }", Some(FormulaStart)),
            (Promela, "ltl p { [] a }\ninit { $0 }", None),
            (Tlsf, "MAIN { GUARANTEE { a; $0 } }", Some(FormulaStart)),
            (Tlsf, "MAIN { GUARANTEE { a; } INPUTS { $0 } }", None),
        ];
        for (dialect, text, expected) in cases {
            let (document, offset) = at_cursor(dialect, text);
            assert_eq!(place(&document, word_start(&document, offset)), expected, "{text}");
        }
    }
}
