//! Formulas that SPIN accepts, and reads otherwise than their authors do.

use super::atoms::{constant, is_swallowing};
use super::model::{Model, Width};
use crate::host::comparison::{opposite, relation};
use crate::host::lower::atoms;
use crate::host::preprocessor::surprises::split_macros;
use crate::host::remarks::{
    brackets, joined_implications, left_chain, replace, suggest, surprise, until_chain,
};
use crate::host::syntax::{Node, Shape, Terminal, Tree};
use crate::{BinaryOp, Remark};

pub(super) fn surprises(tree: &Tree, model: &Model, source: &str) -> Vec<Remark> {
    // Whatever else looks odd around a macro that fell apart comes from that.
    let mut remarks = split_macros(tree, source);
    if !remarks.is_empty() {
        return remarks;
    }
    for atom in atoms(tree.root()) {
        remarks.extend(swallowed_operator(atom).or_else(|| negated_operand(atom, model)));
    }
    for node in tree.nodes() {
        remarks.extend(
            until_chain(node, "SPIN")
                .or_else(|| joined_implications(node, "SPIN"))
                .or_else(|| implication_chain(node))
                .or_else(|| mask(node)),
        );
    }
    remarks
}

fn implication_chain(node: Node) -> Option<Remark> {
    left_chain(node, "SPIN", |left, node| {
        left.binary() == Some(BinaryOp::Implies)
            && matches!(node.binary(), Some(BinaryOp::Implies | BinaryOp::Iff))
    })
}

/// `[] x == 1`
fn swallowed_operator(atom: Node) -> Option<Remark> {
    if !is_swallowing(atom) {
        return None;
    }
    let operator = atom.operator();
    let run =
        atom.terminals().iter().take_while(|it| matches!(it, Terminal::Prefix(_, Some(_)))).count();
    let rest_is_plain = !atom.terminals()[run..].iter().any(|it| it.is_temporal());
    let leads = atom.terminals()[..run].iter().rposition(|it| it.is_temporal());
    if let Some(last) = leads.filter(|_| rest_is_plain && atom.shape() == Shape::Infix) {
        let prefix = atom.tokens()[last].text;
        let message = format!(
            "SPIN reads `{prefix} x {operator} y` as `({prefix} x) {operator} y`, and then silently \
             puts a number in place of `{prefix} x`"
        );
        let edits = brackets(atom.tree.tokens, Some(atom.start() + run..atom.end()));
        return Some(suggest(
            surprise(atom.span(), message),
            format!("Bracket the operand of `{prefix}`"),
            edits,
        ));
    }
    let message = "SPIN silently puts a number in place of a temporal operator or `<->` that stands inside an expression";
    let remark = surprise(atom.span(), message);
    let logical = match operator {
        "&" => "&&",
        "|" => "||",
        _ => return Some(remark),
    };
    Some(suggest(
        remark,
        format!("Write `{logical}`"),
        replace(&atom.operator_tokens()[0], logical),
    ))
}

/// `!x == 1`
fn negated_operand(atom: Node, model: &Model) -> Option<Remark> {
    let (relation, negation, right) = (relation(atom)?, atom.first(), atom.last());
    if negation.operator() != "!" {
        return None;
    }
    // `!x == 0` is `!(x == 0)` for every x, and on truth values the readings agree as well.
    let on_truth_values = is_truth_value(negation.last(), model) && is_truth_value(right, model);
    if opposite(relation).is_some() && (constant(right) == Some(0) || on_truth_values) {
        return None;
    }
    let operator = atom.operator();
    let message =
        format!("SPIN reads `!x {operator} y` as `(!x) {operator} y`, not as `!(x {operator} y)`");
    let edits = brackets(atom.tree.tokens, Some(atom.start() + 1..atom.end()));
    Some(suggest(surprise(atom.span(), message), "Negate the comparison", edits))
}

fn is_truth_value(node: Node, model: &Model) -> bool {
    let mut node = node.ungrouped();
    while node.shape() == Shape::Index {
        node = node.first();
    }
    let is_bit = |name| model.variables.get(name).is_some_and(|&values| values != Width::Any);
    match node.shape() {
        Shape::Leaf | Shape::Member => {
            node.operator() == "@"
                || matches!(constant(node), Some(0 | 1))
                || node.tokens().last().is_some_and(|it| is_bit(it.text))
        }
        Shape::Poll => true,
        _ => node.unary().is_some() || node.binary().is_some() || relation(node).is_some(),
    }
}

/// `x & 2 == 2`
fn mask(node: Node) -> Option<Remark> {
    let (operator, comparison) = (node.operator(), node.last());
    if !matches!(operator, "&" | "|" | "^") || relation(comparison).is_none() {
        return None;
    }
    let (mask, value) = (constant(comparison.first())?, constant(comparison.last())?);
    let relation = comparison.operator();
    if operator == "&" && matches!((mask, relation, value), (1, "==", 1) | (1, "!=" | ">", 0)) {
        return None;
    }
    let message = format!(
        "SPIN reads `x {operator} {mask} {relation} {value}` as `x {operator} ({mask} {relation} {value})`"
    );
    let edits = brackets(node.tree.tokens, Some(node.start()..comparison.first().end()));
    Some(suggest(surprise(node.span(), message), format!("Apply `{operator}` first"), edits))
}
