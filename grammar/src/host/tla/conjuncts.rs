//! Cuts a formula into conjuncts as TLC does, and tells from each one's shape how it is checked.

use super::form::Form;
use super::meaning::Level;
use super::scope::{Evaluator, Term};
use super::sets::Values;
use super::syntax::{Bound, Definition};
use crate::host::tlc::{Conjunct, Keyword, Treatment};
use crate::{BinaryOp, Span};

const BARE_ACTION: &str = "an action is no property by itself: write `[][A]_v`";
const LOOSE_ACTION: &str = "it takes an action only in a conjunct `[][A]_v`, or in `[]<><<A>>_v`, `<>[][A]_v`, `WF` and `SF` under no other temporal operator";
const OPERATOR: &str = "it takes temporal formulas only under `[]`, `<>`, `~>`, `~`, `/\\`, `\\/`, `=>`, `IF`, `\\A` and `\\E`";
const QUANTIFIER: &str =
    "a quantifier around a temporal formula needs a finite set that does not depend on the state";

/// A conjunct, with the term that it was read from.
pub(super) struct Piece<'a> {
    pub(super) term: Term<'a>,
    pub(super) conjunct: Conjunct,
}

/// A formula cut up.
#[derive(Default)]
pub(super) struct Cut<'a> {
    pub(super) pieces: Vec<Piece<'a>>,
    /// The definitions that stand for conjuncts, and those under any operator but `/\`.
    pub(super) conjoined: Vec<&'a Definition>,
    pub(super) nested: Vec<&'a Definition>,
}

#[derive(Clone)]
struct Around {
    span: Span,
    is_written: bool,
    sets: Vec<String>,
    copies: Option<u64>,
}

/// What a formula needs, as TLC sees its negation.
#[derive(Clone, Copy)]
struct Needs {
    has_tableau: bool,
    /// The disjuncts in the normal form of the formula, and of its negation.
    cases: [u64; 2],
    strong: Option<u64>,
}

struct Cutter<'e, 'a> {
    evaluator: &'e mut Evaluator<'a>,
    values: Values<'e>,
    cut: Cut<'a>,
}

impl<'a> Evaluator<'a> {
    /// `place` is where the formula is written, or `Err` with the place of a name for it.
    pub(super) fn cut(
        &mut self,
        formula: Term<'a>,
        keyword: Keyword,
        place: Result<Span, Span>,
        values: Values,
    ) -> Cut<'a> {
        let span = place.unwrap_or_else(|name| name);
        let around = Around { span, is_written: place.is_ok(), sets: Vec::new(), copies: Some(1) };
        let mut cutter = Cutter { evaluator: self, values, cut: Cut::default() };
        if keyword == Keyword::Invariant {
            let treatment = match cutter.evaluator.level(formula) {
                Level::Constant | Level::State => Ok(Treatment::Invariant),
                _ => Err(
                    "an `INVARIANT` must be a state predicate, with no primes and no temporal operators",
                ),
            };
            cutter.add(formula, around, treatment, Needs::PLAIN);
        } else {
            cutter.split(formula, around);
        }
        if keyword == Keyword::Specification {
            as_specification(&mut cutter.cut.pieces);
        }
        cutter.cut
    }

    /// Whether TLC can write a quantifier out.
    pub(super) fn can_unroll(&mut self, term: Term<'a>, bounds: &'a [Bound]) -> bool {
        bounds.iter().all(|bound| {
            let set = bound.set.as_ref().map(|it| term.at(it));
            set.is_some_and(|it| self.level(it) == Level::Constant && !self.is_infinite(it))
        })
    }
}

/// A specification is its initial predicates, one `[][Next]_v`, and fairness.
fn as_specification(pieces: &mut [Piece]) {
    let mut has_next = false;
    for Piece { conjunct, .. } in pieces.iter_mut() {
        let refusal = match conjunct.treatment {
            Treatment::Invariant => {
                "a specification cannot have a conjunct `[]P`: put `P` into `Init` and `Next`"
            }
            Treatment::Step if !conjunct.sets.is_empty() => {
                "a specification's `[][Next]_v` cannot stand under a quantifier"
            }
            Treatment::Step if std::mem::replace(&mut has_next, true) => {
                "a specification can have only one conjunct `[][Next]_v`"
            }
            _ => continue,
        };
        (conjunct.treatment, conjunct.refusal) = (Treatment::Refused, Some(refusal));
    }
    let has = |treatment| pieces.iter().any(|it| it.conjunct.treatment == treatment);
    if !(has(Treatment::Refused) || has(Treatment::Initial) && has_next)
        && let Some(Piece { conjunct, .. }) = pieces.first_mut()
    {
        let refusal =
            "a specification needs a state predicate and a `[][Next]_v` among its conjuncts";
        (conjunct.treatment, conjunct.refusal) = (Treatment::Refused, Some(refusal));
    }
}

impl Needs {
    const PLAIN: Needs = Needs { has_tableau: false, cases: [1, 1], strong: Some(0) };
    const TABLEAU: Needs = Needs { has_tableau: true, ..Needs::PLAIN };

    fn negated(self) -> Needs {
        Needs { cases: [self.cases[1], self.cases[0]], ..self }
    }

    fn and(self, other: Needs) -> Needs {
        let has_tableau = self.has_tableau || other.has_tableau;
        let cases = [
            self.cases[0].saturating_mul(other.cases[0]),
            self.cases[1].saturating_add(other.cases[1]),
        ];
        let strong = self.strong.zip(other.strong).map(|(a, b)| a.saturating_add(b));
        Needs { has_tableau, cases: if has_tableau { cases } else { [1, 1] }, strong }
    }

    fn or(self, other: Needs) -> Needs {
        self.negated().and(other.negated()).negated()
    }
}

impl<'a> Cutter<'_, 'a> {
    fn add(
        &mut self,
        term: Term<'a>,
        around: Around,
        treatment: Result<Treatment, &'static str>,
        needs: Needs,
    ) {
        let conjunct = Conjunct {
            span: around.span,
            text: self.evaluator.short_text(term),
            treatment: treatment.unwrap_or(Treatment::Refused),
            refusal: treatment.err(),
            sets: around.sets,
            copies: around.copies,
            graphs: needs.cases[1],
            strong: needs.strong,
        };
        self.cut.pieces.push(Piece { term, conjunct });
    }

    fn split(&mut self, term: Term<'a>, mut around: Around) {
        if self.evaluator.enter(term).is_err() {
            return;
        }
        around.span = if around.is_written { term.node.span } else { around.span };
        match (self.evaluator.level(term), self.evaluator.form(term)) {
            (Level::Constant | Level::State, _) => {
                self.add(term, around, Ok(Treatment::Initial), Needs::PLAIN)
            }
            (Level::Action, _) => self.add(term, around, Err(BARE_ACTION), Needs::PLAIN),
            (_, Form::Group(inner)) => self.split(inner, around),
            (_, Form::Named(inner, definition)) => {
                if around.sets.is_empty() { &mut self.cut.conjoined } else { &mut self.cut.nested }
                    .extend(definition);
                self.split(inner, Around { is_written: false, ..around });
            }
            (_, Form::Connective(BinaryOp::And, operands)) => {
                operands.iter().for_each(|it| self.split(term.at(it), around.clone()));
            }
            (_, Form::Quantified { is_universal: true, bounds, body })
                if self.evaluator.can_unroll(term, bounds) =>
            {
                let sets = bounds.iter().filter_map(|it| Some(term.at(it.set.as_ref()?)));
                around.sets.extend(sets.map(|it| self.evaluator.short_text(it)));
                let choices = self.evaluator.choices(term, bounds, self.values);
                around.copies = match (around.copies, choices) {
                    (Some(0), _) | (_, Some(0)) => Some(0),
                    (outer, own) => outer.zip(own).map(|(a, b)| a.saturating_mul(b)),
                };
                let body = self.evaluator.fresh_instance(term, (bounds, body), "");
                self.split(body, around);
            }
            (_, Form::Always(inner)) if self.evaluator.level(inner) < Level::Temporal => {
                let is_step = self.evaluator.level(inner) == Level::Action;
                self.add(
                    term,
                    around,
                    Ok(if is_step { Treatment::Step } else { Treatment::Invariant }),
                    Needs::PLAIN,
                );
            }
            _ => {
                let needs = self.needs(term, false);
                let treatment = needs.map(|it| {
                    if it.has_tableau { Treatment::Tableau } else { Treatment::Liveness }
                });
                self.add(term, around, treatment, needs.unwrap_or(Needs::PLAIN));
            }
        }
        self.evaluator.leave();
    }

    /// Whether it is `[]<>` or `<>[]` of a state predicate or an action.
    fn is_limit(&mut self, form: Form<'a>) -> bool {
        let (Form::Always(inner) | Form::Eventually(inner)) = form else { return false };
        match (form, self.evaluator.peeled(inner).1) {
            (Form::Always(_), Form::Eventually(x)) | (Form::Eventually(_), Form::Always(x)) => {
                self.evaluator.level(x) < Level::Temporal
            }
            _ => false,
        }
    }

    /// `is_timed` tells whether a temporal operator stands around it.
    fn needs(&mut self, term: Term<'a>, is_timed: bool) -> Result<Needs, &'static str> {
        self.evaluator.enter(term).map_err(|_| OPERATOR)?;
        let needs = self.fresh_needs(term, is_timed);
        self.evaluator.leave();
        needs
    }

    fn fresh_needs(&mut self, term: Term<'a>, is_timed: bool) -> Result<Needs, &'static str> {
        let form = match self.evaluator.level(term) {
            Level::Constant => return Ok(Needs::PLAIN),
            Level::State => return Ok(Needs::TABLEAU),
            Level::Action => return Err(LOOSE_ACTION),
            Level::Temporal => self.evaluator.form(term),
        };
        if let Form::Named(_, Some(definition)) = form {
            self.cut.nested.push(definition);
        }
        match form {
            Form::Fair { .. } if is_timed => return Err(LOOSE_ACTION),
            Form::Fair { is_strong, .. } => {
                return Ok(Needs { strong: Some(is_strong.into()), ..Needs::PLAIN });
            }
            _ if !is_timed && self.is_limit(form) => return Ok(Needs::PLAIN),
            Form::Closed | Form::Connective(BinaryOp::Iff, _) => return Err(OPERATOR),
            Form::Quantified { bounds, .. } if !self.evaluator.can_unroll(term, bounds) => {
                return Err(QUANTIFIER);
            }
            _ => {}
        }
        let is_temporal = matches!(form, Form::Always(_) | Form::Eventually(_) | Form::LeadsTo(..));
        let operands = self.evaluator.operands(term, form).into_iter();
        let parts: Vec<Needs> =
            operands.map(|it| self.needs(it, is_timed || is_temporal)).collect::<Result<_, _>>()?;
        let joined = |join: fn(Needs, Needs) -> Needs| {
            parts.iter().copied().reduce(join).unwrap_or(Needs::PLAIN)
        };
        Ok(match (form, &parts[..]) {
            _ if is_temporal => Needs::TABLEAU,
            (Form::Not(_), [x]) => x.negated(),
            (Form::Connective(BinaryOp::Implies, _), [x, y]) => x.negated().or(*y),
            (Form::Connective(BinaryOp::Or, _), _) => joined(Needs::or),
            (Form::If(_), [condition, x, y]) => condition.and(*x).or(condition.negated().and(*y)),
            (Form::Quantified { is_universal, bounds, .. }, [body]) => {
                let choices = self.evaluator.choices(term, bounds, self.values);
                let copies = (1..choices.unwrap_or(1).min(1_000)).map(|_| *body);
                let all = copies.fold(*body, if is_universal { Needs::and } else { Needs::or });
                Needs { strong: all.strong.filter(|&it| it == 0 || choices.is_some()), ..all }
            }
            _ => joined(Needs::and),
        })
    }
}
