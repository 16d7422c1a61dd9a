//! What the text could be under other flags: the branches that were not taken, and the macros
//! that would differ.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Span;
use crate::host::HostFile;
use crate::host::remarks::note;
use crate::host::token::{Lexeme, Origin, Token};

#[derive(Default)]
pub(in crate::host) struct Alternatives<'a> {
    pub(in crate::host) unread: Vec<Unread<'a>>,
    /// An `#include` could not be read.
    pub(in crate::host) has_missing_include: bool,
    /// Why an `#include` in a branch that is not taken was not read.
    pub(in crate::host) untaken_include: Option<String>,
    definitions: Vec<Definition<'a>>,
}

/// Text that other flags would select.
pub(in crate::host) struct Unread<'a> {
    /// Macros are not expanded in it.
    pub(in crate::host) tokens: Vec<Token<'a>>,
    /// Completes "it is not read, since".
    pub(in crate::host) reason: String,
}

struct Definition<'a> {
    name: &'a str,
    body: Vec<Token<'a>>,
    is_conditional: bool,
}

impl<'a> Alternatives<'a> {
    /// Takes what follows a `#define` or an `#undef`, in any branch.
    pub(super) fn define(&mut self, line: &[Token<'a>], is_conditional: bool) {
        let Some((name, mut body)) = line.split_first() else { return };
        if body.first().is_some_and(|open| open.text == "(" && name.touches(open)) {
            body = &body[body.iter().position(|it| it.text == ")").map_or(0, |at| at + 1)..];
        }
        self.definitions.push(Definition { name: name.text, body: body.to_vec(), is_conditional });
    }

    /// The macros whose meaning depends on flags, directly or through one of the `declared` names.
    pub(in crate::host) fn conditional_names(
        &self,
        declared: impl IntoIterator<Item = &'a str>,
    ) -> FxHashSet<&'a str> {
        let seeds = self.definitions.iter().filter(|it| it.is_conditional).map(|it| it.name);
        self.with_users(seeds.chain(declared).collect(), |_| true)
    }

    /// The macros that, under some flags, stand for an operation with no brackets around it.
    pub(in crate::host) fn loose_macros(&self) -> FxHashSet<&'a str> {
        let is_open = |definition: &Definition| !is_closed(&definition.body);
        let seeds = self.definitions.iter().filter(|it| it.is_conditional && is_open(it));
        let is_bare = |it: &Definition| it.body.len() == 1 || is_open(it);
        self.with_users(seeds.map(|it| it.name).collect(), is_bare)
    }

    /// The names, and each macro that `passes_on` and whose text leads to one of them.
    fn with_users(
        &self,
        mut pending: Vec<&'a str>,
        passes_on: impl Fn(&Definition) -> bool,
    ) -> FxHashSet<&'a str> {
        let mut users: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        for definition in self.definitions.iter().filter(|it| !pending.is_empty() && passes_on(it))
        {
            for word in definition.body.iter().filter(|token| token.is_word()) {
                users.entry(word.text).or_default().push(definition.name);
            }
        }
        let mut found = FxHashSet::default();
        while let Some(name) = pending.pop() {
            if found.insert(name) {
                pending.extend(users.get(name).into_iter().flatten());
            }
        }
        found
    }

    /// Adds a note for each property in a branch of the document that is not taken. `place` gives
    /// the span of the property that starts at a token, if one does.
    pub(in crate::host) fn note_unread_properties(
        &self,
        place: impl Fn(&[Token]) -> Option<Span>,
        file: &mut HostFile,
    ) {
        for Unread { tokens, reason } in &self.unread {
            let starts = (0..tokens.len()).filter(|&at| tokens[at].origin == Origin::Document);
            for span in starts.filter_map(|at| place(&tokens[at..])) {
                file.facts.skipped += 1;
                file.remarks.push(note(span, format!("this property is not read, since {reason}")));
            }
        }
    }
}

/// Whether a macro's text is one operand: it has no operator outside brackets.
fn is_closed(body: &[Token]) -> bool {
    let mut depth = 0_usize;
    body.iter().enumerate().all(|(at, token)| {
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            "." | "@" | ":" => {}
            _ if depth > 0 => {}
            // Any later word is an operator such as `U`, unless it names a member.
            _ => {
                let is_operand = matches!(token.lexeme, Lexeme::Word | Lexeme::Number);
                return is_operand && (at == 0 || matches!(body[at - 1].text, "." | "@" | ":"));
            }
        }
        true
    })
}
