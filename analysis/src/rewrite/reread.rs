//! Reads an edited property back, and compares it with what was proved.

use ltl_grammar::native::{File, Statement};
use ltl_grammar::{Edit, Expr, Remark, RemarkKind, Span, Usage, apply_edits};
use ltl_logic::{Binary, Class, Formula, Kind};

use crate::document::{Document, Property};
use crate::verdicts::Context;
use crate::verdicts::lower::{Atoms, Lowering, Trust, in_context};
use crate::verdicts::written::Written;

/// What is known of a formula that was read back as the one that was proved.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) class: Class,
    /// The tool gives it the original's verdict whatever the flags, macros and `DEFINE`s are. That
    /// is never sure where a condition can fault, since a new form may evaluate it at other steps.
    pub(super) is_robust: bool,
}

impl Written<'_> {
    /// Whether `edited`, in the place of the property's text, reads as these formulas and gives the
    /// reader nothing new to remark on. If so, how each reads.
    pub(super) fn confirm(
        &self,
        edited: &str,
        bodies: &[Formula],
        context: &Context,
    ) -> Option<Vec<Reading>> {
        let (property, document) = (self.property, self.property.document());
        let (file, other): (File, Document);
        let readings: Vec<(&str, &Expr)> = if document.native().is_some() {
            // A statement is read from its own text alone, so the rest of the file can be left out.
            file = File::parse(&format!("{}{edited}", property.indentation()));
            let statements = || file.statements().iter().map(|placed| &*placed.statement);
            let remarks = |statement: &Statement| statement.remarks.len();
            let before: usize = File::parse(property.text())
                .statements()
                .iter()
                .map(|p| remarks(&p.statement))
                .sum();
            if statements().any(|statement| remarks(statement) > before) {
                return None;
            }
            statements()
                .map(|s| Some((s.text.as_str(), s.body.as_ref()?)))
                .collect::<Option<_>>()?
        } else {
            let place;
            (other, place) = self.reread(edited)?;
            let new = other
                .properties()
                .filter(|p| place.contains(p.span()) && p.role() == property.role());
            new.map(|property| (property.text(), property.expr())).collect()
        };
        if readings.len() != bodies.len() {
            return None;
        }
        let reading = |((text, expr), body)| {
            self.reads_as(text, expr, body, context).then_some(())?;
            let whole = Lowering::new(property, self.atoms.clone()).lower(expr).ok()?;
            let class = in_context(property, whole).syntactic_class();
            Some(Reading {
                class,
                is_robust: bodies.len() == 1 && self.is_robustly(text, expr, context),
            })
        };
        readings.into_iter().zip(bodies).map(reading).collect()
    }

    /// The host file with `edited` for the property, and where that stands. Other properties are left
    /// out where nothing can depend on them, or each fix would cost a reading of them all.
    fn host_with(&self, edited: &str) -> (Document, Span) {
        let (own, document) = (self.property.span(), self.property.document());
        let is_separable = |other: &Property| {
            other.language().usage == Usage::SeparateChecks
                && !other.language().is_translated
                && !other.text().contains('#')
        };
        let (mut edits, mut removed, mut at) = (Vec::new(), 0, 0);
        for span in document.properties().filter(is_separable).map(|other| other.span()) {
            if span.start >= at && (span.end <= own.start || span.start >= own.end) {
                removed += if span.end <= own.start { span.range().len() } else { 0 };
                edits.push(Edit { span, text: String::new() });
                at = span.end;
            }
        }
        edits.push(Edit { span: own, text: edited.to_owned() });
        let place = Span::new(0, edited.len()).shifted(own.start - removed);
        (document.with_text(apply_edits(document.text(), &edits)), place)
    }

    fn is_robustly(&self, text: &str, expr: &Expr, context: &Context) -> bool {
        let property = self.property;
        let caveats = property.caveats();
        if caveats.is_fragile || !caveats.fallible.is_empty() {
            return false;
        }
        let (document, source) = (property.document(), property.text());
        if !document.names_definition(source)
            && !document.names_conditional(source)
            && !self.atoms.has_types()
        {
            return true;
        }
        let mut lowering =
            Lowering::new(property, Atoms::default()).trusting(Trust::Declarations, source);
        let Ok(old) = lowering.whole(property) else { return false };
        let mut lowering = lowering.trusting(Trust::Declarations, text);
        let Ok(new) = lowering.lower(expr) else { return false };
        context.prover(&lowering.atoms.alphabet()).difference(&old, &in_context(property, new))
            == Ok(None)
    }

    /// The host file with `edited` for the property, and its place there, unless the reader has
    /// something new to remark on.
    pub(super) fn reread(&self, edited: &str) -> Option<(Document, Span)> {
        let (property, (other, place)) = (self.property, self.host_with(edited));
        (remarks_in(&other, place) <= remarks_in(property.document(), property.span()))
            .then_some((other, place))
    }

    /// Whether an expression of `text` means `body`. The two differ in form where the printer wrote
    /// out an operator that the dialect lacks.
    pub(super) fn reads_as(
        &self,
        text: &str,
        expr: &Expr,
        body: &Formula,
        context: &Context,
    ) -> bool {
        let read = Lowering::new(self.property, self.atoms.clone()).abstracting(text).lower(expr);
        read.is_ok_and(|read| {
            is_same_but_for_grouping(&read, body) || self.is_always_equal(&read, body, context)
        })
    }
}

fn remarks_in(document: &Document, place: Span) -> usize {
    let remarks = document.host().into_iter().flat_map(|file| &file.remarks);
    // A new form may repeat a name that is not declared, and that is nothing new to remark on.
    let is_about_form =
        |it: &&Remark| matches!(it.kind, RemarkKind::SyntaxError | RemarkKind::SurprisingParse);
    remarks.filter(is_about_form).filter(|remark| place.touches(remark.span.start)).count()
}

fn is_same_but_for_grouping(left: &Formula, right: &Formula) -> bool {
    let all_same = |left: Vec<&Formula>, right: Vec<&Formula>| {
        left.len() == right.len()
            && left.iter().zip(right).all(|(x, y)| is_same_but_for_grouping(x, y))
    };
    match (left.kind(), right.kind()) {
        _ if left == right => true,
        (Kind::Binary(op @ (Binary::And | Binary::Or), ..), Kind::Binary(other, ..)) => {
            op == other && all_same(left.chain_operands(*op), right.chain_operands(*op))
        }
        (Kind::Binary(op, ..), Kind::Binary(other, ..)) => {
            op == other && all_same(left.operands().collect(), right.operands().collect())
        }
        (Kind::Unary(op, x), Kind::Unary(other, y)) => {
            op == other && is_same_but_for_grouping(x, y)
        }
        _ => false,
    }
}
