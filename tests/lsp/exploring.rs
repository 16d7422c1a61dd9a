//! Our own requests, and the links to what explains a finding.

use serde_json::{Value, json};

use crate::client::*;

fn at(mut wish: Value) -> Value {
    wish["textDocument"] = json!({ "uri": LTL });
    wish["position"] = position(0, 0);
    wish
}

#[test]
fn a_run_is_judged_and_a_property_explained_and_exported() {
    let mut client = Client::editing("G(a -> F b)");
    let run = json!({ "steps": [[["a", true]], [["b", false]]], "cycleStart": 1 });
    let evaluation = client.request("ltl-analyzer/evaluate", at(json!({ "run": run })));
    assert_eq!(evaluation["holds"], false);
    assert_eq!(evaluation["subformulas"][1]["values"], json!([false, true]));
    for full in [false, true] {
        let text = client.request("ltl-analyzer/explain", at(json!({ "full": full })));
        assert_eq!(string(&text).contains("How to prove it"), full);
    }
    let hoa = client.request("ltl-analyzer/export", at(json!({ "format": "hoa" })));
    assert!(string(&hoa).starts_with("HOA: v1"));
}

#[test]
fn a_request_that_cannot_be_met_says_why() {
    let mut client = Client::editing("G a");
    for (method, wish, cause) in [
        ("export", json!({ "format": "pdf" }), "there is no format `pdf`"),
        ("evaluate", json!({ "run": { "steps": [], "cycleStart": 3 } }), "needs a loop"),
    ] {
        let id = client.begin(&format!("ltl-analyzer/{method}"), at(wish));
        assert!(string(&client.response(id)["error"]["message"]).contains(cause));
    }
}

#[test]
fn a_code_links_to_its_page() {
    let links =
        json!({ "textDocument": { "publishDiagnostics": { "codeDescriptionSupport": true } } });
    let mut client = Client::offering(links);
    client.open(LTL, "property p: a -> F b");
    client.expect_findings(LTL, &["0 first-step-only 2"]);
    let href = string(&client.current(LTL).unwrap()[0]["codeDescription"]["href"]);
    let path = lsp_types::Url::parse(href).unwrap().to_file_path().unwrap();
    assert!(std::fs::read_to_string(path).unwrap().starts_with("# first-step-only\n"));
}

#[test]
fn a_reading_keeps_its_indentation_in_plain_text() {
    let mut client = Client::offering(json!({}));
    client.open(LTL, "G a & (F b | G c)");
    let list = "\n- at least one of these holds:\n  - b holds at some step";
    assert!(client.hover(LTL, 0, 4).contains(list));
}

#[test]
fn a_let_is_offered_for_inlining() {
    let text = "let ok = F a\nG ok";
    let mut client = Client::editing(text);
    let actions = client.actions(LTL, (1, 2), json!(["refactor.inline"]));
    assert_eq!(apply(text, &actions[0]["edit"]), "let ok = F a\nG F a");
}
