//! The words for the names and types that syfco refuses, and what to write instead.

use super::globals::{Global, Globals};
use super::types::Type;
use crate::host::comparison::relation;
use crate::host::remarks::{error, remark, replace, suggest};
use crate::host::syntax::{Node, Shape};
use crate::host::token::span_of;
use crate::{Edit, Relation, Remark, RemarkKind, nearest};

/// Each search reads every name, so a file full of errors gets them for the first few only.
pub(super) const SEARCHES: usize = 50;

pub(super) fn undeclared(node: Node, name: &str) -> Remark {
    remark(RemarkKind::UnknownName, node.span(), format!("`{name}` is not declared"))
}

pub(super) fn explained_undeclared<'a>(
    node: Node,
    name: &str,
    known: impl Iterator<Item = &'a str>,
) -> Remark {
    let unknown = |message| remark(RemarkKind::UnknownName, node.span(), message);
    let tokens = node.tree.tokens;
    let binds = |big: &Node| {
        big.shape() == Shape::Prefix && big.unary().is_none() && big.end() <= node.start()
    };
    let mut bound =
        node.tree.nodes().filter(binds).flat_map(|big| &tokens[big.start()..big.last().start()]);
    if bound.any(|token| token.text == name) {
        unknown(format!(
            "`{name}` is not known here: a big operator takes only the next operand, so bracket all that it should cover"
        ))
    } else if name.len() > 1 && name.bytes().all(|letter| b"GFX".contains(&letter)) {
        unknown(format!("`{name}` is not declared: operators need spaces between them"))
    } else if let Some(meant) = nearest(name, known.chain(["true", "false"])) {
        let remark = unknown(format!("`{name}` is not declared: did you mean `{meant}`?"));
        suggest(remark, format!("Write `{meant}`"), replace(&node.tokens()[0], meant))
    } else {
        undeclared(node, name)
    }
}

pub(super) fn bus_in_definition(node: Node, name: &str) -> Remark {
    let message = format!(
        "syfco does not know the bus `{name}` inside `GLOBAL`: pass it to the definition as an argument"
    );
    remark(RemarkKind::UnknownName, node.span(), message)
}

pub(super) fn type_as_value(node: Node, name: &str) -> Remark {
    error(node.span(), format!("`{name}` is a type, not a value"))
}

pub(super) fn arity(node: Node, name: &str, takes: usize, given: usize) -> Remark {
    let message = match takes {
        0 => format!("`{name}` takes no arguments"),
        1 => format!("`{name}` takes 1 argument, not {given}"),
        _ => format!("`{name}` takes {takes} arguments, not {given}"),
    };
    error(node.span(), message)
}

pub(super) fn misplaced_case(node: Node) -> Remark {
    error(node.span(), format!("`{}` belongs in a case of a definition", node.operator()))
}

pub(super) fn malformed_range(node: Node) -> Remark {
    error(node.span(), "expected a range such as `0 <= i < n` or `i IN set`")
}

pub(super) fn equality(node: Node, left: Type, right: Type, globals: &Globals) -> Remark {
    let (operator, place) = (node.operator(), span_of(node.operator_tokens()));
    match (left, right) {
        (Type::Formula, Type::Formula) => {
            error(place, "signals and formulas are compared with `<->`")
        }
        (Type::Bus | Type::TypedBus(_), Type::Bus | Type::TypedBus(_)) => {
            let message =
                format!("syfco cannot compare two buses with `{operator}`: compare their bits");
            let edits =
                bit_by_bit(node, globals).map(|text| vec![Edit { span: node.span(), text }]);
            suggest(error(place, message), "Compare the bits", edits)
        }
        _ => error(
            place,
            format!(
                "syfco cannot compare {} with {}: `{operator}` takes two numbers, or a typed bus and a value of its type",
                left.description(),
                right.description()
            ),
        ),
    }
}

/// The comparison of two declared buses, as a big operator over their bits.
fn bit_by_bit(node: Node, globals: &Globals) -> Option<String> {
    let (left, right) = (node.first().name()?, node.last().name()?);
    let width = match globals.names.get(left)? {
        Global::Bus(_) => format!("SIZEOF {left}"),
        // syfco refuses `SIZEOF` on a typed bus.
        Global::TypedBus(kind) => match globals.names.get(kind.text)? {
            Global::Enumeration(patterns) => patterns[0].len().to_string(),
            _ => return None,
        },
        _ => return None,
    };
    let is_free = |name: &&str| {
        !globals.names.contains_key(name) && node.tree.tokens.iter().all(|it| it.text != *name)
    };
    let index = ["i", "j", "k", "bit"].into_iter().find(is_free)?;
    let (big, not) = if relation(node)? == Relation::Equal { ("&&", "") } else { ("||", "!") };
    let text = format!("{big}[0 <= {index} < {width}] {not}({left}[{index}] <-> {right}[{index}])");
    let is_closed = node.parent().is_none_or(|parent| parent.shape() == Shape::Group);
    Some(if is_closed { text } else { format!("({text})") })
}
