//! What an editor's panel draws of a property or a system. The keys are those of `ltl-analyzer/panel`.

use ltl_logic::{Class, Part, Verdict};
use serde::Serialize;

use super::inlay_hints::label;
use crate::document::{Document, Property, System};
use crate::verdicts::english::Reading;
use crate::verdicts::evaluation::spellings;
use crate::verdicts::lower::Lowered;
use crate::verdicts::systems::Question;
use crate::verdicts::trace::{self, Trace};
use crate::verdicts::{self, Context};
use crate::{explain, export};

#[derive(Serialize)]
pub struct Panel {
    title: String,
    formula: Option<String>,
    system: Option<Drawing>,
    counterexample: Option<TimingDiagram>,
    property: Option<Explanation>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Explanation {
    /// In Markdown.
    english: String,
    syntactic: &'static str,
    /// The classes between the proved bounds: one, unless time ran out.
    candidates: Vec<&'static str>,
    summary: String,
    cheaper: Option<String>,
    cheaper_label: &'static str,
    automaton: Drawing,
    satisfying: Option<TimingDiagram>,
    violating: Option<TimingDiagram>,
}

#[derive(Serialize)]
struct Drawing {
    caption: String,
    svg: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct TimingDiagram {
    steps: usize,
    loop_start: usize,
    signals: Vec<Signal>,
}

#[derive(Serialize)]
struct Signal {
    name: String,
    values: Vec<bool>,
}

/// `None` where there is nothing well formed, and for a property that is past a limit.
pub fn panel(document: &Document, offset: usize, context: &Context) -> Option<Panel> {
    let Some(property) = property_near(document, offset) else {
        return Some(of_system(document.systems().find(|x| x.span().touches(offset))?, context));
    };
    let verdict = verdicts::classify(property, context).ok()?;
    let (system, counterexample) =
        property.system().map(|system| checked_system(property, system, context)).unzip();
    Some(Panel {
        title: match property.name() {
            Some(name) => format!("{name}: {}", label(&verdict)),
            None => label(&verdict),
        },
        formula: verdicts::formula_text(property),
        system,
        counterexample: counterexample.flatten(),
        property: Some(explanation(property, &verdict, context)),
    })
}

/// The property at the cursor. The space that is typed after one does not take the cursor off it.
pub fn property_near(document: &Document, offset: usize) -> Option<Property<'_>> {
    let before = document.text().get(..offset)?.trim_end_matches([' ', '\t']).len();
    document.property_at(offset).or(document.property_at(before))
}

fn of_system(system: System, context: &Context) -> Panel {
    let caption = match system.concrete() {
        Some(concrete) => {
            format!("What remains of {} when the other steps are hidden.", concrete.name())
        }
        None => "Its behaviours are the infinite runs from a start state.".into(),
    };
    let system_drawing =
        drawing(export::system(system, context).and_then(|named| named.svg()), &caption);
    let (formula, counterexample, property) = Default::default();
    Panel {
        title: system.name().into(),
        formula,
        system: Some(system_drawing),
        counterexample,
        property,
    }
}

/// The system with the verdict, and the counterexample if there is one.
fn checked_system(
    property: Property,
    system: System,
    context: &Context,
) -> (Drawing, Option<TimingDiagram>) {
    let name = system.name();
    let (question, answer) = match Question::answered(property, context) {
        Ok(answered) => answered,
        Err(cause) => {
            return (drawing(Err(cause), &format!("It was not checked on {name}.")), None);
        }
    };
    let (model, run) = (&question.model, answer.outcome.counterexample.as_ref());
    let verdict = match (run, &answer.doomed) {
        (None, _) => format!("It holds on {name}."),
        (Some(run), Ok(None)) => {
            let remedy = question.remedy(run, context).map(|it| format!(": assume {}", it.text));
            format!(
                "It fails on {name}, but some fairness would make it hold{}.",
                remedy.unwrap_or_default()
            )
        }
        (Some(_), Ok(Some(_))) => format!("It fails on {name}, and no fairness can save it."),
        (Some(_), Err(_)) => format!("It fails on {name}."),
    };
    let shown = run.map(|run| format!("\nCounterexample: {}", model.counterexample(run).text));
    let svg = export::marked(model, run).and_then(|named| named.svg());
    (
        drawing(svg, &(verdict + &shown.unwrap_or_default())),
        run.map(|run| diagram(model.trace(run))),
    )
}

fn explanation(property: Property, verdict: &Verdict, context: &Context) -> Explanation {
    let is_possible =
        |class: &Class| verdict.at_least.is_within(*class) && class.is_within(verdict.at_most);
    let (examples, names) = Lowered::of(property)
        .map(|it| (trace::examples(property, &it, context), spellings(property, &it.atoms)))
        .unwrap_or_default();
    let svg =
        export::automaton(property, Part::Whole, context).and_then(|automaton| automaton.svg());
    let reading = "A run satisfies the property if it can pass through double circles for ever.";
    let caption = if svg.is_ok() { reading } else { "" };
    let shown = |run: Trace| diagram(run.named(names.clone()));
    Explanation {
        english: Reading::of(property).markdown(),
        cheaper_label: explain::cheaper_label(property),
        syntactic: verdict.syntactic.name(),
        candidates: Class::ALL.into_iter().filter(is_possible).map(Class::name).collect(),
        summary: explain::capitalised(&explain::cost(property, verdict)),
        cheaper: explain::cheaper_text(property, verdict, context),
        automaton: drawing(svg, caption),
        satisfying: examples.satisfying.map(shown),
        violating: examples.violating.map(shown),
    }
}

fn drawing(svg: Result<String, String>, caption: &str) -> Drawing {
    match svg {
        Ok(svg) => Drawing { svg: Some(svg), caption: caption.into() },
        Err(cause) => Drawing {
            svg: None,
            caption: format!("{caption}\nNo drawing: {cause}.").trim_start().into(),
        },
    }
}

fn diagram(trace: Trace) -> TimingDiagram {
    let signal = |(atom, name): (usize, String)| Signal {
        name,
        values: trace.steps.iter().map(|step| step[atom]).collect(),
    };
    TimingDiagram {
        steps: trace.steps.len(),
        loop_start: trace.cycle_start,
        signals: trace.atoms.iter().cloned().enumerate().map(signal).collect(),
    }
}
