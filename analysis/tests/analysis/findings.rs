use ltl_analysis::grammar::apply_edits;
use ltl_analysis::{Code, Document, Edit, Key, Span};

use crate::{document, findings, promela, smv, tlsf, with_context};

/// Each finding as its level, its code and the text that it points at.
#[track_caller]
pub(crate) fn check(text: &str, expected: &[&str]) {
    let show = |f: &ltl_analysis::Finding| {
        format!("{} {}: {}", f.severity.name(), f.code.name(), &text[f.span.range()])
    };
    assert_eq!(findings(text).iter().map(show).collect::<Vec<_>>(), expected);
}

#[test]
fn general_emptiness_points_at_the_costly_part() {
    check("G !e & (F G s) & G(a -> F b)", &["warning general-emptiness: F G s"]);
    check("let calm = F G s\nproperty x: G !e & calm", &["warning general-emptiness: calm"]);
    check("assume a: F G s", &[]);
    check(&tlsf("Mealy", "GUARANTEE { F G p; }"), &["hint general-emptiness: F G p"]);
}

#[test]
fn cheaper_form_warns_only_where_the_check_gets_cheaper() {
    check("G p | (p U q)", &["warning cheaper-form: G p | (p U q)"]);
    check("F q & (p W q)", &["information cheaper-form: F q & (p W q)"]);
    check("let w = G p | (p U q)\nG r & w", &["warning cheaper-form: G p | (p U q)"]);
}

#[test]
fn trivial_formulas_get_one_finding_and_constants_none() {
    check(
        "G a & F !a\nG(a -> F a)",
        &["warning unsatisfiable: G a & F !a", "warning tautology: G(a -> F a)"],
    );
    check("true\nG false\nlet before = Y a\nG(b -> before)", &[]);
}

#[test]
fn a_part_with_no_effect_warns_unless_it_only_repeats() {
    check("G(a -> F(b | (b & c)))", &["warning vacuous-subformula: c"]);
    check("G F a & G(b -> F a)", &["warning vacuous-subformula: G(b -> F a)"]);
    check("G F a & F a", &["hint vacuous-subformula: F a"]);
}

#[test]
fn comparisons_constrain_each_other() {
    for formula in [
        "G (x < 3 -> x <= 2)",
        "G (x = 1 | x != 1)",
        "G !(s = idle & s = busy)",
        "G (x > 4 -> x != 2)",
    ] {
        check(&smv(&format!("LTLSPEC {formula}")), &[&format!("warning tautology: {formula}")]);
    }
    check(&smv("INVARSPEC x < 3 -> x < 2"), &[]);
}

#[test]
fn what_holds_for_one_parameter_value_only_is_not_reported() {
    check(&tlsf("Mealy", "GUARANTEE { G (v[0] -> v[n-1]); }"), &[]);
}

#[test]
fn stutter_sensitivity_is_exact_and_for_promela_only() {
    check(&promela("ltl { [] (p -> X q) }"), &["warning stutter-sensitive: [] (p -> X q)"]);
    check(&promela("ltl { X [] <> p }"), &[]);
    check("G(p -> X q)", &[]);
}

#[test]
fn only_a_specification_has_conflicts_and_redundancies() {
    let text = "assume a: G(p -> q)\nproperty other: G z\nproperty b: G !q\nproperty c: F p";
    check(text, &["warning conflict: F p"]);
    assert_eq!(findings(text)[0].message, "no run satisfies this together with `a` and `b`");
    assert_eq!(findings(text)[0].related.len(), 2);
    check("G !q\nF q\nF q", &[]);
    check("property a: G F p\nproperty b: G F p\nassume c: F p", &["hint redundant: G F p"]);
    check(&smv("LTLSPEC G F p\nLTLSPEC X G !p"), &["hint conflict: X G !p"]);
}

#[test]
fn names_are_checked() {
    check(
        "let granted(a) = G a\ngrantd(b)\ngranted\nG c",
        &["error unknown-name: grantd", "error syntax-error: granted"],
    );
    assert!(
        findings("let granted(a) = G a\ngrantd(b)")[0].message.ends_with("did you mean `granted`?")
    );
    check("property a: G p\nproperty a: G q", &["error syntax-error: a"]);
    // A parameter is not the atom of the same name, and a quoted name is not the definition.
    check("let g = a\nlet f(a) = G(a -> g)\nf(b)\ng & !\"g\"", &[]);
}

#[test]
fn allow_comments_reach_one_property() {
    check(
        "F G a # ltl-analyzer: allow(general-emptiness)\nF G b",
        &["warning general-emptiness: F G b"],
    );
    check(
        "# ltl-analyzer: allow(tautology, general-emptiness)\n# why\nproperty p: G a\n  & F G b",
        &[],
    );
    check(
        "G a /* ltl-analyzer: allow(typo) */",
        &["warning unknown-name: /* ltl-analyzer: allow(typo) */"],
    );
    for text in ["  F G p".to_owned(), smv("LTLSPEC\n F G p"), promela("ltl { <>[]p }")] {
        let fix = document(&text).property(0).allow(Code::GeneralEmptiness);
        check(&apply_edits(&text, &fix.edits), &[]);
    }
}

#[test]
fn a_key_changes_only_with_what_the_property_depends_on() {
    let kept = |text: &str, old: &str, new: &str| -> Vec<bool> {
        let keys =
            |document: &Document| document.properties().map(|p| p.key()).collect::<Vec<Key>>();
        let (before, start) = (document(text), text.find(old).unwrap());
        let after =
            before.edited(&[Edit { span: Span::new(start, start + old.len()), text: new.into() }]);
        keys(&before).iter().zip(keys(&after)).map(|(before, after)| *before == after).collect()
    };
    assert_eq!(kept("let a = x\nlet b = G a\nF b\nF c", "x", "y & z"), [false, false, false, true]);
    assert_eq!(kept("# one\nG a\nF b", "one", "one\n\n# two"), [true, true]);
    assert_eq!(
        kept("#define P a\nbool a, b;\nltl { []P }\nltl { <>b }", "P a", "P (a && b)"),
        [false, true]
    );
}

#[test]
fn relations_outlive_edits_to_other_properties() {
    let relations =
        with_context(|context| document("property a: G p\nproperty b: F !p").relations(context));
    assert_eq!(
        document("G x\nproperty a: G p\nproperty b: F !p").relation_findings(&relations).len(),
        1
    );
    assert_eq!(document("property a: G q\nproperty b: F !p").relation_findings(&relations), []);
}

#[test]
fn a_step_property_can_be_an_invariant_and_is_told_where_that_differs() {
    for (written, expected) in [
        ("LTLSPEC NAME n := G !(p & q);", "INVARSPEC NAME n := !(p & q);"),
        ("LTLSPEC G(p -> X x = 1 | X (q))", "INVARSPEC (p -> next(x = 1) | next(q))"),
        ("SPEC AG (p -> AX !q)", "INVARSPEC (p -> next(!q))"),
    ] {
        let text = smv(written);
        let [finding] = &findings(&text)[..] else { panic!("{written}") };
        let fix = finding.fix.as_ref().unwrap();
        assert_eq!(apply_edits(&text, &fix.edits), smv(expected));
        assert!(ltl_analysis::safe_edits(&findings(&text)).is_empty());
        assert!(finding.message.ends_with("reachability alone"));
    }
    for other in ["G (p -> X X q)", "G (p -> F q)", "G (p -> Y q)", "G (p -> X (q & next(r)))"] {
        check(&smv(&format!("LTLSPEC {other}")), &[]);
    }
    let message = |model: &str| findings(&smv(&format!("{model} LTLSPEC G p"))).remove(0).message;
    assert!(message("FAIRNESS q").ends_with("unfair runs"));
    assert!(message("TRANS q").contains("dead end"));
}

#[test]
fn a_ctl_formula_has_its_twins_findings_or_a_hover_that_says_why_not() {
    check(&smv("SPEC AG (p -> AF p)"), &["warning tautology: AG (p -> AF p)"]);
    check(&smv("SPEC A [ p & q U r | x = 1 ]"), &[]);
    check(&smv("SPEC AG (p -> F q)"), &["error syntax-error: F"]);
    for (formula, words) in [
        ("AG EF p", "some run"),
        ("AF AG p", "waits"),
        ("AG p | AG q", "chooses"),
        ("ABF 1..2 p", "bounded"),
    ] {
        let text = smv(&format!("SPEC {formula}"));
        check(&text, &[&format!("information not-analysed: {formula}")]);
        let hover =
            with_context(|it| ltl_analysis::ide::hover(&document(&text), text.len() - 1, it));
        assert!(hover.unwrap().markdown.contains(words), "{formula}");
    }
}

#[test]
fn a_promela_rewrite_with_a_release_is_a_warning_only_for_a_large_formula() {
    let level = |formula: &str| {
        let found = findings(&promela(&format!("ltl {{ {formula} }}")));
        found.iter().find(|it| it.code == Code::CheaperForm).unwrap().severity.name()
    };
    assert_eq!(level("[] p || (p U q)"), "information");
    let three = "([] p || (p U q)) && ([] q || (q U r)) && ([] r || (r U (x > 1)))";
    assert_eq!(level(three), "warning");
}

#[test]
fn membership_in_a_range_or_a_union_is_a_condition() {
    for set in ["1..3", "1 .. 2 + 1", "1 union 4..5"] {
        check(&smv(&format!("LTLSPEC G F x in {set}\nSPEC AF !(x in {set})")), &[]);
    }
}
