//! The conjuncts of a property as formulas over the author's own state predicates.

use super::conditions::Atoms;
use super::form::Form;
use super::lexer::column_of;
use super::meaning::Level;
use super::scope::{Evaluator, Term};
use super::translate::{Position, Translator};
use super::wording::is_closed;
use crate::host::build::unary;
use crate::host::tlc::{Keyword, Predicate, Site, Treatment};
use crate::{BinaryOp, Digest, Span, UnaryOp};

/// The search for another shape tries every combination of them.
const MOST_PREDICATES: usize = 5;
const MOST_SITES: usize = 64;

impl<'a> Evaluator<'a> {
    /// `place` is where the formula is written, or `Err` with the place of a name for it. In the
    /// first case, a conjunct that is another definition is left to that, unless `follows_names`.
    pub(super) fn sites(
        &mut self,
        formula: Term<'a>,
        place: Result<Span, Span>,
        follows_names: bool,
    ) -> Vec<Site> {
        let (mut sites, mut pending) = (Vec::new(), vec![(formula, place)]);
        while let Some((term, place)) = pending.pop().filter(|_| sites.len() < MOST_SITES) {
            let place = place.map(|_| term.node.span);
            let meaning = self.meaning(term);
            if meaning.traits.level < Level::Temporal || meaning.traits.fault.is_some() {
                continue;
            }
            match self.form(term) {
                Form::Group(inner) => pending.push((inner, place)),
                Form::Connective(BinaryOp::And, all) => {
                    pending.extend(all.iter().rev().map(|it| (term.at(it), place)))
                }
                Form::Named(inner, _) if place.is_err() || self.is_top(inner.scope) => {
                    pending.extend(
                        follows_names.then_some((inner, Err(place.unwrap_or_else(|it| it)))),
                    );
                }
                _ => sites.extend(self.site(term, place)),
            }
        }
        sites
    }

    fn site(&mut self, whole: Term<'a>, place: Result<Span, Span>) -> Option<Site> {
        let (mut body, mut quantifiers, mut is_boxed, mut is_writable) =
            (whole, Vec::new(), false, true);
        // `[](\A i : F)` is `\A i : []F`.
        loop {
            let (term, form) = self.peeled(body);
            let (term, form, has_box) = match form {
                Form::Always(inner) => {
                    let (term, form) = self.peeled(inner);
                    (term, form, true)
                }
                _ => (term, form, false),
            };
            let Form::Quantified { is_universal: true, bounds, body: inner } = form else { break };
            if self.level(term) < Level::Temporal || !self.can_unroll(term, bounds) {
                break;
            }
            let texts = self.bound_texts(term, bounds).into_iter().map(|(names, set)| {
                is_writable &= set.as_ref().is_some_and(|it| it.is_faithful)
                    && !self.has_arguments(term.scope);
                format!(r"{names} \in {}", set.map(|it| it.text).unwrap_or_default())
            });
            quantifiers.push(format!(r"\A {} :", texts.collect::<Vec<_>>().join(", ")));
            (body, is_boxed) =
                (self.fresh_instance(term, (bounds, inner), ""), is_boxed || has_box);
        }
        let pieces = self.cut(whole, Keyword::Property, place, &[]).pieces;
        let treatment = pieces.iter().map(|it| it.conjunct.treatment).max()?;
        let terms = self.predicates(body).unwrap_or_default();
        let mut atoms = Atoms::default();
        let mut translator = Translator::new(self, &mut atoms, body);
        let formula = translator.formula(body, Position::top(false)).ok()?;
        let formulas: Vec<_> = terms
            .iter()
            .map(|&it| translator.formula(it, Position::top(false)).ok())
            .collect::<Option<_>>()?;
        let mut predicates = Vec::new();
        for (term, formula) in terms.into_iter().zip(formulas) {
            let is_here = place.is_ok_and(|it| it.contains(term.node.span))
                && self.frame(term.scope) == self.frame(whole.scope)
                && !self.has_arguments(term.scope);
            let wording = self.wording(term);
            is_writable &= is_here || wording.is_faithful;
            let text = &self.project.file(self.frame(term.scope).module).text;
            predicates.push(Predicate {
                formula,
                text: if is_here { text[term.node.span.range()].to_owned() } else { wording.text },
                column: column_of(text, term.node.span.start),
                is_closed: is_closed(term.node)
                    && (is_here
                        || term.node.plain_name().is_none()
                        || !self.has_arguments(term.scope)),
                is_rigid: self.meaning(term).traits.is_rigid(),
            });
        }
        let source = &self.project.file(self.frame(whole.scope).module).text;
        Some(Site {
            span: place.unwrap_or_else(|it| it),
            column: place.ok().filter(|_| is_writable).map(|it| column_of(source, it.start)),
            text: self.short_text(whole),
            formula: if is_boxed { unary(UnaryOp::Always, formula) } else { formula },
            predicates,
            treatment,
            is_unrolled: treatment == Treatment::Invariant
                && pieces.iter().any(|it| !it.conjunct.sets.is_empty()),
            assumes_fairness: self.assumes_fairness(body),
            trigger: self.trigger(body).filter(|_| is_writable),
            is_triggered_at_start: !is_boxed && matches!(self.peeled(body).1, Form::Connective(..)),
            quantifiers,
        })
    }

    /// The largest state predicates in a formula, without their negations. `None` if there are
    /// many, or the formula has anything else.
    fn predicates(&mut self, formula: Term<'a>) -> Option<Vec<Term<'a>>> {
        let (mut found, mut pending): (Vec<(Digest, Term)>, _) = (Vec::new(), vec![formula]);
        while let Some(term) = pending.pop() {
            let (meaning, form) = (self.meaning(term), self.form(term));
            let is_sure = !meaning.traits.is_unknown
                && !meaning.traits.is_impure
                && meaning.traits.fault.is_none();
            (is_sure && found.len() <= MOST_PREDICATES).then_some(())?;
            match (meaning.traits.level, form) {
                (Level::Action, _)
                | (Level::Temporal, Form::Closed | Form::Fair { .. } | Form::Quantified { .. }) => {
                    return None;
                }
                (Level::Temporal, _)
                | (_, Form::Group(_) | Form::Not(_) | Form::Named(_, None)) => {
                    pending.extend(self.operands(term, form).into_iter().rev());
                }
                _ if matches!(self.source(term.scope, term.node.span), "TRUE" | "FALSE") => {}
                _ if found.iter().any(|(known, _)| *known == meaning.digest) => {}
                _ => found.push((meaning.digest, term)),
            }
        }
        (found.len() <= MOST_PREDICATES).then(|| found.into_iter().map(|(_, term)| term).collect())
    }

    /// Whether an implication at its top has `WF`, `SF` or an action that recurs on its left.
    fn assumes_fairness(&mut self, formula: Term<'a>) -> bool {
        let (term, Form::Connective(BinaryOp::Implies, [premise, _])) = self.peeled(formula) else {
            return false;
        };
        let pieces =
            self.cut(term.at(premise), Keyword::Property, Err(Span::default()), &[]).pieces;
        pieces.iter().any(|it| {
            it.conjunct.treatment == Treatment::Liveness && self.predicates(it.term).is_none()
        })
    }

    fn trigger(&mut self, formula: Term<'a>) -> Option<String> {
        let (whole, form) = self.peeled(formula);
        let trigger = match form {
            Form::LeadsTo(trigger, _) => trigger,
            Form::Connective(BinaryOp::Implies, [trigger, _]) => whole.at(trigger),
            Form::Always(inner) => match self.peeled(inner) {
                (term, Form::Connective(BinaryOp::Implies, [trigger, _])) => term.at(trigger),
                _ => return None,
            },
            _ => return None,
        };
        let wording = self.wording(trigger);
        (wording.is_faithful && self.level(trigger) == Level::State).then_some(wording.text)
    }
}
