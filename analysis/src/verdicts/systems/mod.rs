//! Systems and views as the logic sees them, and the verdicts of their properties.

mod judgement;
mod model;
mod remedy;
mod runs;

pub use judgement::ModelCheck;
pub(crate) use judgement::{Answer, Question, model_check, names_of};
pub(crate) use model::{Model, Obstacle, hoa_labels};
pub(crate) use remedy::Remedy;
pub use runs::{Counterexample, Move};
