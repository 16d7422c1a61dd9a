//! The answer first, and no more than fits without scrolling.

use ltl_grammar::native::Reference;
use ltl_grammar::{Expr, ExprKind, Span};
use ltl_logic::Verdict;

use super::{assumptions, cheaper_text, examples, headline, meaning, setting};
use crate::base::wording::{check_phrase, class_summary, code, count, short_code};
use crate::document::Property;
use crate::explain::Facts;
use crate::lints::undecided::bounds;
use crate::verdicts::lower::{Atoms, Lowered, Lowering};
use crate::verdicts::{self, Context};

/// In characters.
const LONGEST_LINE: usize = 240;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    pub markdown: String,
}

/// Lines of one paragraph.
fn lines(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().collect::<Vec<_>>().join("  \n")
}

pub(crate) fn hover(property: Property, offset: usize, context: &Context) -> Option<Hover> {
    let verdict = verdicts::classify(property, context).ok()?;
    Some(match part_at(property, offset.checked_sub(property.offset())?) {
        Some(part) => Hover {
            span: part.span.shifted(property.offset()),
            markdown: part_hover(property, part, &verdict, context)?,
        },
        None => {
            Hover { span: property.span(), markdown: whole_hover(property, &verdict, context)? }
        }
    })
}

fn part_at<'a>(property: Property<'a>, at: usize) -> Option<&'a Expr> {
    let is_at = |span: Span| span.range().contains(&at);
    let is_pointed_at = |expr: &&Expr| match &expr.kind {
        ExprKind::Unary { operator, .. } => is_at(operator.span),
        ExprKind::Binary { operator, .. } => is_at(operator.span),
        ExprKind::Expansion(expansion) => {
            is_at(expr.span) && !matches!(expansion.body.ungrouped().kind, ExprKind::Atom(_))
        }
        _ => {
            definition_of(property, expr).is_some()
                && Reference::of(expr).is_some_and(|r| is_at(r.span))
        }
    };
    let part = property.expr().descendants().find(is_pointed_at)?;
    (part.span != property.expr().ungrouped().span).then_some(part)
}

fn definition_of<'a>(property: Property<'a>, expr: &Expr) -> Option<&'a str> {
    let name = Reference::of(expr)?.name;
    let is_parameter = property.parameters().iter().any(|parameter| parameter.text == name);
    Some(&property.document().definition(name).filter(|_| !is_parameter)?.statement.text)
}

fn part_hover<'a>(
    property: Property<'a>,
    part: &'a Expr,
    whole: &Verdict,
    context: &Context,
) -> Option<String> {
    let mut lowering = Lowering::new(property, Atoms::default());
    let formula = lowering.lower(part).ok()?;
    let Lowered { formula, alphabet, .. } = lowering.finish(formula);
    let verdict = context.prover(&alphabet).classify(&formula);
    let name =
        short_code(&property.text()[part.span.range()]).unwrap_or_else(|| "This part".into());
    let mut own = vec![format!("{name}: {}", headline(&verdict))];
    own.extend(definition_of(property, part).map(code).filter(|text| text.len() <= LONGEST_LINE));
    own.extend(match verdict.class() {
        _ if formula.is_boolean() => Some("A condition on a single step.".to_owned()),
        class => class.map(|class| format!("By itself: {}", lowercased(class_summary(class)))),
    });
    let whole = match whole.class() {
        Some(class) if property.is_under_fairness() => format!("**{class}**"),
        Some(class) => format!("**{class}** and needs {}", check_phrase(class.check())),
        None => bounds(whole),
    };
    let noun = if property.is_definition() { "definition" } else { "property" };
    Some(format!("{}\n\nThe whole {noun} is {whole}.", lines(own)))
}

fn whole_hover(property: Property, verdict: &Verdict, context: &Context) -> Option<String> {
    let lowered = Lowered::of(property).ok()?;
    let cheaper = cheaper_text(property, verdict, context);
    let facts = Facts::without_forms(property, &lowered, verdict, context);

    let mut answer = vec![headline(verdict), meaning(property, verdict, &facts)];
    let definition = definition_of(property, property.expr().ungrouped()).map(code);
    answer.extend(definition.filter(|text| text.len() <= LONGEST_LINE));
    // An editor shows about twelve lines, so the reason gives way to what can be acted on.
    let circumstances =
        lines(setting(property).into_iter().chain(assumptions(&facts.under_assumptions)));
    let has_room = cheaper.is_none() && circumstances.is_empty();
    let reason = facts.witnesses.last().map(|witness| witness.text.clone());
    let reason = reason.filter(|text| has_room && text.chars().count() <= LONGEST_LINE);
    answer.extend(cheaper.map(|text| match code(&text) {
        code if code.len() <= LONGEST_LINE => format!("Same meaning, cheaper: {code}"),
        _ => "There is a cheaper form with the same meaning: see the quick fix.".to_owned(),
    }));
    // On a system, what happens there is the answer, and examples from elsewhere would mislead.
    let on_system = facts.on_system.lines();
    if !on_system.is_empty() {
        answer.remove(1);
        return Some(format!("{}\n\n{}", lines(on_system), lines(answer)));
    }
    answer.extend(
        Some(examples(&facts.examples, LONGEST_LINE / 2).join(" ")).filter(|line| !line.is_empty()),
    );
    let paragraphs = [lines(answer), circumstances, lines(reason.into_iter().chain(tags(&facts)))];
    Some(paragraphs.into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n\n"))
}

fn lowercased(sentence: &str) -> String {
    sentence[..1].to_lowercase() + &sentence[1..]
}

/// The remaining facts, on one line.
fn tags(facts: &Facts) -> Option<String> {
    let either = |fact: Option<bool>, yes: &str, no: &str| {
        fact.map(|is| if is { yes } else { no }.to_owned())
    };
    let tags = [
        either(facts.liveness, "liveness", "not liveness"),
        either(facts.stutter_invariant, "stutter-invariant", "stutter-sensitive"),
        facts.streett_pairs.filter(|&pairs| pairs > 1).map(|pairs| count(pairs, "Streett pair")),
        facts.until_release.as_ref().map(|level| format!("Until-Release {level}")),
    ];
    let tags: Vec<String> = tags.into_iter().flatten().collect();
    (!tags.is_empty()).then(|| format!("*{}*", tags.join(" · ")))
}
