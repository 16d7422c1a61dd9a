//! Shows how far a document's check has got, when it takes long enough to wonder.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use lsp_types::notification::Progress;
use lsp_types::request::WorkDoneProgressCreate;
use lsp_types::*;
use tokio::time::{sleep, timeout};

use super::session::Session;
use super::snapshot::{Snapshot, Snapshots};

const UNNOTICED: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);

static TOKENS: AtomicU64 = AtomicU64::new(0);

pub(super) fn token() -> ProgressToken {
    NumberOrString::String(format!("ltl-analyzer/{}", TOKENS.fetch_add(1, Ordering::Relaxed)))
}

/// Shown in the editor until it is dropped.
pub(super) struct Bar {
    session: Arc<Session>,
    token: ProgressToken,
}

impl Bar {
    /// For spawned tasks only, since it waits for the editor's answer.
    pub(super) async fn begin(
        session: &Arc<Session>,
        token: ProgressToken,
        title: String,
        can_be_cancelled: bool,
    ) -> Option<Bar> {
        let params = WorkDoneProgressCreateParams { token: token.clone() };
        session.client.send_request::<WorkDoneProgressCreate>(params).await.ok()?;
        let bar = Bar { session: session.clone(), token };
        bar.send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title,
            percentage: Some(0),
            cancellable: can_be_cancelled.then_some(true),
            ..Default::default()
        }));
        Some(bar)
    }

    pub(super) fn report(&self, state: WorkDoneProgressReport) {
        self.send(WorkDoneProgress::Report(state));
    }

    fn send(&self, value: WorkDoneProgress) {
        let (token, value) = (self.token.clone(), ProgressParamsValue::WorkDone(value));
        self.session.outbox.notify::<Progress>(ProgressParams { token, value });
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
    }
}

fn is_busy(report: &Snapshot) -> bool {
    report.pending > 0 || report.is_relating
}

/// Runs until the document is closed.
pub(super) async fn follow(session: Arc<Session>, file_name: String, mut reports: Snapshots) {
    while reports.wait_for(|report| is_busy(report)).await.is_ok() && reports.has_changed().is_ok()
    {
        // Typing keeps the examiner busy without any one revision taking long.
        let serial = reports.borrow().serial;
        let moved_on = reports.wait_for(|report| !is_busy(report) || report.serial != serial);
        if timeout(UNNOTICED, moved_on).await.is_ok() {
            continue;
        }
        let Some(bar) = Bar::begin(&session, token(), format!("Checking {file_name}"), false).await
        else {
            return;
        };
        loop {
            let report = reports.borrow_and_update().clone();
            if !is_busy(&report) {
                break;
            }
            bar.report(state(&report));
            sleep(INTERVAL).await;
            if reports.changed().await.is_err() {
                break;
            }
        }
    }
}

fn state(report: &Snapshot) -> WorkDoneProgressReport {
    let total = report.examinations.len();
    let done = total - report.pending;
    let message = match report.pending {
        0 => "comparing the properties".into(),
        _ => format!("{done} of {total} properties"),
    };
    let percentage = (100 * done / (total + 1)) as u32;
    WorkDoneProgressReport {
        message: Some(message),
        percentage: Some(percentage),
        cancellable: None,
    }
}
