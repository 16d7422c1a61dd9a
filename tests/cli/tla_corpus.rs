//! The labelled TLA+ models and shapes of the shared corpus.

use crate::{Folder, shared};

fn rows(name: &str) -> Option<Vec<Vec<String>>> {
    let text = std::fs::read_to_string(shared(name)?).unwrap();
    Some(text.lines().skip(1).map(|line| line.split('\t').map(str::to_owned).collect()).collect())
}

#[test]
fn each_checked_name_gets_its_class_and_no_module_gets_an_error() {
    let (Some(rows), Some(models)) = (rows("corpus/tla.tsv"), shared("corpus/tla")) else { return };
    let run =
        |command| Folder::with(&[]).run(&[command, "--format", "json", models.to_str().unwrap()]);
    let classes = run("classify").table(&["file", "name", "class"]);
    for row in &rows {
        let expected = format!("{}/{} {} {}", models.display(), row[0], row[2], row[6]);
        assert!(classes.contains(&expected), "{expected}");
    }
    let findings = run("check").table(&["severity", "message"]);
    assert!(
        !findings.is_empty() && !findings.iter().any(|it| it.starts_with("error")),
        "{findings:#?}"
    );
}

const MODEL: &str = r"---- MODULE M ----
EXTENDS Naturals
VARIABLE x
S == 1..3
A == x < 3 /\ x' = x + 1
B(i) == x = i - 1 /\ x' = i
P == x >= 1
Q == x >= 0
R == x = 3
Step == [A]_x
Box(e) == []e
Base == x = 0 /\ [][A]_x
Fair == Base /\ WF_x(A)
Goal == <>R
";

#[test]
fn each_shape_is_checked_as_tlc_checks_it() {
    let Some(rows) = rows("reference/tla-shapes.tsv") else { return };
    for row in rows {
        let (formula, said) = (&row[1], &row[2]);
        let config = match row[0].split(',').next().unwrap() {
            "SPECIFICATION" => "SPECIFICATION T PROPERTY Goal".to_owned(),
            keyword => format!("SPECIFICATION Fair {keyword} T"),
        };
        let folder = Folder::with(&[
            ("M.tla", &format!("{MODEL}T == {formula}\n====\n")),
            ("M.cfg", &config),
        ]);
        let classified = folder.run(&["classify", "--format", "json", "M.cfg"]).json();
        let shapes =
            classified.iter().find(|it| it["name"] == "T").unwrap()["checked_as"].to_string();
        let codes = folder.run(&["check", "--format", "json", "M.cfg"]).table(&["code"]);
        let has = |code: &str| codes.iter().any(|it| it == code);
        let has_liveness = shapes.contains("liveness") || shapes.contains("tableau");
        let is_right = match said.split([';', ',', ':']).next().unwrap() {
            "SANY" => has("syntax-error"),
            _ if said.contains("tautology") => has("tautology"),
            _ if said.contains("equal to FALSE") => shapes == r#"["initial"]"#,
            // The limit is TLC's own, and the hover tells of it.
            _ if said.contains("maximum supported size") => has_liveness,
            "cheap" => !has_liveness && !shapes.contains("refused"),
            "liveness" if config.ends_with("Goal") => !shapes.contains("refused"),
            "liveness" => {
                let has_tableau = said.split("tableau ").skip(1).any(|it| !it.starts_with('0'));
                has_liveness
                    && !shapes.contains("refused")
                    && shapes.contains("tableau") == has_tableau
            }
            _ => shapes.contains("refused") && has("refused-by-checker"),
        };
        assert!(is_right, "{row:?}: {shapes} {codes:?}");
    }
}
