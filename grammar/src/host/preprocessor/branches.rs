//! The `#if`s that are open at a place, and why the text there is or is not read.

use crate::host::token::{Lexeme, Token, text_at};

#[derive(Default)]
pub(in crate::host) struct Branches<'a> {
    open: Vec<Conditional<'a>>,
    /// The indices of those that are in a branch that is not taken.
    untaken: Vec<usize>,
}

struct Conditional<'a> {
    /// The present branch's directive, without its `#`.
    directive: Vec<Token<'a>>,
    /// That of an earlier branch whose condition held.
    winner: Option<Vec<Token<'a>>>,
    is_taken: bool,
    /// Whether flags could change the choice. They cannot for `#if 0` or an include guard.
    is_variable: bool,
    /// Whether some flags would have this branch read.
    is_readable: bool,
    /// That of the present branch if it is variable, and otherwise that of the enclosing one.
    number: u32,
}

impl<'a> Branches<'a> {
    pub(in crate::host) fn is_reading(&self) -> bool {
        self.untaken.is_empty()
    }

    pub(in crate::host) fn depth(&self) -> usize {
        self.open.len()
    }

    pub(in crate::host) fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// The number of the innermost branch that flags select, or 0.
    pub(in crate::host) fn number(&self) -> u32 {
        self.open.last().map_or(0, |conditional| conditional.number)
    }

    /// Whether the next branch of the innermost `#if` could still be taken.
    pub(in crate::host) fn is_undecided(&self) -> bool {
        self.open.last().is_some_and(|it| !it.is_taken && it.winner.is_none())
    }

    /// Whether some flags would have the present text read.
    pub(in crate::host) fn is_readable(&self) -> bool {
        self.open.last().is_none_or(|conditional| conditional.is_readable)
    }

    /// Opens an `#if`. `number` is one that no branch has had.
    pub(in crate::host) fn open(
        &mut self,
        directive: &[Token<'a>],
        holds: bool,
        is_guard: bool,
        number: u32,
    ) {
        self.push(directive, None, holds, !is_guard && has_names(directive), number);
    }

    /// Goes on to an `#elif` or `#else`.
    pub(in crate::host) fn advance(&mut self, directive: &[Token<'a>], holds: bool, number: u32) {
        let Some(old) = self.close() else { return };
        let winner = old.winner.or(old.is_taken.then_some(old.directive));
        let is_variable = old.is_variable || winner.is_none() && has_names(directive);
        self.push(directive, winner, holds, is_variable, number);
    }

    pub(in crate::host) fn end(&mut self) {
        self.close();
    }

    fn push(
        &mut self,
        directive: &[Token<'a>],
        winner: Option<Vec<Token<'a>>>,
        is_taken: bool,
        is_variable: bool,
        number: u32,
    ) {
        let number = if is_variable { number } else { self.number() };
        let is_readable = self.is_readable() && (is_taken || is_variable);
        if !is_taken {
            self.untaken.push(self.open.len());
        }
        let directive = directive.to_vec();
        self.open.push(Conditional {
            directive,
            winner,
            is_taken,
            is_variable,
            is_readable,
            number,
        });
    }

    fn close(&mut self) -> Option<Conditional<'a>> {
        let closed = self.open.pop()?;
        self.untaken.pop_if(|_| !closed.is_taken);
        Some(closed)
    }

    /// Why the present text is not read, and the flags that would change that, if they are plain.
    /// `sign` is what a directive begins with.
    pub(in crate::host) fn reason(&self, sign: char, is_defined: impl Fn(&str) -> bool) -> String {
        const MOST_NAMED: usize = 4;
        let untaken = || self.untaken.iter().take(MOST_NAMED).map(|&index| &self.open[index]);
        let quoted = |directive: &[Token]| crate::code(&format!("{sign}{}", spelt(directive)));
        let cause = |conditional: &Conditional| match &conditional.winner {
            Some(winner) => format!("{} holds", quoted(winner)),
            None => format!("{} does not hold", quoted(&conditional.directive)),
        };
        let flag = |conditional: &Conditional| {
            let (name, flag) = match &conditional.winner {
                Some(winner) if text_at(&conditional.directive, 0) == "else" => {
                    flag(winner, false)?
                }
                Some(_) => return None,
                None => flag(&conditional.directive, true)?,
            };
            (!is_defined(name)).then_some(flag)
        };
        let causes = untaken().map(cause).collect::<Vec<_>>().join(" and ");
        match untaken().map(flag).collect::<Option<Vec<_>>>() {
            Some(flags) => format!("{causes}: give `{}`, or set `defines`", flags.join(" ")),
            None => format!("{causes}: choose the branch with `-D`, or set `defines`"),
        }
    }
}

fn has_names(directive: &[Token]) -> bool {
    directive[1..].iter().any(Token::is_word)
}

/// The macro, and the flag that defines it, that gives a simple condition the value `wanted`.
fn flag<'a>(directive: &[Token<'a>], wanted: bool) -> Option<(&'a str, String)> {
    let words: Vec<&Token> = directive.iter().filter(|it| !matches!(it.text, "(" | ")")).collect();
    let texts: Vec<&str> = words.iter().map(|token| token.text).collect();
    let (name, value) = match (&texts[..], wanted) {
        (["ifdef" | "elifdef" | "elsif", name] | [_, "defined", name], true) => (name, None),
        (["ifndef" | "elifndef", name] | [_, "!", "defined", name] | [_, "!", name], false) => {
            (name, None)
        }
        (["if" | "elif", name], true) => (name, None),
        ([_, name, "==" | ">=", value], true) if words[3].lexeme == Lexeme::Number => {
            (name, Some(value))
        }
        _ => return None,
    };
    Some((name, value.map_or(format!("-D {name}"), |value| format!("-D {name}={value}"))))
}

fn spelt(tokens: &[Token]) -> String {
    const MOST_TOKENS: usize = 16;
    let mut text = text_at(tokens, 0).to_owned();
    for pair in tokens.windows(2).take(MOST_TOKENS) {
        text += if pair[0].touches(&pair[1]) { "" } else { " " };
        text += pair[1].text;
    }
    if tokens.len() > MOST_TOKENS + 1 { text + " …" } else { text }
}
