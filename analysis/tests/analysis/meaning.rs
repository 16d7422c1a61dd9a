//! Whether the author wrote what they meant: scope, spelling, readings, runs and definitions.

use ltl_analysis::grammar::apply_edits;
use ltl_analysis::{Applicability, Code, Finding, Span, Trace, Word, ide, safe_edits};

use crate::{document, findings, promela, smv, tlsf, with_context};

const SCOPE: [Code; 3] = [Code::FirstStepOnly, Code::NarrowAlways, Code::EventualImplication];

fn of_codes(text: &str, codes: &[Code]) -> Vec<Finding> {
    findings(text).into_iter().filter(|finding| codes.contains(&finding.code)).collect()
}

/// The one finding of this code has a fix that is never automatic, ends the text so, and settles it.
#[track_caller]
fn mends(text: &str, code: Code, end: &str) -> String {
    let [finding] = &of_codes(text, &[code])[..] else { panic!("{:?}", findings(text)) };
    let fix = finding.fix.as_ref().expect("a fix");
    assert_eq!(fix.applicability, Applicability::Offered);
    let fixed = apply_edits(text, &fix.edits);
    assert!(fixed.ends_with(end), "{fixed}");
    assert_eq!(of_codes(&fixed, &[&SCOPE[..], &[code, Code::SyntaxError]].concat()), []);
    finding.message.clone()
}

#[test]
fn mistakes_of_scope_are_named_and_mended_in_each_dialect() {
    use Code::*;
    let message = mends("property a: p -> F q", FirstStepOnly, "G(p -> F q)");
    assert!(
        message.contains("accepts this run: nothing, then `p`, then nothing for ever"),
        "{message}"
    );
    assert!(message.ends_with("which is stronger?"));
    mends(&promela("ltl { (x == 1) -> q }"), FirstStepOnly, "[] ((x == 1) -> q) }");
    mends(&smv("LTLSPEC H (Y p -> q)"), FirstStepOnly, "G (Y p -> q)");
    mends(&smv("LTLSPEC q -> O p"), FirstStepOnly, "G (q -> O p)");
    mends("assume a: G r & (p -> X q)", FirstStepOnly, "G r & G(p -> X q)");
    mends(
        &tlsf("Mealy", "GUARANTEE { /* PRESET */ q -> F p; }"),
        FirstStepOnly,
        "G (q -> F p); } }",
    );
    mends(&promela("ltl { [] (p) -> <> q }"), NarrowAlways, "[] (p -> <> q) }");
    mends("property a: G p & q -> X r", NarrowAlways, "G(p & q -> X r)");
    mends(&smv("LTLSPEC F (p -> q)"), EventualImplication, "G (p -> F q)");
    mends("property a: G(r -> F(p -> q))", EventualImplication, "G(r -> F(p & q))");
}

#[test]
fn a_mistake_in_ctl_gets_its_suggestion_in_ctl() {
    let found = of_codes(&smv("SPEC p -> AF q"), &SCOPE);
    assert!(found[0].message.contains("Did you mean `AG (p -> AF q)`"), "{found:?}");
    assert_eq!(found[0].fix, None);
}

#[test]
fn what_is_usually_deliberate_gets_no_warning() {
    let named = [
        "G F p -> G F q",
        "G F p -> F q",
        "G p -> G q",
        "(G p) -> F q",
        "G !p -> F q",
        "G(p -> r) -> F q",
        "p -> G q",
        "!p & G(p -> F q)",
        "is_init -> F q",
        "F(!p | q)",
        "F G(p -> q)",
        "p U q",
        "true",
    ];
    let others = [
        "p -> F q\nG(p) -> F q\nF(p -> q)\np".to_owned(),
        "assume calm: !p\nproperty initially: !q\nlet served = p -> F q".to_owned(),
        "property a: Grant -> F q".to_owned(),
        smv("INVARSPEC p -> q\nSPEC x = 0"),
        tlsf(
            "Mealy",
            "INITIALLY { q -> X r; } PRESET { q -> X p; } ASSERT { q -> F p; } GUARANTEE { !p; }",
        ),
    ];
    for text in named.iter().map(|it| format!("property a: {it}")).chain(others) {
        assert_eq!(of_codes(&text, &SCOPE), [], "{text}");
    }
}

#[test]
fn a_probable_mistake_withholds_the_proved_fixes() {
    for (doubtful, sound) in [
        ("property a: r -> (F q & (p W q))", "property initially: r -> (F q & (p W q))"),
        ("G F done\nG busy | (busy U donne)", "G F done\nG busy | (busy U done)"),
    ] {
        assert!(!of_codes(doubtful, &[Code::CheaperForm]).is_empty(), "{doubtful}");
        assert_eq!(safe_edits(&findings(doubtful)), []);
        assert_ne!(safe_edits(&findings(sound)), []);
    }
}

#[test]
fn an_atom_one_slip_from_another_gets_a_hint() {
    for slip in ["reqest", "requeest", "reqeust", "requast", "reQuest"] {
        let text = format!("G(request -> F grant)\nG(grant -> O {slip})");
        mends(&text, Code::MisspeltAtom, "O request)");
    }
    for pair in [
        "req1 U req2",
        "req_a U req_b",
        "reqA U reqB",
        "a_req U b_req",
        "ack U ask",
        "lock U unlock",
    ] {
        assert_eq!(of_codes(pair, &[Code::MisspeltAtom]), [], "{pair}");
    }
}

#[test]
fn a_tautology_says_why() {
    for (text, reason) in [
        ("G(p -> F p)".to_owned(), "`F p` counts the present step, so `p` itself satisfies it"),
        ("G((p & !p) -> X q)".to_owned(), "`p & !p` can never hold, so nothing is ever required"),
        ("G p -> X p".to_owned(), "`G p` already implies `X p`"),
        ("Y p -> q".to_owned(), "it is judged at the first step, which has no past"),
        (smv("LTLSPEC G (x < 3 -> x <= 2)"), "`x <= 2`, given the values that are compared"),
    ] {
        let message = &of_codes(&text, &[Code::Tautology])[0].message;
        assert!(message.ends_with(reason), "{message}");
    }
}

#[test]
fn the_assumption_that_is_named_makes_the_property_hold() {
    let server = "system s {\n  events ask, deny, serve\n  start idle\n  idle -> busy: ask\n  busy -> idle: deny | serve\n}\n";
    let text = format!("{server}property live of s: G F serve");
    let end = "assume live_fairness of s: G F deny -> G F serve\nproperty live of s: G F serve";
    assert!(mends(&text, Code::NeedsFairness, end).ends_with("assume `G F deny -> G F serve`"));
    // Each side of the die needs a condition of its own.
    let die = "system d {\n  events a, b, c\n  start 0\n  0 -> 0: a | b | c\n}\nproperty all of d: G F a & G F b";
    let fix = of_codes(die, &[Code::NeedsFairness]).remove(0).fix.unwrap();
    let codes = [Code::NeedsFairness, Code::Violated, Code::NotMachineClosed, Code::Conflict];
    assert_eq!(of_codes(&apply_edits(die, &fix.edits), &codes), []);
}

fn english(text: &str) -> String {
    let document = document(text);
    let property = document.properties().last().unwrap();
    with_context(|context| property.facts(&property.classify(context).unwrap(), context))
        .english
        .unwrap()
}

#[test]
fn a_reading_uses_the_files_own_names() {
    let lets = "let ok = a & b\nlet soon(x) = F x\nG(c -> soon(ok))";
    assert_eq!(english(lets), "Whenever `c`, then `ok` at that step or later.");
    let macros =
        "#define full (n>3)\n#define SOON(x) <> x\nint n; bool p;\nltl { [] (full -> SOON(p)) }";
    assert_eq!(english(macros), "Whenever `full`, then `p` at that step or later.");
    assert_eq!(english(&smv("INVARSPEC x<3")), "`x<3` holds at every step.");
    assert_eq!(english("G(\"a@{b}\" -> X c)"), "Whenever `a@{b}`, then `c` at the next step.");
}

fn word(run: &Trace) -> Word {
    let step = |values: &Vec<bool>| {
        let holding = run.atoms.iter().zip(values).filter(|it| *it.1).map(|it| it.0.as_str());
        holding.chain(["1"]).collect::<Vec<_>>().join(" & ")
    };
    let mut steps: Vec<String> = run.steps.iter().map(step).collect();
    steps[run.cycle_start].insert_str(0, "cycle{");
    (steps.join("; ") + "}").parse().unwrap()
}

#[test]
fn example_runs_have_the_trigger_and_differ_in_little() {
    for text in [
        "G(p -> F q)".to_owned(),
        "G(p -> X(q U r))".to_owned(),
        "G(p -> F[2:4] q)".to_owned(),
        "G(p -> O q)".to_owned(),
        "G F p -> G F q".to_owned(),
        "p W q".to_owned(),
        smv("LTLSPEC G (s = busy -> F s = idle)"),
        smv("LTLSPEC G (x = 1 -> X (x = 2 | x > 5))"),
    ] {
        let document = document(&text);
        let examples = with_context(|context| document.property(0).examples(context));
        let (passing, failing) = (examples.satisfying.unwrap(), examples.violating.unwrap());
        for (run, holds) in [(&passing, true), (&failing, false)] {
            let evaluation = document.property(0).evaluate(&word(run)).unwrap();
            assert_eq!((evaluation.holds, evaluation.notes), (holds, vec![]), "{text}: {run}");
            assert!(run.steps.iter().any(|step| step[0]), "{text}: {run}");
        }
        let pairs = passing.steps.concat().into_iter().zip(failing.steps.concat());
        assert!(pairs.filter(|(a, b)| a != b).count() <= 2, "{text}: {passing} and {failing}");
    }
}

#[test]
fn a_loop_is_written_out_until_the_past_settles() {
    let evaluation =
        document("F Y Y a").property(0).evaluate(&"cycle{a}".parse().unwrap()).unwrap();
    assert_eq!((evaluation.holds, evaluation.cycle_start), (true, 2));
    assert_eq!(evaluation.subformulas[1].values, [false, false, true]);
}

#[test]
fn a_run_that_no_model_has_is_pointed_out() {
    let document = document(&smv("LTLSPEC s = idle U s = busy"));
    let evaluation =
        document.property(0).evaluate(&"s=idle; cycle{s = idle & s = busy}".parse().unwrap());
    assert_eq!(
        evaluation.unwrap().notes,
        ["Step 1 cannot occur: its comparisons contradict each other."]
    );
}

/// The selection is between `«` and `»`, and a cursor is `«` alone.
fn refactored(marked: &str) -> Option<String> {
    let (text, start) = (marked.replace(['«', '»'], ""), marked.find('«').unwrap());
    let fix = match marked.replace('«', "").find('»') {
        Some(end) => ide::extract_definition(&document(&text), Span::new(start, end)),
        None => ide::inline_definition(&document(&text), start),
    };
    fix.map(|fix| apply_edits(&text, &fix.edits))
}

#[test]
fn a_part_is_extracted_into_a_let() {
    for (marked, expected) in [
        ("G a\n# why\nG(a -> «F b»)", Some("G a\nlet part = F b\n# why\nG(a -> part)")),
        ("G«(part | b)»\r\n", Some("let part2 = part | b\r\nG part2\r\n")),
        ("let f(x, y) = x U «X y»", Some("let part(y) = X y\nlet f(x, y) = x U part(y)")),
        ("a & «b | c»", None),
        ("G «a»", None),
    ] {
        assert_eq!(refactored(marked).as_deref(), expected);
    }
}

#[test]
fn a_let_is_inlined_where_that_keeps_the_meaning() {
    for (marked, expected) in [
        ("let ok = a | b\nG «ok", Some("let ok = a | b\nG (a | b)")),
        ("let f(x) = x U b\n«f(a | c)", Some("let f(x) = x U b\n(a | c) U b")),
        ("let «ok = F a\nG ok\nX(ok)", Some("G F a\nX(F a)")),
        // The atom `x` would become the parameter.
        ("let ok = F x\nlet f(x) = x U «ok", None),
        ("let «ok = a\nsystem s { start 0 0 -> 0: ok }\nG ok", None),
        ("let «ok = a\nG ok\nF (ok", None),
        ("let f(x) = F x\n«f(a /* kept */)", None),
    ] {
        assert_eq!(refactored(marked).as_deref(), expected);
    }
}
