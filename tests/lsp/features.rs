//! Each feature once through the protocol. Their many cases are beside them, in `analysis`.

use serde_json::{Value, json};

use crate::client::*;
use crate::protocol::REFUSED;

const SPEC: &str = "let ok=F a\nproperty live:G ok\nG p | (p U q)\n";

fn at(line: u32, character: u32) -> Value {
    json!({ "position": position(line, character) })
}

#[test]
fn hints_give_the_classes_in_range() {
    let mut client = Client::editing(SPEC);
    let mut hints = |from| {
        let hints = client.ask("inlayHint", LTL, json!({ "range": range((from, 0), (9, 0)) }));
        list(&hints).iter().map(|hint| json!([hint["position"], hint["label"]])).collect::<Vec<_>>()
    };
    let last = json!([position(2, 13), "safety, written as obligation"]);
    assert_eq!(hints(0), [json!([position(1, 18), "recurrence"]), last.clone()]);
    assert_eq!(hints(2), [last]);
}

#[test]
fn a_tlsf_file_has_a_hint_for_each_clause_and_for_the_whole() {
    let info = r#"INFO { TITLE: "" DESCRIPTION: "" SEMANTICS: Mealy TARGET: Mealy }"#;
    let mut client = Client::offering(json!({}));
    client.open(
        "untitled:a.tlsf",
        &format!("{info}\nMAIN {{ OUTPUTS {{ g; }}\nASSERT {{ F g; }} }}"),
    );
    client.settle("untitled:a.tlsf");
    let hints =
        client.ask("inlayHint", "untitled:a.tlsf", json!({ "range": range((0, 0), (9, 0)) }));
    assert_eq!(hints[0]["label"], "whole specification: recurrence");
    assert_eq!(
        json!([hints[1]["position"], hints[1]["label"]]),
        json!([position(2, 13), "recurrence"])
    );
}

#[test]
fn a_let_can_be_followed_and_renamed() {
    let mut client = Client::editing(SPEC);
    assert_eq!(client.ask("definition", LTL, at(1, 17))["range"], range((0, 4), (0, 6)));
    let mut params =
        json!({ "position": position(0, 4), "context": { "includeDeclaration": false } });
    let uses = client.ask("references", LTL, params.clone());
    assert_eq!(uses, json!([{ "uri": LTL, "range": range((1, 16), (1, 18)) }]));

    params["newName"] = "done".into();
    assert_eq!(apply(SPEC, &client.ask("rename", LTL, params.clone())), SPEC.replace("ok", "done"));
    (params["newName"], params["textDocument"]) = ("p".into(), json!({ "uri": LTL }));
    let id = client.begin("textDocument/rename", params);
    assert_eq!(
        client.response(id)["error"],
        json!({ "code": REFUSED, "message": "`p` is already an atom here" })
    );
}

#[test]
fn a_plain_atom_can_be_renamed_and_a_refusal_has_a_reason() {
    let mut client = Client::editing(SPEC);
    assert_eq!(client.ask("prepareRename", LTL, at(2, 2)), range((2, 2), (2, 3)));
    client.open("untitled:a.pml", "bool a;\nltl { [] a }");
    let place = json!({ "textDocument": { "uri": "untitled:a.pml" }, "position": position(1, 9) });
    let id = client.begin("textDocument/prepareRename", place);
    assert!(string(&client.response(id)["error"]["message"]).contains("a model has uses"));
}

#[test]
fn a_redundant_property_is_greyed_only_where_it_is_not_run_by_itself() {
    for (uri, text, tags) in [
        (LTL, "property p: G a\nproperty q: F a", json!([1])),
        ("untitled:a.pml", "bool a;\nltl p { [] a }\nltl q { <> a }", Value::Null),
        ("untitled:a.smv", "MODULE main VAR a : boolean;\nLTLSPEC G a\nLTLSPEC F a", Value::Null),
    ] {
        let mut client = Client::offering(full_capabilities());
        client.open(uri, text);
        let found = client.wait_for(|client| {
            client.current(uri)?.iter().find(|found| found["code"] == "redundant").cloned()
        });
        assert_eq!(found["tags"], tags, "{uri}");
    }
}

#[test]
fn formatting_and_selection() {
    let mut client = Client::editing(SPEC);
    let edits =
        client.ask("formatting", LTL, json!({ "options": { "tabSize": 4, "insertSpaces": true } }));
    assert_eq!(apply(SPEC, &edits), "let ok = F a\nproperty live: G ok\nG p | (p U q)\n");
    let ranges = client.ask("selectionRange", LTL, json!({ "positions": [position(2, 7)] }));
    assert_eq!(ranges[0]["range"], range((2, 7), (2, 8)));
    assert_eq!(ranges[0]["parent"]["range"], range((2, 7), (2, 12)));
}

#[test]
fn semantic_tokens_are_cut_at_line_ends() {
    let mut client = Client::editing("/* a\r\n😀 */ Grant");
    let legend = client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
    let tokens = client.ask("semanticTokens/full", LTL, json!({}));
    let named = |token: &[Value]| {
        let kind = string(&legend[token[3].as_u64().unwrap() as usize]);
        format!("{} {} {} {kind}", token[0], token[1], token[2])
    };
    let tokens: Vec<_> = list(&tokens["data"]).chunks(5).map(named).collect();
    assert_eq!(tokens, ["0 0 4 comment", "1 0 5 comment", "0 6 1 keyword", "0 1 4 variable"]);
}

#[test]
fn a_conflict_points_at_the_others_and_stays_through_edits_elsewhere() {
    let mut client = Client::editing("property on: G a\nproperty off: F !a\nproperty other: G b");
    let conflict = |client: &Client| {
        client.current(LTL).map(|all| all.iter().find(|found| found["code"] == "conflict").cloned())
    };
    let found = client.wait_for(|client| conflict(client).flatten());
    assert_eq!(list(&found["relatedInformation"]).len(), 1);
    client.change(LTL, range((2, 19), (2, 19)), "c");
    assert_eq!(client.wait_for(conflict), Some(found));
}

#[test]
fn findings_elsewhere_are_in_the_first_list_after_an_edit() {
    let mut client = Client::editing("G a\nF G b\nG p | (p U q)");
    client.change(LTL, range((0, 0), (0, 0)), "G F new\n");
    let lines = client.wait_for(|client| {
        Some(
            client
                .current(LTL)?
                .iter()
                .map(|x| x["range"]["start"]["line"].clone())
                .collect::<Vec<_>>(),
        )
    });
    assert_eq!(lines, [2, 3]);
}

#[test]
fn the_panel_has_the_classes_an_automaton_and_traces() {
    let mut params = at(2, 0);
    params["textDocument"] = json!({ "uri": LTL });
    let panel = Client::editing(SPEC).request("ltl-analyzer/panel", params);
    let panel = &panel["property"];
    assert_eq!(
        [&panel["syntactic"], &panel["candidates"][0], &panel["cheaper"]],
        ["obligation", "safety", "p W q"]
    );
    assert!(string(&panel["automaton"]["svg"]).starts_with("<svg"));
    let signal = |name, first| json!({ "name": name, "values": [first, false, false] });
    assert_eq!(
        panel["violating"],
        json!({ "steps": 3, "loopStart": 2, "signals": [signal("p", true), signal("q", false)] })
    );
}

#[test]
fn a_capability_is_used_only_where_it_is_offered() {
    for (capabilities, is_modern) in [(full_capabilities(), true), (json!({}), false)] {
        let mut client = Client::offering(capabilities);
        client.open(LTL, SPEC);
        client.settle(LTL);
        assert_eq!(client.hover(LTL, 2, 4).contains("**Safety**"), is_modern);
        assert_eq!(
            client.ask("documentSymbol", LTL, json!({}))[0].get("range").is_some(),
            is_modern
        );
        assert_eq!(
            client.actions(LTL, (2, 0), Value::Null)[0]["edit"].get("changes").is_none(),
            is_modern
        );
        let items = client.ask("completion", LTL, at(3, 0));
        let response = list(&items).iter().find(|item| item["label"] == "response");
        let expected =
            if is_modern { "G(${1:cause} -> F ${2:effect})" } else { "G(cause -> F effect)" };
        assert_eq!(response.unwrap()["textEdit"]["newText"], expected);
        assert_eq!(client.received, [""; 0], "nothing was offered that lets the server ask");
    }
}
