//! Shows how far a document's check has got, when it takes long enough to wonder.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use lsp_types::notification::Progress;
use lsp_types::request::WorkDoneProgressCreate;
use lsp_types::*;
use tokio::time::{sleep, timeout};

use super::checker::{Snapshot, Snapshots};
use super::session::Session;

const UNNOTICED: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);

static TOKENS: AtomicU64 = AtomicU64::new(0);

fn is_busy(report: &Snapshot) -> bool {
    report.pending > 0 || report.is_relating
}

/// Runs until the document is closed.
pub(super) async fn follow(session: Arc<Session>, file_name: String, mut reports: Snapshots) {
    while reports.wait_for(|report| is_busy(report)).await.is_ok() && reports.has_changed().is_ok()
    {
        // Typing keeps the checker busy without any one revision taking long.
        let serial = reports.borrow().serial;
        let moved_on = reports.wait_for(|report| !is_busy(report) || report.serial != serial);
        if timeout(UNNOTICED, moved_on).await.is_ok() {
            continue;
        }
        let token = format!("ltl-analyzer/{}", TOKENS.fetch_add(1, Ordering::Relaxed));
        let params = WorkDoneProgressCreateParams { token: NumberOrString::String(token) };
        if session.client.send_request::<WorkDoneProgressCreate>(params.clone()).await.is_err() {
            return;
        }
        let send = |value| {
            let (token, value) = (params.token.clone(), ProgressParamsValue::WorkDone(value));
            session.outbox.notify::<Progress>(ProgressParams { token, value });
        };
        send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title: format!("Checking {file_name}"),
            percentage: Some(0),
            ..Default::default()
        }));
        loop {
            let report = reports.borrow_and_update().clone();
            if !is_busy(&report) {
                break;
            }
            send(WorkDoneProgress::Report(state(&report)));
            sleep(INTERVAL).await;
            if reports.changed().await.is_err() {
                break;
            }
        }
        send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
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
