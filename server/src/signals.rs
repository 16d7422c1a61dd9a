//! A checker runs in a process group of its own, so it is for us to end it when we are told to end.

/// The status that a shell gives a program that Ctrl+C has ended.
const INTERRUPTED: i32 = 130;

pub(crate) fn stop_checks_on_signal() {
    // It fails only if the handler is there already.
    _ = ctrlc::set_handler(|| {
        ltl_checkers::stop_all();
        std::process::exit(INTERRUPTED);
    });
}
