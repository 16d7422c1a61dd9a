//! State predicates and actions as atoms, and what ties one atom to another.

use rustc_hash::{FxHashMap, FxHashSet};

use super::form::Form;
use super::meaning::{Level, Meaning};
use super::scope::{Binding, Evaluator, Term};
use super::syntax::NodeKind;
use crate::{Atom, Comparison, Digest, Relation, Value};

/// A named condition with more atoms stays one atom.
const MOST_LEAVES: usize = 12;

/// Gives each condition a text that no other has.
#[derive(Default)]
pub(super) struct Atoms {
    texts: FxHashMap<Digest, String>,
    taken: FxHashSet<String>,
}

impl Atoms {
    pub(super) fn text(&mut self, digest: Digest, wanted: impl FnOnce() -> String) -> String {
        let fresh = || {
            let wanted = wanted();
            let numbered = (2..).map(|number| format!("{wanted} ({number})"));
            let mut texts = std::iter::once(wanted.clone()).chain(numbered);
            texts.find(|it| self.taken.insert(it.clone())).expect("the numbers do not end")
        };
        self.texts.entry(digest).or_insert_with(fresh).clone()
    }
}

/// `subject relation value`, where the subject has one value in each state.
struct Test<'a> {
    subject: Term<'a>,
    relation: Relation,
    other: Term<'a>,
    is_membership: bool,
}

impl<'a> Evaluator<'a> {
    /// `shown` is the term whose text names the atom.
    pub(super) fn atom(&mut self, term: Term<'a>, shown: Term<'a>, atoms: &mut Atoms) -> Atom {
        let text = atoms.text(self.meaning(term).digest, || self.short_text(shown));
        let comparison = self.test(term).map(|Test { subject, relation, other, is_membership }| {
            let (subject, other_digest) =
                (self.meaning(subject).digest, self.meaning(other).digest);
            let value = self.literal(other).filter(|_| !is_membership);
            let value =
                value.unwrap_or_else(|| Value::Opaque(format!("{is_membership} {other_digest:?}")));
            Box::new(Comparison { term: format!("{subject:?}"), relation, value })
        });
        Atom { text, comparison }
    }

    fn test(&mut self, term: Term<'a>) -> Option<Test<'a>> {
        use Relation::*;
        let operation = term.node.operation()?;
        let (relation, mirrored) = match operation.symbol {
            "=" | r"\in" => (Equal, Equal),
            "#" | r"\notin" => (NotEqual, NotEqual),
            "<" => (Less, Greater),
            ">" => (Greater, Less),
            "<=" => (LessOrEqual, GreaterOrEqual),
            ">=" => (GreaterOrEqual, LessOrEqual),
            _ => return None,
        };
        let is_pure = !self.meaning(term).traits.is_impure;
        (is_pure && self.overloaded(term.scope, operation.symbol).is_none()).then_some(())?;
        let [left, right] = [0, 1].map(|index| term.at(&operation.operands[index]));
        let is_membership = operation.symbol.starts_with('\\');
        Some(match !is_membership && self.literal(left).is_some() {
            true => Test { subject: right, relation: mirrored, other: left, is_membership },
            false => Test { subject: left, relation, other: right, is_membership },
        })
    }

    /// A string, or a whole number in a specification that has no others.
    fn literal(&mut self, term: Term<'a>) -> Option<Value> {
        matches!(term.node.kind, NodeKind::Literal).then_some(())?;
        let text = self.source(term.scope, term.node.span);
        match text.parse() {
            Ok(number) if !self.project.has_reals => Some(Value::Integer(number)),
            _ => (text.starts_with('"') && !text.contains('\\'))
                .then(|| Value::Symbol(text.to_owned())),
        }
    }

    /// Whether it tests one variable against a literal, so that nothing unseen ties it to other such tests.
    pub(super) fn is_plain_test(&mut self, term: Term<'a>) -> bool {
        let subject = match self.test(term) {
            Some(test) if !test.is_membership && self.literal(test.other).is_some() => test.subject,
            _ => term,
        };
        let name = subject.node.plain_name().map(|it| self.source(subject.scope, it));
        name.is_some_and(|it| matches!(self.lookup(subject.scope, it), Binding::Variable(_)))
    }

    /// What the atoms of a condition are about. `None` if they are too many to look into.
    pub(super) fn subjects(&mut self, term: Term<'a>) -> Option<Vec<Digest>> {
        let (mut subjects, mut pending) = (Vec::new(), vec![term]);
        for _ in 0..4 * MOST_LEAVES {
            let Some(term) = pending.pop() else { return Some(subjects) };
            match self.peeled(term) {
                (_, Form::Not(inner)) => pending.push(inner),
                (term, Form::Connective(_, operands)) => {
                    pending.extend(operands.iter().map(|it| term.at(it)))
                }
                (term, _) => {
                    let subject = self.test(term).map_or(term, |test| test.subject);
                    subjects.push(self.meaning(subject).digest);
                }
            }
            (subjects.len() + pending.len() <= MOST_LEAVES).then_some(())?;
        }
        None
    }

    /// The subjects that occur more than once among the different state predicates of a formula. Only
    /// a named predicate with such a subject is worth looking into: its name says more than its parts.
    pub(super) fn shared_subjects(&mut self, formula: Term<'a>) -> FxHashSet<Digest> {
        let (mut predicates, mut seen, mut shared) =
            (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
        let mut pending = vec![formula];
        while let Some(term) = pending.pop() {
            let Meaning { digest: own, traits } = self.meaning(term);
            if traits.fault.is_some() || traits.level < Level::Temporal && !predicates.insert(own) {
                continue;
            }
            match (traits.level, self.form(term)) {
                (Level::Action, _) => {}
                (Level::Temporal, form) => pending.extend(self.operands(term, form)),
                _ => {
                    let subjects = self.subjects(term).into_iter().flatten();
                    shared.extend(subjects.filter(|&it| !seen.insert(it)));
                }
            }
        }
        shared
    }

    /// The formulas directly inside this one. A quantifier's names are told apart by their sets alone.
    pub(super) fn operands(&mut self, term: Term<'a>, form: Form<'a>) -> Vec<Term<'a>> {
        match form {
            Form::Group(x)
            | Form::Named(x, _)
            | Form::Not(x)
            | Form::Always(x)
            | Form::Eventually(x) => vec![x],
            Form::Connective(_, operands) => operands.iter().map(|it| term.at(it)).collect(),
            Form::LeadsTo(x, y) => vec![x, y],
            Form::If(all) => all.into(),
            Form::Quantified { bounds, body, .. } => {
                vec![self.instance_of(term, (bounds, body), "", |set| set)]
            }
            Form::Closed | Form::Square(_) | Form::Angle(_) | Form::Fair { .. } => Vec::new(),
        }
    }
}
