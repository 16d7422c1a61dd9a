//! What an editor asks about a place in a document, in bytes and plain data. Each feature has a file.

mod branching;
mod completion;
mod cursor;
mod formatting;
mod highlighting;
mod hover;
mod includes;
mod inlay_hints;
mod names;
mod navigation;
mod operators;
mod panel;
mod patterns;
mod rename;
mod selection;
mod symbols;
mod systems;
#[cfg(test)]
mod testing;
mod unfinished;

#[doc(hidden)]
pub use crate::rewrite::{extract_definition, inline_definition};
pub use completion::{Completion, CompletionKind, PATTERN_SIGN, completions};
pub use formatting::{format, format_range};
pub use highlighting::{Highlight, highlights};
pub use hover::hover;
#[doc(hidden)]
pub use includes::{Place, Project};
pub use inlay_hints::{InlayHint, inlay_hint};
pub use navigation::{Occurrences, occurrences};
#[doc(hidden)]
pub use panel::property_near;
pub use panel::{Panel, panel};
pub use rename::{rename, renameable};
pub use selection::{properties_in, selection_ranges};
pub use symbols::{Symbol, SymbolKind, symbols};
pub use systems::reads_other_files;
pub use unfinished::may_be_unfinished;
