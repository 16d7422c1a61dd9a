//! The manual says what the product does. `UPDATE_EXPECT=1` rewrites it instead of failing.

use std::path::{Path, PathBuf};

use ltl_analysis::Code;

use crate::{BINARY, Folder, Run};

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn files_under(folder: &str) -> Vec<PathBuf> {
    let entries = ignore::Walk::new(root().join(folder)).map(|entry| entry.unwrap().into_path());
    entries.filter(|path| path.is_file()).collect()
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let paths = files_under("docs").into_iter().chain([root().join("README.md")]);
    let paths =
        paths.filter(|path| path.extension().is_some_and(|end| end == "md") && path.exists());
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
}

pub(crate) fn expect(path: &Path, actual: &str) {
    if std::env::var_os("UPDATE_EXPECT").is_some() {
        return std::fs::write(path, actual).unwrap();
    }
    let written = std::fs::read_to_string(path).unwrap();
    let diff = similar::TextDiff::from_lines(written.as_str(), actual);
    assert!(written == actual, "{} is out of date:\n{}", path.display(), diff.unified_diff());
}

/// Whether `shown` is `printed`, but for times, trailing space, and lines left out as `...`.
fn shows(shown: &str, printed: &str) -> bool {
    let normal = |text: &str| -> String {
        let line = |line: &str| match line.split_once("\"ms\":") {
            Some((before, after)) => {
                before.to_owned() + after.trim_start_matches(|c| !matches!(c, ',' | '}'))
            }
            None => line.trim_end().to_owned(),
        };
        text.trim_end().lines().map(|text| line(text) + "\n").collect()
    };
    let (shown, printed) = (normal(shown), normal(printed));
    let mut pieces = shown.split("...\n");
    let start = printed.strip_prefix(pieces.next().unwrap_or_default());
    let rest = pieces.fold(start, |rest, piece| Some(rest?.split_once(piece)?.1));
    rest.is_some_and(|rest| rest.is_empty() || shown.ends_with("...\n"))
}

/// A console block with the true output of each command that runs the product.
fn replayed(block: &str) -> String {
    let folder = Folder::with(&[]);
    for example in files_under("examples") {
        let name = example.strip_prefix(root()).unwrap().to_str().unwrap();
        folder.write(name, &std::fs::read(&example).unwrap());
    }
    let mut replayed = String::new();
    for entry in format!("\n{}", block.trim_end()).split("\n$ ").skip(1) {
        let (command, shown) = entry.split_once('\n').unwrap_or((entry, ""));
        let script = match command.split_once(" -- ").filter(|_| command.starts_with("cargo run")) {
            Some((_, arguments)) => format!("ltl-analyzer {arguments}"),
            None => command.to_owned(),
        };
        let mut output = shown.to_owned();
        if script.starts_with("ltl-analyzer ") || script.contains("| ltl-analyzer ") {
            let script = format!("exec 2>&1; {}", script.replace("ltl-analyzer ", "\"$0\" "));
            let printed = Run::of(&mut folder.command("sh", &["-c", &script, BINARY]), "").stdout;
            if !shows(shown, &printed) {
                output = printed.trim_end().to_owned();
            }
        }
        replayed += &format!("$ {command}\n{output}{}", if output.is_empty() { "" } else { "\n" });
    }
    replayed
}

#[test]
fn the_console_examples_are_true() {
    let mut blocks = 0;
    for (path, text) in pages() {
        let mut parts = text.split("```console\n");
        let mut actual = parts.next().unwrap().to_owned();
        for part in parts {
            let (block, rest) = part.split_once("```\n").unwrap();
            actual += &format!("```console\n{}```\n{rest}", replayed(block));
            blocks += 1;
        }
        expect(&path, &actual);
    }
    assert!(blocks > 0);
}

#[test]
fn the_findings_page_is_what_explain_prints() {
    let mut page = "# Findings\n\n`ltl-analyzer explain CODE` prints these descriptions. Settings change a code's level, and a \
                    comment silences it for one\nproperty: see [command-line.md](command-line.md#settings).\n\n\
                    | Code | Level | When |\n|---|---|---|\n"
        .to_owned();
    for code in Code::ALL {
        page += &format!(
            "| [`{0}`](#{0}) | {1} | {2} |\n",
            code.name(),
            code.severity().name(),
            code.summary()
        );
    }
    for code in Code::ALL {
        page += &format!("\n## {}\n\n{}\n\n{}\n", code.name(), code.summary(), code.explanation());
    }
    expect(&root().join("docs/findings.md"), &page);
}

#[test]
fn each_finding_s_example_gives_that_finding() {
    let mut examples = 0;
    for code in Code::ALL {
        for (fence, name) in
            [("```ltl\n", "a.ltl"), ("```promela\n", "a.pml"), ("```smv\n", "a.smv")]
        {
            let Some((_, rest)) = code.explanation().split_once(fence) else { continue };
            let folder = Folder::with(&[(name, rest.split_once("```").unwrap().0)]);
            let codes = folder.run(&["check", "--format", "json"]).table(&["code"]);
            assert!(codes.iter().any(|found| found == code.name()), "{}: {codes:?}", code.name());
            examples += 1;
        }
    }
    assert!(examples > 0);
}

#[test]
fn the_arbiter_example_is_clean_and_formatted() {
    let (folder, examples) = (Folder::with(&[]), root().join("examples"));
    let run =
        folder.run(&["check", "--format", "json", examples.join("arbiter.ltl").to_str().unwrap()]);
    assert_eq!((run.status, run.stdout.as_str()), (0, ""));
    assert_eq!(folder.run(&["fmt", "--check", examples.to_str().unwrap()]).stdout, "");
}
