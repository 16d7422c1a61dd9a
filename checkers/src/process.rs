//! Runs programs in a scratch folder, without a shell, and ends them with all that they started.

use std::cell::Cell;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

use ltl_logic::Cancel;

use crate::janitor::Janitor;
use crate::outcome::Problem;

static IS_STOPPING: AtomicBool = AtomicBool::new(false);
static SCRATCH_FOLDERS: AtomicUsize = AtomicUsize::new(0);

/// For a process that is about to exit: ends every check, and waits until each has cleaned up.
pub fn stop_all() {
    IS_STOPPING.store(true, SeqCst);
    let deadline = Instant::now() + Duration::from_secs(3);
    while SCRATCH_FOLDERS.load(SeqCst) > 0 && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// Why a check ends without a verdict.
#[derive(Debug)]
pub(crate) enum Stop {
    Cancelled,
    TimedOut,
    Failed(Vec<Problem>),
}

impl Stop {
    pub(crate) fn because(message: impl Into<String>) -> Stop {
        Stop::Failed(vec![Problem::new(message)])
    }

    pub(crate) fn problems(self) -> Vec<Problem> {
        match self {
            Stop::Cancelled => vec![Problem::new("the check was cancelled")],
            Stop::TimedOut => vec![Problem::new("the search did not finish within the timeout")],
            Stop::Failed(problems) => problems,
        }
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        Stop::because(format!("the scratch folder cannot be used: {error}"))
    }
}

/// What a program has printed.
pub(crate) struct Ran {
    pub(crate) is_success: bool,
    pub(crate) output: String,
    pub(crate) errors: String,
}

pub(crate) struct Scratch {
    folder: PathBuf,
    is_kept: bool,
    cancel: Cancel,
    deadline: Option<Instant>,
    jobs: Cell<usize>,
    _janitor: Option<Janitor>,
}

impl Scratch {
    /// `keep` gives a folder and a name for a new folder inside it, which then stays.
    pub(crate) fn new(
        keep: Option<(&Path, &str)>,
        cancel: &Cancel,
        timeout: Option<Duration>,
    ) -> Result<Scratch, Stop> {
        let folder = match keep {
            Some((parent, name)) => fresh_folder(&std::path::absolute(parent)?, name)?,
            None => tempfile::Builder::new().prefix("ltl-analyzer-").tempdir()?.keep(),
        };
        SCRATCH_FOLDERS.fetch_add(1, SeqCst);
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let scratch = Scratch {
            _janitor: keep.is_none().then(|| Janitor::of_folder(&folder)),
            folder,
            is_kept: keep.is_some(),
            cancel: cancel.clone(),
            deadline,
            jobs: Cell::new(0),
        };
        if scratch.is_kept {
            scratch.write("run.sh", "#!/bin/sh\ncd \"$(dirname \"$0\")\" || exit\n")?;
            #[cfg(unix)]
            fs::set_permissions(
                scratch.path("run.sh"),
                std::os::unix::fs::PermissionsExt::from_mode(0o755),
            )?;
        }
        Ok(scratch)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) -> io::Result<()> {
        fs::write(self.path(name), text)
    }

    /// Empty if there is no such file.
    pub(crate) fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap_or_default()).into_owned()
    }

    pub(crate) fn command(&self, program: &Path, arguments: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&self.folder).stdin(Stdio::null());
        // A compiler that is killed then leaves its own scratch files here.
        command.env("TMPDIR", &self.folder).env("LC_ALL", "C");
        command
    }

    pub(crate) fn run(&self, command: Command) -> Result<Ran, Stop> {
        self.start(command)?.finish()
    }

    pub(crate) fn start(&self, mut command: Command) -> Result<Job<'_>, Stop> {
        self.record(&command)?;
        self.jobs.set(self.jobs.get() + 1);
        let logs = ["out", "err"].map(|kind| format!("run-{}.{kind}", self.jobs.get()));
        command.stdout(File::create(self.path(&logs[0]))?);
        command.stderr(File::create(self.path(&logs[1]))?);
        let running = Running::start(&mut command).map_err(|error| {
            let name = Path::new(command.get_program()).display();
            Stop::because(format!("{name} cannot be started: {error}"))
        })?;
        Ok(Job { scratch: self, running, logs, started: Instant::now() })
    }

    /// Adds the command to the script of a folder that is kept.
    fn record(&self, command: &Command) -> io::Result<()> {
        if !self.is_kept {
            return Ok(());
        }
        let program = Path::new(command.get_program());
        let own = program.strip_prefix(&self.folder).map(|name| Path::new(".").join(name));
        let program = own.unwrap_or_else(|_| program.to_owned());
        let words = std::iter::once(program.as_os_str()).chain(command.get_args());
        let words: Vec<String> = words.map(|word| quoted(&word.to_string_lossy())).collect();
        let mut script = File::options().append(true).open(self.path("run.sh"))?;
        writeln!(script, "{} </dev/null", words.join(" "))
    }
}

/// A program that is running. Dropping this ends it.
pub(crate) struct Job<'a> {
    scratch: &'a Scratch,
    running: Running,
    logs: [String; 2],
    started: Instant,
}

impl Job<'_> {
    /// `None` if it is still running when `patience` ends.
    pub(crate) fn wait(&mut self, patience: Duration) -> Result<Option<Ran>, Stop> {
        let (scratch, asked) = (self.scratch, Instant::now());
        loop {
            if let Some(status) = self.running.child.try_wait()? {
                let [output, errors] = self.logs.each_ref().map(|name| scratch.read(name));
                return Ok(Some(Ran { is_success: status.success(), output, errors }));
            } else if scratch.cancel.is_cancelled() || IS_STOPPING.load(SeqCst) {
                return Err(Stop::Cancelled);
            } else if scratch.deadline.is_some_and(|deadline| deadline < Instant::now()) {
                return Err(Stop::TimedOut);
            } else if asked.elapsed() >= patience {
                return Ok(None);
            }
            let pause = self.started.elapsed() / 50;
            std::thread::sleep(pause.clamp(Duration::from_millis(1), Duration::from_millis(20)));
        }
    }

    pub(crate) fn finish(mut self) -> Result<Ran, Stop> {
        self.wait(Duration::MAX)?.ok_or(Stop::TimedOut)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if !self.is_kept {
            _ = fs::remove_dir_all(&self.folder);
        }
        SCRATCH_FOLDERS.fetch_sub(1, SeqCst);
    }
}

/// `name`, or `name-2` and so on if that is taken, so that nothing is overwritten.
fn fresh_folder(parent: &Path, name: &str) -> io::Result<PathBuf> {
    fs::create_dir_all(parent)?;
    let (mut folder, mut number) = (parent.join(name), 1);
    while let Err(error) = fs::create_dir(&folder) {
        if error.kind() != io::ErrorKind::AlreadyExists {
            return Err(error);
        }
        number += 1;
        folder = parent.join(format!("{name}-{number}"));
    }
    Ok(folder)
}

fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|it| it.is_ascii_alphanumeric() || "-_./=".contains(it));
    if is_plain && !word.is_empty() {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// Dropping it ends the program and its children.
struct Running {
    child: Child,
    _janitor: Janitor,
}

impl Running {
    fn start(command: &mut Command) -> io::Result<Running> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        #[cfg(target_os = "linux")]
        #[expect(unsafe_code, reason = "the closure makes one system call, and allocates nothing")]
        // If we are killed, nothing else would end a search that may run for days.
        unsafe {
            std::os::unix::process::CommandExt::pre_exec(command, || {
                let signal = Some(rustix::process::Signal::KILL);
                Ok(rustix::process::set_parent_process_death_signal(signal)?)
            });
        }
        command.spawn().map(|child| Running { _janitor: Janitor::of_process_group(&child), child })
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // The number of a process that has been waited for may already be another's.
        if !matches!(self.child.try_wait(), Ok(None)) {
            return;
        }
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        }
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
