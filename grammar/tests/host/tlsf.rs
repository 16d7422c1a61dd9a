use ltl_grammar::Dialect;
use ltl_grammar::host::Role;

use crate::support::{Frame, read, show, suggested, summary};

const TLSF: Frame = Frame(
    Dialect::Tlsf,
    "INFO { TITLE: \"a // b\" DESCRIPTION: \"two\nlines\" SEMANTICS: Mealy TARGET: Mealy }
     GLOBAL {
       PARAMETERS { n = 2; }
       DEFINITIONS {
         enum mode = Off: 00 On: 01, 1*;
         two = 2; last = n - 1; /* a /* nested */ comment */
         leads(p, q) = G (p -> F q);
         later(p, k) = otherwise : X later(p, k - 1)  k <= 0 : p;
         weak(f) = f ~ p U q : p W q  f ~ !_ : false  otherwise : f;
         first(bus) = bus[0];
         same(x, y) = x == y;
         running(x) = x == On;
         steps(k) = k < 2 : 1  k < 9 : 2  k < 1 : 0;
       }
     }
     MAIN { INPUTS { a; b; c; d; R; v[n]; w[2] } OUTPUTS { mode m; } GUARANTEE { @@ } }",
);

fn whole(semantics: &str, main: &str) -> String {
    let text = format!(
        "INFO {{ SEMANTICS: {semantics} }} GLOBAL {{ DEFINITIONS {{ enum e = A: 0* B: 10 }} }} MAIN {{ {main} }}"
    );
    let file = read(Dialect::Tlsf, &text);
    assert_eq!(file.strict, semantics.contains("Strict"));
    let whole = file.properties.iter().find(|it| it.role == Role::Specification);
    whole.map_or_else(|| summary(&file, &text), |it| show(&it.formula).replace(['{', '}'], ""))
}

#[test]
fn assembles_the_specification() {
    let main = "INPUTS { ie; is; se; ss; le; ls } INITIALLY { ie } PRESET { is } REQUIRE { se } ASSERT { ss } \
        ASSUME { le } GUARANTEE { ls; } GUARANTEES { !ls }";
    assert_eq!(whole("Moore", main), "(ie -> (is & ((G se & le) -> (G ss & (ls & ! ls)))))");
    assert_eq!(
        whole("Mealy,Strict", main),
        "(ie -> ((is & (ss W ! se)) & ((G se & le) -> (ls & ! ls))))"
    );
    assert_eq!(
        whole("Mealy", "INPUTS { e i } OUTPUTS { o } GUARANTEE { o }"),
        "(G (! i_0 | (i_0 & ! i_1)) -> o)"
    );
    assert_eq!(whole("Mealy", ""), "true");
    assert_eq!(
        whole(r#"Mealy TITLE: "\"""#, "INPUTS { a } ASSERT { a } } and a postscript {"),
        "G a"
    );
    assert_eq!(whole("Finite,Mealy", main), r#"NotAnalysed at "Finite""#);
    assert_eq!(
        whole("Mealy", "INPUTS { a } ASSUMES { a } GUARANTEE { a }"),
        r#"a; NotAnalysed at "ASSUMES""#
    );
}

#[test]
fn what_depends_on_a_parameter_says_so() {
    TLSF.check("v[0] U v[last]", "({v_0} U {{v_1}})");
    TLSF.check("v[last] U v[last]", "({{v_1}} U {{v_1}})");
    TLSF.check("&&[0 <= i < n] v[i] && ||[0 <= i < two] w[i]", "({{(v_0 & v_1)}} & {(w_0 | w_1)})");
    TLSF.check("&&[0 <= i < SIZEOF v] v[i]", "{{(v_0 & v_1)}}");
    TLSF.check("X[2] a && F[1:n] a", "(X[2,2] a & {{F[1,2] a}})");
}

#[test]
fn expands_definitions() {
    TLSF.check("leads(a, !b)", "{G (a -> F {! b})}");
    TLSF.check("later(a, 2)", "{X X a}");
    TLSF.check(
        "X[steps(1)] a; X[steps(0)] a",
        r#"{X[1,1] a}; NotAnalysed at "MAIN"; NotAnalysed at "steps(0)""#,
    );
    TLSF.check(
        "weak((a && b) U c) && weak(!a) && weak(a)",
        "(({({(a & b)} W c)} & {false}) & {a})",
    );
    TLSF.check("first(w) R R", "({w_0} R R)");
    TLSF.check("m != On", "{! ((! m_0 & m_1) | m_0)}");
    TLSF.check("same(v, w)", "{{((v_0 <-> w_0) & (v_1 <-> w_1))}}");
    TLSF.check("X[!] a && H[1:2] a", "({X a} & {Y[1,1] (a & Y a)})");
}

#[test]
fn computes_with_numbers_and_sets() {
    for fact in [
        "8 / 2 * 2 == 2",
        "(0 - 7) / 2 == 0 - 4 && (0 - 7) % 2 == 1",
        "+[1 <= i <= 3, 0 < j < i] j == 4 && PROD[i IN {2, 3}] i == 6",
        "same({0, 2 .. 7} (-) {2} (+) {1}, {6, 4, 1, 0}) && same({3, 2 .. 1} CAP {1, 9}, {1})",
        "|{1, 1, 2}| == SIZE {a, b, a} && MAX {1, 5} - MIN {2, 3} == 3",
        "2 <- (+)[0 <= i < 3] {i} && FORALL[i IN {}] false && NOT EXISTS[1 < i < 2] true",
    ] {
        let text = TLSF.fill(fact);
        let shown = summary(&read(Dialect::Tlsf, &text), &text).replace("! {false}", "true");
        assert!(
            shown.replace("true", "").chars().all(|it| "(){}& ".contains(it)),
            "{fact}: {shown}"
        );
    }
}

#[test]
fn explains_errors() {
    TLSF.check_remark("a & b", "`&&`", Some("a && b"));
    TLSF.check_remark("a | b", "`||`", Some("a || b"));
    TLSF.check_remark("a V b", "`R`", Some("a R b"));
    TLSF.check_remark("GF a", "`G F`", Some("G F a"));
    TLSF.check_remark("a EQUIV b", "`<->`", Some("a <-> b"));
    TLSF.check_remark("G!a", "space", Some("G !a"));
    TLSF.check_remark("a&&(b)", "space", Some("a&& (b)"));
    TLSF.check_remark("a;;", "`;;`", Some("a;"));
    TLSF.check("; a; ;", "a");
    for (formula, words) in [
        ("a b", "`;`"),
        ("e", "not declared"),
        ("&&[0 <= i < n] v[i] -> w[i]", "only the next operand"),
        ("v[2]", "no bit 2"),
        ("a == b", "`<->`"),
        ("G n", "found a number"),
        ("leads(a)", "takes 2"),
        ("X[1 / 0] a", "zero"),
    ] {
        TLSF.check_remark(formula, words, None);
    }
}

#[test]
fn refuses_the_types_that_syfco_refuses() {
    TLSF.check_remark("G (v == w)", "two buses", Some("G (&&[0 <= i < SIZEOF v] (v[i] <-> w[i]))"));
    TLSF.check_remark("a U m != w", "two buses", Some("a U (||[0 <= i < 2] !(m[i] <-> w[i]))"));
    for (formula, words) in [
        ("w == On", "a plain bus with a value of `mode`"),
        ("On == Off", "cannot compare"),
        ("m == 1", "with a number"),
        ("{1} == {1}", "a set of numbers"),
        ("running(w)", "expected a bus of type `mode`, found a plain bus"),
        ("first(m)", "expected a plain bus"),
        ("X[SIZEOF m] a", "expected a plain bus"),
        ("a IN {1, 2}", "expected a set of formulas"),
        ("SIZE {1, a} > 0", "expected a number, found a formula"),
        // syfco checks what it never evaluates, too.
        ("&&[0 <= i < 0] G i", "found a number"),
        ("&&[0 <= i < 0] nowhere", "not declared"),
        ("&&[0 <= a < 2] v[a]", "already declared"),
        ("&&[0 <= i < 2] ||[0 <= i < 2] v[i]", "already declared"),
    ] {
        TLSF.check_remark(formula, words, None);
        assert_eq!(read(Dialect::Tlsf, &TLSF.fill(formula)).remarks.len(), 1, "{formula}");
    }
    TLSF.check("running(m) && m[0]", "({((! m_0 & m_1) | m_0)} & {m_0})");
}

#[test]
fn suggests_the_name_that_was_meant() {
    TLSF.check_remark("leeds(a, b)", "did you mean `leads`?", Some("leads(a, b)"));
    TLSF.check_remark("m == off", "did you mean `Off`?", Some("m == Off"));
    TLSF.check_remark("a U TRUE", "did you mean `true`?", Some("a U true"));
    TLSF.check("x U y", r#"UnknownName at "x"; UnknownName at "y""#);
}

#[test]
fn checks_the_declarations() {
    for (definitions, signals, expected) in [
        ("", "a; a", r#"SyntaxError at "a""#),
        ("a = true", "a[2]", r#"SyntaxError at "a""#),
        ("enum e = A: 0 A: 1", "", r#"SyntaxError at "A""#),
        ("enum e = A: 0* B: 01", "", r#"SyntaxError at "e""#),
        ("enum e = A: 0", "e", r#"SyntaxError at "e""#),
        ("enum e = A: 0", "e[2]", ""),
        ("enum mode = A: 0", "mods m", r#"UnknownName at "mods""#),
        ("unused = G gone", "", r#"UnknownName at "gone""#),
        ("bit = v[0]", "v[2]", r#"UnknownName at "v""#),
        ("f(k) = k > 0 : g(k) otherwise : a; g(k) = k + 1", "a", r#"SyntaxError at "a""#),
        ("f(a) = X a", "a", ""),
    ] {
        let text = format!(
            "GLOBAL {{ DEFINITIONS {{ {definitions} }} }} MAIN {{ INPUTS {{ {signals} }} }}"
        );
        assert_eq!(summary(&read(Dialect::Tlsf, &text), &text), expected, "{text}");
    }
}

#[test]
fn says_what_it_skips() {
    for (text, expected, mended) in [
        ("MAIN { ASERT { a } }", "ASERT", Some("MAIN { ASSERT { a } }")),
        (
            "GLOBAL { PARAMETER { n = 1 } } MAIN { }",
            "PARAMETER",
            Some("GLOBAL { PARAMETERS { n = 1 } } MAIN { }"),
        ),
        (
            "INFO { SEMANTICS: Mealy,strict } MAIN { }",
            "strict",
            Some("INFO { SEMANTICS: Mealy,Strict } MAIN { }"),
        ),
        (
            "INFO { SEMANTIC: Mealy,Strict } MAIN { }",
            "SEMANTIC",
            Some("INFO { SEMANTICS: Mealy,Strict } MAIN { }"),
        ),
        ("MAIN { G a; F b; }", "G", None),
        ("MAIN { } ASSERT { }", "ASSERT", None),
        ("MAIN { } G a", "G", None),
        ("INFO { }", "INFO", None),
    ] {
        let file = read(Dialect::Tlsf, text);
        assert_eq!(summary(&file, text), format!("NotAnalysed at {expected:?}"));
        assert_eq!(suggested(&file, text).as_deref(), mended);
    }
    let text = "GLOBAL { DEFINITIONS { f = ( } } MAIN { ONE { } TWO { } ASSERT { X f } }";
    assert_eq!(
        summary(&read(Dialect::Tlsf, text), text),
        r#"SyntaxError at "("; NotAnalysed at "ONE"; NotAnalysed at "TWO"; NotAnalysed at "X f""#
    );
}

#[test]
fn warns_of_surprising_parses() {
    TLSF.check_remark("a && b U c", "`(a && b) U c`", Some("a && (b U c)"));
    TLSF.check_remark("a -> b W c || d", "`(a -> b) W c`", Some("a -> (b W c) || d"));
    TLSF.check_remark("a U b -> c", "`a U (b -> c)`", Some("(a U b) -> c"));
    TLSF.check_remark("a R b R c", "`(a R b) R c`", Some("a R (b R c)"));
    TLSF.check_remark("a -> b && c -> d", "two implications", Some("(a -> b) && (c -> d)"));
    TLSF.check("a U !b U G c; a&&b -> G(!c)", "(a U (! b U G c)); ((a & b) -> G ! c)");
}

#[test]
fn a_broken_clause_costs_only_itself_and_the_whole() {
    let text = TLSF.fill("G (a; F b; {; X c");
    let file = read(Dialect::Tlsf, &text);
    assert_eq!(summary(&file, &text), r#"F b; X c; SyntaxError at "("; SyntaxError at "{""#);
    assert_eq!(file.properties.len(), 2);
}
