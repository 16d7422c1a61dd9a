//! The one interface to every method.

use crate::budget::{Budget, Result};
use crate::encoding::encoder::Encoder;
use crate::models::{Effort, find_model, models};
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

    /// Unlike [`Prover::model`], this answers where every model is too long to write out.
    #[doc(hidden)]
    pub fn is_satisfiable(&self, formula: &Formula) -> Result<bool> {
        let (encoder, root) = Encoder::of(self.alphabet, formula);
        Ok(models(&encoder.arena, root, self.budget, Effort::Full)?.exist())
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
