//! The limits past which a reader refuses, so that no input hangs it or overflows its stack.

/// Levels of operators and brackets in a formula, after expansion.
pub(super) const NESTING: usize = 2_000;
/// Bytes in a name, a number or a string. Expansion copies them.
pub(super) const TOKEN_BYTES: usize = 1_000;
/// An expansion is charged one step more for each so many bytes of a name.
pub(super) const BYTES_PER_STEP: usize = 64;
/// The stack that the readers run on: enough for [`NESTING`] and [`TLSF_DEPTH`] in a debug build.
pub(super) const STACK_BYTES: usize = 64 << 20;

/// Tokens handled in expanding one use of a macro.
pub(super) const MACRO_TOKENS: usize = 100_000;
/// Tokens handled for all macros of a file. As many again are kept back for its properties.
pub(super) const MACRO_TOKENS_IN_FILE: usize = 1_000_000;
/// Macro uses inside macro arguments, and brackets in an `#if`.
pub(super) const MACRO_NESTING: usize = 200;
pub(super) const INCLUDE_DEPTH: usize = 64;
pub(super) const INCLUDED_FILES: usize = 1_000;
pub(super) const INCLUDED_BYTES: usize = 8 << 20;

/// A `DEFINE` with more tokens, or more nodes once expanded, stays an opaque atom.
pub(super) const DEFINE_SIZE: usize = 200;
/// So does one that is reached through more `DEFINE`s.
pub(super) const DEFINE_DEPTH: usize = 32;
/// Names of the form `instance.member` that are offered for completion.
pub(super) const INSTANCE_MEMBERS: usize = 20_000;

/// Evaluation steps for one TLSF clause, and nodes in its expansion.
pub(super) const TLSF_STEPS: usize = 1_000_000;
/// The same for all clauses together. Past it, only small clauses are still read.
pub(super) const TLSF_STEPS_IN_FILE: usize = 3_000_000;
/// Evaluations in progress at once, through recursive definitions.
pub(super) const TLSF_DEPTH: usize = 4_000;

/// Levels of operators in a TLA+ formula, with its definitions written out.
pub(super) const TLA_DEPTH: usize = 2_000;
/// The parts that are visited in reading one module under one configuration.
pub(super) const TLA_STEPS: usize = 3_000_000;
/// The uses of `INSTANCE` that are told apart.
pub(super) const TLA_INSTANCES: usize = 100_000;
/// The modules and configurations of a folder that are looked at to see which belong together.
pub(super) const TLA_NEIGHBOURS: usize = 200;

/// `` `include `` lines that are carried out. A header with a guard is often met many times.
pub(super) const SVA_INCLUDES: usize = 10_000;
/// Levels of operators in an assertion, with its named properties written out.
pub(super) const SVA_NESTING: usize = 300;
/// Cycles in one delay or repetition, and in all that follow one another.
pub(super) const SVA_BOUND: u64 = 4_000;
pub(super) const SVA_REACH: u64 = 4_200;
/// Repetitions of a sequence of several cycles, or of `[->n]` and `[=n]`.
pub(super) const SVA_UNROLLED: u64 = 256;
/// Parts of sequences that one assertion is written out to.
pub(super) const SVA_STEPS: usize = 20_000;
