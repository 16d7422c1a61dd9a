//! What SPIN refuses in an `ltl` block, beyond its grammar.

use super::model::Model;
use crate::host::layout::normalised;
use crate::host::remarks::{error, insert, replace, suggest};
use crate::host::spelling::{explain, false_call};
use crate::host::syntax::{Failure, Node, Shape};
use crate::host::token::{Token, text_at};
use crate::{Dialect, Edit, Remark, Span};

const NO_CONDITIONAL: &str =
    "SPIN does not accept a conditional expression `(c -> a : b)` in an `ltl` block";

pub(super) fn syntax_error(tokens: &[Token], failure: &Failure, brace: Span) -> Remark {
    if let &Failure::Unexpected { at, .. } = failure {
        if text_at(tokens, at) == "!!" {
            let remark = error(tokens[at].span, "SPIN reads `!!` as a sorted send: write `! !`");
            return suggest(remark, "Write `! !`", replace(&tokens[at], "! !"));
        }
        if text_at(tokens, at) == "[" && text_at(tokens, at + 1) == "]" {
            let span = tokens[at].span.cover(tokens[at + 1].span);
            let written = tokens[at].is_written() && tokens[at + 1].is_written();
            let edits = written.then(|| vec![Edit { span, text: "[]".to_owned() }]);
            return suggest(
                error(span, "SPIN writes always as `[]`, with no space inside"),
                "Write `[]`",
                edits,
            );
        }
        let colon =
            [at, at.wrapping_sub(1)].into_iter().find(|&index| text_at(tokens, index) == ":");
        if let Some(colon) = colon.filter(|&colon| tokens[..colon].iter().any(|it| it.text == "->"))
        {
            return error(tokens[colon].span, NO_CONDITIONAL);
        }
    }
    explain(Dialect::Promela, tokens, failure, brace)
}

/// An error that leaves the formula without a meaning.
pub(super) fn misread(node: Node, model: &Model) -> Option<Remark> {
    let first = node.tokens()[0].text;
    let is_variable = model.variables.contains_key(first) && !model.processes.contains(first);
    match node.shape() {
        Shape::Member if node.operator() == ":" && is_variable => {
            Some(error(node.span(), NO_CONDITIONAL))
        }
        Shape::Call if model.constants.contains_key(first) => None,
        Shape::Call => false_call(Dialect::Promela, node).or_else(|| {
            let in_message = node.parent().is_some_and(|parent| parent.shape() == Shape::Poll);
            let message = format!("expected an operator after the variable `{first}`, found `(`");
            (is_variable && !in_message).then(|| error(node.first().span(), message))
        }),
        _ => None,
    }
}

/// An error in a formula whose meaning is clear all the same.
pub(super) fn refused(node: Node) -> Option<Remark> {
    channel_probe(node).or_else(|| minus_after_operator(node))
}

fn channel_probe(node: Node) -> Option<Remark> {
    let probe = node.first().name().filter(|_| node.shape() == Shape::Call)?;
    let test = match probe {
        "empty" => "== 0",
        "nempty" => "> 0",
        "full" => "== CAPACITY",
        "nfull" => "< CAPACITY",
        _ => return None,
    };
    let right = format!("(len({}) {test})", normalised(node.last()));
    let remark = error(
        node.span(),
        format!("SPIN does not accept `{probe}` in an `ltl` block: write `{right}`"),
    );
    let edits =
        replace(&node.tokens()[0], "(len").filter(|_| test.ends_with('0')).and_then(|mut edits| {
            edits.extend(replace(node.tokens().last()?, format!(") {test})"))?);
            Some(edits)
        });
    Some(suggest(remark, format!("Write `{right}`"), edits))
}

/// SPIN prints the formula without spaces or brackets and reads it again, as `<-` or `--`.
fn minus_after_operator(node: Node) -> Option<Remark> {
    let negative = node.last().ungrouped();
    let operator = node.operator();
    let fuses = node.shape() == Shape::Infix && matches!(operator, "<" | "-");
    if !fuses || negative.shape() != Shape::Prefix || negative.operator() != "-" {
        return None;
    }
    let message = format!(
        "SPIN does not accept a minus sign after `{operator}` in an `ltl` block: write `(0 - n)`"
    );
    let span = negative.span();
    let edits = negative.tokens()[0]
        .is_written()
        .then(|| vec![insert(span.start, "(0 "), insert(span.end, ")")]);
    Some(suggest(error(span, message), "Subtract from zero", edits))
}
