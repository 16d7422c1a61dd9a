//! Finds the spellings of other notations. It reads whole words, where the lexer splits `WU`.

use logos::Logos;

use super::{
    Role, Spelling, atom, comparison, ctl, infix_word, is_operator, latex, prefix_word, unicode,
};
use crate::Span;
use crate::native::errors::shown;
use crate::native::token::{Keyword, Lexeme, Token, TokenKind};

/// In source order. They do not overlap.
pub(super) fn spellings(text: &str, tokens: &[Token]) -> Vec<Spelling> {
    let mut scanner = Scanner {
        text,
        after_operand: false,
        is_latex: tokens.iter().any(|token| &text[token.span.range()] == "\\"),
        brackets: Vec::new(),
        found: Vec::new(),
    };
    let mut at = body_start(tokens).unwrap_or(text.len());
    while let Some((lexeme, span)) = lexeme_at(text, at) {
        at = scanner.step(lexeme, span);
    }
    scanner.found
}

/// A header has only names, whatever they spell.
fn body_start(tokens: &[Token]) -> Option<usize> {
    let mark = match tokens.first()?.kind {
        TokenKind::Keyword(Keyword::Let) => TokenKind::Equals,
        TokenKind::Keyword(_) => TokenKind::Colon,
        _ => return Some(0),
    };
    tokens.iter().find(|token| token.kind == mark).map(|token| token.span.end)
}

/// The next lexeme that is no comment or line break. It is `None` for a character that has none.
fn lexeme_at(text: &str, mut at: usize) -> Option<(Option<Lexeme>, Span)> {
    loop {
        let mut lexer = Lexeme::lexer(&text[at..]);
        let lexeme = lexer.next()?.ok();
        let span = Span::from(lexer.span()).shifted(at);
        match lexeme {
            Some(Lexeme::Newline | Lexeme::Fixed(TokenKind::Comment)) => at = span.end,
            Some(_) => return Some((lexeme, span)),
            None => {
                return Some((
                    None,
                    Span::new(span.start, text.ceil_char_boundary(span.start + 1)),
                ));
            }
        }
    }
}

struct Scanner<'a> {
    text: &'a str,
    after_operand: bool,
    is_latex: bool,
    /// For each open `[`, whether it is that of CTL's `A[a U b]`.
    brackets: Vec<bool>,
    found: Vec<Spelling>,
}

impl Scanner<'_> {
    /// Gives the place to go on from.
    fn step(&mut self, lexeme: Option<Lexeme>, span: Span) -> usize {
        let source = &self.text[span.range()];
        let Some(spelling) = self.spelling(lexeme, span) else {
            self.after_operand = match lexeme {
                Some(Lexeme::Word) => !is_operator(source) && source != "xor",
                Some(Lexeme::Fixed(kind)) => {
                    kind.ends_operand() || source.starts_with(|c: char| c.is_ascii_digit())
                }
                _ => false,
            };
            return span.end;
        };
        if spelling.role != Role::Layout {
            self.after_operand = spelling.role == Role::Operand;
        }
        let end = spelling.span.end;
        self.found.push(spelling);
        end
    }

    fn spelling(&mut self, lexeme: Option<Lexeme>, span: Span) -> Option<Spelling> {
        let (text, at) = (self.text, span.start);
        if !self.after_operand
            && let Some(spelling) = comparison::spelling(text, at)
        {
            return Some(spelling);
        }
        match lexeme {
            Some(Lexeme::Word) => self.word(span),
            _ => symbol(text, at)
                .or_else(|| self.square_bracket(span))
                .or_else(|| single_quoted(text, at).filter(|_| !self.after_operand))
                .or_else(|| latex::spelling(text, at, self.is_latex))
                .or_else(|| unicode::spelling(text, at)),
        }
    }

    fn word(&mut self, mut span: Span) -> Option<Spelling> {
        let (text, word) = (self.text, &self.text[span.range()]);
        // PSL marks a strong operator with `!`, which is no negation there.
        let is_strong = matches!(word, "until" | "eventually" | "next")
            && ["! ", "!("].iter().any(|mark| text[span.end..].starts_with(mark));
        span.end += usize::from(is_strong);
        let (lexeme, next) = lexeme_at(text, span.end)?;
        let following = &text[next.range()];
        let operand_follows = match lexeme {
            Some(Lexeme::Word) => {
                infix_word(following).is_none() && !matches!(following, "U" | "W" | "R" | "WU")
            }
            Some(Lexeme::Fixed(kind)) => {
                kind.starts_operand() || following.starts_with(|c: char| c.is_ascii_digit())
            }
            _ => following == "'" || following == "\\" || !following.is_ascii(),
        };
        let role = if following == "(" && !self.after_operand && !is_strong {
            Role::Call
        } else {
            Role::Operator
        };
        if !self.after_operand
            && (operand_follows || following == "[")
            && let Some(spelling) = ctl::spelling(text, span, following, role)
        {
            return Some(spelling);
        }
        if !operand_follows {
            return ctl::glued(text, span).filter(|_| !self.after_operand);
        }
        if word == "WU" && self.after_operand {
            let message = "`WU` is weak until in the notation of RERS: here it is written `W`";
            return Some(Spelling::new(span, role, "W", message.into()));
        }
        let ours = if self.after_operand { infix_word(word) } else { prefix_word(word) }?;
        let word = &text[span.range()];
        let message = format!(
            "`{word}` is an operator in notations that use words: here it is written `{ours}`"
        );
        // `a UNTIL(b)` is read as `a U NTIL(b)`, which is a call too.
        let is_split_call = following == "(" && word.starts_with(['U', 'W', 'R']);
        Some(Spelling::new(span, if is_split_call { Role::Call } else { role }, ours, message))
    }

    fn square_bracket(&mut self, span: Span) -> Option<Spelling> {
        match &self.text[span.range()] {
            "[" => {
                let is_path = self.text[..span.start].trim_end().ends_with(['A', 'E'])
                    && self
                        .found
                        .last()
                        .is_some_and(|last| self.text[last.span.end..span.start].trim().is_empty());
                self.brackets.push(is_path);
                is_path.then(|| Spelling::layout(span, "("))
            }
            "]" => self
                .brackets
                .pop()?
                .then(|| Spelling { role: Role::Operand, ..Spelling::layout(span, ")") }),
            _ => None,
        }
    }
}

fn symbol(text: &str, at: usize) -> Option<Spelling> {
    let symbols = [
        ("<==>", "<->"),
        ("==>", "->"),
        ("≡", "<->"),
        ("⊃", "->"),
        ("⋃", "U"),
        ("⋀", "&"),
        ("⋁", "|"),
    ];
    let span = |symbol: &str| Span::new(at, at + symbol.len());
    if let Some(arrow) = ["~>", "⇝", "↝"].into_iter().find(|it| text[at..].starts_with(it)) {
        let message =
            format!("`a {arrow} b` is \"leads to\" in TLA+: here it is written `G(a -> F b)`");
        return Some(Spelling::untranslatable(span(arrow), Role::Operator, message));
    }
    let (theirs, ours) = symbols.into_iter().find(|(it, _)| text[at..].starts_with(it))?;
    let message =
        format!("`{theirs}` is an operator in other notations: here it is written `{ours}`");
    Some(Spelling::new(span(theirs), Role::Operator, ours, message))
}

fn single_quoted(text: &str, at: usize) -> Option<Spelling> {
    let rest = text[at..].strip_prefix('\'')?;
    let name = &rest[..rest.find(['\'', '\n', '\r'])?];
    if name.is_empty() || !rest[name.len()..].starts_with('\'') {
        return None;
    }
    let (span, ours) = (Span::new(at, at + name.len() + 2), atom(name));
    let message = format!(
        "`{}` is an atom in Owl's notation: here quotes are double, and a plain name needs none",
        shown(text, span)
    );
    Some(Spelling::new(span, Role::Operand, ours, message))
}
