//! The native `.ltl` format: Spot's formula lists, plus comments, past operators and statements.

mod description;
mod errors;
mod file;
mod foreign;
mod format;
mod glued;
mod layout;
mod lexer;
mod lily;
mod node;
mod notation;
mod statement;
mod summary;
mod surprises;
mod system;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub, unused_imports)]
    grammar,
    "/native/grammar.rs"
);

pub(crate) use self::description::LANGUAGE;
pub use file::{File, Placed};
pub use format::format;
pub use layout::tokens;
pub use lexer::is_plain_name;
pub use statement::{Reference, Statement, StatementKind, parse_formula};
#[doc(hidden)]
pub use summary::Summary;
pub use system::{Machine, Structure, Transition};
pub use token::{Keyword, LexError, Token, TokenKind};
