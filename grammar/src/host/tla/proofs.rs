//! Passes over a theorem and its proof, whose own definitions are no part of the module.

use rustc_hash::FxHashSet;

use super::cursor::Parser;
use super::lexer::Kind;

impl Parser<'_> {
    /// Adds to `unfolded` the names after each `DEF`.
    pub(super) fn skip_proof(&mut self, unfolded: &mut FxHashSet<String>) {
        let first = self.bump();
        if self.is_at_definition() {
            self.bump();
        }
        // The levels of the proofs that have not reached their `QED`.
        let (mut levels, mut lets, mut assumptions) = (Vec::<usize>::new(), 0usize, 0usize);
        let mut is_after_def = false;
        loop {
            let (token, before) = (self.peek(), &self.tokens[self.at - 1]);
            let is_outside = lets == 0
                && assumptions == 0
                && (levels.is_empty() || token.column <= first.column);
            let is_own = token.is("ASSUME")
                && (before.is("==") || before.is("THEOREM") || before.kind == Kind::Step);
            let is_next = token.is("THEOREM")
                || (is_outside && token.starts_line && !is_own && self.is_at_unit());
            if is_next || self.is_at_rule() {
                return;
            }
            let text = &self.text[self.bump().span.range()];
            is_after_def = token.is("DEF")
                || is_after_def && matches!((token.kind, text), (Kind::Name, _) | (_, "," | "!"));
            match token.symbol.text {
                "LET" => lets += 1,
                "IN" => lets = lets.saturating_sub(1),
                "ASSUME" => assumptions += 1,
                "PROVE" => assumptions = assumptions.saturating_sub(1),
                "QED" => _ = levels.pop(),
                _ if token.kind == Kind::Name && is_after_def => {
                    _ = unfolded.insert(text.to_owned())
                }
                // After these a step is cited, and none begins.
                _ if matches!(before.symbol.text, "BY" | "," | "ONLY" | "USE" | "HIDE") => {}
                _ if token.kind == Kind::Step => {
                    let top = levels.last().copied();
                    let level = match text[1..].split('>').next().unwrap_or_default() {
                        "*" => top.unwrap_or(0),
                        number => {
                            number.parse().unwrap_or(top.map_or(0, |it| it.saturating_add(1)))
                        }
                    };
                    levels.extend(top.is_none_or(|top| level > top).then_some(level));
                }
                _ => {}
            }
        }
    }
}
