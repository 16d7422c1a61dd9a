//! Input that is huge, circular or saved in an odd way.

use ltl_grammar::Dialect;

use crate::support::{Files, Frame, read, read_with, summary};

/// Each has a second property, `F z`, that must survive whatever the first is.
const FRAMES: [Frame; 3] = [
    Frame(Dialect::Smv, "MODULE main -- note\nLTLSPEC @@\nLTLSPEC F z\n"),
    Frame(Dialect::Promela, "bool a, z; // note\n#define Z \\\n z\nltl { @@ }\nltl { <> z }\n"),
    Frame(Dialect::Tlsf, "MAIN { // note\nINPUTS { a; z }\nGUARANTEE { @@;\nF\nz } }\n"),
];

#[track_caller]
fn check_refusal(dialect: Dialect, text: &str, words: &str) {
    let file = read(dialect, text);
    assert!(
        matches!(&file.remarks[..], [only] if only.message.contains(words)),
        "{:?}",
        file.remarks
    );
    assert!(summary(&file, text).starts_with("F z; SyntaxError"));
}

/// `line(1)`, `line(2)` and so on, each of which refers to the one before.
fn ladder(steps: usize, line: impl Fn(usize, usize) -> String) -> String {
    (1..=steps).map(|step| line(step, step - 1)).collect()
}

#[test]
fn deep_nesting_is_refused() {
    for frame in FRAMES {
        let nested = |depth| format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
        for formula in [
            nested(50_000),
            format!("{}a", "! ".repeat(50_000)),
            format!("{}a", "a -> ".repeat(50_000)),
        ] {
            check_refusal(frame.0, &frame.fill(&formula), "nested more than 2000");
        }
        assert_eq!(read(frame.0, &frame.fill(&nested(1_990))).remarks, []);
    }
}

#[test]
fn a_huge_name_is_refused() {
    for frame in FRAMES {
        check_refusal(frame.0, &frame.fill(&"a".repeat(1_001)), "longer than 1000 bytes");
    }
}

#[test]
fn a_long_conjunction_is_not_deep() {
    for frame in FRAMES {
        let and = if frame.0 == Dialect::Smv { "a & " } else { "a && " };
        assert_eq!(read(frame.0, &frame.fill(&format!("{}a", and.repeat(20_000)))).remarks, []);
    }
}

#[test]
fn line_ends_and_a_byte_order_mark_change_nothing() {
    for frame in FRAMES {
        let text = frame.fill("a U z");
        for saved in [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            format!("\u{feff}{}", text.trim_end()),
        ] {
            assert_eq!(summary(&read(frame.0, &saved), &saved), "(a U z); F z");
        }
    }
}

#[test]
fn runaway_macros_are_refused() {
    let doubling = ladder(60, |this, last| format!("#define m{this} (m{last} && m{last})\n"));
    let pasting = ladder(60, |this, last| format!("#define m{this}(x) m{last}(x ## x)\n"));
    let arguments = format!("#define f(x) x\nltl {{ {}z{} }}", "f(".repeat(250), ")".repeat(250));
    for start in
        [format!("{doubling}ltl {{ m60 }}"), format!("{pasting}ltl {{ m60(a) }}"), arguments]
    {
        check_refusal(
            Dialect::Promela,
            &format!("{start} bool z; ltl {{ <> z }}"),
            "cannot be expanded",
        );
    }
    // In the model they cost the properties nothing, not even their own macros.
    let text = format!("{doubling}bool m0; init {{ {} }} ltl {{ m1 }}", "m60; ".repeat(30));
    assert_eq!(summary(&read(Dialect::Promela, &text), &text), "{(m0 & m0)}");
}

#[test]
fn runaway_includes_are_one_note() {
    let include = |step: usize| format!("#include \"{}\"\n", step + 1).repeat(2);
    let texts: Vec<_> = (0..100).map(|step| (step.to_string(), include(step))).collect();
    let files: Vec<_> = texts.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    let file = read_with(Dialect::Promela, "#include \"0\"\nltl { a }", &Files(&files));
    assert_eq!((file.properties.len(), file.remarks.len()), (1, 1));
}

#[test]
fn runaway_defines_stay_atoms() {
    let defines = ladder(5_000, |this, last| {
        format!("d{this} := d{last} & d{last}; n{this} := n{last} + n{last};")
    });
    let text = format!("MODULE main DEFINE n0 := 1; {defines} LTLSPEC G d5000 LTLSPEC x < n5000");
    let shown = summary(&read(Dialect::Smv, &text), &text);
    assert!(shown.len() < 2_000 && shown.ends_with("; 'x < n5000'"), "{shown}");
}

#[test]
fn runaway_tlsf_is_refused() {
    let frame = "GLOBAL { DEFINITIONS { loop(k) = loop(k + 1); self = self; same(x, y) = x == y; \
        twice(f, k) = k == 0 : f otherwise : twice(f && f, k - 1); \
        slow(k) = k == 0 : 1 otherwise : slow(k - 1) * slow(k - 1); \
        deep(f, k) = k == 0 : f otherwise : deep(X X X f, k - 1); \
        sets(s, k) = k == 0 : a otherwise : sets({s, {s}}, k - 1) } } \
        MAIN { INPUTS { a; z; v[999999999999] } GUARANTEE { @@; F z } }";
    for (clause, words) in [
        ("loop(0)", "recurse"),
        ("self", "itself"),
        ("twice(a, 99)", "too far"),
        ("X[slow(99)] a", "too far"),
        ("deep(a, 900)", "levels of nesting"),
        ("sets({}, 99)", "too far"),
        ("&&[0 <= i < 999999999999] a", "too far"),
        ("||[i IN {0, 1 .. 999999999999}] a", "too far"),
        ("same(v, v)", "too far"),
        ("H[0:999999999] a", "levels of nesting"),
        ("X[99999999999999999999] a", "too large"),
        ("X[9999999999 * 9999999999] a", "too large"),
    ] {
        check_refusal(Dialect::Tlsf, &frame.replace("@@", clause), words);
    }
}
