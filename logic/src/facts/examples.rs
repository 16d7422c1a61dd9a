//! Runs, each known by the formulas that it violates. One that violates a formula and none of its
//! premises shows that it does not follow from them, with no search.

use std::rc::Rc;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::encoding::arena::{Arena, Id, Node};
use crate::encoding::bits::Bits;
use crate::encoding::word::Word;
use crate::search::lanes::Evaluator;
use crate::search::sampling::Letters;

pub(super) struct Examples<'a> {
    arena: &'a Arena,
    roots: &'a [Id],
    evaluator: Evaluator<'a>,
    rng: Rng,
    /// For each formula, some of the smallest sets that it is violated in.
    violations: Vec<Vec<Rc<[usize]>>>,
    /// The run that violates the fewest, and those.
    best: Option<(Word, Vec<usize>)>,
}

impl<'a> Examples<'a> {
    /// The most machine words that one evaluation may fill: 64 MB.
    const MOST_CELLS: usize = 8_000_000;
    /// A run that violates more formulas than this is unlikely to spare a search.
    const MOST_VIOLATED: usize = 48;
    const SETS_FOR_EACH: usize = 4;

    pub(super) fn new(arena: &'a Arena, roots: &'a [Id]) -> Examples<'a> {
        let past_depth = roots.iter().map(|&root| arena.past_depth(root)).max().unwrap_or(0);
        Examples {
            arena,
            roots,
            evaluator: Evaluator::of_all(arena, past_depth),
            rng: Rng::with_seed(1),
            violations: vec![Vec::new(); roots.len()],
            best: None,
        }
    }

    /// Whether a known run satisfies all the members.
    pub(super) fn satisfy(&self, members: &[usize]) -> bool {
        let spares =
            |violated: &[usize]| members.iter().all(|it| violated.binary_search(it).is_err());
        self.best.as_ref().is_some_and(|(_, violated)| spares(violated))
    }

    /// Whether a known run, or a small change to the best one, violates the goal and no premise.
    pub(super) fn tell_apart(&mut self, goal: usize, is_premise: impl Fn(usize) -> bool) -> bool {
        let is_shown = |this: &Self| {
            this.violations[goal].iter().any(|set| !set.iter().any(|&it| is_premise(it)))
        };
        // The first try also serves the goals that come next.
        for count in [8, 1] {
            if is_shown(self) {
                return true;
            }
            self.vary(&(0..=goal).rev().take(count).collect::<Vec<_>>());
        }
        is_shown(self)
    }

    /// Adds 64 random runs.
    pub(super) fn guess(&mut self) {
        let letters = Letters::random(self.arena.variables(), 5, &mut self.rng);
        self.record(3, 2, |variable, letter| letters.lanes(variable, letter));
    }

    /// Adds a run, and tells which formulas it violates, unless it is too long to evaluate.
    pub(super) fn add(&mut self, word: &Word) -> Option<Bits> {
        let letters: Vec<&Bits> = word.prefix.iter().chain(&word.cycle).collect();
        let lanes =
            |variable, letter: usize| u64::MAX * u64::from(letters[letter].contains(variable));
        self.record(word.prefix.len(), word.cycle.len(), lanes)?;
        let fails = |&index: &usize| self.evaluator.initially(self.roots[index]) == 0;
        Some((0..self.roots.len()).filter(fails).collect())
    }

    /// Adds 64 runs that differ from the best one in some atoms of one of the targets.
    fn vary(&mut self, targets: &[usize]) {
        let Some((word, _)) = &self.best else { return };
        let (prefix, length) = (word.prefix.len(), word.len());
        if self.evaluator.cost(prefix, length - prefix) > Self::MOST_CELLS {
            return;
        }
        let mut letters = Letters::of_word(self.arena.variables(), word);
        for (first_lane, &target) in targets.iter().enumerate() {
            let variables = self.variables_of(self.roots[target]);
            for lane in (first_lane..64).step_by(targets.len()).filter(|_| !variables.is_empty()) {
                letters.disturb(lane, &variables, &mut self.rng);
            }
        }
        self.record(prefix, length - prefix, |variable, letter| letters.lanes(variable, letter));
    }

    fn variables_of(&self, root: Id) -> Vec<usize> {
        let (mut found, mut seen, mut stack) = (Vec::new(), FxHashSet::default(), vec![root]);
        while let Some(id) = stack.pop() {
            match self.arena.nodes()[id.node()] {
                _ if !seen.insert(id.node()) => {}
                Node::Variable(variable) => found.push(variable as usize),
                node => stack.extend(node.operands()),
            }
        }
        found
    }

    /// Evaluates every formula on 64 lassos, and keeps the useful ones.
    fn record(
        &mut self,
        prefix: usize,
        cycle: usize,
        lanes: impl Fn(usize, usize) -> u64,
    ) -> Option<()> {
        if self.evaluator.cost(prefix, cycle) > Self::MOST_CELLS {
            return None;
        }
        let letters: Vec<usize> = (0..prefix + cycle).collect();
        self.evaluator.run(&letters[..prefix], &letters[prefix..], &lanes);
        let mut by_lane = vec![Vec::new(); 64];
        for (index, &root) in self.roots.iter().enumerate() {
            let mut failing = !self.evaluator.initially(root);
            while failing != 0 {
                by_lane[failing.trailing_zeros() as usize].push(index);
                failing &= failing - 1;
            }
        }
        let (lane, fewest) = by_lane.iter().enumerate().min_by_key(|(_, it)| it.len())?;
        if self.best.as_ref().is_none_or(|(_, violated)| fewest.len() < violated.len()) {
            let letter = |&letter: &usize| {
                (0..self.arena.variables())
                    .filter(|&it| lanes(it, letter) >> lane & 1 == 1)
                    .collect()
            };
            let [prefix, cycle] =
                [&letters[..prefix], &letters[prefix..]].map(|it| it.iter().map(letter).collect());
            self.best = Some((Word { prefix, cycle }, fewest.clone()));
        }
        by_lane.retain(|violated| violated.len() <= Self::MOST_VIOLATED);
        by_lane.sort_unstable();
        by_lane.dedup();
        for violated in by_lane.into_iter().map(Rc::<[usize]>::from) {
            for &index in violated.iter() {
                let sets = &mut self.violations[index];
                let place = sets.partition_point(|set| set.len() <= violated.len());
                if place < Self::SETS_FOR_EACH && !sets.contains(&violated) {
                    sets.insert(place, violated.clone());
                    sets.truncate(Self::SETS_FOR_EACH);
                }
            }
        }
        Some(())
    }
}
