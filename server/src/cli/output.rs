//! Standard output and standard error, and the exit status so far.

use std::io::{ErrorKind, Write};

use anstream::{AutoStream, ColorChoice};

use super::Status;

#[derive(Default)]
pub(super) struct Output {
    status: Status,
    /// Nobody reads standard output any more.
    is_closed: bool,
    /// What could not be done, for a report that has to say so itself.
    pub(super) failures: Vec<String>,
}

impl Output {
    pub(super) fn new() -> Output {
        Output::default()
    }

    /// Colour is for a terminal, and follows `NO_COLOR` and `CLICOLOR_FORCE`.
    pub(super) fn has_colour(to_stderr: bool) -> bool {
        let choice = if to_stderr {
            AutoStream::choice(&std::io::stderr())
        } else {
            AutoStream::choice(&std::io::stdout())
        };
        choice != ColorChoice::Never
    }

    pub(super) fn print(&mut self, text: &str) {
        // This stream makes colours work on Windows consoles, and passes all else through.
        self.write(AutoStream::always(std::io::stdout().lock()), text.as_bytes());
    }

    pub(super) fn bytes(&mut self, bytes: &[u8]) {
        self.write(std::io::stdout().lock(), bytes);
    }

    fn write(&mut self, mut stream: impl Write, bytes: &[u8]) {
        if self.is_closed {
            return;
        }
        if let Err(error) = stream.write_all(bytes).and_then(|()| stream.flush()) {
            self.is_closed = true;
            if error.kind() != ErrorKind::BrokenPipe {
                self.fail(&format!("cannot write the output: {error}"));
            }
        }
    }

    /// To standard error. If that fails there is nowhere left to say so.
    pub(super) fn note(&self, text: &str) {
        let _ = AutoStream::always(std::io::stderr().lock()).write_all(text.as_bytes());
    }

    pub(super) fn fail(&mut self, message: &str) {
        self.note(&format!("error: {message}\n"));
        self.failures.push(message.to_owned());
        self.raise(Status::Failed);
    }

    pub(super) fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub(super) fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub(super) fn finish(self) -> Status {
        self.status
    }
}
