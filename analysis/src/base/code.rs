//! The codes of findings, with their names and usual levels. Each is explained beside its lint.

use crate::base::finding::Severity;

macro_rules! codes {
    ($($code:ident => ($name:literal, $severity:ident),)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($code,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$code,)*];

            pub fn name(self) -> &'static str {
                [$($name,)*][self as usize]
            }

            /// The usual level. A lint may report a milder case lower.
            pub fn severity(self) -> Severity {
                [$(Severity::$severity,)*][self as usize]
            }
        }
    };
}

codes! {
    SyntaxError => ("syntax-error", Error),
    UnknownName => ("unknown-name", Error),
    SurprisingParse => ("surprising-parse", Warning),
    NotAnalysed => ("not-analysed", Information),
    GeneralEmptiness => ("general-emptiness", Warning),
    CheaperForm => ("cheaper-form", Warning),
    Unsatisfiable => ("unsatisfiable", Warning),
    Tautology => ("tautology", Warning),
    VacuousSubformula => ("vacuous-subformula", Warning),
    StutterSensitive => ("stutter-sensitive", Warning),
    Conflict => ("conflict", Warning),
    Redundant => ("redundant", Hint),
    Violated => ("violated", Error),
    NeedsFairness => ("needs-fairness", Warning),
    DeadEnd => ("dead-end", Warning),
    NotMachineClosed => ("not-machine-closed", Warning),
    UnsoundView => ("unsound-view", Warning),
    Undecided => ("undecided", Hint),
    ImpossibleCondition => ("impossible-condition", Warning),
    CheaperCheck => ("cheaper-check", Information),
    FirstStepOnly => ("first-step-only", Warning),
    NarrowAlways => ("narrow-always", Warning),
    EventualImplication => ("eventual-implication", Warning),
    MisspeltAtom => ("misspelt-atom", Hint),
    MissingFairness => ("missing-fairness", Warning),
    UnsoundSymmetry => ("unsound-symmetry", Warning),
    RefusedByChecker => ("refused-by-checker", Error),
    ConstrainedLiveness => ("constrained-liveness", Hint),
    ChecksOneCycle => ("checks-one-cycle", Warning),
}

impl Code {
    pub fn from_name(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.name() == name)
    }
}
