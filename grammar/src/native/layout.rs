//! Where statements begin and end. Lines and indentation decide, never brackets, so that an
//! unclosed bracket cannot reach into the statements below it.

use super::lexer::Lexer;
use super::token::{Keyword, Token, TokenKind};
use crate::Span;

/// A line that has more than comments.
#[derive(Clone, Copy)]
struct Line {
    span: Span,
    indentation: usize,
    first: TokenKind,
    last: TokenKind,
    /// Brackets opened minus brackets closed.
    balance: isize,
    /// Whether its last brace, if it has one, opens.
    is_open: Option<bool>,
    /// It has a colon, or starts with `events` or `start` and a word, as the items of a system do.
    is_item: bool,
    /// Whether its first and its last token are a letter that other lines could make a past operator.
    may_be_past: [bool; 2],
}

/// The spans of the statements, each from its first token to its last.
pub(super) struct Statements<'a> {
    text: &'a str,
    at: usize,
    pending: Option<Line>,
}

impl<'a> Statements<'a> {
    /// `at` is the start of the text or of a statement.
    pub(super) fn new(text: &'a str, at: usize) -> Statements<'a> {
        Statements { text, at, pending: None }
    }

    fn line(&mut self) -> Option<Line> {
        let mut line: Option<Line> = None;
        while line.is_none() && self.at < self.text.len() {
            let mut lexer = Lexer::line(self.text, self.at);
            for Token { span, kind } in lexer.by_ref().filter(|t| t.kind != TokenKind::Comment) {
                let is_past_letter =
                    matches!(&self.text[span.range()], "Y" | "Z" | "O" | "H" | "S" | "T");
                let line = line.get_or_insert_with(|| {
                    let indentation = indentation(self.text, span.start);
                    Line {
                        span,
                        indentation,
                        first: kind,
                        last: kind,
                        balance: 0,
                        is_open: None,
                        is_item: false,
                        may_be_past: [is_past_letter; 2],
                    }
                });
                let follows_word = matches!(&self.text[line.span.range()], "events" | "start")
                    && span != line.span;
                let is_name = self.text[span.range()]
                    .starts_with(|c: char| c.is_alphanumeric() || "_\"".contains(c));
                line.is_item |= kind == TokenKind::Colon || (follows_word && is_name);
                if let TokenKind::OpenBrace | TokenKind::CloseBrace = kind {
                    line.is_open = Some(kind == TokenKind::OpenBrace);
                }
                (line.span.end, line.last, line.may_be_past[1]) = (span.end, kind, is_past_letter);
                line.balance += isize::from(kind == TokenKind::Open);
                line.balance -= isize::from(kind == TokenKind::Close);
            }
            self.at = lexer.position();
        }
        line
    }
}

impl Iterator for Statements<'_> {
    type Item = Span;

    fn next(&mut self) -> Option<Span> {
        let mut statement = self.pending.take().or_else(|| self.line())?;
        while let Some(line) = self.line() {
            if !statement.is_continued_by(&line) {
                self.pending = Some(line);
                break;
            }
            (statement.span.end, statement.last) = (line.span.end, line.last);
            statement.balance += line.balance;
            statement.may_be_past[1] = line.may_be_past[1];
            statement.is_open = line.is_open.or(statement.is_open);
        }
        Some(statement.span)
    }
}

impl Line {
    fn is_continued_by(&self, next: &Line) -> bool {
        let is_system = self.first == TokenKind::Keyword(Keyword::System);
        let in_braces = is_system && self.is_open == Some(true);
        match next.first {
            TokenKind::Keyword(_) => false,
            _ if is_system && self.is_open == Some(false) => false,
            TokenKind::OpenBrace if is_system && !in_braces => true,
            first if in_braces && (next.is_item || first == TokenKind::CloseBrace) => true,
            TokenKind::Close if self.balance > 0 => true,
            _ if self.last == TokenKind::Semicolon && self.balance <= 0 && !in_braces => false,
            TokenKind::Semicolon => true,
            _ if next.indentation <= self.indentation => false,
            _ if matches!(self.first, TokenKind::Keyword(_)) => true,
            _ if self.balance > 0 && (self.may_be_past[1] || next.may_be_past[0]) => true,
            // In a Spot list, an indented line is a formula of its own.
            first => !(self.last.ends_operand() && first.starts_operand()),
        }
    }
}

pub(super) fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1)
}

fn indentation(text: &str, at: usize) -> usize {
    let blanks = text[line_start(text, at)..at].chars().take_while(|c| c.is_whitespace());
    blanks.map(|blank| if blank == '\t' { 4 } else { 1 }).sum()
}

/// The tokens of `text[span]`, which is one statement or lies between two.
pub(super) fn tokens_in(text: &str, span: Span) -> impl Iterator<Item = Token> {
    Lexer::statement(&text[span.range()])
        .map(move |token| Token { span: token.span.shifted(span.start), ..token })
}

/// Every token of a file, comments included.
pub fn tokens(text: &str) -> Vec<Token> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    for statement in Statements::new(text, 0) {
        tokens.extend(tokens_in(text, Span::new(at, statement.start)));
        tokens.extend(tokens_in(text, statement));
        at = statement.end;
    }
    tokens.extend(tokens_in(text, Span::new(at, text.len())));
    tokens
}
