//! What the rest of the program needs to know about `.ltl` files.

use crate::UnaryOp::*;
use crate::language::{Language, Operators, Sections, Usage};
use crate::print::spelling::{
    ARITHMETIC, BOXES, DIGITS, DOUBLE_ARROWS, DOUBLED, SLASHES, UNICODE_BOOLEAN, UNICODE_MODAL,
};

pub(crate) static LANGUAGE: Language = Language {
    name: "ltl",
    tool: "ltl-analyzer",
    extensions: &["ltl"],
    editor_names: &["ltl"],
    usage: Usage::Specification,
    comment: ("# ", ""),
    name_characters: "_.",
    wrapper: Some(("", "")),
    sections: Sections { formulas: "", invariants: "", others: "", are_braced: false },
    has_preprocessor: false,
    has_bare_macros: false,
    is_translated: false,
    reduces_partial_order: false,
    unfolds_weak_until: false,
    invariant_keyword: None,
    gain_of_rewrite: None,
    cost_of_general: None,
    avoided: &[],
    operators: Operators {
        missing_unary: &[],
        missing_binary: &[],
        usual: &[],
        optional: &[
            DOUBLED,
            BOXES,
            SLASHES,
            ARITHMETIC,
            DOUBLE_ARROWS,
            DIGITS,
            UNICODE_MODAL,
            UNICODE_BOOLEAN,
        ],
        equality: "",
        fuses_negations: false,
        bounded: |op, letter, bounds| match (op, bounds.high) {
            (Not, _) => None,
            (Next | Yesterday | WeakYesterday, _) => Some(format!("{letter}[{}]", bounds.low)),
            (_, None) => Some(format!("{letter}[{}:]", bounds.low)),
            (_, Some(high)) => Some(format!("{letter}[{}:{high}]", bounds.low)),
        },
    },
    read: None,
    claims: |_| false,
    is_foreign: |_, _| false,
};
