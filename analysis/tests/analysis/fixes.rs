use ltl_analysis::grammar::native::parse_formula;
use ltl_analysis::grammar::{Printer, apply_edits};
use ltl_analysis::{Applicability, Code, Dialect, Refactoring, Severity, safe_edits};

use crate::{document, findings, promela, smv, tlsf, with_context};

fn fixed(text: &str) -> String {
    apply_edits(text, &safe_edits(&findings(text)))
}

fn refactored(text: &str, refactoring: Refactoring) -> Option<String> {
    let document = document(text);
    let fix = with_context(|context| document.properties().last()?.refactor(refactoring, context))?;
    Some(apply_edits(text, &fix.edits))
}

#[test]
fn a_fix_keeps_spelling_layout_and_comments() {
    for (before, after) in [
        ("property x: G p | (p U q)  # why", "property x: p W q  # why"),
        ("□(a → (□¬p ∨ (¬p U q)))", "□(a → (¬p W q))"),
        (
            "G( a=>b ) /* one */\n  && ([]p || (p U \"x<1\"))\n  && X  c",
            "G( a=>b ) /* one */\n  && (p W \"x<1\")\n  && X  c",
        ),
        ("G p /* kept */ | (p U q)", "p /* kept */ W q"),
        ("let both = a & b\nG both | (both U q)", "let both = a & b\nboth W q"),
        ("let w(x, y) = G x | (x U y)\nw(a, b)", "let w(x, y) = x W y\nw(a, b)"),
        ("let safe = G p\nsafe | (p U q)\nsafe", "let safe = G p\np W q\nsafe"),
        ("G F[0:2] a | (F[0:2] a U b)", "F[0:2] a W b"),
    ] {
        assert_eq!(fixed(before), after);
    }
}

#[test]
fn a_fix_that_loses_something_is_only_offered() {
    for text in ["G /* lost */ p | (p U q)", "let until = p U q\nG p | until"] {
        let grade = findings(text)[0].fix.as_ref().map(|fix| fix.applicability);
        assert_eq!((grade, fixed(text).as_str()), (Some(Applicability::Offered), text));
    }
}

#[test]
fn a_let_is_not_fixed_where_that_would_raise_the_class_of_a_use() {
    let definition = "let before(p, r) = F r -> (p U r)\n";
    assert_eq!(
        fixed(&format!("{definition}before(G a, b)")),
        "let before(p, r) = F r -> (p W r)\nbefore(G a, b)"
    );
    assert!(fixed(&format!("{definition}before(F G a, b)")).starts_with(definition));
}

#[test]
fn a_fix_that_rests_on_a_macro_s_value_or_on_a_doubtful_reading_is_only_offered() {
    for text in [
        format!("#define N 2\n{}", promela("ltl a { [] (x > N) || ((x > 2) U q) }")),
        format!("#define m p\n{}", promela("ltl a { [] m || (p U q) }")),
        smv("DEFINE N := 2;\nLTLSPEC G (x > N) | (x > 2 U q)"),
        tlsf("Mealy", "GUARANTEE { F q -> p U q; }"),
        "G(req -> F Grant)".to_owned(),
    ] {
        let fix = findings(&text)
            .into_iter()
            .find(|found| found.code == Code::CheaperForm)
            .and_then(|found| found.fix);
        assert_eq!(fix.map(|fix| fix.applicability), Some(Applicability::Offered), "{text}");
    }
    let with_macro =
        |formula: &str| format!("#define N 2\n{}", promela(&format!("ltl a {{ {formula} }}")));
    assert_eq!(fixed(&with_macro("[] (x > N) || ((x > N) U q)")), with_macro("q V ((x > N) || q)"));
}

#[test]
fn a_fix_s_title_has_no_comment() {
    let fix = findings("G p # why\n  | (p U q)").remove(0).fix.unwrap();
    assert_eq!(fix.title, "Rewrite as `p W q`");
}

#[test]
fn a_past_operator_may_end_a_line() {
    assert_eq!(findings("G(a -> O\n    b)\nG(a\n  S\n  X b)"), []);
}

#[test]
fn a_fix_inside_a_big_operator_holds_for_every_index() {
    let clause = |formula: &str| tlsf("Mealy", &format!("GUARANTEE {{ {formula}; }}"));
    for (before, after) in [
        ("&&[0 <= i < n] (G v[i] || (v[i] U q))", "&&[0 <= i < n] (v[i] W q)"),
        (
            "G &&[0 <= i < n] (F q -> (v[i] U q)) && ||[0 <= j < n] &&[0 <= i < n] (G v[j] || (v[j] U v[i]))",
            "G &&[0 <= i < n] (F q -> (v[i] W q)) && ||[0 <= j < n] &&[0 <= i < n] (v[j] W v[i])",
        ),
        // With one bit these two are the same, and with more they are not.
        ("&&[0 <= i < n] (G v[0] || (v[i] U q))", "&&[0 <= i < n] (G v[0] || (v[i] U q))"),
    ] {
        assert_eq!(fixed(&clause(before)), clause(after));
    }
}

#[test]
fn a_nest_of_the_author_s_weak_untils_is_not_blown_up_for_spin() {
    let nest = "(r W (!r W (r W (!r W q))))";
    let fixed = fixed(&promela(&format!("ltl a {{ {nest} && ([] p || (p U (x > 0))) }}")));
    assert_eq!(fixed, promela(&format!("ltl a {{ {nest} && ((x > 0) V (p || (x > 0))) }}")));
}

#[test]
fn a_fix_speaks_the_host_s_language() {
    assert_eq!(fixed(&smv("LTLSPEC G x < 3 | (x < 3 U q);")), smv("LTLSPEC q V ((x < 3) | q);"));
    assert_eq!(
        fixed(&promela("ltl { [](x > 1) || ((x > 1) U q) }")),
        promela("ltl { q V ((x > 1) || q) }")
    );
    assert_eq!(
        fixed(&promela("ltl { (r W p) && ([]p || (p U q)) }")),
        promela("ltl { (p V (r || p)) && (q V (p || q)) }")
    );
    assert_eq!(
        fixed(&promela("ltl { ((unknown) U q) || [](unknown) }")),
        promela("ltl { q V ((unknown) || q) }")
    );
    let invariant = |formula| tlsf("Mealy", &format!("ASSERT {{ r -> ({formula}); }}"));
    assert_eq!(fixed(&invariant("G p || (p U q)")), invariant("p W q"));
    let hidden = "#define WEAK ([]p || (p U q))\nbool p, q;\nltl { WEAK }";
    assert_eq!((findings(hidden)[0].code, &findings(hidden)[0].fix), (Code::CheaperForm, &None));
}

#[test]
fn each_of_several_host_properties_is_fixed() {
    let thrice = |line: &str| format!("{line}\n").repeat(3);
    assert_eq!(fixed(&smv(&thrice("LTLSPEC G p | (p U q)"))), smv(&thrice("LTLSPEC q V (p | q)")));
    let macros = |blocks: String| format!("#define P (p && r)\n{}", promela(&blocks));
    assert_eq!(
        fixed(&macros(thrice("ltl { []P || (P U q) }"))),
        macros(thrice("ltl { q V (P || q) }"))
    );
}

#[test]
fn a_strict_invariant_may_not_lean_on_its_always() {
    let clause = "ASSERT { p && (p U X p); }";
    assert_ne!(fixed(&tlsf("Mealy", clause)), tlsf("Mealy", clause));
    let strict = fixed(&tlsf("Mealy,Strict", clause));
    assert!(strict.contains("X p"), "{strict}");
}

#[test]
fn a_conjunction_is_split_into_named_properties() {
    let split = |text: &str| refactored(text, Refactoring::SplitConjunction);
    assert_eq!(
        split("property x_2: a\nproperty x: G !e # safe\n  & (F G s)").unwrap(),
        "property x_2: a\nproperty x_1: G !e  # safe\nproperty x_2_: F G s"
    );
    assert_eq!(split("G(a & F G b)").unwrap(), "G a\nG F G b");
    assert_eq!(
        split(&smv("LTLSPEC NAME n := G p & F q;")),
        Some(smv("LTLSPEC NAME n_1 := G p;\nLTLSPEC NAME n_2 := F q;"))
    );
    assert_eq!(
        split(&promela("ltl n { []p && <>q }")),
        Some(promela("ltl n_1 { []p }\nltl n_2 { <>q }"))
    );
    assert_eq!(
        split(&tlsf("Mealy", "ASSERT { p && F q }")),
        Some(tlsf("Mealy", "ASSERT { p;\nF q }"))
    );
    assert_eq!((split("G a | F b"), split("let d = a & b")), (None, None));
}

#[test]
fn refactorings_apply_only_where_they_change_something() {
    use Refactoring::*;
    for (before, refactoring, after) in [
        (
            "property x: p U q",
            SplitSafetyLiveness,
            Some("property x_safety: p W q\nproperty x_liveness: F q"),
        ),
        ("G p", SplitSafetyLiveness, None),
        ("![](a && <>b)", NegationNormalForm, Some("<>(!a || []!b)")),
        ("G !a", NegationNormalForm, None),
        ("G G(a | a)", Simplify, Some("G a")),
        ("G F a | F G b", Delta2NormalForm, None),
        // `Y a | b` is `b` at the first step only, and a definition may be used at any.
        ("let d = Y a | b", Simplify, None),
    ] {
        assert_eq!(refactored(before, refactoring).as_deref(), after, "{before}");
    }
}

fn random_formula(random: &mut fastrand::Rng, depth: usize) -> String {
    let operand = |random: &mut fastrand::Rng| random_formula(random, depth - 1);
    match random.usize(..if depth == 0 { 1 } else { 7 }) {
        0 => random.choice(["p", "q", "r"]).unwrap().to_owned(),
        1..=3 => format!("{}({})", random.choice(["!", "F", "G"]).unwrap(), operand(random)),
        _ => {
            let op = random.choice(["&", "|", "->", "U", "R"]).unwrap();
            format!("({}) {op} ({})", operand(random), operand(random))
        }
    }
}

/// The judge is the reader, and `tautology` on the two texts side by side.
#[test]
fn fixes_keep_the_meaning_lower_the_class_and_settle_in_every_dialect() {
    let (mut random, mut changed) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..400 {
        let dialect = [Dialect::Ltl, Dialect::Smv, Dialect::Promela, Dialect::Tlsf][round % 4];
        let file = |formula: &str| match dialect {
            Dialect::Smv => smv(&format!("LTLSPEC {formula}")),
            Dialect::Promela => promela(&format!("ltl {{ {formula} }}")),
            Dialect::Tlsf => tlsf("Mealy", &format!("GUARANTEE {{ {formula}; }}")),
            _ => formula.to_owned(),
        };
        let before = Printer::new(dialect)
            .print(&parse_formula(&random_formula(&mut random, 4)).unwrap())
            .unwrap();
        let text = fixed(&file(&before));
        if text == file(&before) {
            continue;
        }
        changed += 1;
        let after = document(&text).properties().last().unwrap().formula_text().unwrap();
        let same = findings(&file(&format!("({before}) <-> ({after})")));
        assert!(
            same.iter().any(|finding| finding.code == Code::Tautology),
            "{before} became {after}"
        );
        let mut left = findings(&text);
        // A simpler form may show that the formula looks at the first step only.
        left.retain(|finding| finding.code != Code::FirstStepOnly);
        assert!(
            left.iter().all(|f| f.severity != Severity::Error && f.fix.is_none()),
            "{after}: {left:?}"
        );
    }
    assert!(changed >= 20, "only {changed} formulas had a fix");
}
