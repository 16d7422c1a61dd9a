//! The structure that docs/architecture.md describes, checked against the source.

use std::path::{Path, PathBuf};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// Each Rust file under a folder, without its tests.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let read = |path: PathBuf| {
        if path.is_dir() {
            return sources(&path);
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests").next().unwrap().to_owned();
        if path.ends_with("testing.rs") { Vec::new() } else { vec![(path, code)] }
    };
    folder.read_dir().unwrap().flat_map(|entry| read(entry.unwrap().path())).collect()
}

fn first_word(text: &str) -> &str {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
}

fn words_after<'a>(text: &'a str, mark: &str) -> Vec<&'a str> {
    text.split(mark).skip(1).map(first_word).collect()
}

/// What follows each `crate::`. A list in braces counts as its items.
fn imports(code: &str) -> Vec<&str> {
    let heads = code.split("crate::").skip(1).map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').map(str::trim).collect(),
        None => vec![rest],
    });
    heads.flatten().map(first_word).filter(|head| !head.is_empty()).collect()
}

/// What in the code of the last of `layers` reaches past them. The methods of `api.rs` do, since
/// they call into every layer without an import.
fn breaches(code: &str, layers: &[&str], api: &[&str]) -> Vec<String> {
    let upward = imports(code).into_iter().filter(|head| !layers.contains(head));
    let called = ["property.", "document.", "system."].map(|it| words_after(code, it)).concat();
    let hidden = called.into_iter().filter(|name| api.contains(name));
    let hidden = hidden.filter(|name| code.contains(&format!(".{name}(")));
    upward.chain(hidden).map(str::to_owned).collect()
}

#[test]
fn each_layer_uses_only_those_below_it() {
    let folder = Path::new(ROOT).join("analysis/src");
    let read = |name| std::fs::read_to_string(folder.join(name)).unwrap();
    let (root, api) = (read("lib.rs"), read("api.rs"));
    let mut layers = words_after(&root, "mod ");
    assert_eq!(layers.pop(), Some("api"));
    assert!(layers.len() >= 9, "{layers:?}");
    let api = words_after(&api, "pub fn ");
    for (height, layer) in layers.iter().enumerate() {
        for (path, code) in sources(&folder.join(layer)) {
            let found = breaches(&code, &layers[..=height], &api);
            assert!(found.is_empty(), "{} reaches above its layer for {found:?}", path.display());
        }
    }
}

#[test]
fn a_planted_breach_is_found() {
    let code = "use crate::{base, ide}; use crate::Code; crate::lints::run(property.facts(it));";
    assert_eq!(breaches(code, &["base"], &["facts"]), ["ide", "Code", "lints", "facts"]);
}

#[test]
fn a_host_is_named_only_by_the_grammar_and_by_the_driver_of_its_checker() {
    let folders = ["analysis/src", "logic/src", "server/src"];
    let files = folders.into_iter().flat_map(|folder| sources(&Path::new(ROOT).join(folder)));
    let is_host =
        |name: &&str| name.starts_with(char::is_uppercase) && !["Ltl", "ALL"].contains(name);
    let naming: Vec<PathBuf> = files
        .filter(|(_, code)| words_after(code, "Dialect::").iter().any(is_host))
        .map(|(path, _)| path)
        .collect();
    assert!(naming.len() <= 2, "ask the dialect's description instead: {naming:#?}");
}
