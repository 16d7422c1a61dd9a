//! The modules that come with the TLA+ tools, and so are in no project.

/// What a name of such a module is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Builtin {
    Constant,
    /// It may give another value each time, or have an effect.
    Impure,
    Variable,
    Temporal,
}

/// The modules that each extends, and the names that it defines. Operators such as `+` need no entry.
const STANDARD: &[(&str, &str, &str)] = &[
    ("Naturals", "", "Nat ℕ"),
    ("Integers", "Naturals", "Int ℤ"),
    ("Reals", "Integers", "Real ℝ Infinity"),
    ("RealTime", "Reals", "now RTBound RTnow"),
    ("Sequences", "", "Seq Len Append Head Tail SubSeq SelectSeq"),
    ("FiniteSets", "", "IsFiniteSet Cardinality"),
    (
        "TLC",
        "",
        "Print PrintT Assert JavaTime TLCGet TLCSet Permutations SortSeq RandomElement Any ToString TLCEval",
    ),
    (
        "Bags",
        "TLC",
        "IsABag BagToSet SetToBag BagIn EmptyBag BagUnion SubBag BagOfAll BagCardinality CopiesIn",
    ),
];

/// These define no temporal operator. Their names differ from release to release, so any name that
/// nothing else defines is taken to be theirs.
const OPEN: &str = "Apalache BagsExt Bitwise Combinatorics CSV DifferentialEquations DyadicRationals \
    FiniteSetsExt FiniteSetTheorems Folds Functions FunctionTheorems Graphs GraphViz HTML IOUtils Json \
    NaturalsInduction Randomization Relation SequencesExt SequencesExtTheorems SequenceTheorems ShiViz \
    Statistics SVG TLAPS TLCExt Toolbox UndirectedGraphs Variants VectorClocks WellFoundedInduction";

const IMPURE: [&str; 8] = ["TLC", "Print", "Random", "IO", "CSV", "JavaTime", "Assert", "Trace"];

pub(super) fn has(module: &str) -> bool {
    is_open(module) || STANDARD.iter().any(|(name, ..)| *name == module)
}

pub(super) fn is_open(module: &str) -> bool {
    OPEN.split_whitespace().any(|name| name == module)
}

/// What `name` is, if a standard module defines it or takes it from another.
pub(super) fn lookup(module: &str, name: &str) -> Option<Builtin> {
    let (_, extended, names) = STANDARD.iter().find(|(own, ..)| *own == module)?;
    if names.split(' ').any(|own| own == name) { Some(kind(name)) } else { lookup(extended, name) }
}

pub(super) fn kind(name: &str) -> Builtin {
    match name {
        "now" => Builtin::Variable,
        "RTBound" | "RTnow" => Builtin::Temporal,
        _ if IMPURE.iter().any(|start| name.starts_with(start)) => Builtin::Impure,
        _ => Builtin::Constant,
    }
}
