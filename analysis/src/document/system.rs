//! A system or a view of a document.

use ltl_grammar::Span;
use ltl_grammar::native::Placed;

use super::system_table::Declared;
use crate::base::code::Code;
use crate::base::finding::{Fix, Key};
use crate::base::wording;
use crate::document::{Document, Property};

/// A well-formed `system` or `view` of a native file.
#[derive(Clone, Copy)]
pub struct System<'a> {
    pub(crate) document: &'a Document,
    pub(crate) declared: &'a Declared,
}

impl Document {
    /// The systems in source order, then the views.
    pub fn systems(&self) -> impl Iterator<Item = System<'_>> {
        self.declared_systems().iter().map(|declared| System { document: self, declared })
    }

    pub fn system(&self, name: &str) -> Option<System<'_>> {
        self.systems().find(|system| system.name() == name)
    }
}

impl<'a> Property<'a> {
    /// What it is to be checked on, if that is well formed.
    pub fn system(&self) -> Option<System<'a>> {
        self.document().system(self.subject().filter(|_| !self.is_assumption())?)
    }

    /// Whether it names a system with `of`, even a broken one.
    pub fn names_system(&self) -> bool {
        self.subject().is_some()
    }
}

impl<'a> System<'a> {
    pub(crate) fn placed(&self) -> &'a Placed {
        &self.document.native().expect("only a native file has systems").statements()
            [self.declared.statement]
    }

    pub fn name(&self) -> &'a str {
        self.placed().statement.name.as_ref().map_or("", |name| &name.text)
    }

    /// The whole declaration.
    pub fn span(&self) -> Span {
        self.placed().span()
    }

    /// Adds the comment that silences `code` for this declaration.
    pub fn allow(&self, code: Code) -> Fix {
        self.document.allow(self.span().start, code, &wording::code(self.name()))
    }

    /// Relative to the declaration.
    pub(crate) fn name_span(&self) -> Span {
        self.placed().statement.name.as_ref().map_or(Span::default(), |name| name.span)
    }

    pub(crate) fn key(&self) -> Key {
        self.declared.key
    }

    /// For a view, the system that it shows.
    pub(crate) fn concrete(&self) -> Option<System<'a>> {
        self.document.systems().nth(self.declared.concrete?)
    }
}
