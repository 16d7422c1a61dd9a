//! What the analysis has to say, free of any way of showing it.

use ltl_grammar::{Digest, Edit, Remark, RemarkKind, Span};

use crate::base::code::Code;
use crate::base::wording::code;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    /// Plain text, with code in backticks.
    pub message: String,
    pub related: Vec<Related>,
    pub fix: Option<Fix>,
}

/// The most serious first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

/// Another place that has a part in a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub span: Span,
    pub message: String,
    /// A system that the span counts from, until `Document::report` places it.
    pub(crate) anchor: Option<Key>,
}

impl Related {
    pub(crate) fn new(span: Span, message: &str) -> Related {
        Related { span, message: message.to_owned(), anchor: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// They do not overlap, and their spans are all places in one text.
    pub edits: Vec<Edit>,
    pub applicability: Applicability,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Applicability {
    /// Proved to keep the meaning, and keeps every comment.
    Safe,
    /// For the author to choose: a guess at their intent, or a change that loses something.
    Offered,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information => "information",
            Severity::Hint => "hint",
        }
    }
}

impl Finding {
    /// A finding at its code's usual level.
    pub fn new(code: Code, span: Span, message: String) -> Finding {
        let severity = code.severity();
        Finding { code, severity, span, message, related: Vec::new(), fix: None }
    }

    /// What the user sees of a panic in the work on `span`.
    #[doc(hidden)]
    pub fn fault(span: Span) -> Finding {
        let message = "a fault in ltl-analyzer stopped this analysis: please report it".into();
        Finding { severity: Severity::Error, ..Finding::new(Code::NotAnalysed, span, message) }
    }

    /// Adds "did you mean", with a fix that writes `meant` in the finding's place.
    pub(crate) fn suggesting(self, meant: Option<&str>) -> Finding {
        let Some(meant) = meant else { return self };
        let fix = Fix {
            title: format!("Write {}", code(meant)),
            edits: vec![Edit { span: self.span, text: meant.to_owned() }],
            applicability: Applicability::Offered,
        };
        let message = format!("{}: did you mean {}?", self.message, code(meant));
        Finding { message, fix: Some(fix), ..self }
    }

    /// Whether it says that the tool accepts a text, but reads it otherwise than people would.
    pub(crate) fn is_surprise(&self) -> bool {
        self.code == Code::SurprisingParse && self.severity != Severity::Error
    }

    pub(crate) fn has_safe_fix(&self) -> bool {
        self.fix.as_ref().is_some_and(|fix| fix.applicability == Applicability::Safe)
    }

    /// The same finding in a text that has `offset` more bytes before it.
    #[must_use]
    pub fn shifted(mut self, offset: usize) -> Finding {
        self.span = self.span.shifted(offset);
        for related in self.related.iter_mut().filter(|related| related.anchor.is_none()) {
            related.span = related.span.shifted(offset);
        }
        self.fix = self.fix.map(|fix| fix.shifted(offset));
        self
    }
}

impl From<Remark> for Finding {
    fn from(remark: Remark) -> Finding {
        let code = match remark.kind {
            RemarkKind::SyntaxError => Code::SyntaxError,
            RemarkKind::UnknownName => Code::UnknownName,
            RemarkKind::SurprisingParse => Code::SurprisingParse,
            RemarkKind::NotAnalysed => Code::NotAnalysed,
        };
        let fix = remark.suggestion.map(|suggestion| Fix {
            title: suggestion.title,
            edits: suggestion.edits,
            applicability: Applicability::Offered,
        });
        Finding { fix, ..Finding::new(code, remark.span, remark.message) }
    }
}

impl Fix {
    pub(crate) fn shifted(mut self, offset: usize) -> Fix {
        for edit in &mut self.edits {
            edit.span = edit.span.shifted(offset);
        }
        self
    }
}

/// The edits of the safe fixes, in source order. Of two fixes that overlap, the first is taken.
pub fn safe_edits(findings: &[Finding]) -> Vec<Edit> {
    let extent = |fix: &Fix| fix.edits.iter().map(|edit| edit.span).reduce(Span::cover);
    let mut fixes: Vec<(Span, &Fix)> = findings
        .iter()
        .filter_map(|finding| finding.fix.as_ref())
        .filter(|fix| fix.applicability == Applicability::Safe)
        .filter_map(|fix| Some((extent(fix)?, fix)))
        .collect();
    fixes.sort_by_key(|(span, _)| *span);
    let (mut edits, mut end) = (Vec::new(), None);
    for (span, fix) in fixes {
        if end.is_none_or(|end| end < span.start) {
            edits.extend(fix.edits.iter().cloned());
            end = Some(span.end);
        }
    }
    edits
}

/// A hash of everything that a result depends on. It stays the same when the text only moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(pub(crate) Digest);
