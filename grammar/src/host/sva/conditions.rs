//! An ordinary expression as a condition on one cycle.
//!
//! Widths are not known, so only the logical operators are looked into, and signals have no `x` bits.

use super::constants::literal;
use super::lexer::{is_binary, outermost, spelt, unbracketed};
use crate::host::build::{at, binary, chain, constant, not};
use crate::host::limits;
use crate::host::token::{Token, text_at};
use crate::{Atom, BinaryOp, Comparison, Expr, ExprKind, Relation, Span, Value};

/// `None` if an operand is missing.
pub(super) fn condition(tokens: &[Token]) -> Option<Expr> {
    nested(tokens, 0)
}

/// A common slip that no compiler accepts, with the index of its token. It must not pass for a condition.
pub(super) fn slip(tokens: &[Token]) -> Option<(usize, &'static str)> {
    let is_name = |at: usize| {
        tokens.get(at).is_some_and(|it| {
            it.is_word() && !matches!(it.text, "inside" | "dist" | "with" | "tagged" | "matches")
        })
    };
    let outer: Vec<usize> = outermost(tokens).collect();
    (0..tokens.len()).find_map(|at| {
        let message = match (tokens[at].text, text_at(tokens, at + 1)) {
            ("=" | "|", ">") => {
                "this is no operator: write `|=>` for the next cycle, or `|->` for the same one"
            }
            ("#", next) if next != "(" => "a delay in cycles is written `##`",
            ("=", _) => "`=` assigns: write `==` to compare",
            ("->", "") => {
                "`->` joins two expressions: before a sequence or a property, write `|->`"
            }
            _ if at > 0 && is_name(at - 1) && is_name(at) && outer.binary_search(&at).is_ok() => {
                "expected an operator before this name"
            }
            _ => return None,
        };
        Some((at, message))
    })
}

/// Libraries write `disable iff ((rst) !== '0)`, so that an unknown reset disables too.
pub(super) fn reset<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    match unbracketed(tokens) {
        [left @ .., operator, zero]
            if operator.text == "!==" && literal(zero) == Some(0) && operators(left).is_empty() =>
        {
            unbracketed(left)
        }
        whole => whole,
    }
}

fn operators(tokens: &[Token]) -> Vec<usize> {
    outermost(tokens).filter(|&it| is_binary(tokens, it)).collect()
}

fn nested(tokens: &[Token], depth: usize) -> Option<Expr> {
    let tokens = unbracketed(tokens);
    let operators = if depth < limits::MACRO_NESTING {
        operators(tokens)
    } else {
        return Some(atom(tokens, None));
    };
    tokens.last().filter(|_| operators.last() != Some(&(tokens.len() - 1)))?;
    let those = |texts: &'static [&str]| {
        operators.iter().copied().filter(move |&it| texts.contains(&tokens[it].text))
    };
    let part = |tokens: &[Token]| nested(tokens, depth + 1);
    if let Some(at) = those(&["->", "<->"]).next() {
        let op = if tokens[at].text == "->" { BinaryOp::Implies } else { BinaryOp::Iff };
        return Some(binary(op, part(&tokens[..at])?, part(&tokens[at + 1..])?));
    }
    if those(&["?", "dist"]).next().is_some() {
        return Some(atom(tokens, None));
    }
    for (texts, op) in [(&["||"], BinaryOp::Or), (&["&&"], BinaryOp::And)] {
        if those(texts).next().is_some() {
            let mut start = 0;
            let parts = those(texts)
                .chain([tokens.len()])
                .map(|end| part(&tokens[std::mem::replace(&mut start, end + 1)..end]));
            return Some(chain(op, parts.collect::<Option<_>>()?));
        }
    }
    let is_one_test = those(&["&", "|", "^", "~^", "^~", "==?", "!=?"]).next().is_none();
    Some(match (text_at(tokens, 0), &those(&["==", "!=", "===", "!=="]).collect::<Vec<_>>()[..]) {
        ("&&" | "||" | "==" | "!=", _) => return None,
        ("!", _) if operators.is_empty() => not(part(&tokens[1..])?),
        (_, &[at]) if is_one_test => {
            atom(tokens, Some(equality(&tokens[..at], tokens[at].text, &tokens[at + 1..])))
        }
        _ if let [only] = tokens
            && let Some(value) = literal(only).or((only.text == "'1").then_some(1)) =>
        {
            constant(value != 0)
        }
        // As a condition, a value means that it is not zero. The width of `a + b` depends on where it stands.
        _ if tokens[0].is_word() && operators.is_empty() => atom(
            tokens,
            Some(Comparison {
                term: spelt(tokens),
                relation: Relation::NotEqual,
                value: Value::Integer(0),
            }),
        ),
        _ => atom(tokens, None),
    })
}

fn equality(left: &[Token], operator: &str, right: &[Token]) -> Comparison {
    let (left, right) = (unbracketed(left), unbracketed(right));
    let is_primary = left.first().is_some_and(Token::is_word) && operators(left).is_empty();
    let number = if let [only] = right { literal(only).filter(|_| is_primary) } else { None };
    Comparison {
        // `===` is written to tell unknown bits apart, so it is kept apart from `==`.
        term: spelt(left) + if operator.len() == 3 { " in four states" } else { "" },
        relation: if operator.starts_with('=') { Relation::Equal } else { Relation::NotEqual },
        value: number.map_or_else(|| Value::Opaque(spelt(right)), Value::Integer),
    }
}

fn atom(tokens: &[Token], comparison: Option<Comparison>) -> Expr {
    at(
        Span::default(),
        ExprKind::Atom(Atom { text: spelt(tokens), comparison: comparison.map(Box::new) }),
    )
}
