//! Names the notation of another tool in a statement that cannot be read, and writes ours.

mod comparison;
mod ctl;
mod latex;
mod scan;
mod unicode;

pub(super) use ctl::glued_ctl;

use super::errors::{error, suggesting};
use super::statement::is_well_formed;
use super::token::{Token, TokenKind};
use crate::{Edit, Remark, RemarkKind, Span, apply_edits};

/// A piece of text in another notation.
struct Spelling {
    span: Span,
    /// `None` if the format has nothing for it.
    ours: Option<String>,
    /// `None` for layout, which is never the thing to point at.
    message: Option<String>,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Operand,
    Operator,
    /// An operator that is written like the use of a `let`, as in `next(a)`.
    Call,
    Layout,
}

impl Spelling {
    fn new(span: Span, role: Role, ours: impl Into<String>, message: String) -> Spelling {
        Spelling { span, ours: Some(ours.into()), message: Some(message), role }
    }

    fn untranslatable(span: Span, role: Role, message: String) -> Spelling {
        Spelling { span, ours: None, message: Some(message), role }
    }

    fn layout(span: Span, ours: &str) -> Spelling {
        Spelling { span, ours: Some(ours.into()), message: None, role: Role::Layout }
    }
}

/// `next(a)` or `AG(a)`, which are another notation only if the file has no `let` of that name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct OperatorCalls {
    pub(super) names: Vec<String>,
    /// It replaces the statement's own remarks.
    pub(super) remark: Remark,
}

/// The parser's error, or a better one if another notation is to blame.
pub(super) fn explain(text: &str, tokens: &[Token], failure: &Remark) -> Remark {
    let mut spellings = scan::spellings(text, tokens);
    spellings.retain(|spelling| spelling.role != Role::Call);
    remark(text, &spellings, Some(failure)).unwrap_or_else(|| failure.clone())
}

pub(super) fn operator_calls(
    text: &str,
    tokens: &[Token],
    failure: Option<&Remark>,
) -> Option<Box<OperatorCalls>> {
    let is_call =
        |pair: &[Token]| (pair[0].kind, pair[1].kind) == (TokenKind::Name, TokenKind::Open);
    if !tokens.windows(2).any(is_call) {
        return None;
    }
    let spellings = scan::spellings(text, tokens);
    let calls = spellings.iter().filter(|spelling| spelling.role == Role::Call);
    let names: Vec<String> = calls.map(|call| text[call.span.range()].to_owned()).collect();
    if names.is_empty() {
        return None;
    }
    let remark = remark(text, &spellings, failure)?;
    let kind = failure.map_or(RemarkKind::UnknownName, |failure| failure.kind);
    Some(Box::new(OperatorCalls { names, remark: Remark { kind, ..remark } }))
}

/// One error for the statement, with a suggestion that rewrites all the spellings in it.
fn remark(text: &str, spellings: &[Spelling], failure: Option<&Remark>) -> Option<Remark> {
    let pointed = || spellings.iter().filter(|spelling| spelling.message.is_some());
    let blamed = pointed().find(|spelling| spelling.ours.is_none()).or(pointed().next())?;
    let remark = error(blamed.span, blamed.message.clone()?);
    let edits = edits(text, spellings);
    // A mistake that comes first and has another cause is the one to report.
    let comes_first = failure.is_none_or(|failure| {
        spellings[0].span.start < failure.span.end || &text[failure.span.range()] == "("
    });
    if !comes_first && !edits.as_ref().is_some_and(|it| is_well_formed(&apply_edits(text, it))) {
        return None;
    }
    let Some(edits) = edits else { return Some(remark) };
    let title = match &edits[..] {
        [only] if !only.text.trim().is_empty() => format!("Write `{}`", only.text.trim()),
        _ => "Write it in the notation of .ltl files".to_owned(),
    };
    Some(suggesting(remark, title, edits))
}

/// A letter operator gets spaces where it would otherwise run into a neighbour.
fn edits(text: &str, spellings: &[Spelling]) -> Option<Vec<Edit>> {
    let is_word = |c: char| c.is_alphanumeric() || "_.\"".contains(c);
    let (mut edits, mut at) = (Vec::<Edit>::new(), 0);
    // The last character so far, and whether it belongs to an operator that was rewritten.
    let mut last: Option<(char, bool)> = None;
    let mut write = |piece: &str, is_operator: bool| {
        let needs_space = piece.starts_with(is_word)
            && last.is_some_and(|(c, was_operator)| is_word(c) && (is_operator || was_operator));
        last = piece.chars().next_back().map(|c| (c, is_operator)).or(last);
        needs_space
    };
    for index in 0..=spellings.len() {
        let next = spellings.get(index);
        if write(&text[at..next.map_or(text.len(), |it| it.span.start)], false) {
            edits.last_mut()?.text.push(' ');
        }
        let Some(&Spelling { span, ref ours, role, .. }) = next else { break };
        let ours = ours.as_deref()?;
        let space = if write(ours, matches!(role, Role::Operator | Role::Call)) { " " } else { "" };
        edits.push(Edit { span, text: format!("{space}{ours}") });
        at = span.end;
    }
    Some(edits)
}

/// Whether a word is nothing but our letter operators, as `U` and `GF` are.
fn is_operator(word: &str) -> bool {
    let is_run = !word.is_empty() && word.bytes().all(|letter| b"FGX".contains(&letter));
    is_run || (word.len() == 1 && "UWRMVSTYZOH".contains(word))
}

/// An atom as it must be written.
fn atom(name: &str) -> String {
    crate::Printer::new(crate::Dialect::Ltl).atom(name).text
}

/// The prefix operator that other notations spell as this word.
fn prefix_word(word: &str) -> Option<&'static str> {
    Some(match word.to_ascii_lowercase().as_str() {
        "not" => "!",
        "always" | "globally" => "G",
        "never" => "G !",
        "eventually" | "finally" => "F",
        "next" => "X",
        "previous" | "prev" | "yesterday" => "Y",
        "once" => "O",
        "historically" => "H",
        _ => return None,
    })
}

/// The binary operator that other notations spell as this word.
fn infix_word(word: &str) -> Option<&'static str> {
    Some(match word.to_ascii_lowercase().as_str() {
        "and" => "&",
        "or" => "|",
        "v" if word == "v" => "|",
        "xor" if word != "xor" => "xor",
        "implies" | "imply" => "->",
        "iff" | "equiv" | "equivalent" => "<->",
        "until" | "stronguntil" => "U",
        "weakuntil" | "unless" => "W",
        "release" | "releases" => "R",
        "since" => "S",
        _ => return None,
    })
}
