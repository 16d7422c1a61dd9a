//! TLA+ modules and the configurations of TLC.

use crate::Folder;

const HEAD: &str = r#"Free text, with [] and (* in it.
---- MODULE M ----
EXTENDS Naturals, TLC
CONSTANT S
VARIABLES x, pc
vars == <<x, pc>>
Init == x = 0 /\ pc = [i \in S |-> "idle"]
Work(i) == pc[i] = "idle" /\ pc' = [pc EXCEPT ![i] = "done"] /\ x' = x + 1
Next == \E i \in S : Work(i)
Unfair == Init /\ [][Next]_vars
Spec == Unfair /\ \A i \in S : WF_vars(Work(i))
P == x > 0
Q == x > 1
"#;

const CONFIG: &str = "CONSTANT S = {a, b}\nSPECIFICATION Spec\nPROPERTY T\n";

fn model(definitions: &str, config: &str) -> Folder {
    Folder::with(&[
        ("M.tla", &format!("{HEAD}{definitions}\n====\nMore <> text.")),
        ("M.cfg", config),
    ])
}

fn findings(folder: &Folder, file: &str) -> Vec<String> {
    folder.run(&["check", "--format", "json", file]).table(&["severity", "code"])
}

fn messages(folder: &Folder, file: &str) -> String {
    folder.run(&["check", "--format", "json", file]).table(&["message"]).join("\n")
}

fn classes(folder: &Folder, file: &str) -> Vec<String> {
    let rows = folder.run(&["classify", "--format", "json", file]).table(&["name", "class"]);
    rows.into_iter()
        .filter(|row| !row.starts_with("Spec ") && !row.starts_with("Unfair "))
        .collect()
}

/// The definitions after `--fix`.
fn fixed(definitions: &str, config: &str) -> String {
    let folder = model(definitions, config);
    folder.run(&["check", "--fix", "M.tla"]);
    folder.read("M.tla")[HEAD.len()..].split("\n====").next().unwrap().to_owned()
}

#[test]
fn formulas_are_read_as_sany_reads_them() {
    let cases = [
        ("T == /\\ []P\n     /\\ \\/ <>Q\n        \\/ []Q", "obligation"),
        ("T == /\\ []P\n     /\\ []Q\n     => <>(x = 5)", "guarantee"),
        ("T == /\\ []P\n     /\\ []Q\n       => <>(x = 5)", "obligation"),
        ("T ==\t/\\ []P\n        /\\ P ~> x = 5", "recurrence"),
        ("T ≜ ∀ i ∈ S : □(pc[i] = \"idle\" ⇒ ◇□¬P)", "persistence"),
        ("T == LET Often(F) == []<>F IN Often(P)", "recurrence"),
        ("Twice(Op(_), F) == Op(Op(F))\nT == Twice(LAMBDA G : <>G, P)", "guarantee"),
        ("T == IF S = {} THEN []P ELSE (* <> (* nested *) *) []Q", "safety"),
        ("T == [](\\E i \\in S : P => <>[](pc[i] = \"done\"))", "persistence"),
        ("T == [][x' > x]_x /\\ []<><<Next>>_<<x, pc>>", "recurrence"),
        ("T == \\EE y : [](y = x)", "null"),
    ];
    for (definitions, class) in cases {
        let folder = model(definitions, CONFIG);
        assert_eq!(classes(&folder, "M.cfg"), [format!("T {class}")], "{definitions}");
        assert!(classes(&folder, "M.tla").contains(&format!("T {class}")), "{definitions}");
    }
}

#[test]
fn proofs_and_their_definitions_are_passed_over() {
    let proof = "THEOREM Safe == ASSUME NEW i \\in S\n  PROVE Spec => []P\n<1> DEFINE A == []P\n           B == <>Q\n\
                 <1>1. A\n  BY DEF A\n<1>2. QED\n  <2>1. TRUE OBVIOUS\n  <2> QED BY <2>1, <1>1\n  T == <>P";
    assert_eq!(classes(&model(proof, CONFIG), "M.tla"), ["T guarantee"]);
}

#[test]
fn a_broken_definition_costs_only_itself_and_its_users() {
    let folder = model(
        "Bad == (x +\nUnused == [x\nUser == []Bad\nT == <>P\nOdd == []x = 1\nTypo == <>Done",
        CONFIG,
    );
    assert_eq!(classes(&folder, "M.tla"), ["T guarantee"]);
    let found = folder.run(&["check", "--format", "json", "M.tla"]).table(&["line", "code"]);
    assert_eq!(found, ["14 syntax-error", "16 not-analysed", "18 syntax-error", "19 unknown-name"]);
}

#[test]
fn instances_and_replacements_change_what_a_name_means() {
    let folder = model(
        "I == INSTANCE Other WITH y <- x, Goal <- P\nT == I!Live\nU == <>P",
        "CONSTANT S = {}\nU <- T\nSPECIFICATION Spec\nPROPERTY U",
    );
    folder.write(
        "Other.tla",
        b"---- MODULE Other ----\nVARIABLE y\nCONSTANT Goal\nLive == [](y > 0 => <>Goal)\n====",
    );
    assert!(messages(&folder, "M.tla").contains("every run satisfies"));
    assert_eq!(classes(&folder, "M.cfg"), ["U bounded"]);
    assert_eq!(classes(&folder, "Other.tla"), ["Live recurrence"]);
}

#[test]
fn a_missing_module_gives_a_note_and_no_finding_that_depends_on_it() {
    let module = "---- MODULE M ----\nEXTENDS Lost\nVARIABLE x\nSpec == x = 0 /\\ [][x' = F(x)]_x /\\ Fair\n\
                  T == <>(x = F(1))\nU == Unknown\n====";
    let folder = Folder::with(&[("M.tla", module), ("M.cfg", "SPECIFICATION Spec PROPERTIES T U")]);
    assert_eq!(classes(&folder, "M.cfg"), ["T guarantee", "U null"]);
    assert!(findings(&folder, ".").iter().all(|it| it == "information not-analysed"));
    assert!(messages(&folder, "M.tla").contains("the module `Lost` was not read"));
}

#[test]
fn a_configuration_finds_a_module_of_another_name_and_other_programs_files_are_left_alone() {
    let folder = model("T == <>P", CONFIG);
    folder.write("Small.cfg", CONFIG.as_bytes());
    folder.write("setup.cfg", b"[metadata]\nname = x\n");
    assert_eq!(classes(&folder, "Small.cfg"), ["T guarantee"]);
    assert_eq!((folder.run(&["check"]).status, folder.run(&["check", "setup.cfg"]).status), (0, 2));
    folder.write("M.cfg", CONFIG.replace("PROPERTY", "PROPERTYS").as_bytes());
    assert!(messages(&folder, "M.cfg").contains("did you mean `PROPERTY`?"));
}

#[test]
fn missing_fairness_says_what_the_property_then_means() {
    let unfair = CONFIG.replace("Spec", "Unfair");
    let cases = [
        ("<>P", "`<>P` holds only if `P` does in every initial state"),
        ("[]<>P", "means just `[]P`"),
        ("<>[]P", "means just `[]P`"),
        ("P ~> Q", "means just `[](P => Q)`"),
        ("[]<><<Next>>_vars", "fails unless"),
    ];
    for (formula, meaning) in cases {
        let folder = model(&format!("T == {formula}"), &unfair);
        assert!(
            messages(&folder, "M.tla").contains(meaning),
            "{formula}: {}",
            messages(&folder, "M.tla")
        );
        assert_eq!(findings(&folder, "."), ["warning missing-fairness"], "{formula}");
    }
    for formula in
        ["[](P => [](pc # x))", "WF_vars(Next) => <>P", "<>[]P \\/ <>[]~P", "<>[][Next]_vars"]
    {
        assert_eq!(
            findings(&model(&format!("T == {formula}"), &unfair), "."),
            [""; 0],
            "{formula}"
        );
    }
}

#[test]
fn each_check_that_means_nothing_is_named_in_the_module_and_in_the_configuration() {
    let cases = [
        ("P", "", "warning first-step-only"),
        ("<>P", "SYMMETRY Perms", "warning unsound-symmetry"),
        ("<>P", "CONSTRAINT Q", "hint constrained-liveness"),
        ("[](P => <><<Next>>_vars)", "", "error refused-by-checker"),
        ("\\A j \\in S : WF_vars(Work(j))", "", "warning redundant"),
        ("\\A i \\in S \\ S : <>P", "", "warning tautology"),
        ("x = 1 ~> x # 2", "", "warning tautology"),
        ("[]P /\\ <>(x <= 0)", "", "warning unsatisfiable"),
    ];
    for (formula, more, finding) in cases {
        let folder =
            model(&format!("Perms == Permutations(S)\nT == {formula}"), &format!("{CONFIG}{more}"));
        for file in ["M.tla", "M.cfg", "."] {
            assert_eq!(findings(&folder, file), [finding], "{formula} in {file}");
        }
    }
}

#[test]
fn mistakes_in_the_text_of_a_formula_are_named() {
    let cases = [
        ("T == <>(P => x = 5)", "warning eventual-implication"),
        ("T == /\\ x = 1\n     /\\ P ~> x = 5", "warning surprising-parse"),
        ("T == \\A i \\in S : <>(pc[i] = \"dnoe\")", "hint misspelt-atom"),
    ];
    for (definition, finding) in cases {
        assert_eq!(findings(&model(definition, CONFIG), "M.tla"), [finding], "{definition}");
    }
}

#[test]
fn sound_formulas_get_no_finding() {
    let formulas = [
        "P => <>Q",
        "[]P => <>(x = 5)",
        "<>[]P",
        "(\\E i \\in S : <>(pc[i] = \"done\")) /\\ (\\E i \\in S : [](pc[i] # \"done\"))",
        "(\\E i \\in S : <>(pc[i] = \"done\")) => (\\A i \\in S : <>(pc[i] = \"done\"))",
        "[](TLCGet(1) = 0 => [](TLCGet(1) = 0))",
        "WF_vars(Next)",
    ];
    for formula in formulas {
        assert_eq!(findings(&model(&format!("T == {formula}"), CONFIG), "."), [""; 0], "{formula}");
    }
}

#[test]
fn a_dear_shape_is_rewritten_by_its_meaning() {
    let cases = [
        ("~<>~P", "[]P"),
        ("[](P => []P)", "[][P => P']_vars"),
        ("[](x = 1 => ~<>(x # 1))", "[][(x = 1) => (x = 1)']_vars"),
        ("□(P ⇒ □P)", "□[P ⇒ P']_vars"),
        ("[](P /\\ <>Q)", "[]P /\\ []<>Q"),
        ("[]<>[]P", "<>[]P"),
        ("<>Q /\\ (~P ~> P)", "<>Q /\\ ([]<>P)"),
        ("S # {} => []P", "[]((S # {}) => P)"),
        (
            "\\A i \\in S : [](pc[i] = \"done\" => [](pc[i] = \"done\"))",
            "[][\\A i \\in S : (pc[i] = \"done\") => (pc[i] = \"done\")']_vars",
        ),
        ("\\A i \\in S : [](pc[i] # 3)", "[](\\A i \\in S : pc[i] # 3)"),
        ("~<>~(/\\ P \\* first\n          /\\ Q)", "[](/\\ P \\* first\n        /\\ Q)"),
        ("Stable(x = 2)", "[][(x = 2) => (x = 2)']_vars"),
    ];
    for (old, new) in cases {
        let text = |formula| format!("Stable(F) == [](F => []F)\nT == {formula}");
        assert_eq!(fixed(&text(old), CONFIG), text(new));
    }
}

#[test]
fn a_fix_that_could_change_a_verdict_or_be_overwritten_is_not_applied() {
    let stable = "T == [](P => []P)";
    let cases = [
        (stable.to_owned(), format!("{CONFIG}CONSTRAINT Q")),
        (format!("Odd == Unfair /\\ WF_vars(x' = 7)\n{stable}"), CONFIG.replace("Spec", "Odd")),
        (format!("\\* BEGIN TRANSLATION\n{stable}\n\\* END TRANSLATION"), CONFIG.to_owned()),
        (format!("{stable}\nU == Q => T"), CONFIG.to_owned()),
        (format!("{stable}\nTHEOREM Spec => T BY DEF T"), CONFIG.to_owned()),
        ("T == [](P => (* why *) []P)".to_owned(), CONFIG.to_owned()),
        ("T == ~<>~P /\\ (/\\ <>Q\n               /\\ <>(x = 5))".to_owned(), CONFIG.to_owned()),
    ];
    for (definitions, config) in cases {
        assert_eq!(fixed(&definitions, &config), definitions);
        assert!(
            findings(&model(&definitions, &config), "M.tla")
                .contains(&"warning cheaper-check".into()),
            "{definitions}"
        );
    }
    assert!(
        messages(&model(stable, &format!("{CONFIG}CONSTRAINT Q")), "M.tla")
            .contains("the `CONSTRAINT` cuts off")
    );
}

#[test]
fn the_explanation_counts_graphs_and_searches() {
    let definitions = "Strong == Unfair /\\ \\A i \\in S : SF_vars(Work(i))\nT == []P /\\ \\A i, j \\in S : <>(pc[i] = pc[j])";
    let text =
        model(definitions, &CONFIG.replace("Spec", "Strong")).run(&["explain", "M.tla:T"]).stdout;
    for part in [
        "for every `i, j` in `S`",
        "upper bound",
        "`[]P` in each state",
        "that makes 4 graphs",
        "2 `SF`",
        "4 times",
    ] {
        assert!(text.contains(part), "{part}: {text}");
    }
}

#[test]
fn modules_without_end_are_refused_and_nothing_hangs() {
    let doubling: String =
        (1..60).map(|n| format!("D{n}(F) == D{0}([]F) /\\ D{0}(<>F)\n", n - 1)).collect();
    let texts = [
        format!("D0(F) == F\n{doubling}T == D59(P)"),
        format!("T == {}P{}", "[](".repeat(5_000), ")".repeat(5_000)),
        "INSTANCE M\nI == INSTANCE M\nT == []I!I!T".to_owned(),
    ];
    for text in texts {
        let run = model(&text, CONFIG).run(&["check", "M.tla"]);
        assert!(run.stdout.contains("skipped") && !run.stdout.contains("fault"), "{}", run.stdout);
    }
}

#[test]
fn a_slip_in_the_first_keyword_of_a_configuration_is_an_error() {
    let folder = model("T == <>P", "SPECIFICATON Spec\nPROPERTY T\n");
    assert!(findings(&folder, ".").contains(&"error syntax-error".to_owned()));
}

#[test]
fn advice_in_a_configuration_names_every_variable_and_edits_nothing() {
    let said = messages(&model("T == [](P => []P)", CONFIG), "M.cfg");
    assert!(said.contains("`[][P => P']_<<x, pc>>`"), "{said}");
    let found = model("T == P", CONFIG).run(&["check", "--format", "json", "M.cfg"]);
    assert_eq!(found.table(&["code", "fix"]), ["first-step-only null"]);
}

#[test]
fn a_configuration_that_lacks_a_value_or_a_specification_gets_a_note() {
    for (config, lack) in [
        ("SPECIFICATION Spec", "constant `S`"),
        ("CONSTANT S = {a} INVARIANT P", "no `SPECIFICATION`"),
    ] {
        assert!(messages(&model("", config), "M.cfg").contains(lack), "{config}");
    }
}
