//! The values of the bounds of delays and repetitions.

use super::design::{Declared, Design};
use super::lexer::{is_binary, outermost, unbracketed};
use crate::host::assertion::Parameter;
use crate::host::token::{Lexeme, Token, text_at};

/// Loosest first.
const OPERATORS: [&[&str]; 7] = [
    &["||"],
    &["&&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%", "**"],
];

/// The parts that one bound may take to work out.
const MOST_STEPS: usize = 2_000;

pub(super) struct Calculator<'d, 't> {
    design: &'d Design<'t>,
    /// Those that an instance of the module can change.
    pub(super) parameters: Vec<Parameter>,
    steps: usize,
}

/// The value of a literal that has no unknown bits and fits its size.
pub(super) fn literal(token: &Token) -> Option<i64> {
    let text = token.text.replace(['_', ' '], "").to_ascii_lowercase();
    let Some((size, digits)) = text.split_once('\'').filter(|_| token.lexeme == Lexeme::Number)
    else {
        return text.parse().ok().filter(|_| token.lexeme == Lexeme::Number);
    };
    let radix = match digits.get(..1)? {
        "0" => return Some(0),
        "b" => 2,
        "o" => 8,
        "d" => 10,
        "h" => 16,
        _ => return None,
    };
    let value = i64::from_str_radix(&digits[1..], radix).ok()?;
    size.parse::<u32>().ok().is_none_or(|size| size > 62 || value >> size == 0).then_some(value)
}

impl<'d, 't> Calculator<'d, 't> {
    pub(super) fn new(design: &'d Design<'t>) -> Self {
        Calculator { design, parameters: Vec::new(), steps: 0 }
    }

    pub(super) fn value(&mut self, scope: usize, tokens: &[Token]) -> Option<i64> {
        self.steps += 1;
        let tokens = Some(unbracketed(tokens)).filter(|_| self.steps < MOST_STEPS)?;
        let operators: Vec<usize> = outermost(tokens).filter(|&it| is_binary(tokens, it)).collect();
        if let Some(&question) = operators.iter().find(|&&it| tokens[it].text == "?") {
            let colon = *operators
                .iter()
                .find(|&&it| it > question && matches!(tokens[it].text, "?" | ":"))
                .filter(|&&it| tokens[it].text == ":")?;
            let is_true = self.value(scope, &tokens[..question])? != 0;
            return self.value(
                scope,
                if is_true { &tokens[question + 1..colon] } else { &tokens[colon + 1..] },
            );
        }
        let rank = |at: usize| {
            Some(
                OPERATORS.iter().position(|it| it.contains(&tokens[at].text))?
                    + usize::from(tokens[at].text == "**"),
            )
        };
        if !operators.is_empty() {
            let ranked: Vec<_> = operators
                .iter()
                .map(|&at| Some((rank(at)?, std::cmp::Reverse(at))))
                .collect::<Option<_>>()?;
            let at = ranked.into_iter().min()?.1.0;
            return apply(
                tokens[at].text,
                self.value(scope, &tokens[..at])?,
                self.value(scope, &tokens[at + 1..])?,
            );
        }
        match (text_at(tokens, 0), tokens.get(1..)?) {
            ("-", rest) => self.value(scope, rest)?.checked_neg(),
            ("$clog2", rest) => Some(
                u64::try_from(self.value(scope, rest)?)
                    .ok()?
                    .max(1)
                    .checked_next_power_of_two()?
                    .ilog2()
                    .into(),
            ),
            ("int" | "unsigned", [tick, rest @ ..]) if tick.text == "'" => self.value(scope, rest),
            (_, []) if tokens[0].lexeme == Lexeme::Number => literal(&tokens[0]),
            _ => {
                let (Declared::Parameter { value, can_be_overridden }, home, length) =
                    self.design.lookup(scope, tokens)?
                else {
                    return None;
                };
                let value = self.value(home, value).filter(|_| length == tokens.len())?;
                self.parameters.extend(can_be_overridden.then(|| Parameter {
                    text: tokens[0].text.to_owned(),
                    value,
                    is_guess: false,
                }));
                Some(value)
            }
        }
    }
}

fn apply(operator: &str, a: i64, b: i64) -> Option<i64> {
    Some(match operator {
        "+" => a.checked_add(b)?,
        "-" => a.checked_sub(b)?,
        "*" => a.checked_mul(b)?,
        "/" => a.checked_div(b)?,
        "%" => a.checked_rem(b)?,
        "**" => a.checked_pow(b.try_into().ok()?)?,
        "<<" => a.checked_mul(2i64.checked_pow(b.try_into().ok()?)?)?,
        ">>" => a.checked_shr(b.try_into().ok()?)?,
        "||" => (a != 0 || b != 0).into(),
        "&&" => (a != 0 && b != 0).into(),
        "==" => (a == b).into(),
        "!=" => (a != b).into(),
        "<" => (a < b).into(),
        "<=" => (a <= b).into(),
        ">" => (a > b).into(),
        _ => (a >= b).into(),
    })
}
