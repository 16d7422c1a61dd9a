//! What the last release did with files that it could read or had written, today's binary does too.
//! `tests/released/record.py` made the record.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::{BINARY, Folder, Run};

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/released");

/// Their values may be replaced by others that are just as right.
const FREE: &[&str] = &[
    "message",
    "title",
    "text",
    "markdown",
    "ms",
    "states",
    "edits",
    "related",
    "rewrite",
    "safety_part",
    "liveness_part",
    "satisfying",
    "violating",
    "witnesses",
    "counterexample",
    "version",
    "semanticVersion",
];

/// Whether `now` has every key of `before`, with the same values unless they are free.
fn keeps(before: &Value, now: &Value, is_free: bool) -> bool {
    match (before, now) {
        (Value::Object(before), Value::Object(now)) => before.iter().all(|(key, value)| {
            now.get(key).is_some_and(|it| keeps(value, it, is_free || FREE.contains(&key.as_str())))
        }),
        (Value::Array(before), Value::Array(now)) if is_free => {
            before.iter().zip(now).all(|(before, now)| keeps(before, now, true))
        }
        (Value::Array(before), Value::Array(now)) => {
            before.iter().all(|before| now.iter().any(|now| keeps(before, now, false)))
        }
        (Value::Null, _) => true,
        _ if is_free => std::mem::discriminant(before) == std::mem::discriminant(now),
        _ => before == now,
    }
}

#[test]
fn every_released_command_flag_key_and_file_still_works() {
    let record = std::fs::read_to_string(Path::new(RELEASED).join("runs.jsonl")).unwrap();
    assert!(record.lines().count() > 20);
    for before in record.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let list = |key: &str| before[key].as_array().into_iter().flatten();
        let arguments: Vec<&str> = list("arguments").filter_map(Value::as_str).collect();
        let mut command: Command = Folder::with(&[]).command(BINARY, &arguments);
        let run = Run::of(command.current_dir(Path::new(RELEASED).join("files")), "");
        assert_eq!(run.status, before["status"].as_i64().unwrap_or(0) as i32, "{arguments:?}");
        let words: Vec<&str> = run.stdout.split([' ', ',', '\n']).collect();
        for flag in list("words").filter_map(Value::as_str) {
            assert!(words.contains(&flag), "{arguments:?} lost {flag}");
        }
        let printed = serde_json::Deserializer::from_str(&run.stdout).into_iter::<Value>();
        let printed: Vec<Value> = printed.map_while(Result::ok).collect();
        for row in list("json") {
            let is_kept = printed.iter().any(|now| keeps(row, now, false));
            assert!(is_kept, "{arguments:?} no longer prints\n{row}\nbut\n{}", run.stdout);
        }
    }
}

#[test]
fn a_lost_key_and_a_changed_value_are_noticed() {
    let before = serde_json::json!({ "class": "safety", "fix": { "title": "a" } });
    let kept = |now: &str| keeps(&before, &serde_json::from_str(now).unwrap(), false);
    assert!(kept(r#"{ "class": "safety", "fix": { "title": "b" }, "new": 1 }"#));
    assert!(!kept(r#"{ "class": "guarantee", "fix": { "title": "a" } }"#));
    assert!(!kept(r#"{ "class": "safety", "fix": {} }"#));
}
