//! Text to syntax trees with spans, and back. Knows nothing of automata or of LSP.

mod dialect;
mod digest;
pub mod hoa;
pub mod host;
mod language;
pub mod native;
mod print;
mod quoting;
mod slips;
mod span;
mod text;
mod tree;
mod walk;

pub use dialect::Dialect;
pub use digest::Digest;
#[doc(hidden)]
pub use language::{Language, Sections, Usage};
pub use print::{Printed, Printer, Shape};
#[doc(hidden)]
pub use quoting::{code, one_line};
#[doc(hidden)]
pub use slips::nearest;
pub use span::Span;
pub use text::{apply_edits, line_ending};
pub use tree::*;
