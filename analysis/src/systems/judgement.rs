//! Whether a property holds of its system, and what is left to hope for where it does not.

use std::time::Instant;

use ltl_grammar::{Dialect, Printer};
use ltl_logic::system::{Algorithm, DoomedPrefix, Outcome, Step};
use ltl_logic::{Formula, Prover, Strength, Undecided};
use serde::Serialize;

use super::model::mistake;
use super::{Counterexample, Model, Move, Obstacle};
use crate::print::print;
use crate::wording::{code, count};
use crate::{Code, Context, Property, Span};

/// A property with all that it is checked against.
pub(crate) struct Question<'a> {
    pub(crate) model: Model<'a>,
    pub(super) assumptions: Formula,
    assumption_count: usize,
    pub(super) property: Formula,
}

pub(crate) struct Answer {
    pub(crate) outcome: Outcome,
    /// The steps after which the property can no longer hold, if there are any.
    pub(crate) doomed: Result<Option<Vec<Step>>, Undecided>,
}

/// What is proved of a property of a system. Unknown is `None`.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct SystemFacts {
    pub system: Option<String>,
    pub holds: Option<bool>,
    pub counterexample: Option<Counterexample>,
    /// The steps after which the property can no longer hold.
    pub doomed_prefix: Option<Vec<Move>>,
    /// For a view, whether it preserves relative liveness.
    pub simple: Option<bool>,
    /// For a view, the property as one of the concrete system.
    pub translation: Option<String>,
    #[serde(skip)]
    pub(crate) relative_safety: Option<bool>,
    #[serde(skip)]
    pub(crate) relative_liveness: Option<bool>,
    /// The same in sentences, in Markdown.
    #[serde(skip)]
    pub(crate) lines: Vec<String>,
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

fn names_of(algorithm: Algorithm) -> (&'static str, &'static str) {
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
    pub(super) fn required(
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

    pub(super) fn prover<'p>(&'p self, context: &Context<'p>) -> Prover<'p> {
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

    fn add_verdict(&self, facts: &mut SystemFacts, context: &Context) -> Result<(), Undecided> {
        let (Answer { outcome, doomed }, model) = (self.answer(context)?, &self.model);
        let Outcome { algorithm, states, counterexample } = outcome;
        let verdict = if counterexample.is_some() { "Fails" } else { "Holds" };
        facts.lines.push(format!(
            "**{verdict}** {}, by {} of {}.",
            self.setting(),
            names_of(algorithm).1,
            count(states, "state")
        ));
        facts.holds = Some(counterexample.is_none());
        let Some(run) = counterexample else {
            (facts.relative_safety, facts.relative_liveness) = (Some(true), Some(true));
            return Ok(());
        };
        let shown = facts.counterexample.insert(model.counterexample(&run));
        facts.lines.push(format!("Counterexample: {}", code(&shown.text)));
        let doomed = doomed?;
        facts.relative_liveness = Some(doomed.is_none());
        facts.doomed_prefix = doomed.as_ref().map(|prefix| model.moves(prefix));
        facts.lines.push(match &doomed {
            Some(prefix) => {
                format!("No fairness helps: {} it can no longer hold.", model.after(prefix))
            }
            None => "Some fairness would make it hold: it is never too late.".to_owned(),
        });
        // What fails is not both relatively safe and relatively live.
        let is_safe = doomed.is_some()
            && self.prover(context).is_relative_safety_of(
                &model.system,
                &self.assumptions,
                &self.property,
            )?;
        facts.relative_safety = Some(is_safe);
        Ok(())
    }

    fn add_view(&self, facts: &mut SystemFacts, context: &Context) {
        let Some((view, concrete)) = &self.model.view else { return };
        let name = code(concrete.of.name());
        facts.translation =
            print(&Printer::new(Dialect::Ltl), &view.translate(&self.property), &self.model.atoms);
        facts.simple = self.model.misleading_prefix(context).ok().map(|prefix| prefix.is_none());
        facts.lines.extend(facts.simple.map(|simple| match simple {
            true => {
                format!("The view is simple: what fairness can give here, it can give on {name}.")
            }
            false => format!(
                "The view is not simple, so fairness may not do for {name} what it does here."
            ),
        }));
        facts.lines.extend(view.diverges.then(|| format!("Some runs of {name} go on with hidden events only. The view has those only where nothing else can follow.")));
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

impl SystemFacts {
    /// Empty unless it is a property of a system.
    pub(crate) fn of(property: Property, context: &Context) -> SystemFacts {
        let mut facts = SystemFacts {
            system: property.system().map(|system| system.name().to_owned()),
            ..SystemFacts::default()
        };
        let done = Question::of(property, context).map(|question| -> Result<(), Obstacle> {
            let question = question?;
            let verdict = question.add_verdict(&mut facts, context);
            question.add_view(&mut facts, context);
            Ok(verdict?)
        });
        if let Some(Err(obstacle)) = done {
            let what = if facts.holds.is_some() { "More is not known" } else { "**Not checked**" };
            facts
                .lines
                .push(format!("{what}, since {}.", String::from(obstacle).trim_end_matches('?')));
        }
        facts
    }
}

impl Property<'_> {
    /// Checks it on its system by the algorithm of that name, or else by the cheapest that is sound.
    pub fn model_check(
        &self,
        algorithm: Option<&str>,
        context: &Context,
    ) -> Result<ModelCheck, String> {
        let question = Question::required(*self, context)?;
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
}
