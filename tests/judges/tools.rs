//! Runs the checkers and our own binary, and reads what they say.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::presence::is_there;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_ltl-analyzer");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tool {
    NuSmv,
    Spin,
}

pub(crate) fn has_spin() -> bool {
    is_there("spin", &["-V"]) && is_there("cc", &["--version"])
}

/// Whether it succeeded, and all that it printed.
pub(crate) fn run(folder: &Path, program: impl AsRef<Path>, arguments: &[&str]) -> (bool, String) {
    let output =
        Command::new(program.as_ref()).args(arguments).current_dir(folder).output().unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    (output.status.success(), said)
}

/// The objects that a command of ours prints.
pub(crate) fn json(folder: &Path, arguments: &[&str]) -> Vec<Value> {
    let (_, said) = run(folder, BINARY, &[arguments, &["--format", "json"]].concat());
    said.lines()
        .map(|line| serde_json::from_str(line).unwrap_or_else(|_| panic!("{said}")))
        .collect()
}

impl Tool {
    pub(crate) fn is_there(self) -> bool {
        match self {
            Tool::NuSmv => is_there("sh", &["-c", "echo MODULE main | NuSMV /dev/stdin"]),
            Tool::Spin => has_spin(),
        }
    }

    pub(crate) fn file(self) -> &'static str {
        match self {
            Tool::NuSmv => "model.smv",
            Tool::Spin => "model.pml",
        }
    }

    /// Whether each of the properties `p0`, `p1` and so on holds with these `-D` flags. An error
    /// is what the tool said in refusing the model.
    pub(crate) fn verdicts(
        self,
        folder: &Path,
        flags: &[&str],
        count: usize,
    ) -> Result<Vec<bool>, String> {
        match self {
            Tool::NuSmv => nusmv_verdicts(folder, flags, count),
            Tool::Spin => spin_verdicts(folder, flags, count),
        }
    }
}

fn nusmv_verdicts(folder: &Path, flags: &[&str], count: usize) -> Result<Vec<bool>, String> {
    run(folder, "cc", &[&["-E", "-P", "-x", "c", "model.smv", "-o", "plain.smv"], flags].concat());
    let script = "go\ncheck_ltlspec\ncheck_invar\ncheck_ctlspec\nshow_property -o verdicts\nquit\n";
    fs::write(folder.join("script"), format!("set on_failure_script_quits\n{script}")).unwrap();
    _ = fs::remove_file(folder.join("verdicts"));
    let (_, said) = run(folder, "NuSMV", &["-dcx", "-source", "script", "plain.smv"]);
    let table = fs::read_to_string(folder.join("verdicts")).map_err(|_| said.clone())?;
    let verdict = |index: usize| {
        // A module's property has a row for each instance.
        let is_own = |line: &&str| {
            [' ', '.'].iter().any(|it| line.trim_end().ends_with(&format!("{it}p{index}]")))
        };
        let rows: Vec<&str> = table.lines().filter(is_own).collect();
        let is_checked = !rows.is_empty() && rows.iter().all(|row| !row.contains("Unchecked"));
        is_checked.then(|| rows.iter().all(|row| row.contains("True")))
    };
    (0..count).map(verdict).collect::<Option<_>>().ok_or(said + &table)
}

fn spin_verdicts(folder: &Path, flags: &[&str], count: usize) -> Result<Vec<bool>, String> {
    let (accepted, said) = run(folder, "spin", &[flags, &["-a", "model.pml"]].concat());
    if !accepted || said.contains("Error") || said.contains("tl_spin") {
        return Err(said);
    }
    let (compiled, said) = run(folder, "cc", &["-w", "-O0", "-o", "pan", "pan.c"]);
    if !compiled {
        return Err(said);
    }
    let verdict = |index| {
        let (_, said) =
            run(folder, folder.join("pan"), &["-a", "-w12", "-N", &format!("p{index}")]);
        assert!(said.contains("errors: ") && !said.contains("too small"), "{said}");
        said.contains("errors: 0")
    };
    Ok((0..count).map(verdict).collect())
}
