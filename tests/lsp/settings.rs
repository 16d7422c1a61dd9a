//! Settings and included files, as they change under a running server.

use std::fs;
use std::path::Path;

use lsp_types::Url;
use serde_json::{Value, json};

use crate::client::*;
use crate::protocol::hard_formula;

fn uri(path: &Path) -> String {
    Url::from_file_path(path).unwrap().into()
}

fn configure(client: &mut Client, settings: Value) {
    client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
}

fn warning(client: &mut Client) -> String {
    string(&client.take(|message| message["method"] == "window/showMessage")["params"]["message"])
        .into()
}

#[test]
fn the_editors_settings_lie_over_the_files() {
    let folder = tempfile::Builder::new().prefix("spécs and more").tempdir().unwrap();
    let (toml, spec) = (folder.path().join("ltl-analyzer.toml"), uri(&folder.path().join("a.ltl")));
    fs::write(&toml, "[levels]\ngeneral-emptiness = 'error'").unwrap();
    let mut client = Client::offering(json!({}));
    client.open(&spec, "F G a");
    client.expect_findings(&spec, &["0 general-emptiness 1"]);

    configure(&mut client, json!({ "ltl-analyzer": { "levels": { "general-emptiness": "off" } } }));
    client.expect_findings(&spec, &[]);
    configure(&mut client, json!({ "ltl-analyzer": { "levels": [] } }));
    client.expect_findings(&spec, &["0 general-emptiness 1"]);

    fs::write(&toml, "timeout = 'soon'").unwrap();
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({ "changes": [{ "uri": uri(&toml), "type": 2 }] }),
    );
    assert!(warning(&mut client).contains("ltl-analyzer.toml"));
    client.expect_findings(&spec, &["0 general-emptiness 2"]);
}

#[test]
fn settings_are_pulled_and_hints_refreshed_where_that_is_offered() {
    let workspace = json!({ "configuration": true, "inlayHint": { "refreshSupport": true } });
    let mut client = Client::offering(json!({ "workspace": workspace }));
    client.open(LTL, "F G a");
    client.expect_findings(LTL, &["0 general-emptiness 2"]);
    client.configuration =
        json!({ "inlayHints": false, "levels": { "general-emptiness": "hint" } });
    configure(&mut client, Value::Null);
    client.expect_findings(LTL, &["0 general-emptiness 4"]);
    client.take(|message| message["method"] == "workspace/inlayHint/refresh");
    assert_eq!(client.ask("inlayHint", LTL, json!({ "range": range((0, 0), (1, 0)) })), json!([]));
}

#[test]
fn bad_settings_are_named_and_change_nothing() {
    let mut client = Client::editing("F G a");
    configure(&mut client, json!({ "levels": { "general-emptyness": "off" } }));
    assert!(warning(&mut client).contains("general-emptyness"));
    client.expect_findings(LTL, &["0 general-emptiness 2"]);
}

#[test]
fn another_extensions_settings_leave_ours_alone() {
    let levels = |level| json!({ "levels": { "general-emptiness": level } });
    for (can_pull, expected) in [(false, "0 general-emptiness 4"), (true, "0 general-emptiness 1")]
    {
        let mut client = Client::offering(json!({ "workspace": { "configuration": can_pull } }));
        client.configuration = levels("hint");
        configure(&mut client, levels("hint"));
        if can_pull {
            client.take(|message| message["method"] == "workspace/configuration");
        }
        client.configuration = levels("error");
        configure(&mut client, json!({ "python": { "timeout": 1 } }));
        client.open(LTL, "F G a");
        client.expect_findings(LTL, &[expected]);
    }
}

#[test]
fn settings_that_break_again_are_warned_of_again_but_once_for_all_files() {
    let folder = tempfile::tempdir().unwrap();
    let specs = ["a.ltl", "b.ltl"].map(|name| uri(&folder.path().join(name)));
    let mut client = Client::offering(json!({}));
    specs.iter().for_each(|spec| client.open(spec, "F G a"));
    let (broken, mended) = ("timeout = 'soon'", "levels.general-emptiness = 'off'");
    for (text, findings) in [(mended, 0), (broken, 1), (mended, 0), (broken, 1)] {
        fs::write(folder.path().join("ltl-analyzer.toml"), text).unwrap();
        client.save(&specs[0]);
        let count =
            |client: &Client, spec| Some(list(&client.published.get(spec)?["diagnostics"]).len());
        specs.iter().for_each(|spec| client.settle(spec));
        client.wait_for(|client| {
            specs.iter().all(|x| count(client, x) == Some(findings)).then_some(())
        });
    }
    for timeout in [json!("soon"), json!(60), json!("soon")] {
        configure(&mut client, json!({ "timeout": timeout }));
    }
    let is_about_the_file = [(); 4].map(|()| warning(&mut client).contains("ltl-analyzer.toml"));
    assert_eq!(is_about_the_file, [true, true, false, false]);
}

#[test]
fn a_new_timeout_applies_to_work_under_way() {
    let mut client = Client::offering(json!({}));
    client.open(LTL, &hard_formula());
    client.expect_findings(LTL, &[]);
    configure(&mut client, json!({ "timeout": 0.05 }));
    client.expect_findings(LTL, &["0 undecided 4"]);
}

#[test]
fn a_saved_include_is_read_again() {
    let folder = tempfile::tempdir().unwrap();
    let (header, model) = (folder.path().join("macros.h"), uri(&folder.path().join("model.pml")));
    fs::write(&header, "#define calm (<> [] a)").unwrap();
    let mut client = Client::offering(json!({}));
    client.open(&model, "#include \"macros.h\"\nltl { calm }");
    client.expect_findings(&model, &["1 general-emptiness 2"]);
    fs::write(&header, "#define calm ([] a)").unwrap();
    client.save(&model);
    client.expect_findings(&model, &[]);
}

#[test]
fn a_changed_import_is_read_again() {
    let folder = tempfile::tempdir().unwrap();
    let (file, spec) = (folder.path().join("s.hoa"), uri(&folder.path().join("a.ltl")));
    let header = "HOA: v1 States: 1 Start: 0 AP: 1 \"a\" Acceptance: 0 t";
    let write = |label| {
        fs::write(&file, format!("{header} --BODY-- State: 0 [{label}] 0 --END--")).unwrap()
    };
    write("!0");
    let mut client = Client::offering(json!({}));
    client.open(&spec, "system s from \"s.hoa\"\nproperty p of s: G a");
    client.expect_findings(&spec, &["1 violated 1"]);
    write("0");
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({ "changes": [{ "uri": uri(&file), "type": 2 }] }),
    );
    client.expect_findings(&spec, &[]);
}

#[test]
fn the_vscode_settings_list_every_code() {
    let manifest: Value =
        serde_json::from_str(include_str!("../../editors/vscode/package.json")).unwrap();
    let levels = &manifest["contributes"]["configuration"]["properties"]["ltl-analyzer.levels"];
    let codes: Vec<_> = ltl_analysis::Code::ALL.iter().map(|code| code.name()).collect();
    assert_eq!(levels["propertyNames"]["enum"], json!(codes));
}

#[test]
fn macros_and_include_folders_apply_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let (headers, model) = (folder.path().join("lib"), uri(&folder.path().join("m.pml")));
    fs::create_dir(&headers).unwrap();
    fs::write(headers.join("names.h"), "bool up;").unwrap();
    let mut client = Client::offering(json!({}));
    client.open(&model, "#include \"names.h\"\n#ifdef LIVE\nltl a { <> [] up }\n#endif");
    client.expect_findings(&model, &["0 not-analysed 3", "2 not-analysed 3"]);
    configure(&mut client, json!({ "defines": ["LIVE"], "include_folders": [headers] }));
    client.expect_findings(&model, &["2 general-emptiness 2"]);
}
