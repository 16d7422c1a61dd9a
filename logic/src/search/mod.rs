//! Guessed words and the SAT solver. These methods are quick, and none is complete.

pub(crate) mod bounded;
pub(crate) mod lanes;
pub(crate) mod sampling;
mod sat;
pub(crate) mod suffixes;
#[cfg(test)]
mod tests;
mod windows;
