//! Makes the formula trees of the dialects that are translated, and not read operator by operator.

use crate::{BinaryOp, Bounds, Expr, ExprKind, Name, Operator, Span, UnaryOp};

pub(super) fn at(span: Span, kind: ExprKind) -> Expr {
    Expr { span, kind }
}

pub(super) fn constant(value: bool) -> Expr {
    at(Span::default(), ExprKind::Constant(value))
}

/// Its operator takes no room, so the tree covers what its operand does.
pub(super) fn unary(op: UnaryOp, operand: Expr) -> Expr {
    bounded(op, None, operand)
}

pub(super) fn bounded(op: UnaryOp, bounds: Option<Bounds>, operand: Expr) -> Expr {
    let (span, start) = (operand.span, operand.span.start);
    let operator = Operator { span: Span::new(start, start), op, bounds };
    at(span, ExprKind::Unary { operator, operand: Box::new(operand) })
}

pub(super) fn not(operand: Expr) -> Expr {
    unary(UnaryOp::Not, operand)
}

pub(super) fn binary(op: BinaryOp, left: Expr, right: Expr) -> Expr {
    let between = Span::new(left.span.end, right.span.start.max(left.span.end));
    let (span, operator) =
        (left.span.cover(right.span), Operator { span: between, op, bounds: None });
    at(span, ExprKind::Binary { operator, left: Box::new(left), right: Box::new(right) })
}

/// A chain of `&` or `|`, which is balanced where it is long.
pub(super) fn chain(op: BinaryOp, mut operands: Vec<Expr>) -> Expr {
    if operands.len() > 32 {
        let right = operands.split_off(operands.len() / 2);
        return binary(op, chain(op, operands), chain(op, right));
    }
    let joined = operands.into_iter().reduce(|left, right| binary(op, left, right));
    joined.unwrap_or_else(|| constant(op == BinaryOp::And))
}

/// A formula with its own English, in Markdown. If that ends in a space, the reading of the last of
/// `formulas` follows it. The first is the meaning.
pub(super) fn gloss(span: Span, english: String, formulas: Vec<Expr>) -> Expr {
    let name = Name { span: Span::new(span.start, span.start), text: english };
    at(span, ExprKind::Call { name, arguments: formulas })
}
