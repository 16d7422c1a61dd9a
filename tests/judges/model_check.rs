//! `model-check` as a user meets it: counterexamples, vacuity, errors, limits and what it leaves behind.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::tools::{BINARY, Tool};

struct Run {
    status: i32,
    rows: Vec<Value>,
    errors: String,
}

fn check_in(folder: &Path, arguments: &[&str]) -> Run {
    let mut command = Command::new(BINARY);
    let output = command
        .args(["model-check", "--format", "json"])
        .args(arguments)
        .current_dir(folder)
        .output();
    let output = output.unwrap();
    let rows = serde_json::Deserializer::from_slice(&output.stdout).into_iter().map(Result::unwrap);
    let errors = String::from_utf8_lossy(&output.stderr).into_owned();
    Run { status: output.status.code().unwrap(), rows: rows.collect(), errors }
}

/// `None` where the tool is missing.
fn check(tool: Tool, text: &str, flags: &[&str]) -> Option<Run> {
    tool.is_there().then_some(())?;
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(tool.file()), text).unwrap();
    let run = check_in(folder.path(), &[&[tool.file()], flags].concat());
    assert_eq!(fs::read_to_string(folder.path().join(tool.file())).unwrap(), text);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    Some(run)
}

fn column(run: &Run, key: &str) -> Value {
    run.rows.iter().map(|row| row[key].clone()).collect()
}

const COUNTER: &str = "MODULE main\nVAR n : 0..4; up : boolean; noise : boolean;\n\
    ASSIGN init(n) := 0; next(n) := up & n < 3 ? n + 1 : n; next(noise) := !noise;\n";

#[test]
fn a_counterexample_has_what_matters_and_ends_where_the_property_is_lost() {
    let text = format!("{COUNTER}LTLSPEC G (n = 1 -> X n != 2)\nLTLSPEC G (n = 2 -> F n = 3)\n");
    let Some(run) = check(Tool::NuSmv, &text, &[]) else { return };
    assert_eq!((run.status, column(&run, "route")), (1, json!(["invariant", "ctl"])));
    for row in &run.rows {
        let trace = &row["counterexample"];
        assert!(!trace["variables"].as_array().unwrap().contains(&json!("noise")), "{trace}");
        let lost = &trace["steps"][trace["lost_at"].as_u64().unwrap() as usize];
        assert_eq!(lost["values"]["n"], "2", "{trace}");
    }
    assert!(run.rows[0]["counterexample"]["cycle_start"].is_null());
    assert!(run.rows[1]["counterexample"]["cycle_start"].as_u64() >= Some(2));
}

#[test]
fn a_property_whose_trigger_never_happens_is_vacuous() {
    let specifications = "LTLSPEC G (n = 4 -> F up)\nLTLSPEC G (n = 3 -> X n = 3)\n\
                          SPEC AG (n = 4 -> AF up)\nINVARSPEC n > 3 -> up\nLTLSPEC F n = 4 -> G up\n";
    let Some(run) = check(Tool::NuSmv, &format!("{COUNTER}{specifications}"), &[]) else { return };
    assert_eq!((run.status, column(&run, "vacuous")), (0, json!([true, false, true, true, true])));
    let unfair = format!("{COUNTER}FAIRNESS n < 3\nLTLSPEC G (n = 3 -> X n = 0)\n");
    assert_eq!(column(&check(Tool::NuSmv, &unfair, &[]).unwrap(), "vacuous"), json!([true]));
    let text = "bool a, b;\ninit { b = 1 }\nltl { [] (a -> <> b) }\nltl { [] (b -> [] b) }\n";
    let Some(run) = check(Tool::Spin, text, &[]) else { return };
    assert_eq!(column(&run, "vacuous"), json!([true, false]));
}

#[test]
fn only_a_model_with_no_infinite_run_is_said_to_have_none() {
    for (steps, is_said) in [
        ("ASSIGN next(n) := n;", false),
        ("TRANS next(n) = n", false),
        ("TRANS next(n) = n + 1", true),
    ] {
        let model =
            format!("MODULE main VAR n : 0..3; ASSIGN init(n) := 0; {steps}\nLTLSPEC F n = 0\n");
        let Some(run) = check(Tool::NuSmv, &model, &[]) else { return };
        let notes = run.rows[0]["problems"].to_string();
        assert_eq!(notes.contains("NuSMV warns"), is_said, "{steps}: {notes}");
    }
}

#[test]
fn every_logic_is_run_and_plain_takes_no_route() {
    let text = format!(
        "{COUNTER}SPEC EF n = 3\nPSLSPEC always n < 3;\nCOMPUTE MIN [n = 0, n = 2]\nLTLSPEC G n < 4\n"
    );
    for (flags, route) in [(&[][..], "invariant"), (&["--plain"], "plain")] {
        let Some(run) = check(Tool::NuSmv, &text, flags) else { return };
        assert_eq!(column(&run, "holds"), json!([true, false, true]));
        assert_eq!(column(&run, "route"), json!(["plain", "plain", route]));
    }
    let text =
        "bool a;\ninit { a = 1 }\nltl { [] !a }\nltl { <> a }\nnever { do :: assert(!a) od }\n";
    let Some(run) = check(Tool::Spin, text, &["--plain"]) else { return };
    assert_eq!(column(&run, "holds"), json!([false, true, false]));
    let misread = check(Tool::Spin, "byte n;\ninit { skip }\nltl { [] n < 2 }\n", &[]).unwrap();
    assert_eq!((misread.status, column(&misread, "route")), (1, json!(["plain"])));
}

#[test]
fn the_tools_errors_are_at_their_place_and_give_no_verdict() {
    let cases = [
        (Tool::NuSmv, "MODULE main\nLTLSPEC G (n = 0 ->\n X n = 1)\nVAR n : 0..1;\nINIT m\n", 5),
        (Tool::NuSmv, "MODULE main\nVAR n : 0..1;\nLTLSPEC G (n = 0 -> X m)\n", 3),
        (Tool::NuSmv, "MODULE main\nMODULE unused\nVAR b : boolean;\nLTLSPEC G b\n", 4),
        (Tool::Spin, "bool a;\nltl { [] (a -> <> !a) }\ninit {\n  b = 1\n}\n", 4),
        (Tool::Spin, "bool a;\ninit { skip }\nltl { [] (a -> <> b) }\n", 3),
        (Tool::Spin, "byte i, v[2];\ninit {\n  i = 2;\n  v[i] = 1\n}\nltl { [] (i < 5) }\n", 4),
    ];
    for (tool, text, line) in cases {
        let Some(run) = check(tool, text, &[]) else { continue };
        assert_eq!((run.status, column(&run, "holds")), (2, json!([null])), "{text}");
        assert!(run.errors.contains(&format!("{}:{line}: ", tool.file())), "{text}{}", run.errors);
    }
}

#[test]
fn an_assertion_or_an_accept_label_of_the_model_is_not_the_property_failing() {
    let text = "bool a;\ninit {\n  assert(a);\n  a = 1\n}\nltl { <> a }\nltl { [] !a }\n";
    let Some(run) = check(Tool::Spin, text, &[]) else { return };
    assert_eq!(column(&run, "holds"), json!([true, false]));
    assert_eq!(run.rows[0]["problems"][0]["place"]["line"], 3);
    assert_eq!(check(Tool::Spin, text, &["--plain"]).unwrap().rows[0]["holds"], Value::Null);
    let text = "bool a;\ninit {\naccept: do :: a = !a od\n}\nltl { [] <> a }\n";
    assert_ne!(check(Tool::Spin, text, &[]).unwrap().rows[0]["holds"], false);
}

#[test]
fn a_deep_search_is_finished_and_one_that_is_cut_short_does_not_hold() {
    let counting = |limit: u32| {
        format!(
            "int n;\ninit {{ do :: n < {limit} -> n++ :: else -> break od }}\nltl {{ [] (n >= 0) }}\n"
        )
    };
    let Some(run) = check(Tool::Spin, &counting(60_000), &[]) else { return };
    assert_eq!(column(&run, "holds"), json!([true]));
    let run = check(Tool::Spin, &counting(2_000_000_000), &["--timeout", "1.5"]).unwrap();
    assert_eq!((run.status, column(&run, "holds")), (2, json!([null])));
}

#[test]
fn next_weak_fairness_and_a_large_state_all_work() {
    let text = "bool a, b;\nint wide[400];\nactive proctype p() { do :: a = !a; wide[0] = wide[1] od }\n\
                active proctype q() { b = 1 }\nltl { <> b }\nltl { [] (b -> X b) }\n";
    let Some(run) = check(Tool::Spin, text, &[]) else { return };
    assert_eq!(column(&run, "holds"), json!([false, true]));
    let fair = check(Tool::Spin, text, &["--weak-fairness"]).unwrap();
    assert_eq!(column(&fair, "holds"), json!([true, true]));
}

#[test]
fn includes_and_macros_are_followed_and_a_kept_script_runs() {
    if !Tool::Spin.is_there() {
        return;
    }
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("it's $(here)");
    fs::create_dir_all(folder.join("lib")).unwrap();
    fs::write(folder.join("m.pml"), "byte n;\n#include \"lib/body.h\"\n#include \"props.ltl\"\n")
        .unwrap();
    fs::write(folder.join("lib/body.h"), "init {\n  n = TOP\n}\n").unwrap();
    fs::write(folder.join("props.ltl"), "ltl other { <> (n == 9) }\nltl low { [] (n < 2) }\n")
        .unwrap();
    let subject = "it's $(here)/m.pml:low";
    assert_eq!(check_in(scratch.path(), &[subject, "-DTOP=1"]).status, 0);
    let run = check_in(scratch.path(), &[subject, "-DTOP=2", "--keep", "it's kept"]);
    let (row, step) = (&run.rows[0], &run.rows[0]["counterexample"]["steps"][1]);
    assert_eq!((&row["file"], &row["line"]), (&json!("it's $(here)/props.ltl"), &json!(2)));
    assert_eq!(step["place"], json!({ "file": "it's $(here)/lib/body.h", "line": 2 }));
    let rerun = Command::new(scratch.path().join("it's kept/low/run.sh")).output().unwrap();
    assert!(String::from_utf8_lossy(&rerun.stdout).contains("errors: 1"));
}

#[test]
fn a_missing_tool_is_told_how_to_install() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("m.smv"), format!("{COUNTER}LTLSPEC G up\n")).unwrap();
    let mut command = Command::new(BINARY);
    let output =
        command.args(["model-check", "m.smv"]).env("PATH", ".").current_dir(&folder).output();
    let output = output.unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("https://nusmv.fbk.eu"));
}
