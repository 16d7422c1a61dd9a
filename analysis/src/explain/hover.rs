//! What it says, what it costs, and runs in which something happens: no more than fits without scrolling.

use ltl_grammar::native::Reference;
use ltl_grammar::{Expr, ExprKind, Span};
use ltl_logic::Verdict;

use super::{assumptions, cheaper_label, cheaper_text, class_line, runs, setting};
use crate::base::wording::{code, count, short_code};
use crate::document::Property;
use crate::explain::Facts;
use crate::lints::undecided::bounds;
use crate::verdicts::english::Reading;
use crate::verdicts::evaluation::spellings;
use crate::verdicts::lower::{Atoms, Lowered, Lowering};
use crate::verdicts::{self, Context};

/// In characters.
const LONGEST_LINE: usize = 240;
const WIDEST_TABLE: usize = 110;
const LONGEST_READING: usize = 12;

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
    if let Some(why) = property.why_unread() {
        let markdown = paragraphs([
            format!("It gets no class: {why}."),
            setting(property).unwrap_or_default(),
        ]);
        return Some(Hover { span: property.span(), markdown });
    }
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
        // The operators of a translation are not the author's.
        _ if property.language().is_translated => false,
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
    let definition = definition_of(property, part).map(code).filter(|it| it.len() <= LONGEST_LINE);
    let class =
        |verdict: &Verdict| verdict.class().map_or(bounds(verdict), |it| format!("**{it}**"));
    let own = if formula.is_boolean() { "a condition on one step".into() } else { class(&verdict) };
    let noun = if property.is_definition() { "definition" } else { "property" };
    let classes = format!("By itself it is {own}. The whole {noun} is {}.", class(whole));
    let reading = shortened(&Reading::of_part(property, part).markdown());
    Some(paragraphs([format!("{name} says: {reading}"), definition.unwrap_or_default(), classes]))
}

fn whole_hover(property: Property, verdict: &Verdict, context: &Context) -> Option<String> {
    let lowered = Lowered::of(property).ok()?;
    let facts = Facts::essentials(property, &lowered, verdict, context);
    let mut answer = vec![class_line(property, verdict, &facts, context)];
    let definition = definition_of(property, property.expr().ungrouped()).map(code);
    answer.extend(definition.filter(|text| text.len() <= LONGEST_LINE));
    // The search for a cheaper form may use up the time, so it comes last.
    answer.extend(cheaper_text(property, verdict, context).map(|text| match code(&text) {
        code if code.len() <= LONGEST_LINE => format!("{}: {code}", cheaper_label(property)),
        _ => format!("{}: see the quick fix.", cheaper_label(property)),
    }));
    let reading = shortened(facts.english.as_deref().unwrap_or_default());
    // On a system, what happens there is the answer, and examples from elsewhere would mislead.
    let on_system = facts.on_system.lines();
    if !on_system.is_empty() {
        return Some(paragraphs([reading, lines(on_system), lines(answer)]));
    }
    answer.extend(setting(property).into_iter().chain(assumptions(&facts.under_assumptions)));
    let table = runs::table(&facts.examples, &spellings(property, &lowered.atoms), WIDEST_TABLE);
    Some(paragraphs([reading, lines(answer), table]))
}

pub(super) fn paragraphs(texts: impl IntoIterator<Item = String>) -> String {
    texts.into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n\n")
}

/// Says so where it leaves lines out, since half a reading would pass for a whole one.
fn shortened(reading: &str) -> String {
    let all: Vec<&str> = reading.lines().collect();
    if all.len() <= LONGEST_READING {
        return reading.to_owned();
    }
    let (shown, rest) = all.split_at(LONGEST_READING - 2);
    format!(
        "{}\n\n… and {}: *Explain* has them all.",
        shown.join("\n"),
        count(rest.len(), "more line")
    )
}
