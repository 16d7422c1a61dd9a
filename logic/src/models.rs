//! The question that most others reduce to: is there a model? The methods take turns at it.

use crate::automata::guards::Guards;
use crate::automata::tableau::translate;
use crate::budget::{Budget, Fuel, Result, Undecided, attempt};
use crate::encoding::arena::{Arena, Id};
use crate::encoding::word::Word;
use crate::search::bounded::Query;
use crate::search::sampling::Sampler;
use crate::search::suffixes::is_refuted;
use crate::symbolic::Symbolic;

/// How many rounds the methods get, each about five times as long as the one before.
#[derive(Clone, Copy)]
pub(crate) enum Effort<'a> {
    /// Some tens of milliseconds, charged to a search that asks many such questions.
    Brief(&'a Fuel<'a>),
    Rounds(usize),
    Full,
}

impl Effort<'_> {
    fn charge(self, steps: u64) {
        if let Effort::Brief(search) = self {
            search.charge(steps);
        }
    }
}

/// From so many steps ahead on, automata that list their states grow too fast to be of use.
const LONG_LOOKAHEAD: usize = 6;

pub(crate) enum Models {
    None,
    Found(Word),
    /// There is one, as for a counter of many bits, but it is too long to write out.
    TooLong,
}

impl Models {
    pub(crate) fn exist(&self) -> bool {
        !matches!(self, Models::None)
    }
}

/// A model, or `None` if there is none.
pub(crate) fn find_model(
    arena: &Arena,
    root: Id,
    budget: &Budget,
    effort: Effort,
) -> Result<Option<Word>> {
    match take_turns(arena, root, budget, effort, true)? {
        Models::None => Ok(None),
        Models::Found(word) => Ok(Some(word)),
        Models::TooLong => Err(Undecided::TooLarge),
    }
}

/// Whether there is a model, and one of them if it comes cheap.
pub(crate) fn models(arena: &Arena, root: Id, budget: &Budget, effort: Effort) -> Result<Models> {
    take_turns(arena, root, budget, effort, false)
}

fn take_turns(
    arena: &Arena,
    root: Id,
    budget: &Budget,
    effort: Effort,
    needs_word: bool,
) -> Result<Models> {
    if root == Id::FALSE {
        return Ok(Models::None);
    }
    let mut sampler = Sampler::new(arena, root);
    if let Some(word) = (0..2).find_map(|_| sampler.model()) {
        return Ok(Models::Found(word));
    }
    let lookahead = arena.lookahead();
    let cycles = [2, 6, 12, 2 * lookahead.max(8), 30, 60];
    let rounds = match effort {
        Effort::Brief(_) => 3,
        Effort::Rounds(rounds) => rounds,
        Effort::Full => cycles.len(),
    };
    let (mut symbolic, mut is_too_long) = (Symbolic::new(arena, root, budget), false);
    for (round, cycle) in (0..rounds).zip(cycles) {
        budget.check()?;
        let steps = 20_000 * 5u64.pow(round as u32);
        let fuel = Fuel::new(budget, steps);
        let listed = attempt(listed_model(arena, root, &fuel))?;
        effort.charge(fuel.spent());
        if let Some(answer) = listed {
            return Ok(answer.map_or(Models::None, Models::Found));
        }
        let is_refuted = || {
            let (length, limits) = ((round + 2) * (lookahead + 1), (1000 << round, 30 << round));
            Ok(attempt(is_refuted(arena, root, length, limits, budget))? == Some(true))
        };
        // To show that a long deadline has no short lasso is harder than to show that it has no model.
        let has_long_deadline = lookahead >= LONG_LOOKAHEAD && !is_too_long;
        if has_long_deadline && is_refuted()? {
            return Ok(Models::None);
        }
        // Each level of past operators unrolls the cycle once more.
        let unrolled = cycle * arena.past_depth(root) * arena.nodes().len();
        if round == 0 || 4 * unrolled as u64 <= steps {
            let query = Query::new(arena, budget, 500 << round);
            let prefix = lookahead + (3 << round);
            if let Some(Some(word)) = attempt(query.model(root, prefix, cycle))? {
                return Ok(Models::Found(word));
            }
        }
        // Most brief questions are small, and the next round of the tableau answers those.
        let is_small = matches!(effort, Effort::Brief(_)) && round == 0 && !has_long_deadline;
        if is_too_long || is_small {
            continue;
        }
        if !has_long_deadline && is_refuted()? {
            return Ok(Models::None);
        }
        // A large formula takes some steps for each node just to be read.
        let factor = if let Effort::Brief(_) = effort { 1 } else { 4 };
        let answer = attempt(symbolic.model(factor * (steps + 20 * arena.nodes().len() as u64)))?;
        effort.charge(symbolic.spent());
        match answer {
            // A listed automaton walks a long run far faster.
            Some(Models::TooLong) if needs_word => is_too_long = true,
            Some(answer) => return Ok(answer),
            None => {}
        }
    }
    Err(Undecided::TooLarge)
}

fn listed_model(arena: &Arena, root: Id, fuel: &Fuel) -> Result<Option<Word>> {
    let mut guards = Guards::new(arena.variables())?;
    let automaton = translate(arena, root, &mut guards, fuel)?;
    Ok(if automaton.is_void() { None } else { automaton.accepted_word(0, &guards) })
}
