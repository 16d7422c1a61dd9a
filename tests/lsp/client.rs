//! A small editor. It answers the server's requests and keeps what the server has said.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) const LTL: &str = "untitled:spec.ltl";

pub(crate) struct Client {
    pub(crate) server: Child,
    inbox: mpsc::Receiver<Value>,
    next_id: i64,
    version: i64,
    pub(crate) capabilities: Value,
    /// Every message but diagnostics.
    pub(crate) received: Vec<Value>,
    /// The parameters of the last diagnostics for each document.
    pub(crate) published: HashMap<String, Value>,
    pub(crate) configuration: Value,
}

/// What a modern editor offers.
pub(crate) fn full_capabilities() -> Value {
    json!({
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            "completion": { "completionItem": { "snippetSupport": true } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
            "rename": { "prepareSupport": true },
        },
        "workspace": { "workspaceEdit": { "documentChanges": true } },
    })
}

pub(crate) fn position(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

pub(crate) fn range(from: (u32, u32), to: (u32, u32)) -> Value {
    json!({ "start": position(from.0, from.1), "end": position(to.0, to.1) })
}

pub(crate) fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("not a list: {value}"))
}

pub(crate) fn string(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("not a string: {value}"))
}

/// Applies a list of text edits, or a workspace edit, to ASCII text.
pub(crate) fn apply(text: &str, edit: &Value) -> String {
    let unversioned = edit.get("changes").and_then(|changes| changes.as_object()?.values().next());
    let edits = edit.pointer("/documentChanges/0/edits").or(unversioned).unwrap_or(edit);
    let offset = |place: &Value| {
        let lines = text.split_inclusive('\n').take(place["line"].as_u64().unwrap() as usize);
        lines.map(str::len).sum::<usize>() + place["character"].as_u64().unwrap() as usize
    };
    let mut edits = list(edits).to_vec();
    edits.sort_by_key(|edit| offset(&edit["range"]["start"]));
    let mut result = text.to_owned();
    for edit in edits.iter().rev() {
        let span = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        result.replace_range(span, string(&edit["newText"]));
    }
    result
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    let length: usize = header.strip_prefix("Content-Length: ")?.trim().parse().ok()?;
    let mut body = vec![0; length + 2];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

impl Client {
    /// A server that has not been initialized.
    pub(crate) fn spawn() -> Client {
        Client::spawn_with("--stdio")
    }

    pub(crate) fn spawn_with(flag: &str) -> Client {
        let mut server = Command::new(env!("CARGO_BIN_EXE_ltl-analyzer"))
            .args(["lsp", flag])
            .env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, inbox) = mpsc::channel();
        std::thread::spawn(move || {
            while read_message(output.by_ref()).is_some_and(|message| sender.send(message).is_ok())
            {
            }
        });
        let (capabilities, received, published, configuration) = Default::default();
        Client {
            server,
            inbox,
            next_id: 0,
            version: 0,
            capabilities,
            received,
            published,
            configuration,
        }
    }

    pub(crate) fn initialize(params: Value) -> Client {
        let mut client = Client::spawn();
        client.capabilities = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    /// With a timeout that a busy machine does not reach, so that no answer depends on the clock.
    pub(crate) fn offering(capabilities: Value) -> Client {
        let options = json!({ "timeout": 60 });
        Client::initialize(
            json!({ "capabilities": capabilities, "initializationOptions": options }),
        )
    }

    /// A modern editor with this text open as [`LTL`], and checked.
    pub(crate) fn editing(text: &str) -> Client {
        let mut client = Client::offering(full_capabilities());
        client.open(LTL, text);
        client.settle(LTL);
        client
    }

    pub(crate) fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub(crate) fn send_body(&mut self, body: &[u8]) {
        self.send_bytes(
            &[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat(),
        );
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.send_body(message.to_string().as_bytes());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    pub(crate) fn begin(&mut self, method: &str, params: Value) -> i64 {
        self.next_id += 1;
        self.send(json!({ "id": self.next_id, "method": method, "params": params }));
        self.next_id
    }

    /// Reads messages until `probe` finds something.
    #[track_caller]
    pub(crate) fn wait_for<T>(&mut self, probe: impl Fn(&Client) -> Option<T>) -> T {
        let deadline = Instant::now() + PATIENCE;
        loop {
            if let Some(found) = probe(self) {
                return found;
            }
            match self.inbox.recv_timeout(deadline - Instant::now()) {
                Ok(message) => self.receive(message),
                Err(error) => panic!("{error}; the diagnostics were {:#}", json!(self.published)),
            }
        }
    }

    fn receive(&mut self, mut message: Value) {
        match (message["method"].as_str(), message.get("id")) {
            (Some("textDocument/publishDiagnostics"), _) => {
                let params = message["params"].take();
                self.published.insert(string(&params["uri"]).into(), params);
                return;
            }
            (Some("workspace/configuration"), Some(id)) => {
                self.send(json!({ "id": id, "result": [self.configuration] }));
            }
            (Some(_), Some(id)) => self.send(json!({ "id": id, "result": null })),
            _ => {}
        }
        self.received.push(message);
    }

    /// Takes the first message that `matches`.
    #[track_caller]
    pub(crate) fn take(&mut self, matches: impl Fn(&Value) -> bool) -> Value {
        let index = self.wait_for(|client| client.received.iter().position(&matches));
        self.received.remove(index)
    }

    #[track_caller]
    pub(crate) fn response(&mut self, id: impl Into<Value>) -> Value {
        let id = id.into();
        self.take(|message| message.get("id") == Some(&id) && message.get("method").is_none())
    }

    #[track_caller]
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.begin(method, params);
        let mut response = self.response(id);
        assert_eq!(response.get("error"), None, "{method}");
        response["result"].take()
    }

    /// Asks `textDocument/{method}` about `uri`.
    #[track_caller]
    pub(crate) fn ask(&mut self, method: &str, uri: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": uri });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub(crate) fn hover(&mut self, uri: &str, line: u32, character: u32) -> String {
        let hover = self.ask("hover", uri, json!({ "position": position(line, character) }));
        string(&hover["contents"]["value"]).into()
    }

    pub(crate) fn actions(&mut self, uri: &str, at: (u32, u32), only: Value) -> Vec<Value> {
        let params =
            json!({ "range": range(at, at), "context": { "diagnostics": [], "only": only } });
        list(&self.ask("codeAction", uri, params)).to_vec()
    }

    /// Returns once each property has been checked: `source.fixAll` waits for that.
    pub(crate) fn settle(&mut self, uri: &str) {
        self.actions(uri, (0, 0), json!(["source.fixAll"]));
    }

    pub(crate) fn open_as(&mut self, uri: &str, language: &str, text: &str) {
        self.version += 1;
        let item =
            json!({ "uri": uri, "languageId": language, "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub(crate) fn open(&mut self, uri: &str, text: &str) {
        self.open_as(uri, "plaintext", text);
    }

    /// A null range replaces the whole text.
    pub(crate) fn change(&mut self, uri: &str, range: Value, text: &str) {
        self.version += 1;
        let document = json!({ "uri": uri, "version": self.version });
        let changes = json!([{ "range": range, "text": text }]);
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    pub(crate) fn save(&mut self, uri: &str) {
        self.notify("textDocument/didSave", json!({ "textDocument": { "uri": uri } }));
    }

    /// The diagnostics of the latest version, if any have come.
    pub(crate) fn current(&self, uri: &str) -> Option<&[Value]> {
        let published =
            self.published.get(uri).filter(|params| params["version"] == self.version)?;
        Some(list(&published["diagnostics"]))
    }

    /// Waits until the diagnostics are these, each as `line code severity`.
    #[track_caller]
    pub(crate) fn expect_findings(&mut self, uri: &str, expected: &[&str]) {
        let brief = |diagnostic: &Value| {
            let line = &diagnostic["range"]["start"]["line"];
            format!("{line} {} {}", string(&diagnostic["code"]), diagnostic["severity"])
        };
        self.wait_for(|client| {
            client.current(uri)?.iter().map(brief).eq(expected.iter().copied()).then_some(())
        });
    }

    /// Our end of the server's input stays open meanwhile.
    #[track_caller]
    pub(crate) fn exit_status(&mut self) -> Option<i32> {
        let deadline = Instant::now() + PATIENCE;
        while Instant::now() < deadline {
            if let Some(status) = self.server.try_wait().unwrap() {
                return status.code();
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        panic!("the server did not exit");
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
