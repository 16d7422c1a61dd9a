//! What the rest of the program needs to know about Promela and SPIN.

use crate::BinaryOp::*;
use crate::UnaryOp::*;
use crate::language::{Language, Operators, Sections, Usage};
use crate::print::spelling::{BOXES, DOUBLED, Family, RELEASE_AS_V, Symbol};

const WORDS: Family = &[
    (Symbol::Unary(Always), "always"),
    (Symbol::Unary(Eventually), "eventually"),
    (Symbol::Binary(Until), "until"),
    (Symbol::Binary(Release), "release"),
];

pub(crate) static LANGUAGE: Language = Language {
    name: "promela",
    tool: "SPIN",
    extensions: &["pml", "promela"],
    editor_names: &["promela", "pml", "spin"],
    usage: Usage::SeparateChecks,
    comment: ("/* ", " */"),
    name_characters: "_@",
    wrapper: Some(("ltl { ", " }")),
    sections: Sections { formulas: "ltl", invariants: "", others: "", are_braced: true },
    has_preprocessor: true,
    has_bare_macros: true,
    is_translated: false,
    reduces_partial_order: true,
    unfolds_weak_until: true,
    invariant_keyword: None,
    gain_of_rewrite: Some("SPIN explores the same states either way"),
    cost_of_general: Some("and SPIN runs its nested search for it, as for any liveness property"),
    // Many builds of SPIN have no `X`.
    avoided: &[Next],
    operators: Operators {
        missing_unary: &[Yesterday, WeakYesterday, Once, Historically],
        missing_binary: &[WeakUntil, StrongRelease, Xor, Since, Trigger],
        usual: &[DOUBLED, BOXES, RELEASE_AS_V],
        optional: &[WORDS],
        equality: "==",
        fuses_negations: true,
        bounded: |_, _, _| None,
    },
    read: Some(super::read),
    claims: super::has_block,
    is_foreign: |_, _| false,
};
