use ltl_grammar::Dialect;

use crate::support::{Frame, read, summary};

const SPIN: Frame = Frame(
    Dialect::Promela,
    "bool a, b, c, d, flags[2]; byte x = 1, y; mtype = { red, blue }; mtype:size = { small, big }
     mtype colour; chan q = [2] of { mtype, byte }
     active proctype P() { byte n; wait: n++ }
     ltl p { @@ }",
);

#[test]
fn finds_blocks_wherever_they_stand() {
    let text = "ltl { []a; }\n/* ltl no { a } */ c_code { ltl x { } }\ninit { printf(\"ltl { \\\" }\"); £ ' }\n\
        // ltl no { a } \\\n ltl no { a }\nbool a; ltl two\n{ always a implies\n eventually !a }";
    let file = read(Dialect::Promela, text);
    assert_eq!(summary(&file, text), "G a; (G a -> F ! a)");
    assert_eq!(file.properties[1].name.as_ref().unwrap().text, "two");
    assert_eq!(&text[file.properties[0].span.range()], "ltl { []a; }");
}

#[test]
fn reads_remote_references_and_channel_tests() {
    SPIN.check("P[0] @ wait U P:n>1", "(P[0]@wait U 'P:n > 1')");
    SPIN.check(
        "q?[red,eval(x)] V q??[blue(_)] && len( q )<2",
        "(('q?[red, eval(x)]' R q??[blue(_)]) & 'len(q) < 2')",
    );
    SPIN.check(
        "[] c_expr { now.x->y > 1 && 2 } || skip",
        "(G 'c_expr { now.x->y > 1 && 2 }' | true)",
    );
}

#[test]
fn ties_atoms_only_where_that_is_sound() {
    SPIN.check_atoms(
        "x != 1 && 2 * 3 < x && x == 'a' && x == 010 && x",
        "x != 1, x > 6, x = 97, x = 10, x != 0",
    );
    SPIN.check_atoms("a == true && a && a != 1 && b", "a = 1, a != 0, a != 1, -");
    SPIN.check_atoms("flags[0] == 1", "flags[0] = 1");
    SPIN.check_atoms("colour == red && blue != colour", "colour = #red, colour != #blue");
    // `red` is a number too, and `small` may be the same one.
    SPIN.check_atoms("colour == red && colour == 1", "colour = ?red, colour = 1");
    SPIN.check_atoms("colour == red && colour == small", "colour = ?red, colour = ?small");
    SPIN.check_atoms("x == 4294967297 && c_expr { f } < 1 && 2 > 1", "4294967297 = ?x, -, true");
}

#[test]
fn gives_the_right_spelling() {
    SPIN.check_remark("G a", "`[]`", Some("[] a"));
    SPIN.check_remark("F(a)", "`<>`", Some("<> (a)"));
    SPIN.check_remark("GF a", "`[] <>`", Some("[] <> a"));
    SPIN.check_remark("a R b", "`V`", Some("a V b"));
    SPIN.check_remark("[](x = 1)", "`==`", Some("[](x == 1)"));
    SPIN.check_remark("a and b", "`&&`", Some("a && b"));
    SPIN.check_remark("not a", "`!`", Some("! a"));
    SPIN.check_remark("!!a", "`! !`", Some("! !a"));
    SPIN.check_remark("[ ] a", "`[]`", Some("[] a"));
    SPIN.check_remark("□a", "U+25A1", Some("[] a"));
    SPIN.check_remark("[] empty(q)", "len(q) == 0", Some("[] (len(q) == 0)"));
    SPIN.check_remark("[] (x < -1)", "minus", Some("[] (x < (0 -1))"));
    SPIN.check_remark("[] nfull(q)", "len(q) <", None);
    SPIN.check_remark("[] ((a -> 1 : 2) > x)", "conditional", None);
    SPIN.check_remark("a S b", "past", None);
}

#[test]
fn warns_of_surprising_parses() {
    SPIN.check_remark("[] x == 1", "a number in place", Some("[] (x == 1)"));
    SPIN.check_remark("a -> <>[]!x + 1 > 2", "a number in place", Some("a -> <>[]!(x + 1 > 2)"));
    SPIN.check_remark("<>a & <>b", "a number in place", Some("<>a && <>b"));
    SPIN.check_remark("[] ((a <-> b) == c)", "a number in place", None);
    SPIN.check_remark("a -> b -> c -> d", "`(a -> b) -> c`", Some("a -> (b -> (c -> d))"));
    SPIN.check_remark("a U b W c", "`(a U b) W c`", Some("a U (b W c)"));
    SPIN.check_remark("[] (!x == 2)", "`(!x) == y`", Some("[] (!(x == 2))"));
    SPIN.check_remark("[] (x & 2 == 2)", "`x & (2 == 2)`", Some("[] ((x & 2) == 2)"));
}

#[test]
fn does_not_cry_wolf() {
    for formula in [
        "[]<>a -> []<>b",
        "!a == b",
        "!x == 0",
        "!flags[0] == true",
        "a <-> b <-> c",
        "(a -> b) -> c",
        "x & 1 == 1",
    ] {
        assert_eq!(read(Dialect::Promela, &SPIN.fill(formula)).remarks, [], "{formula}");
    }
}

#[test]
fn a_broken_block_costs_its_neighbours_nothing() {
    SPIN.check("[] (a }\nltl { <> b\nltl { [] c", r#"G c; SyntaxError at "("; SyntaxError at "{""#);
}

#[test]
fn declares_globals_constants_and_labels() {
    let file = read(Dialect::Promela, &SPIN.fill("a"));
    let names: Vec<_> = file.declarations.iter().map(|it| it.name.as_str()).collect();
    assert_eq!(names.join(" "), "a b c d flags x y red blue small big colour q P@wait");
}
