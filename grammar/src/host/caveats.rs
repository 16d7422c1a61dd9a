//! What a reader learns of the model that limits, or adds to, what can be concluded from a formula.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::lower::atoms;
use super::syntax::{Shape, Tree};
use super::token::{Lexeme, Token, text_at};
use super::{Statement, assertion, tlc};
use crate::Span;

/// What holds for all properties of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ModelFacts {
    /// The declared values of each compared term, by scope and then by term.
    pub domains: BTreeMap<String, BTreeMap<String, Domain>>,
    /// The names whose meaning depends on the preprocessor's flags.
    pub conditional_names: BTreeSet<String>,
    /// How many properties were passed over or could not be read. A remark covers each.
    pub skipped: usize,
    /// The places of the surprising parses that the tool goes on to refuse.
    pub refusals: Vec<Span>,
    /// Those of the file itself, in source order.
    pub statements: Vec<Statement>,
    /// It has a constraint that could leave a state without a successor.
    pub may_deadlock: bool,
    /// It has fairness that a run may become unable to meet, as it cannot for `FAIRNESS running`.
    pub may_become_unfair: bool,
    /// For a configuration, the name of the module that it is for.
    pub root: Option<String>,
}

/// The values that a term's type allows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Domain {
    pub values: Values,
    /// The type is written out in this file, with no macro, `DEFINE` or `#if` that could change it.
    pub is_settled: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Values {
    /// Both ends are included.
    Range(i64, i64),
    Numbers(Vec<i64>),
    Symbols(Vec<String>),
}

/// What holds for one property.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Caveats {
    /// It stands in TLSF's `INITIALLY` or `PRESET`, outside the scope of the other assumptions.
    pub is_initial: bool,
    /// It reads an input or a next value, so NuSMV judges it only in states that have a successor.
    pub needs_successor: bool,
    /// It is written in CTL, and its formula is the LTL twin.
    pub is_branching: bool,
    /// The number of the `#if` branch that it stands in, or 0 if it is read under all flags.
    pub branch: u32,
    /// The conditions that the tool may fail to evaluate, such as `a[i] == 0` or `x / y > 1`.
    pub fallible: Vec<Span>,
    /// It names a macro whose text is not known for sure, and might mix with the text around it.
    pub is_fragile: bool,
    /// Why it has no reading in LTL. Its formula is then a stand-in, and the reader has said so.
    pub unread: Option<String>,
    pub tlc: Option<Arc<tlc::Facts>>,
    pub assertion: Option<Arc<assertion::Facts>>,
}

/// The places of the atoms that can fault, by their own tokens or through one of `names`.
pub(super) fn fallible_atoms(tree: &Tree, names: impl Fn(&str) -> bool) -> Vec<Span> {
    let atoms = atoms(tree.root()).into_iter();
    atoms
        .filter(|atom| can_fault(atom.tokens()) || atom.tokens().iter().any(|it| names(it.text)))
        .map(|atom| atom.span())
        .collect()
}

/// Whether an expression has an index or a divisor that is not a plain number, a `case` with no
/// default, or embedded C.
pub(super) fn can_fault(tokens: &[Token]) -> bool {
    let count = |texts: &[&str]| {
        tokens.windows(texts.len()).filter(|it| it.iter().map(|it| &it.text).eq(texts)).count()
    };
    let is_risky = |(at, token): (usize, &Token)| match token.text {
        "[" if !matches!(text_at(tokens, at.wrapping_sub(1)), "?" | "??") => {
            tokens[at..].iter().take_while(|it| it.text != "]").any(Token::is_word)
        }
        "/" | "%" | "mod" => !tokens.get(at + 1).is_some_and(|divisor| {
            divisor.lexeme == Lexeme::Number && divisor.text.parse::<u64>().is_ok_and(|it| it > 0)
        }),
        text => text.starts_with("c_expr"),
    };
    tokens.iter().enumerate().any(is_risky) || count(&["case"]) > count(&["TRUE", ":"])
}

/// Whether a condition is a name that `may_be_macro`, with no brackets around it.
pub(super) fn has_bare(tree: &Tree, may_be_macro: impl Fn(&str) -> bool) -> bool {
    atoms(tree.root()).into_iter().any(|atom| {
        let is_bracketed = atom.parent().is_none_or(|up| up.shape() == Shape::Group);
        !is_bracketed && atom.first().name().is_some_and(&may_be_macro)
    })
}
