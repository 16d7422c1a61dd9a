//! Proves that there is no model from a short stretch of one, with a SAT solver.
//!
//! A model has a first stretch, and another wherever one of its eventualities comes true. What holds
//! for ever holds there too. If no such stretch exists, that eventuality cannot stand beside those
//! lasting formulas at any step, and the solver learns this as a lemma. It is not complete, but its
//! cost grows only in proportion to a deadline.

use rustc_hash::FxHashSet;

use super::bounded::{Answer, Query};
use crate::budget::{Budget, Result};
use crate::encoding::arena::{Arena, Id, View};

/// Each formula that a later stretch starts with, and the formula that calls for it.
type Demands = Vec<(Id, Id)>;

struct Search<'a> {
    arena: &'a Arena,
    query: Query<'a>,
    tried: FxHashSet<Demands>,
    /// How many more stretches may be asked for.
    stretches: usize,
}

/// True if stretches of `length` steps show that `root` has no model.
pub(crate) fn is_refuted(
    arena: &Arena,
    root: Id,
    length: usize,
    (conflicts, stretches): (u64, usize),
    budget: &Budget,
) -> Result<bool> {
    let query = Query::new(arena, budget, conflicts).stretch(length);
    let mut search = Search { arena, query, tried: FxHashSet::default(), stretches };
    Ok(search.core(&[root], true)?.is_some())
}

impl Search<'_> {
    /// Those of the formulas that cannot hold together, if that can be shown.
    fn core(&mut self, formulas: &[Id], is_first: bool) -> Result<Option<Vec<Id>>> {
        'solve: while let Some(left) = self.stretches.checked_sub(1) {
            self.stretches = left;
            if let Answer::Core(core) = self.query.assuming(formulas, is_first)? {
                return Ok(Some(core));
            }
            for demands in self.later_stretches() {
                let wanted: Vec<Id> = demands.iter().map(|&(wanted, _)| wanted).collect();
                if !self.tried.insert(demands.clone()) {
                    continue;
                }
                if let Some(core) = self.core(&wanted, false)? {
                    let blamed = demands.iter().filter(|(wanted, _)| core.contains(wanted));
                    self.query.exclude(&blamed.map(|&(_, cause)| cause).collect::<Vec<_>>());
                    continue 'solve;
                }
            }
            break;
        }
        Ok(None)
    }

    /// What the solver's latest stretch leaves to the rest of the word.
    fn later_stretches(&self) -> Vec<Demands> {
        let arena = self.arena;
        // With the first point at which each holds, and for an eventuality the last.
        let (mut lasting, mut limit, mut eventualities) = (Vec::new(), Vec::new(), Vec::new());
        for (id, points) in self.query.promises() {
            match arena.view(id) {
                View::Release { goal: Id::FALSE, .. } => {
                    lasting.push((*points.start(), id));
                    limit.push((id, id));
                }
                View::Until { hold: Id::TRUE, goal, .. } if arena.is_universal(goal) => {
                    lasting.push((*points.start(), id));
                    limit.push((goal, id));
                }
                View::Until { goal, strong: true, .. } => {
                    eventualities.push((*points.end(), vec![(goal, id)]));
                }
                View::Release { goal, hold, strong: true } => {
                    eventualities.push((*points.end(), vec![(goal, id), (hold, id)]));
                }
                _ => {}
            }
        }
        let with_lasting = |(point, mut demands): (usize, Demands)| {
            let in_force = lasting.iter().filter(|&&(since, _)| since <= point);
            demands.extend(in_force.map(|&(_, id)| (id, id)));
            demands
        };
        [limit].into_iter().chain(eventualities.into_iter().map(with_lasting)).collect()
    }
}
