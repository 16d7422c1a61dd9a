//! The language server: a printer of what the analysis finds, and the scheduling around it.
//!
//! The protocol thread only applies edits and hands out work. Each open document has a
//! [`examiner`] thread that keeps its findings current, and all solving happens in the [`pool`].

mod actions;
mod answers;
mod backend;
mod capabilities;
mod diagnostics;
mod examiner;
mod exploring;
mod framing;
mod hints;
mod job;
mod lenses;
mod listing;
mod model_check;
mod outbox;
mod pages;
mod pool;
mod process;
mod progress;
mod project;
mod query;
mod revision;
mod session;
mod settings;
mod snapshot;
mod text;
mod transport;
mod typing;
mod verdicts;
mod workspace;

use std::process::ExitCode;
use std::sync::{LockResult, PoisonError};

use tower_lsp::LspService;

use backend::Backend;
use outbox::Outbox;

/// Serves one editor on stdin and stdout, for as long as the process `editor` lives.
pub(crate) fn run(editor: Option<u32>) -> ExitCode {
    if let Some(editor) = editor {
        process::exit_with(editor);
    }
    // This thread too needs a big stack, since it may be the last to drop a deep tree.
    let server = pool::spawn(|| {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build();
        let outbox = Outbox::stdout();
        let (service, socket) = LspService::build(|client| Backend::new(client, outbox.clone()))
            .custom_method("ltl-analyzer/panel", Backend::panel)
            .custom_method("ltl-analyzer/evaluate", Backend::evaluate)
            .custom_method("ltl-analyzer/explain", Backend::explain)
            .custom_method("ltl-analyzer/export", Backend::export)
            .custom_method("ltl-analyzer/verdict", Backend::verdict)
            .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
            .finish();
        runtime
            .expect("a runtime without I/O starts")
            .block_on(transport::serve(service, socket, outbox))
    });
    let status = server.join().unwrap_or(ExitCode::FAILURE);
    ltl_checkers::stop_all();
    status
}

/// A panic costs one request. Our locks guard plain containers, which it cannot leave half changed.
fn unpoisoned<T>(lock: LockResult<T>) -> T {
    lock.unwrap_or_else(PoisonError::into_inner)
}
