//! Which method gets how many steps, and when. Nothing here depends on the clock.

use super::{ClassBounds, parts, product, reductions};
use crate::Class;
use crate::budget::{Budget, Result, Undecided, attempt};
use crate::encoding::arena::{Arena, Id};
use crate::search::bounded::Query;
use crate::search::sampling::Sampler;
use crate::symbolic::Symbolic;

pub(super) fn sample(
    sampler: &mut Sampler,
    rounds: usize,
    budget: &Budget,
    bounds: &mut ClassBounds,
) -> Result<()> {
    for round in 0..rounds {
        // A witness against recurrence or persistence also rules out safety and guarantee.
        for class in [Class::Recurrence, Class::Safety] {
            if bounds.is_open(class) || bounds.is_open(class.dual()) {
                if round > 1 || sampler.is_costly() {
                    budget.check()?;
                }
                let found = sampler.refute(class, |class| bounds.is_open(class));
                found.into_iter().for_each(|refutation| bounds.exclude(refutation));
            }
        }
    }
    Ok(())
}

/// The lengths of u, v, w and z that SAT tries in each round.
const SHAPES: [&[[usize; 4]]; 6] = [
    &[[1, 1, 2, 1]],
    &[[3, 1, 4, 2], [2, 2, 4, 2]],
    &[[6, 1, 9, 3], [5, 3, 7, 3]],
    &[[10, 4, 16, 4], [16, 1, 22, 4]],
    &[[16, 6, 26, 6], [36, 2, 40, 8]],
    &[[40, 12, 60, 12], [80, 1, 90, 16]],
];

pub(super) fn take_turns(
    arena: &Arena,
    root: Id,
    sampler: &mut Sampler,
    budget: &Budget,
    bounds: &mut ClassBounds,
) -> Result<()> {
    macro_rules! step {
        ($method:expr) => {
            attempt($method)?;
            if bounds.is_decided() {
                return Ok(());
            }
        };
    }
    let small = arena.nodes().len() < 64;
    if small {
        step!(sample(sampler, 1, budget, bounds));
        step!(product::decide(arena, root, budget, 4_000, bounds));
        step!(sample(sampler, 12, budget, bounds));
    }
    let lookahead = arena.lookahead();
    let mut symbolic = Symbolic::new(arena, root, budget);
    let mut reductions = reductions::Reductions::new(arena, root, budget);
    for (round, shapes) in SHAPES.into_iter().enumerate() {
        let steps = 20_000 * 5u64.pow(round as u32);
        // A formula that compares steps k apart may need a cycle of 2k.
        let stretched =
            (round == 2 && lookahead > 2).then_some([1, 1, 2, 1].map(|n| n * lookahead + 1));
        let doubled = (round == 3 && lookahead > 2).then_some([1, 2, 3, 2].map(|n| n * lookahead));
        for class in [Class::Recurrence, Class::Persistence, Class::Safety, Class::Guarantee] {
            for lengths in shapes.iter().copied().chain(stretched).chain(doubled) {
                if !bounds.is_open(class) {
                    break;
                }
                // Even an easy query takes about one conflict for each node.
                let query = Query::new(arena, budget, (100 + arena.nodes().len() as u64) << round);
                let Some(found) = attempt(query.refute(root, class, lengths))? else { break };
                found.into_iter().for_each(|refutation| bounds.exclude(refutation));
            }
        }
        if bounds.is_decided() {
            return Ok(());
        }
        if round == 0 || round == 3 {
            step!(
                parts::upper_bound(arena, root, budget, steps / 4)
                    .map(|bound| bounds.include(bound))
            );
        }
        step!(product::decide(arena, root, budget, steps, bounds));
        // Diagrams are at their worst with long delays, where the questions of satisfiability are not.
        let has_delays = lookahead > 3;
        if has_delays {
            step!(reductions.advance(round + 2, bounds));
        }
        let steps = 12 * steps + 200 * arena.nodes().len() as u64;
        for class in [Class::Recurrence, Class::Persistence, Class::Safety, Class::Guarantee] {
            if bounds.is_open(class) {
                step!(symbolic.refute(class, steps).map(|found| bounds.answer(class, found)));
            }
        }
        if !has_delays {
            step!(reductions.advance(round + 1, bounds));
        }
    }
    Err(Undecided::TooLarge)
}
