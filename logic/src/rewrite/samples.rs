//! Values of formulas on fixed random lassos: the filter that most candidates never pass.

use std::ops::Range;
use std::rc::Rc;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::encoding::arena::{Id, Node};
use crate::encoding::encoder::Encoder;
use crate::encoding::word::Word;
use crate::search::lanes::{Evaluator, step};
use crate::search::sampling::Letters;
use crate::{Atom, Binary, Formula, Kind, Unary};

/// The longest lasso, with its cycle unrolled.
const MOST_POSITIONS: usize = 64;

/// For each position of each lasso shape, the lanes where a formula holds.
pub(super) type Row = Rc<[u64]>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Unary(Unary),
    Binary(Binary),
}

/// The positions of one lasso shape in a row, and where its cycle begins among them.
type Shape = (Range<usize>, usize);

pub(super) struct Samples {
    shapes: Vec<Shape>,
    leaves: FxHashMap<Formula, Row>,
    known: FxHashMap<Formula, Row>,
}

impl Samples {
    const LENGTHS: [(usize, usize); 4] = [(4, 1), (3, 2), (6, 3), (1, 5)];
    const MOST_KNOWN: usize = 50_000;

    pub(super) fn new(encoder: &Encoder, past_depth: usize) -> Samples {
        let mut rng = Rng::with_seed(1);
        let lassos = Self::LENGTHS.map(|(prefix, cycle)| {
            (prefix, cycle, Letters::random(encoder.arena.variables(), prefix + cycle, &mut rng))
        });
        Samples::of(encoder, past_depth, &lassos)
    }

    /// Words that differ from `word` in a few values of these atoms, unless it is too long.
    pub(super) fn around(encoder: &Encoder, word: &Word, atoms: &[Atom]) -> Option<Samples> {
        let (arena, meanings) = (&encoder.arena, encoder.atoms());
        let meanings = meanings.iter().filter(|(atom, _)| atoms.contains(atom));
        let meanings: Vec<Id> = meanings.map(|&(_, id)| id).collect();
        let (_, _, variables) = arena.extract_all(&meanings, usize::MAX)?;
        (word.len() <= MOST_POSITIONS && !variables.is_empty()).then(|| {
            let mut letters = Letters::of_word(arena.variables(), word);
            let mut rng = Rng::with_seed(1);
            (1..64).for_each(|lane| letters.disturb(lane, &variables, &mut rng));
            Samples::of(encoder, 0, &[(word.prefix.len(), word.cycle.len(), letters)])
        })
    }

    /// `lassos` has the lengths of a prefix and a cycle, and their letters.
    fn of(encoder: &Encoder, past_depth: usize, lassos: &[(usize, usize, Letters)]) -> Samples {
        let (atoms, mut evaluator) =
            (encoder.atoms(), Evaluator::of_all(&encoder.arena, past_depth));
        let (mut shapes, mut rows, mut width) = (Vec::new(), vec![Vec::new(); atoms.len()], 0);
        for &(prefix, cycle, ref letters) in lassos {
            let order: Vec<usize> = (0..prefix + cycle).collect();
            evaluator.run(&order[..prefix], &order[prefix..], |variable, letter| {
                letters.lanes(variable, letter)
            });
            rows.iter_mut().zip(&atoms).for_each(|(row, (_, id))| row.extend(evaluator.row(*id)));
            let start = prefix + cycle * past_depth;
            shapes.push((width..width + start + cycle, start));
            width += start + cycle;
        }
        let constants = [false, true]
            .map(|value| (Formula::constant(value), vec![u64::MAX * u64::from(value); width]));
        let leaves = atoms.iter().map(|(atom, _)| Formula::atom(*atom)).zip(rows).chain(constants);
        Samples {
            shapes,
            leaves: leaves.map(|(leaf, row)| (leaf, row.into())).collect(),
            known: FxHashMap::default(),
        }
    }

    pub(super) fn width(&self) -> usize {
        self.shapes[self.shapes.len() - 1].0.end
    }

    pub(super) fn row(&mut self, formula: &Formula) -> Row {
        if let Some(row) = self.known.get(formula) {
            return row.clone();
        }
        let (operator, x, y) = match formula.kind() {
            Kind::Constant(_) | Kind::Atom(_) => return self.leaves[formula].clone(),
            Kind::Unary(op, x) => (Operator::Unary(*op), x, x),
            Kind::Binary(op, x, y) => (Operator::Binary(*op), x, y),
        };
        let (x, y, mut row) = (self.row(x), self.row(y), vec![0; self.width()]);
        self.apply(operator, &x, &y, &mut row);
        if self.known.len() > Self::MOST_KNOWN {
            self.known.clear();
        }
        self.known.entry(formula.clone()).or_insert(row.into()).clone()
    }

    pub(super) fn apply(&self, operator: Operator, x: &[u64], y: &[u64], out: &mut [u64]) {
        for (range, start) in &self.shapes {
            apply(operator, &x[range.clone()], &y[range.clone()], *start, &mut out[range.clone()]);
        }
    }

    /// The formula with a hole at `path`.
    pub(super) fn context(&mut self, formula: &Formula, path: &[u8]) -> Context {
        let (expected, mut at, mut frames) = (self.row(formula), formula, Vec::new());
        for &index in path {
            let (operator, inner, sibling) = match at.kind() {
                Kind::Unary(op, x) => (Operator::Unary(*op), x, x),
                Kind::Binary(op, x, y) if index == 0 => (Operator::Binary(*op), x, y),
                Kind::Binary(op, x, y) => (Operator::Binary(*op), y, x),
                Kind::Constant(_) | Kind::Atom(_) => unreachable!("the path is in the formula"),
            };
            frames.push((operator, index == 0, self.row(sibling)));
            at = inner;
        }
        Context {
            frames,
            expected,
            shapes: self.shapes.clone(),
            inner: Vec::new(),
            outer: Vec::new(),
        }
    }
}

pub(super) struct Context {
    /// From the root down: an operator, whether the hole is in its first operand, and the other one.
    frames: Vec<(Operator, bool, Row)>,
    expected: Row,
    shapes: Vec<Shape>,
    inner: Vec<u64>,
    outer: Vec<u64>,
}

impl Context {
    /// Whether the same sample words satisfy the whole with this row, or its complement, in the hole.
    pub(super) fn fits(&mut self, row: &[u64], complement: bool) -> bool {
        let mask = u64::MAX * u64::from(complement);
        self.shapes.iter().all(|(range, start)| {
            self.inner.clear();
            self.inner.extend(row[range.clone()].iter().map(|value| value ^ mask));
            self.outer.resize(range.len(), 0);
            for (operator, first, sibling) in self.frames.iter().rev() {
                let (hole, sibling) = (self.inner.as_slice(), &sibling[range.clone()]);
                let (x, y) = if *first { (hole, sibling) } else { (sibling, hole) };
                apply(*operator, x, y, *start, &mut self.outer);
                std::mem::swap(&mut self.inner, &mut self.outer);
            }
            self.inner[0] == self.expected[range.start]
        })
    }
}

fn apply(operator: Operator, x: &[u64], y: &[u64], start: usize, out: &mut [u64]) {
    const ALWAYS: [u64; MOST_POSITIONS] = [u64::MAX; MOST_POSITIONS];
    let (top, a, b) = (Id::TRUE, Id::of_node(1), Id::of_node(2));
    let (node, negated) = match operator {
        Operator::Unary(op) => match op {
            Unary::Not => (Node::And(a, a), true),
            Unary::Next => (Node::Next(a), false),
            Unary::Eventually => (Node::Until(top, a), false),
            Unary::Always => (Node::Until(top, !a), true),
            Unary::Yesterday => (Node::Yesterday(a), false),
            Unary::WeakYesterday => (Node::Yesterday(!a), true),
            Unary::Once => (Node::Since(top, a), false),
            Unary::Historically => (Node::Since(top, !a), true),
        },
        Operator::Binary(op) => match op {
            Binary::And => (Node::And(a, b), false),
            Binary::Or => (Node::And(!a, !b), true),
            Binary::Implies => (Node::And(a, !b), true),
            Binary::Xor | Binary::Iff => {
                let mask = u64::MAX * u64::from(op == Binary::Iff);
                return out
                    .iter_mut()
                    .zip(x.iter().zip(y))
                    .for_each(|(out, (x, y))| *out = x ^ y ^ mask);
            }
            Binary::Until => (Node::Until(a, b), false),
            Binary::Release => (Node::Until(!a, !b), true),
            Binary::StrongRelease => (Node::StrongRelease(a, b), false),
            Binary::WeakUntil => (Node::StrongRelease(!a, !b), true),
            Binary::Since => (Node::Since(a, b), false),
            Binary::Trigger => (Node::Since(!a, !b), true),
        },
    };
    step(node, |id| [&ALWAYS[..x.len()], x, y][id.node()], start, out);
    if negated {
        out.iter_mut().for_each(|value| *value = !*value);
    }
}
