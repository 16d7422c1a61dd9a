//! One property of a document: the unit of work, of caching and of failure.

use std::sync::LazyLock;

use ltl_grammar::host::{Caveats, Role};
use ltl_grammar::native::{Statement, StatementKind};
use ltl_grammar::{Expr, Language, Name, Span};

use super::{Source, Unit};
use crate::base::finding::Key;
use crate::document::Document;

/// A formula, an assumption, a clause or a definition.
///
/// The findings of its stages have spans that count from [`Property::offset`], and are the same for
/// all properties with one [`Property::key`].
#[derive(Clone, Copy)]
pub struct Property<'a> {
    document: &'a Document,
    index: usize,
    unit: &'a Unit,
}

impl<'a> Property<'a> {
    pub(crate) fn new(document: &'a Document, index: usize, unit: &'a Unit) -> Property<'a> {
        Property { document, index, unit }
    }

    pub fn document(&self) -> &'a Document {
        self.document
    }

    pub(crate) fn language(&self) -> &'static Language {
        self.document.dialect().language()
    }

    pub fn index(&self) -> usize {
        self.index
    }

    pub fn key(&self) -> Key {
        self.unit.key
    }

    pub fn offset(&self) -> usize {
        self.unit.span.start
    }

    /// The whole declaration.
    pub fn span(&self) -> Span {
        self.unit.span
    }

    pub fn formula_span(&self) -> Span {
        self.expr().span.shifted(self.offset())
    }

    /// The text of [`Property::span`].
    pub fn text(&self) -> &'a str {
        &self.document.text()[self.unit.span.range()]
    }

    /// The formula as written, with spans that are places in [`Property::text`].
    pub fn expr(&self) -> &'a Expr {
        match &self.unit.source {
            Source::Native { index, .. } => {
                self.statement(*index).body.as_ref().expect("units are well formed")
            }
            Source::Host(source) => &source.formula,
        }
    }

    fn statement(&self, index: usize) -> &'a Statement {
        &self.document.native().expect("its source is native").statements()[index].statement
    }

    fn declared_name(&self) -> Option<&'a Name> {
        match &self.unit.source {
            Source::Native { index, .. } => self.statement(*index).name.as_ref(),
            Source::Host(source) => source.name.as_ref(),
        }
    }

    pub fn name(&self) -> Option<&'a str> {
        self.declared_name().map(|name| name.text.as_str())
    }

    pub fn name_span(&self) -> Option<Span> {
        self.declared_name().map(|name| name.span.shifted(self.offset()))
    }

    pub fn role(&self) -> Role {
        match &self.unit.source {
            Source::Native { kind: StatementKind::Assume, .. } => Role::Assumption,
            Source::Native { .. } => Role::Property,
            Source::Host(source) => source.role,
        }
    }

    /// Whether it is a native `let`, which is checked only through its uses.
    pub fn is_definition(&self) -> bool {
        matches!(self.unit.source, Source::Native { kind: StatementKind::Let, .. })
    }

    pub(crate) fn parameters(&self) -> &'a [Name] {
        match &self.unit.source {
            Source::Native { index, .. } => &self.statement(*index).parameters,
            Source::Host(_) => &[],
        }
    }

    /// The specification that it is a part of, if any. A bare formula stands alone.
    pub(crate) fn specification(&self) -> Option<&'a str> {
        match &self.unit.source {
            Source::Native { kind, .. } => {
                matches!(kind, StatementKind::Assume | StatementKind::Property)
                    .then(|| self.subject().unwrap_or_default())
            }
            Source::Host(source) => (source.role != Role::Specification).then_some(&source.scope),
        }
    }

    /// The name after `of`.
    pub(crate) fn subject(&self) -> Option<&'a str> {
        match &self.unit.source {
            Source::Native { index, has_subject: true, .. } => {
                Some(&self.statement(*index).subject.as_ref()?.text)
            }
            _ => None,
        }
    }

    pub(crate) fn caveats(&self) -> &'a Caveats {
        static NONE: LazyLock<Caveats> = LazyLock::new(Caveats::default);
        match &self.unit.source {
            Source::Native { .. } => &NONE,
            Source::Host(source) => &source.caveats,
        }
    }

    /// Why it has no reading in LTL, if it has none.
    #[doc(hidden)]
    pub fn why_unread(&self) -> Option<&'a str> {
        self.caveats().unread.as_deref()
    }

    /// Its role, as `classify` names it.
    #[doc(hidden)]
    pub fn role_name(&self) -> &'static str {
        if let Some(assertion) = &self.caveats().assertion {
            return assertion.directive.name();
        }
        match (self.role(), &self.caveats().tlc) {
            (Role::Assumption, Some(_)) | (Role::Specification, _) => "specification",
            (Role::Assumption | Role::AssumedInvariant, _) => "assumption",
            (Role::StateInvariant | Role::Invariant, _) => "invariant",
            (Role::Property, _) => "property",
        }
    }

    /// For TLA+, how TLC takes each of its conjuncts.
    #[doc(hidden)]
    pub fn checked_as(&self) -> Option<Vec<&'static str>> {
        Some(
            self.caveats()
                .tlc
                .as_ref()?
                .checked_as()
                .iter()
                .map(|it| it.treatment.name())
                .collect(),
        )
    }

    /// Whether a checker judges it only on the runs that are fair, or that satisfy assumptions.
    /// Finding such a run has a cost of its own, so the property's class promises no cheap check.
    pub(crate) fn is_under_fairness(&self) -> bool {
        let has_fairness = self.document.host().is_some_and(|file| !file.fairness.is_empty());
        let is_assumed = self.document.has_assumption() && self.specification().is_some();
        self.role() == Role::Property && (has_fairness || is_assumed)
    }

    pub(crate) fn is_assumption(&self) -> bool {
        matches!(self.role(), Role::Assumption | Role::AssumedInvariant)
    }

    /// Whether it is an invariant of a strict TLSF specification, which holds only for as long as
    /// the assumptions have.
    pub(crate) fn is_strict_invariant(&self) -> bool {
        self.is_under_always() && self.document.host().is_some_and(|file| file.strict)
    }

    pub(crate) fn is_under_always(&self) -> bool {
        matches!(self.role(), Role::StateInvariant | Role::Invariant | Role::AssumedInvariant)
    }
}
