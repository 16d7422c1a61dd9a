//! The numbers of cycles in delays and repetitions, with stand-ins where a value is not known.

use super::{Failure, Parsed, Parser};
use crate::host::assertion::Parameter;
use crate::host::limits;
use crate::host::sva::constants::Calculator;
use crate::host::sva::lexer::{outermost, spelt, unbracketed};
use crate::host::sva::syntax::Range;
use crate::host::token::{Lexeme, Token, text_at};

impl<'t> Parser<'_, '_, 't> {
    pub(super) fn delay(&mut self) -> Parsed<Range> {
        let count = match self.text(0) {
            "[" | "(" => self.bracketed(self.text(0))?.to_vec(),
            _ => self.name().to_vec(),
        };
        match &count[..] {
            [only] if only.text == "*" => Ok(Range::EVER),
            [only] if only.text == "+" => Ok(Range { low: 1, high: None }),
            count => self.range(count),
        }
    }

    pub(super) fn window(&mut self) -> Parsed<Option<Range>> {
        let inside = (self.text(0) == "[")
            .then(|| self.bracketed("[").map(<[Token]>::to_vec))
            .transpose()?;
        inside.map(|it| self.range(&it)).transpose()
    }

    /// `n`, `m:n` or `m:$`
    pub(super) fn range(&mut self, tokens: &[Token<'t>]) -> Parsed<Range> {
        let questions = outermost(tokens).filter(|&it| tokens[it].text == "?").count();
        let colons: Vec<usize> = outermost(tokens).filter(|&it| tokens[it].text == ":").collect();
        let (low, high) = match colons.len() > questions {
            true => (&tokens[..colons[0]], Some(&tokens[colons[0] + 1..])),
            false => (tokens, None),
        };
        let is_endless = high.is_some_and(|it| text_at(unbracketed(it), 0) == "$");
        let known_high = high.filter(|_| !is_endless).and_then(|it| Some(self.value(it)?.0));
        let low = self.count(low, known_high.unwrap_or(2).clamp(0, 2))?;
        let high = match high {
            None => Some(low),
            Some(_) if is_endless => None,
            Some(high) => Some(self.count(high, low as i64 + 2)?),
        };
        match high.is_some_and(|high| high < low) {
            true => Err(self.bad_bound("this range ends before it starts")),
            false => Ok(Range { low, high }),
        }
    }

    /// The value of a bound, and the parameters that it rests on. A computed one past the limit, such
    /// as `2**Width`, counts as not known.
    fn value(&self, tokens: &[Token<'t>]) -> Option<(i64, Vec<Parameter>)> {
        let mut calculator = Calculator::new(self.reading.design);
        let value = calculator.value(self.scope, tokens)?;
        let is_huge = value > limits::SVA_BOUND as i64 && tokens.iter().any(Token::is_word);
        let is_ignored = self.reading.ignores_defaults && !calculator.parameters.is_empty();
        (!is_huge && !is_ignored).then_some((value, calculator.parameters))
    }

    /// A bound whose value is not known here is given the value `guess`.
    fn count(&mut self, tokens: &[Token<'t>], guess: i64) -> Parsed<u64> {
        if tokens.is_empty() || tokens.iter().all(|it| it.lexeme == Lexeme::Symbol) {
            return Err(self.bad_bound("expected a number of cycles"));
        }
        let (value, parameters) = self.value(tokens).unwrap_or_else(|| {
            (
                guess,
                vec![Parameter { text: spelt(unbracketed(tokens)), value: guess, is_guess: true }],
            )
        });
        for parameter in parameters {
            if !self.reading.parameters.contains(&parameter) {
                self.reading.parameters.push(parameter);
            }
        }
        match u64::try_from(value) {
            Ok(count) if count > limits::SVA_BOUND => Err(Failure::Beyond(format!(
                "it has a bound of {count}, and the limit is {}",
                limits::SVA_BOUND
            ))),
            Ok(count) => Ok(count),
            Err(_) => Err(self.bad_bound("this bound is negative")),
        }
    }

    fn bad_bound(&self, message: &str) -> Failure {
        self.error(self.at.saturating_sub(1), message)
    }
}
