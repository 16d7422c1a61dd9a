//! What the server says and offers while the user types.

use std::time::Instant;

use serde_json::{Value, json};

use crate::client::*;

/// The errors in the first list after an edit. `None` if the machine stalled for so long that the
/// server may rightly have seen a pause.
fn errors_after(client: &mut Client, uri: &str, at: (u32, u32), key: &str) -> Option<Vec<u64>> {
    let pressed = Instant::now();
    client.change(uri, range(at, at), key);
    let all = client.wait_for(|client| Some(client.current(uri)?.to_vec()));
    let errors = all.iter().filter(|diagnostic| diagnostic["severity"] == 1);
    let lines = errors.map(|error| error["range"]["start"]["line"].as_u64().unwrap());
    (pressed.elapsed().as_secs() < 2).then(|| lines.collect())
}

#[track_caller]
fn type_expecting(client: &mut Client, uri: &str, at: (u32, u32), keys: &str, lines: &[u64]) {
    for (key, column) in keys.chars().zip(at.1..) {
        if let Some(errors) = errors_after(client, uri, (at.0, column), &key.to_string()) {
            assert_eq!(errors, lines, "at column {column} of {keys}");
        }
    }
}

#[test]
fn a_sound_line_is_typed_without_an_error_in_every_dialect() {
    let tlsf = "INFO { TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Mealy TARGET: Mealy } \
        MAIN { INPUTS { request; } OUTPUTS { grant; } GUARANTEE {\n\nF grant; } }";
    let smv = "MODULE main VAR request : boolean; grant : boolean;\n\nLTLSPEC F grant";
    let promela = "bool request, grant;\n\nltl last { <> grant }";
    for (uri, text, line) in [
        (LTL, "G a\n\nF b", "property served: G(request -> F grant)"),
        ("untitled:a.smv", smv, "LTLSPEC G(request -> F grant)"),
        ("untitled:a.pml", promela, "ltl served { [](request -> <> grant) }"),
        ("untitled:a.tlsf", tlsf, "G(request -> F grant);"),
    ] {
        let mut client = Client::offering(full_capabilities());
        client.open(uri, text);
        type_expecting(&mut client, uri, (1, 0), line, &[]);
    }
}

#[test]
fn errors_elsewhere_stay_while_the_user_types() {
    let mut client = Client::editing("G (\n\nF (");
    type_expecting(&mut client, LTL, (1, 0), "G(a -> F b)", &[0, 2]);
}

#[test]
fn an_unfinished_line_is_an_error_once_the_user_has_moved_on() {
    for elsewhere in [0, 3, 4] {
        let mut client = Client::editing("\n\n\n\n");
        type_expecting(&mut client, LTL, (2, 0), "G(a ->", &[]);
        type_expecting(&mut client, LTL, (elsewhere, 0), "F b", &[2]);
    }
}

#[test]
fn an_unfinished_line_is_an_error_after_a_pause() {
    let mut client = Client::editing("");
    type_expecting(&mut client, LTL, (0, 0), "G(a ->", &[]);
    client.expect_findings(LTL, &["0 syntax-error 1"]);
}

#[test]
fn an_unfinished_line_is_an_error_as_soon_as_it_is_saved() {
    let mut client = Client::editing("");
    type_expecting(&mut client, LTL, (0, 0), "G(a ->", &[]);
    client.save(LTL);
    client.settle(LTL);
    assert_eq!(client.current(LTL).unwrap()[0]["code"], "syntax-error");
}

#[test]
fn completion_offers_only_what_was_asked_for() {
    let mut client = Client::editing("G(critical | grant)\nF gra\nF ?univ\nF \nF res");
    assert_eq!(client.capabilities["completionProvider"], json!({ "triggerCharacters": ["?"] }));
    let mut offered = |line, kind| {
        let params = json!({ "position": position(line, 99), "context": { "triggerKind": kind } });
        let items = client.ask("completion", LTL, params).as_array().cloned().unwrap_or_default();
        assert!(items.iter().all(|x| x["commitCharacters"].is_null() && x["preselect"].is_null()));
        items.iter().map(|item| item["filterText"].clone()).collect::<Vec<Value>>()
    };
    assert_eq!(offered(1, 1), ["grant"]);
    assert_eq!(offered(2, 1)[0], "?universality");
    assert!(offered(3, 1).contains(&json!("response")));
    assert_eq!(offered(3, 2), [""; 0]);
    assert_eq!(offered(4, 1), [""; 0]);
}

#[test]
fn a_request_is_answered_though_an_edit_follows_at_once() {
    let text = "G p | (p U q)";
    let mut client = Client::editing(text);
    let whole = range((0, 0), (0, 13));
    let params =
        json!({ "textDocument": { "uri": LTL }, "range": whole, "context": { "diagnostics": [] } });
    for _ in 0..20 {
        let [actions, hints] = ["codeAction", "inlayHint"]
            .map(|method| client.begin(&format!("textDocument/{method}"), params.clone()));
        client.change(LTL, Value::Null, "G other");
        assert_eq!(apply(text, &client.response(actions)["result"][0]["edit"]), "p W q");
        assert_eq!(client.response(hints)["result"][0]["label"], "safety, written as obligation");
        client.change(LTL, Value::Null, text);
        client.settle(LTL);
    }
}
