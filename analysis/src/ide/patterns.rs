//! The specification patterns of Dwyer, Avrunin and Corbett, each in a form of its own class.
//!
//! A scope holds the step of `start` but not that of `end`. Where `end` is known to come, every
//! `U` that waits for something before it can be a `W`, and that makes the pattern safety.

use ltl_logic::Class::{self, *};

pub(super) struct Pattern {
    pub(super) name: &'static str,
    pub(super) meaning: &'static str,
    /// Of `globally`.
    class: Class,
    globally: &'static str,
    /// Up to `end`, or for ever if it never comes.
    until_end: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    Globally,
    Before,
    After,
    Between,
    AfterUntil,
}

pub(super) const PATTERNS: [Pattern; 11] = [
    Pattern {
        name: "absence",
        meaning: "bad never holds",
        class: Safety,
        globally: "G !bad",
        until_end: "!bad W end",
    },
    Pattern {
        name: "universality",
        meaning: "good always holds",
        class: Safety,
        globally: "G good",
        until_end: "good W end",
    },
    Pattern {
        name: "existence",
        meaning: "goal eventually holds",
        class: Guarantee,
        globally: "F goal",
        until_end: "!end U (goal & !end)",
    },
    Pattern {
        name: "bounded existence",
        meaning: "on holds in at most two stretches",
        class: Safety,
        globally: "!on W (on W (!on W (on W G !on)))",
        until_end: "!on W (end | (on W (end | (!on W (end | (on W (end | (!on W end))))))))",
    },
    Pattern {
        name: "precedence",
        meaning: "no effect before its cause",
        class: Safety,
        globally: "!effect W cause",
        until_end: "!effect W (cause | end)",
    },
    Pattern {
        name: "response",
        meaning: "every cause leads to an effect",
        class: Recurrence,
        globally: "G(cause -> F effect)",
        until_end: "(cause -> (!end U (effect & !end))) W end",
    },
    Pattern {
        name: "precedence chain of causes",
        meaning: "no effect before first and then second",
        class: Safety,
        globally: "!effect W (first & !effect & X(!effect W second))",
        until_end: "!effect W (end | (first & !effect & X(!effect W (second | end))))",
    },
    Pattern {
        name: "precedence chain of effects",
        meaning: "no first and then second before their cause",
        class: Safety,
        globally: "(first -> X G !second) W cause",
        until_end: "(first -> X(!second W end)) W (cause | end)",
    },
    Pattern {
        name: "response chain of causes",
        meaning: "first and then second lead to an effect",
        class: Recurrence,
        globally: "G(first -> X(!second W (second & F effect)))",
        until_end: "(first -> X(!second W (end | (second & (!end U (effect & !end)))))) W end",
    },
    Pattern {
        name: "response chain of effects",
        meaning: "every cause leads to first and then second",
        class: Recurrence,
        globally: "G(cause -> F(first & X F second))",
        until_end: "(cause -> (!end U (first & !end & X(!end U (second & !end))))) W end",
    },
    Pattern {
        name: "constrained chain",
        meaning: "every cause leads to first and then second, with no bad between",
        class: Recurrence,
        globally: "G(cause -> F(first & !bad & X(!bad U second)))",
        until_end: "(cause -> (!end U (first & !bad & !end & X((!bad & !end) U (second & !end))))) W end",
    },
];

impl Scope {
    pub(super) const ALL: [Scope; 5] =
        [Scope::Globally, Scope::Before, Scope::After, Scope::Between, Scope::AfterUntil];

    /// Goes after a pattern's name.
    pub(super) fn suffix(self) -> &'static str {
        match self {
            Scope::Globally => "",
            Scope::Before => " before end",
            Scope::After => " after start",
            Scope::Between => " between start and end",
            Scope::AfterUntil => " after start until end",
        }
    }

    /// Goes before a pattern's meaning.
    pub(super) fn introduction(self) -> &'static str {
        match self {
            Scope::Globally => "Over the whole run",
            Scope::Before => "Before the first end, if there is one",
            Scope::After => "From the first start on",
            Scope::Between => "From each start to the next end, if there is one",
            Scope::AfterUntil => "From each start to the next end, or for ever if there is none",
        }
    }
}

impl Pattern {
    /// In the native syntax. The atoms are the words of the meaning and of the scope.
    pub(super) fn formula(&self, scope: Scope) -> String {
        let Pattern { globally, until_end, .. } = self;
        let weakened = until_end.replace(" U ", " W ");
        match scope {
            Scope::Globally => (*globally).into(),
            Scope::Before if self.class == Guarantee => weakened,
            Scope::Before => format!("F end -> ({weakened})"),
            Scope::After if globally.starts_with('G') => format!("G(start -> {globally})"),
            Scope::After if self.class == Guarantee => format!("F start -> F(start & {globally})"),
            Scope::After => format!("!start W (start & ({globally}))"),
            Scope::Between if self.class == Guarantee => {
                format!("G((start & !end) -> ({weakened}))")
            }
            Scope::Between => format!("G((start & !end & F end) -> ({weakened}))"),
            Scope::AfterUntil => format!("G((start & !end) -> ({until_end}))"),
        }
    }

    pub(super) fn class(&self, scope: Scope) -> Class {
        match (scope, self.class) {
            (Scope::Before | Scope::Between, _) => Safety,
            (Scope::After, Guarantee) => Obligation,
            (Scope::AfterUntil, Guarantee) => Recurrence,
            (_, class) => class,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Budget, Cache, Context, Dialect, Document};

    /// Whatever is satisfiable together with `F fresh` is not safety, so not bounded.
    #[track_caller]
    fn assert_valid(formula: &str) {
        let document = Document::new(Dialect::Ltl, format!("!({formula}) & F fresh"), None);
        let context = Context { budget: &Budget::default(), cache: &Cache::default() };
        let verdict = document.property(0).classify(&context).unwrap();
        assert_eq!(verdict.class(), Some(Bounded), "{formula}");
    }

    #[test]
    fn the_scopes_of_a_pattern_say_the_same() {
        for pattern in &PATTERNS {
            let Pattern { globally, until_end, .. } = pattern;
            let [_, before, after, between, _] = Scope::ALL.map(|scope| pattern.formula(scope));
            assert_valid(&format!("G !end -> (({until_end}) <-> ({globally}))"));
            assert_valid(&format!("({before}) <-> (F end -> ({until_end}))"));
            assert_valid(&format!("({after}) <-> (!start W (start & ({globally})))"));
            assert_valid(&format!("({between}) <-> G(start & !end -> ({before}))"));
        }
    }
}
