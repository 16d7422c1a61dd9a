//! What SARIF 2.1.0 and GitHub's code scanning ask of a log.

use serde_json::{Value, json};

use crate::Folder;

/// The exit status and the log's one run.
fn check(files: &[(&str, &str)], paths: &[&str]) -> (i32, Value) {
    let run = Folder::with(files).run(&[&["check", "--format", "sarif"], paths].concat());
    (run.status, serde_json::from_str::<Value>(&run.stdout).unwrap()["runs"][0].take())
}

#[test]
fn every_rule_has_descriptions_that_github_accepts() {
    let (_, run) = check(&[("a.ltl", "G a")], &[]);
    let rules = run["tool"]["driver"]["rules"].as_array().unwrap();
    assert_eq!(rules.len(), ltl_analysis::Code::ALL.len());
    for rule in rules {
        let [short, full, help] = ["shortDescription", "fullDescription", "help"]
            .map(|key| rule[key]["text"].as_str().unwrap());
        assert!(
            full.starts_with(short) && (short.len() + 2..=1024).contains(&full.len()),
            "{full}"
        );
        assert!(!help.replace("{{", "").replace("}}", "").contains(['{', '}']), "{help}");
    }
}

#[test]
fn braces_are_doubled_in_messages_but_not_in_the_text_of_a_fix() {
    let (_, run) = check(&[("a.ltl", "G \"{0}\" | (\"{0}\" U q)")], &["./a.ltl"]);
    let fix = &run["results"][0]["fixes"][0];
    assert_eq!(fix["description"]["text"], "Rewrite as `\"{{0}}\" W q`");
    let change = &fix["artifactChanges"][0];
    assert_eq!(change["replacements"][0]["insertedContent"]["text"], "\"{0}\" W q");
    assert_eq!(change["artifactLocation"]["uri"], "a.ltl");
}

#[test]
fn findings_do_not_make_a_run_unsuccessful() {
    let (status, run) = check(&[("a.ltl", "G (")], &[]);
    let invocation = json!({ "executionSuccessful": true, "toolExecutionNotifications": [] });
    assert_eq!((status, &run["invocations"]), (1, &json!([invocation])));
}

#[test]
fn whatever_could_not_be_checked_is_in_the_log() {
    let files =
        [("a.ltl", "F G a"), ("b.txt", ""), ("c/c.ltl", ""), ("c/ltl-analyzer.toml", "timeout =")];
    let (status, run) = check(&files, &["a.ltl", "{gone}.ltl", "b.txt", "c"]);
    let invocation = &run["invocations"][0];
    assert_eq!((status, &invocation["executionSuccessful"]), (2, &json!(false)));
    assert_eq!(run["results"][0]["ruleId"], "general-emptiness");
    let notifications = invocation["toolExecutionNotifications"].as_array().unwrap();
    assert_eq!(notifications.len(), 3);
    for (told, name) in notifications.iter().zip(["{{gone}}.ltl", "b.txt", "ltl-analyzer.toml"]) {
        assert_eq!(told["level"], "error");
        assert!(told["message"]["text"].as_str().unwrap().contains(name), "{told}");
    }
}
