//! A formula together with the place of each of its parts.

use ltl_grammar::{Expr, ExprKind, Span};
use ltl_logic::Formula;

use super::{Lowering, Result, binary, unary};

pub(crate) struct Outline<'a> {
    pub(crate) formula: Formula,
    /// Inside the author's brackets.
    pub(crate) expr: &'a Expr,
    /// With the author's brackets.
    pub(crate) outer: Span,
    pub(crate) form: Form<'a>,
}

pub(crate) enum Form<'a> {
    /// An atom, a constant, or text that stands for more than is written: it is kept whole.
    Leaf,
    Operator {
        symbol: Span,
        operands: Vec<Outline<'a>>,
    },
}

impl<'a> Lowering<'a> {
    pub(crate) fn outline(&mut self, written: &'a Expr) -> Result<Outline<'a>> {
        let expr = written.ungrouped();
        let (formula, form) = match &expr.kind {
            ExprKind::Unary { operator, operand }
                if operator.bounds.is_none() && operator.span.end <= operand.span.start =>
            {
                let operand = self.outline(operand)?;
                let formula = Formula::unary(unary(operator.op), operand.formula.clone());
                (formula, Form::Operator { symbol: operator.span, operands: vec![operand] })
            }
            ExprKind::Binary { operator, left, right } if operator.bounds.is_none() => {
                let (left, right) = (self.outline(left)?, self.outline(right)?);
                let formula = Formula::binary(
                    binary(operator.op),
                    left.formula.clone(),
                    right.formula.clone(),
                );
                (formula, Form::Operator { symbol: operator.span, operands: vec![left, right] })
            }
            ExprKind::Call { arguments, .. } if self.document.host().is_some() => {
                return Ok(Outline { outer: written.span, ..self.outline(&arguments[0])? });
            }
            _ => (self.lower(expr)?, Form::Leaf),
        };
        Ok(Outline { formula, expr, outer: written.span, form })
    }
}

impl<'a> Outline<'a> {
    pub(crate) fn operands(&self) -> &[Outline<'a>] {
        match &self.form {
            Form::Leaf => &[],
            Form::Operator { operands, .. } => operands,
        }
    }

    /// This part and all inside it, outermost and leftmost first.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Outline<'a>> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let part = stack.pop()?;
            stack.extend(part.operands().iter().rev());
            Some(part)
        })
    }

    /// The part at a path of [`Formula::at`], or as an error the leaf that the path goes into.
    pub(crate) fn at(&self, path: &[u8]) -> std::result::Result<&Outline<'a>, &Outline<'a>> {
        path.iter().try_fold(self, |part, &step| part.operands().get(usize::from(step)).ok_or(part))
    }
}
