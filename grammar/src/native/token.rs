//! The tokens of the native format, and their spellings.

use logos::Logos;

use crate::{BinaryOp, Span, UnaryOp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub span: Span,
    pub kind: TokenKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    Comment,
    Keyword(Keyword),
    Name,
    /// The name or number of a state, inside a system.
    State,
    Quoted,
    Constant(bool),
    /// With its bounds, if it has any.
    Unary(UnaryOp),
    Binary(BinaryOp),
    /// `=0`, `=1` or an overline, after an atom.
    Postfix {
        negated: bool,
    },
    Open,
    Close,
    OpenBrace,
    CloseBrace,
    Comma,
    Colon,
    Equals,
    Error(LexError),
    /// It may close a statement, and means nothing.
    Semicolon,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keyword {
    Let,
    Assume,
    Property,
    System,
    View,
    Of,
    From,
    Keeps,
    Events,
    Start,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LexError {
    Character,
    Number,
    Bounds,
    UnclosedQuote,
    UnclosedComment,
}

impl TokenKind {
    pub(super) fn starts_operand(self) -> bool {
        matches!(self, Self::Name | Self::Quoted | Self::Constant(_) | Self::Unary(_) | Self::Open)
    }

    pub(super) fn ends_operand(self) -> bool {
        matches!(
            self,
            Self::Name | Self::Quoted | Self::Constant(_) | Self::Postfix { .. } | Self::Close
        )
    }
}

/// A token before its context is known. What a word is depends on its neighbours.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\x0b\x0c\u{a0}\u{2000}-\u{200b}\u{202f}\u{205f}\u{2060}\u{3000}\u{feff}]+")]
#[logos(subpattern letter = r"[A-Za-z_.\u{c0}-\u{d6}\u{d8}-\u{f6}\u{f8}-\u{24f}\u{370}-\u{1fff}\u{3040}-\u{d7af}]")]
pub(super) enum Lexeme {
    #[regex(r"\r\n|\n|\r")]
    Newline,
    #[regex(r"(?&letter)((?&letter)|[0-9])*")]
    Word,
    #[regex(r"(#|//)[^\r\n]*", |_| TokenKind::Comment, allow_greedy = true)]
    #[token("/*", block_comment)]
    #[token("\"", quoted)]
    #[regex("[0-9]+", number)]
    #[token("⊤", |_| TokenKind::Constant(true))]
    #[token("⊥", |_| TokenKind::Constant(false))]
    #[regex("[!~¬]", |_| TokenKind::Unary(UnaryOp::Not))]
    #[regex(r"\(\)|[○◯Ⓧ]", |_| TokenKind::Unary(UnaryOp::Next))]
    #[regex("<>|[◇⋄♢◊]", |_| TokenKind::Unary(UnaryOp::Eventually))]
    #[regex(r"\[\]|[□⬜◻☐]", |_| TokenKind::Unary(UnaryOp::Always))]
    #[regex(r"&&|/\\|[&*∧∩]", |_| TokenKind::Binary(BinaryOp::And))]
    #[regex(r"\|\||\\/|[|+∨∪]", |_| TokenKind::Binary(BinaryOp::Or))]
    #[regex(r"[\^⊕]", |_| TokenKind::Binary(BinaryOp::Xor))]
    #[regex("->|=>|-->|[→⟶⇒⟹]", |_| TokenKind::Binary(BinaryOp::Implies))]
    #[regex("<->|<=>|<-->|[↔⇔⟷⟺]", |_| TokenKind::Binary(BinaryOp::Iff))]
    #[regex(r"[\u{304}\u{305}]", |_| TokenKind::Postfix { negated: true })]
    #[token("(", |_| TokenKind::Open)]
    #[token(")", |_| TokenKind::Close)]
    #[token("{", |_| TokenKind::OpenBrace)]
    #[token("}", |_| TokenKind::CloseBrace)]
    #[token(",", |_| TokenKind::Comma)]
    #[token(":", |_| TokenKind::Colon)]
    #[token(";", |_| TokenKind::Semicolon)]
    #[token("=", |_| TokenKind::Equals)]
    Fixed(TokenKind),
}

/// Block comments nest, as in Spot.
fn block_comment(lexer: &mut logos::Lexer<'_, Lexeme>) -> TokenKind {
    let rest = lexer.remainder().as_bytes();
    let (mut at, mut depth) = (0, 1usize);
    while at < rest.len() && depth > 0 {
        match rest[at..] {
            [b'/', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    lexer.bump(at);
    if depth == 0 { TokenKind::Comment } else { TokenKind::Error(LexError::UnclosedComment) }
}

fn quoted(lexer: &mut logos::Lexer<'_, Lexeme>) -> TokenKind {
    let rest = lexer.remainder().as_bytes();
    let mut at = 0;
    loop {
        match rest[at..] {
            [b'"', ..] => {
                lexer.bump(at + 1);
                return TokenKind::Quoted;
            }
            [] | [b'\r' | b'\n', ..] => {
                lexer.bump(at);
                return TokenKind::Error(LexError::UnclosedQuote);
            }
            [b'\\', b'"' | b'\\', ..] => at += 2,
            _ => at += 1,
        }
    }
}

fn number(lexer: &mut logos::Lexer<'_, Lexeme>) -> TokenKind {
    match lexer.slice() {
        "0" => TokenKind::Constant(false),
        "1" => TokenKind::Constant(true),
        _ => TokenKind::Error(LexError::Number),
    }
}
