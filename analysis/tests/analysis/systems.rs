//! Systems, views and their properties.

use ltl_analysis::grammar::native;
use ltl_analysis::{Dialect, Document, Edit, Span};

use crate::{document, findings, with_context};

const COIN: &str =
    "system coin {\n  events heads, tails\n  start up\n  up -> up: heads | tails\n}\n";

/// Each finding as its code and the text that it is on.
#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let shown = |finding: &ltl_analysis::Finding| {
        format!("{} {}", finding.code.name(), &text[finding.span.range()])
    };
    assert_eq!(findings(text).iter().map(shown).collect::<Vec<_>>(), expected, "{text}");
}

#[track_caller]
fn check_message(text: &str, expected: &str) {
    assert_eq!(
        findings(text).iter().map(|finding| &finding.message).collect::<Vec<_>>(),
        [expected]
    );
}

#[test]
fn a_failure_is_a_violation_unless_fairness_would_help() {
    check(&format!("{COIN}property p of coin: G(heads xor tails)"), &[]);
    check(&format!("{COIN}property p of coin: G heads"), &["violated G heads"]);
    check(&format!("{COIN}property p of coin: G F heads"), &["needs-fairness G F heads"]);
    check(&format!("{COIN}assume a: G F tails -> G F heads\nproperty p of coin: G F heads"), &[]);
}

#[test]
fn an_assumption_applies_to_the_systems_that_have_its_atoms() {
    let other = COIN.replace("coin", "other");
    check(
        &format!(
            "{COIN}{other}assume a of other: G F heads\nproperty p of coin: F heads\nproperty q of other: F X heads"
        ),
        &["needs-fairness F heads", "redundant F X heads"],
    );
    check(
        &format!("{COIN}assume a: G F(heads & tick)\nproperty p of coin: F heads"),
        &["unknown-name coin", "needs-fairness F heads"],
    );
}

#[test]
fn no_verdict_is_given_while_an_assumption_is_broken() {
    check(&format!("{COIN}assume a: G (heads\nproperty p of coin: G heads"), &["syntax-error ("]);
}

#[test]
fn a_label_that_is_too_long_to_write_out_is_refused() {
    let label: Vec<String> = (0..40).map(|atom| format!("a{atom}")).collect();
    let document = document(&format!("system s {{ start 0  0 -> 0: {} }}", label.join(" xor ")));
    assert!(with_context(|context| document.system("s").unwrap().export(context).is_err()));
}

#[test]
fn a_counterexample_links_to_its_transitions_wherever_the_system_stands() {
    let system = "system s {\n  events a, b\n  start 0\n  0 -> 0: a\n  0 -> 1: b\n  1 -> 1: b\n}\n";
    for text in
        [format!("{system}property p of s: G F a"), format!("property p of s: G F a\n\n{system}")]
    {
        let found = findings(&text);
        let links: Vec<_> = found[0]
            .related
            .iter()
            .map(|link| (&text[link.span.range()], link.message.as_str()))
            .collect();
        assert_eq!(links, [("0 -> 1: b", "step 0"), ("1 -> 1: b", "step 1, repeated for ever")]);
        assert_eq!(
            found[0].message,
            "this fails on `s`, and after `0 —b→ 1` nothing can save it; a counterexample is `0 —b→ 1, then (1 —b→ 1) for ever`"
        );
    }
}

#[test]
fn what_makes_verdicts_vacuous_is_reported() {
    check("system s { start a  a -> a: p  a -> b: !p  c -> d: p }", &["dead-end b"]);
    check("# ltl-analyzer: allow(dead-end)\nsystem s {\n  start a\n  a -> b: p\n}", &[]);
    check(&format!("{COIN}assume a: G heads"), &["not-machine-closed coin"]);
    check(&format!("{COIN}assume a: G F heads"), &[]);
}

#[test]
fn a_mistake_in_a_system_names_its_cause() {
    for (text, message) in [
        ("system s {\n  a -> b: p\n}", "expected `start` and a state in this system"),
        ("system s {\n  start a\n  a -> b\n  b -> a: p\n}", "expected `:` after `b`"),
        ("system s {\n  start a\n  a -> b:\n  b -> a: p\n}", "expected a formula after `:`"),
        ("system s {\n  start a\n  a -> a: p", "expected `}`: this brace is never closed"),
        ("system s", "expected `{` or `from` after `s`"),
        ("system s from \"s.hoa\"", "`s.hoa` cannot be used: this text is in no folder"),
        (
            "system s { start a  a -> a: F p }",
            "expected a condition on one step: a label has no temporal operators",
        ),
        (
            "system s { events p, p  start a  a -> a: p }",
            "expected a new atom: this one is in the list already",
        ),
        (
            "system s { events send, drop  start a  a -> a: sned }",
            "`sned` is not one of the events, so any of them may happen here: did you mean `send`?",
        ),
        (
            &format!("{COIN}property p of con: G heads"),
            "no system or view is named `con`: did you mean `coin`?",
        ),
        (
            &format!("{COIN}property p of coin: G F head"),
            "`coin` does not mention `head`: did you mean `heads`?",
        ),
        (&format!("{COIN}view v of coin keeps edge"), "`coin` does not mention `edge`"),
        (
            &format!("{COIN}view v of coin keeps heads\nproperty p of v: G tails"),
            "`v` does not keep `tails`",
        ),
        (
            &format!("{COIN}view v of coin keeps heads\nview w of v keeps heads"),
            "`v` is a view: keep fewer events of its system instead",
        ),
    ] {
        check_message(text, message);
    }
}

#[test]
fn a_broken_system_costs_no_other_statement_its_analysis() {
    check(
        "system s {\n  start a\nF G b\nproperty p of s: F G a",
        &["syntax-error {", "general-emptiness F G b", "general-emptiness F G a"],
    );
}

#[test]
fn the_new_words_are_keywords_only_where_they_start_such_a_statement() {
    check("G(system -> F view) & of & from & keeps & start U events\nsystem U view\nview", &[]);
    let text = "let go = start & !events\nsystem System {\nstart Up\nUp -> start: go\nstart -> of: events\nof -> Up: of -> from\n}\nproperty of of System: start";
    check(text, &["first-step-only start"]);
}

#[test]
fn a_system_is_formatted_item_by_item() {
    let messy = "system s{\nevents a ,b\n start 0,1 # two\n0->1:a\n  |b\n   # back\n1 ->0 :Gb\n  }\nview v of  s keeps a,b\n";
    let tidy = "system s {\n    events a, b\n    start 0, 1 # two\n    0 -> 1: a\n        | b\n    # back\n    1 -> 0: G b\n}\nview v of s keeps a, b\n";
    assert_eq!([native::format(messy), native::format(tidy)], [tidy, tidy]);
}

#[test]
fn a_key_changes_with_the_system_and_its_assumptions_alone() {
    let text = format!("{COIN}property p of coin: G F heads\n");
    let (before, end) = (document(&text), text.len());
    let key_after = |at: usize, text: &str| {
        let edited = before.edited(&[Edit { span: Span::new(at, at), text: text.into() }]);
        edited.properties().find(|property| property.name() == Some("p")).unwrap().key()
    };
    let key = before.property(0).key();
    assert_eq!([key_after(0, "G a\n"), key_after(end, "property q: F a")], [key, key]);
    assert_ne!(key_after(COIN.len() - 3, " & heads"), key);
    assert_ne!(key_after(end, "assume a: F heads"), key);
}

#[test]
fn exports_read_back_as_the_same_system() {
    let original = document(&format!("{COIN}property p of coin: F(heads & X heads)"));
    with_context(|context| {
        let fair = original.property(0).fair_implementation(context).unwrap().ltl().unwrap();
        let again = Document::new(Dialect::Ltl, fair.clone(), None);
        assert_eq!(
            again.system("fair_coin").unwrap().export(context).unwrap().ltl().unwrap(),
            fair
        );
        // It still allows everything, so the property is as far from holding as before.
        check(
            &format!("{fair}property p of fair_coin: F(heads & X heads)"),
            &["needs-fairness F(heads & X heads)"],
        );
    });
}
