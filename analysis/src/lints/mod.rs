//! The lints. Each file has a check, its message, its fix and the explanation that users read.

pub(crate) mod assertions;
mod cheaper_check;
mod cheaper_form;
mod conflict;
mod dead_end;
mod eventual_implication;
mod first_step_only;
mod general_emptiness;
mod ignored_assumption;
mod impossible_condition;
mod misspelt_atom;
mod misspelt_event;
mod narrow_always;
mod needs_fairness;
mod not_machine_closed;
mod premises;
mod reading;
mod redundant;
pub(crate) mod relations;
mod scope;
mod stutter_sensitive;
mod tautology;
pub(crate) mod tlc;
pub(crate) mod undecided;
mod unsatisfiable;
mod unsound_view;
mod vacuous_subformula;
mod violated;

use std::cell::{Cell, OnceCell};

use ltl_grammar::Span;
use ltl_logic::{Class, Formula, Prover, Undecided, Verdict};

use self::impossible_condition::Settled;
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::document::{Property, System};
use crate::verdicts::Context;
use crate::verdicts::systems::{Model, Obstacle};
use crate::verdicts::written::Written;

/// What `explain CODE` and the manual say of a code.
pub(crate) struct Description {
    pub(crate) summary: &'static str,
    pub(crate) explanation: &'static str,
}

pub(crate) fn description(code: Code) -> &'static Description {
    match code {
        Code::SyntaxError => &reading::SYNTAX_ERROR,
        Code::UnknownName => &reading::UNKNOWN_NAME,
        Code::SurprisingParse => &reading::SURPRISING_PARSE,
        Code::NotAnalysed => &reading::NOT_ANALYSED,
        Code::GeneralEmptiness => &general_emptiness::DESCRIPTION,
        Code::CheaperCheck => &cheaper_check::DESCRIPTION,
        Code::CheaperForm => &cheaper_form::DESCRIPTION,
        Code::FirstStepOnly => &first_step_only::DESCRIPTION,
        Code::NarrowAlways => &narrow_always::DESCRIPTION,
        Code::EventualImplication => &eventual_implication::DESCRIPTION,
        Code::MisspeltAtom => &misspelt_atom::DESCRIPTION,
        Code::Unsatisfiable => &unsatisfiable::DESCRIPTION,
        Code::Tautology => &tautology::DESCRIPTION,
        Code::VacuousSubformula => &vacuous_subformula::DESCRIPTION,
        Code::StutterSensitive => &stutter_sensitive::DESCRIPTION,
        Code::Conflict => &conflict::DESCRIPTION,
        Code::Redundant => &redundant::DESCRIPTION,
        Code::Violated => &violated::DESCRIPTION,
        Code::NeedsFairness => &needs_fairness::DESCRIPTION,
        Code::DeadEnd => &dead_end::DESCRIPTION,
        Code::NotMachineClosed => &not_machine_closed::DESCRIPTION,
        Code::UnsoundView => &unsound_view::DESCRIPTION,
        Code::Undecided => &undecided::DESCRIPTION,
        Code::ImpossibleCondition => &impossible_condition::DESCRIPTION,
        Code::MissingFairness => &tlc::missing_fairness::DESCRIPTION,
        Code::UnsoundSymmetry => &tlc::unsound_symmetry::DESCRIPTION,
        Code::RefusedByChecker => &tlc::refused_by_checker::DESCRIPTION,
        Code::ConstrainedLiveness => &tlc::constrained_liveness::DESCRIPTION,
        Code::ChecksOneCycle => &assertions::checks_one_cycle::DESCRIPTION,
    }
}

/// A question about one property.
pub(crate) struct Lint {
    /// Completes "it was not decided".
    question: &'static str,
    /// Adds its findings. An error says that it gave up, so there may be more.
    check: fn(&Subject, &mut Vec<Finding>) -> Result<(), Undecided>,
}

/// The lints that follow quickly from the class.
const QUICK: &[Lint] = &[
    undecided::LINT,
    impossible_condition::LINT,
    scope::LINT,
    unsatisfiable::LINT,
    tautology::LINT,
    general_emptiness::LINT,
    cheaper_check::LINT,
];
pub(crate) const ON_SYSTEM: &[Lint] = &[violated::LINT];
/// The search for a cheaper form may use up the time, so it comes last.
const SLOW: &[Lint] = &[stutter_sensitive::LINT, vacuous_subformula::LINT, cheaper_form::LINT];

pub(crate) fn quick(property: Property) -> &'static [&'static [Lint]] {
    if property.caveats().assertion.is_some() { &[assertions::QUICK] } else { &[QUICK, tlc::QUICK] }
}

pub(crate) fn slow(property: Property) -> &'static [&'static [Lint]] {
    if property.caveats().assertion.is_some() { &[assertions::SLOW] } else { &[SLOW, tlc::SLOW] }
}

type SystemLint = fn(&Model, &Context) -> Result<Vec<Finding>, Undecided>;

const OF_SYSTEMS: &[SystemLint] = &[
    misspelt_event::check,
    ignored_assumption::check,
    dead_end::check,
    not_machine_closed::check,
    unsound_view::check,
];

/// The findings of a system or view itself, at places relative to its declaration.
pub(crate) fn run_on_system(
    system: System,
    model: &Result<Model, Obstacle>,
    context: &Context,
) -> Vec<Finding> {
    let undecided = |why: Undecided| {
        vec![Finding::new(
            Code::Undecided,
            system.name_span(),
            format!("the checks of this declaration did not finish: {why}"),
        )]
    };
    let mut findings = match model {
        Ok(model) => OF_SYSTEMS
            .iter()
            .flat_map(|lint| lint(model, context).unwrap_or_else(undecided))
            .collect(),
        Err(Obstacle::Declaration(mistake) | Obstacle::Property(mistake)) => {
            vec![Finding::clone(mistake)]
        }
        Err(Obstacle::Undecided(why)) => undecided(*why),
    };
    findings.dedup();
    findings
}

/// A classified property, with what several lints need computed once.
pub(crate) struct Subject<'a> {
    pub(crate) property: Property<'a>,
    pub(crate) verdict: &'a Verdict,
    pub(crate) context: &'a Context<'a>,
    written: OnceCell<Option<Written<'a>>>,
    constant: OnceCell<Result<Option<bool>, Undecided>>,
    settled_by_type: OnceCell<Vec<Settled>>,
    /// The verdict on its system, once [`ON_SYSTEM`] has found it.
    pub(crate) holds: Cell<Option<bool>>,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(
        property: Property<'a>,
        verdict: &'a Verdict,
        context: &'a Context<'a>,
    ) -> Subject<'a> {
        let (written, constant, settled_by_type, holds) = Default::default();
        Subject { property, verdict, context, written, constant, settled_by_type, holds }
    }

    /// The findings of these lints, with one `undecided` for all the questions that were given up.
    pub(crate) fn run(&self, lints: &[&[Lint]]) -> Vec<Finding> {
        let (mut findings, mut given_up) = (Vec::new(), Vec::new());
        for lint in lints.iter().copied().flatten() {
            given_up
                .extend((lint.check)(self, &mut findings).err().map(|why| (lint.question, why)));
        }
        findings.extend(undecided::finding(self, &given_up));
        findings
    }

    fn span(&self) -> Span {
        self.property.expr().span
    }

    fn written(&self) -> Option<&Written<'a>> {
        self.written.get_or_init(|| Written::with_text(self.property)).as_ref()
    }

    /// The truth value, if it is proved to be the same on every run and for every parameter value.
    pub(crate) fn constant(&self) -> Result<Option<bool>, Undecided> {
        *self.constant.get_or_init(|| {
            match self.written().filter(|_| self.verdict.at_least == Class::Bounded) {
                Some(written) => {
                    truth_value(&written.formula, self.context.prover(&written.alphabet))
                }
                None => Ok(None),
            }
        })
    }

    fn settled_by_type(&self) -> &[Settled] {
        self.settled_by_type.get_or_init(|| impossible_condition::settled_parts(self))
    }

    /// Whether a finding about its meaning as a whole, or about a condition that its type settles,
    /// has said what matters. Advice on how to write it would then be noise.
    fn is_degenerate(&self) -> bool {
        matches!(self.constant(), Ok(Some(_)))
            || self.settled_by_type().iter().any(|it| it.is_suspect)
    }

    /// Whether the property always has this value, its author did not simply write that, and no
    /// `impossible-condition` gives the reason.
    fn is_trivially(&self, value: bool) -> Result<bool, Undecided> {
        let Some(written) = self.written().filter(|_| !self.property.is_definition()) else {
            return Ok(false);
        };
        if self.constant()? != Some(value) || written.formula.atoms().is_empty() {
            return Ok(false);
        }
        let suspects: Vec<&Settled> =
            self.settled_by_type().iter().filter(|it| it.is_suspect).collect();
        if suspects.is_empty() {
            return Ok(true);
        }
        let untyped =
            written.atoms.alphabet_ignoring(|term| suspects.iter().any(|it| it.term == term));
        Ok(truth_value(&written.formula, self.context.prover(&untyped))? == Some(value))
    }
}

/// The value that a formula has on every run, if it has one.
fn truth_value(formula: &Formula, prover: Prover) -> Result<Option<bool>, Undecided> {
    let [can_hold, can_fail] =
        [formula.clone(), formula.negated()].map(|it| prover.is_satisfiable(&it));
    match (can_hold, can_fail) {
        (Ok(false), _) => Ok(Some(false)),
        (_, Ok(false)) => Ok(Some(true)),
        (can_hold, can_fail) => can_hold.and(can_fail).map(|_| None),
    }
}
