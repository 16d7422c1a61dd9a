//! Lets a SAT solver choose the letters of a model or a witness whose lengths are given.
//!
//! The words are the paths of a small graph, and each point of it is labelled with subformulas
//! that must hold there on every path. A loop thus stands for any number of turns, so nothing is
//! unrolled and every solution is a witness as it stands. Where the graph is a single path, a
//! bounded operator takes a few labels at each point, whatever its bound.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::sat::{Literal, Solver};
use super::windows::{self, Windows};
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

/// What is known of a graph that is a single path, which may turn back at its end.
struct Line {
    windows: Windows,
    /// The point that follows the last.
    turn: Option<usize>,
    /// Where nothing follows: a literal that says that the first point starts the word, and one that
    /// stands for all that is past the end.
    open_ends: Option<(Literal, Literal)>,
}

pub(crate) enum Answer {
    Possible,
    /// These assumptions do not fit together.
    Core(Vec<Id>),
}

pub(crate) struct Query<'a> {
    arena: &'a Arena,
    solver: Solver<'a>,
    fuel: Fuel<'a>,
    points: Vec<Point>,
    letter_count: usize,
    /// Boolean subformulas are labelled once for each letter, the others for each point.
    labels: FxHashMap<(Id, usize), Literal>,
    undefined: Vec<(Id, usize, Literal)>,
    line: Option<Line>,
    /// The labels of `U` and its kin, on a line with open ends.
    promises: Vec<(Id, usize, Literal)>,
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
            line: None,
            promises: Vec::new(),
        }
    }

    /// A model of these lengths, if there is one.
    pub(crate) fn model(self, root: Id, prefix: usize, cycle: usize) -> Result<Option<Word>> {
        let past_depth = self.arena.past_depth(root);
        let mut query = self.lasso(prefix, cycle, past_depth);
        query.require(root, 0);
        Ok(query.solve(&[])?.then(|| query.word()))
    }

    /// Makes the graph a lasso, for formulas whose past operators nest so deep.
    pub(crate) fn lasso(mut self, prefix: usize, cycle: usize, past_depth: usize) -> Query<'a> {
        let [u, v] = self.letters([prefix, cycle]);
        // The past makes the first turns differ from the later ones.
        let turns = std::iter::repeat_n(v.clone(), past_depth);
        let start = self.path([u].into_iter().chain(turns).flatten());
        let cycle = self.fair_cycle(v);
        self.link(&start, &cycle);
        let windows = Windows::of(self.arena);
        self.line = Some(Line { windows, turn: Some(cycle.start), open_ends: None });
        self
    }

    /// Makes the graph so many steps from anywhere in a word.
    pub(super) fn stretch(mut self, length: usize) -> Query<'a> {
        let [letters] = self.letters([length]);
        self.path(letters);
        let (is_first, beyond) = (self.solver.reluctant(), self.solver.fresh());
        self.solver.add(&[beyond]);
        let windows = Windows::of(self.arena);
        self.line = Some(Line { windows, turn: None, open_ends: Some((is_first, beyond)) });
        self
    }

    /// Whether the formulas can hold together at the first point of a lasso or of a stretch, which
    /// `is_first` says to be the start of the word.
    pub(crate) fn assuming(&mut self, formulas: &[Id], is_first: bool) -> Result<Answer> {
        let mut labels: Vec<Literal> = formulas.iter().map(|&id| self.label(id, 0)).collect();
        labels.extend(self.open_ends().filter(|_| is_first).map(|(is_first, _)| is_first));
        if self.solve(&labels)? {
            return Ok(Answer::Possible);
        }
        let blamed = formulas.iter().zip(labels).filter(|&(_, it)| self.solver.is_to_blame(it));
        Ok(Answer::Core(blamed.map(|(&id, _)| id).collect()))
    }

    pub(crate) fn allow_conflicts(&mut self, conflicts: u64) {
        self.solver.allow_conflicts(conflicts);
    }

    /// Adds that the formulas hold together at no point.
    pub(super) fn exclude(&mut self, formulas: &[Id]) {
        for point in 0..self.points.len() {
            let clause: Vec<Literal> = formulas.iter().map(|&id| !self.label(id, point)).collect();
            self.solver.add(&clause);
        }
    }

    /// Each `U` or the like that holds in the latest stretch, with its first and last such point.
    pub(super) fn promises(&self) -> BTreeMap<Id, RangeInclusive<usize>> {
        let mut found: BTreeMap<Id, RangeInclusive<usize>> = BTreeMap::new();
        for &(id, point, _) in self.promises.iter().filter(|it| self.solver.holds(it.2)) {
            let points = found.entry(id).or_insert(point..=point);
            *points = point.min(*points.start())..=point.max(*points.end());
        }
        found
    }

    /// The latest solution on a lasso.
    pub(crate) fn word(&self) -> Word {
        let turn = self.line.as_ref().and_then(|line| line.turn).expect("the graph is a lasso");
        let start = self.points[turn].letter;
        let [prefix, cycle] = self.solution([0..start, start..self.letter_count]);
        Word { prefix, cycle }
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
            self.solve(&[])?.then(|| self.solution(letters))
        } else {
            self.not_recurrence(root, &letters);
            self.solve(&[])?
                .then(|| self.solution(letters))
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
            View::Next(_) if let Some(line) = &self.line => {
                let (steps, base) = line.windows.delay(id);
                return self.label_ahead(base, point + steps);
            }
            View::Next(operand) if self.points[point].next.len() == 1 => {
                return self.label(operand, self.points[point].next[0]);
            }
            _ => {}
        }
        let place = self.place(id, point);
        let is_promise = self.open_ends().is_some() && self.arena.class(id) != Class::Bounded;
        *self.labels.entry((id, place)).or_insert_with(|| {
            let label = if is_promise { self.solver.reluctant() } else { self.solver.fresh() };
            self.undefined.push((id, point, label));
            label
        })
    }

    fn place(&self, id: Id, point: usize) -> usize {
        if self.arena.depth(id) == 0 { self.points[point].letter } else { point }
    }

    fn open_ends(&self) -> Option<(Literal, Literal)> {
        self.line.as_ref()?.open_ends
    }

    /// The label at a position of a line, which may be past its last point.
    fn label_ahead(&mut self, id: Id, position: usize) -> Literal {
        let end = self.points.len();
        match &self.line {
            _ if position < end => self.label(id, position),
            &Some(Line { turn: Some(turn), .. }) => {
                self.label(id, turn + (position - turn) % (end - turn))
            }
            _ => self.open_ends().expect("a line turns or is open").1,
        }
    }

    /// The two shorter windows that a long one on a line consists of, each with its position.
    fn halves(&self, id: Id, at: usize) -> Option<[(Id, usize); 2]> {
        let Line { windows, turn, .. } = self.line.as_ref()?;
        let (held, length) = windows.span(id)?;
        let first = windows::cut(at, length, *turn, self.points.len());
        let part = |length| windows.of_length(held, length).negated_if(id.is_negated());
        Some([(part(first), at), (part(length - first), at + first)])
    }

    fn is_window(&self, id: Id) -> bool {
        self.line.as_ref().is_some_and(|line| line.windows.span(id).is_some())
    }

    /// Defines the label where a stretch differs from a whole word, and tells whether it did.
    fn define_in_stretch(&mut self, id: Id, at: usize, label: Literal) -> bool {
        let Some((is_first, _)) = self.open_ends() else { return false };
        let view = self.arena.view(id);
        if let View::Until { .. } | View::Release { .. } = view {
            self.promises.push((id, at, label));
        }
        match view {
            // `F G a` holds at every step or at none, and the stretch need not guess when `a` settles.
            View::Until { hold: Id::TRUE, goal, .. } if self.arena.is_universal(goal) => {
                let later = self.label_ahead(id, at + 1);
                self.solver.add(&[!label, later]);
            }
            View::Yesterday { strong: true, .. } if at == 0 => {
                self.solver.add(&[!label, !is_first]);
            }
            View::Since { hold, goal } if at == 0 => {
                self.imply(label, [(goal, at), (hold, at)]);
                let goal = self.label(goal, at);
                self.solver.add(&[!label, goal, !is_first]);
            }
            _ => return false,
        }
        true
    }

    /// Adds `label -> (one of `ids` holds at `point`)`.
    fn imply(&mut self, label: Literal, ids: impl IntoIterator<Item = (Id, usize)>) {
        let mut clause: SmallVec<[Literal; 8]> = SmallVec::from_elem(!label, 1);
        clause.extend(ids.into_iter().map(|(id, point)| self.label(id, point)));
        self.solver.add(&clause);
    }

    fn define(&mut self, id: Id, at: usize, label: Literal) {
        // The solver would have to find out part by part that the two cannot both hold.
        if let Some(&opposite) = self.labels.get(&(!id, self.place(id, at))) {
            self.solver.add(&[!label, !opposite]);
        }
        if self.define_in_stretch(id, at, label) {
            return;
        }
        if let Some(halves) = self.halves(id, at) {
            let [first, second] = halves.map(|(half, position)| self.label_ahead(half, position));
            if id.is_negated() {
                return self.solver.add(&[!label, first, second]);
            }
            return [first, second].into_iter().for_each(|half| self.solver.add(&[!label, half]));
        }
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
            if let View::And(a, b) = self.arena.view(parts[index])
                && !self.is_window(parts[index])
            {
                parts[index] = a;
                parts.push(b);
            } else {
                index += 1;
            }
        }
        parts
    }

    fn solve(&mut self, assumptions: &[Literal]) -> Result<bool> {
        while let Some((id, point, label)) = self.undefined.pop() {
            self.define(id, point, label);
            self.fuel.burn(1)?;
        }
        self.solver.solve(assumptions)
    }

    fn solution<const N: usize>(&self, parts: [Segment; N]) -> [Vec<Bits>; N] {
        let mut letters = vec![Bits::default(); self.letter_count];
        for (&(id, letter), &label) in &self.labels {
            if let View::Literal(variable, _) = self.arena.view(id)
                && self.solver.holds(label)
            {
                letters[letter].insert(variable as usize);
            }
        }
        parts.map(|part| letters[part].to_vec())
    }
}
