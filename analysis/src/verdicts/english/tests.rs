//! A wrong reading is a wrong answer. So each sentence is stated again here as a claim about the
//! steps of a run, with no temporal operator, and must agree with its formula on random runs.

use ltl_logic::{Atom, Lasso, Letter};

use super::Reading;
use crate::document::Document;
use crate::verdicts::lower::Lowered;
use ltl_grammar::Dialect;

/// Every run here repeats long before this step, and is judged long before it too.
const END: usize = 48;

/// A run over `x`, `y` and `z`.
struct Run(Vec<[bool; 3]>, usize);

impl Run {
    fn at(&self, atom: usize) -> impl Fn(usize) -> bool + Copy {
        let (steps, start) = (&self.0, self.1);
        move |i| {
            steps[if i < start { i } else { start + (i - start) % (steps.len() - start) }][atom]
        }
    }
}

type Holds<'a> = &'a dyn Fn(usize) -> bool;
/// Takes the step at which it is judged, and where `x`, `y` and `z` hold.
type Claim = fn(usize, Holds, Holds, Holds) -> bool;

/// This step and enough later ones to have seen all that there is.
fn on(i: usize) -> std::ops::Range<usize> {
    i..i + END / 4
}

fn first(i: usize, holds: Holds) -> Option<usize> {
    on(i).find(|&j| holds(j))
}

/// The steps before the first from `i` on where `holds` does; all, if there is none.
fn before(i: usize, holds: Holds) -> std::ops::Range<usize> {
    i..first(i, holds).unwrap_or(i + END)
}

fn through(i: usize, holds: Holds) -> std::ops::RangeInclusive<usize> {
    i..=before(i, holds).end
}

/// `X z` and `Y z` stand for the operands that are no conditions.
#[rustfmt::skip]
const AT_THE_START: &[(&str, &str, Claim)] = &[
    ("G !(x & y)", "x and y never hold at the same step", |_, x, y, _| !on(0).any(|j| x(j) && y(j))),
    ("G !x", "x never holds", |_, x, _, _| !on(0).any(x)),
    ("!F x", "x never holds", |_, x, _, _| !on(0).any(x)),
    ("G(x -> y)", "whenever x, then y at that same step", |_, x, y, _| on(0).all(|j| !x(j) || y(j))),
    ("G(x -> F y)", "whenever x, then y at that step or later", |_, x, y, _| on(0).all(|j| !x(j) || on(j).any(y))),
    ("G((x & F y) -> (X z U y))", "whenever x, provided that y holds at that step or later, then at every step from there until just before y holds, z at the next step",
        |_, x, y, z| on(0).all(|j| !x(j) || !on(j).any(y) || before(j, y).all(|k| z(k + 1)))),
    ("G((x & F y) -> z)", "whenever x, provided that y holds at that step or later, then z holds", |_, x, y, z| on(0).all(|j| !x(j) || !on(j).any(y) || z(j))),
    ("G x", "x holds at every step", |_, x, _, _| on(0).all(x)),
    ("F !x", "x is false at some step, the first or a later one", |_, x, _, _| !on(0).all(x)),
    ("X x", "x holds at the step after the first", |_, x, _, _| x(1)),
    ("x -> y", "if x holds at the first step, then y holds at that same step", |_, x, y, _| !x(0) || y(0)),
    ("!x & (y | z)", "((y or z) and not x) holds at the first step", |_, x, y, z| (y(0) || z(0)) && !x(0)),
    ("F y -> (x U y)", "if y ever holds, then x holds at every step before the first one with y", |_, x, y, _| !on(0).any(y) || before(0, y).all(x)),
    ("F y -> (X z U y)", "if y ever holds, then at every step before the first one with y, z at the next step", |_, _, y, z| !on(0).any(y) || before(0, y).all(|j| z(j + 1))),
    ("F x -> G y", "if x ever holds, then y holds at every step", |_, x, y, _| !on(0).any(x) || on(0).all(y)),
    ("!x W y", "x does not hold before the first step with y, which need not come", |_, x, y, _| !before(0, y).any(x)),
    ("!x W (x W (!x W (x W G !x)))", "x holds in at most two unbroken stretches of steps, of which the last may never end",
        |_, x, _, _| (0..END).filter(|&j| x(j) && (j == 0 || !x(j - 1))).count() <= 2),
    ("G X z", "at every step, z at the next step", |_, _, _, z| on(1).all(z)),
    ("F X z", "at some step, the first or a later one, z at the next step", |_, _, _, z| on(1).any(z)),
    ("X G z", "at the step after the first, z holds at that step and at every later one", |_, _, _, z| on(1).all(z)),
    ("G F x -> G F y", "if x holds infinitely often, then y holds infinitely often", |_, x, y, _| !on(END).any(x) || on(END).any(y)),
];

#[rustfmt::skip]
const ANYWHERE: &[(&str, &str, Claim)] = &[
    ("!x W (x W (!x W (x W G !x)))", "from this step on, x holds in at most two unbroken stretches of steps, of which the last may never end",
        |i, x, _, _| (i..END).filter(|&j| x(j) && (j == i || !x(j - 1))).count() <= 2),
    ("(!y & !x) U (y | ((!y & x) U (y | ((!x & !y) U (y | ((x & !y) U ((!x U y) | y)))))))", "y holds at this step or later, and until just before then x holds in at most two unbroken stretches of steps",
        |i, x, y, _| on(i).any(y) && before(i, y).filter(|&j| x(j) && (j == i || !x(j - 1))).count() <= 2),
    ("G F x", "x holds infinitely often", |_, x, _, _| on(END).any(x)),
    ("F G x", "from some step on, x holds for ever", |_, x, _, _| on(END).all(x)),
    ("G(x -> X y)", "from this step on, whenever x, then y at the next step", |i, x, y, _| on(i).all(|j| !x(j) || y(j + 1))),
    ("G x", "x holds at this step and at every later one", |i, x, _, _| on(i).all(x)),
    ("F x", "x at this step or later", |i, x, _, _| on(i).any(x)),
    ("X !x", "x is false at the next step", |i, x, _, _| !x(i + 1)),
    ("X F x", "x holds at some step after this step, not counting this step itself", |i, x, _, _| on(i + 1).any(x)),
    ("(x xor y) <-> z", "((exactly one of x and y) if and only if z) holds", |i, x, y, z| (x(i) != y(i)) == z(i)),
    ("x U y", "y holds at this step or later, and until just before then x holds at every step", |i, x, y, _| on(i).any(y) && before(i, y).all(x)),
    ("x W y", "x holds from this step until just before y holds, or for ever if that never happens", |i, x, y, _| before(i, y).all(x)),
    ("x R y", "y holds from this step up to and including a step where x holds, or for ever if there is none", |i, x, y, _| through(i, x).all(y)),
    ("x M y", "x holds at this step or later, and up to and including then y holds at every step", |i, x, y, _| on(i).any(x) && through(i, x).all(y)),
    ("Y x", "there is a step just before this step, and x holds there", |i, x, _, _| i > 0 && x(i - 1)),
    ("O x", "x at this step or earlier", |i, x, _, _| (0..=i).any(x)),
    ("H x", "x holds at this step and at every earlier one", |i, x, _, _| (0..=i).all(x)),
    ("x S y", "y holds at this step or earlier, and x holds at every step since, not counting the one with y", |i, x, y, _| (0..=i).any(|j| y(j) && (j + 1..=i).all(x))),
    ("x -> X z", "if x holds at this step, then z at the next step", |i, x, _, z| !x(i) || z(i + 1)),
    ("X z U y", "y holds at this step or later, and at every step until just before then, z at the next step", |i, _, y, z| on(i).any(y) && before(i, y).all(|j| z(j + 1))),
    ("X z W y", "at every step from this step until just before y holds, or for ever if that never happens, z at the next step", |i, _, y, z| before(i, y).all(|j| z(j + 1))),
    ("x U X z", "x holds from this step until just before a step that must come, at once or later, where z at the next step", |i, x, _, z| on(i).any(|j| z(j + 1) && (i..j).all(x))),
    ("x W X z", "x holds from this step on, either for ever or until just before a step where z at the next step", |i, x, _, z| on(i).all(x) || on(i).any(|j| z(j + 1) && (i..j).all(x))),
    ("G F X z", "at infinitely many steps, z at the next step", |_, _, _, z| on(END).any(z)),
    ("F G X z", "at every step from some step on, z at the next step", |_, _, _, z| on(END).all(z)),
    ("G X z", "at every step from this step on, z at the next step", |i, _, _, z| on(i + 1).all(z)),
    ("F X z", "at some step from this step on, z at the next step", |i, _, _, z| on(i + 1).any(z)),
    ("X O z", "one step later, z at that step or earlier", |i, _, _, z| (0..=i + 1).any(z)),
    ("Y O z", "there is a step just before this step, and there z at that step or earlier", |i, _, _, z| (0..i).any(z)),
    ("Z z", "at the step just before this step, if there is one, z holds", |i, _, _, z| i == 0 || z(i - 1)),
    ("O X z", "at some step up to and including this step, z at the next step", |i, _, _, z| (1..=i + 1).any(z)),
    ("H X z", "at every step up to and including this step, z at the next step", |i, _, _, z| (1..=i + 1).all(z)),
    ("!G z", "it is not true that z holds at this step and at every later one", |i, _, _, z| !on(i).all(z)),
    ("X x -> y", "if the first of these holds, so does the second: - x at the next step - y holds", |i, x, y, _| !x(i + 1) || y(i)),
    ("X x <-> y", "these two both hold or both fail: - x at the next step - y holds", |i, x, y, _| x(i + 1) == y(i)),
    ("X x xor y", "exactly one of these holds: - x at the next step - y holds", |i, x, y, _| x(i + 1) != y(i)),
    ("X x & y & z", "all of these hold: - x at the next step - y holds - z holds", |i, x, y, z| x(i + 1) && y(i) && z(i)),
    ("X x | y", "at least one of these holds: - x at the next step - y holds", |i, x, y, _| x(i + 1) || y(i)),
    ("X x U X y", "a wait starts at this step, and must end, at once or later: - at every step before its end, x at the next step - at its end, y at the next step",
        |i, x, y, _| on(i).any(|end| y(end + 1) && (i..end).all(|j| x(j + 1)))),
    ("X x W X y", "a wait starts at this step, and may end at once, later or never: - at every step before its end, x at the next step - at its end, if any, y at the next step",
        |i, x, y, _| on(i + 1).all(x) || on(i).any(|end| y(end + 1) && (i..end).all(|j| x(j + 1)))),
    ("X x R y", "a wait starts at this step, and may end at once, later or never: - at every step up to and including its end, y holds - at its end, if any, x at the next step",
        |i, x, y, _| on(i).all(y) || on(i).any(|end| x(end + 1) && (i..=end).all(y))),
    ("X x M y", "a wait starts at this step, and must end, at once or later: - at every step up to and including its end, y holds - at its end, x at the next step",
        |i, x, y, _| on(i).any(|end| x(end + 1) && (i..=end).all(y))),
    ("X x S y", "a stretch of one or more steps ends with this step: - at its first step, y holds - at each of its other steps, x at the next step",
        |i, x, y, _| (0..=i).any(|start| y(start) && (start + 1..=i).all(|j| x(j + 1)))),
    ("x T y", "a stretch of one or more steps ends with this step: - at each of its steps, y holds - at its first step, unless the run starts there, x holds",
        |i, x, y, _| (0..=i).any(|start| (start == 0 || x(start)) && (start..=i).all(y))),
    ("X X x", "exactly 2 steps after this step, x holds", |i, x, _, _| x(i + 2)),
    ("F[1:3] x", "at some step that is 1 to 3 steps after this step, x holds", |i, x, _, _| (i + 1..=i + 3).any(x)),
    ("G[2:] x", "at every step that is 2 or more steps after this step, x holds", |i, x, _, _| on(i + 2).all(x)),
    ("Y[2] x", "there is a step exactly 2 steps before this step, and there x holds", |i, x, _, _| i >= 2 && x(i - 2)),
    ("Z[2] x", "exactly 2 steps before this step, if there is such a step, x holds", |i, x, _, _| i < 2 || x(i - 2)),
    ("O[1:2] x", "at some step that is 1 to 2 steps before this step, x holds", |i, x, _, _| (i.saturating_sub(2)..i).any(x)),
    ("H[1:2] x", "at every step that is 1 to 2 steps before this step, x holds", |i, x, _, _| (i.saturating_sub(2)..i).all(x)),
];

fn check(&(formula, sentence, claim): &(&str, &str, Claim), steps: usize) {
    let document = Document::new(Dialect::Ltl, formula.into(), None);
    let property = document.property(0);
    let reading = if steps == 1 {
        Reading::of(property)
    } else {
        Reading::of_part(property, property.expr())
    };
    let words = reading.markdown().replace('`', "").replace('\n', " ").to_lowercase();
    assert_eq!(words.trim_end_matches('.'), sentence);

    let (lowered, mut random) = (Lowered::of(property).unwrap(), fastrand::Rng::with_seed(15));
    let names = lowered.atoms.names();
    for _ in 0..400 {
        let length = random.usize(1..=7);
        let run = Run(
            (0..length).map(|_| [(); 3].map(|()| random.bool())).collect(),
            random.usize(..length),
        );
        let letter = |step: &[bool; 3]| -> Letter {
            let holding = (0..).zip(&names).filter(|(_, name)| step["xyz".find(*name).unwrap()]);
            holding.map(|(atom, _)| Atom(atom)).collect()
        };
        let [prefix, cycle] =
            [&run.0[..run.1], &run.0[run.1..]].map(|it| it.iter().map(letter).collect());
        let (table, _) = Lasso { prefix, cycle }.table(std::slice::from_ref(&lowered.formula));
        for (i, &value) in table[0].iter().enumerate().take(steps) {
            let claimed = claim(i, &run.at(0), &run.at(1), &run.at(2));
            assert_eq!(
                claimed, value,
                "{formula} at step {i} of {:?}, looping to {}",
                run.0, run.1
            );
        }
    }
}

#[test]
fn each_sentence_is_true_of_its_formula() {
    AT_THE_START.iter().for_each(|case| check(case, 1));
    ANYWHERE.iter().for_each(|case| check(case, 6));
}

#[test]
fn no_sentence_is_left_untested() {
    let mut used = Vec::new();
    for (cases, is_start) in [(AT_THE_START, true), (ANYWHERE, false)] {
        for (formula, ..) in cases {
            let document = Document::new(Dialect::Ltl, (*formula).into(), None);
            let term = super::Term::of(document.property(0), document.property(0).expr());
            let fits = |rule: &super::Rule| {
                (is_start || !rule.is_for_the_start)
                    && super::fits(&rule.shape, &term, &mut Vec::new())
            };
            used.extend(super::RULES.iter().position(fits));
        }
    }
    for (index, rule) in super::RULES.iter().enumerate() {
        assert!(used.contains(&index), "no case for: {}", rule.sentence);
    }
}
