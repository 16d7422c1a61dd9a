//! `evaluate`.

use serde_json::json;

use crate::Folder;

#[test]
fn the_verdict_is_the_exit_status() {
    let folder =
        Folder::with(&[("m.pml", "#define full (n > 3)\nint n;\nltl up { full U n == 9 }")]);
    for (subject, run, status) in [
        ("G(req -> F ack)", "req; ack & !req; cycle{1}", 0),
        ("G(req -> F ack)", "ack; cycle{req; 1}", 1),
        ("a U b", "(a && !b); cycle { !(!b) }", 0),
        ("G \"x; y\"", "cycle{\"x; y\"}", 0),
        ("true", "cycle{a}", 0),
        ("m.pml:up", "full; cycle{full & n==9}", 0),
        ("m.pml:3", "1; cycle{full & n==9}", 1),
    ] {
        assert_eq!(folder.run(&["evaluate", subject, run]).status, status, "{subject} on {run}");
    }
}

#[test]
fn json_has_each_subformula_at_each_step() {
    let run =
        Folder::with(&[]).run(&["evaluate", "--format=json", "X done", "1; done; cycle{dnoe}"]);
    let parts = json!([
        { "formula": "X done", "depth": 0, "values": [true, false, false] },
        { "formula": "done", "depth": 1, "values": [false, true, false] },
    ]);
    assert_eq!((&run.json()[0]["holds"], &run.json()[0]["subformulas"]), (&json!(true), &parts));
    assert_eq!(run.stderr, "note: The formula has no atom `dnoe`. Did you mean `done`?\n");
}

#[test]
fn what_is_not_one_run_is_refused() {
    let runs =
        ["", "a; b", "cycle{}", "a;; cycle{a}", "cycle{a}; b", "cycle{a | b}", "cycle{a & !a}"];
    let more =
        ["cycle{0}", "cycle{a b}", "cycle{a, b}", "cycle{!(a & b)}", "cycle{(a}", "cycle{a &}"];
    for text in runs.into_iter().chain(more) {
        let run = Folder::with(&[]).run(&["evaluate", "a U b", text]);
        assert!(run.status == 2 && run.stderr.starts_with("error: "), "{text}: {}", run.stderr);
    }
}
