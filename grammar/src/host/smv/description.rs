//! What the rest of the program needs to know about NuSMV and nuXmv.

use crate::BinaryOp::*;
use crate::UnaryOp::*;
use crate::language::{Language, Operators, Sections, Usage};
use crate::print::spelling::{CAPITALS, RELEASE_AS_V};

pub(crate) static LANGUAGE: Language = Language {
    name: "smv",
    tool: "NuSMV",
    extensions: &["smv"],
    editor_names: &["smv", "nusmv", "nuxmv"],
    usage: Usage::SeparateChecks,
    comment: ("-- ", ""),
    name_characters: "_$#-",
    wrapper: Some(("MODULE main LTLSPEC ", "")),
    sections: Sections {
        formulas: "LTLSPEC",
        invariants: "INVARSPEC",
        others: "MODULE VAR IVAR FROZENVAR FUN DEFINE MDEFINE CONSTANTS ASSIGN INIT INVAR TRANS ISA \
                 FAIRNESS JUSTICE COMPASSION SPEC CTLSPEC PSLSPEC COMPUTE TIME_DOMAIN",
        are_braced: false,
    },
    has_preprocessor: true,
    has_bare_macros: false,
    is_translated: false,
    reduces_partial_order: false,
    unfolds_weak_until: false,
    invariant_keyword: Some("INVARSPEC"),
    gain_of_rewrite: Some("NuSMV takes about as long either way, but `model-check` uses the class"),
    cost_of_general: Some("so `model-check` has no route for it that is cheaper than NuSMV's own"),
    avoided: &[],
    operators: Operators {
        missing_unary: &[],
        missing_binary: &[WeakUntil, StrongRelease],
        usual: &[CAPITALS, RELEASE_AS_V],
        optional: &[],
        equality: "=",
        fuses_negations: false,
        bounded: |op, letter, bounds| match op {
            Next => Some(format!("F[{0},{0}]", bounds.low)),
            Eventually | Always | Once | Historically => {
                Some(format!("{letter}[{},{}]", bounds.low, bounds.high?))
            }
            _ => None,
        },
    },
    read: Some(super::read),
    claims: |_| false,
    is_foreign: |_, _| false,
};
