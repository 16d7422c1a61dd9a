//! A temporal formula as LTL, in which a letter is a step.
//!
//! Every behaviour gives a word with the same verdict. So what is proved of the LTL formula holds
//! of the original, and its class is an upper bound. A quantifier's body is read once, for a name
//! that stands for any element. That is sound for every set that is not empty, provided that the
//! quantifier could be moved to the front. Any other is only sampled, with two elements.

use rustc_hash::FxHashSet;

use super::conditions::Atoms;
use super::form::{Form, Step};
use super::meaning::{Level, Meaning};
use super::scope::{Binding, Evaluator, Term};
use super::syntax::{Bound, Node, NodeKind};
use crate::host::build::{at, binary, chain, constant, gloss, not, unary};
use crate::host::lower::{expansion, opaque};
use crate::{BinaryOp, Digest, Expr, ExprKind, Span, UnaryOp, code};

/// Why a formula has no reading in LTL.
pub(super) type Gap = String;

pub(super) struct Translator<'e, 'a> {
    pub(super) evaluator: &'e mut Evaluator<'a>,
    atoms: &'e mut Atoms,
    shared: FxHashSet<Digest>,
    pub(super) notes: Notes,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Notes {
    pub(super) has_quantifier: bool,
    pub(super) is_sampled: bool,
    /// A parameter stands where a formula does, and its argument could be temporal.
    pub(super) is_schematic: bool,
    pub(super) has_related_atoms: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Position {
    /// The spans of the result are to be places in the document.
    is_written: bool,
    /// Whether a `\A` here, and whether an `\E`, could be moved to the front.
    frees_universal: bool,
    frees_existential: bool,
    /// If only `/\`, `[]` and `\A` stand around it: how many names those bind. Such a `\A` is true of
    /// each element, so all formulas may speak of the same one.
    universals: Option<usize>,
}

impl Position {
    pub(super) fn top(is_written: bool) -> Position {
        Position { is_written, frees_universal: true, frees_existential: true, universals: Some(0) }
    }

    fn inside(self) -> Position {
        Position { universals: None, ..self }
    }

    fn negated(self) -> Position {
        Position {
            frees_universal: self.frees_existential,
            frees_existential: self.frees_universal,
            ..self.inside()
        }
    }

    fn always(self) -> Position {
        Position { frees_existential: false, ..self }
    }

    fn eventually(self) -> Position {
        Position { frees_universal: false, ..self.inside() }
    }

    fn both_ways(self) -> Position {
        self.always().eventually()
    }

    fn elsewhere(self) -> Position {
        Position { is_written: false, ..self }
    }
}

impl<'e, 'a> Translator<'e, 'a> {
    /// For `formula` and its parts.
    pub(super) fn new(
        evaluator: &'e mut Evaluator<'a>,
        atoms: &'e mut Atoms,
        formula: Term<'a>,
    ) -> Self {
        Translator {
            shared: evaluator.shared_subjects(formula),
            evaluator,
            atoms,
            notes: Notes::default(),
        }
    }

    pub(super) fn formula(&mut self, term: Term<'a>, position: Position) -> Result<Expr, Gap> {
        self.shown_as(term, term, position)
    }

    /// A state predicate as one atom, whatever is inside it.
    pub(super) fn whole_atom(&mut self, term: Term<'a>) -> Expr {
        let text = self
            .atoms
            .text(self.evaluator.meaning(term).digest, || self.evaluator.short_text(term));
        at(Span::default(), opaque(text))
    }

    /// If `term` is one atom, `shown` gives it its name.
    fn shown_as(
        &mut self,
        term: Term<'a>,
        shown: Term<'a>,
        position: Position,
    ) -> Result<Expr, Gap> {
        self.evaluator
            .enter(term)
            .map_err(|fault| self.evaluator.memory.faults[fault].1.message.clone())?;
        let result = self.translated(term, shown, position);
        self.evaluator.leave();
        result
    }

    fn translated(
        &mut self,
        term: Term<'a>,
        shown: Term<'a>,
        position: Position,
    ) -> Result<Expr, Gap> {
        use {BinaryOp::*, UnaryOp::*};
        let span = if position.is_written { term.node.span } else { Span::default() };
        let traits = self.evaluator.meaning(term).traits;
        let is_temporal = traits.level == Level::Temporal;
        let closed =
            |body: Expr| if position.is_written { expansion(span, body, false) } else { body };
        let formula = match self.evaluator.form(term) {
            Form::Group(inner) => {
                let shown = if std::ptr::eq(shown.node, term.node) { inner } else { shown };
                at(span, ExprKind::Group(Box::new(self.shown_as(inner, shown, position)?)))
            }
            Form::Named(inner, _) if is_temporal || self.is_worth_opening(inner) => {
                closed(self.shown_as(inner, shown, position.elsewhere())?)
            }
            Form::Not(x) => not(self.formula(x, position.negated())?),
            Form::Connective(op, operands) => {
                let place = |index| match op {
                    And => position,
                    Implies if index == 0 => position.negated(),
                    Iff => position.both_ways(),
                    _ => position.inside(),
                };
                let parts = operands
                    .iter()
                    .enumerate()
                    .map(|(index, it)| self.formula(term.at(it), place(index)));
                chain(op, parts.collect::<Result<_, _>>()?)
            }
            Form::Always(x) => {
                let body = self.formula(x, position.always())?;
                match self.evaluator.peeled(x).1 {
                    Form::Square(step) if position.universals.is_some() => {
                        let [action, subscript] = self.texts(step);
                        let english = format!(
                            "every step satisfies {action} or leaves {subscript} unchanged"
                        );
                        closed(gloss(span, english, vec![unary(Always, body)]))
                    }
                    _ => unary(Always, body),
                }
            }
            Form::Eventually(x) => unary(Eventually, self.formula(x, position.eventually())?),
            Form::LeadsTo(x, y) => {
                let trigger = self.formula(x, position.always().negated())?;
                let mut goal = unary(Eventually, self.formula(y, position.both_ways())?);
                if let Some(operation) = term.node.operation().filter(|_| position.is_written) {
                    goal.span = goal.span.cover(operation.at);
                }
                unary(Always, binary(Implies, trigger, goal))
            }
            Form::If([condition, x, y]) if is_temporal => {
                let inner = position.elsewhere();
                let condition = self.formula(condition, inner.both_ways())?;
                let then = binary(Implies, condition.clone(), self.formula(x, inner.inside())?);
                closed(binary(
                    And,
                    then,
                    binary(Implies, not(condition), self.formula(y, inner.inside())?),
                ))
            }
            Form::Square(step) => closed(binary(Or, self.action(step), self.unchanged(step))),
            Form::Angle(step) => closed(self.change(step)),
            Form::Fair { is_strong, step } => closed(self.fairness(is_strong, step)),
            Form::Quantified { is_universal, bounds, body } if is_temporal => {
                self.quantified(term, is_universal, (bounds, body), position)?
            }
            _ if is_temporal => return Err(self.obstacle(term)),
            _ if traits.may_be_temporal => {
                let text = code(&self.evaluator.short_text(term));
                return Err(format!("{text} depends on a name that was not read"));
            }
            _ => self.leaf(term, shown),
        };
        Ok(at(span, formula.kind))
    }

    fn is_worth_opening(&mut self, condition: Term<'a>) -> bool {
        let is_action = self.evaluator.level(condition) == Level::Action;
        let subjects = self.evaluator.subjects(condition).filter(|_| !is_action);
        subjects.is_some_and(|all| all.len() == 1 || all.iter().any(|it| self.shared.contains(it)))
    }

    fn leaf(&mut self, term: Term<'a>, shown: Term<'a>) -> Expr {
        match (&term.node.kind, self.evaluator.source(term.scope, term.node.span)) {
            (NodeKind::Literal, text @ ("TRUE" | "FALSE")) => return constant(text == "TRUE"),
            (NodeKind::Name(path), _) => {
                let binding = self.evaluator.resolve(term.scope, path);
                self.notes.is_schematic |=
                    matches!(binding, Binding::Value(it, _) if it.traits.may_vary);
            }
            _ => {}
        }
        self.notes.has_related_atoms |= !self.evaluator.is_plain_test(term);
        at(Span::default(), ExprKind::Atom(self.evaluator.atom(term, shown, self.atoms)))
    }

    fn obstacle(&mut self, term: Term<'a>) -> Gap {
        let symbol = match &term.node.kind {
            NodeKind::Operator(operation) => operation.symbol,
            NodeKind::Binder { symbol, .. } => symbol,
            _ => "",
        };
        match symbol {
            r"\EE" | r"\AA" => {
                format!("`{symbol}` hides a variable, and that can change a formula's class")
            }
            "-+->" | "CASE" => {
                format!("`{symbol}` between temporal formulas has no reading in LTL")
            }
            _ => format!(
                "{} is a temporal formula that cannot be written out",
                code(&self.evaluator.short_text(term))
            ),
        }
    }

    fn texts(&mut self, step: Step<'a>) -> [String; 2] {
        [step.action, step.subscript].map(|it| code(&self.evaluator.short_text(it)))
    }

    fn action(&mut self, step: Step<'a>) -> Expr {
        self.notes.has_related_atoms = true;
        self.whole_atom(step.action)
    }

    fn unchanged(&mut self, step: Step<'a>) -> Expr {
        let meaning = Meaning::applied("UNCHANGED", &[self.evaluator.meaning(step.subscript)], 0);
        let text = || format!("UNCHANGED {}", self.evaluator.short_text(step.subscript));
        at(Span::default(), opaque(self.atoms.text(meaning.digest, text)))
    }

    /// `<<A>>_v`
    fn change(&mut self, step: Step<'a>) -> Expr {
        binary(BinaryOp::And, self.action(step), not(self.unchanged(step)))
    }

    /// With `e` for `ENABLED <<A>>_v`: WF is `G F(!e | <<A>>_v)`, and SF is `F G !e | G F <<A>>_v`.
    fn fairness(&mut self, is_strong: bool, step: Step<'a>) -> Expr {
        use UnaryOp::*;
        let parts = [step.action, step.subscript].map(|it| self.evaluator.meaning(it));
        let context = self.evaluator.frame(step.action.scope).context;
        let enabled =
            Meaning::applied("ENABLED", &[Meaning::applied(">>_", &parts, context)], context);
        let (change, [action, subscript]) = (self.change(step), self.texts(step));
        let text = || format!("ENABLED {}", self.evaluator.short_text(step.action));
        let disabled = not(at(Span::default(), opaque(self.atoms.text(enabled.digest, text))));
        let often = |it| unary(Always, unary(Eventually, it));
        let (fair, formula) = match is_strong {
            true => (
                "strongly fair: if it is enabled again and again, it happens again and again",
                binary(BinaryOp::Or, unary(Eventually, unary(Always, disabled)), often(change)),
            ),
            false => (
                "weakly fair: whenever it stays enabled, it happens in the end",
                often(binary(BinaryOp::Or, disabled, change)),
            ),
        };
        let english = format!("a step of {action} that changes {subscript} is {fair}");
        gloss(Span::default(), english, vec![formula])
    }

    fn quantified(
        &mut self,
        term: Term<'a>,
        is_universal: bool,
        binder: (&'a [Bound], &'a Node),
        position: Position,
    ) -> Result<Expr, Gap> {
        let texts = self.evaluator.bound_texts(term, binder.0).into_iter().map(|(names, set)| {
            format!(
                "{}{}",
                code(&names),
                set.map(|it| format!(" in {}", code(&it.text))).unwrap_or_default()
            )
        });
        let english = format!(
            "for {} {}, ",
            if is_universal { "every" } else { "some" },
            texts.collect::<Vec<_>>().join(" and ")
        );
        let span = if position.is_written { term.node.span } else { Span::default() };
        let mut sets = binder.0.iter().filter_map(|bound| bound.set.as_ref());
        let is_free =
            if is_universal { position.frees_universal } else { position.frees_existential }
                && sets.all(|set| self.evaluator.level(term.at(set)) == Level::Constant);
        self.notes.has_quantifier = true;
        if is_free {
            let mut universals = position.universals.filter(|_| is_universal);
            let body = match &mut universals {
                Some(count) => self.evaluator.instance_of(term, binder, "", |set| {
                    *count += 1;
                    Meaning::combined(("each", *count), &[set])
                }),
                None => self.evaluator.fresh_instance(term, binder, ""),
            };
            return Ok(gloss(
                span,
                english,
                vec![self.formula(body, Position { universals, ..position })?],
            ));
        }
        self.notes.is_sampled = true;
        let mut sample = |suffix| {
            let body = self.evaluator.fresh_instance(term, binder, suffix);
            self.formula(body, position.elsewhere().inside())
        };
        let (first, second) = (sample("")?, sample("₂")?);
        let both =
            binary(if is_universal { BinaryOp::And } else { BinaryOp::Or }, first.clone(), second);
        Ok(expansion(span, gloss(Span::default(), english, vec![both, first]), false))
    }
}
