//! Formulas to verdicts: classes, witnesses, rewrites and automata. Knows nothing of text or files.

mod automata;
mod budget;
mod classify;
mod encoding;
mod facts;
mod models;
mod prover;
mod rewrite;
mod search;
mod symbolic;
mod syntax;
pub mod system;
#[cfg(test)]
mod testing;

pub use automata::export::{Automaton, Edge, Part, State, Strength};
pub use budget::{Budget, Cancel, Undecided};
pub use classify::witness::Witness;
pub use classify::{Cache, Verdict};
#[doc(hidden)]
pub use facts::{Difference, Specification};
pub use facts::{UntilRelease, connected_groups};
pub use prover::Prover;
pub use rewrite::Target;
pub use syntax::alphabet::Alphabet;
pub use syntax::class::{Check, Class};
pub use syntax::formula::{Atom, Binary, Formula, Kind, Unary};
pub use syntax::lasso::{Lasso, Letter};
