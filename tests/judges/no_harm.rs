//! On generated models, under every flag: `--fix` changes no verdict, and a property that is called
//! redundant never fails while its premises hold.

use std::fs;

use fastrand::Rng;
use serde_json::Value;

use crate::models::{FLAGS, Generator, wanted_properties};
use crate::tools::{Tool, json};

const PROPERTIES_IN_A_MODEL: usize = 25;

#[derive(Debug, Default)]
struct Tally {
    properties: usize,
    holding: usize,
    fixed: usize,
    withheld: usize,
    redundant: usize,
    /// Of the redundant ones, under either flag: how often the premises did hold.
    inferred: usize,
}

fn judge(tool: Tool) {
    if !tool.is_there() {
        return;
    }
    let mut tally = Tally::default();
    for seed in 0..wanted_properties().div_ceil(PROPERTIES_IN_A_MODEL) {
        let text = Generator { tool, rng: Rng::with_seed(seed as u64) }.file(PROPERTIES_IN_A_MODEL);
        judge_file(tool, &text, &mut tally);
    }
    println!("{tool:?}: {tally:?}");
    let Tally { properties, holding, fixed, withheld, inferred, .. } = tally;
    assert!(
        0 < holding && holding < properties && fixed > 0 && withheld > 0 && inferred > 0,
        "{tally:?}"
    );
}

fn judge_file(tool: Tool, text: &str, tally: &mut Tally) {
    let scratch = tempfile::tempdir().unwrap();
    let (folder, count) = (scratch.path(), PROPERTIES_IN_A_MODEL);
    let verdicts = || {
        FLAGS.map(|flags| {
            tool.verdicts(folder, flags, count).unwrap_or_else(|said| panic!("{text}{said}"))
        })
    };
    let check =
        |more: &[&str]| json(folder, &[&["check", "--timeout", "60", tool.file()], more].concat());
    let first_line = text.lines().count() - count + 1;
    let index = |place: &Value| place["line"].as_u64().unwrap() as usize - first_line;
    fs::write(folder.join(tool.file()), text).unwrap();
    let (before, findings) = (verdicts(), check(&[]));
    assert!(findings.iter().all(|finding| finding["severity"] != "error"), "{text}{findings:?}");

    // A conflict anywhere ends the search for redundancies, so the properties are also taken by fives.
    let mut by_fives = Vec::new();
    for five in 0..count / 5 {
        let is_kept = |line: usize| line.checked_sub(first_line).is_none_or(|it| it / 5 == five);
        let kept =
            text.lines().zip(1..).map(|(line, number)| if is_kept(number) { line } else { "" });
        fs::write(folder.join(tool.file()), kept.collect::<Vec<_>>().join("\n")).unwrap();
        by_fives.extend(check(&[]));
    }
    for finding in by_fives.iter().chain(&findings).filter(|it| it["code"] == "redundant") {
        let premises: Vec<usize> =
            finding["related"].as_array().unwrap().iter().map(index).collect();
        for verdicts in before.iter().filter(|verdicts| premises.iter().all(|&it| verdicts[it])) {
            assert!(verdicts[index(finding)], "{text}{finding}");
            tally.inferred += 1;
        }
        tally.redundant += 1;
    }

    fs::write(folder.join(tool.file()), text).unwrap();
    check(&["--fix"]);
    let fixed = fs::read_to_string(folder.join(tool.file())).unwrap();
    let pairs = text.lines().zip(fixed.lines()).enumerate();
    let changed: Vec<usize> =
        pairs.filter(|(_, (old, new))| old != new).map(|(at, _)| at + 1 - first_line).collect();
    let graded = |is_safe: bool| {
        findings
            .iter()
            .filter(move |it| it["code"] == "cheaper-form" && it["fix"]["safe"] == is_safe)
    };
    assert_eq!(changed, graded(true).map(index).collect::<Vec<_>>(), "{text}{fixed}");
    assert_eq!(verdicts(), before, "{text}{fixed}");
    tally.properties += count;
    tally.holding += before[0].iter().filter(|&&holds| holds).count();
    tally.fixed += changed.len();
    tally.withheld += graded(false).count();
}

#[test]
fn nusmv_agrees_with_our_fixes_and_redundancies() {
    judge(Tool::NuSmv);
}

#[test]
fn spin_agrees_with_our_fixes_and_redundancies() {
    judge(Tool::Spin);
}
