//! A document to findings, fixes and explanations. Knows nothing of LSP or of the terminal.
//!
//! The folders are layers, listed from the bottom up. Each imports only from those before it.

mod base;

mod document;

mod verdicts;

mod export;

mod rewrite;

mod lints;

mod report;

mod explain;

pub mod ide;

mod api;

pub use base::code::Code;
pub use base::files::Encoding;
pub use base::finding::{Applicability, Finding, Fix, Key, Related, Severity, safe_edits};
pub use base::settings::Settings;
pub use document::{Document, Property, System};
pub use explain::{Facts, Hover, SystemFacts, UnderAssumptions};
pub use export::{NamedAutomaton, NamedSystem};
#[doc(hidden)]
pub use export::{Syntax, spell};
pub use lints::relations::Relations;
pub use ltl_grammar::{self as grammar, Dialect, Edit, Span};
pub use ltl_logic::{Budget, Cache, Cancel, Check, Class, Part, Undecided, Verdict};
#[doc(hidden)]
pub use report::Listed;
pub use report::{Examination, Inline, Report, Schedule};
pub use rewrite::Refactoring;
pub use verdicts::Context;
#[doc(hidden)]
pub use verdicts::comparison::{Comparison, Strength};
#[doc(hidden)]
pub use verdicts::lower::lower_all;
pub use verdicts::systems::{Counterexample, ModelCheck, Move};
pub use verdicts::trace::{Examples, Trace, Witness};
#[doc(hidden)]
pub use verdicts::{evaluation::Evaluation, word::Word};

/// The stack that a thread needs to read, analyse or drop the deepest formula within the limits.
pub const STACK_SIZE: usize = 256 << 20;
