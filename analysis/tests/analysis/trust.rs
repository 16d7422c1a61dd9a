//! What is safe to apply, what follows from what, and what was left unanswered.

use std::time::Duration;

use ltl_analysis::{
    Applicability, Budget, Cache, Code, Context, Dialect, Document, Inline, Report, Settings,
};

use crate::findings::check;
use crate::{document, findings, promela, report, smv, tlsf, with_context};

/// The grade of each cheaper form.
fn grades(text: &str) -> Vec<Applicability> {
    let forms = findings(text).into_iter().filter(|finding| finding.code == Code::CheaperForm);
    forms.filter_map(|finding| Some(finding.fix?.applicability)).collect()
}

/// The text of each property that is called redundant.
fn redundant(text: &str) -> Vec<&str> {
    let found = findings(text).into_iter().filter(|finding| finding.code == Code::Redundant);
    found.map(|finding| &text[finding.span.range()]).collect()
}

const WIDTH: &str = "#ifdef BIG\nbyte k;\n#else\nbit k;\n#endif\n";

#[test]
fn a_fix_is_withheld_while_the_property_is_in_doubt() {
    for text in [
        "G F Goal".to_owned(),
        "let ready = GO_now\nlet up = ready\nG F up".to_owned(),
        "G p | (p U (q | (q & r)))".to_owned(),
        "property a: G p | (p U q)\nproperty b: !p & !q".to_owned(),
        smv("LTLSPEC G p | (p U qq)"),
        promela("ltl { [] p || (p U (q && X r)) }"),
    ] {
        assert_eq!(grades(&text), [Applicability::Offered], "{text}");
    }
}

#[test]
fn switching_a_code_off_settles_no_doubt_but_allowing_it_does() {
    let settings: Settings =
        serde_json::from_str(r#"{"levels": {"surprising-parse": "off"}}"#).unwrap();
    let report =
        with_context(|context| Report::of(&document("G F Goal"), &settings, &mut Inline(context)));
    assert_eq!(ltl_analysis::safe_edits(&report.findings), []);
    assert_eq!(grades("G F Goal # ltl-analyzer: allow(surprising-parse)"), [Applicability::Safe]);
}

#[test]
fn a_fix_is_safe_only_if_it_holds_under_every_flag() {
    let leaning = "ltl { [] (k != 1) || ((k == 0) U q) }";
    for (model, block, grade) in [
        ("bit k;\n", leaning, Applicability::Safe),
        (WIDTH, leaning, Applicability::Offered),
        ("#define T bit\nT k;\n", leaning, Applicability::Offered),
        (WIDTH, "ltl { [] (k == 0) || ((k == 0) U q) }", Applicability::Safe),
        (
            "#ifdef A\n#define m p || r\n#else\n#define m p\n#endif\n",
            "ltl { [] m || (m U q) }",
            Applicability::Offered,
        ),
        (
            "#ifdef A\n#define m (p || r)\n#else\n#define m p\n#endif\n",
            "ltl { [] m || (m U q) }",
            Applicability::Safe,
        ),
        ("#include \"gone.h\"\n", "ltl { [] m || (m U q) }", Applicability::Offered),
        ("#include \"gone.h\"\n", "ltl { [] (m) || ((m) U q) }", Applicability::Safe),
    ] {
        assert_eq!(grades(&promela(&format!("{model}{block}"))), [grade], "{model}{block}");
    }
    let specification = "LTLSPEC G (k != 1) | (k = 0 U q)";
    assert_eq!(grades(&smv(&format!("VAR k : 0..1;\n{specification}"))), [Applicability::Safe]);
    let by_define = smv(&format!("DEFINE top := 1; VAR k : 0..top;\n{specification}"));
    assert_eq!(grades(&by_define), [Applicability::Offered]);
}

#[test]
fn a_condition_that_can_fault_keeps_its_guard_and_is_left_to_the_author() {
    for condition in ["x > 0 && 8 / x == 2", "x > 0 && v[x - 1]"] {
        let text =
            promela(&format!("byte v[4];\nltl {{ [] (((x <= 0) U ({condition})) || (x <= 0)) }}"));
        let fix = findings(&text).remove(0).fix.unwrap();
        assert_eq!(fix.applicability, Applicability::Offered);
        assert!(ltl_analysis::grammar::apply_edits(&text, &fix.edits).contains(condition));
    }
    let hidden = smv("DEFINE part := 8 / x;\nLTLSPEC G (part = 1) | (part = 1 U q)");
    assert_eq!(grades(&hidden), [Applicability::Offered]);
    assert_eq!(
        grades(&promela("byte v[4];\nltl { [] v[1] || (v[1] U (x % 2 == 0)) }")),
        [Applicability::Safe]
    );
}

#[test]
fn a_premise_must_hold_wherever_the_property_is_required() {
    let none: [&str; 0] = [];
    assert_eq!(redundant(&smv("LTLSPEC G (p & q)\nINVARSPEC p")), none);
    assert_eq!(redundant(&smv("INVARSPEC p & q\nINVARSPEC p")), ["p"]);
    assert_eq!(redundant(&smv("INVARSPEC p & next(q)\nINVARSPEC p")), none);
    assert_eq!(
        redundant(&smv("IVAR go : boolean; DEFINE on := go;\nINVARSPEC p & on\nINVARSPEC p")),
        none
    );

    assert_eq!(redundant(&tlsf("Mealy", "GUARANTEE { G p; } PRESET { p; }")), none);
    assert_eq!(redundant(&tlsf("Mealy", "ASSUME { G q; } INITIALLY { q; }")), none);
    assert_eq!(redundant(&tlsf("Mealy", "PRESET { p; } GUARANTEE { F p; }")), ["F p"]);
    assert_eq!(redundant(&tlsf("Mealy", "GUARANTEE { G v[0]; G v[n-1]; }")), none);
    assert_eq!(redundant(&tlsf("Mealy,Strict", "GUARANTEE { G p; } ASSERT { p; }")), none);
    assert_eq!(redundant(&tlsf("Mealy", "ASSERT { p; X p; }")), ["X p"]);
    assert_eq!(redundant(&tlsf("Mealy,Strict", "ASSERT { p; X p; p || q; }")), ["p || q"]);

    let blocks = "ltl { [] (k != 1) }\nltl { <> (k == 0) }";
    assert_eq!(redundant(&promela(&format!("bit k;\n{blocks}"))), ["<> (k == 0)"]);
    assert_eq!(redundant(&promela(&format!("{WIDTH}{blocks}"))), none);
    assert_eq!(redundant(&promela("#ifndef A\nltl { [] p }\n#endif\nltl { <> p }")), none);
    assert_eq!(redundant(&promela("ltl { [] p }\n#ifndef A\nltl { <> p }\n#endif")), ["<> p"]);

    let system = "system s { start 0 0 -> 0: a | b }\n";
    assert_eq!(redundant(&format!("{system}assume e of s: G a & F c\nproperty x of s: G a")), none);
    assert_eq!(
        redundant(&format!("{system}assume e of s: G a & F b\nproperty x of s: G a")),
        ["G a"]
    );
    assert_eq!(redundant(&format!("{system}assume e: G a & F c\nassume f: G a")), none);
}

#[test]
fn an_assumption_that_applies_to_nothing_is_reported() {
    let systems = "system s { start 0 0 -> 0: a }\nsystem t { start 0 0 -> 0: b }\n";
    check(
        &format!("{systems}assume both: G F a & G F b"),
        &["warning unknown-name: G F a & G F b"],
    );
    check(&format!("{systems}assume one: G F a"), &[]);
}

#[test]
fn no_cheap_check_is_promised_under_fairness() {
    for text in [
        smv("JUSTICE r\nLTLSPEC G p | (p U q)"),
        "assume f: G F r\nproperty a: G p | (p U q)".into(),
    ] {
        let message = findings(&text).remove(0).message;
        assert!(message.contains("means safety") && !message.contains("needs only"), "{message}");
        let document = document(&text);
        let property = document.properties().last().unwrap();
        let hover = with_context(|context| property.hover(property.offset(), context)).unwrap();
        assert!(!hover.markdown.contains("reachability"), "{}", hover.markdown);
    }
}

#[test]
fn declared_types_count() {
    for (condition, expected) in [
        ("x > 9", "warning impossible-condition: x > 9"),
        ("next(x) >= 0", "warning impossible-condition: next(x) >= 0"),
        ("s = red", "warning impossible-condition: s = red"),
        ("s in {idle, red}", "warning impossible-condition: s in {idle, red}"),
        ("odd = 2", "warning impossible-condition: odd = 2"),
        ("row[x] = 7", "warning impossible-condition: row[x] = 7"),
        ("(s = idle | s = busy)", "warning impossible-condition: s = idle | s = busy"),
        ("(x >= 0 & x < 5)", "hint impossible-condition: x >= 0"),
    ] {
        let declared = "VAR light : {red, green}; odd : {1, 3}; row : array 0..9 of 0..3;";
        check(&smv(&format!("{declared}\nLTLSPEC G F (p xor {condition})")), &[expected]);
    }
    check(&smv("LTLSPEC G (s = idle | s = busy)"), &["warning tautology: G (s = idle | s = busy)"]);
    check(&smv("LTLSPEC G x <= 9"), &["warning impossible-condition: x <= 9"]);
    check(&promela("byte n; ltl { [] (n >= 0) }"), &["warning impossible-condition: n >= 0"]);
    // An `mtype` variable is 0 until it is set, and an `int` may be negative.
    check(
        &promela("mtype = {on, off}; mtype m; ltl { [] (m == on || m == off) && [] (x >= 0) }"),
        &[],
    );
}

#[test]
fn wide_formulas_are_answered_part_by_part() {
    let pairs = |shape: fn(usize) -> String| (0..14).map(shape).collect::<Vec<_>>().join(" && ");
    let sensitive = format!("ltl {{ {} }}", pairs(|n| format!("[] (a{n} -> X b{n})")));
    let codes = |text: &str| {
        let document = Document::new(Dialect::Promela, text.to_owned(), None);
        let report = with_context(|context| {
            Report::of(&document, &Settings::default(), &mut Inline(context))
        });
        report.findings.iter().map(|finding| finding.code).collect::<Vec<_>>()
    };
    assert_eq!(codes(&sensitive), [Code::StutterSensitive]);
    assert_eq!(
        codes(&format!("ltl {{ {} }}", pairs(|n| format!("[] (a{n} -> X (a{n} || [] !a{n}))")))),
        []
    );
    check("G(a -> F[12:24] b) & G(c -> F(d | (d & e)))", &["warning vacuous-subformula: e"]);
}

#[test]
fn whatever_the_time_a_finding_is_given_or_the_property_counts_as_unanswered() {
    for text in [
        "G(a -> F(b | (b & c)))".to_owned(),
        "G(a -> X X b) & F(a & X X !b)".to_owned(),
        "property a: G F p\nproperty b: F G !p".to_owned(),
        "G p | (p U q)".to_owned(),
        promela("ltl { [] (p -> X q) }"),
    ] {
        let full = report(&text);
        assert_eq!(full.unanswered, 0, "{text}");
        for micros in [0, 10, 100, 300, 1_000, 3_000] {
            let context = Context {
                budget: &Budget::new(Duration::from_micros(micros)),
                cache: &Cache::default(),
            };
            let hurried = Report::of(&document(&text), &Settings::default(), &mut Inline(&context));
            let has = |code: Code| hurried.findings.iter().any(|finding| finding.code == code);
            let is_said = hurried.unanswered > 0 && has(Code::Undecided);
            assert!(is_said || full.findings.iter().all(|finding| has(finding.code)), "{text}");
        }
    }
}

#[test]
fn what_is_passed_over_is_said_and_counted() {
    for (text, skipped, words) in [
        (promela("#if CASE == 2\nltl a { [] p }\n#endif"), 1, "give `-D CASE=2`"),
        (
            promela("#ifdef A\n#ifndef B\n#else\nltl a { [] p }\n#endif\n#endif"),
            1,
            "give `-D A -D B`",
        ),
        (promela("never { do :: p od }"), 1, "`never` claim"),
        (smv("#ifdef LIVE\nLTLSPEC G F p\n#endif"), 1, "give `-D LIVE`"),
        (smv("SPEC AF AG p\nCTLSPEC EF q"), 2, "CTL"),
        (smv("PSLSPEC always p;"), 1, "PSL"),
        (smv("LTLSPEC G (p -> F [1,+oo) q)"), 1, "timed"),
        (smv("define(LIVE, G F $1)\nLTLSPEC LIVE(p)"), 1, "m4"),
    ] {
        let report = report(&text);
        let [note] = &report.findings[..] else { panic!("{text}: {:?}", report.findings) };
        assert_eq!((note.code, report.skipped), (Code::NotAnalysed, skipped), "{text}");
        assert!(note.message.contains(words), "{}", note.message);
    }
    check(&promela("#if 0\nltl a { [] p }\n#endif"), &[]);
    check(
        &smv("VAR time_since : boolean;\nLTLSPEC time_since & !time_since"),
        &["warning unsatisfiable: time_since & !time_since"],
    );
}

#[test]
fn an_undeclared_name_is_an_error_unless_unread_text_could_declare_it() {
    let process = "bool ready; active proctype run1() { skip }\n";
    let with = |model: &str, name: &str| promela(&format!("{model}ltl {{ [] {name} }}"));
    check(&with(process, "redy"), &["error unknown-name: redy"]);
    assert_eq!(findings(&with(process, "redy"))[0].fix.as_ref().unwrap().edits[0].text, "ready");
    check(&with(process, "other"), &["error unknown-name: other"]);
    check(&with("", "other"), &[]);
    let missing = format!("#include \"gone.h\"\n{process}");
    check(&with(&missing, "redy"), &["information not-analysed: #include \"gone.h\""]);
    let flagged = format!("#ifdef LOG\nbool logged;\n#endif\n{process}");
    check(&with(&flagged, "logged"), &["information not-analysed: logged"]);
    check(&with(&format!("byte v[N];\n{process}"), "(x < N)"), &["information not-analysed: N"]);
}

#[test]
fn a_chain_of_implications_gets_one_warning_that_brackets_each() {
    for (before, after) in [
        (
            smv("LTLSPEC G (p -> q & q -> r & r -> p)"),
            smv("LTLSPEC G ((p -> q) & (q -> r) & (r -> p))"),
        ),
        (
            promela("ltl { [] (p -> q && q -> r && r -> p) }"),
            promela("ltl { [] ((p -> q) && (q -> r) && (r -> p)) }"),
        ),
        (
            tlsf("Mealy", "ASSERT { p -> q && q -> r && r -> p; }"),
            tlsf("Mealy", "ASSERT { (p -> q) && (q -> r) && (r -> p); }"),
        ),
    ] {
        let remarks = document(&before).remarks();
        let [remark] = &remarks[..] else { panic!("{remarks:?}") };
        assert_eq!(
            ltl_analysis::grammar::apply_edits(&before, &remark.fix.as_ref().unwrap().edits),
            after
        );
    }
}
