//! The command line and the language server: two thin printers of the same findings.

mod cli;
mod lsp;
mod signals;

use std::process::ExitCode;

fn main() -> ExitCode {
    cli::run()
}
