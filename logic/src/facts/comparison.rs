//! Which of two formulas allows runs that the other does not.

use crate::budget::{Result, Undecided};
use crate::encoding::encoder::Encoder;
use crate::models::{Effort, Models, models};
use crate::{Formula, Lasso, Prover};

/// The runs that satisfy one formula and not another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Difference {
    None,
    /// With one of them, unless it is too long to write out.
    Some(Option<Lasso>),
}

impl Prover<'_> {
    /// The runs that only the first satisfies, and those that only the second does.
    #[doc(hidden)]
    pub fn compare(&self, first: &Formula, second: &Formula) -> [Result<Difference>; 2] {
        let questions = [[first, second], [second, first]].map(|[holds, fails]| {
            Encoder::of(self.alphabet, &Formula::all([holds.clone(), fails.negated()]))
        });
        let mut answers = [const { Err(Undecided::TooLarge) }; 2];
        // A brief turn for each comes first, so that a hard question does not hide an easy one.
        for effort in [Effort::Rounds(1), Effort::Full] {
            for ((Encoder { arena, decoder, .. }, root), answer) in
                questions.iter().zip(&mut answers)
            {
                if answer.is_ok() {
                    continue;
                }
                *answer = models(arena, *root, self.budget, effort).map(|found| match found {
                    Models::None => Difference::None,
                    Models::Found(word) => {
                        Difference::Some(Some(decoder.lasso(&word.shrunk(arena, *root))))
                    }
                    Models::TooLong => Difference::Some(None),
                });
            }
        }
        answers
    }
}
