//! Whether an outside judge is installed. Each test crate that needs one includes this file.

use std::io::Write;
use std::process::Command;

/// Runs the command. If it cannot be run or fails, the test that asks is skipped, except in CI.
pub(crate) fn is_there(program: &str, arguments: &[&str]) -> bool {
    let is_there =
        Command::new(program).args(arguments).output().is_ok_and(|run| run.status.success());
    let absence = format!("`{program} {}` failed", arguments.join(" "));
    assert!(is_there || std::env::var_os("CI").is_none(), "a judge is missing in CI: {absence}");
    if !is_there {
        _ = writeln!(std::io::stderr(), "skipped: {absence}");
    }
    is_there
}
