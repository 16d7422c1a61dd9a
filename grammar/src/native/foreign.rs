//! Files that share the extension `.ltl` but are in another language from end to end.

use super::file::Placed;
use super::lexer::code_tokens;
use super::statement::StatementKind;
use super::token::TokenKind;
use crate::{Remark, RemarkKind, Span};

/// The one note that such a file gets, in place of an error on each line.
pub(super) fn note(text: &str, statements: &[Placed]) -> Option<Remark> {
    let first = statements.first()?;
    let (span, message) = if let Some(span) = kernel_rule(first, statements) {
        let message = "this file is a Linux kernel monitor (`RULE = ...`), which has another \
                       syntax, so it is not analysed";
        (span, message)
    } else {
        let message = "this file is a SPIN never claim, which is an automaton and not a formula, \
                       so it is not analysed";
        (never_claim(text, first)?, message)
    };
    let is_ours = |placed: &Placed| {
        placed.statement.kind != StatementKind::Formula && !placed.statement.is_broken()
    };
    let note =
        Remark { kind: RemarkKind::NotAnalysed, span, message: message.into(), suggestion: None };
    (!statements.iter().any(is_ours)).then_some(note)
}

/// A monitor is a list of `NAME = ...`, and one of the names is `RULE`.
fn kernel_rule(first: &Placed, statements: &[Placed]) -> Option<Span> {
    assigned_name(first)?;
    let rule = statements.iter().find(|placed| assigned_name(placed) == Some("RULE"))?;
    Some(Span::new(0, "RULE".len()).shifted(rule.offset))
}

fn assigned_name(placed: &Placed) -> Option<&str> {
    let text = placed.statement.is_broken().then_some(&placed.statement.text)?;
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let value = rest.trim_start().strip_prefix('=')?;
    let is_formula = !value.starts_with(['=', '>', '0', '1']);
    is_formula.then(|| &text[..text.len() - rest.len()])
}

/// `never {` or `never NAME {`, perhaps with the brace on the next line.
fn never_claim(text: &str, first: &Placed) -> Option<Span> {
    let rest = text[first.offset..].strip_prefix("never")?;
    let kinds: Vec<TokenKind> = code_tokens(rest).take(2).map(|token| token.kind).collect();
    let is_claim = match kinds[..] {
        [TokenKind::OpenBrace, ..] => true,
        [TokenKind::Name, TokenKind::OpenBrace] => rest.starts_with(char::is_whitespace),
        _ => false,
    };
    is_claim.then(|| Span::new(0, "never".len()).shifted(first.offset))
}
