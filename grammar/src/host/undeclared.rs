//! What to say of a name in a property that the model does not declare.

use std::cell::{Cell, OnceCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::preprocessor::Preprocessed;
use super::remarks::{note, remark, replace, suggest};
use super::token::Token;
use crate::{Remark, RemarkKind, nearest};

/// Each search for a slip reads every name, so a file full of errors gets only this many.
const MOST_SEARCHES: usize = 100;

/// How much of a model a file is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Whole,
    /// It has declarations but nothing to run, so a file that includes it may declare more.
    Part,
    PropertiesOnly,
}

pub(super) struct Undeclared<'a> {
    source: &'a Preprocessed<'a>,
    extent: Extent,
    /// The tokens of the model without its properties.
    model: Vec<&'a [Token<'a>]>,
    capitals_in_model: OnceCell<FxHashSet<&'a str>>,
    /// Each word of a branch that is not taken, with the reason.
    unread_words: OnceCell<FxHashMap<&'a str, &'a str>>,
    searches: Cell<usize>,
}

impl<'a> Undeclared<'a> {
    /// `properties` are ranges of the source's tokens, in order.
    pub(super) fn new(
        source: &'a Preprocessed<'a>,
        extent: Extent,
        properties: impl Iterator<Item = std::ops::Range<usize>>,
    ) -> Undeclared<'a> {
        let (mut model, mut at) = (Vec::new(), 0);
        for property in properties {
            model.push(&source.tokens[at..property.start]);
            at = property.end;
        }
        model.push(&source.tokens[at..]);
        let (capitals_in_model, unread_words, searches) = Default::default();
        Undeclared { source, extent, model, capitals_in_model, unread_words, searches }
    }

    /// The remark on `name`, where `problem` says what is wrong with it and `known` are the names
    /// that could stand there. `None` where text that was not read may declare it.
    pub(super) fn remark<'k>(
        &self,
        name: &Token,
        problem: String,
        known: impl Iterator<Item = &'k str>,
    ) -> Option<Remark> {
        let alternatives = &self.source.alternatives;
        if alternatives.has_missing_include || self.extent == Extent::PropertiesOnly {
            return None;
        }
        if let Some(reason) = self.unread_words().get(name.text) {
            let message = format!("{problem} in the text that is read, since {reason}");
            return Some(note(name.span, message));
        }
        if self.capitals_in_model().contains(name.text) {
            let advice =
                format!("if it is a macro, give `-D {}=VALUE`, or set `defines`", name.text);
            return Some(note(name.span, format!("{problem}, though the model uses it: {advice}")));
        }
        self.searches.set(self.searches.get() + 1);
        let meant = nearest(name.text, known.take_while(|_| self.searches.get() <= MOST_SEARCHES));
        let error = |message| remark(RemarkKind::UnknownName, name.span, message);
        match (meant, &alternatives.untaken_include) {
            (Some(meant), _) => Some(suggest(
                error(format!("{problem}: did you mean `{meant}`?")),
                format!("Write `{meant}`"),
                replace(name, meant),
            )),
            (None, _) if self.extent == Extent::Part => None,
            (None, Some(reason)) => {
                let message = format!("{problem}, and an `#include` is not read, since {reason}");
                Some(note(name.span, message))
            }
            (None, None) => Some(error(problem)),
        }
    }

    fn unread_words(&self) -> &FxHashMap<&'a str, &'a str> {
        self.unread_words.get_or_init(|| {
            let branches = self.source.alternatives.unread.iter().rev();
            // A property that is not read declares nothing.
            let words = branches.flat_map(|unread| {
                let is_model = |it: &&Token| !matches!(it.text, "ltl" | "LTLSPEC" | "INVARSPEC");
                let tokens = unread.tokens.iter().take_while(is_model);
                tokens.map(|token| (token.text, unread.reason.as_str()))
            });
            words.collect()
        })
    }

    /// By convention, macros are written in capitals.
    fn capitals_in_model(&self) -> &FxHashSet<&'a str> {
        self.capitals_in_model.get_or_init(|| {
            let words = self.model.iter().copied().flatten().filter(|token| token.is_word());
            words.map(|token| token.text).filter(|it| !it.contains(char::is_lowercase)).collect()
        })
    }
}
