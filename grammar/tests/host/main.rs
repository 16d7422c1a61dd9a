//! The readers of other tools' files: NuSMV, Promela, TLSF and HOA.

mod corpus;
mod hoa;
mod limits;
mod mutations;
mod preprocessor;
#[path = "../../../tests/judges/presence.rs"]
mod presence;
mod promela;
mod smv;
mod support;
mod tlsf;
