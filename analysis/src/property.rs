//! One property of a document: the unit of work, of caching and of failure.

use std::sync::LazyLock;

use ltl_grammar::host::{Caveats, Role};
use ltl_grammar::native::StatementKind;
use ltl_grammar::{Dialect, Expr, Name, Printer, Span};
use ltl_logic::{Alphabet, Budget, Cache, Prover, Verdict};

use crate::document::{Source, Unit};
use crate::lower::Lowered;
use crate::print::print;
use crate::{Document, Finding, Key, lints};

/// What solving needs besides the question.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub budget: &'a Budget,
    pub cache: &'a Cache,
}

impl<'a> Context<'a> {
    pub(crate) fn prover(&self, alphabet: &'a Alphabet) -> Prover<'a> {
        Prover::new(alphabet, self.budget).with_cache(self.cache)
    }
}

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
            Source::Native(statement) => statement.body.as_ref().expect("units are well formed"),
            Source::Host(source) => &source.formula,
        }
    }

    /// The formula as written. A whole TLSF specification has no text, so it is printed in the native
    /// syntax; `None` if it is too large for that.
    pub fn formula_text(&self) -> Option<String> {
        if self.role() != Role::Specification {
            return Some(self.text()[self.expr().span.range()].to_owned());
        }
        let lowered = Lowered::of(*self).ok()?;
        print(&Printer::new(Dialect::Ltl), &lowered.formula, &lowered.atoms)
    }

    fn declared_name(&self) -> Option<&'a Name> {
        match &self.unit.source {
            Source::Native(statement) => statement.name.as_ref(),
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
            Source::Native(statement) if statement.kind == StatementKind::Assume => {
                Role::Assumption
            }
            Source::Native(_) => Role::Property,
            Source::Host(source) => source.role,
        }
    }

    /// Whether it is a native `let`, which is checked only through its uses.
    pub fn is_definition(&self) -> bool {
        matches!(&self.unit.source, Source::Native(statement) if statement.kind == StatementKind::Let)
    }

    pub(crate) fn parameters(&self) -> &'a [Name] {
        match &self.unit.source {
            Source::Native(statement) => &statement.parameters,
            Source::Host(_) => &[],
        }
    }

    /// The specification that it is a part of, if any. A bare formula stands alone.
    pub(crate) fn specification(&self) -> Option<&'a str> {
        match &self.unit.source {
            Source::Native(statement) => {
                matches!(statement.kind, StatementKind::Assume | StatementKind::Property)
                    .then(|| self.subject().unwrap_or_default())
            }
            Source::Host(source) => (source.role != Role::Specification).then_some(&source.scope),
        }
    }

    /// The name after `of`.
    pub(crate) fn subject(&self) -> Option<&'a str> {
        match &self.unit.source {
            Source::Native(statement) => Some(&statement.subject.as_ref()?.text),
            Source::Host(_) => None,
        }
    }

    pub(crate) fn caveats(&self) -> &'a Caveats {
        static NONE: LazyLock<Caveats> = LazyLock::new(Caveats::default);
        match &self.unit.source {
            Source::Native(_) => &NONE,
            Source::Host(source) => &source.caveats,
        }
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

    pub(crate) fn is_under_always(&self) -> bool {
        matches!(self.role(), Role::StateInvariant | Role::Invariant | Role::AssumedInvariant)
    }

    /// The class, or bounds on it. An error if the formula expands past a limit.
    pub fn classify(&self, context: &Context) -> Result<Verdict, Finding> {
        let lowered = Lowered::of(*self)?;
        Ok(context.prover(&lowered.alphabet).classify(&lowered.formula))
    }

    /// The findings that follow quickly from the class.
    pub fn class_findings(&self, verdict: &Verdict, context: &Context) -> Vec<Finding> {
        lints::Subject::new(*self, verdict, context).run(&[lints::QUICK])
    }

    /// The findings that take a search.
    pub fn lint_findings(&self, verdict: &Verdict, context: &Context) -> Vec<Finding> {
        lints::Subject::new(*self, verdict, context).run(&[lints::ON_SYSTEM, lints::SLOW])
    }

    /// The names of its atoms, in order of first appearance.
    pub fn atoms(&self) -> Vec<String> {
        Lowered::of(*self).map_or(Vec::new(), |lowered| lowered.atoms.names())
    }
}
