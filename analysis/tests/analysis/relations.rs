//! Findings that concern several properties, and what suggestions say of their changes.

use ltl_analysis::Code;

use crate::{promela, report, tlsf};

#[test]
fn a_clause_that_is_written_out_for_each_index_gets_one_finding() {
    let clauses =
        |form: &str| (0..3).map(|i| form.replace('#', &i.to_string())).collect::<String>();
    let text = tlsf(
        "Mealy",
        &format!(
            "INPUTS {{ a[3]; b[3]; }} GUARANTEES {{ {}{} G(q -> X r); G(q -> X(r || p)); }}",
            clauses("G(a[#] -> X b[#]);\n"),
            clauses("G(a[#] -> F b[#]);\n"),
        ),
    );
    let findings = report(&text).findings;
    let messages: Vec<&str> = findings.iter().map(|finding| finding.message.as_str()).collect();
    assert_eq!(
        messages,
        [
            "this follows from `G(a[0] -> X b[0])`; likewise for 2 more clauses of the same form",
            "this follows from `G(q -> X r)`",
        ]
    );
    let places: Vec<&str> = findings[0].related.iter().map(|it| &text[it.span.range()]).collect();
    assert_eq!(places, ["G(a[0] -> X b[0])", "G(a[1] -> F b[1])", "G(a[2] -> F b[2])"]);
}

#[test]
fn timed_requirements_conflict_and_follow_from_each_other() {
    let found = |text: &str| {
        let relations = [Code::Conflict, Code::Redundant, Code::Undecided];
        let findings = report(text).findings.into_iter().filter(|it| relations.contains(&it.code));
        findings.map(|finding| finding.message).collect::<Vec<_>>()
    };
    let common = "property ack: G(req -> F[0:30] ack)\nproperty done: G(ack -> X[40] done)\n";
    assert_eq!(
        found(&format!("{common}property all: G(req -> F[40:70] done)")),
        ["this follows from `ack` and `done`"]
    );
    assert!(found(&format!("{common}property all: G(req -> F[40:69] done)")).is_empty());
    assert_eq!(
        found(&format!("{common}property quiet: F(req & G[0:70] !done)")),
        ["no run satisfies this together with `ack` and `done`"]
    );
}

#[test]
fn a_suggestion_for_a_surprising_parse_says_how_it_changes_the_meaning() {
    for (text, change) in [
        ("G(a -> b & c -> d)".to_owned(), "(stronger)"),
        (promela("ltl { [] (p -> q -> r) }"), "(weaker)"),
        ("G(request -> F Grant)".to_owned(), "(neither stronger nor weaker)"),
    ] {
        let findings = report(&text).findings;
        let surprise = findings.iter().find(|it| it.code == Code::SurprisingParse).unwrap();
        let title = &surprise.fix.as_ref().unwrap().title;
        assert!(title.ends_with(change), "{text}: {title}");
    }
}
