//! The search for a fair run of one automaton, which can stop and go on at its next turn.

use std::rc::Rc;

use super::diagrams::{Bdd, Diagrams};
use super::machine::{Automaton, Fairness, Machine};
use super::runs::Step;
use crate::budget::{Result, attempt};

pub(super) struct Emptiness<'a> {
    machine: Machine<'a>,
    fairness: Vec<Fairness>,
    /// The states reached so far, and those of them whose successors are still to be added.
    reached: Bdd,
    frontier: Bdd,
    /// How many steps from the start the frontier is.
    depth: usize,
    /// Has every reachable fair cycle, and shrinks.
    core: Bdd,
}

impl<'a> Emptiness<'a> {
    pub(super) fn new(bdds: &Rc<Diagrams<'a>>, automaton: &Automaton) -> Result<Emptiness<'a>> {
        let machine = Machine::new(bdds, &[automaton])?;
        Ok(Emptiness {
            reached: machine.initial.clone(),
            frontier: machine.initial.clone(),
            depth: 0,
            core: bdds.constant(true),
            fairness: automaton.fairness.clone(),
            machine,
        })
    }

    /// The states that a fair run stays among, or `None` if there is no such run.
    pub(super) fn advance(&mut self) -> Result<Option<Bdd>> {
        let bdds = self.machine.bdds.clone();
        if self.seems_endless()
            && let Some(answer) =
                attempt(bdds.within(bdds.steps_left() / 3 * 2, || self.conclude()))?
        {
            return Ok(answer);
        }
        // The core is far smaller among the reachable states, but at times those are hard to find.
        let share = if self.seems_endless() { 5 } else { 3 };
        attempt(bdds.within(bdds.steps_left() / 5 * share, || self.explore()))?;
        self.conclude()
    }

    /// Whether new states keep coming, step after step, as they do in a counter.
    pub(super) fn seems_endless(&self) -> bool {
        self.depth > 2 * self.machine.state.len() && !self.frontier.is_false()
    }

    fn conclude(&mut self) -> Result<Option<Bdd>> {
        let bdds = self.machine.bdds.clone();
        if self.frontier.is_false() {
            self.core = bdds.and(&self.core, &self.reached)?;
        }
        self.machine.narrow_to_fair_core(&mut self.core, &self.fairness)?;
        if self.core.is_false() {
            return Ok(None);
        }
        if self.frontier.is_false() {
            return Ok(Some(self.reached.clone()));
        }
        let live = self.machine.reaching(&self.core, &bdds.constant(true))?;
        Ok(bdds.meet(&self.machine.initial, &live)?.then_some(live))
    }

    fn explore(&mut self) -> Result<()> {
        let bdds = &self.machine.bdds;
        while !self.frontier.is_false() {
            let new = bdds.and_not(&self.machine.after(&self.frontier)?, &self.reached)?;
            (self.reached, self.frontier) = (bdds.or(&self.reached, &new)?, new);
            self.depth += 1;
        }
        Ok(())
    }

    /// The stem and the cycle of a fair run, given what [`Emptiness::advance`] found.
    pub(super) fn run(&self, within: &Bdd) -> Result<[Vec<Step>; 2]> {
        let machine = &self.machine;
        let (stem, cycle) = machine.lasso(&machine.initial, &self.core, within, &self.fairness)?;
        Ok([stem.steps, cycle])
    }
}
