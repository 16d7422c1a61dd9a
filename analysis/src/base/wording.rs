//! The plain words that findings, hovers and explanations share.

use ltl_logic::{Check, Class};

pub(crate) use ltl_grammar::{code, nearest, one_line};

macro_rules! class_sentences {
    ($($class:ident => $meaning:literal, $cost:literal;)*) => {
        /// What a class means, as a sentence without its full stop.
        pub(crate) fn class_meaning(class: Class) -> &'static str {
            match class { $(Class::$class => $meaning,)* }
        }

        /// What a class means and what it costs, in one sentence.
        pub(crate) fn class_summary(class: Class) -> &'static str {
            match class { $(Class::$class => concat!($meaning, ", so ", $cost, "."),)* }
        }
    };
}

class_sentences! {
    Bounded => "It is settled, one way or the other, after finitely many steps", "a reachability check is enough";
    Safety => "Every violation shows up after finitely many steps", "a reachability check is enough";
    Guarantee => "Every success shows up after finitely many steps, but a violation may take for ever",
        "a checker needs a simple search for cycles";
    Obligation => "It combines things that must never happen with things that must happen once",
        "a checker needs a simple search for cycles";
    Recurrence => "Something must happen again and again", "a checker needs a simple search for cycles";
    Persistence => "Something must hold from some point on",
        "a checker needs the general search for cycles, the most expensive kind";
    Reactivity => "It depends both on what keeps happening and on what stops",
        "a checker needs the general search for cycles, the most expensive kind";
}

pub(crate) fn check_phrase(check: Check) -> &'static str {
    match check {
        Check::Reachability => "a reachability check",
        Check::Weak => "a simple search for cycles",
        Check::General => "the general search for cycles",
    }
}

/// `1 argument`, `2 arguments`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a, b and c`.
pub(crate) fn list(items: &[String]) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => items.concat(),
    }
}

/// [`code`], if the text is short enough to be read inside a sentence.
pub(crate) fn short_code(text: &str) -> Option<String> {
    Some(code(text)).filter(|code| code.chars().count() <= 72)
}
