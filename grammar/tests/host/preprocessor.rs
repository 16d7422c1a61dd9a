use ltl_grammar::{Dialect, ExprKind};

use crate::support::{Files, Frame, read, read_with, summary};

const MACROS: Frame = Frame(
    Dialect::Promela,
    "bool a, b, c, a1; byte x;
     #define either a || b
     #define both (a && b)
     #define high x > N
     #define N \\
        (1 + 2)
     #define leads(p, q) [] ((p) -> <> (q))
     #define alias leads
     #define ALWAYS []
     #define c c
     #define join(l, r) l ## r
     #define any(first, ...) (first || all(__VA_ARGS__))
     #define all(p, q) (p && q)
     ltl { @@ }",
);

#[test]
fn macros_are_expansions() {
    MACROS.check("[] both", "G {(a & b)}");
    MACROS.check("<> (high) U (x < N)", "(F {'x > (1 + 2)'} U {'x < (1 + 2)'})");
    MACROS.check("leads(either, leads(a, b)) && a", "({G ((a | b) -> F G (a -> F b))} & a)");
    MACROS.check("alias (a, c)", "{G (a -> F c)}");
    MACROS.check("join(a, 1) U join(, b)", "({a1} U {b})");
    MACROS.check("any(a, b, a1)", "{(a | (b & a1))}");
}

#[test]
fn the_smallest_subtree_that_lines_up_is_the_expansion() {
    MACROS.check("a U ([] either)", r#"(a U {(G a | b)}); SurprisingParse at "either""#);
    MACROS.check("a1 || either", "{((a1 | a) | b)}");
    MACROS.check("either || a1", "({(a | b)} | a1)");
    MACROS.check("b && ALWAYS a", "(b & {G a})");
    let text = MACROS.fill("a -> [] either");
    let ExprKind::Binary { right, .. } =
        read(Dialect::Promela, &text).properties.remove(0).formula.kind
    else {
        panic!()
    };
    assert_eq!(&text[right.span.range()], "[] either");
}

#[test]
fn a_macro_that_falls_apart_is_a_surprise() {
    MACROS.check_remark("[] either", "replaced as text", Some("[] (either)"));
    MACROS.check_remark("either && a", "replaced as text", Some("(either) && a"));
    MACROS.check_remark("<> high", "replaced as text", Some("<> (high)"));
    MACROS.check_remark("leads(a)", "takes 2", None);
    MACROS.check("high U b", "({'x > (1 + 2)'} U b)");
}

#[test]
fn conditions_choose_the_blocks() {
    const UNREAD: &str = r#"; NotAnalysed at "ltl""#;
    let frame = Frame(
        Dialect::Promela,
        "bool a, b;\n#define N 3\n#if @@\nltl { a }\n#elif 1\nltl { b }\n#else\nltl { £ }\n#endif",
    );
    for condition in [
        "N > 2 && defined N",
        "!defined(M) && M == 0",
        "010 == 0x8",
        "N % 2 ? 1 : 1 / 0",
        "-1 < 1 << 2",
    ] {
        // No flag could choose another branch where the condition has no name.
        let others = if condition.contains(['N', 'M']) { 2 } else { 0 };
        frame.check(condition, &format!("a{}", UNREAD.repeat(others)));
    }
    frame.check("0\n#elifdef N", &format!("a{UNREAD}{UNREAD}"));
    frame.check("0\n#elifndef N", &format!("b{UNREAD}{UNREAD}"));
    frame.check("0\n#if 1\nltl { a }\n#else\nltl { a }\n#endif", "b");
    frame.check("N +", &format!(r##"b; NotAnalysed at "#if N +"{UNREAD}{UNREAD}"##));
}

#[test]
fn a_macro_holds_from_its_definition_to_its_undef() {
    let frame = Frame(Dialect::Promela, "bool p, a;\n@@");
    frame.check("ltl { p }\n#define p a\nltl { p }\n#undef p\nltl { p }", "p; {a}; p");
}

#[test]
fn text_that_cannot_be_edited_is_closed_to_fixes() {
    let frame = Frame(Dialect::Promela, "bool a, b;\n@@");
    frame.check("ltl { a\n#if 0\n&& b\n#endif\n U b }", "{{(a U b)}}");
    frame.check("#define CHECK(f) ltl { [] f }\nCHECK(a)", "{{G a}}");
}

#[test]
fn includes_give_macros_and_a_missing_one_is_one_note() {
    let files = Files(&[
        (
            "a.h",
            "#ifndef A\n#define A\n#include \"a.h\"\n#include \"b.h\"\nltl theirs { a }\n#endif",
        ),
        ("b.h", "#define p (s == on)\nmtype = { on }; mtype s"),
        ("loop.h", "#include \"loop.h\"\n#include \"loop.h\""),
    ]);
    let text = "#include \"a.h\"\n#include \"gone.h\"\n#include \"loop.h\"\nltl { [] p U unknown(1) U other }";
    let file = read_with(Dialect::Promela, text, &files);
    assert!(
        summary(&file, text).starts_with("((G {'s == on'} U {unknown(1)}) U {other}); NotAnalysed")
    );
    assert!(file.remarks[0].message.contains("a property in this included file is not checked"));
    assert!(file.remarks[1].message.contains("`gone.h` was not read (no such file)"));
    assert!(file.remarks[2].message.contains("includes itself") && file.remarks.len() == 4);
    assert_eq!(file.declarations.iter().find(|it| it.name == "p").unwrap().span, None);
}

#[test]
fn smv_models_may_use_the_preprocessor() {
    let frame = Frame(Dialect::Smv, "#define P a | b /* C */\nMODULE main LTLSPEC @@");
    frame.check("G (P)", "G {(a | b)}");
    frame.check("G (P->a)", r#"NotAnalysed at "P-""#);
    frame.check_remark("G P", "replaced as text", Some("G (P)"));
}
