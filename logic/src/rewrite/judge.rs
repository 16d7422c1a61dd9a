//! Decides which candidates mean the same as the original. No rule is trusted on its own word.

use rustc_hash::FxHashMap;

use super::samples::Samples;
use super::target::{Hidden, Target};
use crate::arena::Id;
use crate::budget::{Budget, Fuel, Result, attempt};
use crate::encoding::Encoder;
use crate::prover::{Effort, find_model};
use crate::word::Word;
use crate::{Formula, Kind, Prover, Unary};

pub(super) struct Judge<'a> {
    pub(super) samples: Samples,
    pub(super) fuel: Fuel<'a>,
    pub(super) target: &'a Target,
    budget: &'a Budget,
    encoder: Encoder,
    original: Id,
    /// Words that refuted earlier candidates, and whether they satisfy the original.
    counterexamples: Vec<(Word, bool)>,
    verdicts: FxHashMap<Formula, Option<bool>>,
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
            verdicts: FxHashMap::from_iter([(original.clone(), Some(true))]),
        }
    }

    pub(super) fn refuel(&mut self, steps: u64) {
        self.fuel = Fuel::new(self.budget, steps);
    }

    /// Whether the candidate has the shape that the target asks for, and is proved equivalent.
    pub(super) fn accepts(&mut self, candidate: &Formula) -> Result<bool> {
        Ok(self.decide(candidate)? == Some(true))
    }

    /// The same, with `None` where a brief effort neither proved nor refuted it.
    pub(super) fn decide(&mut self, candidate: &Formula) -> Result<Option<bool>> {
        if self.target.under_always && !matches!(candidate.kind(), Kind::Unary(Unary::Always, _)) {
            return Ok(Some(false));
        }
        if let Some(&known) = self.verdicts.get(candidate) {
            return Ok(known);
        }
        let verdict = self.prove(candidate)?;
        self.verdicts.insert(candidate.clone(), verdict);
        Ok(verdict)
    }

    fn prove(&mut self, candidate: &Formula) -> Result<Option<bool>> {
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
        for (satisfies, difference) in differences {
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
