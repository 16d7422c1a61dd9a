//! The statements that ask a checker a question, whether or not they are analysed.

use crate::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// The whole of it. The property that was read from it, if any, has the same span.
    pub span: Span,
    pub formula: Span,
    pub name: Option<String>,
    pub logic: Logic,
    /// It stands in a module other than `main`, and so is asked of each instance.
    pub is_in_module: bool,
    /// It ends in `IN instance`, so its names are those of another module.
    pub has_context: bool,
    /// Why a well-formed CTL formula is not read as LTL.
    pub why_unread: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    Ltl,
    Invariant,
    Ctl,
    Psl,
    /// A `never` claim.
    Claim,
    /// A `COMPUTE`, whose answer is a number and no verdict.
    Quantity,
}
