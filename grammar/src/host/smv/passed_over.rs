//! The specifications that are not analysed, and the notes that say so.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::lexer;
use super::model::{Model, Section, starts_section};
use crate::host::HostFile;
use crate::host::preprocessor::{Preprocessed, note_included_properties};
use crate::host::remarks::note;
use crate::host::syntax::Terminal;
use crate::host::token::{Token, text_at};
use crate::{Remark, UnaryOp};

/// Notes the specifications in other logics, in included files and in branches that are not taken.
pub(super) fn note_unread(source: &Preprocessed, model: &Model, file: &mut HostFile) {
    let keyword = |section: &Section| &source.tokens[section.tokens.start];
    note_included_properties(model.specifications.iter().map(keyword), file);
    let place = |it: &[Token]| {
        matches!(it[0].text, "LTLSPEC" | "INVARSPEC" | "SPEC" | "CTLSPEC").then_some(it[0].span)
    };
    source.alternatives.note_unread_properties(place, file);
    // Other tools add logics of their own, in sections such as `ATLSPEC`.
    let is_foreign = |it: &&Token| {
        it.starts_line
            && it.text.ends_with("SPEC")
            && !starts_section(it)
            && !model.is_declared(it.text)
    };
    let others = model
        .other_specifications
        .iter()
        .map(keyword)
        .chain(source.tokens.iter().filter(is_foreign));
    let mut by_logic: BTreeMap<&str, Vec<&Token>> = BTreeMap::new();
    for keyword in others {
        by_logic.entry(keyword.text).or_default().push(keyword);
    }
    for (logic, found) in by_logic {
        let which = match found.len() {
            1 => format!("this `{logic}` is"),
            count => format!("this `{logic}` and {} more are", count - 1),
        };
        let message = format!("{which} passed over: only LTL, CTL and invariants are analysed");
        file.facts.skipped += found.len();
        file.remarks.push(note(found[0].span, message));
    }
}

/// One note for all the CTL formulas that have no LTL twin.
pub(super) fn note_branching(file: &mut HostFile) {
    let mut unread =
        file.facts.statements.iter().filter_map(|it| Some((it, it.why_unread.as_ref()?)));
    let Some((first, why)) = unread.next() else { return };
    let more = unread.count();
    let others = if more == 0 { String::new() } else { format!(" (and {more} more in this file)") };
    let message =
        format!("this CTL formula{others} is passed over, as no LTL twin was found: {why}");
    file.remarks.push(note(first.formula, message));
    file.facts.skipped += 1 + more;
}

/// The note for one of nuXmv's formulas on timed traces, which are not sequences of steps.
pub(super) fn timed(tokens: &[Token], model: &Model) -> Option<Remark> {
    let is_timed = |&at: &usize| match (tokens[at].text, text_at(tokens, at + 1)) {
        ("@", "F" | "O") => true,
        (word @ "at", "next" | "last")
        | (word @ ("time_until" | "time_since"), _)
        | ("+", word @ "oo") => !model.is_declared(word),
        ("X" | "Y", "~") => tokens[at].touches(&tokens[at + 1]),
        _ => false,
    };
    if let Some(at) = (0..tokens.len()).find(is_timed) {
        let message = "this specification is passed over: it uses an operator or a bound of nuXmv's timed logic";
        return Some(note(tokens[at].span, message));
    }
    let counts_steps = |pair: &[Terminal]| match pair[0] {
        Terminal::Prefix(_, Some(UnaryOp::Next | UnaryOp::Yesterday | UnaryOp::WeakYesterday)) => {
            true
        }
        operator => operator.is_temporal() && pair[1] == Terminal::Mark('['),
    };
    let at = model.timed.then(|| lexer::terminals(tokens).windows(2).position(counts_steps))??;
    let message =
        "this specification is passed over: in a timed model, this operator does not count steps";
    Some(note(tokens[at].span, message))
}

/// A model that is written for `NuSMV -pre m4`, whose macros are not expanded here.
pub(super) struct M4<'a> {
    pub(super) note: Remark,
    macros: FxHashSet<&'a str>,
}

impl<'a> M4<'a> {
    const BUILTINS: [&'static str; 12] = [
        "define",
        "pushdef",
        "include",
        "sinclude",
        "ifdef",
        "ifelse",
        "divert",
        "changequote",
        "changecom",
        "forloop",
        "foreach",
        "undefine",
    ];

    pub(super) fn detect(tokens: &[Token<'a>]) -> Option<M4<'a>> {
        let is_call = |at: usize| {
            let name = tokens[at].text.trim_start_matches("m4_");
            M4::BUILTINS.contains(&name) && text_at(tokens, at + 1) == "(" || name == "dnl"
        };
        let first = (0..tokens.len()).find(|&at| tokens[at].starts_line && is_call(at))?;
        let calls = (0..tokens.len()).filter(|&at| is_call(at));
        let defined =
            calls.filter_map(|at| tokens[at + 1..].iter().take(3).find(|it| it.is_word()));
        let message = "this model is written for m4, whose macros are not expanded, so the specifications \
                       that need them are passed over: check the output of `m4` instead";
        Some(M4 {
            note: note(tokens[first].span, message),
            macros: defined.map(|it| it.text).collect(),
        })
    }

    pub(super) fn is_used_in(&self, tokens: &[Token]) -> bool {
        tokens.iter().any(|token| self.macros.contains(token.text))
    }
}
