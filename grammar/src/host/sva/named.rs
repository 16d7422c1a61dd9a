//! Writes out the use of a named property or sequence.

use super::design::{Declared, Design};
use super::lexer::{closer, is_binary, outermost, spelt, split, unbracketed};
use super::parser::{Failure, Parsed, Reading};
use super::syntax::Node;
use crate::host::limits;
use crate::host::token::{Lexeme, Origin, Token, text_at};
use crate::{Span, code};

/// The tree of the use at the start of `tokens`, and how many tokens that takes.
pub(super) fn instance<'t>(
    reading: &mut Reading<'_, 't>,
    scope: usize,
    tokens: &[Token<'t>],
) -> Parsed<(Node, usize)> {
    let name = code(tokens[0].text);
    let Some((Declared::Formula { formals, body }, home, length)) =
        reading.design.lookup(scope, tokens)
    else {
        return Err(Failure::Beyond(format!("{name} is not known")));
    };
    let close = closer(tokens, length).filter(|_| text_at(tokens, length) == "(");
    let actuals = close.map_or(Vec::new(), |close| split(&tokens[length + 1..close], ","));
    let statements: Vec<_> = split(body, ";").into_iter().filter(|it| !it.is_empty()).collect();
    let has_locals = statements.len() > 1 || formals.iter().any(|it| it.text == "local");
    let Some(body) = statements.last().filter(|_| !has_locals) else {
        return Err(Failure::Beyond(format!(
            "{name} {}",
            if has_locals {
                "has local variables, which do not fit LTL"
            } else {
                "is empty or has no end"
            }
        )));
    };
    let mut bindings = Vec::new();
    for (index, formal) in split(formals, ",").into_iter().filter(|it| !it.is_empty()).enumerate() {
        let parts = split(formal, "=");
        let own = outermost(parts[0]).map(|it| parts[0][it].text).last().unwrap_or_default();
        let by_name = actuals
            .iter()
            .find(|it| text_at(it, 0) == "." && text_at(it, 1) == own)
            .map(|it| unbracketed(&it[2..]));
        let by_position = actuals.get(index).copied().filter(|it| text_at(it, 0) != ".");
        let actual = by_name.or(by_position).filter(|it| !it.is_empty()).or(parts.get(1).copied());
        let missing =
            || Failure::Error(None, format!("{name} needs an argument for {}", code(own)));
        bindings.push((own, actual.ok_or_else(missing)?));
    }
    let mut text = Vec::new();
    for (index, token) in body.iter().enumerate() {
        let is_member = index > 0 && matches!(body[index - 1].text, "." | "::");
        match bindings.iter().find(|(formal, _)| *formal == token.text && !is_member) {
            Some((_, actual)) => substitute(actual, &mut text),
            None => text.push(Token { origin: Origin::Included, ..*token }),
        }
        if text.len() > limits::MACRO_TOKENS {
            break;
        }
    }
    let written_out = &reading.design.written_out;
    written_out.update(|it| it + text.len());
    if written_out.get() > limits::MACRO_TOKENS_IN_FILE {
        let limit = limits::MACRO_TOKENS_IN_FILE;
        return Err(Failure::Beyond(format!(
            "written out, the file's named properties have over {limit} tokens, which is the limit"
        )));
    }
    // The arguments may name what only the place of the use can see.
    let sees_both = reading.design.around(scope).any(|(it, _)| it == home);
    let node =
        reading.parse(&text, if sees_both { scope } else { home }).map_err(
            |failure| match failure {
                Failure::Error(None, message) if !message.starts_with("in `") => {
                    Failure::Error(None, format!("in {name}, {message}"))
                }
                failure => failure,
            },
        )?;
    Ok((node, close.map_or(length, |it| it + 1)))
}

/// An argument is put in as a whole, so all but a name needs brackets.
fn substitute<'t>(actual: &[Token<'t>], text: &mut Vec<Token<'t>>) {
    let is_bare = actual[0].lexeme != Lexeme::Symbol
        && outermost(actual).all(|it| {
            !is_binary(actual, it)
                && (it == 0 || actual[it].lexeme == Lexeme::Symbol || !actual[it - 1].is_word())
        })
        && !actual
            .windows(2)
            .any(|pair| pair[0].text == "[" && matches!(pair[1].text, "*" | "=" | "->" | "+"));
    let bracket = |text| Token {
        lexeme: Lexeme::Symbol,
        text,
        span: Span::default(),
        origin: Origin::Included,
        ..actual[0]
    };
    text.extend((!is_bare).then(|| bracket("(")));
    text.extend(actual);
    text.extend((!is_bare).then(|| bracket(")")));
}

/// The text of a clocking event, in which a clocking block stands for its own.
pub(super) fn clock(design: &Design, scope: usize, event: &[Token]) -> String {
    let event = match design.lookup(scope, unbracketed(event)) {
        Some((Declared::Clocking(own), ..)) => own,
        _ => unbracketed(event),
    };
    match event {
        [edge, signal @ ..] if edge.text.ends_with("edge") && !signal.is_empty() => {
            format!("{} {}", edge.text, spelt(unbracketed(signal)))
        }
        _ => spelt(event),
    }
}
