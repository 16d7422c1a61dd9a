//! A request's view of a document: the revision that was current when the request came.

use std::sync::Arc;
use std::time::Duration;

use lsp_types::*;
use ltl_analysis::{Budget, Cancel, Context, Document, Edit};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};

use super::examiner::CancelOnDrop;
use super::revision::Revision;
use super::session::Session;
use super::snapshot::{Snapshot, Snapshots};

#[derive(Clone)]
pub(super) struct Query {
    pub(super) session: Arc<Session>,
    pub(super) revision: Arc<Revision>,
    reports: Snapshots,
    /// The latest report when the request came.
    first_report: Arc<Snapshot>,
    cancel: Cancel,
}

impl Query {
    pub(super) fn new(session: Arc<Session>, revision: Arc<Revision>, reports: Snapshots) -> Query {
        let first_report = reports.borrow().clone();
        Query { session, revision, reports, first_report, cancel: Cancel::default() }
    }

    /// Does `work` in the pool. Dropping the future, as `$/cancelRequest` does, stops it.
    pub(super) async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Query) -> T + Send + 'static,
    ) -> Result<T> {
        let guard = CancelOnDrop::default();
        let query = Query { cancel: guard.0.clone(), ..self.clone() };
        let (sender, answer) = oneshot::channel();
        self.session.pool.requests.run(move || {
            if !query.cancel.is_cancelled() {
                _ = sender.send(work(&query));
            }
        });
        answer.await.map_err(|_| Error::internal_error())
    }

    /// Gives `work` up as soon as the document is edited or closed.
    pub(super) async fn while_current<T>(
        &self,
        work: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let superseded = async {
            _ = self.reports.clone().wait_for(|report| report.serial > self.revision.serial).await;
        };
        tokio::select! {
            biased;
            answer = work => answer,
            () = superseded => Err(Error::content_modified()),
        }
    }

    /// Whether the document has changed since the request came.
    pub(super) fn is_superseded(&self) -> bool {
        self.reports.borrow().serial > self.revision.serial
    }

    /// This revision's report once it is `ready`, or as it stands when `patience` runs out or an
    /// edit ends the work on it. The editor decides whether an answer about an older text is of use.
    pub(super) async fn report(
        &self,
        patience: Duration,
        ready: impl Fn(&Snapshot) -> bool,
    ) -> Arc<Snapshot> {
        let serial = self.revision.serial;
        let mut own = Some(self.first_report.clone()).filter(|report| report.serial == serial);
        let mut reports = self.reports.clone();
        _ = reports.wait_for(|report| report.serial >= serial).await;
        let awaited = reports.wait_for(|report| {
            if report.serial == serial {
                own = Some(report.clone());
            }
            report.serial != serial || ready(report)
        });
        _ = tokio::time::timeout(patience, awaited).await;
        own.unwrap_or_default()
    }

    /// Runs `work` for `limit` at most, or for the user's timeout if that is shorter.
    pub(super) fn within<T>(&self, limit: Duration, work: impl FnOnce(&Context) -> T) -> T {
        let time = limit.min(self.reports.borrow().settings.timeout());
        let budget = Budget::new(time).with_cancel(&self.cancel);
        work(&Context { budget: &budget, cache: &self.session.pool.cache })
    }

    /// For workers only: this may parse.
    pub(super) fn document(&self) -> &Document {
        self.revision.document()
    }

    pub(super) fn offset(&self, position: Position) -> usize {
        self.revision.text.offset(position)
    }

    pub(super) fn text_edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        let text = &self.revision.text;
        edits.iter().map(|edit| TextEdit::new(text.range(edit.span), edit.text.clone())).collect()
    }

    /// Carries the version where it can, so that the editor refuses it on any other text.
    pub(super) fn workspace_edit(&self, edits: &[Edit]) -> WorkspaceEdit {
        let (uri, edits) = (self.revision.uri.clone(), self.text_edits(edits));
        if !self.session.support.versioned_edits {
            return WorkspaceEdit::new([(uri, edits)].into());
        }
        let edit = TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier::new(uri, self.revision.version),
            edits: edits.into_iter().map(OneOf::Left).collect(),
        };
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(vec![edit])),
            ..Default::default()
        }
    }
}
