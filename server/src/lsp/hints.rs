//! Inlay hints, from the classes that the examiner has found.

use std::sync::Arc;
use std::time::Duration;

use lsp_types::*;
use ltl_analysis::ide;
use tokio::time::sleep;
use tower_lsp::jsonrpc::Result;

use super::query::Query;
use super::session::Session;
use super::snapshot::Snapshot;

const PATIENCE: Duration = Duration::from_millis(100);
/// An editor that cannot be told to ask again gets one answer, so that one may take longer.
const PATIENCE_WITHOUT_REFRESH: Duration = Duration::from_secs(1);

pub(super) async fn hints(query: Query, range: Range) -> Result<Vec<InlayHint>> {
    let span = query.revision.text.span(range);
    let indices = query.run(move |query| ide::properties_in(query.document(), span)).await?;
    let shown = indices.clone();
    let missing = move |report: &Snapshot| {
        let examinations = shown.iter().filter_map(|&index| report.examinations.get(index));
        examinations
            .filter(|examination| examination.verdict().is_none() && !examination.is_complete())
            .count()
    };

    let patience =
        if query.session.support.refresh_hints { PATIENCE } else { PATIENCE_WITHOUT_REFRESH };
    let report = query.report(patience, |report| missing(report) == 0).await;
    let missing_now = missing(&report);
    if missing_now > 0 {
        let query = query.clone();
        tokio::spawn(async move {
            let later = query.report(Duration::MAX, |report| missing(report) < missing_now).await;
            if missing(&later) < missing_now && !query.is_superseded() {
                query.session.hints_are_stale.notify_one();
            }
        });
    }

    let convert = move |query: &Query| {
        let hints = indices.into_iter().filter_map(|index| {
            let examination = report.examinations.get(index)?;
            ide::inlay_hint(
                query.document().property(index),
                examination.verdict()?,
                examination.holds(),
            )
        });
        let convert = |hint: ide::InlayHint| InlayHint {
            position: query.revision.text.position(hint.offset),
            label: hint.label.into(),
            kind: Some(InlayHintKind::TYPE),
            tooltip: Some(hint.tooltip.to_owned().into()),
            padding_left: Some(true),
            padding_right: None,
            text_edits: None,
            data: None,
        };
        hints.map(convert).collect()
    };
    query.run(convert).await
}

/// Tells the editor to ask again whenever its hints are stale, but not too often.
pub(super) async fn refresh_when_stale(session: Arc<Session>) {
    loop {
        session.hints_are_stale.notified().await;
        _ = session.client.inlay_hint_refresh().await;
        sleep(PATIENCE).await;
    }
}
