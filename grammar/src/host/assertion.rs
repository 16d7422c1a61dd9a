//! What the reader of SystemVerilog knows about an assertion, beyond its meaning in LTL.

use crate::{Expr, Span, Suggestion};

/// Spans count from the start of the property.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Facts {
    pub directive: Directive,
    pub clock: Option<String>,
    /// The condition of its `disable iff`, and the text of that.
    pub reset: Option<(Expr, String)>,
    /// Its formula as it would be with no reset.
    pub bare: Option<Expr>,
    /// It is `|->` or `|=>` as a whole, so it holds wherever its trigger does not match.
    pub is_implication: bool,
    /// The left side of each implication that every attempt meets.
    pub triggers: Vec<Trigger>,
    /// The repetitions that end a sequence, where the shortest match settles the attempt.
    pub repetitions: Vec<Repetition>,
    /// The waits without a bound that a weak sequence may go on with for ever.
    pub waits: Vec<Wait>,
    /// Makes the sequences with those waits strong.
    pub strengthening: Option<Suggestion>,
    /// Makes each strong operator weak.
    pub weakening: Option<Suggestion>,
    /// The values that its bounds rest on, and that may be otherwise in the design.
    pub parameters: Vec<Parameter>,
    /// All of its formula is written in the statement, with no macro and no named property.
    pub is_self_contained: bool,
    /// A call that may be a property of a package that was not read.
    pub doubtful_call: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Directive {
    Assert,
    Assume,
    Cover,
    Restrict,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Trigger {
    pub span: Span,
    /// That it matches, with no reset.
    pub formula: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Repetition {
    pub span: Span,
    /// Such as `[*1:$]`.
    pub operator: String,
    pub least: u64,
    pub suggestion: Option<Suggestion>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Wait {
    pub span: Span,
    /// Such as `##[1:$]`.
    pub operator: String,
    /// Nothing need hold meanwhile, so nothing after it is ever checked.
    pub is_idle: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parameter {
    pub text: String,
    pub value: i64,
    /// Its value is not known here or cannot be used, and this one stands in for it. Otherwise it is the default.
    pub is_guess: bool,
}

impl Directive {
    pub fn name(self) -> &'static str {
        ["assert", "assume", "cover", "restrict"][self as usize]
    }
}
