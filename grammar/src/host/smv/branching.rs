//! CTL formulas, read as their LTL twins.
//!
//! The twin of a formula is what remains when its path quantifiers are dropped. It means the same
//! for the formulas that Maidl gives in "The common fragment of CTL and LTL": every quantifier is
//! "on all paths" once negations are moved inwards, and every choice is made by the present state.

use super::lexer;
use crate::host::syntax::{Level, Node, Shape, Terminal};
use crate::host::token::{Token, text_at};
use crate::{BinaryOp, UnaryOp};

pub(super) const BOUNDED: &str = "its bounded operator is not read";
const EXISTENTIAL: &str = "it asks whether some run exists, and an LTL formula speaks of all runs";
const CHOICE: &str = "it chooses between two claims about all runs, and LTL would let each run \
                      choose for itself";
const GOAL: &str = "it waits for a state from which all runs do something, and LTL would let each \
                    run wait for its own future";

pub(super) fn is_bounded(token: &Token) -> bool {
    matches!(token.text, "ABG" | "ABF" | "EBG" | "EBF" | "BU")
}

/// `AG` is read as `G`, and `A [ a U b ]` as `a U b` in brackets. LTL's own operators are refused.
pub(super) fn terminals(tokens: &[Token]) -> Vec<Terminal> {
    let mut terminals = lexer::terminals(tokens);
    for (index, token) in tokens.iter().enumerate() {
        terminals[index] = match token.text {
            "AG" | "EG" => Terminal::Prefix(Level::Temporal, Some(UnaryOp::Always)),
            "AF" | "EF" => Terminal::Prefix(Level::Temporal, Some(UnaryOp::Eventually)),
            "AX" | "EX" => Terminal::Prefix(Level::Temporal, Some(UnaryOp::Next)),
            "A" | "E" if text_at(tokens, index + 1) == "[" => Terminal::Mark('A'),
            "U" => Terminal::Infix(Level::LooseUntil, Some(BinaryOp::Until)),
            _ if terminals[index].is_temporal() => Terminal::Rejected,
            _ => terminals[index],
        };
    }
    lexer::loosen_negations(tokens, &mut terminals);
    terminals
}

/// Why the twin is not known to mean the same.
pub(super) fn obstacle(root: Node) -> Option<&'static str> {
    let mut pending = vec![(root, true)];
    while let Some((node, is_positive)) = pending.pop() {
        if !node.is_temporal() {
            continue;
        }
        let (first, last) = (node.first(), node.last());
        let keyword = node.tokens()[0].text;
        let is_quantified = node.terminals()[0] == Terminal::Mark('A')
            && node.shape() == Shape::Group
            || node.unary().is_some_and(|op| op != UnaryOp::Not);
        if is_quantified && keyword.starts_with('A') != is_positive {
            return Some(EXISTENTIAL);
        }
        let is_choice =
            |is_or: bool| is_or == is_positive && first.is_temporal() && last.is_temporal();
        match (node.unary(), node.binary()) {
            (Some(UnaryOp::Not), _) => pending.push((last, !is_positive)),
            (Some(UnaryOp::Eventually), _) if is_positive && last.is_temporal() => {
                return Some(GOAL);
            }
            (Some(UnaryOp::Always), _) if !is_positive && last.is_temporal() => return Some(GOAL),
            (_, Some(BinaryOp::Until)) if if is_positive { last } else { first }.is_temporal() => {
                return Some(GOAL);
            }
            (_, Some(BinaryOp::Iff | BinaryOp::Xor)) => return Some(EXISTENTIAL),
            (_, Some(op)) if op != BinaryOp::Until && is_choice(op != BinaryOp::And) => {
                return Some(CHOICE);
            }
            (_, Some(BinaryOp::Implies)) => {
                pending.extend([(first, !is_positive), (last, is_positive)])
            }
            _ => pending.extend(node.children().map(|child| (child, is_positive))),
        }
    }
    None
}
