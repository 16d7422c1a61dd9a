//! Syntax errors in the user's words, with the host's spelling for another tool's operator.

use super::limits;
use super::remarks::{error, replace, suggest};
use super::syntax::{Failure, Node, Shape};
use super::token::{Lexeme, Token, span_of};
use crate::print::spelling::{Spelling, Symbol};
use crate::{BinaryOp::*, Dialect, Printer, Remark, Span, UnaryOp::*, Usage};

/// What a host writes for an operator.
#[derive(Clone, Copy)]
enum Written {
    Logical(Symbol),
    Equality,
    /// The same in every host.
    Text(&'static str),
}

/// An operator: what it is called, the ways that people write it, and a host's way.
type Row = (&'static str, &'static [&'static str], Written);

use Symbol::{Binary, Constant, Unary};
use Written::{Equality, Logical, Text};

const PREFIXES: &[Row] = &[
    ("negation", &["~", "¬", "not", "NOT"], Logical(Unary(Not))),
    ("always", &["G", "[]", "□", "◻", "☐", "always"], Logical(Unary(Always))),
    ("eventually", &["F", "<>", "◇", "◊", "⋄", "♢", "eventually"], Logical(Unary(Eventually))),
    ("next", &["○", "◯", "next"], Logical(Unary(Next))),
    ("a past operator", &["Y", "Z", "H", "O"], Text("")),
    ("minus", &["−", "–"], Text("-")),
    ("truth", &["⊤"], Logical(Constant(true))),
    ("falsity", &["⊥"], Logical(Constant(false))),
];

const INFIXES: &[Row] = &[
    ("conjunction", &["&", "&&", "/\\", "∧", "and", "AND"], Logical(Binary(And))),
    ("disjunction", &["|", "||", "\\/", "∨", "or", "OR"], Logical(Binary(Or))),
    ("exclusive or", &["xor", "^", "⊕"], Logical(Binary(Xor))),
    ("implication", &["=>", "→", "⇒", "⟶", "⟹", "implies", "IMPLIES"], Logical(Binary(Implies))),
    ("equivalence", &["<=>", "↔", "⇔", "⟷", "⟺", "≡", "EQUIV", "iff"], Logical(Binary(Iff))),
    ("until", &["until", "UNTIL"], Logical(Binary(Until))),
    ("release", &["R", "V", "release"], Logical(Binary(Release))),
    ("weak until", &["W", "weakuntil"], Logical(Binary(WeakUntil))),
    ("strong release", &["M"], Logical(Binary(StrongRelease))),
    ("a past operator", &["S", "T"], Text("")),
    ("equality", &["=", "=="], Equality),
    ("inequality", &["<>", "≠", "/="], Text("!=")),
    ("at most", &["≤", "⩽"], Text("<=")),
    ("at least", &["≥", "⩾"], Text(">=")),
    ("minus", &["−", "–"], Text("-")),
];

/// The empty string if the host does not have the operator.
fn spelt(written: Written, host: Dialect) -> String {
    let is_read = |op| {
        Printer::new(host).has_binary(op) || op == WeakUntil && host.language().unfolds_weak_until
    };
    match written {
        Logical(Binary(op)) if !is_read(op) => String::new(),
        Logical(symbol) => Spelling::new(host).of(symbol).to_owned(),
        Equality => host.language().operators.equality.to_owned(),
        Text(text) => text.to_owned(),
    }
}

/// The error for a formula that does not parse. `after` is the place to blame if it is empty.
pub(super) fn explain(host: Dialect, tokens: &[Token], failure: &Failure, after: Span) -> Remark {
    let &Failure::Unexpected { at, wants_operand } = failure else {
        let message = format!("this formula is nested more than {} levels deep", limits::NESTING);
        return error(span_of(tokens), message);
    };
    let previous = at.checked_sub(1).map(|index| &tokens[index]);
    let Some(token) = tokens.get(at) else {
        return match (previous, unclosed(tokens)) {
            (Some(last), _) if wants_operand => {
                error(last.span, format!("expected an operand after {}", quoted(last)))
            }
            (_, Some(opener)) => {
                error(opener.span, format!("this `{}` is never closed", opener.text))
            }
            (Some(last), None) => error(last.span, "the formula ends too early"),
            (None, None) => error(after, "expected a formula"),
        };
    };
    if token.lexeme == Lexeme::Refused {
        return error(token.span, token.text);
    }
    // Another tool's prefix operator is a name here, so the parser stops only after it.
    let respelled = respell(host, tokens, at, if wants_operand { PREFIXES } else { INFIXES })
        .or_else(|| {
            previous
                .filter(|it| !wants_operand && it.is_word())
                .and_then(|_| false_prefix(host, tokens, at - 1))
        });
    respelled.unwrap_or_else(|| {
        let found = quoted(token);
        let message = match (wants_operand, unclosed(&tokens[..at])) {
            _ if token.lexeme == Lexeme::Unknown && token.text.starts_with('"') => {
                "this string is never closed".to_owned()
            }
            _ if token.lexeme == Lexeme::Unknown => {
                format!("{} does not accept {found} in a formula", host.language().tool)
            }
            (true, _) => format!("expected an operand, found {found}"),
            (false, Some(opener)) => {
                format!("expected an operator or `{}`, found {found}", closer(opener.text))
            }
            (false, None) if token.text == ")" => "this `)` closes nothing".to_owned(),
            (false, None) if host.language().usage == Usage::Synthesis => {
                format!("expected an operator or `;`, found {found}")
            }
            (false, None) => {
                format!("expected an operator or the end of the formula, found {found}")
            }
        };
        error(token.span, message)
    })
}

/// The error for `GF(a)` or `not(a)`, which parse as the call of a function.
pub(super) fn false_call(host: Dialect, node: Node) -> Option<Remark> {
    let function = (node.shape() == Shape::Call).then(|| node.first().name()).flatten()?;
    (function != "next").then(|| false_prefix(host, node.tree.tokens, node.start())).flatten()
}

/// The error for a name that was meant as one prefix operator or, like `GF`, as several.
fn false_prefix(host: Dialect, tokens: &[Token], at: usize) -> Option<Remark> {
    let word = tokens[at].text;
    if !(2..=6).contains(&word.len()) || !word.chars().all(|letter| "GFX".contains(letter)) {
        return respell(host, tokens, at, PREFIXES);
    }
    let spell = |letter| match letter {
        'G' => spelt(Logical(Unary(Always)), host),
        'F' => spelt(Logical(Unary(Eventually)), host),
        _ => String::from(letter),
    };
    let right = word.chars().map(spell).collect::<Vec<_>>().join(" ");
    let message = format!("{} reads `{word}` as a name: write `{right}`", host.language().tool);
    Some(suggest(
        error(tokens[at].span, message),
        format!("Write `{right}`"),
        replace(&tokens[at], right),
    ))
}

fn respell(host: Dialect, tokens: &[Token], at: usize, rows: &[Row]) -> Option<Remark> {
    let token = &tokens[at];
    let (meaning, _, right) =
        rows.iter().find(|(_, spellings, _)| spellings.contains(&token.text))?;
    let (right, found, name) = (&*spelt(*right, host), quoted(token), host.language().tool);
    if right == token.text {
        return None;
    }
    if right.is_empty() {
        let and = spelt(Logical(Binary(And)), host);
        let advice = match *meaning {
            "weak until" => ": write `a W b` as `b V (a | b)`".to_owned(),
            "strong release" => format!(": write `a M b` as `b U (a {and} b)`"),
            "exclusive or" => ": write `a xor b` as `!(a <-> b)`".to_owned(),
            _ => String::new(),
        };
        return Some(error(
            token.span,
            format!("{name} does not have {found} ({meaning}){advice}"),
        ));
    }
    // A letter would fuse with its neighbours, and NuSMV's names go on through a `-`.
    let lead = if at > 0 && tokens[at - 1].touches(token) && tokens[at - 1].text != "(" {
        " "
    } else {
        ""
    };
    let is_tight = tokens.get(at + 1).is_some_and(|next| token.touches(next));
    let trail = if is_tight && !matches!(right, "!" | "-") { " " } else { "" };
    let message = format!("{name} writes {meaning} as `{right}`, not {found}");
    let edits = replace(token, format!("{lead}{right}{trail}"));
    Some(suggest(error(token.span, message), format!("Write `{right}`"), edits))
}

/// A token for a message, with the code of a character that may not be what it looks like.
fn quoted(token: &Token) -> String {
    let mut characters = token.text.chars();
    match (characters.next(), characters.next()) {
        (Some(only), None) if only.is_control() => format!("U+{:04X}", u32::from(only)),
        (Some(only), None) if !only.is_ascii() => format!("`{only}` (U+{:04X})", u32::from(only)),
        _ => format!("`{}`", token.text.chars().take(40).collect::<String>()),
    }
}

fn closer(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        "{" => "}",
        "case" => "esac",
        _ => "",
    }
}

/// The innermost bracket that is still open after the last token.
fn unclosed<'t>(tokens: &'t [Token<'t>]) -> Option<&'t Token<'t>> {
    let mut open: Vec<&Token> = Vec::new();
    for token in tokens {
        if !closer(token.text).is_empty() {
            open.push(token);
        } else {
            open.pop_if(|opener| closer(opener.text) == token.text);
        }
    }
    open.pop()
}
