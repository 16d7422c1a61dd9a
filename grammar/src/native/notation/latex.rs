//! LaTeX's commands: `\Box(a \to \Diamond b)`, `\mathbf{G}\,\mathit{busy}`.

use super::{Role, Spelling, atom, infix_word, is_operator, prefix_word};
use crate::Span;
use crate::native::errors::shown;

/// Commands that only choose the font or the spacing of their argument.
const FONTS: [&str; 14] = [
    "mathbb",
    "mathbf",
    "mathbin",
    "mathcal",
    "mathit",
    "mathrel",
    "mathrm",
    "mathsf",
    "mathtt",
    "operatorname",
    "text",
    "textbf",
    "textit",
    "texttt",
];

/// `has_commands` tells whether `~` is a space and not a negation.
pub(super) fn spelling(text: &str, at: usize, has_commands: bool) -> Option<Spelling> {
    let span = |length: usize| Span::new(at, at + length);
    let rest = &text[at..];
    match rest.as_bytes() {
        [b'\\', b'_', ..] => return Some(Spelling::layout(span(2), "_")),
        [b'\\', b',' | b';' | b':' | b'!' | b' ', ..] => {
            return Some(Spelling::layout(span(2), " "));
        }
        [b'~', ..] if has_commands => return Some(Spelling::layout(span(1), " ")),
        [b'$', ..] if has_commands => return Some(Spelling::layout(span(1), "")),
        [b'{', ..] if has_commands && text[..at].ends_with('_') => {
            let (subscript, length) = argument(rest)?;
            let is_plain = subscript.chars().all(|c| c.is_ascii_alphanumeric());
            let spelling = Spelling::layout(span(length), &subscript);
            return is_plain.then_some(spelling);
        }
        _ => {}
    }
    let name = command(rest)?;
    let mut length = 1 + name.len();
    let (role, ours) = match name {
        "left" | "right" | "big" | "Big" | "bigl" | "bigr" => {
            return Some(Spelling::layout(span(length), ""));
        }
        "quad" | "qquad" => return Some(Spelling::layout(span(length), " ")),
        "top" | "true" => (Role::Operand, Some("true".to_owned())),
        "bot" | "false" => (Role::Operand, Some("false".to_owned())),
        _ if FONTS.contains(&name) => match argument(&rest[length..]) {
            Some((word, more)) => {
                length += more;
                if is_operator(&word) {
                    (Role::Operator, Some(word))
                } else if matches!(word.as_str(), "true" | "false") {
                    (Role::Operand, Some(word))
                } else {
                    (Role::Operand, Some(atom(&word)))
                }
            }
            None => (Role::Operand, None),
        },
        _ => (Role::Operator, operator(name).map(str::to_owned)),
    };
    let theirs = shown(text, span(length));
    Some(match ours {
        Some(ours) => {
            let message = format!("`{theirs}` is LaTeX: here it is written `{ours}`");
            Spelling::new(span(length), role, ours, message)
        }
        None => {
            let message =
                format!("`{theirs}` looks like LaTeX, but is no operator that is known here");
            Spelling::untranslatable(span(length), role, message)
        }
    })
}

/// The name of the command that `text` starts with.
fn command(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\\')?;
    let length = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    (length > 0).then(|| &rest[..length])
}

/// The word in the braces that `text` starts with, under any fonts, and the length of it all.
fn argument(text: &str) -> Option<(String, usize)> {
    let (mut rest, mut depth) = (text[..text.floor_char_boundary(200)].strip_prefix('{')?, 1);
    let whole = rest.len() + 1;
    while let Some(font) = command(rest).filter(|name| FONTS.contains(name)) {
        (rest, depth) = (rest[1 + font.len()..].strip_prefix('{')?, depth + 1);
    }
    let (word, after) = rest.split_at(rest.find('}')?);
    let after = after.strip_prefix(&"}".repeat(depth))?;
    let word = word.trim().replace("\\_", "_");
    (!word.is_empty() && !word.contains(['\\', '{', '\n', '\r']))
        .then(|| (word, whole - after.len()))
}

fn operator(name: &str) -> Option<&str> {
    Some(match name {
        "Box" | "square" => "G",
        "Diamond" | "diamond" | "lozenge" => "F",
        "bigcirc" | "circ" | "Circle" | "ocircle" => "X",
        "neg" | "lnot" | "sim" => "!",
        "land" | "wedge" => "&",
        "lor" | "vee" => "|",
        "oplus" => "xor",
        "to" | "rightarrow" | "Rightarrow" | "longrightarrow" | "Longrightarrow" | "supset" => "->",
        "leftrightarrow" | "Leftrightarrow" | "longleftrightarrow" | "Longleftrightarrow" => "<->",
        _ if is_operator(name) => name,
        _ => return prefix_word(name).or_else(|| infix_word(name)),
    })
}
