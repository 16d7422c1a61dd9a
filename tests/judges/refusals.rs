//! We report an error in a property just where its tool refuses it.

use std::fs;

use crate::tools::{Tool, json, run};

fn agree(tool: Tool, model: &str, properties: impl Iterator<Item = String>) {
    if !tool.is_there() {
        return;
    }
    let scratch = tempfile::tempdir().unwrap();
    let (folder, mut refusals) = (scratch.path(), [0, 0]);
    for property in properties {
        fs::write(folder.join(tool.file()), format!("{model}{property}\n")).unwrap();
        let (succeeded, said) = match tool {
            Tool::NuSmv => run(folder, "NuSMV", &["-dcx", tool.file()]),
            Tool::Spin => {
                run(folder, "sh", &["-c", "spin -a model.pml && cc -w -fsyntax-only pan.c"])
            }
        };
        let is_refused = !succeeded || said.contains("Error");
        let findings = json(folder, &["check", tool.file()]);
        let has_error = findings.iter().any(|finding| finding["severity"] == "error");
        assert_eq!(has_error, is_refused, "{property}\n{said}\n{findings:?}");
        refusals[usize::from(is_refused)] += 1;
    }
    assert!(refusals[0] > 0 && refusals[1] > 0);
}

#[test]
fn nusmv_refuses_the_names_and_types_that_we_do() {
    let model = "MODULE cell(input) VAR level : 0..3; DEFINE full := level = 3;\n\
        MODULE main VAR on : boolean; n : 0..5; mode : {rest, work}; mixed : {0, rest};\n\
        bits : unsigned word[2]; row : array 0..2 of 0..3; left : cell(on); DEFINE more := n + 1;\n";
    let operands = ["on", "n", "mode", "mixed", "bits", "1", "rest", "left.full", "more", "row[1]"];
    let pairs = operands.iter().flat_map(|left| operands.iter().map(move |right| (left, right)));
    let operations = pairs.zip(["=", "<", "&", "in", "!=", "=", "+ 1 ="].iter().cycle());
    let others = [
        "onn",
        "level = 1",
        "left.level = 1",
        "left.levle = 1",
        "n.level = 1",
        "self.on",
        "row[3] = 1",
        "!n = 1",
        "!on = on",
        "!n in {1, 2}",
        "mode in {rest, wrok}",
        "n in {1, 2}",
        "n <= +2",
        "on->on",
        "n-1 = 0",
        "(on ? n : 1) = 1",
        "(on ? n : 1) = rest",
        "count(on, on) = 1",
        "bits = 0ud2_1",
        "left",
    ];
    let conditions = operations
        .map(|((left, right), operator)| format!("{left} {operator} {right}"))
        .chain(operands.into_iter().chain(others).map(str::to_owned));
    let named = ["LTLSPEC NAME a := G on INVARSPEC NAME a := on", "LTLSPEC NAME on := G on"];
    let properties = conditions.map(|condition| format!("LTLSPEC G ({condition})"));
    agree(Tool::NuSmv, model, properties.chain(named.map(str::to_owned)));
}

#[test]
fn spin_refuses_the_names_that_we_do() {
    let model = "typedef Cell { bit taken; byte slots[2] }; Cell cell; mtype = { rest, work }; mtype mode;\n\
        byte row[2]; bit on; chan jobs = [1] of { mtype };\n\
        inline pause() { skip; paused: skip }\n\
        active proctype first() { byte own; start: own = 1; on = own; pause() }\n\
        active proctype second() { other: skip }\n";
    let conditions = [
        "on",
        "onn",
        "own == 1",
        "first:own == 1",
        "second:own == 1",
        "first@start",
        "first@other",
        "first@paused",
        "third@start",
        "first",
        "cell.taken",
        "cell.takn",
        "cell.slots",
        "cell.slots[0]",
        "on.taken",
        "slots",
        "row",
        "mode == wrok",
        "jobs?[rest]",
        "_nr_pr > 0",
    ];
    let named = [
        "ltl a { [] on } ltl a { <> on }",
        "ltl ltl_0 { [] on } ltl { <> on }",
        "ltl first { [] on }",
        "ltl rest { [] on }",
        "ltl on { [] on }",
    ];
    let properties = conditions.iter().map(|condition| format!("ltl {{ [] ({condition}) }}"));
    agree(Tool::Spin, model, properties.chain(named.map(str::to_owned)));
}
