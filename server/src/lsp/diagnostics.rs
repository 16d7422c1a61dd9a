//! Findings as the protocol's diagnostics.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use lsp_types::notification::PublishDiagnostics;
use lsp_types::*;
use ltl_analysis::grammar::Usage;
use ltl_analysis::{Code, Finding, Listed, Severity};

use super::capabilities::Support;
use super::listing;
use super::outbox::Sealed;
use super::revision::Revision;
use super::session::Session;
use super::unpoisoned;

/// Sends one document's diagnostics, and none after it is closed.
pub(super) struct Publisher {
    session: Arc<Session>,
    open: Mutex<Option<Url>>,
}

impl Publisher {
    pub(super) fn new(session: Arc<Session>, uri: Url) -> Publisher {
        Publisher { session, open: Mutex::new(Some(uri)) }
    }

    /// The slow half of publishing.
    pub(super) fn prepare(&self, revision: &Revision, findings: &[Listed]) -> Arc<Vec<u8>> {
        // While the editor is still reading the last list, edits gather and need one list only.
        self.session.outbox.flush(Duration::MAX);
        let convert = |finding: &Finding| diagnostic(finding, revision, &self.session.support);
        listing::notification(revision, findings, convert).into()
    }

    pub(super) fn publish(&self, list: Arc<Vec<u8>>) {
        let open = unpoisoned(self.open.lock());
        if open.is_some() {
            self.session.outbox.post(Sealed::of_body(list));
        }
    }

    pub(super) fn withdraw(&self) {
        if let Some(uri) = unpoisoned(self.open.lock()).take() {
            let params = PublishDiagnosticsParams { uri, diagnostics: Vec::new(), version: None };
            self.session.outbox.notify::<PublishDiagnostics>(params);
        }
    }
}

pub(super) fn diagnostic(finding: &Finding, revision: &Revision, support: &Support) -> Diagnostic {
    let related = finding.related.iter().map(|related| DiagnosticRelatedInformation {
        location: revision.location(related.span),
        message: related.message.clone(),
    });
    let has_no_effect = match finding.code {
        // NuSMV and SPIN run each property by itself, so one that follows from others is not dead.
        Code::Redundant => revision.document().dialect().language().usage != Usage::SeparateChecks,
        code => code == Code::VacuousSubformula,
    };
    Diagnostic {
        range: revision.text.range(finding.span),
        severity: Some(match finding.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(finding.code.name().into())),
        code_description: support.code_links.then(|| super::pages::of_code(finding.code)).flatten(),
        source: Some("ltl-analyzer".into()),
        message: finding.message.clone(),
        related_information: (support.related_information && related.len() > 0)
            .then(|| related.collect()),
        tags: (support.unnecessary_tag && has_no_effect).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}
