//! What each command prints, and how it exits.

use serde_json::{Value, json};

use crate::{BINARY, Folder, Run};

const SPEC: &str = "G p | (p U q)\nF G stable\n";

#[test]
fn check_reports_findings_as_json() {
    let run = Folder::with(&[("a.ltl", "\"é\" & G(\nF G stable\nG p | (p U q)\n")])
        .run(&["check", "--format", "json", "a.ltl"]);
    assert_eq!(
        run.table(&["file", "line", "column", "code", "severity"]),
        [
            "a.ltl 1 8 syntax-error error",
            "a.ltl 2 1 general-emptiness warning",
            "a.ltl 3 1 cheaper-form warning"
        ]
    );
    assert_eq!(run.json()[1]["fix"], Value::Null);
    assert_eq!(run.json()[2]["fix"]["edits"][0]["text"], "p W q");
    assert_eq!(run.status, 1);
}

#[test]
fn exit_statuses_follow_the_worst_outcome() {
    let folder = Folder::with(&[("clean.ltl", "G a"), ("costly.ltl", SPEC), ("broken.ltl", "G(")]);
    for (arguments, status) in [
        (&["check", "clean.ltl"][..], 0),
        (&["check", "costly.ltl"], 1),
        (&["check", "costly.ltl", "missing.ltl"], 2),
        (&["check", "--timeout", "0", "clean.ltl"], 2),
        (&["classify", "costly.ltl"], 0),
        (&["classify", "broken.ltl"], 1),
        (&["fmt", "--check", "costly.ltl"], 0),
        (&["fmt", "--check", "clean.ltl"], 1),
        (&["explain", "cheaper-form"], 0),
        (&["explain", "no-such-code"], 2),
        (&["explain", "costly.ltl:9"], 2),
        (&["automaton", "G("], 2),
    ] {
        assert_eq!(folder.run(arguments).status, status, "{arguments:?}");
    }
}

#[test]
fn diff_shows_what_fix_does_and_a_second_fix_does_nothing() {
    let folder = Folder::with(&[("a.ltl", SPEC)]);
    let diff = folder.run(&["check", "--diff", "a.ltl"]);
    assert!(diff.stdout.ends_with("-G p | (p U q)\n+p W q\n F G stable\n"), "{}", diff.stdout);
    assert_eq!((diff.status, folder.read("a.ltl").as_str()), (1, SPEC));
    for summary in ["1 fix applied, 1 warning.", "checked: 1 warning."] {
        assert!(folder.run(&["check", "--fix"]).stdout.contains(summary));
        assert_eq!(folder.read("a.ltl"), "p W q\nF G stable\n");
    }
}

#[test]
fn standard_input_is_a_filter() {
    let folder = Folder::with(&[]);
    let run =
        |arguments: &[&str], input| Run::of(&mut folder.command(BINARY, arguments), input).stdout;
    assert_eq!(run(&["check", "--fix", "-"], SPEC), "p W q\nF G stable\n");
    assert_eq!(run(&["fmt", "-"], "GFa&b"), "G F a & b\n");
    let promela = "bool p, q;\nltl { []p || (p U q) }\n";
    assert!(run(&["check", "--fix", "--dialect", "promela", "-"], promela).contains("q V ("));
}

#[test]
fn classify_gives_facts_only_when_asked() {
    let folder =
        Folder::with(&[("a.ltl", "let r = F q\nassume f: G F t\n\nproperty x: p U q & r\n")]);
    let run = folder.run(&["classify", "--format", "json", "-f", "G p | (p U q)", "a.ltl"]);
    assert_eq!(
        run.table(&["line", "name", "syntactic", "class", "check"]),
        [
            "1 null obligation safety reachability",
            "2 f recurrence recurrence weak",
            "4 x guarantee guarantee weak"
        ]
    );
    assert!(
        run.json().iter().all(|row| row["ms"].as_f64() > Some(0.0) && row.get("valid").is_none())
    );
    let full = folder.run(&["classify", "--full", "--format", "json", "a.ltl"]);
    let keys = ["satisfiable", "valid", "liveness", "stutter_invariant", "class_under_assumptions"];
    assert_eq!(
        full.table(&keys),
        ["true false true true null", "true false false true persistence"]
    );
    let split = folder.run(&["classify", "--full", "--format", "json", "-f", "p U q"]);
    assert_eq!(split.table(&["safety_part", "liveness_part"]), ["p W q F q"]);
}

#[test]
fn settings_and_comments_change_what_is_reported() {
    let folder = Folder::with(&[
        ("ltl-analyzer.toml", "[levels]\ngeneral-emptiness = 'hint'\n"),
        ("in/a.ltl", "# ltl-analyzer: allow(cheaper-form)\nG p | (p U q)\nF G stable\n"),
        ("bad/ltl-analyzer.toml", "[levels]\ngeneral = 'off'\n"),
        ("bad/b.ltl", "G a\n"),
    ]);
    let run = folder.run(&["check", "--fix", "--format", "json", "in"]);
    assert_eq!((run.status, run.table(&["line", "severity"])), (0, vec!["3 hint".to_owned()]));
    assert!(folder.read("in/a.ltl").contains("G p | (p U q)"));
    let run = folder.run(&["check", "bad"]);
    assert!(run.status == 2 && run.stderr.contains("unknown code `general`"), "{}", run.stderr);
}

#[test]
fn sarif_has_the_required_fields() {
    let run = Folder::with(&[("my é.ltl", SPEC)]).run(&["check", "--format", "sarif"]);
    let log: Value = serde_json::from_str(&run.stdout).unwrap();
    let (driver, result) = (&log["runs"][0]["tool"]["driver"], &log["runs"][0]["results"][0]);
    assert_eq!((&log["version"], &driver["name"]), (&json!("2.1.0"), &json!("ltl-analyzer")));
    assert!(driver["rules"].as_array().unwrap().iter().any(|rule| rule["id"] == result["ruleId"]));
    assert!(result["message"]["text"].is_string());
    assert_eq!(
        result["locations"][0]["physicalLocation"],
        json!({
            "artifactLocation": { "uri": "my%20%C3%A9.ltl" },
            "region": { "startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 14 },
        })
    );
    let replacement = &result["fixes"][0]["artifactChanges"][0]["replacements"][0];
    assert_eq!(replacement["insertedContent"]["text"], "p W q");
}

#[test]
fn colour_can_be_forced_and_no_color_wins() {
    let folder = Folder::with(&[("a.ltl", SPEC)]);
    let has_colour = |variables: &[(&str, &str)]| {
        let mut command = folder.command(BINARY, &["check"]);
        Run::of(command.env_remove("NO_COLOR").envs(variables.iter().copied()), "")
            .stdout
            .contains('\x1b')
    };
    assert!(!has_colour(&[]) && has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::with(&[("a.ltl", &"G a\n".repeat(2000))]);
    let mut child = folder.command(BINARY, &["classify", "--format", "json"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn atoms_stay_text_in_every_automaton_format() {
    let folder = Folder::with(&[]);
    let run = |format| folder.run(&["automaton", "--format", format, r#"G "a<b> & \"c\" */""#]);
    assert!(run("hoa").stdout.contains(r#"AP: 1 "a<b> & \"c\" */""#));
    assert!(run("dot").stdout.contains(r#"label="(a<b> &amp; \"c\" */)""#));
    assert!(run("svg").stdout.contains(r#">#1: a&lt;b&gt; &amp; "c" */</text>"#));
    assert_eq!(run("never").stdout.lines().next().unwrap().matches("*/").count(), 1);
    assert_eq!(folder.run(&["automaton", "--format", "never", r#"G "a); b(""#]).status, 2);
}

#[test]
fn completions_name_the_commands() {
    assert!(Folder::with(&[]).run(&["completions", "bash"]).stdout.contains("classify"));
}
