//! The real NuSMV, SPIN, TLC and slang as judges of what we say about their files.

mod model_check;
mod models;
mod no_harm;
mod presence;
mod refusals;
mod same_verdict;
mod spin_fixes;
mod systems;
mod tlc;
mod tools;
mod twins;
