//! Implications between the steps of a bounded operator. Of two pending deadlines the nearer one
//! implies the other, and a state that knows this need not track every subset of them.

use rustc_hash::FxHashMap;

use crate::Class;
use crate::encoding::arena::{Arena, Id, Node, View};

/// For formulas of `X` and Boolean operators, some others that they imply. There is no cycle: a
/// disjunction points to later disjunctions, and an `X` to earlier ones.
pub(super) fn implications(arena: &Arena, root: Id) -> FxHashMap<Id, Vec<Id>> {
    /// The steps of one operator are made one after another, so only neighbours are compared.
    const NEIGHBOURS: usize = 3;
    const WORTHWHILE_DEPTH: usize = 5;
    let mut found: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
    if arena.depth(root) < WORTHWHILE_DEPTH {
        return found;
    }
    let (mut disjunctions, mut nexts) = (Vec::new(), Vec::new());
    for (index, node) in arena.nodes()[..=root.node()].iter().enumerate() {
        let id = Id::of_node(index);
        if let Node::Next(operand) = *node
            && matches!(arena.nodes()[operand.node()], Node::And(..))
            && arena.class(id) == Class::Bounded
            && arena.past_depth(id) == 0
            && arena.depth(operand) > 0
        {
            disjunctions.push(!operand);
            nexts.push(id);
        }
    }
    disjunctions.sort_unstable();
    nexts.reverse();
    let mut known = FxHashMap::default();
    for list in [disjunctions, nexts] {
        for (index, &x) in list.iter().enumerate() {
            let implied = list[index + 1..]
                .iter()
                .take(NEIGHBOURS)
                .filter(|&&y| implies(arena, x, y, &mut known));
            found.entry(x).or_default().extend(implied);
        }
    }
    found
}

/// It looks at structure alone, so `false` means only that the implication is not obvious.
fn implies(arena: &Arena, x: Id, y: Id, known: &mut FxHashMap<(Id, Id), bool>) -> bool {
    const MOST_PAIRS: usize = 100_000;
    if x == y || known.len() > MOST_PAIRS {
        return x == y;
    }
    if let Some(&answer) = known.get(&(x, y)) {
        return answer;
    }
    let mut holds = |x, y| implies(arena, x, y, known);
    let answer = match (arena.view(x), arena.view(y)) {
        (View::Or(a, b), _) => holds(a, y) && holds(b, y),
        (_, View::And(a, b)) => holds(x, a) && holds(x, b),
        (View::And(a, b), _) if holds(a, y) || holds(b, y) => true,
        (_, View::Or(a, b)) => holds(x, a) || holds(x, b),
        (View::Next(a), View::Next(b)) => holds(a, b),
        _ => false,
    };
    known.insert((x, y), answer);
    answer
}
