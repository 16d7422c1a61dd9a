//! Cheaper forms inside TLSF's big operators. What is proved of an operand, with each indexed part
//! as an atom of its own, holds for every index and every value of the parameters.

use ltl_grammar::{Edit, Expr, Span, apply_edits};
use ltl_logic::Formula;

use super::{Renderer, Rewritten, smallest_edit};
use crate::base::finding::Fix;
use crate::verdicts::Context;
use crate::verdicts::lower::Lowered;
use crate::verdicts::written::Written;

/// Rewrites every operand that is written too high, in one fix.
pub(super) fn rewrite(clause: &Written, context: &Context) -> Option<Rewritten> {
    let (property, operands) = (clause.property, clause.property.big_operands());
    let mut changes: Vec<(Span, Written, Formula)> = Vec::new();
    for operand in &operands {
        let is_inside_another =
            changes.last().is_some_and(|(outer, ..)| outer.contains(operand.span));
        if !is_inside_another && let Some((written, form)) = cheaper(clause, operand, context) {
            changes.push((operand.span, written, form));
        }
    }
    if changes.is_empty() {
        return None;
    }
    [false, true].into_iter().find_map(|is_cautious| {
        let edit = |(_, written, form): &(Span, Written, Formula)| {
            Some(Edit {
                span: written.outline.expr.span,
                text: Renderer::new(written, is_cautious).replacement(form)?,
            })
        };
        let edits: Vec<Edit> = changes.iter().map(edit).collect::<Option<_>>()?;
        let edited = apply_edits(property.text(), &edits);
        let (document, place) = clause.reread(&edited)?;
        let after = document
            .properties()
            .find(|other| other.span() == place && other.role() == property.role())?;
        let (read, mut growth) = (after.big_operands(), 0);
        for ((span, written, form), edit) in changes.iter().zip(&edits) {
            let operand = read.iter().find(|operand| {
                Some(operand.span.start) == span.start.checked_add_signed(growth)
            })?;
            written.reads_as(after.text(), operand, form, context).then_some(())?;
            growth += edit.text.len() as isize - edit.span.range().len() as isize;
        }
        let edits = edits
            .iter()
            .map(|edit| smallest_edit(property.text(), edit.span, &edit.text))
            .collect();
        let fix = Fix {
            title: "Rewrite inside the big operator".to_owned(),
            edits,
            applicability: clause.grade(&edited),
        };
        let class = Lowered::of(after).ok()?.formula.syntactic_class();
        Some(Rewritten { text: clause.without_comments(edited), class, fix })
    })
}

/// A form that equals the operand at every step, since it may stand under any operator.
fn cheaper<'a>(
    clause: &Written<'a>,
    operand: &'a Expr,
    context: &Context,
) -> Option<(Written<'a>, Formula)> {
    let written = Written::of_part(clause.property, operand)?;
    let (prover, formula) = (context.prover(&written.alphabet), &written.outline.formula);
    let form = prover.cheaper_form(formula, &prover.classify(formula), &written.target())?;
    written.is_always_equal(formula, &form, context).then_some((written, form))
}
