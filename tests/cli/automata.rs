//! Spot reads our HOA, and SPIN runs our never claims. Each test is skipped without its tool.

use crate::presence::is_there;
use crate::{BINARY, Folder, Run};

const SPOT_JUDGE: &str = r#"
import subprocess, sys, spot

def automaton(formula, part):
    hoa = subprocess.check_output([sys.argv[1], "automaton", "--part", part, formula], text=True)
    return spot.automaton(hoa)

for text in sys.argv[2:]:
    for part, formula in ("whole", spot.formula(text)), ("negation", spot.formula(f"!({text})")):
        ours, kind = automaton(text, part), spot.mp_class(formula)
        assert spot.are_equivalent(ours, formula), (text, part)
        ours.prop_reset()
        assert spot.is_terminal_automaton(ours) == (kind in "BG"), (text, part)
        assert spot.is_weak_automaton(ours) == (kind in "BGSOP"), (text, part)
    safety, liveness = automaton(text, "safety"), automaton(text, "liveness")
    assert spot.are_equivalent(spot.product(safety, liveness), spot.formula(text)), text
    assert spot.is_liveness_automaton(liveness), text
"#;

#[test]
fn spot_finds_the_automata_equivalent_and_of_the_weakest_kind() {
    let folder = Folder::with(&[]);
    if !is_there("python3", &["-c", "import spot"]) {
        return;
    }
    let formulas = [
        "G p | (p U q)",
        "a -> X \"b > \\\"1\\\"\"",
        "F a -> F b",
        "G(r -> (p U g))",
        "G !e & F G s",
        "G F a -> G F b",
        "F a & G !a",
    ];
    let run = Run::of(folder.command("python3", &["-c", SPOT_JUDGE, BINARY]).args(formulas), "");
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
}

#[test]
fn spin_reaches_the_right_verdict_with_our_claims() {
    let model = "byte x; active proctype count() { do :: x = (x + 1) % 3 od }\n";
    let folder = Folder::with(&[]);
    if !is_there("spin", &["-V"]) || !is_there("cc", &["--version"]) {
        return;
    }
    for (formula, errors) in [
        (r#"G "x < 2""#, 1),
        (r#"G("x == 1" -> F "x == 0")"#, 0),
        (r#"F G "x == 1""#, 1),
        (r#"G("x == 1" -> F "x == 1")"#, 0),
    ] {
        let claim = folder.run(&["automaton", "--part", "negation", "--format", "never", formula]);
        folder.write("m.pml", (model.to_owned() + &claim.stdout).as_bytes());
        let script = "spin -a m.pml && cc -w -O0 -o pan pan.c && ./pan -a -w10";
        let run = Run::of(&mut folder.command("sh", &["-c", script]), "");
        assert!(run.stdout.contains(&format!("errors: {errors}")), "{formula}: {}", run.stdout);
    }
}
