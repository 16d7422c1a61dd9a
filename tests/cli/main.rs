//! The binary, run as a user runs it.

#[cfg(unix)]
mod automata;
mod commands;
mod compare;
#[cfg(unix)]
mod corpus_findings;
mod evaluate;
mod files;
#[cfg(unix)]
mod manual;
#[cfg(unix)]
#[path = "../judges/presence.rs"]
mod presence;
mod released;
mod sarif;
mod sva;
mod systems;
mod tla;
mod tla_corpus;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

const BINARY: &str = env!("CARGO_BIN_EXE_ltl-analyzer");

/// A file or folder of the shared corpus. Where that is absent, the test says that it is skipped.
fn shared(name: &str) -> Option<PathBuf> {
    let path = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(name);
    if !path.exists() {
        _ = writeln!(std::io::stderr(), "skipped: ../shared/{name} is absent");
    }
    path.exists().then_some(path)
}

/// A scratch folder that commands run in.
struct Folder(tempfile::TempDir);

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text.as_bytes());
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(BINARY, arguments), "")
    }
}

impl Run {
    fn of(command: &mut Command, input: &str) -> Run {
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|o| String::from_utf8(o).unwrap());
        Run { status: output.status.code().unwrap(), stdout, stderr }
    }

    fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The values of some keys, for each line of JSON.
    fn table(&self, keys: &[&str]) -> Vec<String> {
        let row = |row: &Value| {
            let cell = |key: &&str| row[key].as_str().map_or(row[key].to_string(), str::to_owned);
            keys.iter().map(cell).collect::<Vec<_>>().join(" ")
        };
        self.json().iter().map(row).collect()
    }
}
