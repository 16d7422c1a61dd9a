//! Checks the properties of a model on the user's own checker, each by the cheapest route that gives
//! the checker's own verdict. This crate serves only our binary, and its API is not promised.

#![doc(hidden)]

mod janitor;
mod model;
mod nusmv;
mod outcome;
mod process;
mod programs;
mod question;
mod source;
mod spin;
mod tlc;

use std::path::PathBuf;
use std::time::Duration;

use ltl_grammar::Dialect;
pub use model::{Checkable, Model};
pub use outcome::{Counterexample, Outcome, Place, Problem, Step};
pub use process::stop_all;

/// What the user has asked for. None of it ever comes from a file of the project.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The checker's program. Otherwise it is looked for on the `PATH`.
    pub checker: Option<PathBuf>,
    /// Check each property as written.
    pub is_plain: bool,
    /// SPIN's weak fairness among processes.
    pub is_weakly_fair: bool,
    /// The folder in which to leave the generated files.
    pub keep: Option<PathBuf>,
    /// For each property.
    pub timeout: Option<Duration>,
}

/// How one checker is driven.
struct Driver {
    /// The name of its editor setting.
    setting: &'static str,
    /// The names that its program goes by, the preferred one first.
    programs: &'static [&'static str],
    how_to_install: &'static str,
    reading: Reading,
    check: fn(&model::Task, &mut Outcome) -> Result<(), process::Stop>,
}

enum Reading {
    /// The model is made one text. It goes through the C preprocessor if this says that it must.
    AsOneText(fn(&str) -> bool),
    /// The text is read where it lies, and names the other files of the model.
    InPlace,
}

fn driver(dialect: Dialect) -> Option<&'static Driver> {
    match dialect {
        Dialect::Smv => Some(&nusmv::DRIVER),
        Dialect::Promela => Some(&spin::DRIVER),
        Dialect::Tla => Some(&tlc::DRIVER),
        _ => None,
    }
}

/// The name of the setting for this dialect's checker. `None` if it has no checker.
pub fn setting(dialect: Dialect) -> Option<&'static str> {
    driver(dialect).map(|driver| driver.setting)
}
