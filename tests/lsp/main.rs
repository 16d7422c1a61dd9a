//! The language server, as an editor meets it: the real binary over stdio.

mod actions;
mod client;
mod exploring;
mod features;
mod includes;
#[cfg(unix)]
mod lenses;
mod protocol;
mod random_edits;
mod settings;
mod systems;
mod typing;
