//! Cleans up after a process that is killed, and so runs no more code of its own.

use std::ffi::OsStr;
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// A shell that acts once its input closes, which happens when we die. Dropping it dismisses it.
pub(crate) struct Janitor(Option<Child>);

impl Janitor {
    /// A checker that is dying may still write to the folder, so it tries twice.
    pub(crate) fn of_folder(folder: &Path) -> Janitor {
        Janitor::start(r#"read _; rm -rf -- "$0" || { sleep 1; rm -rf -- "$0"; }"#, folder.as_ref())
    }

    pub(crate) fn of_process_group(leader: &Child) -> Janitor {
        Janitor::start(r#"read _; kill -s KILL -- "-$0""#, leader.id().to_string().as_ref())
    }

    /// Where there is no shell, the check goes on without one.
    fn start(script: &str, argument: &OsStr) -> Janitor {
        let mut command = Command::new("/bin/sh");
        command.args(["-c", script]).arg(argument).env("PATH", "/bin:/usr/bin");
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        // A signal to our whole group must not reach it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        Janitor(command.spawn().ok())
    }
}

impl Drop for Janitor {
    fn drop(&mut self) {
        if let Some(shell) = &mut self.0 {
            _ = shell.kill();
            _ = shell.wait();
        }
    }
}
