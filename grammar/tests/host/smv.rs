use ltl_grammar::Dialect;
use ltl_grammar::host::Role;

use crate::support::{Frame, read, summary};

const SMV: Frame = Frame(
    Dialect::Smv,
    "MODULE cell(input) VAR level : 0..7; rate : real;
     MODULE main
     VAR a : boolean; b : boolean; c : boolean; d : boolean; x : 0..9; y : 0..9; r : real;
         s : {idle, busy}; mixed : {1, 2, off}; w : unsigned word[4]; m : cell(x);
     DEFINE both := a & b; N := 2 * 3; half := r / 2; any := {1, 2}; loop := !loop; inside := x in {1, 2};
     LTLSPEC @@",
);

#[test]
fn finds_specifications_wherever_they_stand() {
    let text = "MODULE m(p)\nLTLSPEC NAME live := G (p\n -- why\n -> F !p)\nFAIRNESS running\nMODULE main\n\
        SPEC AG (a -> EF b) PSLSPEC always {a[*]; b} |=> c; /-- LTLSPEC no --/ COMPASSION (a, b)\n\
        ASSIGN next(a) := case £ : ??; esac; INVARSPEC a | b; LTLSPEC F p IN sub;\nLTLSPEC G a\nATLSPEC <1> G a";
    let file = read(Dialect::Smv, text);
    assert_eq!(
        summary(&file, text),
        r#"G (p -> F ! p); (a | b); F p; G a; NotAnalysed at "AG (a -> EF b)"; NotAnalysed at "PSLSPEC"; NotAnalysed at "ATLSPEC""#
    );
    let scopes: Vec<_> = file.properties.iter().map(|it| it.scope.as_str()).collect();
    assert_eq!(scopes, ["m", "main", "main.sub", "main"]);
    assert_eq!(file.properties[0].name.as_ref().unwrap().text, "live");
    assert_eq!(file.properties[1].role, Role::StateInvariant);
    assert_eq!(&text[file.properties[1].span.range()], "INVARSPEC a | b;");
    assert_eq!(file.fairness.iter().map(|it| it.strong).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn reads_past_and_bounded_operators() {
    SMV.check("G [0,3] a U [1,2] (Z b S H[2,4] c)", "(G[0,3] a U[1,2] (Z b S H[2,4] c))");
    SMV.check("a xnor b xor !!G c", "((a <-> b) xor ! ! G c)");
    SMV.check("F [1,2] -x < 0", "F[1,2] '-x < 0'");
}

#[test]
fn normalises_atoms() {
    SMV.check("G ((x)+ 1 -- note\n>((y))*(x - -1))", "G 'x + 1 > y * (x - -1)'");
    SMV.check("case a:b;TRUE:c;esac U x in{1,y}", "('case a : b; TRUE : c; esac' U 'x in {1, y}')");
    SMV.check(
        "G (a ? w[1:0]::w=w : next(m . level)=toint(a))",
        "G 'a ? w[1:0] :: w = w : next(m.level) = toint(a)'",
    );
    SMV.check("G (unsigned word[4](x) = w)", "G 'unsigned word[4](x) = w'");
}

#[test]
fn expands_defines() {
    SMV.check("G !both", "G ! {(a & b)}");
    SMV.check("G loop", "G {! loop}");
    SMV.check("G inside", "G {{('x = 1' | 'x = 2')}}");
}

#[test]
fn ties_atoms_only_where_that_is_sound() {
    SMV.check_atoms(
        "x != 1 & 3 < x & x <= N - 1 & m.level = -2",
        "x != 1, x > 3, x <= 5, m.level = -2",
    );
    SMV.check_atoms("s = idle & busy != s & s = other", "s = #idle, s != #busy, other = ?s");
    SMV.check_atoms("x < y & y <= x", "x < ?y, x >= ?y");
    SMV.check_atoms(
        "r < 1 & half > 0 & m.rate < 2 & x < 1.5",
        "r < ?1, half > ?0, m.rate < ?2, 1.5 > ?x",
    );
    SMV.check_atoms("any = 1 & x = any", "-, -");
    SMV.check_atoms("mixed = off & mixed = 1", "mixed = ?off, mixed = 1");
    SMV.check_atoms(
        "w = 0ub4_0011 & w = 0ud4_3 & w + 0ud4_1 < 0uh4_f",
        "w = 3, w = 3, w + 0ud4_1 < 15",
    );
    SMV.check_atoms("a & a = FALSE & b", "a = #TRUE, a != #TRUE, -");
    SMV.check_atoms("next(x) = 1 & N > 9 & idle = busy", "next(x) = 1, false, false");
    let parameter = Frame(Dialect::Smv, "MODULE m(p) LTLSPEC @@ MODULE main VAR i : m(0.5);");
    parameter.check_atoms("p > 0", "p > ?0");
    let reserved_elsewhere =
        Frame(Dialect::Smv, "MODULE main VAR clock : 0..3; s : {URGENT}; LTLSPEC @@");
    reserved_elsewhere.check_atoms("clock > 0 & s =\nURGENT", "clock > 0, s = #URGENT");
}

#[test]
fn gives_the_right_spelling() {
    SMV.check_remark("a W x = 1", "`b V (a | b)`", Some("x = 1 V (a | x = 1)"));
    SMV.check_remark("a M b", "strong release", Some("b U (a & b)"));
    SMV.check_remark("a R b", "`V`", Some("a V b"));
    SMV.check_remark("a && b", "`&`", Some("a & b"));
    SMV.check_remark("x==1", "`=`", Some("x = 1"));
    SMV.check_remark("[]a", "`G`", Some("G a"));
    SMV.check_remark("GF a", "`G F`", Some("G F a"));
    SMV.check_remark("GF(a)", "`G F`", Some("G F(a)"));
    SMV.check_remark("G(a→b)", "U+2192", Some("G(a -> b)"));
    SMV.check_remark("G\u{a0}a", "non-breaking space", Some("G a"));
    SMV.check_remark("a U true", "`TRUE`", Some("a U TRUE"));
    SMV.check_remark("F[1:2] a", "`,`", Some("F[1,2] a"));
    for (formula, words) in [
        ("AG a", "CTL"),
        ("X[2] a", "no bounds"),
        ("a U [0,N] b", "not analysed"),
        ("F[2,1] a", "above"),
        ("G ((X x) = x)", "next(x)"),
        ("G (a /* c */)", "comments"),
        ("G (a", "never closed"),
        ("a &", "after `&`"),
        ("", "expected a formula"),
        ("G a INVARSPEC X a", "INVARSPEC"),
    ] {
        SMV.check_remark(formula, words, None);
    }
}

#[test]
fn warns_of_surprising_parses() {
    SMV.check_remark("G (a->b)", "the name `a-`", Some("G (a -> b)"));
    SMV.check_remark("G (s=idle->F b)", "the name `idle-`", Some("G (s=idle -> F b)"));
    SMV.check_remark("G x-1 = y", "one name", Some("G x - 1 = y"));
    SMV.check_remark("GFa", "one name", Some("G F a"));
    SMV.check_remark("a U b V c U d", "as `(a V b) U c`", Some("a U (b V (c U d))"));
    SMV.check_remark("G !s = idle", "`(!x) = y`", Some("G !(s = idle)"));
    SMV.check_remark("G (X x = x + 1)", "next step", Some("G (next(x) = x + 1)"));
    SMV.check_remark("G (X(x) = y)", "next step", Some("G (next(x) = y)"));
    SMV.check_remark("a -> b & c -> d", "two implications", Some("(a -> b) & (c -> d)"));
}

#[test]
fn does_not_cry_wolf() {
    for formula in [
        "a -> b -> c",
        "G F a -> G F b",
        "!a = b",
        "x=1->b",
        "(a)->b",
        "X x = 1",
        "X(s) = idle",
        "X x = y",
    ] {
        assert_eq!(read(Dialect::Smv, &SMV.fill(formula)).remarks, [], "{formula}");
    }
}

#[test]
fn passes_over_timed_formulas() {
    for formula in [
        "G [0,+oo) a",
        "G (a -> X~ b)",
        "G (x @F~ a < 3)",
        "G time_until(a) < 3",
        "(x at next a) = 1",
    ] {
        let file = read(Dialect::Smv, &SMV.fill(formula));
        assert!(
            file.properties.is_empty() && file.remarks[0].message.contains("timed"),
            "{formula}"
        );
    }
    Frame(Dialect::Smv, "@TIME_DOMAIN continuous MODULE main LTLSPEC @@").check(
        "X a LTLSPEC F [0,1.5] a LTLSPEC G a",
        r#"G a; NotAnalysed at "X"; NotAnalysed at "F""#,
    );
}

#[test]
fn a_broken_formula_costs_its_neighbours_nothing() {
    SMV.check(
        "G (a & case\nLTLSPEC F b LTLSPEC ) LTLSPEC G c",
        r#"F b; G c; SyntaxError at "case"; SyntaxError at ")""#,
    );
}

#[test]
fn declares_names_with_their_places() {
    let text = SMV.fill("a");
    let file = read(Dialect::Smv, &text);
    let find = |name: &str| file.declarations.iter().find(|it| it.name == name).unwrap();
    assert_eq!(&text[find("both").span.unwrap().range()], "both := a & b");
    assert_eq!((find("m.level").scope.as_str(), find("idle").scope.as_str()), ("main", ""));
}
