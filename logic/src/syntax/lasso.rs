//! Ultimately periodic words, and the plain evaluator that judges every other method.

mod table;

use rustc_hash::FxHashMap;

use crate::{Atom, Binary, Formula, Kind, Unary};

/// One step of a trace: the atoms that hold.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter(Vec<Atom>);

impl Letter {
    pub fn holds(&self, atom: Atom) -> bool {
        self.0.binary_search(&atom).is_ok()
    }

    /// In increasing order.
    pub fn atoms(&self) -> &[Atom] {
        &self.0
    }
}

impl FromIterator<Atom> for Letter {
    fn from_iter<I: IntoIterator<Item = Atom>>(atoms: I) -> Letter {
        let mut atoms: Vec<Atom> = atoms.into_iter().collect();
        atoms.sort_unstable();
        atoms.dedup();
        Letter(atoms)
    }
}

/// The infinite word `prefix · cycle^ω`. The cycle is not empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lasso {
    pub prefix: Vec<Letter>,
    pub cycle: Vec<Letter>,
}

impl Lasso {
    /// Evaluates by the definitions, with no simplification and no automaton.
    pub fn satisfies(&self, formula: &Formula) -> bool {
        self.truth(formula, &mut FxHashMap::default()).at(0)
    }

    fn truth(&self, formula: &Formula, known: &mut FxHashMap<Formula, Truth>) -> Truth {
        if let Some(truth) = known.get(formula) {
            return truth.clone();
        }
        let period = self.cycle.len();
        let constant = |value| Truth::tabulate(0, period, |_| value);
        let truth = match formula.kind() {
            Kind::Constant(value) => constant(*value),
            Kind::Atom(atom) => {
                let letters = self.prefix.iter().chain(&self.cycle);
                Truth { values: letters.map(|letter| letter.holds(*atom)).collect(), period }
            }
            Kind::Unary(op, x) => {
                let x = self.truth(x, known);
                let start = x.loop_start();
                match op {
                    Unary::Not => x.not(),
                    Unary::Next => Truth::tabulate(start, period, |i| x.at(i + 1)),
                    Unary::Eventually => constant(true).until(&x),
                    Unary::Always => constant(true).until(&x.not()).not(),
                    Unary::Yesterday => {
                        Truth::tabulate(start + 1, period, |i| i > 0 && x.at(i - 1))
                    }
                    Unary::WeakYesterday => {
                        Truth::tabulate(start + 1, period, |i| i == 0 || x.at(i - 1))
                    }
                    Unary::Once => constant(true).since(&x),
                    Unary::Historically => constant(true).since(&x.not()).not(),
                }
            }
            Kind::Binary(op, x, y) => {
                let (x, y) = (self.truth(x, known), self.truth(y, known));
                match op {
                    Binary::And => x.zip(&y, |x, y| x && y),
                    Binary::Or => x.zip(&y, |x, y| x || y),
                    Binary::Xor => x.zip(&y, |x, y| x != y),
                    Binary::Implies => x.zip(&y, |x, y| !x || y),
                    Binary::Iff => x.zip(&y, |x, y| x == y),
                    Binary::Until => x.until(&y),
                    Binary::WeakUntil => y.not().until(&x.zip(&y, |x, y| !x && !y)).not(),
                    Binary::Release => x.not().until(&y.not()).not(),
                    Binary::StrongRelease => y.until(&x.zip(&y, |x, y| x && y)),
                    Binary::Since => x.since(&y),
                    Binary::Trigger => x.not().since(&y.not()).not(),
                }
            }
        };
        known.insert(formula.clone(), truth.clone());
        truth
    }
}

/// A formula's value at each position. The last `period` values repeat for ever.
#[derive(Clone)]
struct Truth {
    values: Vec<bool>,
    period: usize,
}

impl Truth {
    fn tabulate(loop_start: usize, period: usize, value: impl FnMut(usize) -> bool) -> Truth {
        Truth { values: (0..loop_start + period).map(value).collect(), period }
    }

    fn loop_start(&self) -> usize {
        self.values.len() - self.period
    }

    fn at(&self, position: usize) -> bool {
        let start = self.loop_start();
        self.values
            [if position < start { position } else { start + (position - start) % self.period }]
    }

    fn not(&self) -> Truth {
        self.zip(self, |x, _| !x)
    }

    fn zip(&self, other: &Truth, op: impl Fn(bool, bool) -> bool) -> Truth {
        let start = self.loop_start().max(other.loop_start());
        Truth::tabulate(start, self.period, |i| op(self.at(i), other.at(i)))
    }

    fn until(&self, goal: &Truth) -> Truth {
        let length = self.values.len().max(goal.values.len());
        // A goal that is ever reached is reached within one more period.
        let (mut values, mut later) = (vec![false; length + self.period], false);
        for i in (0..values.len()).rev() {
            later = goal.at(i) || (self.at(i) && later);
            values[i] = later;
        }
        values.truncate(length);
        Truth { values, period: self.period }
    }

    fn since(&self, goal: &Truth) -> Truth {
        // One period after its operands repeat, it repeats too.
        let (start, mut earlier) = (self.values.len().max(goal.values.len()), false);
        Truth::tabulate(start, self.period, |i| {
            earlier = goal.at(i) || (self.at(i) && earlier);
            earlier
        })
    }
}
