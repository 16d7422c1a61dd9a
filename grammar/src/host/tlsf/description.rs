//! What the rest of the program needs to know about TLSF.

use crate::BinaryOp::*;
use crate::UnaryOp::*;
use crate::language::{Language, Operators, Sections, Usage};
use crate::print::spelling::{DOUBLED, Family, Symbol};

const WORDS: Family = &[
    (Symbol::Unary(Not), "NOT"),
    (Symbol::Binary(And), "AND"),
    (Symbol::Binary(Or), "OR"),
    (Symbol::Binary(Implies), "IMPLIES"),
];

pub(crate) static LANGUAGE: Language = Language {
    name: "tlsf",
    tool: "TLSF",
    extensions: &["tlsf"],
    editor_names: &["tlsf"],
    usage: Usage::Synthesis,
    comment: ("// ", ""),
    name_characters: "_@'",
    wrapper: None,
    sections: Sections {
        formulas: "INITIALLY PRESET ASSUME ASSUMPTIONS GUARANTEE GUARANTEES",
        invariants: "REQUIRE REQUIREMENTS ASSERT INVARIANTS",
        others: "",
        are_braced: true,
    },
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
        missing_unary: &[WeakYesterday],
        missing_binary: &[StrongRelease, Xor],
        usual: &[DOUBLED],
        optional: &[WORDS],
        equality: "==",
        fuses_negations: false,
        bounded: |op, letter, bounds| match op {
            Next | Yesterday => Some(format!("{letter}[{}]", bounds.low)),
            Eventually | Always => Some(format!("{letter}[{}:{}]", bounds.low, bounds.high?)),
            _ => None,
        },
    },
    read: Some(|text, _, _| super::read(text)),
    claims: |_| false,
    is_foreign: |_, _| false,
};
