//! The one interface to every method, and the question that the others reduce to: is there a model?

use crate::automata::guards::Guards;
use crate::automata::tableau::translate;
use crate::budget::{Budget, Fuel, Result, Undecided, attempt};
use crate::encoding::arena::{Arena, Id};
use crate::encoding::encoder::Encoder;
use crate::encoding::word::Word;
use crate::search::bounded::Query;
use crate::search::sampling::Sampler;
use crate::{Alphabet, Binary, Cache, Formula, Lasso};

/// Answers questions about formulas over one alphabet, within one budget.
///
/// The same question gets the same answer and the same witness on every run, time permitting.
#[derive(Clone, Copy)]
pub struct Prover<'a> {
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) budget: &'a Budget,
    pub(crate) cache: Option<&'a Cache>,
}

impl<'a> Prover<'a> {
    pub fn new(alphabet: &'a Alphabet, budget: &'a Budget) -> Prover<'a> {
        Prover { alphabet, budget, cache: None }
    }

    #[must_use]
    pub fn with_cache(self, cache: &'a Cache) -> Prover<'a> {
        Prover { cache: Some(cache), ..self }
    }

    /// A trace that satisfies the formula, or `None` if it is unsatisfiable.
    pub fn model(&self, formula: &Formula) -> Result<Option<Lasso>> {
        let (Encoder { arena, decoder, .. }, root) = Encoder::of(self.alphabet, formula);
        let model = find_model(&arena, root, self.budget, Effort::Full)?;
        Ok(model.map(|word| decoder.lasso(&word.shrunk(&arena, root))))
    }

    pub(crate) fn is_satisfiable(&self, formula: &Formula) -> Result<bool> {
        let (encoder, root) = Encoder::of(self.alphabet, formula);
        Ok(find_model(&encoder.arena, root, self.budget, Effort::Full)?.is_some())
    }

    /// A trace that satisfies just one of the two, or `None` if they are equivalent.
    pub fn difference(&self, left: &Formula, right: &Formula) -> Result<Option<Lasso>> {
        for (holds, fails) in [(left, right), (right, left)] {
            if let Some(lasso) =
                self.model(&Formula::binary(Binary::And, holds.clone(), fails.negated()))?
            {
                return Ok(Some(lasso));
            }
        }
        Ok(None)
    }
}

/// How many rounds the methods get, each about five times as long as the one before.
#[derive(Clone, Copy)]
pub(crate) enum Effort<'a> {
    /// Some tens of milliseconds, charged to a search that asks many such questions.
    Brief(&'a Fuel<'a>),
    Full,
}

pub(crate) fn find_model(
    arena: &Arena,
    root: Id,
    budget: &Budget,
    effort: Effort,
) -> Result<Option<Word>> {
    if root == Id::FALSE {
        return Ok(None);
    }
    let mut sampler = Sampler::new(arena, root);
    if let Some(word) = (0..2).find_map(|_| sampler.model()) {
        return Ok(Some(word));
    }
    let lookahead = arena.lookahead();
    let cycles = [2, 6, 12, 2 * lookahead.max(8), 30, 60];
    let rounds = if let Effort::Brief(_) = effort { 3 } else { cycles.len() };
    for (round, cycle) in (0..rounds as u32).zip(cycles) {
        budget.check()?;
        let fuel = Fuel::new(budget, 20_000 * 5u64.pow(round));
        let mut guards = Guards::new(arena.variables())?;
        let automaton = attempt(translate(arena, root, &mut guards, &fuel))?;
        if let Effort::Brief(search) = effort {
            search.charge(&fuel);
        }
        if let Some(automaton) = automaton {
            return Ok(if automaton.is_void() {
                None
            } else {
                automaton.accepted_word(0, &guards)
            });
        }
        let query = Query::new(arena, budget, 500 << round);
        if let Some(Some(word)) = attempt(query.model(root, lookahead + (3 << round), cycle))? {
            return Ok(Some(word));
        }
    }
    Err(Undecided::TooLarge)
}
