//! The parser's place among the tokens, and its errors.

use super::lexer::{Kind, Token};
use super::symbols::is_postfix;
use crate::host::remarks::error;
use crate::{Remark, Span};

pub(super) type Parsed<T> = Result<T, Remark>;

pub(super) struct Parser<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: &'a [Token],
    pub(super) at: usize,
    /// The column of the innermost bullet. A token there, or left of it, ends its item.
    pub(super) fence: usize,
    pub(super) depth: usize,
    /// The modules that any `INSTANCE` names, even one inside a `LET`.
    pub(super) instanced: Vec<Span>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, tokens: &'a [Token]) -> Parser<'a> {
        Parser { text, tokens, at: 0, fence: 0, depth: 0, instanced: Vec::new() }
    }

    pub(super) fn ahead(&self, distance: usize) -> &'a Token {
        &self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    pub(super) fn peek(&self) -> &'a Token {
        self.ahead(0)
    }

    pub(super) fn bump(&mut self) -> &'a Token {
        let token = self.peek();
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        let is_there = self.peek().is(symbol);
        self.at += usize::from(is_there);
        is_there
    }

    /// Whether this symbol comes next, within the present item of a list.
    pub(super) fn goes_on_with(&self, symbol: &str) -> bool {
        self.peek().is(symbol) && self.peek().column > self.fence
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Parsed<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    pub(super) fn name(&mut self) -> Parsed<Span> {
        match self.peek().kind {
            Kind::Name => Ok(self.bump().span),
            _ => Err(self.expected("a name")),
        }
    }

    pub(super) fn separated<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// From `start` to the end of the last token that was taken.
    pub(super) fn since(&self, start: Span) -> Span {
        start.cover(self.tokens[self.at.saturating_sub(1)].span)
    }

    /// What is missing at the end of a line is blamed on that line, and not on the next definition.
    pub(super) fn expected(&self, what: &str) -> Remark {
        let (found, last) = (self.peek(), self.tokens[self.at.saturating_sub(1)].span);
        let quoted = |span: Span| self.text[span.range()].chars().take(40).collect::<String>();
        match found.starts_line {
            true => error(last, format!("expected {what} after `{}`", quoted(last))),
            false => error(found.span, format!("expected {what}, found `{}`", quoted(found.span))),
        }
    }

    /// Whether a definition begins here.
    pub(super) fn is_at_definition(&self) -> bool {
        /// No list of parameters has more tokens.
        const LONGEST: usize = 400;
        let (first, second) = (self.peek(), self.ahead(1));
        let is_name = |distance| self.ahead(distance).kind == Kind::Name;
        let head = match second.symbol.text {
            _ if first.is("-.") && is_name(1) => 2,
            _ if !is_name(0) => return false,
            "(" | "[" => {
                let mut depth = 0;
                let closes = |&distance: &usize| {
                    depth += match self.ahead(distance).symbol.text {
                        "(" | "[" => 1,
                        ")" | "]" | "]_" => -1,
                        _ => 0,
                    };
                    depth == 0
                };
                (1..LONGEST).find(closes).map_or(0, |close| close + 1)
            }
            symbol if is_postfix(symbol) => 2,
            _ if second.symbol.infix.is_some() && is_name(2) => 3,
            _ => 1,
        };
        self.ahead(head).is("==")
    }
}
