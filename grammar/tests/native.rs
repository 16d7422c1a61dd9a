//! The native format: reading, errors, incremental parsing, printing and formatting.

use std::sync::Arc;

use ltl_grammar::native::{File, StatementKind, format, parse_formula, tokens};
use ltl_grammar::{Dialect, Expr, ExprKind, Printer, RemarkKind, Span, apply_edits};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn printed(dialect: Dialect, text: &str) -> Option<String> {
    let expr = parse_formula(text).unwrap_or_else(|error| panic!("{text}: {}", error.message));
    Printer::new(dialect).print(&expr)
}

fn statements(text: &str) -> Vec<String> {
    File::parse(text).statements().iter().map(|placed| placed.statement.text.clone()).collect()
}

#[test]
fn formulas_are_read_as_spot_reads_them() {
    for (text, reading) in [
        ("a U b U c", "a U (b U c)"),
        ("a <-> b -> c", "a <-> (b -> c)"),
        ("a && b U c", "a & (b U c)"),
        ("a | b xor c & d", "a | (b xor (c & d))"),
        ("a ^ b ^ c", "(a xor b) xor c"),
        ("G a U b -> c", "(G a U b) -> c"),
        ("a + b * c \\/ d /\\ ~e", "a | (b & c) | (d & !e)"),
        ("[]<>()a => b <--> c --> d", "G F X a -> (b <-> (c -> d))"),
        ("□(a → ◇¬b) ∧ ○c ∨ a̅", "(G(a -> F !b) & X c) | !a"),
        ("GFa & FOO & G_a & Gtrue", "G F a & F OO & G _a & G true"),
        ("G0 | F1a | Falsey | FALSE | tRuE", "G0 | F1a | Falsey | false | true"),
        ("aUb & a Ub & a U Wb & a U1", "aUb & (a U b) & (a U Wb) & (a U true)"),
        ("a=0Ub=1", "!a U b"),
        ("a V b M c", "a R (b M c)"),
        ("\"x == \\\"1\\\"\" & \"a\" & q.len", "\"x == \\\"1\\\"\" & a & q.len"),
        ("F[1..2]a & G [2,$] b & X[3!]c & X[!]d", "F[1:2] a & G[2:] b & X[3] c & X d"),
        ("F[2:1]a & F[]b", "F[1:2] a & F G b"),
        ("a /* x /* y */ z */ U b # c", "a U b"),
        ("G(system -> F property) & let", "G(system -> F property) & let"),
        ("property U assume", "property U assume"),
    ] {
        assert_eq!(printed(Dialect::Ltl, text).unwrap(), reading);
    }
}

#[test]
fn past_letters_are_operators_only_where_spot_would_reject_them() {
    for (text, reading) in [
        ("G(a -> O b) & Y(c) S Z !d", "G(a -> O b) & (Y c S Z !d)"),
        ("G(S -> F T) & H U O", "G(\"S\" -> F \"T\") & (\"H\" U \"O\")"),
        ("Y S a", "\"Y\" S a"),
        ("O S", "O \"S\""),
        ("Ya & Open & GO", "Ya & Open & G \"O\""),
    ] {
        assert_eq!(printed(Dialect::Ltl, text).unwrap(), reading);
    }
}

#[test]
fn errors_say_what_was_expected() {
    for (text, place, message) in [
        ("G(a -> ", "->", "expected a formula after `->`"),
        ("G(a & (b)", "(", "expected `)`: this bracket is never closed"),
        ("a b", "b", "expected an operator, found `b`"),
        ("a)", ")", "expected an operator, found `)`, which closes no bracket"),
        ("property p G a", "G", "expected `:`, found `G`"),
        ("let f(a b) = a", "b", "expected `,` or `)`, found `b`"),
        ("G()", "()", "expected a formula between these brackets"),
        ("G(a -> F()) & b", "()", "expected a formula between these brackets"),
        ("G(a -> ;", "->", "expected a formula after `->`"),
        ("a; b", "b", "found `b` after `;`: each statement needs a line of its own"),
        ("Y[1:2] a", "Y[1:2]", "expected a number of steps, as in `Y[3]`"),
        ("p = G a", "=", "expected an operator, found `=`: a definition starts with `let`"),
        ("G(next -> a b)", "b", "expected an operator or `)`, found `b`"),
        ("a & & b and c", "&", "expected a formula, found `&`"),
        ("F[2] a", "F[2]", "expected a range of steps, as in `F[1:3]` or `F[2:]`"),
        ("G \"a", "\"a", "expected `\"`: this quote is not closed on its line"),
        ("G “a”", "“", "expected a formula, found `“`, a typographic quote: write `\"`"),
        ("let f(a, a) = a", "a", "there are two parameters named `a`"),
        ("G(x < 8)", "x < 8", "a comparison is an atom only in quotes, as in `\"x < 8\"`"),
    ] {
        let remarks = File::parse(text).remarks();
        assert_eq!((&text[remarks[0].span.range()], &*remarks[0].message), (place, message));
    }
}

#[test]
fn only_words_that_look_like_names_are_surprising() {
    let is_surprising = |text| {
        File::parse(text).remarks().iter().any(|remark| remark.kind == RemarkKind::SurprisingParse)
    };
    for text in ["G(req -> F Grant)", "Go W r", "G !Full", "FOO", "G(a -> Fail)", "G F_done"] {
        assert!(is_surprising(text), "{text}");
    }
    for text in ["GFa", "Fp0", "G(req -> Fack)", "Xlocked", "GFrant", "Gi -> Go", "Fig\nG ig"] {
        assert!(!is_surprising(text), "{text}");
    }
}

/// `text` has one remark, of this kind and with these words. Gives the text after its suggestion,
/// which has no remark.
#[track_caller]
fn mended(text: &str, kind: RemarkKind, words: &str) -> Option<String> {
    let remarks = File::parse(text).remarks();
    let [remark] = &remarks[..] else { panic!("{text}: {remarks:?}") };
    assert!(remark.kind == kind && remark.message.contains(words), "{text}: {remark:?}");
    let mended = apply_edits(text, &remark.suggestion.as_ref()?.edits);
    assert_eq!(File::parse(&mended).remarks(), [], "{mended}");
    Some(mended)
}

#[test]
fn a_surprising_parse_offers_what_was_probably_meant() {
    for (text, words, meant) in [
        ("G F GPU_idle", "`G PU_idle`", r#"G F "GPU_idle""#),
        ("G(GO -> X GO)", "`G O`", r#"G("GO" -> X "GO")"#),
        ("G(FIFO_full -> Fp0)", "`F IFO_full`", r#"G("FIFO_full" -> Fp0)"#),
        ("G(a -> GTX_lock)", "`G TX_lock`", r#"G(a -> "GTX_lock")"#),
        ("G(FCS_ERR -> F b)", "`F CS_ERR`", r#"G("FCS_ERR" -> F b)"#),
        ("property p: G !XRST", "`X RST`", r#"property p: G !"XRST""#),
        ("F GFCI", "`G F CI`", r#"F "GFCI""#),
        ("G(a -> AFdone)", "CTL", "G(a -> F done)"),
        ("a∪b & (c ∪ d)", "until", "a U b & (c U d)"),
        ("G(a -> b & c -> d)", "`a -> ((b & c) -> d)`", "G((a -> b) & (c -> d))"),
        ("a -> b & c -> F d & e -> f", "read as", "(a -> b) & (c -> F d) & (e -> f)"),
        ("a <-> b || c <-> d", "`(a <-> b) || (c <-> d)`", "(a <-> b) || (c <-> d)"),
        ("a -> b\n  & c & d -> e", "read as", "(a -> b)\n  & (c & d -> e)"),
    ] {
        assert_eq!(mended(text, RemarkKind::SurprisingParse, words).as_deref(), Some(meant));
    }
    for text in [
        "G(HREADY -> XHLOCK) & GFBUSY",
        "G F GPS_ok\nF PS_ok",
        "G FP0",
        "a -> b -> c",
        "a -> (b & c) -> d",
        "a -> (b & c -> d)",
        "a ∪ (b ∩ c)",
        "G !AFull & \"AFdone\" & AXI_valid",
    ] {
        assert_eq!(File::parse(text).remarks(), [], "{text}");
    }
}

#[test]
fn a_doubtful_word_is_remarked_on_in_each_statement_and_never_split() {
    let text = "G(GO -> F GO)\nF GO\n";
    let places: Vec<_> = File::parse(text).remarks().iter().map(|it| it.span.start).collect();
    assert_eq!((places, format(text).as_str()), (vec![2, 16], text));
    assert_eq!(format("a->b&c->Fd\n"), "a -> b & c -> F d\n");
}

#[test]
fn other_notations_are_named_and_rewritten() {
    for (text, notation, reading) in [
        ("(! oA WU (oB WU iC))", "RERS", "!oA W (oB W iC)"),
        ("a ==> b <==> c", "`->`", "a -> (b <-> c)"),
        ("AG (a -> AF b)", "CTL", "G(a -> F b)"),
        ("AG(a -> A[b U AXc])", "CTL", "G(a -> (b U X c))"),
        ("Globally(a implies not b until! c)", "words", "G(a -> (!b U c))"),
        ("never (a AND b)", "words", "G !(a & b)"),
        (r"\Box\Diamond\neg a \vee \top", "LaTeX", "G F !a | true"),
        (r"$\Box~a_{1} \land b\mathbin{\mathcal{U}}c$", "LaTeX", "G a_1 & (b U c)"),
        (r"\mathbf{F}\,\left(\mathit{Go\_on}\right)", "LaTeX", r#"F "Go_on""#),
        ("𝐆𝐅𝑎₁ ∧ 𝑏𝐔ℎ", "mathematical", "G F a1 & (b U h)"),
        ("G('a' -> F 'b c')", "Owl", r#"G(a -> F "b c")"#),
        ("G(st == \"idle\" -> F go)", "comparison", r#"G("st == idle" -> F go)"#),
        ("G(x + 1 < y | Fuel >= -2)", "comparison", r#"G("x + 1 < y" | "Fuel >= -2")"#),
        ("G(len(q) != 0) & F(x=12)", "comparison", r#"G "len(q) != 0" & F "x=12""#),
        ("G(r[0] -> F g[i].ok)", "index", r#"G("r[0]" -> F "g[i].ok")"#),
        ("G(a = 1 * b = 0);", "Lily", "G(a & !b)"),
    ] {
        let mended = mended(text, RemarkKind::SyntaxError, notation).expect(text);
        assert_eq!(printed(Dialect::Ltl, &mended).unwrap(), reading);
    }
    for (text, words) in [("AG EF a", "some run"), (r"\Box \foo a", "LaTeX"), ("a ~> b", "TLA+")] {
        assert_eq!(mended(text, RemarkKind::SyntaxError, words), None);
    }
}

#[test]
fn a_call_is_another_notation_only_without_a_let() {
    for (text, meant) in [("G(a -> next(b))", "G(a -> X(b))"), ("AG(a | AF(b))", "G(a | F(b))")] {
        assert_eq!(mended(text, RemarkKind::UnknownName, "writ").as_deref(), Some(meant));
    }
    assert_eq!(File::parse("G(a -> next(b))\nlet next(x) = X X x").remarks(), []);
    let kept = mended("a and next(b)\nlet next(x) = X X x", RemarkKind::SyntaxError, "`&`");
    assert_eq!(kept.unwrap(), "a & next(b)\nlet next(x) = X X x");
}

#[test]
fn a_lily_file_is_rewritten_so_that_its_assumptions_still_apply() {
    for (text, meant) in [
        (
            "[spec_unit u]\nassume G(F(r=0));\nG(r=1 ->\nX(g=1)); # why\n",
            "# [spec_unit u]\nassume assumption1: G(F(r=0));\n\
             property guarantee1: G(r=1 ->\n    X(g=1)); # why\n",
        ),
        (
            "[spec_unit u]\nassume r=0;\nassume F r;\nG g;\n[spec_unit v]\nF h;\ngroup_order = (u v);",
            "# [spec_unit u]\nlet assumption1 = r=0;\nlet assumption2 = F r;\n\
             property guarantee1: assumption1 & assumption2 -> (G g);\n# [spec_unit v]\n\
             property guarantee2: F h;\n# group_order = (u v);",
        ),
        ("G(a=1) *\nF(b=0);", "property guarantee1: G(a=1) *\n    F(b=0);"),
    ] {
        assert_eq!(mended(text, RemarkKind::SyntaxError, "Lily").as_deref(), Some(meant));
    }
    let named = mended("assume G F a\nassume assumption1: b", RemarkKind::SyntaxError, "a name");
    assert_eq!(named.unwrap(), "assume assumption2: G F a\nassume assumption1: b");
}

#[test]
fn a_file_in_another_language_gets_one_note_and_is_left_alone() {
    for (text, words) in [
        ("# c\nCALM = not A\n    or  (B)\n    or\n  C\n\n\nRULE = always (D imply CALM)", "Linux"),
        ("#define p x\nnever  {\nT0:\n\tdo\n\t:: (p) -> goto T0\n\tod;\n\tskip\n}", "never claim"),
        ("never claim\n{ skip }", "never claim"),
    ] {
        assert_eq!(mended(text, RemarkKind::NotAnalysed, words), None);
        assert_eq!((statements(text).len(), format(text).as_str()), (0, text));
    }
    for text in ["RULE=1", "RULE = a\nproperty p: a", "never\na"] {
        assert_eq!(statements(text).join("\n"), text);
    }
}

#[test]
fn a_semicolon_closes_a_statement() {
    let text = "let f = a ;\nproperty p: G f;\n  F b\n;\nsystem s { start x };\n";
    assert_eq!(File::parse(text).remarks(), []);
    assert_eq!(statements(text).len(), 4);
    assert_eq!(format("let f=a  ; # c\nGa ;"), "let f = a; # c\nG a;\n");
}

#[test]
fn past_operators_take_bounds() {
    use ltl_grammar::UnaryOp::*;
    for (text, op, low, high) in [
        ("O[0,5] a", Once, 0, Some(5)),
        ("H [1..2](a)", Historically, 1, Some(2)),
        ("O[2:] a", Once, 2, None),
        ("Y[3]a", Yesterday, 3, Some(3)),
        ("Z[2] a", WeakYesterday, 2, Some(2)),
    ] {
        let ExprKind::Unary { operator, .. } = parse_formula(text).unwrap().kind else { panic!() };
        assert_eq!((operator.op, operator.bounds), (op, Some(ltl_grammar::Bounds { low, high })));
    }
    assert_eq!(printed(Dialect::Ltl, "O []a").unwrap(), "O G a");
    assert_eq!(format("G(a->O[0,5]b)"), "G(a -> O[0,5] b)\n");
}

#[test]
fn statements_end_with_their_indentation() {
    assert_eq!(statements("G(a\nF b\r  G c\r\n"), ["G(a", "F b", "G c"]);
    assert_eq!(statements("a &\n  b\n# c\n\n  | d\ne"), ["a &\n  b\n# c\n\n  | d", "e"]);
    assert_eq!(statements("let a = (\n  b\n)\n  let c = d"), ["let a = (\n  b\n)", "let c = d"]);
    let file = File::parse("let f(x) = G x\nassume Fair: a\nproperty Ready: f(b)\nlet t=1");
    let kinds: Vec<_> = file.statements().iter().map(|placed| placed.statement.kind).collect();
    use StatementKind::*;
    assert_eq!((kinds, file.remarks()), (vec![Let, Assume, Property, Let], vec![]));
}

#[test]
fn depth_is_limited_and_length_is_not() {
    let run = || {
        let deep = format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000));
        for text in [deep, "X".repeat(100_000) + "a", "a U ".repeat(100_000) + "a"] {
            assert!(parse_formula(&text).unwrap_err().message.contains("4000 levels"));
        }
        let long = parse_formula(&("a & ".repeat(99_999) + "a")).unwrap();
        let is_atom = |expr: &&Expr| matches!(expr.kind, ExprKind::Atom(_));
        assert_eq!(long.descendants().filter(is_atom).count(), 100_000);
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn an_edit_parses_only_the_statement_that_it_touches() {
    let before = File::parse("G a\nF b\nG c\nF d\n");
    let mut after = before.clone();
    after.edit("G a\nF b\nG(c | e)\nF d\n", Span::new(9, 11), 7);
    let pairs = before.statements().iter().zip(after.statements());
    let kept: Vec<_> =
        pairs.map(|(old, new)| Arc::ptr_eq(&old.statement, &new.statement)).collect();
    assert_eq!(kept, [true, true, false, true]);
}

#[test]
fn each_dialect_gets_its_own_operators() {
    let text = "G(!!a -> (b W c)) & (a xor true)";
    for (dialect, expected) in [
        (Dialect::Smv, "G (!!a -> (c V (b | c))) & (a xor TRUE)"),
        (Dialect::Promela, "[] (! !a -> (c V (b || c))) && !(a <-> true)"),
        (Dialect::Tlsf, "G (!!a -> (b W c)) && !(a <-> true)"),
    ] {
        assert_eq!(printed(dialect, text).unwrap(), expected);
    }
    assert_eq!(printed(Dialect::Promela, "O a"), None);
    assert_eq!(printed(Dialect::Promela, "G \"x == 1\"").unwrap(), "[] (x == 1)");
}

#[test]
fn the_printer_imitates_the_author() {
    let formula = parse_formula("G(a | F !b) & F ail").unwrap();
    for (sample, expected) in [
        ("[]p", "[](a || <>!b) && <>ail"),
        ("□p", "□(a ∨ ◇¬b) ∧ ◇ail"),
        ("Gp /\\ X (q)", "G (a \\/ F!b) /\\ F ail"),
    ] {
        let printer = Printer::new(Dialect::Ltl).imitating(sample, &parse_formula(sample).unwrap());
        assert_eq!(printer.print(&formula).unwrap(), expected);
    }
}

#[test]
fn the_formatter_changes_only_white_space() {
    let text =
        "\n\n let  f( a,b )=GFa&&! b   # why\n\n\n\nproperty p :G (a\n  |b)\n\t&Grant\nG(  a\n";
    let expected =
        "let f(a, b) = G F a && !b   # why\n\nproperty p: G(a\n    | b)\n    & Grant\nG(  a\n";
    assert_eq!(format(text), expected);
    assert_eq!(format("G  a\r\nF  b"), "G a\r\nF b\r\n");
}

fn text(pieces: usize) -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "a", "b", "é", "G", "F ", "O", " S ", " U ", "&", " | ", "->", "!", "(", ")", ",", "=", "0",
        ":", "\n", "\n", "\n", "\n  ", "\r", "\r\n", " ", "\t", "#", "/*", "*/", "\"", "[", "1:2]",
        "let ", "let f = ", "property p: ", "assume", "\nG a\n", "\nG(a -> F b)", "\n  & c", "Grant",
        "\nsystem s {", "{", "}", "\n}", "\n  start ", "\nevents ", "\n  x -> y: ", "\nview v of s keeps ",
        ";", ";\n", "O[0,1]", "RULE = ", "never {", "[spec_unit u]\n", "assume G a;", "next(", " and ",
        "AG ", "A[", "]", " WU ", "\\Box", "\\text{", "\\", "𝑝", "₁", "∪", "'", " < 2", "GO", "$", "_",
    ];
    prop::collection::vec(prop::sample::select(PIECES), 0..pieces).prop_map(|p| p.concat())
}

proptest! {
    #![proptest_config(Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn edits_give_what_a_fresh_parse_gives(
        mut current in text(40),
        edits in prop::collection::vec((0..200usize, 0..6usize, text(3)), 1..8),
    ) {
        let mut file = File::parse(&current);
        for (at, length, inserted) in edits {
            let start = current.floor_char_boundary(at % (current.len() + 1));
            let removed = Span::new(start, current.floor_char_boundary(start + length));
            current.replace_range(removed.range(), &inserted);
            file.edit(&current, removed, inserted.len());
            prop_assert_eq!(&file, &File::parse(&current));
        }
    }

    #[test]
    fn remarks_and_their_edits_are_places_in_the_text(text in text(20)) {
        let file = File::parse(&text);
        let remarks = file.remarks();
        let is_broken = file.statements().iter().any(|placed| placed.statement.is_broken());
        prop_assert!(!is_broken || remarks.iter().any(|it| it.kind == RemarkKind::SyntaxError));
        for remark in remarks {
            prop_assert!(text.get(remark.span.range()).is_some());
            if let Some(suggestion) = remark.suggestion {
                prop_assert_ne!(&apply_edits(&text, &suggestion.edits), &text);
            }
        }
    }

    #[test]
    fn formatting_is_idempotent_and_keeps_every_token(text in text(20)) {
        let words = |text: &str| -> Vec<_> {
            let word = |span: Span| text[span.range()].trim_end().to_owned();
            tokens(text).iter().map(|token| (token.kind, word(token.span))).collect()
        };
        let formatted = format(&text);
        prop_assert_eq!(words(&formatted), words(&text));
        prop_assert_eq!(format(&formatted), formatted);
    }
}
