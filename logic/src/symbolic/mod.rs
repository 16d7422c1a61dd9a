//! Fixpoints on decision diagrams: the complete method for automata that are too large to list.

pub(crate) mod clauses;
mod diagrams;
mod emptiness;
mod levels;
mod machine;
pub(crate) mod needless;
mod runs;
mod separation;
mod table;
mod tableau;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::Class;
use crate::budget::{Budget, Result, Undecided, attempt};
use crate::classify::witness::Refutation;
use crate::encoding::arena::{Arena, Id};
use crate::encoding::bits::Bits;
use crate::encoding::word::Word;
use crate::models::Models;
use diagrams::Diagrams;
use emptiness::Emptiness;
use levels::Order;
use runs::Step;
use tableau::Tableau;

/// A run that takes more steps to write out has some thousand letters.
const STEPS_FOR_A_RUN: u64 = 2_000_000;

/// Questions about one formula. What a turn has built and proved is kept for the next.
pub(crate) struct Symbolic<'a> {
    arena: &'a Arena,
    root: Id,
    budget: &'a Budget,
    /// One for each order of the variables that is worth a try. Empty until the first turn.
    attempts: Vec<Attempt<'a>>,
    spent: u64,
}

impl<'a> Symbolic<'a> {
    pub(crate) fn new(arena: &'a Arena, root: Id, budget: &'a Budget) -> Symbolic<'a> {
        Symbolic { arena, root, budget, attempts: Vec::new(), spent: 0 }
    }

    pub(crate) fn model(&mut self, steps: u64) -> Result<Models> {
        self.take_turn(steps, Attempt::model)
    }

    /// A witness against one of the four classes, or `None` if the formula is in it.
    pub(crate) fn refute(&mut self, class: Class, steps: u64) -> Result<Option<Refutation>> {
        self.take_turn(steps, |attempt, steps| attempt.refute(class, steps))
    }

    /// The steps of the latest turn.
    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    fn take_turn<T>(
        &mut self,
        steps: u64,
        ask: impl Fn(&mut Attempt<'a>, u64) -> Result<T>,
    ) -> Result<T> {
        if self.attempts.is_empty() {
            let orders = Order::worth_trying(self.arena).iter();
            let start = |&order| Attempt::new(self.arena, self.root, order, self.budget);
            self.attempts = orders.map(start).collect();
        }
        let share = steps / self.attempts.len() as u64;
        self.spent = 0;
        for one in &mut self.attempts {
            let before = one.bdds.spent();
            let answer = attempt(ask(one, share));
            self.spent += one.bdds.spent() - before;
            if let Some(answer) = answer? {
                return Ok(answer);
            }
        }
        Err(Undecided::TooLarge)
    }
}

/// The work under one order of the variables.
struct Attempt<'a> {
    bdds: Rc<Diagrams<'a>>,
    tableau: Tableau,
    root: Id,
    /// How many of the formula's cases have no model, and the search in the one after them.
    empty_cases: usize,
    search: Option<Emptiness<'a>>,
    /// A class, and two cases that a property of that class tells apart.
    separated: FxHashSet<(Class, Id, Id)>,
}

impl<'a> Attempt<'a> {
    fn new(arena: &Arena, root: Id, order: Order, budget: &'a Budget) -> Attempt<'a> {
        Attempt {
            bdds: Rc::new(Diagrams::new(budget)),
            tableau: Tableau::new(arena, root, order),
            root,
            empty_cases: 0,
            search: None,
            separated: FxHashSet::default(),
        }
    }

    fn model(&mut self, steps: u64) -> Result<Models> {
        let Attempt { bdds, tableau, root, empty_cases, search, .. } = self;
        let found = bdds.within(steps, || {
            for &case in &clauses::cases(&mut tableau.arena, *root)[*empty_cases..] {
                let current = match search {
                    Some(current) => current,
                    None => {
                        search.insert(Emptiness::new(bdds, &*tableau.automaton(bdds, case, 0)?)?)
                    }
                };
                if let Some(within) = current.advance()? {
                    return Ok(Some(within));
                }
                (*empty_cases, *search) = (*empty_cases + 1, None);
            }
            Ok(None)
        })?;
        let Some((within, search)) = found.zip(search.as_ref()) else { return Ok(Models::None) };
        // The answer is known, so writing it out is worth more than a turn.
        let steps = match search.seems_endless() {
            true => STEPS_FOR_A_RUN / 4,
            false => STEPS_FOR_A_RUN.max(steps.saturating_mul(4)),
        };
        let Some(run) = attempt(bdds.within(steps, || search.run(&within)))? else {
            return Ok(Models::TooLong);
        };
        let [prefix, cycle] = run.map(|steps| spell(tableau, &steps));
        Ok(Models::Found(Word { prefix, cycle }))
    }
}

fn spell(tableau: &Tableau, steps: &[Step]) -> Vec<Bits> {
    steps.iter().map(|step| tableau.levels.letter(step)).collect()
}
