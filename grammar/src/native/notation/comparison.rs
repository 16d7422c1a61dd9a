//! Conditions on values, which are atoms only in quotes: `x + 1 < 8`, `mode == "idle"`, `r[0]`.

use super::{Role, Spelling, atom, infix_word, is_operator, prefix_word};
use crate::Span;

/// Every word is tried as the start of a comparison, so each try may look only this far.
const LONGEST: usize = 200;

pub(super) fn spelling(text: &str, at: usize) -> Option<Spelling> {
    let near = &text[at..text.floor_char_boundary(at + LONGEST)];
    let span = |rest: &str| Span::new(at, at + near.len() - rest.len());
    if let Some(rest) = comparison(near) {
        let source = &text[span(rest).range()];
        let packed = source.replace(' ', "");
        // Lily writes `a = 0` for our `a=0`, and closes its formulas with `;`.
        if text.ends_with(';') && name(&packed).is_some_and(|rest| matches!(rest, "=0" | "=1")) {
            let message = format!("`{source}` is Lily's notation: here it is written `{packed}`");
            return Some(Spelling::new(span(rest), Role::Operand, packed, message));
        }
        let ours = atom(&source.replace('"', ""));
        let message = format!("a comparison is an atom only in quotes, as in `{ours}`");
        return Some(Spelling::new(span(rest), Role::Operand, ours, message));
    }
    let index = name(near).filter(|rest| rest.starts_with('[') && !rest.starts_with("[]"))?;
    let rest = suffixes(index);
    let ours = atom(&text[span(rest).range()]);
    let message = format!("a name with an index is an atom only in quotes, as in `{ours}`");
    (rest.len() < index.len()).then(|| Spelling::new(span(rest), Role::Operand, ours, message))
}

// Each function below reads one thing from the start of its text, and gives the text after it.

fn comparison(text: &str) -> Option<&str> {
    let left = term(text)?;
    let is_postfix = (left.starts_with("=0") || left.starts_with("=1"))
        && !left[2..].starts_with(|c: char| c.is_ascii_digit());
    let value = relation(left).filter(|_| !is_postfix)?;
    // In `a = 1 * b = 0`, the `*` is an "and".
    let rest = term(value).filter(|rest| relation(rest).is_none()).or_else(|| operand(value))?;
    // `0 < x < 8`
    Some(relation(rest).and_then(term).unwrap_or(rest))
}

fn relation(text: &str) -> Option<&str> {
    let relations = ["==", "!=", "<=", ">=", "=", "<", ">", "≤", "≥", "≠"];
    let text = text.trim_start_matches(' ');
    let rest = relations.iter().find_map(|relation| text.strip_prefix(relation))?;
    let value = rest.trim_start_matches(' ');
    operand(value).map(|_| value)
}

fn term(text: &str) -> Option<&str> {
    let mut rest = operand(text)?;
    while let Some(after) = rest.trim_start_matches(' ').strip_prefix(['+', '-', '*', '/', '%'])
        && let Some(next) = operand(after.trim_start_matches(' '))
    {
        rest = next;
    }
    Some(rest)
}

fn operand(text: &str) -> Option<&str> {
    if let Some(quote @ ('"' | '\'')) = text.chars().next() {
        let (inside, rest) = text[1..].split_once(quote)?;
        return (!inside.contains(['\\', '\n', '\r'])).then_some(rest);
    }
    let digits = text.strip_prefix('-').filter(|it| it.starts_with(|c: char| c.is_ascii_digit()));
    name(digits.unwrap_or(text)).map(suffixes).or_else(|| bracketed(text))
}

/// A name or a number, but no operator.
fn name(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || "_.".contains(c));
    let word = &text[..text.len() - rest.len()];
    let operand_follows = rest.trim_start_matches(' ').starts_with(|c: char| {
        c.is_alphanumeric() || "([!\"".contains(c) && !rest.trim_start().starts_with("!=")
    });
    let is_next_value = word == "next" && rest.starts_with('(');
    let is_word = (prefix_word(word).is_some() && !is_next_value)
        || (word.len() > 1 && infix_word(word).is_some());
    let is_quantifier = matches!(word, "AG" | "AF" | "AX" | "EG" | "EF" | "EX");
    let is_operator = operand_follows && (is_operator(word) || is_word || is_quantifier);
    (!word.is_empty() && !is_operator).then_some(rest)
}

/// Indices, arguments, fields and primes.
fn suffixes(mut text: &str) -> &str {
    loop {
        let field = || text.starts_with('.').then(|| name(text)).flatten();
        match bracketed(text).or_else(|| text.strip_prefix('\'')).or_else(field) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// Arithmetic in round or square brackets, with no formula in it.
fn bracketed(text: &str) -> Option<&str> {
    text.strip_prefix(['(', '['])?;
    let (mut depth, mut after_word, mut after_space) = (0, false, false);
    for (at, character) in text.char_indices() {
        let is_word = character.is_alphanumeric() || "_.".contains(character);
        match character {
            ' ' => {
                after_space = true;
                continue;
            }
            '(' | '[' => depth += 1,
            ')' | ']' if depth == 1 => return (at > 1).then(|| &text[at + 1..]),
            ')' | ']' => depth -= 1,
            '+' | '-' | '*' | '/' | '%' | ',' => {}
            // Two words in a row are a formula, as in `a U b`.
            _ if is_word && !(after_word && after_space) => {}
            _ => return None,
        }
        (after_word, after_space) = (is_word || ")]".contains(character), false);
    }
    None
}
