//! What all documents share once the editor has introduced itself.

use std::sync::{Arc, Mutex, Weak};

use lsp_types::notification::ShowMessage;
use lsp_types::{MessageType, ShowMessageParams};
use tokio::sync::Notify;
use tower_lsp::Client;

use super::capabilities::Support;
use super::outbox::Outbox;
use super::pool::Pool;
use super::unpoisoned;
use super::verdicts::Verdicts;

pub(super) struct Session {
    /// Requests to the editor must come from spawned tasks, which nothing cancels.
    pub(super) client: Client,
    pub(super) outbox: Outbox,
    pub(super) support: Support,
    pub(super) pool: Arc<Pool>,
    pub(super) hints_are_stale: Notify,
    pub(super) verdicts: Verdicts,
    warnings: Mutex<Vec<Weak<str>>>,
}

/// Kept for as long as its cause lasts.
pub(super) type Warning = Arc<str>;

impl Session {
    pub(super) fn new(client: Client, outbox: Outbox, support: Support) -> Session {
        let (hints_are_stale, verdicts, warnings) = Default::default();
        Session {
            client,
            outbox,
            support,
            pool: Arc::new(Pool::new()),
            hints_are_stale,
            verdicts,
            warnings,
        }
    }

    pub(super) fn refresh_lenses(&self) {
        if self.support.refresh_lenses {
            let client = self.client.clone();
            tokio::spawn(async move { client.code_lens_refresh().await });
        }
    }

    /// Tells the user once, however many documents run into the same thing, and again if it comes
    /// back after they have all dropped the warning.
    #[must_use]
    pub(super) fn warn(&self, message: &str) -> Warning {
        let mut warnings = unpoisoned(self.warnings.lock());
        warnings.retain(|warning| warning.strong_count() > 0);
        let known = warnings.iter().filter_map(Weak::upgrade).find(|known| **known == *message);
        known.unwrap_or_else(|| {
            let warning = Warning::from(message);
            warnings.push(Arc::downgrade(&warning));
            let params = ShowMessageParams { typ: MessageType::WARNING, message: message.into() };
            self.outbox.notify::<ShowMessage>(params);
            warning
        })
    }
}
