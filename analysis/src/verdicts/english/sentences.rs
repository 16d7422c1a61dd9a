//! The sentence for each shape of formula. The first that fits is taken.
//!
//! In a shape, `p`, `q` and `r` stand for short conditions on one step, and `a` and `b` for anything.
//! In a sentence, `@` is the step at which the formula is judged, and each further line is an item
//! of a list. `{a}` always ends its line, so that there is no doubt about how far it reaches.
//!
//! | Slot | For `x` | For `!x` | For `x & y` |
//! |---|---|---|---|
//! | `{p}` | x | (not x) | (x and y) |
//! | `{p+}` | x holds | x is false | (x and y) holds |
//! | `{p?}` | x | x is false | (x and y) |
//! | `{p,}` | x | x is false | x and y |

/// Those that are right only at the first step of a run.
pub(super) const AT_THE_START: &[(&str, &str)] = &[
    ("G !(p & q)", "{p} and {q} never hold at the same step"),
    ("G !p", "{p} never holds"),
    ("!F p", "{p} never holds"),
    ("G(p -> q)", "whenever {p,}, then {q?} at that same step"),
    ("G(p -> a)", "whenever {p,}, then {a}"),
    (
        "G((p & F q) -> (a U q))",
        "whenever {p,}, provided that {q+} at that step or later, then at every step from there until just before {q+}, {a}",
    ),
    ("G((p & F q) -> a)", "whenever {p,}, provided that {q+} at that step or later, then {a}"),
    ("G p", "{p+} at every step"),
    ("F p", "{p+} at some step, the first or a later one"),
    ("X p", "{p+} at the step after the first"),
    ("p -> q", "if {p+} at the first step, then {q+} at that same step"),
    ("p", "{p+} at the first step"),
    ("F q -> (p U q)", "if {q} ever holds, then {p+} at every step before the first one with {q}"),
    ("F q -> (a U q)", "if {q} ever holds, then at every step before the first one with {q}, {a}"),
    ("F p -> a", "if {p} ever holds, then {a}"),
    ("!p W q", "{p} does not hold before the first step with {q}, which need not come"),
    (
        "!p W (p W (!p W (p W G !p)))",
        "{p} holds in at most two unbroken stretches of steps, of which the last may never end",
    ),
];

pub(super) const ANYWHERE: &[(&str, &str)] = &[
    (
        "!p W (p W (!p W (p W G !p)))",
        "from @ on, {p} holds in at most two unbroken stretches of steps, of which the last may never end",
    ),
    (
        "(!p & !q) U (q | ((p & !q) U (q | ((!p & !q) U (q | ((p & !q) U (q | (!p U q))))))))",
        "{q+} at @ or later, and until just before then {p} holds in at most two unbroken stretches of steps",
    ),
    ("G F p", "{p+} infinitely often"),
    ("F G p", "from some step on, {p+} for ever"),
    ("G(p -> a)", "from @ on, whenever {p,}, then {a}"),
    ("G p", "{p+} at @ and at every later one"),
    ("F p", "{p?} at @ or later"),
    ("X p", "{p?} at the next step"),
    ("X F p", "{p+} at some step after @, not counting @ itself"),
    ("p", "{p+}"),
    ("p U q", "{q+} at @ or later, and until just before then {p+} at every step"),
    ("p W q", "{p+} from @ until just before {q+}, or for ever if that never happens"),
    ("p R q", "{q+} from @ up to and including a step where {p+}, or for ever if there is none"),
    ("p M q", "{p+} at @ or later, and up to and including then {q+} at every step"),
    ("Y p", "there is a step just before @, and {p+} there"),
    ("O p", "{p?} at @ or earlier"),
    ("H p", "{p+} at @ and at every earlier one"),
    ("p S q", "{q+} at @ or earlier, and {p+} at every step since, not counting the one with {q}"),
    ("p -> a", "if {p+} at @, then {a}"),
    ("a U q", "{q+} at @ or later, and at every step until just before then, {a}"),
    (
        "a W q",
        "at every step from @ until just before {q+}, or for ever if that never happens, {a}",
    ),
    ("p U b", "{p+} from @ until just before a step that must come, at once or later, where {b}"),
    ("p W b", "{p+} from @ on, either for ever or until just before a step where {b}"),
    ("G F a", "at infinitely many steps, {a}"),
    ("F G a", "at every step from some step on, {a}"),
];

/// The same operators as the first three of [`OPERATORS`], in fewer words.
pub(super) const OPERATORS_AT_THE_START: &[(&str, &str)] = &[
    ("G a", "at every step, {a}"),
    ("F a", "at some step, the first or a later one, {a}"),
    ("X a", "at the step after the first, {a}"),
];

/// One for each operator, but for the chains of `&` and `|`.
pub(super) const OPERATORS: &[(&str, &str)] = &[
    ("G a", "at every step from @ on, {a}"),
    ("F a", "at some step from @ on, {a}"),
    ("X a", "one step later, {a}"),
    ("Y a", "there is a step just before @, and there {a}"),
    ("Z a", "at the step just before @, if there is one, {a}"),
    ("O a", "at some step up to and including @, {a}"),
    ("H a", "at every step up to and including @, {a}"),
    ("!a", "it is not true that {a}"),
    ("a -> b", "if the first of these holds, so does the second:\n{a}\n{b}"),
    ("a <-> b", "these two both hold or both fail:\n{a}\n{b}"),
    ("a xor b", "exactly one of these holds:\n{a}\n{b}"),
    (
        "a U b",
        "a wait starts at @, and must end, at once or later:\nat every step before its end, {a}\nat its end, {b}",
    ),
    (
        "a W b",
        "a wait starts at @, and may end at once, later or never:\nat every step before its end, {a}\nat its end, if any, {b}",
    ),
    (
        "a R b",
        "a wait starts at @, and may end at once, later or never:\nat every step up to and including its end, {b}\nat its end, if any, {a}",
    ),
    (
        "a M b",
        "a wait starts at @, and must end, at once or later:\nat every step up to and including its end, {b}\nat its end, {a}",
    ),
    (
        "a S b",
        "a stretch of one or more steps ends with @:\nat its first step, {b}\nat each of its other steps, {a}",
    ),
    (
        "a T b",
        "a stretch of one or more steps ends with @:\nat each of its steps, {b}\nat its first step, unless the run starts there, {a}",
    ),
];
