//! Parses a property. Whether a bracket holds a sequence or an expression depends on the names that
//! the design declares, so this is written by hand.

mod bounds;

use super::conditions::{condition, slip};
use super::design::{Declared, Design};
use super::lexer::{closer, nesting, outermost, spelt, split, unbracketed};
use super::named;
use super::syntax::{Kind, Node, Range, Repetition};
use crate::host::assertion::Parameter;
use crate::host::limits;
use crate::host::token::{Lexeme, Origin, Token, text_at};
use crate::{Span, code};

/// Why an assertion has no formula.
pub(super) enum Failure {
    /// It is not SystemVerilog. The span is that of the token, if the statement has it.
    Error(Option<Span>, String),
    /// It is, but does not fit LTL.
    Beyond(String),
}

pub(super) type Parsed<T> = Result<T, Failure>;

/// What is gathered while one assertion is read.
pub(super) struct Reading<'d, 't> {
    pub(super) design: &'d Design<'t>,
    /// The statement, and the use of the macro that it comes from, if any.
    pub(super) statement: Span,
    pub(super) site: Option<Span>,
    pub(super) clocks: Vec<String>,
    pub(super) resets: Vec<Vec<Token<'t>>>,
    pub(super) parameters: Vec<Parameter>,
    pub(super) doubtful_call: Option<String>,
    /// Parameters that an instance can change get stand-ins, since their defaults make no sense here.
    pub(super) ignores_defaults: bool,
    pub(super) depth: usize,
    pub(super) tokens_read: usize,
}

struct Parser<'r, 'd, 't> {
    reading: &'r mut Reading<'d, 't>,
    tokens: &'r [Token<'t>],
    at: usize,
    scope: usize,
}

const PREFIX: u8 = 9;

/// How tightly an operator binds, and whether it groups to the right.
fn infix(text: &str) -> Option<(u8, bool)> {
    Some(match text {
        "|->" | "|=>" | "#-#" | "#=#" => (1, true),
        "until" | "s_until" | "until_with" | "s_until_with" | "implies" => (2, true),
        "iff" => (3, true),
        "or" => (4, false),
        "and" => (5, false),
        "intersect" => (7, false),
        "within" => (8, false),
        "throughout" => (PREFIX, true),
        "##" => (10, false),
        _ => return None,
    })
}

fn is_prefix(text: &str) -> bool {
    matches!(
        text,
        "@" | "disable"
            | "not"
            | "nexttime"
            | "s_nexttime"
            | "always"
            | "s_always"
            | "eventually"
            | "s_eventually"
            | "if"
            | "case"
            | "strong"
            | "weak"
            | "first_match"
            | "accept_on"
            | "reject_on"
            | "sync_accept_on"
            | "sync_reject_on"
    )
}

fn too_deep() -> Failure {
    Failure::Beyond(format!(
        "it nests over {} levels deep, or refers to itself",
        limits::SVA_NESTING
    ))
}

fn starts_repetition(tokens: &[Token], at: usize) -> bool {
    text_at(tokens, at) == "["
        && matches!(
            (text_at(tokens, at + 1), text_at(tokens, at + 2)),
            ("*" | "=" | "->", _) | ("+", "]")
        )
}

impl<'t> Reading<'_, 't> {
    pub(super) fn parse(&mut self, tokens: &[Token<'t>], scope: usize) -> Parsed<Node> {
        self.tokens_read += tokens.len();
        if self.tokens_read > limits::MACRO_TOKENS {
            return Err(Failure::Beyond(format!(
                "written out, it has over {} tokens, which is the limit",
                limits::MACRO_TOKENS
            )));
        }
        if let Some(unknown) = tokens
            .iter()
            .find(|it| it.lexeme == Lexeme::Refused || it.is_word() && it.text.starts_with('`'))
        {
            return Err(Failure::Beyond(match unknown.lexeme {
                Lexeme::Refused => "a part of it is past a limit".to_owned(),
                _ => format!("the macro {} is not defined", code(&unknown.text[1..])),
            }));
        }
        let depths = tokens.iter().scan(0, |depth, it| {
            *depth += nesting(it);
            Some(*depth)
        });
        if depths.max() > Some(limits::SVA_NESTING as isize) {
            return Err(too_deep());
        }
        let mut parser = Parser { reading: self, tokens, at: 0, scope };
        let node = parser.expression(0)?;
        if parser.at < tokens.len() { Err(parser.expected("an operator")) } else { Ok(node) }
    }

    /// Whether the statement's own text has this token, or a macro that stands for it.
    fn owns(&self, token: &Token) -> bool {
        token.origin != Origin::Included
            && self.statement.contains(token.span)
            && Some(token.span) != self.site
    }
}

impl<'t> Parser<'_, '_, 't> {
    fn text(&self, ahead: usize) -> &'t str {
        text_at(self.tokens, self.at + ahead)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.text(0) == text;
        self.at += usize::from(is_there);
        is_there
    }

    fn error(&self, at: usize, message: impl Into<String>) -> Failure {
        let token = self.tokens.get(at).or(self.tokens.last()).filter(|it| self.reading.owns(it));
        Failure::Error(token.map(|it| it.span), message.into())
    }

    fn expected(&self, what: &str) -> Failure {
        self.error(
            self.at,
            match (self.tokens.get(self.at), self.tokens.last()) {
                (Some(found), _) => format!("expected {what}, found {}", code(found.text)),
                (None, Some(last)) => format!("expected {what} after {}", code(last.text)),
                (None, None) => format!("expected {what}"),
            },
        )
    }

    fn node(&self, start: usize, operator: Option<std::ops::Range<usize>>, kind: Kind) -> Node {
        let tokens = &self.tokens[start..self.at];
        let place = |tokens: &[Token]| {
            tokens.iter().filter(|it| self.reading.owns(it)).map(|it| it.span).reduce(Span::cover)
        };
        let is_plain =
            |tokens: &[Token]| tokens.iter().all(|it| self.reading.owns(it) && it.is_written());
        let operator =
            operator.map(|it| &self.tokens[it]).filter(|it| is_plain(it)).and_then(place);
        Node {
            kind,
            span: place(tokens),
            is_written: is_plain(tokens) && tokens.is_sorted_by_key(|it| it.span),
            operator,
        }
    }

    /// What is inside the brackets that open here.
    fn bracketed(&mut self, open: &str) -> Parsed<&'_ [Token<'t>]> {
        if self.text(0) != open {
            return Err(self.expected(&code(open)));
        }
        let close = closer(self.tokens, self.at)
            .ok_or_else(|| self.error(self.at, "this bracket is never closed"))?;
        Ok(&self.tokens[std::mem::replace(&mut self.at, close + 1) + 1..close])
    }

    fn expression(&mut self, least: u8) -> Parsed<Node> {
        let (start, depth) = (self.at, self.reading.depth);
        self.descend()?;
        let mut left = if self.text(0) == "##" { None } else { Some(self.operand()?) };
        while let Some((rank, to_the_right)) =
            infix(self.text(0)).filter(|(rank, _)| *rank >= least || left.is_none())
        {
            self.descend()?;
            let (at, symbol) = (self.at, self.text(0));
            self.at += 1;
            let range = if symbol == "##" { self.delay()? } else { Range::EVER };
            let operator = at..self.at;
            let right = self.expression(rank + u8::from(!to_the_right))?;
            let kind = self.joined(at, left.take().map(Box::new), range, Box::new(right))?;
            left = Some(self.node(start, Some(operator), kind));
        }
        self.reading.depth = depth;
        left.ok_or_else(|| self.expected("a property"))
    }

    fn descend(&mut self) -> Parsed<()> {
        self.reading.depth += 1;
        if self.reading.depth > limits::SVA_NESTING { Err(too_deep()) } else { Ok(()) }
    }

    fn joined(
        &self,
        at: usize,
        left: Option<Box<Node>>,
        range: Range,
        right: Box<Node>,
    ) -> Parsed<Kind> {
        let symbol = self.tokens[at].text;
        let rank = infix(symbol).map_or(0, |it| it.0);
        let needs_sequences = rank > 5;
        if (needs_sequences || rank == 1) && left.as_ref().is_some_and(|it| !it.is_sequence())
            || needs_sequences && !right.is_sequence()
        {
            let side = if needs_sequences { "on both sides" } else { "on its left" };
            return Err(self.error(
                at,
                format!(
                    "{} needs a sequence {side}, and this has a property: check the brackets",
                    code(symbol)
                ),
            ));
        }
        let Some(left) = left else { return Ok(Kind::Delay(None, range, right)) };
        Ok(match symbol {
            "##" => Kind::Delay(Some(left), range, right),
            "throughout" if !left.is_condition() => {
                return Err(self.error(at, "`throughout` needs an expression on its left"));
            }
            "throughout" => Kind::Throughout(left, right),
            "within" => Kind::Within(left, right),
            "intersect" => Kind::Intersect(left, right),
            "and" => Kind::And(left, right),
            "or" => Kind::Or(left, right),
            "iff" => Kind::Iff(left, right),
            "implies" => Kind::Implies(left, right),
            _ if rank == 1 => Kind::Trigger {
                sequence: left,
                is_next: symbol.contains('='),
                is_existential: symbol.starts_with('#'),
                then: right,
            },
            _ => Kind::Until {
                is_strong: symbol.starts_with("s_"),
                is_inclusive: symbol.ends_with("with"),
                left,
                right,
            },
        })
    }

    fn operand(&mut self) -> Parsed<Node> {
        let start = self.at;
        let mut node = if is_prefix(self.text(0)) { self.prefixed()? } else { self.primary()? };
        while starts_repetition(self.tokens, self.at) {
            self.descend()?;
            let (at, inside) = (self.at, self.bracketed("[")?.to_vec());
            let (repetition, range) = match (inside[0].text, &inside[1..]) {
                ("+", _) => (Repetition::Consecutive, Range { low: 1, high: None }),
                ("*", []) => (Repetition::Consecutive, Range::EVER),
                ("*", count) => (Repetition::Consecutive, self.range(count)?),
                (symbol, count) => (
                    if symbol == "=" { Repetition::Scattered } else { Repetition::Goto },
                    self.range(count)?,
                ),
            };
            if !node.is_condition()
                && (repetition != Repetition::Consecutive || !node.is_sequence())
            {
                return Err(self.error(at, "this repetition cannot apply to what stands before it"));
            }
            node = self.node(
                start,
                Some(at..self.at),
                Kind::Repeat(repetition, Box::new(node), range),
            );
        }
        Ok(node)
    }

    fn prefixed(&mut self) -> Parsed<Node> {
        let (start, word) = (self.at, self.text(0));
        self.at += 1;
        let kind = match word {
            "@" => {
                let event = if self.text(0) == "(" {
                    self.bracketed("(")?.to_vec()
                } else {
                    self.name().to_vec()
                };
                self.reading.clocks.push(named::clock(self.reading.design, self.scope, &event));
                return self.expression(0);
            }
            "disable" if self.eat("iff") => {
                let reset = self.bracketed("(")?.to_vec();
                self.reading.resets.push(reset);
                return self.expression(0);
            }
            "not" => Kind::Not(Box::new(self.expression(6)?)),
            "nexttime" | "s_nexttime" => Kind::Always(
                self.window()?.unwrap_or(Range::exactly(1)),
                Box::new(self.expression(6)?),
            ),
            "always" | "s_always" | "eventually" | "s_eventually" => {
                let range = self.window()?.unwrap_or(Range::EVER);
                if range.high.is_none() && matches!(word, "s_always" | "eventually") {
                    let other = if word == "eventually" { "s_eventually" } else { "always" };
                    return Err(self.error(start, format!("`{word}` needs a range with an end, such as `[0:4]`: without one, write `{other}`")));
                }
                let operand = Box::new(self.expression(0)?);
                if word.ends_with("always") {
                    Kind::Always(range, operand)
                } else {
                    Kind::Eventually(range, operand)
                }
            }
            "strong" | "weak" | "first_match" => {
                let inner = Box::new(self.group()?);
                if !inner.is_sequence() {
                    return Err(self.error(
                        start,
                        format!("`{word}` needs a sequence, and this is a property"),
                    ));
                }
                if word == "first_match" {
                    Kind::FirstMatch(inner)
                } else {
                    Kind::Strength(word == "strong", inner)
                }
            }
            "if" => {
                let (test, then) = (Box::new(self.group()?), Box::new(self.expression(0)?));
                Kind::If(
                    test,
                    then,
                    self.eat("else").then(|| self.expression(0)).transpose()?.map(Box::new),
                )
            }
            "disable" => return Err(self.expected("`iff`")),
            _ => return Err(Failure::Beyond(format!("`{word}` in a property is not read"))),
        };
        Ok(self.node(start, Some(start..start + 1), kind))
    }

    /// A name, with its package or its path.
    fn name(&mut self) -> &[Token<'t>] {
        let start = self.at;
        self.at = (self.at + 1).min(self.tokens.len());
        while matches!(self.text(0), "." | "::") && self.at + 1 < self.tokens.len() {
            self.at += 2;
        }
        &self.tokens[start..self.at]
    }

    fn group(&mut self) -> Parsed<Node> {
        let inside = self.bracketed("(")?.to_vec();
        let parts = split(&inside, ",");
        if parts[1..].iter().any(|item| !text_at(item, 0).starts_with('$')) {
            return Err(Failure::Beyond("it has local variables, which do not fit LTL".to_owned()));
        }
        self.reading.parse(parts[0], self.scope)
    }

    fn is_formula_at(&self, at: usize) -> bool {
        let is_member = at > 0 && matches!(self.tokens[at - 1].text, "." | "::");
        let found =
            self.reading.design.lookup(self.scope, &self.tokens[at..]).filter(|_| !is_member);
        let Some((Declared::Formula { .. }, _, length)) = found else { return false };
        let after = if text_at(self.tokens, at + length) == "(" {
            closer(self.tokens, at + length).map_or(0, |it| it + 1)
        } else {
            at + length
        };
        // `name.triggered` is an expression.
        text_at(self.tokens, after) != "."
    }

    fn primary(&mut self) -> Parsed<Node> {
        let (start, tokens) = (self.at, self.tokens);
        if self.text(0) == "(" {
            let close = closer(tokens, start)
                .ok_or_else(|| self.error(start, "this bracket is never closed"))?;
            let inside = &tokens[start + 1..close];
            let is_temporal = |at: usize| {
                let text = tokens[at].text;
                infix(text).is_some() && text != "iff"
                    || is_prefix(text) && text != "@"
                    || starts_repetition(tokens, at)
                    || self.is_formula_at(at)
            };
            let is_own = |inside: &[Token]| {
                outermost(inside).any(|it| matches!(inside[it].text, "," | "@" | "iff"))
            };
            let has_own_group = (start..close).any(|at| {
                tokens[at].text == "("
                    && (at == start || tokens[at - 1].text == "(")
                    && closer(tokens, at).is_some_and(|end| is_own(&tokens[at + 1..end]))
            });
            if !inside.is_empty() && ((start + 1..close).any(is_temporal) || has_own_group) {
                return self.group();
            }
        }
        if start < tokens.len() && self.is_formula_at(start) {
            let (inner, length) = named::instance(self.reading, self.scope, &tokens[start..])?;
            self.at += length;
            let own = self.node(start, None, inner.kind);
            return Ok(Node { operator: inner.operator, is_written: false, ..own });
        }
        let mut depth = 0;
        while let Some(token) = tokens.get(self.at) {
            let ends = infix(token.text).is_some()
                || is_prefix(token.text)
                || matches!(token.text, "else" | ";" | ",")
                || starts_repetition(tokens, self.at);
            depth += nesting(token);
            if depth < 0 || ends && depth == nesting(token) {
                break;
            }
            self.at += 1;
        }
        let own = &tokens[start..self.at];
        if let Some((at, message)) = slip(own) {
            return Err(self.error(start + at, message));
        }
        let expr = condition(own)
            .filter(|_| depth >= 0 || self.at < tokens.len())
            .ok_or_else(|| self.expected("an expression"))?;
        let call = unbracketed(own);
        let is_call = call[0].is_word()
            && !call[0].text.starts_with('$')
            && text_at(call, 1) == "("
            && closer(call, 1) == Some(call.len() - 1);
        if is_call
            && self.reading.design.lookup(self.scope, call).is_none()
            && self.reading.design.has_unread_import(self.scope)
        {
            self.reading.doubtful_call = Some(call[0].text.to_owned());
        }
        Ok(self.node(start, None, Kind::Condition(expr, spelt(unbracketed(own)))))
    }
}
