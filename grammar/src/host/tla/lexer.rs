//! The tokens of a module or of a TLC configuration, each with the column that bullets go by.

use logos::{Lexer, Logos};

use super::symbols::{Symbol, symbol};
use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    Text,
    /// The number of a step in a proof, such as `<2>3`.
    Step,
    /// An operator, a bracket or a keyword.
    Symbol,
    Unknown,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    /// Its text is empty unless this is a symbol.
    pub(super) symbol: Symbol,
    pub(super) span: Span,
    /// From 1.
    pub(super) column: usize,
    pub(super) starts_line: bool,
}

impl Token {
    pub(super) fn is(&self, symbol: &str) -> bool {
        self.symbol.text == symbol
    }
}

#[derive(Default)]
pub(super) struct Lexed {
    /// The last is a [`Kind::End`].
    pub(super) tokens: Vec<Token>,
    pub(super) comments: Vec<Span>,
    pub(super) unclosed_comment: Option<Span>,
}

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\r\n\x0c\u{feff}]+")]
enum Raw {
    #[regex(r"[A-Za-z0-9_]+")]
    Word,
    #[regex(r"[0-9]+\.[0-9]+|\\[bBoO][0-7]+|\\[hH][0-9][0-9a-fA-F]*")]
    Number,
    #[regex(r#""([^"\\\r\n]|\\[^\r\n])*""#)]
    Text,
    #[regex(r"<([0-9]+|\*|\+)>[A-Za-z0-9_]*\.*")]
    Step,
    #[regex(r"----+")]
    Rule,
    #[regex(r"====+")]
    DoubleRule,
    #[token(r"\*", line_comment)]
    Comment,
    #[token("(*", block_comment)]
    Block(bool),
}

fn line_comment(lexer: &mut Lexer<Raw>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\r', '\n']).unwrap_or(rest.len()));
}

/// Comments nest. Tells whether this one is closed.
fn block_comment(lexer: &mut Lexer<Raw>) -> bool {
    let (rest, mut at, mut depth) = (lexer.remainder().as_bytes(), 0, 1);
    while depth > 0 && at < rest.len() {
        (at, depth) = match rest[at..] {
            [b'(', b'*', ..] => (at + 2, depth + 1),
            [b'*', b')', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    lexer.bump(at);
    depth == 0
}

/// Where the first `---- MODULE` at or after `from` begins. All before it is free text.
pub(super) fn next_header(text: &str, from: usize) -> Option<usize> {
    text[from..].match_indices("MODULE").find_map(|(at, _)| {
        let before = text[from..from + at].trim_end_matches([' ', '\t']);
        before.ends_with("----").then(|| from + before.trim_end_matches('-').len())
    })
}

/// The text around the modules of a file is passed over if it `has_modules`.
pub(super) fn tokenize(text: &str, has_modules: bool) -> Lexed {
    let mut lexed = Lexed::default();
    let outside = |from: usize| next_header(text, from).unwrap_or(text.len());
    let (mut at, mut open_modules) = (if has_modules { outside(0) } else { 0 }, 0usize);
    let (mut counted, mut column) = (0, 1);
    loop {
        let mut lexer = Raw::lexer(&text[at..]);
        let Some(raw) = lexer.next() else { break };
        let span = Span::from(lexer.span()).shifted(at);
        at = span.end;
        if let Ok(Raw::Comment | Raw::Block(_)) = raw {
            lexed.comments.push(span);
            if raw == Ok(Raw::Block(false)) {
                lexed.unclosed_comment = Some(Span::new(span.start, span.start + 2));
            }
            continue;
        }
        let (kind, symbol, length) = classify(raw, &text[span.start..], span.range().len());
        let (before, mut starts_line) = (&text[counted..span.start], lexed.tokens.is_empty());
        for character in before.chars() {
            starts_line |= matches!(character, '\n' | '\r');
            column = column_after(column, character);
        }
        (counted, at) = (span.start, span.start + length);
        let token = Token { kind, symbol, span: Span::new(counted, at), column, starts_line };
        lexed.tokens.push(token);
        open_modules += usize::from(token.is("MODULE"));
        if has_modules && token.is("====") {
            open_modules = open_modules.saturating_sub(1);
            at = if open_modules == 0 { outside(at) } else { at };
        }
    }
    let (span, symbol) = (Span::new(text.len(), text.len()), Symbol::default());
    lexed.tokens.push(Token { kind: Kind::End, symbol, span, column: 0, starts_line: true });
    lexed
}

pub(super) fn column_of(text: &str, offset: usize) -> usize {
    let start = text[..offset].rfind(['\n', '\r']).unwrap_or(0);
    text[start..offset].chars().fold(1, column_after)
}

/// SANY puts tab stops at every eighth column.
fn column_after(column: usize, character: char) -> usize {
    match character {
        '\n' | '\r' => 1,
        '\t' => column.next_multiple_of(8) + 1,
        '\u{feff}' => column,
        _ => column + 1,
    }
}

/// What the token at the start of `rest` is, and its true length.
fn classify(raw: Result<Raw, ()>, rest: &str, length: usize) -> (Kind, Symbol, usize) {
    let (text, plain) = (&rest[..rest.ceil_char_boundary(length)], Symbol::default());
    let named = |text| (Kind::Symbol, Symbol { text, ..plain }, length);
    match raw {
        Ok(Raw::Word) if text.starts_with("WF_") || text.starts_with("SF_") => {
            (Kind::Symbol, symbol(&text[..3]).unwrap_or(plain), 3)
        }
        Ok(Raw::Word) if text.bytes().all(|it| it.is_ascii_digit()) => {
            (Kind::Number, plain, length)
        }
        Ok(Raw::Word) => {
            symbol(text).map_or((Kind::Name, plain, length), |it| (Kind::Symbol, it, length))
        }
        Ok(Raw::Number) => (Kind::Number, plain, length),
        Ok(Raw::Text) => (Kind::Text, plain, length),
        Ok(Raw::Step) => (Kind::Step, plain, length),
        Ok(Raw::Rule) => named("----"),
        Ok(Raw::DoubleRule) => named("===="),
        _ => longest_symbol(rest),
    }
}

/// `S \T` is a difference, so a backslash takes only as many letters as make a symbol.
fn longest_symbol(rest: &str) -> (Kind, Symbol, usize) {
    const LONGEST: usize = r"\sqsubseteq".len();
    let most = if rest.starts_with('\\') { LONGEST } else { 6 };
    let run = rest.bytes().take(most).take_while(|it| !it.is_ascii_whitespace()).count();
    let found =
        (1..=run).rev().find_map(|end| Some((Kind::Symbol, symbol(rest.get(..end)?)?, end)));
    found.unwrap_or_else(|| {
        let kind = if rest.starts_with(['ℕ', 'ℤ', 'ℝ']) { Kind::Name } else { Kind::Unknown };
        (kind, Symbol::default(), rest.ceil_char_boundary(1))
    })
}
