//! Formulas for the tests: read from a small ASCII syntax, or drawn at random from a seed.

use fastrand::Rng;

use crate::automata::Workspace;
use crate::{Alphabet, Atom, Binary, Budget, Formula, Lasso, Letter, Prover, Unary, Witness};

pub(crate) use crate::classify::tests::listed_class;

const UNARY: [(&str, Unary); 8] = [
    ("!", Unary::Not),
    ("X", Unary::Next),
    ("F", Unary::Eventually),
    ("G", Unary::Always),
    ("Y", Unary::Yesterday),
    ("Z", Unary::WeakYesterday),
    ("O", Unary::Once),
    ("H", Unary::Historically),
];

/// With its level; the loosest and the tightest level group to the right.
const BINARY: [(&str, Binary, u8); 11] = [
    ("<->", Binary::Iff, 0),
    ("->", Binary::Implies, 0),
    ("|", Binary::Or, 1),
    ("xor", Binary::Xor, 2),
    ("&", Binary::And, 3),
    ("U", Binary::Until, 4),
    ("W", Binary::WeakUntil, 4),
    ("R", Binary::Release, 4),
    ("M", Binary::StrongRelease, 4),
    ("S", Binary::Since, 4),
    ("T", Binary::Trigger, 4),
];

/// Atoms are the letters `a` to `w`, and `p0`, `p1` and so on for the same in order.
pub(crate) fn parse(mut text: &str) -> Formula {
    let formula = binary(&mut text, 0);
    assert_eq!(text.trim(), "");
    formula
}

fn eat(text: &mut &str, token: &str) -> bool {
    text.trim_start().strip_prefix(token).map(|rest| *text = rest).is_some()
}

fn binary(text: &mut &str, lowest: u8) -> Formula {
    let mut left = unary(text);
    while let Some(&(_, op, level)) =
        BINARY.iter().find(|(token, _, level)| *level >= lowest && eat(text, token))
    {
        left = Formula::binary(op, left, binary(text, level + u8::from(level % 4 != 0)));
    }
    left
}

fn unary(text: &mut &str) -> Formula {
    if let Some(&(_, op)) = UNARY.iter().find(|(token, _)| eat(text, token)) {
        // `X[n]` is n steps on, and `F[n]` and `G[n]` speak of now and the n steps after.
        if eat(text, "[") {
            let (bound, rest) = text.split_once(']').unwrap();
            *text = rest;
            let operand = unary(text);
            let step = |rest| match (op, Formula::unary(Unary::Next, rest)) {
                (Unary::Always, later) => Formula::all([operand.clone(), later]),
                (Unary::Eventually, later) => Formula::any([operand.clone(), later]),
                (_, later) => later,
            };
            return (0..bound.parse().unwrap()).fold(operand.clone(), |rest, _: usize| step(rest));
        }
        return Formula::unary(op, unary(text));
    }
    if eat(text, "(") {
        let inner = binary(text, 0);
        assert!(eat(text, ")"));
        return inner;
    }
    let rest = text.trim_start();
    let end = 1 + rest[1..].bytes().take_while(u8::is_ascii_digit).count();
    *text = &rest[end..];
    match rest.as_bytes()[0] {
        digit @ (b'0' | b'1') => Formula::constant(digit == b'1'),
        letter => Formula::atom(Atom(rest[1..end].parse().unwrap_or(u32::from(letter - b'a')))),
    }
}

pub(crate) fn with_prover<T>(ask: impl FnOnce(Prover) -> T) -> T {
    ask(Prover::new(&Alphabet::default(), &Budget::default()))
}

pub(crate) const ATOMS: u32 = 3;

/// Every other formula has past operators.
pub(crate) fn random_formulas(seed: u64, count: usize, most_size: usize) -> Vec<Formula> {
    let mut rng = Rng::with_seed(seed);
    (0..count)
        .map(|index| random_formula(rng.usize(2..=most_size), index % 2 == 1, &mut rng))
        .collect()
}

fn random_formula(size: usize, past: bool, rng: &mut Rng) -> Formula {
    if size <= 1 {
        return if rng.u8(..20) == 0 {
            Formula::constant(rng.bool())
        } else {
            Formula::atom(Atom(rng.u32(..ATOMS)))
        };
    }
    if size == 2 || rng.u8(..5) < 2 {
        let (_, op) = UNARY[rng.usize(..if past { 8 } else { 4 })];
        return Formula::unary(op, random_formula(size - 1, past, rng));
    }
    let ((_, op, _), left) =
        (BINARY[rng.usize(..if past { 11 } else { 9 })], rng.usize(1..size - 1));
    Formula::binary(op, random_formula(left, past, rng), random_formula(size - 1 - left, past, rng))
}

pub(crate) fn random_lassos(seed: u64, count: usize) -> Vec<Lasso> {
    let mut rng = Rng::with_seed(seed);
    let mut letters = |least: usize| -> Vec<Letter> {
        (0..rng.usize(least..5))
            .map(|_| (0..ATOMS).filter(|_| rng.bool()).map(Atom).collect())
            .collect()
    };
    (0..count).map(|_| Lasso { prefix: letters(0), cycle: letters(1) }).collect()
}

/// Timed requirements with the negation of one more, whose bounds are up to `most`.
pub(crate) fn timed_formulas(seed: u64, count: usize, most: usize) -> Vec<Formula> {
    let mut rng = Rng::with_seed(seed);
    let mut requirement = || {
        let [x, y] = [(); 2].map(|()| ["a", "!a", "b", "!b", "c", "!c"][rng.usize(..6)]);
        let bound = rng.usize(most / 2..=most);
        match rng.usize(..8) {
            0 => format!("G({x} -> X[{}] {y})", bound / 2),
            1 | 2 => format!("G({x} -> F[{bound}] {y})"),
            3 | 4 => format!("G({x} -> G[{bound}] {y})"),
            5 => format!("G F[{bound}] {x}"),
            6 => format!("G({x} -> F {y})"),
            _ => format!("G F {x}"),
        }
    };
    let mut text = || format!("{} & {} & !{}", requirement(), requirement(), requirement());
    (0..count).map(|_| parse(&text())).collect()
}

/// By the tableau that lists its states, and no other method.
pub(crate) fn listed_has_model(formula: &Formula) -> bool {
    with_prover(|prover| {
        Workspace::new(&prover, [formula])?.translate(formula).map(|it| !it.is_void())
    })
    .unwrap()
}

pub(crate) fn assert_certifies(witness: &Witness, formula: &Formula) {
    for n in [2 * formula.height() + 1, 2 * formula.height() + 2] {
        assert!(witness.satisfying(n).satisfies(formula), "{formula:?} {witness:?}");
        assert!(!witness.violating(n).satisfies(formula), "{formula:?} {witness:?}");
    }
}
