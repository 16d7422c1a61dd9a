//! The four questions of the class, by the criteria of `classify/product.rs`.
//!
//! A formula is in a class iff each of its cases can be separated from each case of its negation:
//! some property of that class has all words of the first, A, and none of the second, B.

use std::rc::Rc;

use super::diagrams::{Bdd, Diagrams};
use super::machine::{Automaton, Machine};
use super::runs::Step;
use super::tableau::Tableau;
use super::{Attempt, clauses, spell};
use crate::Class;
use crate::budget::{Result, Undecided, attempt};
use crate::classify::witness::{Refutation, approach_satisfies};
use crate::encoding::arena::Id;

/// u, v, w and z.
type Parts = [Vec<Step>; 4];

impl Attempt<'_> {
    pub(super) fn refute(&mut self, class: Class, steps: u64) -> Result<Option<Refutation>> {
        let Attempt { bdds, tableau, root, separated, .. } = self;
        let (root, wanted) =
            if approach_satisfies(class) { (*root, class) } else { (!*root, class.dual()) };
        // A case in the class separates itself from all others, and so does the negation of one.
        let [inside, outside] = [(root, wanted), (!root, wanted.dual())].map(|(root, class)| {
            let mut cases = clauses::cases(&mut tableau.arena, root);
            cases.retain(|&case| !tableau.arena.class(case).is_within(class));
            cases
        });
        let pairs = inside.iter().flat_map(|&a| outside.iter().map(move |&b| (a, b)));
        bdds.within(steps, || {
            let mut outcome = Ok(None);
            for (a, b) in pairs {
                if separated.contains(&(wanted, a, b)) {
                    continue;
                }
                // A pair that is too hard leaves some steps for the others, which may have a witness.
                let share = bdds.steps_left() / 4 * 3;
                match attempt(bdds.within(share, || witness(bdds, tableau, wanted, a, b)))? {
                    Some(Some(parts)) => {
                        let parts = parts.map(|steps| spell(tableau, &steps));
                        return Ok(Some(Refutation { excludes: class, parts }));
                    }
                    Some(None) => drop(separated.insert((wanted, a, b))),
                    None if bdds.steps_left() < steps / 16 => return Err(Undecided::TooLarge),
                    None => outcome = Err(Undecided::TooLarge),
                }
            }
            outcome
        })
    }
}

fn witness(
    bdds: &Rc<Diagrams>,
    tableau: &mut Tableau,
    class: Class,
    a: Id,
    b: Id,
) -> Result<Option<Parts>> {
    let first = tableau.automaton(bdds, a, 0)?;
    let second = tableau.automaton(bdds, b, 2)?;
    let product = Machine::new(bdds, &[&first, &second])?;
    let (reachable, _) = product.reached(&product.initial, &bdds.constant(true))?;
    let core = product.fair_core(&reachable, &second.fairness)?;
    if core.is_false() {
        return Ok(None);
    }
    let pair = Pair { bdds, first, second, product, reachable };
    if class == Class::Safety {
        pair.not_safety(&core)
    } else {
        pair.not_recurrence(core, &*tableau.automaton(bdds, a, 1)?)
    }
}

struct Pair<'d, 'a> {
    bdds: &'d Rc<Diagrams<'a>>,
    first: Rc<Automaton>,
    second: Rc<Automaton>,
    product: Machine<'a>,
    reachable: Bdd,
}

impl Pair<'_, '_> {
    /// Some cycle that is fair for B goes only through states from which A can accept.
    fn not_safety(&self, core: &Bdd) -> Result<Option<Parts>> {
        let Pair { bdds, first, second, product, reachable } = self;
        let alone = Machine::new(bdds, &[first])?;
        let others = product.state.difference(&alone.state).map(|&level| (level, true));
        let others = bdds.cube(others.collect::<Vec<_>>().into_iter())?;
        let starts = bdds.and_exists(core, &bdds.constant(true), &others)?;
        let (ahead, _) = alone.reached(&starts, &bdds.constant(true))?;
        let accepting = alone.fair_core(&ahead, &first.fairness)?;
        let hopeful = bdds.and(core, &alone.reaching(&accepting, &ahead)?)?;
        let core = match hopeful == *core {
            true => hopeful,
            false => product.fair_core(&hopeful, &second.fairness)?,
        };
        if core.is_false() {
            return Ok(None);
        }
        let (u, v) = product.lasso(&product.initial, &core, reachable, &second.fairness)?;
        let (w, z) = alone.lasso(&alone.state_of(&u.end)?, &accepting, &ahead, &first.fairness)?;
        Ok(Some([u.steps, v, w.steps, z]))
    }

    /// Some component that is fair for B has a path that `again`, a copy of A, accepts from where A is.
    fn not_recurrence(&self, mut core: Bdd, again: &Automaton) -> Result<Option<Parts>> {
        let Pair { bdds, first, second, product, reachable } = self;
        let triple = Machine::new(bdds, &[first, again, second])?;
        let (mut alike, mut copies) = (bdds.constant(true), bdds.constant(true));
        for &level in &first.own {
            let (original, copy) = (bdds.variable(level)?, bdds.variable(level + 2)?);
            alike = bdds.and(&alike, &bdds.iff(&original, &copy)?)?;
            copies = bdds.and(&copies, &copy)?;
        }
        // Where the copy's fair cycles inside a set are, and the states from which it gets there.
        let accepting_in = |set: &Bdd| {
            let cycles = triple.fair_core(set, &again.fairness)?;
            let starts = bdds.and(&triple.reaching(&cycles, set)?, &alike)?;
            Ok((cycles, starts))
        };
        loop {
            let (_, starts) = accepting_in(&core)?;
            let starts = bdds.and_exists(&starts, &bdds.constant(true), &copies)?;
            let smaller = product.reaching(&starts, &core)?;
            if smaller == core {
                break;
            }
            core = product.fair_core(&smaller, &second.fairness)?;
        }
        if core.is_false() {
            return Ok(None);
        }
        let nearest = product.path(&product.initial, &core, reachable)?.end;
        let component = product.last_component(&product.state_of(&nearest)?, &core)?;
        let (cycles, starts) = accepting_in(&component)?;
        let (entry, v) = triple.lasso(&starts, &cycles, &component, &again.fairness)?;
        let u = product.path(&product.initial, &product.state_of(&entry.start)?, reachable)?;
        let back = product.tour(&component, (&entry.end, &entry.start), &second.fairness)?;
        let [u, w] = [u.steps, back].map(|steps| [steps, entry.steps.clone()].concat());
        Ok(Some([u, v, w, Vec::new()]))
    }
}
