//! Formulas that NuSMV reads otherwise than their authors do.

use super::model::Model;
use crate::host::comparison::{opposite, relation};
use crate::host::remarks::{
    brackets, insert, joined_implications, replace, suggest, surprise, until_chain,
};
use crate::host::syntax::{Node, Shape, Tree};
use crate::host::token::{Lexeme, Token};
use crate::{Edit, Remark, Span, UnaryOp};

/// Names that have swallowed what follows them: `a->b`, `x-1` and `GFa`.
pub(super) fn fused_names(tokens: &[Token], model: &Model) -> Vec<Remark> {
    let undeclared = |(_, token): &(usize, &Token)| {
        token.is_word() && token.is_written() && !model.is_declared(token.text)
    };
    let fused = |(index, token): (usize, &Token)| match tokens.get(index + 1) {
        Some(next) if token.text.ends_with('-') && next.text == ">" && token.touches(next) => {
            Some(arrow(token, next, tokens.get(index + 2)))
        }
        _ => difference(token, model).or_else(|| operators(token, model)),
    };
    tokens.iter().enumerate().filter(undeclared).filter_map(fused).collect()
}

fn arrow(name: &Token, greater: &Token, next: Option<&Token>) -> Remark {
    let stem = &name.text[..name.text.len() - 1];
    let message =
        format!("NuSMV reads `{stem}->` as the name `{stem}-` and then `>`: a name may hold a `-`");
    let span = Span::new(name.span.end - 1, greater.span.end);
    let text =
        if next.is_some_and(|next| greater.touches(next)) { " -> " } else { " ->" }.to_owned();
    suggest(
        surprise(name.span.cover(span), message),
        "Put spaces around `->`",
        Some(vec![Edit { span, text }]),
    )
}

fn difference(token: &Token, model: &Model) -> Option<Remark> {
    let (left, right) = token.text.rsplit_once('-')?;
    let is_operand =
        |text: &str| model.is_declared(text) || text.bytes().all(|it| it.is_ascii_digit());
    if !model.is_declared(left) || !is_operand(right) {
        return None;
    }
    let message = format!("NuSMV reads `{}` as one name, which is not declared", token.text);
    let spaced = format!("{left} - {right}").trim_end().to_owned();
    Some(suggest(surprise(token.span, message), "Put spaces around `-`", replace(token, spaced)))
}

fn operators(token: &Token, model: &Model) -> Option<Remark> {
    let letters = token.text.bytes().take(4).take_while(|letter| b"GFX".contains(letter)).count();
    let count = (1..=letters).find(|&count| model.is_declared(&token.text[count..]))?;
    let (letters, name) = token.text.split_at(count);
    let spaced: String =
        letters.chars().flat_map(|letter| [letter, ' ']).chain(name.chars()).collect();
    let message = format!("NuSMV reads `{}` as one name, which is not declared", token.text);
    Some(suggest(
        surprise(token.span, message),
        format!("Write `{spaced}`"),
        replace(token, spaced),
    ))
}

pub(super) fn surprises(tree: &Tree, model: &Model) -> Vec<Remark> {
    let surprise = |node| {
        until_chain(node, "NuSMV")
            .or_else(|| joined_implications(node, "NuSMV"))
            .or_else(|| negated_operand(node, model))
            .or_else(|| next_value(node, model))
    };
    tree.nodes().filter_map(surprise).collect()
}

fn is_constant(node: Node, model: &Model) -> bool {
    let is_number = |token: &Token| token.lexeme == Lexeme::Number && !token.text.contains('_');
    matches!(node.ungrouped().tokens(), [only] if is_number(only) || model.is_constant(only.text))
}

/// `!x = 1`. On Booleans the two readings agree, and on words `!` is meant as it is read.
fn negated_operand(node: Node, model: &Model) -> Option<Remark> {
    let is_ordering = node.operator() != "in" && opposite(relation(node)?).is_none();
    let value = if node.operator() == "in" { node.last().ungrouped().first() } else { node.last() };
    let on_words =
        || node.tokens().iter().any(|it| it.lexeme == Lexeme::Number && it.text.contains('_'));
    if node.first().operator() != "!" || !(is_constant(value, model) || is_ordering && !on_words())
    {
        return None;
    }
    let operator = node.operator();
    let message =
        format!("NuSMV reads `!x {operator} y` as `(!x) {operator} y`, not as `!(x {operator} y)`");
    let edits = brackets(node.tree.tokens, Some(node.start() + 1..node.end()));
    Some(suggest(surprise(node.span(), message), "Negate the comparison", edits))
}

/// `X x = x + 1`, and `X(x) = y`.
fn next_value(node: Node, model: &Model) -> Option<Remark> {
    let comparison = node.last();
    if node.unary() != Some(UnaryOp::Next) || relation(comparison).is_none() {
        return None;
    }
    let (left, right) = (comparison.first(), comparison.last());
    let term = left.ungrouped().tokens();
    let same = |window: &[Token]| window.iter().map(|it| it.text).eq(term.iter().map(|it| it.text));
    let repeated = term.len() <= 16 && right.tokens().windows(term.len()).any(same);
    let is_value =
        right.leaf().is_none_or(|text| model.is_declared(text)) && !is_constant(right, model);
    let looks_like_call =
        left.shape() == Shape::Group && is_value && right.tokens().iter().any(Token::is_word);
    if !repeated && !looks_like_call {
        return None;
    }
    let operator = comparison.operator();
    let message = format!(
        "NuSMV reads `X x {operator} y` as `X (x {operator} y)`: both sides are taken at the next step"
    );
    let span = Span::new(node.span().start, left.span().start);
    let edits = node.tokens().iter().all(Token::is_written).then(|| match left.shape() {
        Shape::Group => vec![Edit { span, text: "next".to_owned() }],
        _ => vec![Edit { span, text: "next(".to_owned() }, insert(left.span().end, ")")],
    });
    Some(suggest(surprise(node.span(), message), "Take only the left side at the next step", edits))
}
