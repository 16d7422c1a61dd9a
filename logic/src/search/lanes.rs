//! Evaluates a formula on 64 lassos at once, one for each bit of a machine word.

use crate::encoding::arena::{Arena, Id, Node};

pub(crate) struct Evaluator<'a> {
    nodes: &'a [Node],
    past_depth: usize,
    /// The letter at each position.
    letters: Vec<usize>,
    /// A row of positions for each node.
    values: Vec<u64>,
}

fn mask(id: Id) -> u64 {
    if id.is_negated() { u64::MAX } else { 0 }
}

impl<'a> Evaluator<'a> {
    /// Evaluates `root` and its subformulas.
    pub(crate) fn new(arena: &'a Arena, root: Id) -> Evaluator<'a> {
        let (nodes, past_depth) = (&arena.nodes()[..=root.node()], arena.past_depth(root));
        Evaluator { nodes, past_depth, letters: Vec::new(), values: Vec::new() }
    }

    /// Evaluates every node, on lassos whose cycle is unrolled `past_depth` times.
    pub(crate) fn of_all(arena: &'a Arena, past_depth: usize) -> Evaluator<'a> {
        Evaluator { nodes: arena.nodes(), past_depth, letters: Vec::new(), values: Vec::new() }
    }

    /// For each position, the lanes where `id` holds.
    pub(crate) fn row(&self, id: Id) -> impl Iterator<Item = u64> {
        let length = self.letters.len();
        self.values[id.node() * length..][..length].iter().map(move |value| value ^ mask(id))
    }

    /// The machine words that a run on a lasso of these lengths computes and stores.
    pub(crate) fn cost(&self, prefix: usize, cycle: usize) -> usize {
        (prefix + cycle.saturating_mul(self.past_depth + 1)).saturating_mul(self.nodes.len())
    }

    /// The lanes where `id` holds at the first position.
    pub(crate) fn initially(&self, id: Id) -> u64 {
        self.values[id.node() * self.letters.len()] ^ mask(id)
    }

    /// `lanes(variable, letter)` gives the lanes where that variable is true in that letter.
    pub(crate) fn run(
        &mut self,
        prefix: &[usize],
        cycle: &[usize],
        lanes: impl Fn(usize, usize) -> u64,
    ) {
        self.letters.clear();
        self.letters.extend(prefix);
        // Each level of past operators needs one more turn of the cycle before its values repeat.
        for _ in 0..=self.past_depth {
            self.letters.extend(cycle);
        }
        let length = self.letters.len();
        let start = length - cycle.len();
        self.values.resize(self.nodes.len() * length, 0);
        for (index, &node) in self.nodes.iter().enumerate() {
            let (done, rest) = self.values.split_at_mut(index * length);
            let out = &mut rest[..length];
            if let Node::Variable(variable) = node {
                for (out, &letter) in out.iter_mut().zip(&self.letters) {
                    *out = lanes(variable as usize, letter);
                }
            } else {
                step(node, |id| &done[id.node() * length..][..length], start, out);
            }
        }
    }
}

/// Fills `out` with the values of an operator, on a lasso whose cycle begins at `start`.
#[inline]
pub(crate) fn step<'v>(node: Node, row: impl Fn(Id) -> &'v [u64], start: usize, out: &mut [u64]) {
    let values = |id: Id| row(id).iter().map(move |value| value ^ mask(id));
    let last = out.len() - 1;
    match node {
        Node::True => out.fill(u64::MAX),
        Node::Variable(_) => {}
        Node::And(a, b) => {
            out.iter_mut().zip(values(a).zip(values(b))).for_each(|(out, (a, b))| *out = a & b);
        }
        Node::Next(a) => {
            out.iter_mut().zip(values(a).skip(1)).for_each(|(out, a)| *out = a);
            out[last] = row(a)[start] ^ mask(a);
        }
        Node::Until(a, b) => least_fixpoint(values(a).zip(values(b)), start, out),
        Node::StrongRelease(a, b) => {
            least_fixpoint(values(a).zip(values(b)).map(|(a, b)| (b, a & b)), start, out);
        }
        Node::Yesterday(a) => {
            out[0] = 0;
            out[1..].iter_mut().zip(values(a)).for_each(|(out, a)| *out = a);
        }
        Node::Since(a, b) => {
            let mut earlier = 0;
            for (out, (hold, goal)) in out.iter_mut().zip(values(a).zip(values(b))) {
                earlier = goal | (hold & earlier);
                *out = earlier;
            }
        }
    }
}

/// `x = goal | (hold & X x)`. One pass round the cycle settles its first position.
#[inline]
fn least_fixpoint<I>(operands: I, start: usize, out: &mut [u64])
where
    I: DoubleEndedIterator<Item = (u64, u64)> + Clone,
{
    let cycle = operands.clone().rev().take(out.len() - start);
    let mut later = cycle.fold(0, |later, (hold, goal)| goal | (hold & later));
    for (out, (hold, goal)) in out.iter_mut().rev().zip(operands.rev()) {
        later = goal | (hold & later);
        *out = later;
    }
}
