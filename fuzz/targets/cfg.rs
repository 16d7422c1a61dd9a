//! A configuration of TLC, for the example module.

#![no_main]

use std::path::{Path, PathBuf};

use ltl_grammar::Dialect;
use ltl_grammar::host::{Includes, read};

#[allow(dead_code)]
#[path = "../../grammar/tests/host/laws.rs"]
mod laws;

struct Lock;

impl Includes for Lock {
    fn path(&self) -> Option<&Path> {
        Some(Path::new("Lock.cfg"))
    }

    fn read(&self, _: Option<&Path>, name: &str) -> Result<(PathBuf, String), String> {
        let module = include_str!("../../examples/hosts/Lock.tla");
        (name == "Lock.tla").then(|| (name.into(), module.to_owned())).ok_or("no such file".into())
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| laws::check_places(
    &read(Dialect::Tla, text, &Lock).unwrap(),
    text
));
