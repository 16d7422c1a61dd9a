//! Where we read a CTL formula as its LTL twin, NuSMV gives the two the same verdict.

use std::fs;

use fastrand::Rng;

use crate::systems::Systems;
use crate::tools::{BINARY, Tool, run};

const PAIRS: usize = 60;

/// A CTL formula, and the same without its path quantifiers.
fn pair(rng: &mut Rng, depth: usize) -> (String, String) {
    if depth == 0 || rng.usize(..5) == 0 {
        let atom = rng.choice(["x.on", "b", "(s = idle)", "(y.n < 2)"]).unwrap();
        return (atom.into(), atom.into());
    }
    let ((a, linear_a), (b, linear_b)) = (pair(rng, depth - 1), pair(rng, depth / 2));
    let path = rng.choice(["A", "A", "E"]).unwrap();
    match rng.choice(["G", "G", "F", "X", "U", "!", "&", "|", "->", "<->"]).unwrap() {
        op @ ("G" | "F" | "X") => (format!("({path}{op} {a})"), format!("({op} {linear_a})")),
        "U" => (format!("{path} [ {a} U {b} ]"), format!("({linear_a} U {linear_b})")),
        "!" => (format!("(!{a})"), format!("(!{linear_a})")),
        op => (format!("({b} {op} {a})"), format!("({linear_b} {op} {linear_a})")),
    }
}

#[test]
fn a_twin_has_the_same_verdict() {
    if !Tool::NuSmv.is_there() {
        return;
    }
    let (mut twins, mut rightly_refused) = (0, 0);
    for seed in 0..12 {
        let (scratch, mut rng) = (tempfile::tempdir().unwrap(), Rng::with_seed(seed));
        let mut text = Systems(rng.fork()).smv(1).replace("COMPASSION (b, x.on)", "");
        for index in 0..PAIRS {
            let (branching, linear) = pair(&mut rng, 3);
            let (first, second) = (2 * index + 1, 2 * index + 2);
            text +=
                &format!("SPEC NAME p{first} := {branching}\nLTLSPEC NAME p{second} := {linear}\n");
        }
        fs::write(scratch.path().join("model.smv"), &text).unwrap();
        let verdicts = Tool::NuSmv.verdicts(scratch.path(), &[], 2 * PAIRS + 1).unwrap();
        let (is_read, table) = run(scratch.path(), BINARY, &["classify", "model.smv"]);
        assert!(is_read, "{table}");
        for index in (1..verdicts.len()).step_by(2) {
            let is_twin = table.contains(&format!(" p{index}\n"));
            let agree = verdicts[index] == verdicts[index + 1];
            assert!(agree || !is_twin, "p{index} in\n{text}");
            twins += usize::from(is_twin);
            rightly_refused += usize::from(!agree);
        }
    }
    assert!(twins > 200 && rightly_refused > 20, "{twins} and {rightly_refused}");
}
