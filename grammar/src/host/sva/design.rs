//! The assertions of a design, its scopes, and what a name means in each.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::host::assertion::Directive;
use crate::host::token::{Token, text_at};

pub(super) type Tokens<'t> = &'t [Token<'t>];

/// A module, a package or a block. The first is the file.
#[derive(Default)]
pub(super) struct Scope<'t> {
    pub(super) parent: Option<usize>,
    pub(super) is_package: bool,
    pub(super) names: FxHashMap<&'t str, Declared<'t>>,
    pub(super) imports: Vec<&'t str>,
    pub(super) clock: Option<Tokens<'t>>,
    pub(super) reset: Option<Tokens<'t>>,
}

#[derive(Clone, Copy)]
pub(super) enum Declared<'t> {
    /// A named property or sequence.
    Formula {
        formals: Tokens<'t>,
        body: Tokens<'t>,
    },
    Parameter {
        value: Tokens<'t>,
        can_be_overridden: bool,
    },
    Clocking(Tokens<'t>),
    /// A function, a `let` or a `genvar`, which hides a namesake further out.
    Other,
}

pub(super) struct Statement<'t> {
    /// From its label to its closing bracket.
    pub(super) tokens: Tokens<'t>,
    pub(super) label: Option<&'t Token<'t>>,
    pub(super) keyword: &'t Token<'t>,
    pub(super) directive: Directive,
    /// `None` if its bracket is never closed.
    pub(super) body: Option<Tokens<'t>>,
    pub(super) place: Place<'t>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Place<'t> {
    pub(super) scope: usize,
    pub(super) procedure: Option<Procedure>,
    /// The event that its procedure waits for.
    pub(super) clock: Option<Tokens<'t>>,
    /// It stands under an `if`, a `case` or a loop of its procedure.
    pub(super) is_guarded: bool,
    pub(super) is_in_action: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Procedure {
    Always,
    Initial,
}

#[derive(Default)]
pub(super) struct Design<'t> {
    pub(super) scopes: Vec<Scope<'t>>,
    pub(super) tokens: Tokens<'t>,
    pub(super) packages: FxHashMap<&'t str, usize>,
    /// The tokens of all the named properties and sequences that have been written out.
    pub(super) written_out: Cell<usize>,
    pub(super) statements: Vec<Statement<'t>>,
    /// The macros that are not defined, and stand where an assertion could.
    pub(super) unknown_macros: Vec<&'t Token<'t>>,
}

impl<'t> Design<'t> {
    pub(super) fn around(&self, scope: usize) -> impl Iterator<Item = (usize, &Scope<'t>)> {
        std::iter::successors(Some(scope), |&it| self.scopes[it].parent)
            .map(|it| (it, &self.scopes[it]))
    }

    fn package(&self, name: &str) -> Option<usize> {
        self.packages.get(name).copied()
    }

    /// What the `name` or `package::name` at the start of `tokens` declares, the scope of that
    /// declaration, and how many tokens the name takes.
    pub(super) fn lookup(
        &self,
        scope: usize,
        tokens: &[Token],
    ) -> Option<(Declared<'t>, usize, usize)> {
        let own = |scope: usize, name: &str| Some((*self.scopes[scope].names.get(name)?, scope));
        let name = tokens.first().filter(|it| it.is_word())?.text;
        if text_at(tokens, 1) == "::" {
            return own(self.package(name)?, text_at(tokens, 2)).map(|(it, home)| (it, home, 3));
        }
        let found = self.around(scope).find_map(|(index, scope)| {
            own(index, name)
                .or_else(|| scope.imports.iter().find_map(|it| own(self.package(it)?, name)))
        });
        found.map(|(it, home)| (it, home, 1))
    }

    /// The property or sequence that a name is one slip away from, if the name occurs nowhere else.
    pub(super) fn meant_formula(&self, scope: usize, name: &str) -> Option<&'t str> {
        let names = self.around(scope).flat_map(|(_, it)| &it.names);
        let formulas =
            names.filter(|(_, it)| matches!(it, Declared::Formula { .. })).map(|(name, _)| *name);
        crate::nearest(name, formulas)
            .filter(|_| self.tokens.iter().filter(|it| it.text == name).nth(1).is_none())
    }

    pub(super) fn has_unread_import(&self, scope: usize) -> bool {
        self.around(scope).flat_map(|(_, it)| &it.imports).any(|it| self.package(it).is_none())
    }
}
