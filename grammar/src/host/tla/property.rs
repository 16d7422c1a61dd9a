//! Makes the property that the analysis sees of one TLA+ formula.

use std::sync::Arc;

use super::conditions::Atoms;
use super::meaning::{Level, Meaning, Traits};
use super::project::ModuleId;
use super::scope::{Evaluator, Term};
use super::translate::{Gap, Position, Translator};
use crate::host::build::{at, constant};
use crate::host::lower::expansion;
use crate::host::tlc::Facts;
use crate::host::{Caveats, Property, Role};
use crate::{Expr, Name, Remark, Span};

/// A formula, with what is known of it so far. Spans are still places in the document.
pub(super) struct Draft {
    pub(super) span: Span,
    pub(super) name: Name,
    pub(super) role: Role,
    pub(super) formula: Result<Expr, Gap>,
    /// Nothing that is proved of the formula's parts carries over to the original.
    pub(super) is_opaque: bool,
    pub(super) facts: Facts,
}

impl Draft {
    /// `place` is where the formula is written, or `Err` with the place of a name for it.
    pub(super) fn read<'a>(
        &mut self,
        evaluator: &mut Evaluator<'a>,
        atoms: &mut Atoms,
        term: Term<'a>,
        place: Result<Span, Span>,
    ) {
        let Meaning { digest, traits: Traits { is_impure, level, .. } } = evaluator.meaning(term);
        let is_named_condition = place.is_err() && level <= Level::State;
        let is_long = is_named_condition && evaluator.subjects(term).is_none();
        if is_named_condition {
            atoms.text(digest, || self.name.text.clone());
        }
        let mut translator = Translator::new(evaluator, atoms, term);
        let formula = match self.role {
            _ if is_long => Ok(translator.whole_atom(term)),
            // Here the name is known to be a state predicate, even one from a missing module.
            Role::StateInvariant => translator
                .formula(term, Position::top(false))
                .or_else(|_| Ok(translator.whole_atom(term))),
            _ => translator.formula(term, Position::top(place.is_ok())),
        };
        let notes = translator.notes;
        self.is_opaque = notes.is_sampled || notes.is_schematic || is_impure;
        self.formula = formula.map(|formula| match place {
            Ok(_) if !self.is_opaque => formula,
            Ok(span) | Err(span) => expansion(span, formula, self.is_opaque),
        });
        self.facts.has_quantifier = notes.has_quantifier;
        self.facts.is_sampled = notes.is_sampled;
        self.facts.is_exact =
            !notes.has_quantifier && !notes.has_related_atoms && !is_long && !self.is_opaque;
    }

    /// Properties of one `scope` are compared with each other. With `None` it stands alone.
    pub(super) fn finish(mut self, scope: Option<&str>) -> Property {
        let start = self.span.start;
        let rebase = |span: &mut Span| {
            *span = Span::new(span.start.saturating_sub(start), span.end.saturating_sub(start))
        };
        let Facts { conjuncts, sites, checks, odd_strings, .. } = &mut self.facts;
        conjuncts.iter_mut().for_each(|it| rebase(&mut it.span));
        sites.iter_mut().for_each(|it| rebase(&mut it.span));
        odd_strings.iter_mut().for_each(|(span, _)| rebase(span));
        for check in checks {
            check.conjuncts.iter_mut().for_each(|it| rebase(&mut it.span));
            check.sites.iter_mut().for_each(|it| rebase(&mut it.span));
            check.in_every_state.iter_mut().for_each(|it| rebase(&mut it.span));
        }
        let scope = scope
            .filter(|_| !self.is_opaque && self.formula.is_ok() && !self.facts.is_specification);
        Property {
            span: self.span,
            role: self.role,
            scope: scope.map_or_else(|| format!("{} alone", self.name.text), str::to_owned),
            caveats: Caveats {
                unread: self.formula.as_ref().err().cloned(),
                tlc: Some(Arc::new(self.facts)),
                ..Caveats::default()
            },
            formula: self.formula.unwrap_or_else(|_| at(self.name.span, constant(true).kind)),
            name: Some(self.name),
        }
    }
}

impl Evaluator<'_> {
    /// A fault, its module, and a clause that says where and what it is.
    pub(super) fn describe(&self, fault: usize) -> (ModuleId, &Remark, String) {
        let (module, remark) = &self.memory.faults[fault];
        let line = self.project.file(*module).line(remark.span.start);
        (
            *module,
            remark,
            format!("in line {line} of `{}`, {}", self.project.name(*module), remark.message),
        )
    }
}
