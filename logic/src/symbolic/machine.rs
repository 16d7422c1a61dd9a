//! Automata whose states are assignments to variables, and the fixpoints on them.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::diagrams::{Bdd, Diagrams};
use super::table::Level;
use crate::budget::{Result, attempt};

/// A run that is in the states `often` again and again takes the steps `then` again and again.
#[derive(Clone)]
pub(super) struct Fairness {
    pub(super) often: Bdd,
    pub(super) then: Bdd,
}

pub(super) struct Automaton {
    pub(super) initial: Bdd,
    /// Their conjunction relates a state, the inputs and the next state.
    pub(super) steps: Vec<Bdd>,
    pub(super) fairness: Vec<Fairness>,
    /// The variables of a state. All others are inputs, which each step chooses anew.
    pub(super) state: BTreeSet<Level>,
    /// Those of them that it shares with no other automaton.
    pub(super) own: Vec<Level>,
}

/// A part of the step relation, and the variables that no later part mentions.
struct Cluster {
    relation: Bdd,
    done_backward: Bdd,
    done_forward: Bdd,
}

/// Some automata that read the same word, ready to take steps.
pub(super) struct Machine<'a> {
    pub(super) bdds: Rc<Diagrams<'a>>,
    pub(super) initial: Bdd,
    pub(super) state: BTreeSet<Level>,
    clusters: Vec<Cluster>,
}

impl<'a> Machine<'a> {
    /// Parts of the step relation are joined up to this many nodes.
    const CLUSTER_SIZE: usize = if cfg!(test) { 12 } else { 1_000 };

    pub(super) fn new(bdds: &Rc<Diagrams<'a>>, factors: &[&Automaton]) -> Result<Machine<'a>> {
        let state: BTreeSet<Level> = factors.iter().flat_map(|it| &it.state).copied().collect();
        let mut initial = bdds.constant(true);
        let mut last_use: BTreeMap<Level, usize> =
            state.iter().flat_map(|&level| [(level, 0), (level + 1, 0)]).collect();
        for factor in factors {
            initial = bdds.and(&initial, &factor.initial)?;
            for fairness in &factor.fairness {
                last_use.extend(bdds.support(&fairness.then)?.into_iter().map(|level| (level, 0)));
            }
        }
        let relations = Self::joined(bdds, factors.iter().flat_map(|it| it.steps.clone()))?;
        for (index, relation) in relations.iter().enumerate() {
            last_use.extend(bdds.support(relation)?.into_iter().map(|level| (level, index)));
        }
        let mut done = vec![Vec::new(); relations.len()];
        last_use.into_iter().for_each(|(level, index)| done[index].push((level, true)));
        let cluster = |(relation, done): (Bdd, Vec<(Level, bool)>)| {
            let done = done.iter().copied();
            Ok(Cluster {
                relation,
                done_backward: bdds.cube(done.clone().filter(|(it, _)| !state.contains(it)))?,
                done_forward: bdds.cube(done.filter(|(level, _)| level % 2 == 0))?,
            })
        };
        let clusters = relations.into_iter().zip(done).map(cluster).collect::<Result<_>>()?;
        Ok(Machine { bdds: bdds.clone(), initial, state, clusters })
    }

    /// Joins neighbours in the order of the variables, for as long as the result stays small.
    pub(super) fn joined(bdds: &Diagrams, parts: impl Iterator<Item = Bdd>) -> Result<Vec<Bdd>> {
        let measured = |part: Bdd| {
            let support = bdds.support(&part)?;
            Ok(((support.first().copied(), support.last().copied()), bdds.size(&part)?, part))
        };
        let mut parts = parts.map(measured).collect::<Result<Vec<_>>>()?;
        parts.sort_by_key(|&((first, last), ..)| std::cmp::Reverse((last, first)));
        // Pairs first, then pairs of pairs, since each join costs as much as its larger operand.
        let mut parts: Vec<_> = parts.into_iter().map(|(_, size, part)| (part, size)).collect();
        let (mut refused, mut before) = (Vec::new(), 0);
        while parts.len() != std::mem::replace(&mut before, parts.len()) {
            let mut rest = std::mem::take(&mut parts).into_iter().peekable();
            while let Some(left) = rest.next() {
                let right = rest.peek().map(|right| [left.clone(), right.clone()]);
                let pair = right.filter(|pair| !refused.contains(pair));
                let both = pair.as_ref().map(|pair| Self::join(bdds, pair)).transpose()?.flatten();
                match both {
                    Some(_) => drop(rest.next()),
                    None => refused.extend(pair),
                }
                parts.push(both.unwrap_or(left));
            }
        }
        // If the steps ran out, joins were refused that another turn can make.
        bdds.check()?;
        let parts: Vec<Bdd> = parts.into_iter().map(|(part, _)| part).collect();
        Ok(if parts.is_empty() { vec![bdds.constant(true)] } else { parts })
    }

    /// The conjunction of two parts with its size, unless it is too large.
    fn join(bdds: &Diagrams, pair: &[(Bdd, usize); 2]) -> Result<Option<(Bdd, usize)>> {
        let [(left, left_size), (right, right_size)] = pair;
        // What is large already takes in only what hardly changes it.
        let most = Self::CLUSTER_SIZE.max(left_size.max(right_size) * 5 / 4);
        let Some(both) = attempt(bdds.within(10 * most as u64, || bdds.and(left, right)))? else {
            return Ok(None);
        };
        let size = bdds.size(&both)?;
        Ok((size <= most).then_some((both, size)))
    }

    /// The states that have one of the steps `by` into `targets`.
    pub(super) fn before(&self, targets: &Bdd, by: Option<&Bdd>) -> Result<Bdd> {
        let mut set = self.bdds.primed(targets)?;
        if let Some(steps) = by {
            set = self.bdds.and(&set, steps)?;
        }
        self.clusters
            .iter()
            .try_fold(set, |set, it| self.bdds.and_exists(&set, &it.relation, &it.done_backward))
    }

    /// The states that the steps in `sources`, a set of states or of steps, lead to.
    pub(super) fn after(&self, sources: &Bdd) -> Result<Bdd> {
        let set = self.clusters.iter().try_fold(sources.clone(), |set, it| {
            self.bdds.and_exists(&set, &it.relation, &it.done_forward)
        })?;
        self.bdds.unprimed(&set)
    }

    /// Those of `steps` that the machine can take.
    pub(super) fn possible(&self, steps: Bdd) -> Result<Bdd> {
        self.clusters.iter().try_fold(steps, |set, it| self.bdds.and(&set, &it.relation))
    }

    /// All that `step` adds to `start` without leaving `within`, and the states that it added last.
    fn closure(
        &self,
        start: &Bdd,
        within: &Bdd,
        step: impl Fn(&Bdd) -> Result<Bdd>,
    ) -> Result<(Bdd, Bdd)> {
        let mut newest = self.bdds.and(start, within)?;
        let mut left = self.bdds.and_not(within, &newest)?;
        while !left.is_false() {
            let new = self.bdds.and(&step(&newest)?, &left)?;
            if new.is_false() {
                break;
            }
            (left, newest) = (self.bdds.and_not(&left, &new)?, new);
        }
        Ok((self.bdds.and_not(within, &left)?, newest))
    }

    /// The states that paths inside `within` reach from `start`, and the farthest of them.
    pub(super) fn reached(&self, start: &Bdd, within: &Bdd) -> Result<(Bdd, Bdd)> {
        self.closure(start, within, |set| self.after(set))
    }

    /// The states with a path inside `within` to `goal`.
    pub(super) fn reaching(&self, goal: &Bdd, within: &Bdd) -> Result<Bdd> {
        Ok(self.closure(goal, within, |set| self.before(set, None))?.0)
    }

    /// A subset of `within` that has all of its fair cycles, and whose last components are fair.
    pub(super) fn fair_core(&self, within: &Bdd, fairness: &[Fairness]) -> Result<Bdd> {
        let mut core = within.clone();
        self.narrow_to_fair_core(&mut core, fairness)?;
        Ok(core)
    }

    /// The same in place, so that the progress is kept if the steps run out.
    pub(super) fn narrow_to_fair_core(&self, core: &mut Bdd, fairness: &[Fairness]) -> Result<()> {
        let bdds = &self.bdds;
        // The conditions take turns until a whole round of them has changed nothing.
        let (mut unchanged, mut turns) = (0, fairness.iter().cycle());
        self.drop_dead_ends(core)?;
        while unchanged < fairness.len() && !core.is_false() {
            let Fairness { often, then } = turns.next().expect("there is a condition");
            unchanged += 1;
            if !bdds.meet(core, often)? {
                continue;
            }
            let served = self.reaching(&self.before(core, Some(then))?, core)?;
            let smaller = bdds.and(core, &bdds.implies(often, &served)?)?;
            if smaller != *core {
                (*core, unchanged) = (smaller, 0);
                self.drop_dead_ends(core)?;
            }
        }
        Ok(())
    }

    /// Keeps the states with an infinite path inside the set.
    pub(super) fn drop_dead_ends(&self, set: &mut Bdd) -> Result<()> {
        loop {
            let smaller = self.bdds.and(set, &self.before(set, None)?)?;
            if smaller == *set {
                return Ok(());
            }
            *set = smaller;
        }
    }
}
