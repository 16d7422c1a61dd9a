//! What the rest of the program needs to know about SystemVerilog.

use crate::language::{Language, Operators, Sections, Usage};
use crate::print::spelling::DOUBLED;

pub(crate) static LANGUAGE: Language = Language {
    name: "sva",
    tool: "SystemVerilog",
    extensions: &["sv", "svh", "sva"],
    editor_names: &["systemverilog", "verilog_systemverilog", "sva"],
    usage: Usage::SeparateChecks,
    comment: ("// ", ""),
    name_characters: "_$",
    wrapper: Some(("assert property (", ");")),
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
    // Only conditions are ever printed in this dialect.
    operators: Operators {
        missing_unary: &[],
        missing_binary: &[],
        usual: &[DOUBLED],
        optional: &[],
        equality: "==",
        fuses_negations: false,
        bounded: |_, _, _| None,
    },
    read: Some(super::read),
    claims: |_| false,
    is_foreign: |_, _| false,
};
