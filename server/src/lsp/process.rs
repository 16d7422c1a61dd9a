//! What we ask of the operating system. Elsewhere than on Unix, the closed pipe alone ends us.

/// Ends this process once the editor's has gone, even if a child of it still holds our input open.
#[cfg(unix)]
pub(super) fn exit_with(editor: u32) {
    use rustix::io::Errno;
    use rustix::process::{Pid, test_kill_process};

    let Some(editor) = i32::try_from(editor).ok().and_then(Pid::from_raw) else { return };
    let is_alive = move || test_kill_process(editor) != Err(Errno::SRCH);
    // From inside a container or over a remote shell, the editor's number names nothing.
    if is_alive() {
        std::thread::spawn(move || {
            while is_alive() {
                std::thread::sleep(std::time::Duration::from_secs(1));
            }
            ltl_checkers::stop_all();
            std::process::exit(1);
        });
    }
}

#[cfg(not(unix))]
pub(super) fn exit_with(_editor: u32) {}

/// Lets the editor and our quick work go first. Only Linux keeps a priority for each thread.
pub(super) fn lower_thread_priority() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(19);
}

/// A long list of findings then goes out in one write, and not in many that each wait for the editor.
pub(super) fn widen_output() {
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(std::io::stdout(), 1 << 20);
}
