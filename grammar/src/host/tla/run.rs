//! One run of TLC: a configuration with its module, and what it makes of each name that it checks.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::conditions::Atoms;
use super::config::{Config, Entry, Section};
use super::conjuncts::Cut;
use super::form::Form;
use super::meaning::Level;
use super::scope::{Binding, Evaluator, Term};
use super::syntax::Definition;
use super::translate::{Position, Translator};
use crate::host::tlc::{Check, Keyword, Model, Treatment};
use crate::{BinaryOp, Digest, Span};

pub(super) struct Run<'e, 'a> {
    pub(super) evaluator: &'e mut Evaluator<'a>,
    config: &'a Config,
    path: PathBuf,
    pub(super) model: Model,
    /// The specification cut up, if there is one that can be read.
    pub(super) specification: Cut<'a>,
}

pub(super) fn keyword(entry: &Entry) -> Option<Keyword> {
    match entry.section {
        Section::Specification => Some(Keyword::Specification),
        Section::Property => Some(Keyword::Property),
        Section::Invariant => Some(Keyword::Invariant),
        _ => None,
    }
}

impl<'e, 'a> Run<'e, 'a> {
    pub(super) fn new(evaluator: &'e mut Evaluator<'a>, config: &'a Config, path: &Path) -> Self {
        let restriction = config.first(Section::Constraint).or(config.first(Section::View));
        let entry = config.first(Section::Specification);
        let model = Model {
            specification: entry.map(|it| config.name(it).to_owned()),
            has_fairness: config.first(Section::Next).filter(|_| entry.is_none()).map(|_| false),
            strong: Some(0),
            is_machine_closed: entry.is_none(),
            has_symmetry: config.first(Section::Symmetry).is_some(),
            restriction: restriction
                .map(|it| config.text[it.keyword.range()].trim_end_matches('S').to_owned()),
        };
        let mut run =
            Run { evaluator, config, path: path.to_owned(), model, specification: Cut::default() };
        if let Some((_, term)) = entry.and_then(|it| run.definition(it)) {
            run.read_specification(term);
        }
        run
    }

    /// The definition that an entry names, and its body.
    pub(super) fn definition(&mut self, entry: &Entry) -> Option<(&'a Definition, Term<'a>)> {
        let top = self.evaluator.top();
        let Binding::Definition(definition, scope) =
            self.evaluator.lookup(top, self.config.name(entry))
        else {
            return None;
        };
        Some((
            definition,
            Term {
                node: definition.expression().filter(|_| definition.parameters.is_empty())?,
                scope,
            },
        ))
    }

    fn read_specification(&mut self, term: Term<'a>) {
        let cut = self.evaluator.cut(
            term,
            Keyword::Specification,
            Err(Span::default()),
            &self.config.values,
        );
        let traits = self.evaluator.meaning(term).traits;
        let is_sure = traits.fault.is_none()
            && !traits.may_be_temporal
            && cut.pieces.iter().all(|it| it.conjunct.treatment != Treatment::Refused);
        let fairness: Vec<_> =
            cut.pieces.iter().filter(|it| it.conjunct.treatment.needs_liveness_checker()).collect();
        // A name that was not read may bring fairness, but cannot take any away.
        self.model.has_fairness = Some(!fairness.is_empty()).filter(|&has| has || is_sure);
        self.model.strong = fairness.iter().try_fold(0u64, |sum, it| match it.conjunct.strong? {
            0 => Some(sum),
            strong => Some(sum.saturating_add(strong.saturating_mul(it.conjunct.copies?))),
        });
        self.model.is_machine_closed = is_sure && self.is_machine_closed(term);
        self.specification = cut;
    }

    /// Abadi and Lamport: `WF` and `SF` of actions that imply `Next` rule out no finite run.
    fn is_machine_closed(&mut self, specification: Term<'a>) -> bool {
        let (mut nexts, mut actions) = (Vec::new(), Vec::new());
        for (term, form) in self.leaves(specification, BinaryOp::And) {
            match form {
                _ if self.evaluator.level(term) < Level::Temporal => {}
                Form::Fair { step, .. } => actions.push(step.action),
                Form::Always(inner) if let Form::Square(step) = self.evaluator.peeled(inner).1 => {
                    nexts.push(step.action)
                }
                _ => return false,
            }
        }
        let [next] = nexts[..] else { return false };
        let parts = self.leaves(next, BinaryOp::Or).into_iter();
        let parts: FxHashSet<Digest> =
            parts.map(|(term, _)| self.evaluator.meaning(term).digest).collect();
        let disjuncts: Vec<_> =
            actions.into_iter().flat_map(|it| self.leaves(it, BinaryOp::Or)).collect();
        disjuncts.into_iter().all(|(term, form)| {
            let conjuncts = if let Form::Connective(BinaryOp::And, all) = form { all } else { &[] };
            std::iter::once(term).chain(conjuncts.iter().map(|it| term.at(it))).any(|it| {
                let leaves = self.leaves(it, BinaryOp::Or);
                !leaves.is_empty()
                    && leaves
                        .into_iter()
                        .all(|(leaf, _)| parts.contains(&self.evaluator.meaning(leaf).digest))
            })
        })
    }

    /// The operands of a conjunction or a disjunction, through names and the matching quantifier.
    fn leaves(&mut self, whole: Term<'a>, op: BinaryOp) -> Vec<(Term<'a>, Form<'a>)> {
        let (mut leaves, mut pending) = (Vec::new(), vec![whole]);
        while let Some(term) = pending.pop() {
            let (term, form) = self.evaluator.peeled(term);
            let is_link = match form {
                Form::Connective(own, _) => own == op,
                Form::Quantified { is_universal, .. } => is_universal == (op == BinaryOp::And),
                _ => false,
            };
            match is_link && self.evaluator.meaning(term).traits.fault.is_none() {
                true => pending.extend(self.evaluator.operands(term, form)),
                false => leaves.push((term, form)),
            }
        }
        leaves
    }

    /// `place` is where the formula is written in the document, or `Err` with that of its name.
    pub(super) fn check(
        &mut self,
        term: Term<'a>,
        keyword: Keyword,
        place: Result<Span, Span>,
    ) -> (Check, Cut<'a>) {
        let cut = self.evaluator.cut(term, keyword, place, &self.config.values);
        let traits = self.evaluator.meaning(term).traits;
        let mut check = Check {
            config: self.path.clone(),
            module: self.evaluator.project.files[self.evaluator.root.0].0.clone(),
            keyword,
            conjuncts: cut.pieces.iter().map(|it| it.conjunct.clone()).collect(),
            sites: Vec::new(),
            formula: None,
            is_state_predicate: traits.level == Level::State
                && !traits.is_unknown
                && !traits.is_impure,
            in_every_state: Vec::new(),
            fairness: Vec::new(),
            model: self.model.clone(),
        };
        if keyword == Keyword::Property {
            check.sites = self.evaluator.sites(term, place, true);
        }
        if check.needs_liveness_checker() && !traits.is_impure {
            self.add_formulas(term, &mut check);
        }
        (check, cut)
    }

    fn add_formulas(&mut self, term: Term<'a>, check: &mut Check) {
        let entry = self.config.first(Section::Specification);
        let specification = entry.and_then(|it| self.definition(it)).map(|(_, term)| term);
        let mut atoms = Atoms::default();
        let mut translator = Translator::new(self.evaluator, &mut atoms, term);
        check.formula = translator
            .formula(term, Position::top(false))
            .ok()
            .filter(|_| !translator.notes.is_sampled);
        let mut pending = Vec::from_iter(specification.filter(|_| check.formula.is_some()));
        while let Some(part) = pending.pop() {
            let traits = translator.evaluator.meaning(part).traits;
            match translator.evaluator.peeled(part) {
                _ if traits.level < Level::Temporal || traits.fault.is_some() => {}
                (term, Form::Connective(BinaryOp::And, all)) => {
                    pending.extend(all.iter().map(|it| term.at(it)))
                }
                (_, Form::Always(inner)) if translator.evaluator.level(inner) < Level::Temporal => {
                }
                _ => {
                    translator.notes.is_sampled = false;
                    let premise = translator.formula(part, Position::top(false)).ok();
                    check.fairness.extend(premise.filter(|_| !translator.notes.is_sampled));
                }
            }
        }
    }
}
