//! Messages to the editor. Any thread may send, and none waits for a slow reader unless it asks to.

use std::io::{self, Write};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use lsp_types::notification::Notification;
use serde::Serialize;

enum Item {
    Body(Arc<Vec<u8>>),
    Flush(mpsc::Sender<()>),
}

/// A message that its sender has serialised, so that a long list of findings holds up no request.
pub(super) struct Sealed(Arc<Vec<u8>>);

impl Sealed {
    fn new(message: &impl Serialize) -> Sealed {
        Sealed(serde_json::to_vec(message).expect("protocol types have string keys only").into())
    }

    pub(super) fn of_body(json: Arc<Vec<u8>>) -> Sealed {
        Sealed(json)
    }

    fn notification<N: Notification>(params: N::Params) -> Sealed {
        #[derive(Serialize)]
        struct Message<Params> {
            jsonrpc: &'static str,
            method: &'static str,
            params: Params,
        }
        Sealed::new(&Message { jsonrpc: "2.0", method: N::METHOD, params })
    }
}

#[derive(Clone)]
pub(super) struct Outbox(mpsc::Sender<Item>);

impl Outbox {
    pub(super) fn stdout() -> Outbox {
        super::process::widen_output();
        let (sender, items) = mpsc::channel();
        thread::spawn(move || {
            for item in items {
                match item {
                    // An editor that closed this pipe closes the other too, and that ends us.
                    Item::Body(body) => _ = write(&body),
                    Item::Flush(done) => _ = done.send(()),
                }
            }
        });
        Outbox(sender)
    }

    pub(super) fn send(&self, message: &impl Serialize) {
        self.post(Sealed::new(message));
    }

    pub(super) fn notify<N: Notification>(&self, params: N::Params) {
        self.post(Sealed::notification::<N>(params));
    }

    pub(super) fn post(&self, message: Sealed) {
        _ = self.0.send(Item::Body(message.0));
    }

    /// Waits until all that was sent has been written, or for `patience`.
    pub(super) fn flush(&self, patience: Duration) {
        let (sender, done) = mpsc::channel();
        _ = self.0.send(Item::Flush(sender));
        _ = done.recv_timeout(patience);
    }
}

fn write(body: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes())?;
    stdout.write_all(body)?;
    stdout.flush()
}
