//! Holds back the errors that only mean that the user has not finished typing.

use std::time::{Duration, Instant};

use ltl_analysis::{Code, Listed, ide};
use rustc_hash::FxHashSet;

use super::revision::Revision;

/// After this long without a key, unfinished text is an error like any other.
const LONG_PAUSE: Duration = Duration::from_secs(2);

/// The latest edit of a document.
#[derive(Clone, Copy)]
pub(super) struct Keystroke {
    /// Just after the new text.
    pub(super) cursor: usize,
    pub(super) time: Instant,
}

/// An error's message, and its distance from the end of the text, which typing before it leaves alone.
type Mark = (String, usize);

#[derive(Default)]
pub(super) struct Typing {
    /// The errors of the last list, and those that it left out.
    shown: FxHashSet<Mark>,
    held: FxHashSet<Mark>,
    /// The line of the cursor at the time.
    line: u32,
}

impl Typing {
    /// Leaves the findings to show now. If it takes any out, it gives the time to ask again.
    pub(super) fn sift(
        &mut self,
        revision: &Revision,
        findings: &mut Vec<Listed>,
    ) -> Option<Instant> {
        let keystroke = revision.keystroke.filter(|key| key.time.elapsed() < LONG_PAUSE);
        let line = keystroke.map_or(0, |key| revision.text.position(key.cursor).line);
        let mut earlier = std::mem::replace(self, Typing { line, ..Typing::default() });
        if line.abs_diff(earlier.line) > 1 {
            earlier.shown.extend(earlier.held);
        }
        let is_shown = |finding: &Listed| {
            if !matches!(finding.code, Code::SyntaxError | Code::UnknownName) {
                return true;
            }
            let distance = revision.text.whole().end.saturating_sub(finding.span.start);
            let mark = (finding.message().to_owned(), distance);
            let is_held = keystroke.is_some_and(|Keystroke { cursor, .. }| {
                // An error further down that was there before is not the fault of these keys.
                let is_old = finding.span.start > cursor && earlier.shown.contains(&mark);
                !is_old && ide::may_be_unfinished(revision.document(), finding.span, cursor)
            });
            if is_held { &mut self.held } else { &mut self.shown }.insert(mark);
            !is_held
        };
        findings.retain(is_shown);
        keystroke.filter(|_| !self.held.is_empty()).map(|key| key.time + LONG_PAUSE)
    }
}
