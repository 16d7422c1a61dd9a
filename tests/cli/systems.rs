//! Systems through the command line.

use crate::Folder;

const SERVER: &str = include_str!("../../examples/server.ltl");

#[test]
fn the_two_servers_differ_as_nitsche_and_wolper_say() {
    let folder = Folder::with(&[("server.ltl", SERVER)]);
    let facts =
        folder.run(&["classify", "--full", "--format", "json", "--timeout", "60", "server.ltl"]);
    assert_eq!(
        facts.table(&["system", "holds", "relative_liveness", "relative_safety", "simple"]),
        [
            "sound false true false null",
            "faulty false false false null",
            "sound_outside false true false true",
            "faulty_outside false true false false",
            "sound_outside true true true true",
        ]
    );
    let codes = folder
        .run(&["check", "--format", "json", "--timeout", "60", "server.ltl"])
        .table(&["code"]);
    assert_eq!(
        codes,
        ["unsound-view", "needs-fairness", "violated", "needs-fairness", "needs-fairness"]
    );

    let view = |name: &str| {
        folder.run(&["automaton", "--format", "ltl", &format!("server.ltl:{name}")]).stdout
    };
    let transitions = |text: String| {
        text.lines().filter(|line| line.contains("->")).map(str::to_owned).collect::<Vec<_>>()
    };
    for name in ["sound_outside", "faulty_outside"] {
        assert_eq!(
            transitions(view(name)),
            ["    v0 -> v1: request", "    v1 -> v0: result | reject"]
        );
    }
}

#[test]
fn a_system_exported_as_hoa_gets_the_same_verdicts() {
    let folder = Folder::with(&[("server.ltl", SERVER)]);
    folder.write(
        "models/sound.hoa",
        folder.run(&["automaton", "server.ltl:sound"]).stdout.as_bytes(),
    );
    let text = "system s from \"sound.hoa\"\nproperty a of s: G F result\nproperty b of s: G !(result & reject)\n";
    folder.write("models/imported.ltl", text.as_bytes());
    let facts =
        folder.run(&["classify", "--full", "--format", "json", "--timeout", "60", "models"]);
    assert_eq!(facts.table(&["holds", "relative_liveness"]), ["false true", "true true"]);
    assert_eq!(facts.json()[0]["counterexample"]["prefix"][0]["from"], "idle");

    folder.write("models/sound.hoa", b"HOA: v1\nStates: one\n");
    let broken = folder.run(&["check", "--format", "json", "models"]);
    assert!(
        broken.table(&["message"])[0].starts_with("`sound.hoa` cannot be used: line 2, column 9"),
        "{}",
        broken.stdout
    );
}

#[test]
fn a_certificate_verifies_until_it_or_the_system_changes() {
    let text = "system s {\n  events a, b\n  start x\n  x -> y: a\n  y -> z: a\n  z -> x: b\n}\nproperty p of s: G(a -> F b)\n";
    let folder = Folder::with(&[("s.ltl", text)]);
    let made = folder.run(&["model-check", "--certificate", "s.ltl:p"]);
    assert_eq!((made.status, made.stderr.trim()), (0, "holds: depth-first saw 5 states"));
    folder.write("proof.json", made.stdout.as_bytes());
    let verify = || folder.run(&["verify", "s.ltl:p", "proof.json"]).status;
    assert_eq!(verify(), 0);
    for changed in [text.replace("x: b", "x: a"), text.replace("F b", "X b")] {
        folder.write("s.ltl", changed.as_bytes());
        assert_eq!(verify(), 1);
        let failed = folder.run(&["model-check", "--certificate", "s.ltl:p"]);
        assert_eq!((failed.status, failed.stdout.as_str()), (1, ""));
    }
    folder.write("proof.json", b"{}");
    assert_eq!(verify(), 2);
}

#[test]
fn a_certificate_needs_an_automaton_of_every_violation_but_not_todays() {
    let system = "system s {\n  start x\n  x -> y: a & !b\n  y -> x: b & !a\n}\n";
    let text =
        format!("{system}property strong of s: G(a -> X b)\nproperty weak of s: G(a -> F b)\n");
    let folder = Folder::with(&[("s.ltl", &text)]);
    let verify = |made_for: &str, used_for: &str| {
        let made = folder.run(&["model-check", "--certificate", made_for]);
        folder.write("proof.json", made.stdout.as_bytes());
        folder.run(&["verify", used_for, "proof.json"])
    };
    assert_eq!(verify("s.ltl:strong", "s.ltl:weak").status, 0);
    let refused = verify("s.ltl:weak", "s.ltl:strong");
    assert_eq!(refused.status, 1);
    assert!(refused.stdout.contains("misses some of the runs"), "{}", refused.stdout);
}

#[test]
fn an_algorithm_that_is_too_weak_is_refused() {
    let folder = Folder::with(&[("server.ltl", SERVER)]);
    let status = |algorithm| {
        folder.run(&["model-check", "--algorithm", algorithm, "server.ltl:answers"]).status
    };
    assert_eq!(["reachability", "depth-first", "symbolic-general"].map(status), [2, 1, 1]);
}
