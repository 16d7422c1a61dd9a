//! What the targets of the host formats share.

use std::path::{Path, PathBuf};

use ltl_grammar::Dialect;
use ltl_grammar::host::{Includes, read};

#[path = "../../grammar/tests/host/laws.rs"]
mod laws;

/// A name that ends in `.h` is the document's second half, which may include itself.
struct SecondHalf<'a>(&'a str);

impl Includes for SecondHalf<'_> {
    fn read(&self, _: Option<&Path>, name: &str) -> Result<(PathBuf, String), String> {
        let half = &self.0[self.0.floor_char_boundary(self.0.len() / 2)..];
        name.ends_with(".h").then(|| (name.into(), half.to_owned())).ok_or("no such file".into())
    }
}

pub fn check(dialect: Dialect, text: &str) {
    let check = if dialect.language().is_translated { laws::check_places } else { laws::check };
    check(&read(dialect, text, &SecondHalf(text)).unwrap(), text);
}
