//! What is needed to show a word to people: the value of formulas at each of its positions.

use rustc_hash::FxHashMap;

use super::{Lasso, Letter, Truth};
use crate::{Alphabet, Formula};

impl Lasso {
    /// A row for each formula, and the position from which all rows repeat with the word's period.
    /// That is later than the word's own loop where a past operator needs some turns to settle.
    #[doc(hidden)]
    pub fn table(&self, formulas: &[Formula]) -> (Vec<Vec<bool>>, usize) {
        let (mut known, period) = (FxHashMap::default(), self.cycle.len());
        let truths: Vec<Truth> = formulas.iter().map(|it| self.truth(it, &mut known)).collect();
        let settles_at = |truth: &Truth| {
            let last = (0..truth.loop_start()).rfind(|&i| truth.at(i) != truth.at(i + period));
            last.map_or(0, |i| i + 1)
        };
        let start = truths.iter().map(settles_at).fold(self.prefix.len(), usize::max);
        let row = |truth: &Truth| (0..start + period).map(|i| truth.at(i)).collect();
        (truths.iter().map(row).collect(), start)
    }
}

impl Alphabet {
    /// Whether each term has a value that gives its atoms the values that they have in `letter`.
    #[doc(hidden)]
    pub fn allows(&self, letter: &Letter) -> bool {
        self.terms().iter().all(|term| {
            let fits = |value| term.atoms.iter().all(|(it, row)| row[value] == letter.holds(*it));
            (0..term.values).any(|value: usize| fits(value))
        })
    }
}
