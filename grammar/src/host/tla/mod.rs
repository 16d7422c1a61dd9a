//! The temporal formulas of TLA+ modules, and what TLC's configurations do with them.

mod checked_names;
mod conditions;
mod config;
mod conjuncts;
mod cursor;
mod definitions;
mod description;
mod expressions;
mod form;
mod lexer;
mod library;
mod meaning;
mod module;
mod project;
mod proofs;
mod property;
mod run;
mod scope;
mod sets;
mod sites;
mod surprises;
mod symbols;
mod syntax;
mod translate;
mod units;
mod uses;
mod wording;

use std::path::Path;

pub(crate) use self::description::LANGUAGE;
use super::{HostFile, Includes};

fn is_named_as_config(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("cfg"))
}

fn is_foreign(path: &Path, text: &str) -> bool {
    is_named_as_config(path) && !config::is_config(text)
}

fn read(text: &str, includes: &dyn Includes) -> HostFile {
    match includes.path() {
        Some(path) if is_foreign(path, text) => HostFile::default(),
        Some(path) if is_named_as_config(path) => checked_names::read(text, includes),
        _ if lexer::next_header(text, 0).is_none() && config::is_config(text) => {
            checked_names::read(text, includes)
        }
        _ => definitions::read(text, includes),
    }
}
