//! Constructors for formulas that people will read: constants and double negations fold away.

use crate::Binary::*;
use crate::Unary::*;
use crate::{Binary, Formula, Kind, Unary};

pub(crate) fn dual_unary(op: Unary) -> Unary {
    match op {
        Not | Next => op,
        Eventually => Always,
        Always => Eventually,
        Yesterday => WeakYesterday,
        WeakYesterday => Yesterday,
        Once => Historically,
        Historically => Once,
    }
}

/// `!(a op b) = !a dual !b`. An implication has none.
pub(crate) fn dual_binary(op: Binary) -> Option<Binary> {
    Some(match op {
        Implies => return None,
        And => Or,
        Or => And,
        Xor => Iff,
        Iff => Xor,
        Until => Release,
        Release => Until,
        WeakUntil => StrongRelease,
        StrongRelease => WeakUntil,
        Since => Trigger,
        Trigger => Since,
    })
}

pub(crate) fn constant_value(formula: &Formula) -> Option<bool> {
    if let Kind::Constant(value) = formula.kind() { Some(*value) } else { None }
}

pub(crate) fn not(x: &Formula) -> Formula {
    unary(Not, x)
}

pub(crate) fn signed(x: &Formula, positive: bool) -> Formula {
    if positive { x.clone() } else { not(x) }
}

pub(crate) fn unary(op: Unary, x: &Formula) -> Formula {
    match (op, x.kind()) {
        (Not, Kind::Constant(value)) => Formula::constant(!value),
        (Not, Kind::Unary(Not, inner)) => inner.clone(),
        (Yesterday, Kind::Constant(true)) | (WeakYesterday, Kind::Constant(false)) => {
            Formula::unary(op, x.clone())
        }
        (_, Kind::Constant(_)) => x.clone(),
        (Eventually | Always | Once | Historically, Kind::Unary(inner, _)) if *inner == op => {
            x.clone()
        }
        _ => Formula::unary(op, x.clone()),
    }
}

pub(crate) fn binary(op: Binary, x: &Formula, y: &Formula) -> Formula {
    match (op, constant_value(x), constant_value(y)) {
        (Implies | Iff | Xor, ..) if x == y => Formula::constant(op != Xor),
        _ if x == y => x.clone(),
        (_, None, None) => Formula::binary(op, x.clone(), y.clone()),
        (And | Or | Iff | Xor, None, Some(_)) => binary(op, y, x),
        (And, Some(false), _)
        | (Or | WeakUntil, Some(true), _)
        | (StrongRelease, Some(false), _) => x.clone(),
        (Implies, Some(false), _) => Formula::constant(true),
        (Iff, Some(false), _) | (Xor, Some(true), _) => not(y),
        (Implies, None, Some(false)) => not(x),
        (Until, Some(true), _) => unary(Eventually, y),
        (Release, Some(false), _) => unary(Always, y),
        (Since, Some(true), _) => unary(Once, y),
        (Trigger, Some(false), _) => unary(Historically, y),
        (WeakUntil, None, Some(false)) => unary(Always, x),
        (StrongRelease, None, Some(true)) => unary(Eventually, x),
        _ => y.clone(),
    }
}

/// The same operator on other operands. What is unchanged is not folded.
pub(crate) fn map(formula: &Formula, mut change: impl FnMut(u8, &Formula) -> Formula) -> Formula {
    match formula.kind() {
        Kind::Constant(_) | Kind::Atom(_) => formula.clone(),
        Kind::Unary(op, x) => {
            let new = change(0, x);
            if new == *x { formula.clone() } else { unary(*op, &new) }
        }
        Kind::Binary(op, x, y) => {
            let (left, right) = (change(0, x), change(1, y));
            if left == *x && right == *y { formula.clone() } else { binary(*op, &left, &right) }
        }
    }
}

/// Puts `new` at `path`, and folds on the way back up.
pub(crate) fn replace(formula: &Formula, path: &[u8], new: &Formula) -> Formula {
    let Some((&step, rest)) = path.split_first() else { return new.clone() };
    map(
        formula,
        |index, operand| if index == step { replace(operand, rest, new) } else { operand.clone() },
    )
}

/// `U` for `W`, `M` for `R` and the reverse. `F x` is `1 U x`, and so becomes true.
pub(crate) fn toggle_strength(formula: &Formula) -> Option<Formula> {
    let (op, x, y) = match formula.kind() {
        Kind::Unary(op @ (Eventually | Always), _) => {
            return Some(Formula::constant(*op == Eventually));
        }
        Kind::Binary(Until, x, y) => (WeakUntil, x, y),
        Kind::Binary(WeakUntil, x, y) => (Until, x, y),
        Kind::Binary(Release, x, y) => (StrongRelease, x, y),
        Kind::Binary(StrongRelease, x, y) => (Release, x, y),
        _ => return None,
    };
    Some(binary(op, x, y))
}

/// Whether its top operator is temporal.
pub(crate) fn is_temporal(formula: &Formula) -> bool {
    match formula.kind() {
        Kind::Unary(op, _) => *op != Not,
        Kind::Binary(op, ..) => !op.is_boolean(),
        Kind::Constant(_) | Kind::Atom(_) => false,
    }
}

/// Whether its top operator is a least fixpoint over the future, or a greatest one.
pub(crate) fn is_strong(formula: &Formula) -> Option<bool> {
    match formula.kind() {
        Kind::Unary(Eventually, _) | Kind::Binary(Until | StrongRelease, ..) => Some(true),
        Kind::Unary(Always, _) | Kind::Binary(WeakUntil | Release, ..) => Some(false),
        _ => None,
    }
}

/// Builds and matches formulas as written or with every operator dualised, so that a law is
/// written once and its dual comes free.
#[derive(Clone, Copy)]
pub(crate) struct Side {
    pub(crate) dual: bool,
}

impl Side {
    pub(crate) const BOTH: [Side; 2] = [Side { dual: false }, Side { dual: true }];

    fn unary_op(self, op: Unary) -> Unary {
        if self.dual { dual_unary(op) } else { op }
    }

    fn binary_op(self, op: Binary) -> Binary {
        dual_binary(op).filter(|_| self.dual).unwrap_or(op)
    }

    pub(crate) fn constant(self, value: bool) -> Formula {
        Formula::constant(value != self.dual)
    }

    pub(crate) fn unary(self, op: Unary, x: &Formula) -> Formula {
        unary(self.unary_op(op), x)
    }

    pub(crate) fn binary(self, op: Binary, x: &Formula, y: &Formula) -> Formula {
        binary(self.binary_op(op), x, y)
    }

    pub(crate) fn and(self, x: &Formula, y: &Formula) -> Formula {
        self.binary(And, x, y)
    }

    pub(crate) fn or(self, x: &Formula, y: &Formula) -> Formula {
        self.binary(Or, x, y)
    }

    pub(crate) fn operand(self, op: Unary, formula: &Formula) -> Option<&Formula> {
        match formula.kind() {
            Kind::Unary(found, x) if *found == self.unary_op(op) => Some(x),
            _ => None,
        }
    }

    pub(crate) fn operands(self, op: Binary, formula: &Formula) -> Option<(&Formula, &Formula)> {
        match formula.kind() {
            Kind::Binary(found, x, y) if *found == self.binary_op(op) => Some((x, y)),
            _ => None,
        }
    }
}
