//! A document to findings, fixes and explanations. Knows nothing of LSP or of the terminal.

mod automaton;
mod code;
mod document;
mod explain;
mod facts;
mod files;
mod finding;
pub mod ide;
mod lints;
mod lower;
mod print;
mod property;
mod relations;
mod report;
mod rewrite;
mod settings;
mod systems;
mod trace;
mod wording;
mod written;

pub use automaton::NamedAutomaton;
pub use code::Code;
pub use document::{Document, Key};
pub use explain::Hover;
pub use facts::{Facts, UnderAssumptions};
pub use files::Encoding;
pub use finding::{Applicability, Finding, Fix, Related, Severity, safe_edits};
pub use ltl_grammar::{self as grammar, Dialect, Edit, Span};
pub use ltl_logic::{Budget, Cache, Cancel, Check, Class, Part, Undecided, Verdict};
pub use property::{Context, Property};
pub use relations::Relations;
pub use report::{Examination, Inline, Report, Schedule};
pub use rewrite::Refactoring;
pub use settings::Settings;
pub use systems::{Counterexample, ModelCheck, Move, NamedSystem, System, SystemFacts};
pub use trace::{Examples, Trace, Witness};
use wording::class_summary;

/// The stack that a thread needs to read, analyse or drop the deepest formula within the limits.
pub const STACK_SIZE: usize = 256 << 20;
