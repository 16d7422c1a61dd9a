//! Decides which candidates mean the same as the original. Every candidate is proved, whichever rule made it.

use rustc_hash::FxHashMap;

use super::samples::Samples;
use super::target::{Hidden, Target};
use crate::budget::{Budget, Fuel, Result, attempt};
use crate::encoding::arena::Id;
use crate::encoding::encoder::Encoder;
use crate::encoding::word::Word;
use crate::models::{Effort, find_model};
use crate::{Atom, Formula, Kind, Prover, Unary};

pub(super) struct Judge<'a> {
    pub(super) samples: Samples,
    pub(super) fuel: Fuel<'a>,
    pub(super) target: &'a Target,
    budget: &'a Budget,
    encoder: Encoder,
    original: Id,
    /// Words that refuted earlier candidates, and whether they satisfy the original.
    counterexamples: Vec<(Word, bool)>,
    verdicts: FxHashMap<Formula, bool>,
}

impl<'a> Judge<'a> {
    const MOST_COUNTEREXAMPLES: usize = 12;

    pub(super) fn new(
        prover: &Prover<'a>,
        original: &Formula,
        hidden: &Hidden,
        target: &'a Target,
        steps: u64,
    ) -> Judge<'a> {
        let mut encoder = Encoder::new(prover.alphabet);
        hidden.0.iter().for_each(|(atom, meaning)| encoder.define(*atom, meaning));
        let root = encoder.encode(original);
        // Samples only filter, so an approximate past does no harm beyond a missed candidate.
        let past_depth =
            if original.has_past() { encoder.arena.past_depth(root).clamp(2, 3) } else { 0 };
        Judge {
            samples: Samples::new(&encoder, past_depth),
            fuel: Fuel::new(prover.budget, steps),
            target,
            budget: prover.budget,
            encoder,
            original: root,
            counterexamples: Vec::new(),
            verdicts: FxHashMap::from_iter([(original.clone(), true)]),
        }
    }

    /// Words that differ a little, in these atoms, from the one that refuted the latest candidate.
    pub(super) fn samples_around_latest(&self, atoms: &[Atom]) -> Option<Samples> {
        Samples::around(&self.encoder, &self.counterexamples.first()?.0, atoms)
    }

    pub(super) fn refuel(&mut self, steps: u64) {
        self.fuel = Fuel::new(self.budget, steps);
    }

    /// Whether the candidate has the shape that the target asks for, and is proved equivalent.
    pub(super) fn accepts(&mut self, candidate: &Formula) -> Result<bool> {
        if self.target.under_always && !matches!(candidate.kind(), Kind::Unary(Unary::Always, _)) {
            return Ok(false);
        }
        if let Some(&known) = self.verdicts.get(candidate) {
            return Ok(known);
        }
        let verdict = self.decide(candidate, &[true, false])? == Some(true);
        self.verdicts.insert(candidate.clone(), verdict);
        Ok(verdict)
    }

    /// Whether the candidate is equivalent, or `None` if a brief effort does not tell. A difference
    /// is looked for among the words on which the original has one of the values in `sides`.
    pub(super) fn decide(&mut self, candidate: &Formula, sides: &[bool]) -> Result<Option<bool>> {
        let mut encoder = self.encoder.clone();
        let id = encoder.encode(candidate);
        let mut arena = encoder.arena;
        self.fuel.burn(arena.nodes().len() * (10 + self.counterexamples.len()))?;
        let refutes = |(word, satisfies): &(Word, bool)| word.satisfies(&arena, id) != *satisfies;
        if let Some(index) = self.counterexamples.iter().position(refutes) {
            self.counterexamples[..=index].rotate_right(1);
            return Ok(Some(false));
        }
        let differences =
            [(true, arena.and(self.original, !id)), (false, arena.and(!self.original, id))];
        for (satisfies, difference) in
            differences.into_iter().filter(|(side, _)| sides.contains(side))
        {
            match attempt(find_model(&arena, difference, self.budget, Effort::Brief(&self.fuel)))? {
                Some(None) => {}
                Some(Some(word)) => {
                    self.counterexamples.insert(0, (word, satisfies));
                    self.counterexamples.truncate(Self::MOST_COUNTEREXAMPLES);
                    return Ok(Some(false));
                }
                None => return Ok(None),
            }
        }
        Ok(Some(true))
    }
}
