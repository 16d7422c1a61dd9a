//! What is known of a property on its system, as values and in words.

use ltl_grammar::{Dialect, Printer};
use ltl_logic::Undecided;
use ltl_logic::system::Algorithm;
use serde::Serialize;

use crate::base::wording::{code, count};
use crate::document::Property;
use crate::verdicts::Context;
use crate::verdicts::print::print;
use crate::verdicts::systems::{Answer, Counterexample, Move, Obstacle, Question, names_of};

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
    #[serde(skip)]
    details: Details,
}

/// What only the sentences need.
#[derive(Clone, Debug, Default)]
struct Details {
    /// The system and its assumptions in words, the algorithm, and how many states that saw.
    check: Option<(String, Algorithm, usize)>,
    /// The steps after which the property can no longer hold, in words.
    lost: Option<String>,
    /// An assumption under which it holds.
    remedy: Option<String>,
    /// For a view, the name of its system, and whether that can go on with hidden steps only.
    concrete: Option<(String, bool)>,
    /// Why the rest is not known.
    obstacle: Option<String>,
}

impl SystemFacts {
    /// Empty unless it is a property of a system.
    pub(super) fn of(property: Property, context: &Context) -> SystemFacts {
        let system = property.system().map(|system| system.name().to_owned());
        let mut facts = SystemFacts { system, ..SystemFacts::default() };
        let done = Question::of(property, context).map(|question| -> Result<(), Obstacle> {
            let question = question?;
            let verdict = facts.add_verdict(&question, context);
            facts.add_view(&question, context);
            Ok(verdict?)
        });
        facts.details.obstacle = done.and_then(Result::err).map(String::from);
        facts
    }

    fn add_verdict(&mut self, question: &Question, context: &Context) -> Result<(), Undecided> {
        let (Answer { outcome, doomed }, Question { model, assumptions, property, .. }) =
            (question.answer(context)?, question);
        self.details.check = Some((question.setting(), outcome.algorithm, outcome.states));
        self.holds = Some(outcome.counterexample.is_none());
        let Some(run) = outcome.counterexample else {
            (self.relative_safety, self.relative_liveness) = (Some(true), Some(true));
            return Ok(());
        };
        self.counterexample = Some(model.counterexample(&run));
        let doomed = doomed?;
        self.relative_liveness = Some(doomed.is_none());
        let remedy = doomed.is_none().then(|| question.remedy(&run, context)).flatten();
        self.details.remedy = remedy.map(|remedy| remedy.text);
        self.doomed_prefix = doomed.as_ref().map(|prefix| model.moves(prefix));
        self.details.lost = doomed.as_ref().map(|prefix| model.after(prefix));
        // What fails is not both relatively safe and relatively live.
        let is_safe =
            || question.prover(context).is_relative_safety_of(&model.system, assumptions, property);
        self.relative_safety = Some(doomed.is_some() && is_safe()?);
        Ok(())
    }

    fn add_view(&mut self, Question { model, property, .. }: &Question, context: &Context) {
        let Some((view, concrete)) = &model.view else { return };
        self.translation =
            print(&Printer::new(Dialect::Ltl), &view.translate(property), &model.atoms);
        self.simple = model.misleading_prefix(context).ok().map(|prefix| prefix.is_none());
        self.details.concrete = Some((concrete.of.name().to_owned(), view.diverges));
    }

    /// The same in sentences of Markdown.
    pub(super) fn lines(&self) -> Vec<String> {
        let Details { check, lost, remedy, concrete, obstacle } = &self.details;
        let mut lines = Vec::new();
        if let Some((setting, algorithm, states)) = check {
            let verdict = if self.holds == Some(true) { "Holds" } else { "Fails" };
            lines.push(format!(
                "**{verdict}** {setting}, by {} of {}.",
                names_of(*algorithm).1,
                count(*states, "state")
            ));
        }
        if let Some(run) = &self.counterexample {
            lines.push(format!("Counterexample: {}", code(&run.text)));
            lines.extend(
                lost.as_ref()
                    .map(|after| format!("No fairness helps: {after} it can no longer hold.")),
            );
            let is_unfair = self.relative_liveness == Some(true);
            lines.extend(is_unfair.then(|| match remedy {
                Some(text) => format!("It fails only on unfair runs, and holds if you assume {}.", code(text)),
                None => "It fails only on unfair runs, so an assumption of fairness would make it hold.".to_owned(),
            }));
        }
        if let Some((name, diverges)) = concrete {
            let name = code(name);
            lines.extend(self.simple.map(|simple| match simple {
                true => format!("The view is simple: whatever holds here given fairness also does on {name}."),
                false => format!("The view is not simple: what holds here given fairness may still fail on {name}."),
            }));
            lines.extend(diverges.then(|| format!("Some runs of {name} go on with hidden events only. The view has those only where nothing else can follow.")));
        }
        let what = if self.holds.is_some() { "More is not known" } else { "**Not checked**" };
        lines.extend(
            obstacle.as_ref().map(|why| format!("{what}, since {}.", why.trim_end_matches('?'))),
        );
        lines
    }
}
