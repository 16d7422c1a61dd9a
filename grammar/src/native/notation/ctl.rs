//! CTL's path quantifiers: `AG a`, `EF a`, `A[a U b]`.

use super::{Role, Spelling, atom};
use crate::Span;

/// Ordinary names that are spelt like a quantified atom.
const NAMES: [&str; 9] =
    ["AFter", "AFull", "AGain", "AGe", "AGent", "AXi", "EGress", "EXec", "EXit"];

/// The operators of the pairs such as `AG` that a word starts with, and the rest of the word.
/// The operators are `None` if a quantifier is `E`.
fn pairs(word: &str) -> (Option<String>, &str) {
    let is_pair = |pair: &&[u8]| matches!(pair, [b'A' | b'E', b'F' | b'G' | b'X']);
    let count = word.as_bytes().chunks(2).take_while(is_pair).count();
    let (head, rest) = word.split_at(2 * count);
    ((!head.contains('E')).then(|| head.replace('A', " ").trim_start().to_owned()), rest)
}

/// For a word such as `AFreply`, the nearest LTL formula if there is one.
pub(in crate::native) fn glued_ctl(word: &str) -> Option<Option<String>> {
    if !word.starts_with(['A', 'E']) {
        return None;
    }
    let (operators, name) = pairs(word);
    let is_name = NAMES.contains(&word.split('_').next().unwrap_or(word));
    (name.starts_with(|c: char| c.is_ascii_lowercase()) && !is_name)
        .then(|| operators.map(|operators| format!("{operators} {}", atom(name))))
}

pub(super) fn glued(text: &str, span: Span) -> Option<Spelling> {
    let ours = glued_ctl(&text[span.range()])?;
    // By itself such a word is an atom, so it is never the cause of an error.
    Some(Spelling { span, ours, message: None, role: Role::Operand })
}

/// The quantifier at `span`, which an operand follows.
pub(super) fn spelling(text: &str, span: Span, following: &str, role: Role) -> Option<Spelling> {
    let word = &text[span.range()];
    let ours = match (word, pairs(word)) {
        ("A" | "E", _) if is_path_formula(&text[span.end..], following) => {
            (word == "A").then(String::new)
        }
        (_, (operators, "")) if following != "[" => operators,
        _ => return None,
    };
    let Some(ours) = ours else {
        let message = format!(
            "`{word}` is CTL and speaks of some run, which LTL cannot: a property here is about every run"
        );
        return Some(Spelling::untranslatable(span, role, message));
    };
    let nearest = if ours.is_empty() { "leave it out".into() } else { format!("write `{ours}`") };
    let message = format!(
        "`{word}` is CTL, and LTL has no `A`: {nearest}, but check the meaning, since `AF AG a` is not `F G a`"
    );
    Some(Spelling::new(span, role, ours, message))
}

/// Whether a temporal operator comes soon after, which tells `A[a U b]` from the atom `A[0]`.
fn is_path_formula(rest: &str, following: &str) -> bool {
    let near = &rest[..rest.floor_char_boundary(200)];
    let mut words = near.split(|c: char| !c.is_alphanumeric() && c != '_');
    match following {
        "F" | "G" | "X" | "[]" | "<>" => true,
        "[" | "(" => {
            let is_index =
                near.trim_start_matches([' ', '[']).starts_with(|c: char| c.is_ascii_digit());
            !is_index && words.any(|word| matches!(word, "U" | "W" | "R"))
        }
        _ => false,
    }
}
