//! The exact class: four questions, put to the cheapest method first.
//!
//! Syntax and the classes of parts prove "yes". Sampled words and SAT find witnesses of "no". The
//! product procedure answers both ways, on listed states or on diagrams, and so do reductions to
//! satisfiability. The costly methods take turns, with more steps each round.

mod blame;
mod cache;
mod parts;
mod product;
mod reductions;
mod schedule;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod witness;

pub use cache::Cache;
use schedule::{sample, take_turns};

use crate::budget::{Result, Undecided};
use crate::classify::witness::Refutation;
use crate::encoding::arena::{Arena, Id};
use crate::encoding::encoder::Encoder;
use crate::search::sampling::Sampler;
use crate::{Alphabet, Class, Formula, Prover, Witness};

/// What is proved about a formula's class. The bounds meet unless the budget ran out.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub syntactic: Class,
    pub at_least: Class,
    pub at_most: Class,
    /// What ended the work before the bounds met.
    pub stopped: Option<Undecided>,
    refutations: Vec<Refutation>,
    formula: Formula,
    alphabet: Alphabet,
}

impl Verdict {
    /// The lowest class that holds the formula's meaning, where that is decided.
    pub fn class(&self) -> Option<Class> {
        (self.at_least == self.at_most).then_some(self.at_most)
    }

    /// Why it is in no class below `at_least`. Shortening them takes some milliseconds at most.
    /// One is left out if it is too long to write, as the run of a counter with many bits is.
    pub fn witnesses(&self) -> Vec<Witness> {
        let (encoder, root) = Encoder::of(&self.alphabet, &self.formula);
        let shrunk =
            self.refutations.iter().map(|found| found.clone().shrunk(&encoder.arena, root));
        shrunk.map(|refutation| refutation.decode(&encoder.decoder)).collect()
    }
}

/// The bounds so far.
#[derive(Clone, Debug)]
struct ClassBounds {
    at_least: Class,
    at_most: Class,
    refutations: Vec<Refutation>,
}

impl ClassBounds {
    fn below(at_most: Class) -> ClassBounds {
        ClassBounds { at_least: Class::Bounded, at_most, refutations: Vec::new() }
    }

    fn is_decided(&self) -> bool {
        self.at_least == self.at_most
    }

    fn is_open(&self, class: Class) -> bool {
        self.at_least.is_within(class) && !self.at_most.is_within(class)
    }

    fn include(&mut self, class: Class) {
        self.at_most = self.at_most.meet(class);
    }

    /// Takes in a complete method's answer, in which no witness means that it is in the class.
    fn answer(&mut self, class: Class, witness: Option<Refutation>) {
        match witness {
            Some(refutation) => self.exclude(refutation),
            None => self.include(class),
        }
    }

    fn exclude_without_witness(&mut self, class: Class) {
        // If the formula is not safety, it is at least guarantee; likewise for the other three.
        self.at_least = self.at_least.join(class.dual());
    }

    fn exclude(&mut self, refutation: Refutation) {
        self.exclude_without_witness(refutation.excludes);
        self.refutations.retain(|weaker| !weaker.excludes.is_within(refutation.excludes));
        self.refutations.push(refutation);
    }
}

impl Prover<'_> {
    /// The class as written, and the lowest class that holds the meaning.
    pub fn classify(&self, formula: &Formula) -> Verdict {
        let syntactic = formula.syntactic_class();
        let mut bounds = ClassBounds::below(syntactic);
        let mut stopped = None;
        if !bounds.is_decided() {
            let (encoder, root) = Encoder::of(self.alphabet, formula);
            // Running out of budget leaves the bounds that were proved until then.
            stopped = self.narrow(&encoder.arena, root, &mut bounds).err();
        }
        let ClassBounds { at_least, at_most, mut refutations } = bounds;
        assert!(at_least.is_within(at_most), "two methods disagree on the class of {formula:?}");
        refutations.sort_by_key(|refutation| refutation.excludes as u8);
        Verdict {
            syntactic,
            at_least,
            at_most,
            stopped,
            refutations,
            formula: formula.clone(),
            alphabet: self.alphabet.clone(),
        }
    }

    fn narrow(&self, arena: &Arena, root: Id, bounds: &mut ClassBounds) -> Result<()> {
        bounds.include(arena.class(root));
        let mut sampler = Sampler::new(arena, root);
        sample(&mut sampler, 2, self.budget, bounds)?;
        if bounds.is_decided() {
            return Ok(());
        }
        if let Some(known) = self.cache.and_then(|cache| cache.get(arena, root)) {
            bounds.include(known.at_most);
            (bounds.at_least, bounds.refutations) = (known.at_least, known.refutations);
            return Ok(());
        }
        take_turns(arena, root, &mut sampler, self.budget, bounds)?;
        if let Some(cache) = self.cache {
            cache.insert(arena, root, bounds);
        }
        Ok(())
    }
}
