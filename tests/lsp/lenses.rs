//! The Check lens, with a script in the place of the checker.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Value, json};

use crate::client::{Client, full_capabilities, list, range, string};

const URI: &str = "untitled:model.smv";
const MODEL: &str = "MODULE main\nVAR a : boolean;\nLTLSPEC NAME up := F a\nCOMPUTE MIN [a, a]\n";

/// A client whose checker notes its process and its folder in `ran`, and then does `script`.
fn editing(folder: &Path, script: &str) -> Client {
    let checker = folder.join("checker");
    let note = format!("echo $$ \"$PWD\" >'{0}/note' && mv '{0}/note' '{0}/ran'", folder.display());
    fs::write(&checker, format!("#!/bin/sh\n{note}\n{script}\n")).unwrap();
    fs::set_permissions(&checker, fs::Permissions::from_mode(0o755)).unwrap();
    let options = json!({ "checkers": { "nusmv": checker } });
    let mut client = Client::initialize(
        json!({ "capabilities": full_capabilities(), "initializationOptions": options }),
    );
    client.open(URI, MODEL);
    client
}

fn lenses(client: &mut Client) -> Vec<Value> {
    list(&client.ask("codeLens", URI, json!({}))).iter().map(|it| it["command"].clone()).collect()
}

fn titles(client: &mut Client) -> Vec<String> {
    lenses(client).iter().map(|command| string(&command["title"]).to_owned()).collect()
}

fn run_first_lens(client: &mut Client) -> i64 {
    let command = lenses(client).remove(0);
    client.begin("workspace/executeCommand", command)
}

/// The checker's process and its scratch folder, once it has started.
fn started(folder: &Path) -> (String, PathBuf) {
    let note = (0..6000).find_map(|_| {
        std::thread::sleep(Duration::from_millis(10));
        fs::read_to_string(folder.join("ran")).ok()
    });
    let note = note.expect("the checker starts");
    let (process, scratch) = note.trim().split_once(' ').unwrap();
    (process.to_owned(), scratch.into())
}

fn is_alive(process: &str) -> bool {
    let asked = std::process::Command::new("sh").args(["-c", "kill -0 $0", process]).output();
    asked.unwrap().status.success()
}

#[test]
fn nothing_runs_unasked_and_a_verdict_goes_stale() {
    let folder = tempfile::tempdir().unwrap();
    let mut client = editing(folder.path(), "echo '-- specification it is true' >1.txt");
    client.save(URI);
    client.settle(URI);
    assert_eq!(titles(&mut client), ["Check"]);
    assert!(!folder.path().join("ran").exists());

    let id = run_first_lens(&mut client);
    assert_eq!(client.response(id)["result"][0]["holds"], true);
    assert_eq!(titles(&mut client), ["✓ Holds", "Check again"]);
    client.change(URI, range((1, 0), (1, 0)), "\n");
    assert!(titles(&mut client)[0].starts_with("Stale"));
    let subject = lenses(&mut client)[0]["arguments"][0].clone();
    assert_eq!(client.request("ltl-analyzer/verdict", subject)["stale"], true);
}

#[test]
fn the_checkers_error_is_shown_at_its_line_until_the_next_edit() {
    let folder = tempfile::tempdir().unwrap();
    let mut client = editing(folder.path(), "echo 'file 1.smv: line 2: no good' >&2; exit 1");
    let id = run_first_lens(&mut client);
    assert_eq!(client.response(id)["result"][0]["holds"], Value::Null);
    client.expect_findings(URI, &["3 not-analysed 3", "1 syntax-error 1"]);
    client.change(URI, range((1, 0), (1, 0)), " ");
    client.expect_findings(URI, &["3 not-analysed 3"]);
}

#[test]
fn cancelling_closing_exiting_and_being_killed_each_end_the_checker_and_remove_its_files() {
    for way in ["lens", "request", "close", "exit", "kill"] {
        let folder = tempfile::tempdir().unwrap();
        let mut client = editing(folder.path(), "sleep 100");
        let id = run_first_lens(&mut client);
        let (process, scratch) = started(folder.path());
        assert!(is_alive(&process) && scratch.exists());
        assert_eq!(titles(&mut client), ["Checking… Cancel"]);
        match way {
            "lens" => _ = run_first_lens(&mut client),
            "request" => client.notify("$/cancelRequest", json!({ "id": id })),
            "close" => {
                client.notify("textDocument/didClose", json!({ "textDocument": { "uri": URI } }))
            }
            "kill" => client.server.kill().unwrap(),
            _ => client.notify("exit", Value::Null),
        }
        let is_gone = (0..6000).any(|_| {
            std::thread::sleep(Duration::from_millis(10));
            !is_alive(&process) && !scratch.exists()
        });
        assert!(is_gone, "{way}");
    }
}
