//! Proved formulas to edits of the author's text.
//!
//! The logic proves a formula, but it is text that gets saved. So every edit is read back, and is
//! offered only if it gives the formula that was proved.

mod big_operators;
mod cheaper;
mod definitions;
mod guess;
mod refactor;
mod render;
mod reread;
pub(crate) mod shape_text;
pub(crate) mod shapes;
mod split;

use ltl_grammar::{BinaryOp, Edit, ExprKind, Printer, Span, UnaryOp};
use ltl_logic::{Binary, Class, Formula, Kind, Target, Unary};

use crate::base::finding::{Applicability, Fix};
use crate::document::native_comments;
use crate::verdicts::Context;
use crate::verdicts::lower::{Form, Outline, binary, unary};
use crate::verdicts::written::Written;
pub(crate) use cheaper::cheaper_form;
pub use definitions::{extract_definition, inline_definition};
pub(crate) use guess::assuming;
pub use refactor::Refactoring;
pub(crate) use refactor::refactor;
pub(crate) use render::Renderer;
use reread::Reading;
pub(crate) use split::conjuncts;

/// A new text for a property's formula.
pub(crate) struct Rewritten {
    /// Without its comments, for showing.
    pub(crate) text: String,
    /// The class as it would then be written.
    pub(crate) class: Class,
    /// Its spans count from the start of the property.
    pub(crate) fix: Fix,
}

impl Written<'_> {
    pub(crate) fn printer(&self) -> Printer {
        let property = self.property;
        let printer = Printer::new(property.document().dialect());
        match property.language().is_translated {
            true => printer,
            false => printer.imitating(property.text(), property.expr()),
        }
    }

    /// What the dialect can say.
    pub(crate) fn operators(&self) -> Target {
        use {BinaryOp::*, UnaryOp::*};
        let (dialect, mut target) = (self.property.document().dialect(), Target::default());
        let printer = Printer::new(dialect);
        for op in [Xor, WeakUntil, StrongRelease, Since, Trigger] {
            if !printer.has_binary(op) {
                target = target.without_binary(binary(op));
            }
        }
        for op in [Next, Yesterday, WeakYesterday, Once, Historically] {
            if !printer.has_unary(op) || dialect.language().avoided.contains(&op) {
                target = target.without_unary(unary(op));
            }
        }
        target
    }

    /// The leaves that stand for more than an atom.
    fn abbreviations(&self) -> impl Iterator<Item = &Outline<'_>> {
        self.outline.parts().filter(|part| {
            let is_postfix = matches!(&part.expr.kind, ExprKind::Unary { operator, .. } if operator.bounds.is_none());
            matches!(part.form, Form::Leaf) && part.formula.operands().next().is_some() && !is_postfix
        })
    }

    /// What a rewrite of the formula as written may use, and must leave alone.
    fn target(&self) -> Target {
        let whole = self.abbreviations().chain(self.guarded_conditions());
        whole.fold(self.operators(), |target, part| target.frozen(part.formula.clone()))
    }

    /// The largest conditions on one step that hold an atom which can fault. The rest of such a
    /// condition may be its guard, as in `i < 2 && a[i] == 0`.
    fn guarded_conditions(&self) -> Vec<&Outline<'_>> {
        let fallible = &self.property.caveats().fallible;
        let (mut found, mut pending) = (Vec::new(), vec![&self.outline]);
        while let Some(part) = pending.pop() {
            if !fallible.iter().any(|&atom| part.expr.span.contains(atom)) {
                continue;
            }
            match part.operands() {
                [_, _] if part.formula.is_boolean() => found.push(part),
                operands => pending.extend(operands),
            }
        }
        found
    }

    /// Whether the section's `G` may be relied on. Strict TLSF puts its invariants under a `W`.
    fn relies_on_always(&self) -> bool {
        self.property.is_under_always() && !self.property.is_strict_invariant()
    }

    /// The formula whose meaning a change must keep, and how it may be changed.
    pub(crate) fn goal(&self) -> (&Formula, Target) {
        self.goal_with(self.target())
    }

    /// The same for a search that changes nothing, and so may look inside guarded conditions.
    pub(crate) fn goal_to_inspect(&self) -> (&Formula, Target) {
        let frozen = |target: Target, part: &Outline| target.frozen(part.formula.clone());
        self.goal_with(self.abbreviations().fold(self.operators(), frozen))
    }

    fn goal_with(&self, target: Target) -> (&Formula, Target) {
        if self.relies_on_always() {
            (&self.formula, target.under_always())
        } else {
            (&self.outline.formula, target)
        }
    }

    /// What is to be written for a new [`Written::goal`].
    fn body_of<'f>(&self, goal: &'f Formula) -> Option<&'f Formula> {
        match goal.kind() {
            _ if !self.relies_on_always() => Some(goal),
            Kind::Unary(Unary::Always, body) => Some(body),
            _ => None,
        }
    }

    /// Whether `body`, which is equivalent to the written formula at the first step, can take its
    /// place. Without past operators, what holds at the first step holds at every step.
    fn can_stand_in(&self, body: &Formula, context: &Context) -> bool {
        let (old, property) = (&self.outline.formula, self.property);
        let is_nested = property.is_definition() || property.is_under_always();
        if !is_nested || !(old.has_past() || body.has_past()) {
            return true;
        }
        self.is_always_equal(old, body, context)
    }

    fn is_always_equal(&self, left: &Formula, right: &Formula, context: &Context) -> bool {
        let differ = Formula::binary(Binary::Xor, left.clone(), right.clone());
        context.prover(&self.alphabet).model(&Formula::unary(Unary::Eventually, differ)) == Ok(None)
    }

    /// The smallest edit that turns the written formula into `body`, which is proved already.
    fn rewritten(
        &self,
        body: &Formula,
        title: impl Fn(&str) -> String,
        context: &Context,
    ) -> Option<Rewritten> {
        let (source, span) = (self.property.text(), self.outline.expr.span);
        [false, true].into_iter().find_map(|is_cautious| {
            let text = Renderer::new(self, is_cautious).replacement(body)?;
            let edited = format!("{}{text}{}", &source[..span.start], &source[span.end..]);
            let Reading { class, is_robust } =
                *self.confirm(&edited, std::slice::from_ref(body), context)?.first()?;
            let edits = vec![smallest_edit(source, span, &text)];
            let applicability =
                if is_robust { self.grade(&edited) } else { Applicability::Offered };
            let text = self.without_comments(text);
            Some(Rewritten { fix: Fix { title: title(&text), edits, applicability }, text, class })
        })
    }

    /// The comments inside the property, as places in its text.
    fn comments(&self) -> Vec<Span> {
        let (property, offset) = (self.property, self.property.offset());
        let Some(file) = property.document().host() else {
            return native_comments(property.text());
        };
        let inside = file.comments.iter().filter(|&&comment| property.span().contains(comment));
        inside.map(|comment| Span::new(comment.start - offset, comment.end - offset)).collect()
    }

    /// For showing on one line, where a comment would swallow the rest of the formula.
    fn without_comments(&self, text: String) -> String {
        let source = self.property.text();
        self.comments()
            .iter()
            .fold(text, |text, comment| text.replace(&source[comment.range()], ""))
    }

    fn grade(&self, edited: &str) -> Applicability {
        let source = self.property.text();
        let is_kept = |comment: &Span| {
            let comment = &source[comment.range()];
            edited.matches(comment).count() >= source.matches(comment).count()
        };
        if self.comments().iter().all(is_kept) {
            Applicability::Safe
        } else {
            Applicability::Offered
        }
    }
}

/// Replaces `source[span]` by `new`, leaving out the words that both start or end with.
fn smallest_edit(source: &str, span: Span, new: &str) -> Edit {
    let old = &source[span.range()];
    let is_word = |c: char| c.is_alphanumeric() || "_<>-=&|[]".contains(c);
    let same = |(a, b): (char, char)| (a == b).then_some(a.len_utf8());
    let start: usize = old.chars().zip(new.chars()).map_while(same).sum();
    let start = old[..start].trim_end_matches(is_word).len();
    let end: usize =
        old[start..].chars().rev().zip(new[start..].chars().rev()).map_while(same).sum();
    let end = old[old.len() - end..].trim_start_matches(is_word).len();
    Edit {
        span: Span::new(span.start + start, span.end - end),
        text: new[start..new.len() - end].to_owned(),
    }
}
