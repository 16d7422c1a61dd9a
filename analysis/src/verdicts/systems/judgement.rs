//! Whether a property holds of its system, and if not, whether fairness could make it hold.

use std::time::Instant;

use ltl_grammar::Span;
use ltl_logic::system::{Algorithm, DoomedPrefix, Outcome, Step};
use ltl_logic::{Formula, Prover, Strength, Undecided};
use serde::Serialize;

use super::model::mistake;
use super::{Counterexample, Model, Obstacle};
use crate::base::code::Code;
use crate::base::wording::{code, count};
use crate::document::Property;
use crate::verdicts::Context;

/// A property with all that it is checked against.
pub(crate) struct Question<'a> {
    pub(crate) model: Model<'a>,
    pub(crate) assumptions: Formula,
    assumption_count: usize,
    pub(crate) property: Formula,
}

pub(crate) struct Answer {
    pub(crate) outcome: Outcome,
    /// The steps after which the property can no longer hold, if there are any.
    pub(crate) doomed: Result<Option<Vec<Step>>, Undecided>,
}

/// The result of one run of one algorithm.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ModelCheck {
    pub holds: bool,
    pub algorithm: &'static str,
    /// Of the product of the system and the automaton.
    pub states: usize,
    /// The time of the check, without reading the system.
    pub ms: f64,
    pub counterexample: Option<Counterexample>,
}

/// Each algorithm with its name and a description.
const ALGORITHMS: [(Algorithm, &str, &str); 7] = [
    (Algorithm::Reachability, "reachability", "a reachability check"),
    (Algorithm::DepthFirst, "depth-first", "one depth-first search"),
    (Algorithm::NestedDepthFirst, "nested-depth-first", "a nested depth-first search"),
    (Algorithm::Streett, "streett", "a search for fair cycles"),
    (Algorithm::Symbolic(Strength::Terminal), "symbolic-terminal", "symbolic reachability"),
    (Algorithm::Symbolic(Strength::Weak), "symbolic-weak", "symbolic elimination"),
    (Algorithm::Symbolic(Strength::General), "symbolic-general", "nested symbolic fixpoints"),
];

pub(crate) fn names_of(algorithm: Algorithm) -> (&'static str, &'static str) {
    ALGORITHMS
        .iter()
        .find(|(known, ..)| *known == algorithm)
        .map_or(("", ""), |&(_, name, words)| (name, words))
}

impl ModelCheck {
    /// The names that [`Property::model_check`] takes.
    pub fn algorithms() -> impl Iterator<Item = &'static str> {
        ALGORITHMS.iter().map(|&(_, name, _)| name)
    }
}

impl<'a> Question<'a> {
    /// `None` unless it is a property of a well-formed system.
    pub(crate) fn of(
        property: Property<'a>,
        context: &Context,
    ) -> Option<Result<Question<'a>, Obstacle>> {
        Some(Model::of(property.system()?, context).and_then(|model| {
            if property.document().has_broken_assumption() {
                return Err(mistake(
                    Code::NotAnalysed,
                    Span::default(),
                    "an assumption has an error".into(),
                ));
            }
            let (property, (assumptions, assumed)) = (model.read(property)?, model.assumptions());
            Ok(Question { model, assumptions, assumption_count: assumed.len(), property })
        }))
    }

    /// The same, for a command that cannot go on without one.
    pub(crate) fn required(
        property: Property<'a>,
        context: &Context,
    ) -> Result<Question<'a>, String> {
        let question = Question::of(property, context);
        Ok(question.ok_or(
            "this is not a property of a well-formed system: write `property NAME of SYSTEM: ...`",
        )??)
    }

    /// As [`Question::required`], with its answer.
    pub(crate) fn answered(
        property: Property<'a>,
        context: &Context,
    ) -> Result<(Question<'a>, Answer), String> {
        let question = Question::required(property, context)?;
        let answer = question.answer(context).map_err(Obstacle::from)?;
        Ok((question, answer))
    }

    pub(crate) fn prover<'p>(&'p self, context: &Context<'p>) -> Prover<'p> {
        context.prover(&self.model.alphabet)
    }

    fn check(&self, context: &Context) -> Result<Outcome, Undecided> {
        self.prover(context).check(&self.model.system, &self.assumptions, &self.property)
    }

    /// Where nothing can save the property, the counterexample is one that shows it.
    pub(crate) fn answer(&self, context: &Context) -> Result<Answer, Undecided> {
        let mut outcome = self.check(context)?;
        let doom = match outcome.counterexample {
            Some(_) => self.prover(context).doomed_prefix(
                &self.model.system,
                &self.assumptions,
                &self.property,
            ),
            None => Ok(None),
        };
        let doomed = doom.map(|doom| {
            let DoomedPrefix { prefix, run } = doom?;
            outcome.counterexample = Some(run);
            Some(prefix)
        });
        Ok(Answer { outcome, doomed })
    }

    /// ``on `server` under 1 assumption``
    pub(crate) fn setting(&self) -> String {
        let under = (self.assumption_count > 0)
            .then(|| format!(" under {}", count(self.assumption_count, "assumption")));
        format!("on {}{}", code(self.model.of.name()), under.unwrap_or_default())
    }
}

impl Model<'_> {
    /// For a view that is not simple, the steps of its system that show it.
    pub(crate) fn misleading_prefix(
        &self,
        context: &Context,
    ) -> Result<Option<Vec<Step>>, Undecided> {
        let Some((_, concrete)) = &self.view else { return Ok(None) };
        context.prover(&self.alphabet).misleading_prefix(&concrete.system, &self.vocabulary)
    }
}

pub(crate) fn model_check(
    property: Property,
    algorithm: Option<&str>,
    context: &Context,
) -> Result<ModelCheck, String> {
    let question = Question::required(property, context)?;
    let (Question { model, assumptions, property, .. }, started) = (&question, Instant::now());
    let outcome = match algorithm {
        None => question.check(context).map(Some),
        Some(name) => {
            let named: Vec<Algorithm> = ALGORITHMS
                .iter()
                .filter(|(_, own, _)| *own == name)
                .map(|(algorithm, ..)| *algorithm)
                .collect();
            question.prover(context).check_with(&model.system, assumptions, property, &named)
        }
    };
    let unsound = || {
        format!(
            "{} cannot decide this property here: it takes a more general algorithm",
            code(algorithm.unwrap_or_default())
        )
    };
    let Outcome { algorithm, states, counterexample } =
        outcome.map_err(Obstacle::from)?.ok_or_else(unsound)?;
    Ok(ModelCheck {
        holds: counterexample.is_none(),
        algorithm: names_of(algorithm).0,
        states,
        ms: started.elapsed().as_secs_f64() * 1e3,
        counterexample: counterexample.map(|run| model.counterexample(&run)),
    })
}
