//! SANY accepts each fix, TLC gives it the old verdict, and `model-check` reports what TLC finds.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::presence::is_there;
use crate::tools::json;

const HEAD: &str = r"---- MODULE M ----
EXTENDS Naturals
VARIABLES x, y
S == 1..2
Init == x = 0 /\ y = 0
Up == x < 3 /\ x' = x + 1 /\ y' = y
Flip == x > 0 /\ y' = 1 - y /\ x' = x
Next == Up \/ Flip
Spec == Init /\ [][Next]_<<x, y>> /\ WF_x(Up)
P == x > 1
";

fn has_tlc() -> bool {
    is_there("java", &["-version"])
        && is_there(
            "sh",
            &["-c", r#"IFS=:; for d in $PATH; do [ -f "$d/tla2tools.jar" ] && exit; done; false"#],
        )
}

fn write_model(folder: &Path, formulas: &[String]) {
    let definitions: String =
        formulas.iter().enumerate().map(|(n, it)| format!("T{n} == {it}\n")).collect();
    let names: String = (0..formulas.len()).map(|n| format!(" T{n}")).collect();
    fs::write(folder.join("M.tla"), format!("{HEAD}{definitions}====\n")).unwrap();
    fs::write(folder.join("M.cfg"), format!("SPECIFICATION Spec\nPROPERTIES{names}\n")).unwrap();
}

fn formula(random: &mut fastrand::Rng, predicates: [&str; 2], depth: usize) -> String {
    let mut part = || formula(&mut random.fork(), predicates, depth.saturating_sub(1));
    let (x, y) = (if depth > 0 { [part(), part()] } else { Default::default() }).into();
    match random.usize(..9) {
        choice if depth == 0 => format!("({})", predicates[choice % 2]),
        0 | 1 => format!("[]{x}"),
        2 => format!("<>{x}"),
        3 => format!("(~{x})"),
        4 | 5 => match formula(random, predicates, 0) {
            // TLC reports false violations where a part is constant, as `p => p` is.
            trigger if trigger == y => format!("[]{y}"),
            trigger => format!("[]({trigger} => {y})"),
        },
        6 => format!(r"({x} /\ {y})"),
        7 => format!("({x} ~> {y})"),
        _ => formula(random, predicates, 0),
    }
}

#[test]
fn tlc_gives_each_fix_the_verdict_of_the_original() {
    if !has_tlc() {
        return;
    }
    let wanted = std::env::var("JUDGED_PROPERTIES").map_or(8, |it| it.parse().unwrap());
    let (mut random, folder) = (fastrand::Rng::with_seed(17), tempfile::tempdir().unwrap());
    // None is a constant, since this release of TLC reports false violations of `<>TRUE` and its like.
    let predicates = ["P", "~P", "x >= i", "y = 1", "x = 0", "x < 9", "ENABLED Up"];
    let generated = (0..8 * wanted).map(|_| {
        let chosen = [(); 2].map(|()| predicates[random.usize(..predicates.len())]);
        let body = formula(&mut random, chosen, 3);
        if body.contains('i') { format!(r"\A i \in S : {body}") } else { body }
    });
    let old: Vec<String> = generated.collect();
    write_model(folder.path(), &old);
    json(folder.path(), &["check", "--fix", "M.tla"]);
    let text = fs::read_to_string(folder.path().join("M.tla")).unwrap();
    let new =
        text[HEAD.len()..].lines().filter_map(|line| Some(line.split_once(" == ")?.1.to_owned()));
    let (old, new): (Vec<_>, Vec<_>) =
        old.into_iter().zip(new).filter(|(old, new)| old != new).take(wanted).unzip();
    assert_eq!(old.len(), wanted);
    let [before, after] = [&old, &new].map(|formulas| {
        write_model(folder.path(), formulas);
        json(folder.path(), &["model-check", "--plain", "M.cfg"])
    });
    for (index, (before, after)) in before.iter().zip(&after).enumerate() {
        assert!(
            after["holds"].is_boolean() && before["holds"] == after["holds"],
            "{} to {}: {before} {after}",
            old[index],
            new[index]
        );
    }
    assert!([true, false].iter().all(|&verdict| after.iter().any(|it| it["holds"] == verdict)));
}

#[test]
fn model_check_gives_verdicts_counterexamples_and_idle_triggers() {
    if !has_tlc() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let formulas = ["x = 1 ~> P", "x = 7 ~> y = 5", "[](x < 2)", "[]<>(y = 1)", "[](x = <<>>)"];
    write_model(folder.path(), &formulas.map(str::to_owned));
    let (_, said) = crate::tools::run(
        folder.path(),
        crate::tools::BINARY,
        &["model-check", "--format", "json", "M.cfg"],
    );
    let outcomes: Vec<Value> =
        said.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();
    let column = |key: &str| outcomes.iter().map(|it| it[key].to_string()).collect::<Vec<_>>();
    assert_eq!(column("holds"), ["true", "true", "false", "false", "null"], "{said}");
    assert_eq!(column("vacuous")[..2], ["false", "true"]);
    let (finite, endless) = (&outcomes[2]["counterexample"], &outcomes[3]["counterexample"]);
    assert_eq!((&finite["lost_at"], &finite["steps"][2]["values"]["x"]), (&2.into(), &"2".into()));
    assert_eq!(
        (&finite["steps"][1]["statement"], &finite["steps"][1]["place"]["line"]),
        (&"Up".into(), &6.into())
    );
    assert!(endless["cycle_start"].is_number() && said.contains("TLC says"), "{said}");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_deadlock_is_noted_and_does_not_end_the_search() {
    if !has_tlc() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    write_model(folder.path(), &["[](x < 9)".to_owned()]);
    fs::write(folder.path().join("M.cfg"), "INIT Init NEXT Up PROPERTY T0").unwrap();
    let outcome = &json(folder.path(), &["model-check", "M.cfg"])[0];
    assert!(
        outcome["holds"] == true && outcome["problems"].to_string().contains("deadlock"),
        "{outcome}"
    );
}

#[test]
fn a_pass_for_want_of_an_initial_state_or_of_a_trigger_in_one_is_told() {
    if !has_tlc() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    write_model(
        folder.path(),
        &["P => <>(y = 5)", "x = 0 => <>P", r"x \in S /\ y = 0 /\ x > 5"].map(str::to_owned),
    );
    let check = |config: &str| {
        fs::write(folder.path().join("M.cfg"), config).unwrap();
        json(folder.path(), &["model-check", "M.cfg"])
    };
    let outcomes = check("SPECIFICATION Spec PROPERTIES T0 T1");
    assert_eq!([&outcomes[0]["vacuous"], &outcomes[1]["vacuous"]], [true, false]);
    let outcome = &check("INIT T2 NEXT Next INVARIANT P")[0];
    assert!(outcome["problems"].to_string().contains("no initial state"), "{outcome}");
}
