//! `compare`.

use super::Folder;

#[test]
fn each_relation_has_its_status_and_its_runs() {
    let folder = Folder::with(&[]);
    for (first, second, expected, status) in [
        ("G p | (p U q)", "p W q", "equivalent", 0),
        ("G(a -> F[0:30] b)", "G(a -> F[0:31] b)", "stronger", 1),
        ("G F a", "F G a", "weaker", 1),
        ("G a", "F b", "incomparable", 1),
        ("G(req -> X[200] ack) & G(stop -> X[200] !ack) & F(req & stop)", "false", "equivalent", 0),
    ] {
        let run = folder.run(&["compare", "--timeout", "60", "--format", "json", first, second]);
        let answer = &run.json()[0];
        assert_eq!((answer["relation"].as_str(), run.status), (Some(expected), status), "{first}");
        let has_runs = ["only_first", "only_second"].map(|key| !answer[key].is_null());
        let wanted = ["weaker", "stronger"].map(|it| expected == it || expected == "incomparable");
        assert_eq!(has_runs, wanted, "{first}");
    }
}

#[test]
fn properties_are_compared_across_files_and_dialects() {
    let model = |values: &str, first: &str| {
        format!(
            "MODULE main VAR x: {values}; a: boolean;\nLTLSPEC G {first}\nLTLSPEC G(x >= 1)\nLTLSPEC G F a"
        )
    };
    let (narrow, wide) = (model("0..1", "(x = 1)"), model("0..5", "(x = 1)"));
    let spec = "let often(p) = G F p\nproperty alive: often(a)\n";
    let folder = Folder::with(&[("narrow.smv", &narrow), ("wide.smv", &wide), ("spec.ltl", spec)]);
    for (first, second, expected) in [
        ("spec.ltl:alive", "narrow.smv:4", "equivalent"),
        ("narrow.smv:2", "narrow.smv:3", "equivalent"),
        ("wide.smv:2", "wide.smv:3", "stronger"),
        // The files disagree on the type, so neither order may rest on the narrow one.
        ("wide.smv:3", "narrow.smv:2", "weaker"),
        ("narrow.smv:2", "wide.smv:3", "stronger"),
    ] {
        let run = folder.run(&["compare", "--format", "json", first, second]);
        assert_eq!(run.table(&["relation"]), [expected], "{first} {second} {}", run.stderr);
    }
}

#[test]
fn what_cannot_be_read_or_decided_is_no_verdict() {
    let folder = Folder::with(&[]);
    let broken = folder.run(&["compare", "G a", "G(a &"]);
    assert_eq!((broken.status, broken.stdout.as_str()), (2, ""));
    let [first, second] =
        ["G(a -> X[900] b) & G(b -> X c)", "G(b -> X c) & G(!a | X[899] X b & X[901] c)"];
    let late = folder.run(&["compare", "--timeout", "0.000001", "--format", "json", first, second]);
    assert_eq!((late.status, late.table(&["relation"])), (2, vec!["null".to_owned()]));
}
