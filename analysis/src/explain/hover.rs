//! The answer first, and no more than fits without scrolling.

use ltl_grammar::native::Reference;
use ltl_grammar::{Expr, ExprKind, Span};
use ltl_logic::Verdict;

use super::{assumptions, examples, headline, meaning, setting};
use crate::lints::undecided::bounds;
use crate::lower::{Atoms, Lowered, Lowering};
use crate::wording::{check_phrase, class_summary, code, count, short_code};
use crate::{Context, Facts, Property};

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

impl<'a> Property<'a> {
    /// For a cursor on an inner operator or on the use of a definition, that part and one line for
    /// the whole. Anywhere else, the whole. It says less when the budget runs out.
    pub fn hover(&self, offset: usize, context: &Context) -> Option<Hover> {
        let verdict = self.classify(context).ok()?;
        Some(match self.part_at(offset.checked_sub(self.offset())?) {
            Some(part) => Hover {
                span: part.span.shifted(self.offset()),
                markdown: self.part_hover(part, &verdict, context)?,
            },
            None => Hover { span: self.span(), markdown: self.whole_hover(&verdict, context)? },
        })
    }

    fn part_at(&self, at: usize) -> Option<&'a Expr> {
        let is_at = |span: Span| span.range().contains(&at);
        let is_pointed_at = |expr: &&Expr| match &expr.kind {
            ExprKind::Unary { operator, .. } => is_at(operator.span),
            ExprKind::Binary { operator, .. } => is_at(operator.span),
            ExprKind::Expansion(expansion) => {
                is_at(expr.span) && !matches!(expansion.body.ungrouped().kind, ExprKind::Atom(_))
            }
            _ => {
                self.definition_of(expr).is_some()
                    && Reference::of(expr).is_some_and(|r| is_at(r.span))
            }
        };
        let part = self.expr().descendants().find(is_pointed_at)?;
        (part.span != self.expr().ungrouped().span).then_some(part)
    }

    fn definition_of(&self, expr: &Expr) -> Option<&'a str> {
        let name = Reference::of(expr)?.name;
        let is_parameter = self.parameters().iter().any(|parameter| parameter.text == name);
        Some(&self.document().definition(name).filter(|_| !is_parameter)?.statement.text)
    }

    fn part_hover(&self, part: &'a Expr, whole: &Verdict, context: &Context) -> Option<String> {
        let mut lowering = Lowering::new(*self, Atoms::default());
        let formula = lowering.lower(part).ok()?;
        let Lowered { formula, alphabet, .. } = lowering.finish(formula);
        let verdict = context.prover(&alphabet).classify(&formula);
        let name =
            short_code(&self.text()[part.span.range()]).unwrap_or_else(|| "This part".into());
        let mut own = vec![format!("{name}: {}", headline(&verdict))];
        own.extend(self.definition_of(part).map(code).filter(|text| text.len() <= LONGEST_LINE));
        own.extend(match verdict.class() {
            _ if formula.is_boolean() => Some("A condition on a single step.".to_owned()),
            class => class.map(|class| format!("By itself: {}", lowercased(class_summary(class)))),
        });
        let whole = match whole.class() {
            Some(class) if self.is_under_fairness() => format!("**{class}**"),
            Some(class) => format!("**{class}** and needs {}", check_phrase(class.check())),
            None => bounds(whole),
        };
        let noun = if self.is_definition() { "definition" } else { "property" };
        Some(format!("{}\n\nThe whole {noun} is {whole}.", lines(own)))
    }

    fn whole_hover(&self, verdict: &Verdict, context: &Context) -> Option<String> {
        let lowered = Lowered::of(*self).ok()?;
        let cheaper = self.cheaper_text(verdict, context);
        let facts = Facts::without_forms(*self, &lowered, verdict, context);

        let mut answer = vec![headline(verdict), meaning(*self, verdict, &facts)];
        let definition = self.definition_of(self.expr().ungrouped()).map(code);
        answer.extend(definition.filter(|text| text.len() <= LONGEST_LINE));
        // An editor shows about twelve lines, so the reason gives way to what can be acted on.
        let circumstances =
            lines(setting(*self).into_iter().chain(assumptions(&facts.under_assumptions)));
        let has_room = cheaper.is_none() && circumstances.is_empty();
        let reason = facts.witnesses.last().map(|witness| witness.text.clone());
        let reason = reason.filter(|text| has_room && text.chars().count() <= LONGEST_LINE);
        answer.extend(cheaper.map(|text| match code(&text) {
            code if code.len() <= LONGEST_LINE => format!("Same meaning, cheaper: {code}"),
            _ => "There is a cheaper form with the same meaning: see the quick fix.".to_owned(),
        }));
        // On a system, what happens there is the answer, and examples from elsewhere would mislead.
        if !facts.on_system.lines.is_empty() {
            answer.remove(1);
            return Some(format!("{}\n\n{}", lines(facts.on_system.lines), lines(answer)));
        }
        answer.extend(
            Some(examples(&facts.examples, LONGEST_LINE / 2).join(" "))
                .filter(|line| !line.is_empty()),
        );
        let paragraphs =
            [lines(answer), circumstances, lines(reason.into_iter().chain(tags(&facts)))];
        Some(
            paragraphs.into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n\n"),
        )
    }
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
