//! A system or view as the logic sees it, with the names and places that people know it by.

use std::borrow::Cow;

use ltl_grammar::native::{Machine, Structure};
use ltl_grammar::{Dialect, Expr, Printer, Span, hoa};
use ltl_logic::system::{self as logic, StreettPair, Transition, View};
use ltl_logic::{Alphabet, Atom, Binary, Formula, Kind, Undecided};
use rustc_hash::FxHashMap;

use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::base::wording::{code, nearest};
use crate::document::{Property, System};
use crate::verdicts::Context;
use crate::verdicts::lower::{Atoms, Lowering, balanced_conjunction};

/// Why a question about a system has no answer.
pub(crate) enum Obstacle {
    /// A mistake in the declaration, at a place relative to it.
    Declaration(Box<Finding>),
    /// A mistake in the property, at a place relative to it.
    Property(Box<Finding>),
    Undecided(Undecided),
}

impl From<Undecided> for Obstacle {
    fn from(why: Undecided) -> Obstacle {
        Obstacle::Undecided(why)
    }
}

impl From<Obstacle> for String {
    fn from(obstacle: Obstacle) -> String {
        match obstacle {
            Obstacle::Declaration(finding) | Obstacle::Property(finding) => finding.message,
            Obstacle::Undecided(why) => format!("the check did not finish: {why}"),
        }
    }
}

pub(crate) fn mistake(code: Code, span: Span, message: String) -> Obstacle {
    Obstacle::Declaration(Box::new(Finding::new(code, span, message)))
}

pub(crate) struct Model<'a> {
    pub(crate) of: System<'a>,
    pub(crate) system: logic::System,
    pub(crate) states: Vec<Cow<'a, str>>,
    /// The declaration's text for it, where it is written out.
    pub(crate) machine: Option<&'a Machine>,
    pub(crate) atoms: Atoms<'a>,
    /// The atoms that its properties can speak of.
    pub(crate) vocabulary: Vec<Atom>,
    pub(crate) events: Vec<Atom>,
    pub(crate) alphabet: Alphabet,
    /// For a view, the abstraction and the system that it is of.
    pub(crate) view: Option<(View, Box<Model<'a>>)>,
}

impl<'a> Model<'a> {
    pub(crate) fn of(system: System<'a>, context: &Context) -> Result<Model<'a>, Obstacle> {
        let mut model = Model {
            of: system,
            system: logic::System::default(),
            states: Vec::new(),
            machine: None,
            atoms: Atoms::default(),
            vocabulary: Vec::new(),
            events: Vec::new(),
            alphabet: Alphabet::default(),
            view: None,
        };
        match (
            &system.placed().statement.structure,
            system.declared.import.as_deref(),
            system.concrete(),
        ) {
            (Some(Structure::Written(machine)), ..) => model.write(machine)?,
            (_, Some(Ok((automaton, _))), _) => model.import(automaton),
            (Some(Structure::View(kept)), _, Some(concrete)) => {
                // The system's own mistakes are reported at the system.
                let concrete = Model::of(concrete, context).map_err(|obstacle| match obstacle {
                    Obstacle::Undecided(why) => Obstacle::Undecided(why),
                    _ => mistake(
                        Code::NotAnalysed,
                        system.name_span(),
                        "its system has an error".into(),
                    ),
                })?;
                return model.abstracting(concrete, kept, context);
            }
            _ => unreachable!("a declared system is well formed"),
        }
        model.vocabulary = (0..model.atoms.names().len() as u32).map(Atom).collect();
        Ok(model)
    }

    fn lower(&mut self, expr: &'a Expr) -> Result<Formula, Obstacle> {
        let mut lowering = Lowering::in_document(self.of.document, std::mem::take(&mut self.atoms));
        let formula = lowering.lower(expr);
        self.atoms = lowering.atoms;
        formula.map_err(|limit| Obstacle::Declaration(Box::new(limit.finding(expr.span))))
    }

    /// The distinct atoms of a list.
    fn listed(&mut self, list: &'a [Expr]) -> Result<Vec<Atom>, Obstacle> {
        let mut atoms = Vec::new();
        for expr in list {
            let problem = match *self.lower(expr)?.kind() {
                Kind::Atom(atom) if !atoms.contains(&atom) => {
                    atoms.push(atom);
                    continue;
                }
                Kind::Atom(_) => "this one is in the list already",
                _ => "this name stands for a formula",
            };
            return Err(mistake(
                Code::SyntaxError,
                expr.span,
                format!("expected a new atom: {problem}"),
            ));
        }
        Ok(atoms)
    }

    fn write(&mut self, machine: &'a Machine) -> Result<(), Obstacle> {
        const MOST_EVENTS: usize = 1_000;
        if let Some(extra) = machine.events.get(MOST_EVENTS) {
            return Err(mistake(
                Code::SyntaxError,
                extra.span,
                format!("a system has at most {MOST_EVENTS} events"),
            ));
        }
        self.events = self.listed(&machine.events)?;
        if !self.events.is_empty() {
            let row =
                |&event: &Atom| (event, self.events.iter().map(|&other| other == event).collect());
            self.alphabet.add_term(self.events.len(), self.events.iter().map(row).collect());
        }
        let mut numbers: FxHashMap<&str, usize> = FxHashMap::default();
        for name in machine.start.iter().chain(machine.states()) {
            numbers.entry(&name.text).or_insert_with(|| {
                self.states.push(Cow::Borrowed(&name.text));
                self.states.len() - 1
            });
        }
        for step in &machine.transitions {
            let label = self.lower(&step.label)?;
            if !label.is_boolean() {
                let message = "expected a condition on one step: a label has no temporal operators";
                return Err(mistake(Code::SyntaxError, step.label.span, message.into()));
            }
            let [source, target] =
                [&step.source, &step.target].map(|name| numbers[name.text.as_str()]);
            self.system.transitions.push(Transition { source, target, label, marks: 0 });
        }
        self.system.states = self.states.len();
        self.system.initial =
            machine.start.iter().map(|name| numbers[name.text.as_str()]).collect();
        self.machine = Some(machine);
        Ok(())
    }

    fn import(&mut self, automaton: &'a hoa::Automaton) {
        let atoms: Vec<Formula> =
            automaton.propositions.iter().map(|name| self.atoms.proposition(name)).collect();
        let labels = hoa_labels(automaton, &atoms);
        let transition = |&hoa::Transition { source, target, label, marks }| Transition {
            source,
            target,
            label: labels[label].clone(),
            marks,
        };
        let pair = |&hoa::StreettPair { trigger, response }| StreettPair { trigger, response };
        self.system = logic::System {
            states: automaton.states.len(),
            initial: automaton.initial.clone(),
            transitions: automaton.transitions.iter().map(transition).collect(),
            acceptance: automaton.acceptance.iter().map(pair).collect(),
        };
        let name = |(number, name): (usize, &'a Option<String>)| {
            name.as_deref().map_or_else(|| number.to_string().into(), Cow::from)
        };
        self.states = automaton.states.iter().enumerate().map(name).collect();
    }

    fn abstracting(
        mut self,
        concrete: Model<'a>,
        kept: &'a [Expr],
        context: &Context,
    ) -> Result<Model<'a>, Obstacle> {
        (self.atoms, self.alphabet, self.events) =
            (concrete.atoms.clone(), concrete.alphabet.clone(), concrete.events.clone());
        self.vocabulary = self.listed(kept)?;
        if let Some((&atom, expr)) =
            self.vocabulary.iter().zip(kept).find(|(atom, _)| !concrete.vocabulary.contains(atom))
        {
            let error = concrete.unknown(self.atoms.name(atom), expr.span, true);
            return Err(Obstacle::Declaration(Box::new(error)));
        }
        let view = context.prover(&self.alphabet).view(&concrete.system, &self.vocabulary)?;
        self.system = view.system.clone();
        self.states = (0..self.system.states).map(|state| format!("v{state}").into()).collect();
        Ok(Model { view: Some((view, Box::new(concrete))), ..self })
    }

    /// Says that it has no atom of this name. There is a fix only if the name `is_at` the span.
    fn unknown(&self, name: &str, span: Span, is_at: bool) -> Finding {
        let meant = nearest(name, self.vocabulary.iter().map(|&atom| self.atoms.name(atom)));
        let meant = meant.map(|meant| Printer::new(Dialect::Ltl).atom(meant).text);
        let verb = if self.view.is_some() { "keep" } else { "mention" };
        let message = format!("{} does not {verb} {}", code(self.of.name()), code(name));
        let error = Finding::new(Code::UnknownName, span, message).suggesting(meant.as_deref());
        Finding { fix: error.fix.filter(|_| is_at), ..error }
    }

    /// The formula of a property over this model's atoms, or the first atom that it lacks.
    pub(crate) fn read(&self, property: Property<'a>) -> Result<Formula, Obstacle> {
        let (mut lowering, span) =
            (Lowering::new(property, self.atoms.clone()), property.expr().span);
        let formula = lowering
            .whole(property)
            .map_err(|limit| Obstacle::Property(Box::new(limit.finding(span))))?;
        let Some(atom) = formula.atoms().into_iter().find(|atom| !self.vocabulary.contains(atom))
        else {
            return Ok(formula);
        };
        let name = lowering.atoms.name(atom);
        let is_named = |expr: &&Expr| matches!(&expr.kind, ltl_grammar::ExprKind::Atom(atom) if atom.text == name);
        let place = property.expr().descendants().find(is_named).map(|expr| expr.span);
        Err(Obstacle::Property(Box::new(self.unknown(
            name,
            place.unwrap_or(span),
            place.is_some(),
        ))))
    }

    /// The assumptions that are for no other system, each read over this one's atoms if it can be.
    pub(crate) fn candidate_assumptions(
        &self,
    ) -> impl Iterator<Item = (Property<'a>, Result<Formula, Obstacle>)> {
        let is_ours = |property: &Property| {
            property.is_assumption() && property.subject().is_none_or(|name| name == self.of.name())
        };
        self.of
            .document
            .properties()
            .filter(is_ours)
            .map(|property| (property, self.read(property)))
    }

    /// Those that speak only of this system's atoms, and their conjunction.
    pub(crate) fn assumptions(&self) -> (Formula, Vec<Property<'a>>) {
        let usable = self
            .candidate_assumptions()
            .filter_map(|(property, formula)| Some((formula.ok()?, property)));
        let (formulas, properties): (Vec<_>, Vec<_>) = usable.unzip();
        (balanced_conjunction(&formulas), properties)
    }
}

/// The formula of each label of an automaton, given those of its propositions.
pub(crate) fn hoa_labels(automaton: &hoa::Automaton, atoms: &[Formula]) -> Vec<Formula> {
    let mut labels: Vec<Formula> = Vec::with_capacity(automaton.labels.len());
    for label in &automaton.labels {
        labels.push(match *label {
            hoa::Label::Constant(value) => Formula::constant(value),
            hoa::Label::Proposition(index) => atoms[index].clone(),
            hoa::Label::Not(x) => labels[x].negated(),
            hoa::Label::And(x, y) => {
                Formula::binary(Binary::And, labels[x].clone(), labels[y].clone())
            }
            hoa::Label::Or(x, y) => {
                Formula::binary(Binary::Or, labels[x].clone(), labels[y].clone())
            }
        });
    }
    labels
}
