//! The tokens that the three lexers share.

use logos::{Lexer, Logos};

use super::remarks::error;
use super::{HostFile, limits};
use crate::Span;

const TOO_LONG: &str = "this is longer than 1000 bytes, the limit for a name or a number";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lexeme {
    Word,
    Number,
    /// A string or a character in quotes.
    Quoted,
    Symbol,
    Unknown,
    /// Stands for a macro use that could not be expanded, or a token that is too long. Its text says why.
    Refused,
    // The rest never leave `tokenize`.
    LineEnd,
    Comment,
    UnclosedComment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Document,
    /// The token's span is the whole use of the macro.
    Macro,
    /// The token's span is the `#include` line.
    Included,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) lexeme: Lexeme,
    pub(super) text: &'a str,
    pub(super) span: Span,
    pub(super) origin: Origin,
    pub(super) starts_line: bool,
    /// The number of the `#if` branch that it stands in, or 0 if it is read under all flags.
    pub(super) branch: u32,
}

impl Token<'_> {
    pub(super) fn is_word(&self) -> bool {
        self.lexeme == Lexeme::Word
    }

    pub(super) fn is_written(&self) -> bool {
        self.origin == Origin::Document
    }

    /// Whether it stands in the document, and is read under all flags.
    pub(super) fn is_settled(&self) -> bool {
        self.is_written() && self.branch == 0
    }

    /// Whether `next` follows with nothing between them.
    pub(super) fn touches(&self, next: &Token) -> bool {
        self.span.end == next.span.start
    }
}

/// A text as tokens, and what stood between them.
#[derive(Default)]
pub(super) struct Lexed<'a> {
    pub(super) tokens: Vec<Token<'a>>,
    pub(super) comments: Vec<Span>,
    /// Non-breaking spaces and their like. They separate tokens, but no host accepts them.
    pub(super) odd_spaces: Vec<(Span, char)>,
    pub(super) unclosed_comment: Option<Span>,
}

impl Lexed<'_> {
    /// A file with the comments and no properties yet.
    pub(super) fn start_file(&self) -> HostFile {
        let unclosed =
            self.unclosed_comment.map(|span| error(span, "this comment is never closed"));
        HostFile {
            comments: self.comments.clone(),
            remarks: unclosed.into_iter().collect(),
            ..HostFile::default()
        }
    }
}

pub(super) fn tokenize<'a, Rules>(text: &'a str, lexeme: fn(Rules) -> Lexeme) -> Lexed<'a>
where
    Rules: Logos<'a, Source = str, Extras = ()>,
{
    let mut lexed = Lexed::default();
    let mut starts_line = true;
    for (rule, range) in Rules::lexer(text).spanned() {
        let (text, span) = (&text[range.clone()], Span::from(range));
        match rule.map_or(Lexeme::Unknown, lexeme) {
            Lexeme::LineEnd => starts_line = true,
            Lexeme::Comment => lexed.comments.push(span),
            Lexeme::UnclosedComment => {
                lexed.comments.push(span);
                let opener = text.bytes().take(3).take_while(|byte| b"/*-".contains(byte)).count();
                lexed.unclosed_comment = Some(Span::new(span.start, span.start + opener));
            }
            Lexeme::Unknown if span.start == 0 && text == "\u{feff}" => {}
            Lexeme::Unknown if text.chars().all(is_odd_space) => {
                lexed.odd_spaces.extend(text.chars().next().map(|space| (span, space)));
            }
            lexeme => {
                let (lexeme, text) = if text.len() > limits::TOKEN_BYTES {
                    (Lexeme::Refused, TOO_LONG)
                } else {
                    (lexeme, text)
                };
                let origin = Origin::Document;
                lexed.tokens.push(Token { lexeme, text, span, origin, starts_line, branch: 0 });
                starts_line = false;
            }
        }
    }
    lexed
}

fn is_odd_space(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}')
}

pub(super) fn line_comment<'a, Rules: Logos<'a, Source = str>>(
    lexer: &mut Lexer<'a, Rules>,
) -> Lexeme {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\r', '\n']).unwrap_or(rest.len()));
    Lexeme::Comment
}

/// A comment that does not nest.
pub(super) fn block_comment<'a, Rules: Logos<'a, Source = str>>(
    lexer: &mut Lexer<'a, Rules>,
    closer: &str,
) -> Lexeme {
    let rest = lexer.remainder();
    let end = rest.find(closer);
    lexer.bump(end.map_or(rest.len(), |end| end + closer.len()));
    if end.is_some() { Lexeme::Comment } else { Lexeme::UnclosedComment }
}

/// A string with backslash escapes. One that is not closed takes the rest of its line.
pub(super) fn string<'a, Rules: Logos<'a, Source = str>>(lexer: &mut Lexer<'a, Rules>) -> Lexeme {
    let rest = lexer.remainder().as_bytes();
    let mut at = 0;
    while at < rest.len() && !matches!(rest[at], b'"' | b'\r' | b'\n') {
        at += match rest[at..] {
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', _, ..] => 2,
            _ => 1,
        };
    }
    let closed = rest.get(at) == Some(&b'"');
    lexer.bump(at + usize::from(closed));
    if closed { Lexeme::Quoted } else { Lexeme::Unknown }
}

/// The text of the token at `index`, or nothing past the end.
pub(super) fn text_at<'a>(tokens: &[Token<'a>], index: usize) -> &'a str {
    tokens.get(index).map_or("", |token| token.text)
}

pub(super) fn span_of(tokens: &[Token]) -> Span {
    match (tokens.first(), tokens.last()) {
        (Some(first), Some(last)) => first.span.cover(last.span),
        _ => Span::default(),
    }
}

/// Whether the gap before `tokens[index]` is a place in the document, not inside a macro's text.
pub(super) fn is_boundary(tokens: &[Token], index: usize) -> bool {
    index == 0 || index >= tokens.len() || tokens[index - 1].span != tokens[index].span
}

/// Those of the sorted `items` that start inside `span`.
pub(super) fn within<T>(items: &[T], span: Span, start: fn(&T) -> usize) -> &[T] {
    let items = &items[items.partition_point(|item| start(item) < span.start)..];
    &items[..items.partition_point(|item| start(item) < span.end)]
}
