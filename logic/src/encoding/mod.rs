//! The form that the decision procedures work on: shared nodes over free variables.

pub(crate) mod arena;
pub(crate) mod bits;
pub(crate) mod encoder;
pub(crate) mod word;
