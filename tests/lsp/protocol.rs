//! The server's life, and all that a client can get wrong.

use serde_json::{Value, json};

use crate::client::*;

const PERSISTENT: &str = "0 general-emptiness 2";

#[test]
fn exit_gives_success_only_after_shutdown() {
    for params in [Value::Null, json!({})] {
        let mut client = Client::offering(json!({}));
        assert_eq!(client.request("shutdown", params), Value::Null);
        client.notify("exit", Value::Null);
        assert_eq!(client.exit_status(), Some(0));
    }
    let mut client = Client::offering(json!({}));
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn it_exits_when_its_input_closes() {
    let mut client = Client::editing("F G a");
    client.send_bytes(b"Content-Length: 100\r\n\r\n{");
    drop(client.server.stdin.take());
    assert_eq!(client.exit_status(), Some(1));
}

#[cfg(unix)]
#[test]
fn it_exits_when_its_editor_does() {
    let mut editor = Client::spawn();
    let mut client =
        Client::initialize(json!({ "capabilities": {}, "processId": editor.server.id() }));
    editor.notify("exit", Value::Null);
    editor.exit_status();
    assert_eq!(client.exit_status(), Some(1));
}

#[cfg(unix)]
#[test]
fn the_editor_may_be_named_on_the_command_line() {
    let mut editor = Client::spawn();
    let mut client = Client::spawn_with(&format!("--clientProcessId={}", editor.server.id()));
    client.request("initialize", json!({ "capabilities": {} }));
    editor.notify("exit", Value::Null);
    editor.exit_status();
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn requests_out_of_turn_get_errors() {
    let mut client = Client::spawn();
    let place = json!({ "textDocument": { "uri": LTL }, "position": position(0, 0) });
    let mut code = |method: &str, params: &Value| {
        let id = client.begin(method, params.clone());
        client.response(id)["error"]["code"].as_i64()
    };
    assert_eq!(code("textDocument/hover", &place), Some(-32002));
    assert_eq!(code("initialize", &json!({ "capabilities": {} })), None);
    assert_eq!(code("textDocument/hover", &json!({ "position": 3 })), Some(-32602));
    assert_eq!(code("no/such", &place), Some(-32601));
    assert_eq!(code("$/noSuch", &place), Some(-32601));
    assert_eq!(code("shutdown", &Value::Null), None);
    assert_eq!(code("textDocument/hover", &place), Some(-32600));
}

#[test]
fn bad_messages_get_errors_and_the_server_goes_on() {
    let mut client = Client::editing("F G a");
    let deep = "[".repeat(100_000);
    for (body, code) in [("{\"jsonrpc\":", -32700), ("", -32700), (&deep, -32700), ("[]", -32600)] {
        client.send_body(body.as_bytes());
        assert_eq!(client.response(Value::Null)["error"]["code"], code);
    }
    for bytes in [
        "Content-Type: none\r\n\r\n",
        "Content-Length: -1\r\n\r\n",
        "Content-Length: 2\r\n\r\n{\"a\":1}",
    ] {
        client.send_bytes(bytes.as_bytes());
        assert_eq!(client.response(Value::Null)["error"]["code"], -32700);
    }
    client.send_body(br#"{"jsonrpc":"2.0","id":"never asked","result":null}"#);
    client.send_body(br#"{"jsonrpc":"1.0","id":"old","method":"shutdown"}"#);
    assert_eq!(client.response("old")["error"]["code"], -32600);
    assert!(client.hover(LTL, 0, 0).contains("Persistence"));
}

#[test]
fn headers_may_be_in_any_case() {
    let mut client = Client::offering(json!({}));
    let body = r#"{"jsonrpc":"2.0","id":"last","method":"shutdown"}"#;
    client.send_bytes(
        format!("content-type: x\r\ncontent-length:{}\r\n\r\n{body}", body.len()).as_bytes(),
    );
    assert_eq!(client.response("last").get("result"), Some(&Value::Null));
}

#[test]
fn a_broken_character_does_not_cost_the_edit() {
    for broken in [&br"\ud83d"[..], b"\xe9"] {
        let mut client = Client::offering(json!({}));
        let before = br#"{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":
            {"uri":"untitled:spec.ltl","languageId":"ltl","version":0,"text":"/* "#;
        client.send_body(&[before, broken, br#" */ F G a"}}}"#].concat());
        client.expect_findings(LTL, &[PERSISTENT]);
        assert_eq!(client.current(LTL).unwrap()[0]["range"], range((0, 8), (0, 13)));
    }
}

#[test]
fn positions_are_in_the_agreed_encoding() {
    for (offered, agreed, column) in
        [(json!(["utf-16", "utf-8"]), "utf-8", 13), (Value::Null, "utf-16", 10)]
    {
        let mut client = Client::offering(json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(client.capabilities["positionEncoding"], agreed);
        client.open(LTL, "/* 😀é */ G a");
        client.change(LTL, range((0, column), (0, column)), "F ");
        client.expect_findings(LTL, &[PERSISTENT]);
        assert_eq!(client.current(LTL).unwrap()[0]["range"], range((0, column), (0, column + 5)));
    }
}

/// Every request about a place, with parameters that all of them accept.
pub(crate) fn requests_at(uri: &str, at: (u32, u32)) -> impl Iterator<Item = (String, Value)> {
    let params = json!({
        "textDocument": { "uri": uri },
        "position": position(at.0, at.1),
        "positions": [position(at.0, at.1)],
        "range": range(at, (0, 0)),
        "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 2 },
        "options": { "tabSize": 2, "insertSpaces": true },
        "newName": "renamed",
    });
    let methods = "hover codeAction completion definition references documentHighlight prepareRename rename \
        documentSymbol formatting rangeFormatting selectionRange inlayHint semanticTokens/full semanticTokens/range";
    let methods = methods.split(' ').map(|method| format!("textDocument/{method}"));
    methods.chain(["ltl-analyzer/panel".into()]).map(move |method| (method, params.clone()))
}

pub(crate) const REFUSED: i64 = -32803;

#[test]
fn every_request_survives_every_position() {
    let documents = [
        (LTL, "let f(é) = G é\r\nf(\"😀\") | (\r"),
        ("untitled:empty.ltl", ""),
        (
            "untitled:system.ltl",
            "system s { start é é -> é: a }\nview v of s keeps a\nproperty p of v: a",
        ),
        ("untitled:a.smv", "MODULE main VAR x : boolean; -- é\nLTLSPEC G x"),
        ("untitled:a.pml", "#define é(x) [] x\n#define p <> a\nltl { p /* é */ }"),
        ("untitled:a.tlsf", "MAIN { INPUTS { a[2]; }\nASSERT { &&[0 <= i < 2] a[i]; } }"),
    ];
    let mut client = Client::offering(full_capabilities());
    for (uri, text) in documents {
        client.open(uri, text);
        let lines = text.lines().zip(0..);
        let places =
            lines.flat_map(|(line, number)| (0..line.len() as u32).map(move |at| (number, at)));
        for at in places.chain([(0, u32::MAX), (u32::MAX, 0)]) {
            for (method, params) in requests_at(uri, at) {
                let id = client.begin(&method, params);
                let error = client.response(id)["error"].take();
                assert!(
                    error.is_null() || error["code"] == REFUSED,
                    "{method} at {at:?} of {uri}: {error}"
                );
            }
        }
    }
}

#[test]
fn an_edit_out_of_range_lands_at_the_end() {
    let mut client = Client::editing("F\nG b");
    client.change(LTL, range((0, 99), (0, 50)), " G a");
    client.change(LTL, range((99, 0), (99, 9)), "\nF G c");
    client.expect_findings(LTL, &[PERSISTENT, "2 general-emptiness 2"]);
}

#[test]
fn a_closed_document_has_no_findings_and_no_answers() {
    let mut client = Client::editing("F G a");
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": LTL } }));
    client.change(LTL, Value::Null, "F G b");
    for (method, params) in requests_at(LTL, (0, 0)) {
        assert_eq!(client.request(&method, params), Value::Null, "{method}");
    }
    assert_eq!(client.published[LTL]["diagnostics"], json!([]));
    client.open(LTL, "F G c");
    client.expect_findings(LTL, &[PERSISTENT]);
}

#[test]
fn an_untitled_document_is_read_in_its_language() {
    let mut client = Client::offering(json!({}));
    client.open_as("untitled:Untitled-1", "promela", "bool a;\nltl { <> [] a }");
    client.expect_findings("untitled:Untitled-1", &["1 general-emptiness 2"]);
}

#[test]
fn a_request_sees_the_edits_before_it_and_none_after() {
    let mut client = Client::editing("a");
    let rounds = (0..200).map(|round| {
        client.change(LTL, Value::Null, &format!("property p{round}: G a"));
        (
            round,
            client.begin("textDocument/documentSymbol", json!({ "textDocument": { "uri": LTL } })),
        )
    });
    for (round, id) in rounds.collect::<Vec<_>>() {
        assert_eq!(client.response(id)["result"][0]["name"], format!("p{round}"));
    }
}

/// Sixteen pigeons do not fit in fifteen holes, and no solver of ours sees that in a minute.
pub(crate) fn hard_formula() -> String {
    let (pigeons, holes) = (0..16, 0..15);
    let housed = pigeons
        .clone()
        .map(|p| holes.clone().map(|h| format!("p{p}h{h}")).collect::<Vec<_>>().join(" | "));
    let pairs = pigeons.flat_map(|p| (0..p).map(move |q| (p, q)));
    let alone =
        pairs.flat_map(|(p, q)| holes.clone().map(move |h| format!("!p{p}h{h} | !p{q}h{h}")));
    let clauses: Vec<_> = housed.chain(alone).map(|clause| format!("({clause})")).collect();
    format!("G F({})", clauses.join(" & "))
}

#[test]
fn hard_work_shows_progress_delays_nothing_and_can_be_cancelled() {
    let mut client = Client::offering(json!({ "window": { "workDoneProgress": true } }));
    client.open(LTL, &format!("F G a\n{}", hard_formula()));
    let place = json!({ "textDocument": { "uri": LTL }, "position": position(1, 0) });
    let slow: Vec<i64> =
        (0..6).map(|_| client.begin("ltl-analyzer/panel", place.clone())).collect();
    client.expect_findings(LTL, &[PERSISTENT]);
    assert!(client.hover(LTL, 0, 0).contains("Persistence"));
    client.take(|message| message["params"]["value"]["kind"] == "begin");
    for &id in &slow[1..] {
        client.notify("$/cancelRequest", json!({ "id": id }));
        assert_eq!(client.response(id)["error"]["code"], -32800);
    }
    client.change(LTL, range((1, 0), (2, 0)), "G b");
    assert_eq!(client.response(slow[0])["error"]["code"], -32801);
    client.take(|message| message["params"]["value"]["kind"] == "end");
}
