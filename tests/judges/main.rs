//! The real NuSMV and SPIN as judges of what we say about their files.

mod models;
mod no_harm;
mod presence;
mod refusals;
mod spin_fixes;
mod tools;
