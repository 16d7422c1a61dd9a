//! However a text was arrived at, the server says of it what a fresh server says.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::client::*;
use crate::protocol::{REFUSED, requests_at};

const NATIVE: [&str; 12] = [
    "system s { start 0 0 -> 0: a | b\n  0 -> 1: !a }\n",
    "view v of s keeps a\n",
    "property live of s: G F a\n",
    "G p | (p U q)\n",
    "F G a\r\n",
    "let ok = G F a\n",
    "let f(x) = x U q\n",
    "property on: G a & ok\n",
    "property off: F !a\n    & f(b)\n",
    "assume fair: G F \"😀\"\n",
    "# ltl-analyzer: allow(general-emptiness)\n",
    "□(é → ◇q) /* note */\n",
];

const PROMELA: [&str; 5] = [
    "bool p, q;\n",
    "#define ok (<> [] p)\n",
    "ltl a { [] p || (p U q) }\n",
    "ltl { ok && [] q } /* 😀 */\r\n",
    "init { p = true }\n",
];

const KEYS: [&str; 16] =
    ["", "", "a", "p", "G", "F ", " U ", "!", "&", "(", ")", " ", "\n", "\r", "\"", "😀"];

/// The editor's own count, in UTF-16.
fn place(text: &str, offset: usize) -> (u32, u32) {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let last_line = before.rsplit('\n').next().unwrap();
    (before.matches('\n').count() as u32, last_line.encode_utf16().count() as u32)
}

/// No position names the middle of a line end.
fn boundary(text: &str, offset: usize) -> usize {
    let offset = text.floor_char_boundary(offset);
    offset - usize::from(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'))
}

fn edit(rng: &mut Rng, client: &mut Client, uri: &str, text: &mut String, lines: &[&str]) {
    let at = boundary(text, rng.usize(..=text.len()));
    let line_start = text[..at].rfind('\n').map_or(0, |end| end + 1);
    let line_end = text[at..].find('\n').map_or(text.len(), |end| at + end + 1);
    let (start, end, new) = match rng.u8(..3) {
        0 => (at, boundary(text, at + rng.usize(..3)), KEYS[rng.usize(..KEYS.len())]),
        _ if text.len() > 350 => (line_start, line_end, ""),
        _ => (line_start, line_start, lines[rng.usize(..lines.len())]),
    };
    client.change(uri, range(place(text, start), place(text, end)), new);
    text.replace_range(start..end, new);
}

fn agrees_with_a_fresh_start(uri: &str, lines: &[&str], edits: usize) {
    let mut rng = Rng::with_seed(edits as u64);
    let mut client = Client::offering(full_capabilities());
    let mut text = lines.concat();
    client.open(uri, &text);
    let mut findings_compared = 0;
    for _ in 0..edits / 500 {
        let mut requests = Vec::new();
        for step in 0..500 {
            edit(&mut rng, &mut client, uri, &mut text, lines);
            if rng.u8(..5) == 0 {
                let all: Vec<_> = requests_at(uri, (rng.u32(..12), rng.u32(..20))).collect();
                let (method, params) = rng.choice(all).unwrap();
                let id = client.begin(&method, params);
                requests.push((method, id));
                if rng.bool() {
                    client.notify("$/cancelRequest", json!({ "id": id }));
                }
            }
            // Lets results arrive between edits, or nearly all work would be cancelled unseen.
            if step % 25 == 0 {
                client.wait_for(|client| client.current(uri).map(drop));
            }
        }
        for (method, id) in requests {
            let code = client.response(id)["error"]["code"].as_i64();
            assert!(
                matches!(code, None | Some(-32800 | REFUSED))
                    || (code == Some(-32801) && method == "ltl-analyzer/panel"),
                "{method}: {code:?}"
            );
        }
        findings_compared += compare(&mut client, uri, &text);
    }
    assert!(findings_compared > edits / 500);
}

fn compare(client: &mut Client, uri: &str, text: &str) -> usize {
    // Or an error at the last edit would be held back for a while.
    client.save(uri);
    let mut fresh = Client::offering(full_capabilities());
    fresh.open(uri, text);
    let answers = |client: &mut Client| -> Vec<Value> {
        client.settle(uri);
        let params = json!({ "range": range((0, 0), (u32::MAX, 0)) });
        let methods = ["inlayHint", "documentSymbol", "semanticTokens/full"];
        methods.map(|method| client.ask(method, uri, params.clone())).into()
    };
    assert_eq!(answers(client), answers(&mut fresh), "{text}");

    // Findings across properties come a little later, to each in its own time.
    for _ in 0..600 {
        if client.current(uri) == fresh.current(uri) {
            break;
        }
        std::thread::sleep(std::time::Duration::from_millis(50));
        client.settle(uri);
        fresh.settle(uri);
    }
    assert_eq!(client.current(uri), fresh.current(uri), "{text}");
    fresh.current(uri).unwrap().len()
}

#[test]
fn in_the_native_format() {
    agrees_with_a_fresh_start(LTL, &NATIVE, 10_000);
}

#[test]
fn in_a_host_format() {
    agrees_with_a_fresh_start("untitled:model.pml", &PROMELA, 2_000);
}
