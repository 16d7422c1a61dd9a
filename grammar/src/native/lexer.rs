//! Turns words into names and operators by Spot's rules, which depend on the neighbours.

use logos::Logos;

use super::token::{Keyword, LexError, Lexeme, Token, TokenKind};
use crate::{BinaryOp, Bounds, Span, UnaryOp};

/// Reads the tokens of one statement, or of one line, from `at` on.
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// Whether the end of a line ends the input.
    one_line: bool,
    previous: Option<TokenKind>,
    /// Between a keyword and its `:` or `=`, where a word is a name whatever it starts with.
    in_header: bool,
    /// Where the word that is being split into operators ends.
    word_end: usize,
    /// Between a system's braces.
    in_machine: bool,
    /// After `start`, and after the comma or arrow that follows a state.
    expects_state: bool,
}

impl<'a> Lexer<'a> {
    pub(super) fn statement(text: &'a str) -> Lexer<'a> {
        Lexer {
            text,
            at: 0,
            one_line: false,
            previous: None,
            in_header: false,
            word_end: 0,
            in_machine: false,
            expects_state: false,
        }
    }

    pub(super) fn line(text: &'a str, at: usize) -> Lexer<'a> {
        Lexer { at, one_line: true, ..Lexer::statement(text) }
    }

    /// Where reading stopped: after the line break, once a line is exhausted.
    pub(super) fn position(&self) -> usize {
        self.at
    }

    fn lexeme(&self, at: usize) -> Option<(Lexeme, Span)> {
        let mut lexer = Lexeme::lexer(&self.text[at..]);
        let lexeme = lexer.next()?;
        let span = Span::new(at + lexer.span().start, at + lexer.span().end);
        Some(match lexeme {
            Ok(lexeme) => (lexeme, span),
            Err(()) => {
                let width = self.text[span.start..].chars().next().map_or(1, char::len_utf8);
                let error = Lexeme::Fixed(TokenKind::Error(LexError::Character));
                (error, Span::new(span.start, span.start + width))
            }
        })
    }

    /// The next lexeme that is not a comment.
    fn peek(&self, mut at: usize, across_lines: bool) -> Option<(Lexeme, Span)> {
        loop {
            match self.lexeme(at)? {
                (Lexeme::Newline, _) if !across_lines => return None,
                (Lexeme::Newline | Lexeme::Fixed(TokenKind::Comment), span) => at = span.end,
                found => return Some(found),
            }
        }
    }

    /// Whether an operand starts at `at`. A lone `S` or `T` is one unless an operand follows it.
    fn operand_follows(&self, at: usize, look_past_since: bool) -> bool {
        match self.peek(at, !self.one_line) {
            Some((Lexeme::Fixed(kind), _)) => kind.starts_operand(),
            Some((_, span)) => match &self.text[span.range()] {
                "S" | "T" => !(look_past_since && self.operand_follows(span.end, false)),
                word => binary_word(word).is_none(),
            },
            None => false,
        }
    }

    /// A keyword is one only where the line could not be a formula about an atom of that name.
    fn keyword(&self, span: Span) -> Option<Keyword> {
        let keyword = match &self.text[span.range()] {
            "let" => Keyword::Let,
            "assume" => Keyword::Assume,
            "property" => Keyword::Property,
            "system" => Keyword::System,
            "view" => Keyword::View,
            _ => return None,
        };
        let is_keyword = match self.peek(span.end, false)? {
            (Lexeme::Fixed(kind), _) => {
                matches!(kind, TokenKind::Colon | TokenKind::OpenBrace) || kind.starts_operand()
            }
            (_, name) => {
                let word = &self.text[name.range()];
                let could_be_operator =
                    binary_word(&word[..word.ceil_char_boundary(1)]).is_some() || word == "xor";
                !could_be_operator
                    || match self.peek(name.end, false) {
                        Some((Lexeme::Fixed(TokenKind::Colon | TokenKind::OpenBrace), _)) => true,
                        Some((Lexeme::Word, link)) => {
                            linking_word(&self.text[link.range()]).is_some()
                                && self.operand_follows(link.end, false)
                        }
                        Some((Lexeme::Fixed(TokenKind::Equals | TokenKind::Open), _)) => {
                            keyword == Keyword::Let && word.len() > 1
                        }
                        _ => false,
                    }
            }
        };
        is_keyword.then_some(keyword)
    }

    /// Inside a system: whether the word or number at `span` begins `STATE -> STATE:`.
    fn begins_transition(&self, span: Span) -> bool {
        let after = |(_, span): (Lexeme, Span)| self.peek(span.end, false);
        let arrow = self.peek(span.end, false);
        let is = |found: Option<(Lexeme, Span)>, kind| {
            found.is_some_and(|(lexeme, _)| lexeme == Lexeme::Fixed(kind))
        };
        is(arrow, TokenKind::Binary(BinaryOp::Implies))
            && is(arrow.and_then(after).and_then(after), TokenKind::Colon)
    }

    /// Inside a system, what a word or number is where it is no part of a label or a list of events.
    /// An item begins wherever one could not go on, so items need no separator.
    fn item(&self, span: Span) -> Option<TokenKind> {
        if !self.in_machine {
            return None;
        }
        if self.expects_state || self.begins_transition(span) {
            return Some(TokenKind::State);
        }
        let can_begin = self.previous.is_some_and(|kind| {
            kind.ends_operand() || matches!(kind, TokenKind::OpenBrace | TokenKind::State)
        });
        match &self.text[span.range()] {
            word if !can_begin || binary_word(word).is_some() => None,
            "events" => Some(TokenKind::Keyword(Keyword::Events)),
            "start" => Some(TokenKind::Keyword(Keyword::Start)),
            _ => Some(TokenKind::State),
        }
    }

    /// The first token of the word at `span`, and where it ends.
    fn word(&self, span: Span, is_whole: bool) -> (TokenKind, usize) {
        let word = &self.text[span.range()];
        if self.in_header {
            let link = linking_word(word).filter(|_| self.previous == Some(TokenKind::Name));
            return (link.map_or(TokenKind::Name, TokenKind::Keyword), span.end);
        }
        if is_whole && let Some(kind) = self.item(span) {
            return (kind, span.end);
        }
        if self.previous.is_none()
            && let Some(keyword) = self.keyword(span)
        {
            return (TokenKind::Keyword(keyword), span.end);
        }
        if let Some(value) = constant_word(word) {
            return (TokenKind::Constant(value), span.end);
        }
        let after_operand = self.previous.is_some_and(TokenKind::ends_operand);
        if let Some(op) = binary_word(word) {
            let is_operator = !matches!(op, BinaryOp::Since | BinaryOp::Trigger)
                || is_whole && after_operand
                || self.previous.is_none() && self.operand_follows(span.end, true);
            return (if is_operator { TokenKind::Binary(op) } else { TokenKind::Name }, span.end);
        }
        if after_operand
            && word.starts_with(['U', 'W', 'R', 'M', 'V'])
            && let Some(op) = binary_word(&word[..1])
        {
            return (TokenKind::Binary(op), span.start + 1);
        }
        if let Some(op) = leading_operator(word) {
            return self.with_bounds(op, span.start + 1);
        }
        match past_word(word) {
            Some(op) if is_whole && self.bounds_at(span.end).is_some() => {
                self.with_bounds(op, span.end)
            }
            Some(op) if is_whole && self.operand_follows(span.end, true) => {
                (TokenKind::Unary(op), span.end)
            }
            _ => (TokenKind::Name, span.end),
        }
    }

    /// The text from the `[` on, if bounds begin after `end`.
    fn bounds_at(&self, end: usize) -> Option<&'a str> {
        let rest = self.text[end..].trim_start_matches([' ', '\t']);
        (rest.starts_with('[') && !rest.starts_with("[]")).then_some(rest)
    }

    /// The operator that ends at `end`, with the `[..]` after it if there is one.
    fn with_bounds(&self, op: UnaryOp, end: usize) -> (TokenKind, usize) {
        let Some(rest) = self.bounds_at(end) else { return (TokenKind::Unary(op), end) };
        let start = self.text.len() - rest.len();
        let inside = |c: char| c.is_ascii_alphanumeric() || " \t:.,$!-;".contains(c);
        let length = rest[1..].find(|c| !inside(c)).map_or(rest.len(), |at| at + 1);
        if !rest[length..].starts_with(']') {
            return (TokenKind::Error(LexError::Bounds), start + 1);
        }
        let is_valid = parse_bounds(op, &rest[1..length]).is_some();
        let kind = if is_valid { TokenKind::Unary(op) } else { TokenKind::Error(LexError::Bounds) };
        (kind, start + length + 1)
    }

    fn equals(&self, span: Span) -> (TokenKind, usize) {
        let after_atom = matches!(self.previous, Some(TokenKind::Name | TokenKind::Quoted));
        match self.text.as_bytes()[span.end..] {
            [_, b'0'..=b'9', ..] => (TokenKind::Equals, span.end),
            [digit @ (b'0' | b'1'), ..] if after_atom && !self.in_header => {
                (TokenKind::Postfix { negated: digit == b'0' }, span.end + 1)
            }
            _ => (TokenKind::Equals, span.end),
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let (start, (kind, end)) = loop {
            if self.at < self.word_end && !self.text.as_bytes()[self.at].is_ascii_digit() {
                break (self.at, self.word(Span::new(self.at, self.word_end), false));
            }
            let Some((lexeme, span)) = self.lexeme(self.at) else {
                self.at = self.text.len();
                return None;
            };
            self.at = span.end;
            match lexeme {
                Lexeme::Newline if self.one_line => return None,
                Lexeme::Newline => {}
                Lexeme::Word => {
                    self.word_end = span.end;
                    break (span.start, self.word(span, true));
                }
                Lexeme::Fixed(TokenKind::Equals) => break (span.start, self.equals(span)),
                Lexeme::Fixed(kind) if self.text.as_bytes()[span.start].is_ascii_digit() => {
                    break (span.start, (self.item(span).unwrap_or(kind), span.end));
                }
                Lexeme::Fixed(kind) => break (span.start, (kind, span.end)),
            }
        };
        self.at = end;
        match kind {
            TokenKind::Keyword(
                Keyword::From | Keyword::Keeps | Keyword::Events | Keyword::Start,
            )
            | TokenKind::Colon
            | TokenKind::Equals => self.in_header = false,
            TokenKind::Keyword(_) => self.in_header = true,
            TokenKind::OpenBrace => self.in_machine |= std::mem::take(&mut self.in_header),
            TokenKind::CloseBrace => self.in_machine = false,
            _ => {}
        }
        if kind != TokenKind::Comment {
            self.expects_state = match kind {
                TokenKind::Comma | TokenKind::Binary(BinaryOp::Implies) => {
                    self.previous == Some(TokenKind::State)
                }
                _ => kind == TokenKind::Keyword(Keyword::Start),
            };
            self.previous = Some(kind);
        }
        Some(Token { span: Span::new(start, end), kind })
    }
}

/// The tokens of one statement, without its comments.
pub(super) fn code_tokens(text: &str) -> impl Iterator<Item = Token> {
    Lexer::statement(text).filter(|token| token.kind != TokenKind::Comment)
}

/// A word that follows a name in a statement's header.
fn linking_word(word: &str) -> Option<Keyword> {
    Some(match word {
        "of" => Keyword::Of,
        "from" => Keyword::From,
        "keeps" => Keyword::Keeps,
        _ => return None,
    })
}

fn constant_word(word: &str) -> Option<bool> {
    [("true", true), ("false", false)]
        .into_iter()
        .find_map(|(spelling, value)| word.eq_ignore_ascii_case(spelling).then_some(value))
}

fn binary_word(word: &str) -> Option<BinaryOp> {
    Some(match word {
        "U" => BinaryOp::Until,
        "W" => BinaryOp::WeakUntil,
        "R" | "V" => BinaryOp::Release,
        "M" => BinaryOp::StrongRelease,
        "S" => BinaryOp::Since,
        "T" => BinaryOp::Trigger,
        "xor" => BinaryOp::Xor,
        _ => return None,
    })
}

fn past_word(word: &str) -> Option<UnaryOp> {
    Some(match word {
        "Y" => UnaryOp::Yesterday,
        "Z" => UnaryOp::WeakYesterday,
        "O" => UnaryOp::Once,
        "H" => UnaryOp::Historically,
        _ => return None,
    })
}

/// Spot splits a leading `F`, `G` or `X` off a word, but not before a digit, nor off `Falsey`.
fn leading_operator(word: &str) -> Option<UnaryOp> {
    if word.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("false")) {
        return None;
    }
    match word.as_bytes() {
        [_, b'0'..=b'9', ..] => None,
        [b'F', ..] => Some(UnaryOp::Eventually),
        [b'G', ..] => Some(UnaryOp::Always),
        [b'X', ..] => Some(UnaryOp::Next),
        _ => None,
    }
}

/// The bounds in the spelling of a prefix operator, such as `F[1:2]`.
pub(super) fn bounds_of(op: UnaryOp, spelling: &str) -> Option<Bounds> {
    let (_, inside) = spelling.strip_suffix(']')?.split_once('[')?;
    parse_bounds(op, inside)?
}

/// `None` if malformed. `X[!]` has no bounds: on infinite words the strong next is the next.
fn parse_bounds(op: UnaryOp, inside: &str) -> Option<Option<Bounds>> {
    let number = |text: &str| {
        let digits = text.trim();
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        is_number.then(|| digits.parse().unwrap_or(u64::MAX))
    };
    if op == UnaryOp::Next && inside == "!" {
        return Some(None);
    }
    let inside = inside.strip_suffix('!').unwrap_or(inside);
    if matches!(op, UnaryOp::Next | UnaryOp::Yesterday | UnaryOp::WeakYesterday) {
        return number(inside).map(|steps| Some(Bounds { low: steps, high: Some(steps) }));
    }
    let (low, high) = [":", "..", ",", "to"].iter().find_map(|mark| inside.split_once(mark))?;
    let low = number(low)?;
    if matches!(high.trim(), "" | "$" | "inf") {
        return Some(Some(Bounds { low, high: None }));
    }
    // Spot reads `F[2:1]` as `F[1:2]`.
    let high = number(high)?;
    Some(Some(Bounds { low: low.min(high), high: Some(low.max(high)) }))
}

/// Whether `text` is read as one name wherever an operand may stand, so that it needs no quotes.
pub fn is_plain_name(text: &str) -> bool {
    let name = Token { span: Span::new(0, text.len()), kind: TokenKind::Name };
    Lexer::statement(text).eq([name]) && past_word(text).is_none() && binary_word(text).is_none()
}
