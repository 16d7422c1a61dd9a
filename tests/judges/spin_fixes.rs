//! SPIN as a judge: it accepts the fixed models, and reaches the verdicts that it reached before.

use std::fs;
use std::path::Path;

use crate::tools::{BINARY, has_spin, run};

const HEADER: &str = "#define busy (state == working)\n#define LIMIT 2\n#define either a || b\n";

/// Counts to `LIMIT` and back, and may stop for good. `a` and `b` change freely on the way.
const MODEL: &str = r#"#include "names.h"
#define avoid(p, q) [] !((p) && (q))
mtype = { idle, working, stopped };
mtype state = idle;
bool a = true, b;
byte count;
chan jobs = [1] of { bit };

active proctype worker() {
rest:
	do
	:: d_step { state == idle && len(jobs) == 0 -> jobs!1; state = working }
	:: d_step { busy && count < LIMIT -> count++; a = !a }
	:: d_step { busy && count == LIMIT -> jobs?_; count = 0; b = !b; state = idle }
	:: state == idle && b -> break
	od;
done:	state = stopped
}
"#;

/// Each is written in a higher class than it means. Some hold and some do not.
const FORMULAS: [&str; 10] = [
    "(a U busy) || [] a",
    "(a U b) || [] a",
    "((count == 0) U busy) || [] (count == 0)",
    "((count < LIMIT) U (state == stopped)) || [] (count < LIMIT)",
    "((either) U worker@done) || [] (either)",
    "(!worker@done U b) || [] !worker@done",
    "[] (jobs?[1] -> ((len(jobs) > 0) U (count == LIMIT)) || [] (len(jobs) > 0))",
    "<> b -> (!b U (count == LIMIT))",
    "<> [] [] <> <> (state == stopped) || <> (state == stopped)",
    "avoid(a, busy) && ((always !b) || (!b until (count > 1)))",
];

/// Whether each claim holds.
fn verdicts(folder: &Path) -> Vec<bool> {
    let (accepted, said) = run(folder, "spin", &["-a", "model.pml"]);
    assert!(accepted && !said.contains("Error") && !said.contains("tl_spin"), "{said}");
    let (compiled, said) = run(folder, "cc", &["-w", "-O0", "-DNOREDUCE", "-o", "pan", "pan.c"]);
    assert!(compiled, "{said}");
    let verdict = |index| {
        let (_, said) =
            run(folder, folder.join("pan"), &["-a", "-w12", "-N", &format!("p{index}")]);
        assert!(said.contains("errors: ") && !said.contains("too small"), "{said}");
        said.contains("errors: 0")
    };
    (0..FORMULAS.len()).map(verdict).collect()
}

#[test]
fn spin_reaches_the_same_verdicts_after_the_fixes() {
    if !has_spin() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let blocks =
        FORMULAS.iter().enumerate().map(|(index, it)| format!("ltl p{index} {{ {it} }}\n"));
    let blocks: Vec<_> = blocks.collect();
    fs::write(folder.join("names.h"), HEADER).unwrap();
    fs::write(folder.join("model.pml"), format!("{MODEL}{}", blocks.concat())).unwrap();
    let before = verdicts(folder);
    assert!(before.contains(&true) && before.contains(&false), "{before:?}");

    run(folder, BINARY, &["check", "--fix", "--timeout", "60", "model.pml"]);
    let fixed = fs::read_to_string(folder.join("model.pml")).unwrap();
    let fixed_blocks = fixed.strip_prefix(MODEL).expect("only the blocks change");
    assert_eq!(fs::read_to_string(folder.join("names.h")).unwrap(), HEADER);
    for block in &blocks {
        assert!(!fixed_blocks.contains(block), "not fixed: {block}");
    }
    for unwanted in [" W ", "weakuntil", "working", "2)"] {
        assert!(!fixed_blocks.contains(unwanted), "`{unwanted}` in\n{fixed_blocks}");
    }
    assert_eq!(verdicts(folder), before, "{fixed_blocks}");
}
