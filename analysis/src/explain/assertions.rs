//! What a hover says of an assertion's class, for simulation and for formal proof.

use ltl_grammar::host::assertion::{Directive, Facts};
use ltl_logic::Class;

use crate::base::wording::code;
use crate::lints::assertions::values;

/// It starts in lower case.
pub(super) fn cost(facts: &Facts, class: Class) -> &'static str {
    match (facts.directive, class.is_within(Class::Safety)) {
        (Directive::Cover, _) => {
            "one run that gets there is enough, in simulation or from a formal tool."
        }
        (Directive::Assert, true) => {
            "a violation shows after finitely many cycles. A simulation can find one, and a formal proof needs no search for cycles."
        }
        (Directive::Assert, false) => {
            "it is liveness, so a violation may take for ever to show. A simulation can only say that an attempt is still \
             open at its end, which some simulators count as an error. A formal proof must search for cycles, which is \
             slower, and often needs the inputs to be fair."
        }
        (_, true) => {
            "a formal tool leaves out the runs that violate it, from the cycle in which they do."
        }
        (_, false) => {
            "it is liveness, so it bears only on proofs of liveness, where it serves as fairness."
        }
    }
}

/// What the verdict rests on.
pub(super) fn setting(facts: &Facts) -> Option<String> {
    let sentences = [
        facts.clock.as_ref().map(|it| format!("A cycle is a tick of {}.", code(it))),
        values(facts).map(|it| format!("This is for {it}.")),
        facts.doubtful_call.as_ref().map(|it| {
            format!("{} is taken for a function. If it is a property of a package, give that with `--include`, or set `include_files`.", code(it))
        }),
    ];
    Some(sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")).filter(|it| !it.is_empty())
}
