//! What the rest of the program needs to know about TLA+ and TLC.

use crate::BinaryOp::*;
use crate::UnaryOp::*;
use crate::language::{Language, Operators, Sections, Usage};
use crate::print::spelling::{BOXES, CAPITALS, DOUBLE_ARROWS, SLASHES, Symbol};

pub(crate) static LANGUAGE: Language = Language {
    name: "tla",
    tool: "TLC",
    extensions: &["tla", "cfg"],
    editor_names: &["tla", "tlaplus", "tlaplus_cfg"],
    usage: Usage::SeparateChecks,
    comment: ("\\* ", ""),
    name_characters: "_",
    wrapper: None,
    sections: Sections { formulas: "", invariants: "", others: "", are_braced: false },
    has_preprocessor: false,
    has_bare_macros: false,
    is_translated: true,
    reduces_partial_order: false,
    unfolds_weak_until: false,
    invariant_keyword: None,
    gain_of_rewrite: None,
    cost_of_general: None,
    avoided: &[],
    operators: Operators {
        missing_unary: &[Next, Yesterday, WeakYesterday, Once, Historically],
        missing_binary: &[Until, WeakUntil, Release, StrongRelease, Xor, Since, Trigger],
        usual: &[BOXES, SLASHES, DOUBLE_ARROWS, CAPITALS, &[(Symbol::Unary(Not), "~")]],
        optional: &[],
        equality: "=",
        fuses_negations: false,
        bounded: |_, _, _| None,
    },
    read: Some(|text, includes, _| super::read(text, includes)),
    claims: |_| false,
    is_foreign: super::is_foreign,
};
