//! The codes of findings. Each is described beside the lint that reports it.

use crate::Severity;
use crate::lints::*;

pub(crate) struct Description {
    pub(crate) name: &'static str,
    pub(crate) severity: Severity,
    pub(crate) summary: &'static str,
    pub(crate) explanation: &'static str,
}

macro_rules! codes {
    ($($code:ident => $description:path,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($code,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$code,)*];

            fn description(self) -> &'static Description {
                match self {
                    $(Code::$code => &$description,)*
                }
            }
        }
    };
}

codes! {
    SyntaxError => reading::SYNTAX_ERROR,
    UnknownName => reading::UNKNOWN_NAME,
    SurprisingParse => reading::SURPRISING_PARSE,
    NotAnalysed => reading::NOT_ANALYSED,
    GeneralEmptiness => general_emptiness::DESCRIPTION,
    CheaperForm => cheaper_form::DESCRIPTION,
    Unsatisfiable => unsatisfiable::DESCRIPTION,
    Tautology => tautology::DESCRIPTION,
    VacuousSubformula => vacuous_subformula::DESCRIPTION,
    StutterSensitive => stutter_sensitive::DESCRIPTION,
    Conflict => conflict::DESCRIPTION,
    Redundant => redundant::DESCRIPTION,
    Violated => violated::DESCRIPTION,
    NeedsFairness => needs_fairness::DESCRIPTION,
    DeadEnd => dead_end::DESCRIPTION,
    NotMachineClosed => not_machine_closed::DESCRIPTION,
    UnsoundView => unsound_view::DESCRIPTION,
    Undecided => undecided::DESCRIPTION,
    ImpossibleCondition => impossible_condition::DESCRIPTION,
}

impl Code {
    pub fn from_name(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.name() == name)
    }

    pub fn name(self) -> &'static str {
        self.description().name
    }

    /// The usual level. A lint may report a milder case lower.
    pub fn severity(self) -> Severity {
        self.description().severity
    }

    /// One sentence.
    pub fn summary(self) -> &'static str {
        self.description().summary
    }

    /// Why it matters and what to do, in Markdown.
    pub fn explanation(self) -> &'static str {
        self.description().explanation
    }
}
