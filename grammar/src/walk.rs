//! Ways through a syntax tree.

use crate::{BinaryOp, Expr, ExprKind, UnaryOp};

impl Expr {
    /// The expressions written directly inside this one. An expansion has none.
    pub fn operands(&self) -> Vec<&Expr> {
        let mut operands = Vec::new();
        self.push_operands(&mut operands);
        operands
    }

    fn push_operands<'a>(&'a self, operands: &mut Vec<&'a Expr>) {
        match &self.kind {
            ExprKind::Constant(_) | ExprKind::Atom(_) | ExprKind::Expansion(_) => {}
            ExprKind::Group(operand) | ExprKind::Unary { operand, .. } => operands.push(operand),
            ExprKind::Binary { left, right, .. } => operands.extend([&**left, &**right]),
            ExprKind::Call { arguments, .. } => operands.extend(arguments),
        }
    }

    /// This expression and all that are written inside it, outermost and leftmost first.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let expr = stack.pop()?;
            let top = stack.len();
            expr.push_operands(&mut stack);
            stack[top..].reverse();
            Some(expr)
        })
    }

    /// Whether its own operator is a temporal one, whatever its operands are.
    #[doc(hidden)]
    pub fn is_temporal(&self) -> bool {
        use BinaryOp::*;
        match &self.kind {
            ExprKind::Unary { operator, .. } => operator.op != UnaryOp::Not,
            ExprKind::Binary { operator, .. } => {
                !matches!(operator.op, And | Or | Xor | Implies | Iff)
            }
            _ => false,
        }
    }

    /// The expression inside any brackets.
    pub fn ungrouped(&self) -> &Expr {
        let mut expr = self;
        while let ExprKind::Group(inner) = &expr.kind {
            expr = inner;
        }
        expr
    }
}
