//! Everything that can be proved of one property besides its class. Unknown is `None`.

use ltl_grammar::host::Role;
use ltl_grammar::{Dialect, Printer};
use ltl_logic::{Binary, Class, Formula, UntilRelease, Verdict};
use serde::Serialize;

use crate::document::Property;
use crate::explain::SystemFacts;
use crate::lints;
use crate::rewrite::{Renderer, cheaper_form};
use crate::verdicts::Context;
use crate::verdicts::english::Reading;
use crate::verdicts::lower::{Lowered, Trust, balanced_conjunction, lower_together};
use crate::verdicts::print::print;
use crate::verdicts::trace::{self, Examples, Witness};
use crate::verdicts::written::Written;

#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Facts {
    /// What it says, in Markdown: a sentence, or a list where it is long.
    pub english: Option<String>,
    pub satisfiable: Option<bool>,
    pub valid: Option<bool>,
    /// Every finite run can go on so that the property holds.
    pub liveness: Option<bool>,
    pub stutter_invariant: Option<bool>,
    pub streett_pairs: Option<usize>,
    pub until_release: Option<String>,
    pub until_release_written: String,
    pub rewrite: Option<String>,
    pub safety_part: Option<String>,
    pub liveness_part: Option<String>,
    pub witnesses: Vec<Witness>,
    #[serde(flatten)]
    pub examples: Examples,
    #[serde(flatten)]
    pub under_assumptions: UnderAssumptions,
    #[serde(flatten)]
    pub on_system: SystemFacts,
}

/// Of "the assumptions imply the property", which is what a checker runs.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct UnderAssumptions {
    #[serde(skip)]
    pub(crate) has_assumptions: bool,
    #[serde(skip)]
    pub(crate) class: Option<Class>,
    pub class_under_assumptions: Option<&'static str>,
    pub check_under_assumptions: Option<&'static str>,
    /// Relative to the assumptions, and to the system where it is a property of one.
    pub relative_safety: Option<bool>,
    pub relative_liveness: Option<bool>,
}

pub(crate) fn facts(property: Property, verdict: &Verdict, context: &Context) -> Facts {
    let Ok(lowered) = Lowered::of(property) else { return Facts::default() };
    let mut facts = Facts::without_forms(property, &lowered, verdict, context);
    facts.add_forms(property, &lowered, verdict, context);
    facts
}

/// The cheaper form that the hover shows.
pub(crate) fn cheaper_text(
    property: Property,
    verdict: &Verdict,
    context: &Context,
) -> Option<String> {
    let lower = cheaper_form(&Written::with_text(property)?, verdict, context);
    lower.map(|rewritten| rewritten.text).or_else(|| lints::tlc::cheaper_text(property, context))
}

impl Facts {
    /// What a hover shows, the quickest first.
    pub(crate) fn essentials(
        property: Property,
        lowered: &Lowered,
        verdict: &Verdict,
        context: &Context,
    ) -> Facts {
        let (prover, formula) = (context.prover(&lowered.alphabet), &lowered.formula);
        // `true` and `false` are bounded, so a property of a higher class is neither.
        let has_model = |formula: &Formula| match verdict.at_least {
            Class::Bounded => prover.is_satisfiable(formula).ok(),
            _ => Some(true),
        };
        let on_system = SystemFacts::of(property, context);
        let mut under_assumptions = UnderAssumptions::of(property, context);
        if on_system.system.is_some() {
            under_assumptions.relative_safety = on_system.relative_safety;
            under_assumptions.relative_liveness = on_system.relative_liveness;
        }
        Facts {
            english: Some(Reading::of(property).markdown()),
            on_system,
            under_assumptions,
            satisfiable: has_model(formula),
            valid: has_model(&formula.negated()).map(|can_fail| !can_fail),
            examples: trace::examples(property, lowered, context),
            ..Facts::default()
        }
    }

    /// All but the formulas that take a search.
    pub(crate) fn without_forms(
        property: Property,
        lowered: &Lowered,
        verdict: &Verdict,
        context: &Context,
    ) -> Facts {
        let (prover, formula) = (context.prover(&lowered.alphabet), &lowered.formula);
        let essentials = Facts::essentials(property, lowered, verdict, context);
        Facts {
            witnesses: verdict
                .witnesses()
                .iter()
                .map(|w| Witness::new(w, &lowered.atoms))
                .collect(),
            stutter_invariant: prover
                .stutter_counterexample(formula)
                .ok()
                .map(|pair| pair.is_none()),
            liveness: prover.is_liveness(formula).ok(),
            streett_pairs: verdict.class().and_then(|c| prover.streett_pairs(formula, c).ok()),
            until_release: verdict.class().map(|class| UntilRelease::of_class(class).to_string()),
            until_release_written: UntilRelease::of_formula(formula).to_string(),
            ..essentials
        }
    }

    /// The safety and liveness parts of a clause include the `G` that its section implies.
    pub(crate) fn add_forms(
        &mut self,
        property: Property,
        lowered: &Lowered,
        verdict: &Verdict,
        context: &Context,
    ) {
        self.rewrite = cheaper_text(property, verdict, context);
        let (prover, written) = (context.prover(&lowered.alphabet), Written::of(property));
        let parts = match written
            .as_ref()
            .filter(|it| it.formula == lowered.formula && !property.language().is_translated)
        {
            Some(written) => {
                let renderer = Renderer::new(written, false);
                let parts = prover.split(&lowered.formula, &written.operators()).ok().flatten();
                parts.and_then(|(safety, liveness)| {
                    renderer.text(&safety).zip(renderer.text(&liveness))
                })
            }
            None => {
                let text = |part| print(&Printer::new(Dialect::Ltl), &part, &lowered.atoms);
                let parts = prover.split(&lowered.formula, &Default::default()).ok().flatten();
                parts.and_then(|(safety, liveness)| text(safety).zip(text(liveness)))
            }
        };
        (self.safety_part, self.liveness_part) = parts.unzip();
    }
}

impl UnderAssumptions {
    /// Empty unless it is a named property of a native file that has assumptions.
    fn of(property: Property, context: &Context) -> UnderAssumptions {
        let document = property.document();
        if document.native().is_none()
            || property.specification() != Some("")
            || property.role() != Role::Property
            || document.has_broken_assumption()
        {
            return UnderAssumptions::default();
        }
        let mut properties = vec![property];
        properties.extend(
            document
                .properties()
                .filter(|other| other.is_assumption() && other.subject().is_none()),
        );
        let Some((mut formulas, atoms)) =
            lower_together(&properties, Trust::Everything, context.budget)
                .ok()
                .filter(|_| properties.len() > 1)
        else {
            return UnderAssumptions::default();
        };
        let (formula, alphabet) = (formulas.remove(0), atoms.alphabet());
        let (assumed, prover) = (balanced_conjunction(&formulas), context.prover(&alphabet));
        let class = prover
            .classify(&Formula::binary(Binary::Implies, assumed.clone(), formula.clone()))
            .class();
        UnderAssumptions {
            has_assumptions: true,
            class,
            class_under_assumptions: class.map(Class::name),
            check_under_assumptions: class.map(|class| class.check().name()),
            relative_safety: prover.is_relative_safety(&formula, &assumed).ok(),
            relative_liveness: prover.is_relative_liveness(&formula, &assumed).ok(),
        }
    }
}
