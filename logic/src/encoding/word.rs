//! Lassos over valuations of an arena's variables.

use crate::encoding::arena::{Arena, Id};
use crate::encoding::bits::Bits;
use crate::search::lanes::Evaluator;

/// `prefix · cycle^ω`, where a letter is the set of true variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Word {
    pub(crate) prefix: Vec<Bits>,
    pub(crate) cycle: Vec<Bits>,
}

impl Word {
    pub(crate) fn len(&self) -> usize {
        self.prefix.len() + self.cycle.len()
    }

    pub(crate) fn satisfies(&self, arena: &Arena, root: Id) -> bool {
        let letters: Vec<&Bits> = self.prefix.iter().chain(&self.cycle).collect();
        let positions: Vec<usize> = (0..letters.len()).collect();
        let (prefix, cycle) = positions.split_at(self.prefix.len());
        let mut evaluator = Evaluator::new(arena, root);
        evaluator
            .run(prefix, cycle, |variable, letter| u64::from(letters[letter].contains(variable)));
        evaluator.initially(root) & 1 == 1
    }

    /// The same word with variable `n` as variable `names[n]`.
    pub(crate) fn renamed(&self, names: &[usize]) -> Word {
        let rename = |letter: &Bits| letter.iter().map(|variable| names[variable]).collect();
        let [prefix, cycle] = [&self.prefix, &self.cycle].map(|it| it.iter().map(rename).collect());
        Word { prefix, cycle }
    }

    /// The shortest way to write the same word.
    pub(crate) fn folded(mut self) -> Word {
        fold(&mut self.prefix, &mut self.cycle);
        self
    }

    /// A model of `root` with nothing that is plainly needless, given that this is one.
    pub(crate) fn shrunk(self, arena: &Arena, root: Id) -> Word {
        let cost = self.len() * arena.nodes().len();
        let [prefix, cycle] = shrink([self.prefix, self.cycle], cost, |[prefix, cycle]| {
            let word = Word { prefix: prefix.clone(), cycle: cycle.clone() };
            !cycle.is_empty() && word.satisfies(arena, root)
        });
        Word { prefix, cycle }.folded()
    }
}

/// Writes `prefix · cycle^ω` in the shortest way.
pub(crate) fn fold<T: PartialEq>(prefix: &mut Vec<T>, cycle: &mut Vec<T>) {
    let length = cycle.len();
    let repeats = |period: &usize| {
        length.is_multiple_of(*period) && cycle[*period..] == cycle[..length - period]
    };
    cycle.truncate((1..length).find(repeats).unwrap_or(length));
    while prefix.last() == cycle.last() {
        prefix.pop();
        cycle.rotate_right(1);
    }
}

/// Drops letters, then true variables, while `keeps` allows. One call of it takes `cost` steps.
pub(crate) fn shrink<const N: usize>(
    mut parts: [Vec<Bits>; N],
    cost: usize,
    keeps: impl Fn(&[Vec<Bits>; N]) -> bool,
) -> [Vec<Bits>; N] {
    const STEPS: usize = 4_000_000;
    let mut tries = STEPS / cost.max(1);
    let mut adopt = |parts: &mut [Vec<Bits>; N], change: &dyn Fn(&mut [Vec<Bits>; N])| {
        let Some(left) = tries.checked_sub(1) else { return false };
        tries = left;
        let mut changed = parts.clone();
        change(&mut changed);
        keeps(&changed).then(|| *parts = changed).is_some()
    };
    let mut progress = true;
    while std::mem::take(&mut progress) {
        for part in 0..N {
            for at in (0..parts[part].len()).rev() {
                progress |= adopt(&mut parts, &|parts| drop(parts[part].remove(at)));
            }
        }
        for part in 0..N {
            for at in 0..parts[part].len() {
                for variable in parts[part][at].clone().iter() {
                    progress |= adopt(&mut parts, &|parts| {
                        parts[part][at] = parts[part][at].without(&Bits::single(variable));
                    });
                }
            }
        }
    }
    parts
}
