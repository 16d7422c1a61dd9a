//! Guesses words, 64 at a time. Most formulas are settled here within microseconds.

use fastrand::Rng;

use super::lanes::Evaluator;
use crate::Class;
use crate::classify::witness::{Refutation, approach_satisfies, pump};
use crate::encoding::arena::{Arena, Id};
use crate::encoding::bits::Bits;
use crate::encoding::word::Word;

/// The most machine words that one evaluation may fill: 64 MB, and some tens of milliseconds.
const MOST_CELLS: usize = 8_000_000;

/// The lengths of u, v, w and z, by round.
const SHAPES: [[usize; 4]; 6] =
    [[1, 1, 2, 1], [2, 2, 2, 2], [3, 1, 4, 2], [1, 3, 3, 3], [4, 2, 5, 1], [3, 4, 6, 4]];

/// A few letters in each of 64 lanes.
pub(crate) struct Letters {
    count: usize,
    lanes: Vec<u64>,
}

impl Letters {
    /// Uniform letters seldom keep an invariant for long, so in some lanes a variable is nearly
    /// always true or nearly always false, and in others it is slow to change.
    pub(crate) fn random(variables: usize, count: usize, rng: &mut Rng) -> Letters {
        const BIASED: u64 = 0xffff_ffff_ff00_0000;
        const STICKY: u64 = 0xff00_0000_0000_0fff;
        let mut lanes = Vec::with_capacity(variables * count);
        for _ in 0..variables {
            let (biased, usual) = (BIASED & (rng.u64(..) | rng.u64(..)), rng.u64(..));
            let mut previous = rng.u64(..);
            for _ in 0..count {
                let (coin, other) = (rng.u64(..), rng.u64(..));
                let rare = coin & other & other.rotate_left(17);
                let fresh = (biased & (usual ^ rare)) | (!biased & coin);
                let keep = STICKY & other.rotate_left(31);
                previous = (keep & previous) | (!keep & fresh);
                lanes.push(previous);
            }
        }
        Letters { count, lanes }
    }

    /// The same word in every lane.
    pub(crate) fn of_word(variables: usize, word: &Word) -> Letters {
        let (count, mut lanes) = (word.len(), vec![0; variables * word.len()]);
        for (index, letter) in word.prefix.iter().chain(&word.cycle).enumerate() {
            letter.iter().for_each(|variable| lanes[variable * count + index] = u64::MAX);
        }
        Letters { count, lanes }
    }

    /// Flips a few of the variables in one lane: at one step or the next, from it on, or throughout.
    pub(crate) fn disturb(&mut self, lane: usize, variables: &[usize], rng: &mut Rng) {
        let (count, at) = (self.count, rng.usize(..self.count));
        let next = (at + 1).min(count - 1);
        for _ in 0..rng.usize(1..=variables.len().min(3)) {
            let row = variables[rng.usize(..variables.len())] * count;
            let steps = [at..at + 1, at..at + 1, next..next + 1, at..count, 0..count];
            let steps = steps[rng.usize(..steps.len())].clone();
            steps.for_each(|step| self.lanes[row + step] ^= 1 << lane);
        }
    }

    pub(crate) fn lanes(&self, variable: usize, letter: usize) -> u64 {
        self.lanes[variable * self.count + letter]
    }

    /// The given letters as the first of `lanes` has them.
    pub(crate) fn pick(&self, letters: &[usize], lanes: u64) -> Vec<Bits> {
        let (lane, variables) = (lanes.trailing_zeros(), self.lanes.len() / self.count);
        let holds = |variable: usize, letter: usize| self.lanes(variable, letter) >> lane & 1 == 1;
        let valuation = |&letter: &usize| (0..variables).filter(|&v| holds(v, letter)).collect();
        letters.iter().map(valuation).collect()
    }
}

pub(crate) struct Sampler<'a> {
    arena: &'a Arena,
    root: Id,
    evaluator: Evaluator<'a>,
    rng: Rng,
    round: usize,
}

/// Letter `i` is the `i`th of a [`Letters`].
const IN_ORDER: [usize; 20] =
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19];

impl<'a> Sampler<'a> {
    pub(crate) fn new(arena: &'a Arena, root: Id) -> Sampler<'a> {
        let evaluator = Evaluator::new(arena, root);
        Sampler { arena, root, evaluator, rng: Rng::with_seed(1), round: 0 }
    }

    /// Whether a round takes so long that the clock should be read before it.
    pub(crate) fn is_costly(&self) -> bool {
        self.arena.nodes().len() > 200
    }

    fn guess(&mut self) -> (Letters, [&'static [usize]; 4]) {
        let shape = SHAPES[self.round % SHAPES.len()];
        self.round += 1;
        let mut end = 0;
        let parts = shape.map(|length| {
            end += length;
            &IN_ORDER[end - length..end]
        });
        (Letters::random(self.arena.variables(), end, &mut self.rng), parts)
    }

    /// The lanes that satisfy the formula, or `None` if the words are too long to evaluate.
    fn evaluate(&mut self, letters: &Letters, prefix: &[usize], cycle: &[usize]) -> Option<u64> {
        if self.evaluator.cost(prefix.len(), cycle.len()) > MOST_CELLS {
            return None;
        }
        self.evaluator.run(prefix, cycle, |variable, letter| letters.lanes(variable, letter));
        Some(self.evaluator.initially(self.root))
    }

    /// One round of guesses at a model.
    pub(crate) fn model(&mut self) -> Option<Word> {
        let (letters, [u, v, w, _]) = self.guess();
        let prefix = [u, w].concat();
        let lanes = self.evaluate(&letters, &prefix, v).filter(|&lanes| lanes != 0)?;
        Some(Word { prefix: letters.pick(&prefix, lanes), cycle: letters.pick(v, lanes) })
    }

    /// One round of guesses at a model and a counterexample that differ by one repeated letter.
    pub(crate) fn stutter_counterexample(&mut self) -> Option<[Word; 2]> {
        let (letters, [u, v, ..]) = self.guess();
        let plain = self.evaluate(&letters, u, v)?;
        (0..u.len() + v.len()).find_map(|repeated| {
            let stuttered = |part: &[usize]| -> Vec<usize> {
                part.iter()
                    .flat_map(|&letter| {
                        std::iter::repeat_n(letter, 1 + usize::from(letter == repeated))
                    })
                    .collect()
            };
            let (prefix, cycle) = (stuttered(u), stuttered(v));
            let lanes = Some(plain ^ self.evaluate(&letters, &prefix, &cycle)?)
                .filter(|&lanes| lanes != 0)?;
            let word = |prefix, cycle| {
                Word { prefix: letters.pick(prefix, lanes), cycle: letters.pick(cycle, lanes) }
                    .folded()
            };
            let mut words = [word(u, v), word(&prefix, &cycle)];
            words.rotate_left(usize::from(plain >> lanes.trailing_zeros() & 1 == 0));
            Some(words)
        })
    }

    /// One round of guesses against `class` and its dual, of which `wanted` picks the open ones.
    pub(crate) fn refute(
        &mut self,
        class: Class,
        wanted: impl Fn(Class) -> bool,
    ) -> Vec<Refutation> {
        const TRIAL: usize = 3;
        let (letters, mut parts) = self.guess();
        let first_level = class.is_within(Class::Obligation);
        if !first_level {
            parts[3] = &[];
        }
        let mut found =
            [class, class.dual()].map(|class| (class, if wanted(class) { u64::MAX } else { 0 }));
        let threshold = self.arena.pumping_threshold(self.root);
        // Witnesses against recurrence grow with the square of n, so a small n is tried first.
        let trial = (!first_level && threshold > TRIAL + 1).then_some(TRIAL);
        for n in trial.into_iter().chain([threshold]) {
            let length = if first_level { n } else { n.saturating_mul(n) };
            if self.evaluator.cost(length, 1) > MOST_CELLS {
                return Vec::new();
            }
            let words = pump(class, parts, n);
            let [Some(approach), Some(limit)] = words.map(|(u, v)| self.evaluate(&letters, &u, &v))
            else {
                return Vec::new();
            };
            for (class, lanes) in &mut found {
                *lanes &=
                    (approach ^ limit) & if approach_satisfies(*class) { approach } else { limit };
            }
            if found.iter().all(|&(_, lanes)| lanes == 0) {
                break;
            }
        }
        let refutation = |(excludes, lanes)| Refutation {
            excludes,
            parts: parts.map(|part| letters.pick(part, lanes)),
        };
        found.into_iter().filter(|&(_, lanes)| lanes != 0).map(refutation).collect()
    }
}
