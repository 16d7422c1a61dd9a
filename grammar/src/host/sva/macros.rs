//! A macro's definition, and its text for one use.

use bumpalo::Bump;

use super::lexer::{closer, split, tokenize};
use crate::Span;
use crate::host::limits;
use crate::host::token::{Origin, Token, text_at};

/// Its name and its default.
type Parameter<'a> = (&'a str, Option<Vec<Token<'a>>>);

pub(super) struct Macro<'a> {
    /// `None` for a macro that takes no arguments.
    pub(super) parameters: Option<Vec<Parameter<'a>>>,
    pub(super) body: Vec<Token<'a>>,
}

impl<'a> Macro<'a> {
    /// `line` is all that follows `` `define``, from the name on.
    pub(super) fn read(line: &[Token<'a>]) -> Macro<'a> {
        let has_parameters = text_at(line, 1) == "(" && line[0].touches(&line[1])
            || text_at(line, 1) == "(" && line[0].span == line[1].span;
        let Some(close) = closer(line, 1).filter(|_| has_parameters) else {
            return Macro { parameters: None, body: line[1..].to_vec() };
        };
        let parameters = split(&line[2..close], ",").into_iter().filter(|it| !it.is_empty());
        let parameter =
            |it: &[Token<'a>]| (it[0].text, (text_at(it, 1) == "=").then(|| it[2..].to_vec()));
        Macro {
            parameters: Some(parameters.map(parameter).collect()),
            body: line[close + 1..].to_vec(),
        }
    }

    /// The arguments keep their own places, and all else stands at `site`.
    pub(super) fn applied(
        &self,
        arguments: &[&[Token<'a>]],
        site: (Span, Origin),
        arena: &'a Bump,
    ) -> Result<Vec<Token<'a>>, String> {
        let parameters = self.parameters.as_deref().unwrap_or_default();
        let given = if matches!(arguments, [[]]) { 0 } else { arguments.len() };
        let needed =
            parameters.iter().rposition(|(_, default)| default.is_none()).map_or(0, |it| it + 1);
        if given > parameters.len() || arguments.len() < needed {
            let expected = if given > parameters.len() {
                format!("at most {}", parameters.len())
            } else {
                format!("at least {needed}")
            };
            return Err(format!("takes {expected} arguments, and is given {given}"));
        }
        let placed = |token: &Token<'a>| Token {
            span: site.0,
            origin: site.1,
            starts_line: false,
            ..*token
        };
        let (mut text, mut is_pasted, mut was_empty): (Vec<Token<'a>>, _, _) =
            (Vec::new(), false, true);
        for token in &self.body {
            if token.text == "``" {
                is_pasted = !was_empty;
                continue;
            }
            let start = text.len();
            match parameters.iter().position(|(name, _)| *name == token.text) {
                None => text.push(placed(token)),
                Some(index) => {
                    match (arguments.get(index).filter(|it| !it.is_empty()), &parameters[index].1) {
                        (Some(argument), _) => text
                            .extend(argument.iter().map(|it| Token { starts_line: false, ..*it })),
                        (None, default) => text.extend(default.iter().flatten().map(placed)),
                    }
                }
            }
            was_empty = text.len() == start && !is_pasted;
            if std::mem::take(&mut is_pasted) && text.len() > start {
                let joined = arena.alloc_str(&[text[start - 1].text, text[start].text].concat());
                if let [only] = tokenize(joined).tokens[..] {
                    text.splice(start - 1..=start, [placed(&only)]);
                }
            }
            if text.len() > limits::MACRO_TOKENS {
                break;
            }
        }
        Ok(text)
    }
}
