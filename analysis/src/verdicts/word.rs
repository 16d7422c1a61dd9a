//! A run as a user gives it, in Spot's syntax for words: `req; ack & !req; cycle{1}`.

use serde::Deserialize;

use crate::base::wording::code;

/// An infinite run, by the names of its atoms. An atom that a step leaves out is false.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Word {
    pub(crate) steps: Vec<Vec<(String, bool)>>,
    pub(crate) cycle_start: usize,
}

impl std::str::FromStr for Word {
    type Err = String;

    fn from_str(text: &str) -> Result<Word, String> {
        let mut prefix = split(text, &[';'])?;
        let last = prefix.pop().unwrap_or_default();
        let cycle =
            last.strip_prefix("cycle").and_then(|rest| enclosed(rest.trim_start(), '{', '}'));
        let cycle = cycle.ok_or(
            "a run goes on for ever, so it must end with the steps that repeat, as in `a; cycle{b; 1}`",
        )?;
        let steps = prefix.iter().copied().chain(split(cycle, &[';'])?).enumerate();
        let step = |(index, text)| literals(text).map_err(|cause| format!("step {index}: {cause}"));
        Ok(Word { steps: steps.map(step).collect::<Result<_, _>>()?, cycle_start: prefix.len() })
    }
}

/// The pieces between the separators that are outside all quotes and brackets.
fn split<'t>(text: &'t str, separators: &[char]) -> Result<Vec<&'t str>, String> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    let (mut depth, mut in_quotes, mut is_escaped) = (0usize, false, false);
    let unbalanced = || "the run's brackets or quotes do not match".to_owned();
    for (at, character) in text.char_indices() {
        match character {
            _ if is_escaped => is_escaped = false,
            '\\' if in_quotes => is_escaped = true,
            '"' => in_quotes = !in_quotes,
            _ if in_quotes => {}
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.checked_sub(1).ok_or_else(unbalanced)?,
            _ if depth == 0 && separators.contains(&character) => {
                pieces.push(text[start..at].trim());
                start = at + character.len_utf8();
            }
            _ => {}
        }
    }
    pieces.push(text[start..].trim());
    if depth > 0 || in_quotes { Err(unbalanced()) } else { Ok(pieces) }
}

/// What is inside, if one pair of these brackets holds the whole text.
fn enclosed(text: &str, open: char, close: char) -> Option<&str> {
    let inside = text.strip_prefix(open)?.strip_suffix(close)?;
    split(inside, &[]).is_ok().then(|| inside.trim())
}

fn literals(step: &str) -> Result<Vec<(String, bool)>, String> {
    let (mut literals, mut pending) = (Vec::new(), vec![(step, true)]);
    let expected = |text: &str| match text {
        "" => "something is missing; a step in which nothing holds is written `1`".to_owned(),
        _ => format!("expected atoms joined by `&`, each with or without `!`, not {}", code(text)),
    };
    while let Some((text, value)) = pending.pop() {
        let mut pieces = split(text, &['&', '∧'])?;
        if pieces.len() > 1 && value && !pieces[0].is_empty() && !text.ends_with(['&', '∧']) {
            pieces.retain(|piece| !piece.is_empty());
            pending.extend(pieces.into_iter().rev().map(|piece| (piece, true)));
        } else if pieces.len() > 1 || split(text, &['|', '∨', ','])?.len() > 1 {
            return Err(expected(text));
        } else if let Some(rest) = text.strip_prefix(['!', '¬', '~']) {
            pending.push((rest.trim_start(), !value));
        } else if let Some(inside) = enclosed(text, '(', ')') {
            pending.push((inside, value));
        } else if let Some(truth) = constant(text) {
            if truth != value {
                return Err("no step can make this true".into());
            }
        } else {
            literals.push((name(text).ok_or_else(|| expected(text))?, value));
        }
    }
    Ok(literals)
}

fn constant(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "1" | "true" | "∅" => Some(true),
        "0" | "false" => Some(false),
        _ => None,
    }
}

/// A host's atom, such as `x == 1`, needs no quotes. Words side by side, or a formula, are no atom.
fn name(text: &str) -> Option<String> {
    if text.starts_with('"') {
        return match ltl_grammar::native::parse_formula(text).ok()?.kind {
            ltl_grammar::ExprKind::Atom(atom) => Some(atom.text),
            _ => None,
        };
    }
    let has_gap = text.contains(char::is_whitespace) && !text.contains(['=', '<', '>', '[', '(']);
    let is_formula = text.contains("->") || text.starts_with("cycle") && text.contains('{');
    (!text.is_empty() && !has_gap && !is_formula).then(|| text.to_owned())
}
