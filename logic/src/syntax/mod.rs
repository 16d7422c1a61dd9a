//! Formulas as their authors write them, the words that they speak of, and the classes.

pub(crate) mod alphabet;
pub(crate) mod build;
pub(crate) mod class;
pub(crate) mod formula;
pub(crate) mod lasso;
pub(crate) mod sites;
