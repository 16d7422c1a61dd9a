//! Single runs through the sets of states that the fixpoints find.

use super::diagrams::Bdd;
use super::machine::{Fairness, Machine};
use super::table::Level;
use crate::budget::Result;

/// The variables that are true at one step, in order.
pub(super) type Step = Vec<Level>;

/// A path between two states.
pub(super) struct Path {
    pub(super) start: Step,
    pub(super) steps: Vec<Step>,
    pub(super) end: Step,
}

impl Machine<'_> {
    /// The one state that agrees with a step, which may be one of another machine.
    pub(super) fn state_of(&self, step: &Step) -> Result<Bdd> {
        self.bdds.cube(self.state.iter().map(|&level| (level, step.binary_search(&level).is_ok())))
    }

    /// One of `steps` that leads to the state of `target`.
    fn step_into(&self, steps: &Bdd, target: &Step) -> Result<Step> {
        let target = self.bdds.primed(&self.state_of(target)?)?;
        let mut step = self.bdds.pick(&self.possible(self.bdds.and(steps, &target)?)?);
        step.retain(|level| level % 2 == 0);
        Ok(step)
    }

    /// A shortest path inside `within` from `sources` to `goal`, given that there is one.
    pub(super) fn path(&self, sources: &Bdd, goal: &Bdd, within: &Bdd) -> Result<Path> {
        let (bdds, mut rings) = (&self.bdds, Vec::new());
        let (mut ring, mut left) = (bdds.and(sources, within)?, within.clone());
        while !bdds.meet(&ring, goal)? {
            assert!(!ring.is_false(), "the goal can be reached");
            left = bdds.and_not(&left, &ring)?;
            let next = bdds.and(&self.after(&ring)?, &left)?;
            rings.push(std::mem::replace(&mut ring, next));
        }
        let (end, mut steps) = (bdds.pick(&bdds.and(&ring, goal)?), Vec::new());
        for ring in rings.iter().rev() {
            steps.push(self.step_into(ring, steps.last().unwrap_or(&end))?);
        }
        steps.reverse();
        Ok(Path { start: steps.first().unwrap_or(&end).clone(), steps, end })
    }

    /// A strongly connected component that no step inside `within` leaves, and that `from` reaches.
    pub(super) fn last_component(&self, from: &Bdd, within: &Bdd) -> Result<Bdd> {
        let (bdds, mut candidates, mut within) = (&self.bdds, from.clone(), within.clone());
        loop {
            let state = self.state_of(&bdds.pick(&candidates))?;
            let (ahead, farthest) = self.reached(&state, &within)?;
            within = bdds.and_not(&ahead, &self.reaching(&state, &ahead)?)?;
            if within.is_false() {
                return Ok(ahead);
            }
            // The farthest state skips the most components on the way.
            let far = bdds.and(&farthest, &within)?;
            candidates = if far.is_false() { within.clone() } else { far };
        }
    }

    /// A path of one step or more inside a fair component, with every step that fairness asks of it.
    pub(super) fn tour(
        &self,
        component: &Bdd,
        (from, to): (&Step, &Step),
        fairness: &[Fairness],
    ) -> Result<Vec<Step>> {
        let (bdds, mut steps, mut at) = (&self.bdds, Vec::new(), self.state_of(from)?);
        let any = bdds.constant(true);
        let mut wanted = Vec::new();
        for condition in fairness {
            if bdds.meet(component, &condition.often)? {
                wanted.push(&condition.then);
            }
        }
        if wanted.is_empty() {
            wanted.push(&any);
        }
        while let Some(kind) = wanted.pop() {
            let path = self.path(&at, &self.before(component, Some(kind))?, component)?;
            let mut leaving = bdds.and(&self.state_of(&path.end)?, kind)?;
            // One step may serve several conditions, and the tour is shorter for it.
            let mut targets = bdds.and(&self.after(&leaving)?, component)?;
            for other in std::mem::take(&mut wanted) {
                let both = bdds.and(&leaving, other)?;
                let reached = bdds.and(&self.after(&both)?, component)?;
                if reached.is_false() {
                    wanted.push(other);
                } else {
                    (leaving, targets) = (both, reached);
                }
            }
            let target = bdds.pick(&targets);
            steps.extend(path.steps);
            steps.push(self.step_into(&leaving, &target)?);
            at = self.state_of(&target)?;
        }
        steps.extend(self.path(&at, &self.state_of(to)?, component)?.steps);
        Ok(steps)
    }

    /// A path from `sources` and a fair cycle at its end, given that they reach `core` inside `within`.
    pub(super) fn lasso(
        &self,
        sources: &Bdd,
        core: &Bdd,
        within: &Bdd,
        fairness: &[Fairness],
    ) -> Result<(Path, Vec<Step>)> {
        let entry = self.path(sources, core, within)?;
        let component = self.last_component(&self.state_of(&entry.end)?, core)?;
        let stem = self.path(&self.state_of(&entry.start)?, &component, within)?;
        let cycle = self.tour(&component, (&stem.end, &stem.end), fairness)?;
        Ok((stem, cycle))
    }
}
