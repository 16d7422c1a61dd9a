//! The assertions of SystemVerilog files. Spot judges their meaning in tests/spot.

use crate::Folder;

const HEAD: &str = "module m #(parameter N = 3, Off = 0) (input logic clk, rst, a, b, c);
default clocking @(posedge clk); endclocking
";

fn design(items: &str) -> Folder {
    Folder::with(&[("m.sv", &format!("{HEAD}{items}\nendmodule\n"))])
}

fn findings(folder: &Folder, flags: &[&str], keys: &[&str]) -> Vec<String> {
    folder.run(&[&["check", "--format", "json"], flags].concat()).table(keys)
}

fn codes(items: &str) -> Vec<String> {
    findings(&design(items), &["m.sv"], &["code"])
}

fn messages(items: &str) -> String {
    findings(&design(items), &["m.sv"], &["message"]).join("\n")
}

fn classes(folder: &Folder, flags: &[&str]) -> Vec<String> {
    folder
        .run(&[&["classify", "--format", "json"], flags].concat())
        .table(&["name", "role", "class"])
}

#[test]
fn each_trap_gets_its_finding() {
    for (statement, code) in [
        ("assert property (a |-> ##[1:$] b)", "tautology"),
        ("assert property (a |-> !b[*0:$] ##1 b)", "tautology"),
        ("assert property (a |-> b[->1])", "tautology"),
        ("assert property (a |-> b within (a ##[0:$] c))", "tautology"),
        ("assert property (disable iff (rst) rst |-> b)", "tautology"),
        ("assume property (a && b |-> a)", "tautology"),
        ("assert property (a |=> b[*1:$])", "checks-one-cycle"),
        ("assert property (a |=> c ##1 b[*2:5])", "checks-one-cycle"),
        ("assert property (a |=> b ##[1:$] c)", "vacuous-subformula"),
        ("assert property (a && !a |=> b)", "unsatisfiable"),
        ("cover property (a ##0 !a)", "unsatisfiable"),
        ("cover property (disable iff (rst) a ##1 rst)", "unsatisfiable"),
        ("assert property (a ##1 b |-> c s_until_with b)", "cheaper-form"),
        ("assert property (a => b)", "syntax-error"),
        ("assert property (a |-> b = 1)", "syntax-error"),
        ("assert property (a b)", "syntax-error"),
        ("assert property (a |-> #1 b)", "syntax-error"),
        ("assert property ((a |> b) && c)", "syntax-error"),
        ("cover property (a |=> b)", "eventual-implication"),
        ("assert property (a |-> |-> b)", "syntax-error"),
        ("assert property (a |-> eventually b)", "syntax-error"),
        ("assert property (@(posedge clk) a |=> @(posedge c) b)", "not-analysed"),
    ] {
        assert_eq!(codes(&format!("{statement};")), [code], "{statement}");
    }
}

#[test]
fn sound_assertions_get_nothing() {
    for statement in [
        "assert property (a |-> s_eventually b)",
        "assert property (disable iff (rst) !rst && a |=> b)",
        "assert property (a |=> b[*1:$] ##1 c)",
        "assert property (a |-> ##[1:4000] b)",
        "assert property (disable iff (rst) a |=> b[*4000])",
        "assert property (a |=> b[*Off])",
        "assert property (a ##1 !b[*0:2**(10*N)] |=> c)",
        "cover property (a ##[1:$] b)",
        "assert property (a & b |-> a[0])",
        "always @(posedge clk) if (c) assert property (a |=> b) else `uvm_error(\"m\", \"no\")",
    ] {
        assert_eq!(messages(&format!("{statement};")), "", "{statement}");
    }
}

#[test]
fn named_properties_and_each_directive_get_a_class() {
    let folder = design(
        "sequence twice(x); x ##1 x; endsequence
         property answers(x, y = b); twice(x) |-> s_eventually y; endproperty
         property keeps; int v; (a, v = c) |=> v == c; endproperty
         one: assert property (answers(a || c));
         two: assume property (answers(.y(c), .x(b)));
         for (genvar i = 0; i < N; i++) begin : g three: cover sequence (twice(a)); end
         four: restrict property (a |=> !a);
         five: assert property (keeps);
         always_comb six: assert (a);",
    );
    let expected = [
        "one assert recurrence",
        "two assume recurrence",
        "three cover guarantee",
        "four restrict safety",
        "five assert null",
    ];
    assert_eq!(classes(&folder, &["m.sv"]), expected);
    assert!(findings(&folder, &["m.sv"], &["message"])[0].contains("local variables"));
}

#[test]
fn a_finding_says_which_value_of_a_parameter_it_is_for() {
    let message = messages("assert property (a ##N b |-> ##[N:$] c);");
    assert!(message.ends_with("this is for `N` = 3 (its default)"), "{message}");
}

#[test]
fn assumptions_conflict_only_under_one_clock() {
    let pair = |clock| {
        format!("assume property (a && b);\nassume property (@(posedge {clock}) a |=> !b);")
    };
    assert!(codes(&pair("clk")).iter().any(|it| it == "conflict"));
    assert!(codes(&pair("c")).is_empty());
}

#[test]
fn fix_applies_what_is_proved_and_never_makes_a_sequence_strong() {
    let folder = design(
        "assert property (a ##1 b |-> c s_until_with b);\nassert property (a |-> ##[1:$] b);",
    );
    let before = folder.read("m.sv");
    folder.run(&["check", "--fix", "m.sv"]);
    assert_eq!(folder.read("m.sv"), before.replace("s_until_with", "until_with"));
}

const MACROS: &str = "`ifdef CHECKED
`define ASSERT(name, claim, reset = rst) \\
  name``_A: assert property (disable iff (reset) claim);
`else
`define ASSERT(name, claim, reset = rst)
`endif
";

#[test]
fn macros_come_from_includes_flags_lists_and_settings() {
    let uses =
        format!("{HEAD}`ASSERT(Live,\n  a |-> ##[1:$] b)\n`ASSERT(Safe, a |=> b, c)\nendmodule\n");
    let folder = Folder::with(&[
        ("inc/checks.svh", MACROS),
        ("m.sv", &uses),
        ("own.sv", &format!("`include \"checks.svh\"\n{uses}")),
        ("all.f", "// The design.\n+incdir+inc +define+CHECKED=1\nown.sv\n"),
    ]);
    let expected = ["Live_A assert bounded", "Safe_A assert safety"];
    assert_eq!(classes(&folder, &["-D", "CHECKED", "-I", "inc", "own.sv"]), expected);
    assert_eq!(
        classes(&folder, &["-D", "CHECKED", "--include", "inc/checks.svh", "m.sv"]),
        expected
    );
    assert_eq!(findings(&folder, &["-f", "all.f"], &["code", "line", "column"]), ["tautology 5 3"]);
    for (flags, advice) in
        [(&["m.sv"][..], "`--include`"), (&["own.sv"], "`-I`"), (&["-I", "inc", "own.sv"], "`-D`")]
    {
        let notes = findings(&folder, flags, &["message"]);
        assert!(notes.len() == 1 && notes[0].contains(advice), "{notes:?}");
    }
    folder.write("ltl-analyzer.toml", b"defines = ['CHECKED']\ninclude_files = ['inc/checks.svh']");
    assert_eq!(classes(&folder, &["m.sv"]), expected);
    folder.write("ltl-analyzer.toml", b"include_files = ['gone.svh']");
    assert!(
        findings(&folder, &["m.sv"], &["message"])
            .join("")
            .contains("gone.svh` is to be read first")
    );
}

#[test]
fn a_broken_assertion_costs_only_itself() {
    let folder = design("one: assert property (a |-> (b;\ntwo: assert property (a |=> b);");
    assert_eq!(classes(&folder, &["m.sv"]), ["one assert null", "two assert safety"]);
}

#[test]
fn input_past_a_limit_is_refused() {
    let doubling: String = (0..40).map(|n| format!("`define M{} `M{n} `M{n}\n", n + 1)).collect();
    for (items, refusal) in [
        ("`define LOOP `LOOP\n`LOOP".to_owned(), "nests over"),
        (format!("`define M0 a\n{doubling}`M40"), "tokens"),
        ("`include \"m.sv\"".to_owned(), "includes nest"),
        ("assert property (a |-> ##4001 b);".to_owned(), "the limit is 4000"),
        ("property p; a |=> p; endproperty assert property (p);".to_owned(), "refers to itself"),
        (format!("assert property ({}a);", "not ".repeat(1000)), "nests over"),
    ] {
        let said = messages(&items);
        assert!(said.contains(refusal), "{said}");
    }
}

#[test]
fn example_runs_have_their_verdicts_with_the_reset_too() {
    let folder = design(
        "assert property (disable iff (!c) a |=> b);\nassert property (disable iff (c) c |-> b);",
    );
    let rows = folder.run(&["classify", "--full", "--format", "json", "m.sv"]).json();
    let failing = &rows[0]["violating"];
    let reset = failing["atoms"].as_array().unwrap().iter().position(|it| it == "c").unwrap();
    assert!(
        failing["steps"].as_array().unwrap().iter().all(|step| step[reset] == true),
        "{failing}"
    );
    assert!(rows[1]["violating"].is_null());
}

#[test]
fn a_misspelt_property_is_not_taken_for_a_signal() {
    let said = messages("property p_ack; a |=> b; endproperty assert property (p_akc);");
    assert!(said.contains("did you mean `p_ack`?"), "{said}");
}
