//! What each operator means, in one line, with the operands that it has.

use ltl_grammar::{BinaryOp, Bounds, Expr, ExprKind, Span, UnaryOp};

use crate::base::wording::{code, short_code};

/// Where the operator at the top of `expr` stands.
pub(super) fn symbol(expr: &Expr) -> Option<Span> {
    match &expr.kind {
        ExprKind::Unary { operator, .. } => Some(operator.span),
        ExprKind::Binary { operator, .. } => Some(operator.span),
        _ => None,
    }
}

/// That operator's meaning in Markdown. The spans of `expr` are places in `text`.
pub(super) fn explain(text: &str, expr: &Expr) -> Option<String> {
    let quote = |operand: &Expr, otherwise: &str| {
        let source = &text[operand.ungrouped().span.range()];
        short_code(source).filter(|code| code.len() <= 30).unwrap_or_else(|| otherwise.into())
    };
    let (bounds, (name, meaning)) = match &expr.kind {
        ExprKind::Unary { operator, operand } => {
            let x = quote(operand, "its operand");
            (None, unary(operator.op, operator.bounds, &x))
        }
        ExprKind::Binary { operator, left, right } => {
            let (x, y) = (quote(left, "the left side"), quote(right, "the right side"));
            (operator.bounds, binary(operator.op, &x, &y))
        }
        _ => return None,
    };
    let limit = bounds.map(|bounds| format!(" The step must be {} steps away.", distance(bounds)));
    let symbol = code(&text[symbol(expr)?.range()]);
    Some(format!("{symbol} is *{name}*: {meaning}.{}", limit.unwrap_or_default()))
}

fn distance(bounds: Bounds) -> String {
    match bounds.high {
        Some(high) if high == bounds.low => high.to_string(),
        Some(high) => format!("{} to {high}", bounds.low),
        None => format!("{} or more", bounds.low),
    }
}

fn unary(op: UnaryOp, bounds: Option<Bounds>, x: &str) -> (&'static str, String) {
    use UnaryOp::*;
    let (name, when) = match op {
        Not => return ("not", format!("{x} does not hold")),
        Next => ("next", "at the next step"),
        Eventually => ("eventually", "now or at some later step"),
        Always => ("always", "now and at every later step"),
        Yesterday => ("yesterday", "at the step before, and there is one"),
        WeakYesterday => ("weak yesterday", "at the step before, if there is one"),
        Once => ("once", "now or at some earlier step"),
        Historically => ("historically", "now and at every earlier step"),
    };
    let Some(bounds) = bounds else { return (name, format!("{x} holds {when}")) };
    let which = match op {
        Eventually | Once => "some step",
        Always | Historically => "every step",
        _ => "the step",
    };
    let direction = if matches!(op, Next | Eventually | Always) { "ahead" } else { "back" };
    (name, format!("{x} holds at {which} that is {} {direction}", distance(bounds)))
}

fn binary(op: BinaryOp, x: &str, y: &str) -> (&'static str, String) {
    use BinaryOp::*;
    match op {
        And => ("and", format!("both {x} and {y} hold")),
        Or => ("or", format!("{x} or {y} holds, or both")),
        Xor => ("exclusive or", format!("{x} or {y} holds, but not both")),
        Implies => ("implies", format!("if {x} holds, so does {y}")),
        Iff => ("if and only if", format!("{x} and {y} both hold or both fail")),
        Until => ("until", format!("{y} holds now or later, and {x} at every step before that")),
        WeakUntil => ("weak until", format!("{x} holds until {y} does, or for ever")),
        Release => {
            ("release", format!("{y} holds up to and including a step where {x} does, or for ever"))
        }
        StrongRelease => {
            ("strong release", format!("{x} holds now or later, and {y} up to and including then"))
        }
        Since => ("since", format!("{y} holds now or earlier, and {x} at every step after that")),
        Trigger => {
            ("trigger", format!("{y} has held from a step where {x} did, or from the first step"))
        }
    }
}
