//! Navigation among files that include one another.

use serde_json::{Value, json};

use crate::client::{Client, full_capabilities, list, position, string};

const MODEL: &str = "#include \"lib/names.h\"\nbool busy;\nactive proctype p() { busy = 1 }\nltl own { [] (busy -> <> idle) }\n#include \"props.ltl\"\n";
const PROPERTIES: &str = "/* é */\nltl settles { <> [] (idle || busy) }\n";
const FILES: [(&str, &str); 5] = [
    ("model.pml", MODEL),
    ("props.ltl", PROPERTIES),
    ("lib/names.h", "/* names */\n#define idle (!busy)\nltl shared { <> idle }\n"),
    ("other.pml", "#include \"none.h\"\nbool idle;\ninit { skip }\nltl apart { [] idle }\n"),
    ("spec.ltl", "let settled(x) = F G x\n"),
];

struct Workspace {
    folder: tempfile::TempDir,
    client: Client,
}

impl Workspace {
    fn editing(name: &str, text: &str) -> Workspace {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("lib")).unwrap();
        for (name, text) in FILES {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let root = lsp_types::Url::from_file_path(folder.path()).unwrap();
        let mut client =
            Client::initialize(json!({ "capabilities": full_capabilities(), "rootUri": root }));
        client.open(&format!("{root}/{name}"), text);
        Workspace { folder, client }
    }

    fn uri(&self, name: &str) -> String {
        lsp_types::Url::from_file_path(self.folder.path().join(name)).unwrap().into()
    }

    fn ask(&mut self, method: &str, name: &str, line: u32, column: u32) -> Vec<String> {
        let params = json!({ "position": position(line, column), "context": { "includeDeclaration": true } });
        match self.client.ask(method, &self.uri(name), params) {
            Value::Array(places) => places.iter().map(brief).collect(),
            place => vec![brief(&place)],
        }
    }
}

fn brief(location: &Value) -> String {
    let (name, start) =
        (string(&location["uri"]).rsplit('/').next().unwrap(), &location["range"]["start"]);
    format!("{name}:{}:{}", start["line"], start["character"])
}

#[test]
fn a_name_and_an_include_lead_into_the_included_file() {
    let mut workspace = Workspace::editing("model.pml", MODEL);
    assert_eq!(workspace.ask("definition", "model.pml", 3, 26), ["names.h:1:8"]);
    assert_eq!(workspace.ask("definition", "model.pml", 4, 12), ["props.ltl:0:0"]);
}

#[test]
fn an_included_file_of_promela_has_no_error_and_leads_to_its_model() {
    let mut workspace = Workspace::editing("props.ltl", PROPERTIES);
    assert_eq!(workspace.ask("definition", "props.ltl", 1, 30), ["model.pml:1:5"]);
    assert_eq!(workspace.ask("definition", "props.ltl", 1, 22), ["names.h:1:8"]);
    let uri = workspace.uri("props.ltl");
    workspace.client.settle(&uri);
    let shown = workspace.client.wait_for(|client| client.current(&uri).map(<[Value]>::to_vec));
    assert!(shown.iter().all(|finding| finding["severity"] != 1), "{shown:?}");
}

#[test]
fn references_span_the_files_of_one_model_and_no_other() {
    let all = ["names.h:1:8", "names.h:2:16", "model.pml:3:25", "props.ltl:1:21"];
    assert_eq!(Workspace::editing("model.pml", MODEL).ask("references", "model.pml", 3, 26), all);
    let mut workspace = Workspace::editing("props.ltl", PROPERTIES);
    assert_eq!(workspace.ask("references", "props.ltl", 1, 22), all);
}

#[test]
fn workspace_symbols_come_from_unsaved_closed_and_included_files() {
    let mut workspace = Workspace::editing("other.pml", "ltl unSaved_e { [] x }");
    let found = workspace.client.request("workspace/symbol", json!({ "query": "sE" }));
    let named = |it: &Value| format!("{} {}", string(&it["name"]), brief(&it["location"]));
    let expected = [
        "unSaved_e other.pml:0:0",
        "settles props.ltl:1:0",
        "settled spec.ltl:0:0",
        "shared names.h:2:0",
    ];
    assert_eq!(list(&found).iter().map(named).collect::<Vec<_>>(), expected);
}
