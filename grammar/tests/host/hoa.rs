//! Systems in the Hanoi Omega-Automata format.

use std::process::Command;

use ltl_grammar::hoa::{Automaton, Label, parse};

fn label(automaton: &Automaton, index: usize) -> String {
    let part = |index| label(automaton, index);
    match automaton.labels[index] {
        Label::Constant(value) => if value { "t" } else { "f" }.to_owned(),
        Label::Proposition(index) => index.to_string(),
        Label::Not(operand) => format!("!{}", part(operand)),
        Label::And(left, right) => format!("({}&{})", part(left), part(right)),
        Label::Or(left, right) => format!("({}|{})", part(left), part(right)),
    }
}

fn bits(mask: u64) -> impl Iterator<Item = u32> {
    (0..64).filter(move |bit| mask >> bit & 1 == 1)
}

fn acceptance(automaton: &Automaton) -> String {
    let clauses = automaton.acceptance.iter().map(|pair| {
        let fin = bits(pair.trigger.unwrap_or(0)).map(|bit| format!("Fin({bit})"));
        let terms: Vec<_> =
            fin.chain(bits(pair.response).map(|bit| format!("Inf({bit})"))).collect();
        if terms.is_empty() { "f".to_owned() } else { format!("({})", terms.join("|")) }
    });
    clauses.reduce(|left, right| format!("{left}&{right}")).unwrap_or_else(|| "t".to_owned())
}

/// The body in HOA, with every label and mark on its transition.
fn body(automaton: &Automaton) -> String {
    let mut words = Vec::new();
    for state in 0..automaton.states.len() {
        words.push(format!("State: {state}"));
        for it in automaton.transitions.iter().filter(|it| it.source == state) {
            let marks: Vec<_> = bits(it.marks).map(|bit| bit.to_string()).collect();
            words.push(format!(
                "[{}] {} {{{}}}",
                label(automaton, it.label),
                it.target,
                marks.join(" ")
            ));
        }
    }
    words.join(" ")
}

#[test]
fn reads_every_kind_of_label_and_mark() {
    let automaton = parse(
        r#"HOA: v1 tool: "t" "1" Start: 2 Start: 0 Start: 2 Alias: @b 1 Alias: @c !0 | @b & t
        AP: 2 "a" "x \"=\" 1" /* a /* nested */ comment */ Acceptance: 9 Inf(7) & Fin(!3) other: 1 f "x"
        --BODY-- State: 2 "last" {7} [@c] 0 {3 8} [ 0 /* ] */ ] 1 [@c] 2
        State: [!1] 0 1 2 {3} State: 1 0 1 2 0 --END--"#,
    )
    .unwrap();
    assert_eq!(automaton.states, [None, None, Some("last".to_owned())]);
    assert_eq!(
        (&automaton.initial[..], automaton.propositions[1].as_str()),
        (&[2, 0][..], "x \"=\" 1")
    );
    assert_eq!(acceptance(&automaton), "(Inf(0))&(Fin(1))");
    assert_eq!(
        body(&automaton),
        "State: 0 [!1] 1 {1} [!1] 2 {} \
         State: 1 [(!0&!1)] 0 {1} [(0&!1)] 1 {1} [(!0&1)] 2 {1} [(0&1)] 0 {1} \
         State: 2 [(!0|(1&t))] 0 {0} [0] 1 {0 1} [(!0|(1&t))] 2 {0 1}"
    );
    assert_eq!(automaton.transitions[0].label, automaton.transitions[2].label);
}

#[test]
fn turns_acceptance_into_streett_pairs() {
    for (condition, pairs) in [
        ("t", "t"),
        ("f & Inf(0)", "f"),
        ("Fin(0) | Inf(0)", "t"),
        ("(Fin(0) | Inf(1)) & (Fin(1) | Inf(2))", "(Fin(0)|Inf(1))&(Fin(1)|Inf(2))"),
        ("Fin(0) & (Inf(1) | Fin(2) & Inf(3))", "(Fin(0))&(Fin(2)|Inf(1))&(Inf(1)|Inf(3))"),
        ("Fin(0) & (Fin(0) | Fin(1))", "(Fin(0))"),
    ] {
        let automaton =
            parse(&format!("HOA: v1 Acceptance: 4 {condition} --BODY-- --END--")).unwrap();
        assert_eq!(acceptance(&automaton), pairs, "{condition}");
    }
}

#[test]
fn errors_name_the_cause_and_the_place() {
    let frame = |header: &str, body: &str| {
        format!("HOA: v1\r\nAP: 1 \"é\" {header}\r--BODY--\n{body}\n--END--")
    };
    let plain = |body: &str| frame("Acceptance: 1 t States: 1", body);
    let doubling: String = (1..40).map(|it| format!("Alias: @{it} @{0} & @{0} ", it - 1)).collect();
    let many: Vec<_> = (0..33).map(|set| format!("Inf({set})")).collect();
    for (text, error) in [
        (String::new(), "line 1, column 1: expected `HOA:`, but the file ends"),
        (frame("", ""), "line 3, column 1: the header has no `Acceptance:`"),
        (frame("Acceptance: 2 Fin(0) | Fin(1)", ""), "line 2, column 25: a system's acceptance"),
        (frame(&format!("Acceptance: 33 {}", many.join("&")), ""), "more than 32 Streett pairs"),
        (frame("Start: 0&1", ""), "alternating"),
        (frame("Fair: 1", ""), "`Fair:` is not known"),
        (frame("AP: 0", ""), "given twice"),
        (frame("Acceptance: 0 t States: 2000000000", "State: 0"), "`State: 1` is missing"),
        (frame("Acceptance: 0 t", "State: 0 [t] 7"), "`State: 1` is missing"),
        (frame(&format!("Alias: @0 0 {doubling}"), ""), "expands to more than"),
        (plain("State: 0 [t] 1"), "line 4, column 14: there is no state 1"),
        (plain("State: 0 [1] 0"), "line 4, column 11: there is no proposition 1"),
        (plain("State: 0 [t] 0 {1}"), "no acceptance set 1"),
        (plain("State: 0 [t] 0&0"), "alternating"),
        (plain("State: 0 [@a] 0"), "`@a` is not defined"),
        (plain("State: 0 State: 0"), "listed twice"),
        (plain("State: 0 0"), "2^1 transitions"),
        (plain("State: 0 0 [t] 0"), "either all"),
        (plain("State: [t] 0 [t] 0"), "the state has a label"),
        (plain("State: 0 \"open"), "string is never closed"),
        (plain("State: 0 /* open"), "comment is never closed"),
        (plain("State: 0 --ABORT--"), "gave up"),
        (plain("State: 0").repeat(2), "a second automaton"),
        (plain(&format!("State: 0 [{}", "(!".repeat(100_000))), "nested more than 200"),
    ] {
        let found = parse(&text).unwrap_err().to_string();
        assert!(found.contains(error), "{found}");
    }
}

/// Spot writes random automata in each of its styles, and judges what was read from them.
#[test]
fn agrees_with_spot() {
    let spot = |script: &str, arguments: &[String]| {
        Command::new("python3").args(["-c", script]).args(arguments).output()
    };
    if !crate::presence::is_there("python3", &["-c", "import spot"]) {
        return;
    }
    let write = "import spot\n\
        for formula in spot.randltl(3, 12, seed=5):\n \
          for kind in ([], ['ba', 'det', 'complete'], ['det', 'parity'], ['parity', 'sbacc']):\n  \
            for style in ('', 'i', 'k', 't', '1.1'): print(spot.translate(formula, *kind).to_str('hoa', style))";
    let written = String::from_utf8(spot(write, &[]).unwrap().stdout).unwrap();
    let mut pairs = Vec::new();
    for theirs in written.split_inclusive("--END--\n") {
        let it = parse(theirs).unwrap_or_else(|error| panic!("{error}\n{theirs}"));
        let starts: String = it.initial.iter().map(|state| format!("Start: {state} ")).collect();
        let names: String = it.propositions.iter().map(|name| format!("{name:?} ")).collect();
        let header = format!(
            "{starts} AP: {} {names} Acceptance: 8 {}",
            it.propositions.len(),
            acceptance(&it)
        );
        pairs.push(format!("{theirs} HOA: v1 {header} --BODY-- {} --END--\n", body(&it)));
    }
    assert_eq!(pairs.len(), 240);
    let judge = "import spot, sys\nfor pair in sys.argv[1:]: assert spot.are_equivalent(*spot.automata(pair)), pair";
    let verdict = spot(judge, &pairs).unwrap();
    assert!(verdict.status.success(), "{}", String::from_utf8_lossy(&verdict.stderr));
}
