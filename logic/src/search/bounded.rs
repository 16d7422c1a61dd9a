//! Lets a SAT solver choose the letters of a model or a witness whose lengths are given.
//!
//! The words are the paths of a small graph, and each point of it is labelled with subformulas
//! that must hold there on every path. A loop thus stands for any number of turns, so nothing is
//! unrolled and every solution is a witness as it stands.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::sat::{Literal, Solver};
use crate::Class;
use crate::budget::{Budget, Fuel, Result};
use crate::classify::witness::{Refutation, approach_satisfies};
use crate::encoding::arena::{Arena, Id, View};
use crate::encoding::bits::Bits;
use crate::encoding::word::Word;

/// Keeps one query within some 200 MB.
const MOST_LABELS: u64 = 1_000_000;

#[derive(Clone, Default)]
struct Point {
    letter: usize,
    next: SmallVec<[usize; 3]>,
    /// Empty at the start of a word, and only there.
    previous: SmallVec<[usize; 3]>,
    /// For the first point of a cycle that the words end in: all of its points.
    fair_cycle: Range<usize>,
}

type Segment = Range<usize>;

pub(crate) struct Query<'a> {
    arena: &'a Arena,
    solver: Solver<'a>,
    fuel: Fuel<'a>,
    points: Vec<Point>,
    letter_count: usize,
    /// Boolean subformulas are labelled once for each letter, the others for each point.
    labels: FxHashMap<(Id, usize), Literal>,
    undefined: Vec<(Id, usize, Literal)>,
}

impl<'a> Query<'a> {
    pub(crate) fn new(arena: &'a Arena, budget: &'a Budget, conflicts: u64) -> Query<'a> {
        Query {
            arena,
            solver: Solver::new(budget, conflicts),
            fuel: Fuel::new(budget, MOST_LABELS),
            points: Vec::new(),
            letter_count: 0,
            labels: FxHashMap::default(),
            undefined: Vec::new(),
        }
    }

    /// A model of these lengths, if there is one.
    pub(crate) fn model(mut self, root: Id, prefix: usize, cycle: usize) -> Result<Option<Word>> {
        let [u, v] = self.letters([prefix, cycle]);
        // The past makes the first turns differ from the later ones.
        let turns = std::iter::repeat_n(v.clone(), self.arena.past_depth(root));
        let start = self.path([u.clone()].into_iter().chain(turns).flatten());
        let cycle = self.fair_cycle(v.clone());
        self.link(&start, &cycle);
        self.require(root, 0);
        Ok(self.solve([u, v])?.map(|[prefix, cycle]| Word { prefix, cycle }))
    }

    /// A witness against `class`, with parts of the given positive lengths.
    pub(crate) fn refute(
        mut self,
        root: Id,
        class: Class,
        lengths: [usize; 4],
    ) -> Result<Option<Refutation>> {
        let root = root.negated_if(!approach_satisfies(class));
        let letters = self.letters(lengths);
        let parts = if class.is_within(Class::Obligation) {
            self.not_safety(root, &letters);
            self.solve(letters)?
        } else {
            self.not_recurrence(root, &letters);
            self.solve(letters)?
                .map(|[u, v, w, z]| [[u, z.clone()].concat(), v, [w, z].concat(), Vec::new()])
        };
        Ok(parts.map(|parts| Refutation { excludes: class, parts }))
    }

    /// `u v+ w z^ω` satisfies `root`, and `u v^ω` does not.
    fn not_safety(&mut self, root: Id, [u, v, w, z]: &[Segment; 4]) {
        let (start, pumped) = (self.path(u.clone()), self.cycle(v.clone()));
        let (exit, end) = (self.path(w.clone()), self.fair_cycle(z.clone()));
        for (from, to) in [(&start, &pumped), (&pumped, &exit), (&exit, &end)] {
            self.link(from, to);
        }
        self.require(root, start.start);

        let (start, end) = (self.path(u.clone()), self.fair_cycle(v.clone()));
        self.link(&start, &end);
        self.require(!root, start.start);
    }

    /// `u (z v+ w)* z v^ω` satisfies `root`, and `u (z v+ w)^ω` does not.
    fn not_recurrence(&mut self, root: Id, [u, v, w, z]: &[Segment; 4]) {
        for satisfying in [true, false] {
            let (start, entry) = (self.path(u.clone()), self.path(z.clone()));
            let (pumped, back) = (self.cycle(v.clone()), self.path(w.clone()));
            for (from, to) in
                [(&start, &entry), (&entry, &pumped), (&pumped, &back), (&back, &entry)]
            {
                self.link(from, to);
            }
            if satisfying {
                let (exit, end) = (self.path(z.clone()), self.fair_cycle(v.clone()));
                for (from, to) in [(&start, &exit), (&back, &exit), (&exit, &end)] {
                    self.link(from, to);
                }
            } else {
                self.points[entry.start].fair_cycle = entry.start..back.end;
            }
            self.require(root.negated_if(!satisfying), start.start);
        }
    }

    fn letters<const N: usize>(&mut self, lengths: [usize; N]) -> [Segment; N] {
        lengths.map(|length| {
            self.letter_count += length;
            self.letter_count - length..self.letter_count
        })
    }

    fn path(&mut self, letters: impl Iterator<Item = usize>) -> Segment {
        let start = self.points.len();
        self.points.extend(letters.map(|letter| Point { letter, ..Point::default() }));
        for point in start + 1..self.points.len() {
            self.link(&(start..point), &(point..point + 1));
        }
        start..self.points.len()
    }

    fn cycle(&mut self, letters: Segment) -> Segment {
        let cycle = self.path(letters);
        self.link(&cycle, &cycle);
        cycle
    }

    fn fair_cycle(&mut self, letters: Segment) -> Segment {
        let cycle = self.cycle(letters);
        self.points[cycle.start].fair_cycle = cycle.clone();
        cycle
    }

    fn link(&mut self, from: &Segment, to: &Segment) {
        if !from.is_empty() {
            self.points[from.end - 1].next.push(to.start);
            self.points[to.start].previous.push(from.end - 1);
        }
    }

    fn require(&mut self, id: Id, point: usize) {
        let label = self.label(id, point);
        self.solver.add(&[label]);
    }

    /// A literal that implies `id` at `point`.
    fn label(&mut self, id: Id, point: usize) -> Literal {
        match self.arena.view(id) {
            View::Literal(_, false) => return !self.label(!id, point),
            View::Next(operand) if self.points[point].next.len() == 1 => {
                return self.label(operand, self.points[point].next[0]);
            }
            _ => {}
        }
        let place = if self.arena.depth(id) == 0 { self.points[point].letter } else { point };
        *self.labels.entry((id, place)).or_insert_with(|| {
            let label = self.solver.fresh();
            self.undefined.push((id, point, label));
            label
        })
    }

    /// Adds `label -> (one of `ids` holds at `point`)`.
    fn imply(&mut self, label: Literal, ids: impl IntoIterator<Item = (Id, usize)>) {
        let mut clause: SmallVec<[Literal; 8]> = SmallVec::from_elem(!label, 1);
        clause.extend(ids.into_iter().map(|(id, point)| self.label(id, point)));
        self.solver.add(&clause);
    }

    fn define(&mut self, id: Id, at: usize, label: Literal) {
        let Point { next, previous, fair_cycle, .. } = self.points[at].clone();
        let view = self.arena.view(id);
        match view {
            View::Constant(true) | View::Literal(..) => {}
            View::Constant(false) => self.imply(label, []),
            View::And(..) => {
                for part in self.flattened(id) {
                    self.imply(label, [(part, at)]);
                }
            }
            View::Or(..) => {
                let parts = self.flattened(!id);
                self.imply(label, parts.into_iter().map(|part| (!part, at)));
            }
            View::Next(operand) => next.iter().for_each(|&to| self.imply(label, [(operand, to)])),
            View::Yesterday { operand, strong } => {
                if strong && previous.is_empty() {
                    self.imply(label, []);
                }
                previous.iter().for_each(|&from| self.imply(label, [(operand, from)]));
            }
            View::Until { hold, goal, strong } | View::Release { goal, hold, strong } => {
                let excuse = matches!(view, View::Until { .. }).then_some((goal, at));
                self.imply(label, excuse.into_iter().chain([(hold, at)]));
                next.iter().for_each(|&to| self.imply(label, [(goal, at), (id, to)]));
                if strong && !fair_cycle.is_empty() {
                    self.imply(label, fair_cycle.map(|point| (goal, point)));
                }
            }
            View::Since { hold, goal } => {
                let excuse = (!previous.is_empty()).then_some((hold, at));
                self.imply(label, excuse.into_iter().chain([(goal, at)]));
                previous.iter().for_each(|&from| self.imply(label, [(goal, at), (id, from)]));
            }
            View::Trigger { goal, hold } => {
                self.imply(label, [(hold, at)]);
                previous.iter().for_each(|&from| self.imply(label, [(goal, at), (id, from)]));
            }
        }
    }

    /// Opens nested conjunctions, but only so many that shared ones are not copied at length.
    fn flattened(&self, id: Id) -> SmallVec<[Id; 16]> {
        let mut parts = SmallVec::from_elem(id, 1);
        let mut index = 0;
        while index < parts.len() && parts.len() < parts.inline_size() {
            if let View::And(a, b) = self.arena.view(parts[index]) {
                parts[index] = a;
                parts.push(b);
            } else {
                index += 1;
            }
        }
        parts
    }

    fn solve<const N: usize>(mut self, parts: [Segment; N]) -> Result<Option<[Vec<Bits>; N]>> {
        while let Some((id, point, label)) = self.undefined.pop() {
            self.fuel.burn(1)?;
            self.define(id, point, label);
        }
        if !self.solver.solve()? {
            return Ok(None);
        }
        let mut letters = vec![Bits::default(); self.letter_count];
        for (&(id, letter), &label) in &self.labels {
            if let View::Literal(variable, _) = self.arena.view(id)
                && self.solver.holds(label)
            {
                letters[letter].insert(variable as usize);
            }
        }
        Ok(Some(parts.map(|part| letters[part].to_vec())))
    }
}
