//! A finding at its place in a document, borrowed from the work that made it.

use std::borrow::Cow;

use ltl_grammar::Span;

use crate::base::code::Code;
use crate::base::finding::{Finding, Related, Severity};

/// An editor gets the whole list after every edit, and to copy each finding would take most of that
/// time. So a finding is copied only if more than its place and level must change.
pub struct Listed<'a> {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    /// Its spans count from `offset`.
    finding: Cow<'a, Finding>,
    offset: usize,
}

impl<'a> Listed<'a> {
    pub fn at(offset: usize, finding: &'a Finding) -> Listed<'a> {
        Listed::new(offset, Cow::Borrowed(finding))
    }

    pub(super) fn owned(finding: Finding) -> Listed<'a> {
        Listed::new(0, Cow::Owned(finding))
    }

    fn new(offset: usize, finding: Cow<'a, Finding>) -> Listed<'a> {
        let Finding { code, severity, span, .. } = *finding;
        Listed { code, severity, span: span.shifted(offset), finding, offset }
    }

    pub fn message(&self) -> &str {
        &self.finding.message
    }

    pub fn has_related(&self) -> bool {
        !self.finding.related.is_empty()
    }

    pub fn to_finding(&self) -> Finding {
        Finding { severity: self.severity, ..Finding::clone(&self.finding).shifted(self.offset) }
    }

    pub(super) fn has_fix(&self) -> bool {
        self.finding.fix.is_some()
    }

    pub(super) fn has_safe_fix(&self) -> bool {
        self.finding.has_safe_fix()
    }

    pub(super) fn is_surprise(&self) -> bool {
        self.finding.is_surprise()
    }

    pub(super) fn has_anchor(&self) -> bool {
        self.finding.related.iter().any(|related| related.anchor.is_some())
    }

    pub(super) fn related_spans(&self) -> impl Iterator<Item = Span> {
        self.finding.related.iter().map(|Related { span, .. }| span.shifted(self.offset))
    }

    /// For a change to its message, its fix or its related places.
    pub(super) fn to_mut(&mut self) -> &mut Finding {
        if self.offset > 0 {
            (self.finding, self.offset) = (Cow::Owned(self.to_finding()), 0);
        }
        self.finding.to_mut()
    }
}
