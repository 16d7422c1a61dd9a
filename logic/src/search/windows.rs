//! Finds the bounded operators in an arena, where they are written out step by step.

use rustc_hash::FxHashMap;

use crate::encoding::arena::{Arena, Id, Node, View};

#[derive(Default)]
pub(super) struct Windows {
    /// For each node: it is `X` so many times of this formula.
    delays: Vec<(usize, Id)>,
    /// For the node of `x & X(x & X ...)`: `x`, and for how many steps it holds.
    spans: FxHashMap<usize, (Id, usize)>,
    /// For such an `x`, the formulas that say that it holds for one step, two steps and so on.
    families: FxHashMap<Id, Vec<Id>>,
}

impl Windows {
    /// Shorter ones are as well off written out.
    const SHORTEST: usize = 6;

    pub(super) fn of(arena: &Arena) -> Windows {
        let mut found = Windows::default();
        for (index, &node) in arena.nodes().iter().enumerate() {
            let id = Id::of_node(index);
            let (steps, base) = match node {
                Node::Next(operand) => found.delay(operand),
                _ => (0, id),
            };
            found.delays.push((steps + usize::from(base != id), base));
            let Node::And(a, b) = node else { continue };
            for (held, later) in [(a, b), (b, a)] {
                let View::Next(rest) = arena.view(later) else { continue };
                if rest == held {
                    found.families.insert(held, vec![held]);
                }
                let family = found.families.get_mut(&held);
                if let Some(family) = family.filter(|family| family.last() == Some(&rest)) {
                    family.push(id);
                    found.spans.insert(index, (held, family.len()));
                }
            }
        }
        found
    }

    pub(super) fn delay(&self, id: Id) -> (usize, Id) {
        let (steps, base) = self.delays[id.node()];
        (steps, base.negated_if(id.is_negated()))
    }

    /// The operand and the length of the long window that `id` is, or is the negation of.
    pub(super) fn span(&self, id: Id) -> Option<(Id, usize)> {
        self.spans.get(&id.node()).copied().filter(|&(_, length)| length >= Self::SHORTEST)
    }

    /// The formula that says that `held` holds for so many steps.
    pub(super) fn of_length(&self, held: Id, length: usize) -> Id {
        self.families[&held][length - 1]
    }
}

/// How many steps the first of two parts of a window gets, on a path that ends or turns at `end`.
///
/// The cut is at the roundest point, and from there on the parts lose one step at a time at their
/// other ends. So overlapping windows share their parts, and a path of `n` points needs some `4n`
/// parts for each length, however long.
pub(super) fn cut(start: usize, length: usize, turn: Option<usize>, end: usize) -> usize {
    let stop = start + length;
    if stop > end {
        return end - start;
    }
    if stop == end {
        return 1;
    }
    if start == 0 || turn == Some(start) {
        return length - 1;
    }
    let low_bits = ((start - 1) ^ stop).ilog2();
    match (stop >> low_bits << low_bits) - start {
        0 => length - 1,
        all if all == length => 1,
        first => first,
    }
}
