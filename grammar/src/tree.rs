//! The formula tree that every dialect is read into.

use std::sync::Arc;

use crate::Span;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ExprKind {
    Constant(bool),
    Atom(Atom),
    /// The author's brackets.
    Group(Box<Expr>),
    Unary {
        operator: Operator<UnaryOp>,
        operand: Box<Expr>,
    },
    Binary {
        operator: Operator<BinaryOp>,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// A use of a native `let` with arguments. One without is an [`Atom`] until names are resolved.
    ///
    /// In a dialect that is translated it is a gloss: it means its first argument, and its name is
    /// how that reads in English.
    Call {
        name: Name,
        arguments: Vec<Expr>,
    },
    /// Text that stands for a formula written elsewhere. A fix moves it whole or leaves it alone.
    Expansion(Expansion),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub span: Span,
    pub text: String,
}

/// A condition on a single step.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    /// Atoms of one scope with equal text are one proposition. Layout is normalised.
    pub text: String,
    /// Present where the host's declarations tie this atom to others.
    pub comparison: Option<Box<Comparison>>,
}

/// `term relation value`, with the constant on the right whichever way it was written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    pub term: String,
    pub relation: Relation,
    pub value: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// Compared with a term that is known to be a whole number.
    Integer(i64),
    /// A declared constant, distinct from every other one.
    Symbol(String),
    /// Any other expression. Only the complement is known: `!=` of `=`, `>=` of `<`.
    Opaque(String),
}

/// A macro, a `DEFINE`, a TLSF definition or a big operator, at the place where it is used.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expansion {
    /// The spans inside are not places in the document.
    pub body: Arc<Expr>,
    /// The body depends on a TLSF parameter, so a fix must hold whatever it is.
    pub parametric: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operator<Op> {
    /// Covers the bounds too.
    pub span: Span,
    pub op: Op,
    pub bounds: Option<Bounds>,
}

/// The steps that a bounded operator ranges over. `X[3]` has `low` and `high` both 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub low: u64,
    pub high: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Not,
    Next,
    Eventually,
    Always,
    Yesterday,
    WeakYesterday,
    Once,
    Historically,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
    Since,
    Trigger,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// What a reader has to say about the text itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Remark {
    pub kind: RemarkKind,
    pub span: Span,
    pub message: String,
    /// A guess at what the author meant, so it is offered and never applied unasked.
    pub suggestion: Option<Suggestion>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RemarkKind {
    SyntaxError,
    UnknownName,
    SurprisingParse,
    /// Something was left unread through no fault of a formula, such as a missing include.
    NotAnalysed,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Suggestion {
    pub title: String,
    pub edits: Vec<Edit>,
}
