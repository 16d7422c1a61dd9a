//! The order of the variables, which decides how large the diagrams get.
//!
//! The levels are cut into blocks, one for each atom. A variable for a subformula goes into the
//! block of an atom inside it, so that what depends on each other is close together.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::table::Level;
use crate::budget::{Result, Undecided};
use crate::encoding::arena::{Arena, Id, Node};
use crate::encoding::bits::Bits;

/// A subformula with more atoms says little about which of them belong together.
const FEW: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// All that is about one atom stays together. Good for many loosely coupled parts.
    ByAtom,
    /// All that is about the same step ahead stays together. Good for coupled delays.
    ByTime,
}

impl Order {
    /// The two differ little for a formula that looks only a step or two ahead.
    pub(super) fn worth_trying(arena: &Arena) -> &'static [Order] {
        if arena.lookahead() > 3 { &[Order::ByTime, Order::ByAtom] } else { &[Order::ByAtom] }
    }
}

pub(super) struct Levels {
    order: Order,
    /// For each variable of the arena, its place among them.
    places: Vec<usize>,
    /// For each node so far, the place of the atom that it stays with, and how far it looks ahead.
    homes: Vec<(usize, usize)>,
    block_size: usize,
    used: FxHashMap<usize, usize>,
    count: usize,
    atoms: FxHashMap<Level, usize>,
    levels_of_atoms: Vec<Option<Level>>,
}

impl Levels {
    /// The operations recurse once for each variable.
    const MOST_VARIABLES: usize = 6_000;

    pub(super) fn new(arena: &Arena, root: Id, order: Order) -> Levels {
        let times = if order == Order::ByTime { arena.lookahead() + 1 } else { 1 };
        Levels {
            order,
            places: places(arena, root),
            homes: Vec::new(),
            block_size: Level::MAX as usize / 2 / (times * (arena.variables() + 1)),
            used: FxHashMap::default(),
            count: 0,
            atoms: FxHashMap::default(),
            levels_of_atoms: vec![None; arena.variables()],
        }
    }

    /// The first of `count` new variables, which are two levels apart.
    fn in_block(&mut self, block: usize, count: usize) -> Result<Level> {
        // The first place of each block is kept for its atom.
        let used = self.used.entry(block).or_insert(1);
        (*used, self.count) = (*used + count, self.count + 1);
        if *used > self.block_size || self.count > Self::MOST_VARIABLES {
            return Err(Undecided::TooLarge);
        }
        Level::try_from(2 * (block * self.block_size + *used - count))
            .map_err(|_| Undecided::TooLarge)
    }

    /// New variables above all others.
    pub(super) fn on_top(&mut self, count: usize) -> Result<Level> {
        self.in_block(0, count)
    }

    /// New variables that are about a subformula.
    pub(super) fn beside(&mut self, arena: &Arena, id: Id, count: usize) -> Result<Level> {
        for &node in &arena.nodes()[self.homes.len()..] {
            let operands = node.operands().map(|operand| self.homes[operand.node()]);
            let (place, ahead) = operands.fold((0, 0), |a, b| (a.0.max(b.0), a.1.max(b.1)));
            self.homes.push(match node {
                Node::Variable(variable) => (self.places[variable as usize] + 1, 0),
                Node::Next(_) | Node::Yesterday(_) => (place, ahead + 1),
                Node::Until(..) | Node::StrongRelease(..) => (place, 0),
                _ => (place, ahead),
            });
        }
        let (place, ahead) = self.homes[id.node()];
        let time = if self.order == Order::ByTime { ahead } else { 0 };
        self.in_block(time * (self.places.len() + 1) + place, count)
    }

    pub(super) fn of_atom(&mut self, variable: usize) -> Result<Level> {
        if let Some(level) = self.levels_of_atoms[variable] {
            return Ok(level);
        }
        let block = self.places[variable] + 1;
        self.in_block(block, 0)?;
        let level = (2 * block * self.block_size) as Level;
        self.atoms.insert(level, variable);
        Ok(*self.levels_of_atoms[variable].insert(level))
    }

    /// The atoms among some variables.
    pub(super) fn letter(&self, levels: &[Level]) -> Bits {
        levels.iter().filter_map(|level| self.atoms.get(level)).copied().collect()
    }
}

/// The place of each atom: right after the earlier one that it has most to do with, if any.
///
/// Atoms have to do with each other where a small subformula mentions both. One that has to do
/// with many others, as a clock does, counts for less.
fn places(arena: &Arena, root: Id) -> Vec<usize> {
    let count = arena.variables();
    let (mut ties, mut totals) = (vec![BTreeMap::<usize, f64>::new(); count], vec![0.0; count]);
    for atoms in small_parts(arena, root) {
        let weight = 1.0 / (atoms.len() - 1) as f64;
        for (index, &atom) in atoms.iter().enumerate() {
            totals[atom] += 1.0;
            atoms[..index].iter().for_each(|&it| *ties[atom].entry(it).or_default() += weight);
        }
    }
    // A linked list, whose head is the entry after those of the atoms.
    let (mut next, mut last) = (vec![None; count + 1], count);
    for atom in 0..count {
        let strengths = ties[atom].iter().map(|(&other, tie)| (other, tie / totals[other]));
        let after = strengths.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(last, |(other, _)| other);
        next[atom] = next[after].replace(atom);
        if after == last {
            last = atom;
        }
    }
    let mut places = vec![0; count];
    let in_order = std::iter::successors(next[count], |&atom| next[atom]);
    in_order.enumerate().for_each(|(place, atom)| places[atom] = place);
    places
}

/// The atoms, in order, of each largest subformula that has a few of them, but more than one.
fn small_parts(arena: &Arena, root: Id) -> Vec<SmallVec<[usize; FEW]>> {
    let nodes = &arena.nodes()[..=root.node()];
    let mut atoms: Vec<Option<SmallVec<[usize; FEW]>>> = Vec::with_capacity(nodes.len());
    for &node in nodes {
        let mut all = SmallVec::<[usize; 2 * FEW]>::new();
        all.extend(if let Node::Variable(it) = node { Some(it as usize) } else { None });
        let known = |it: Id| atoms[it.node()].as_ref().map(|own| all.extend_from_slice(own));
        let are_few = node.operands().try_for_each(known).is_some();
        all.sort_unstable();
        all.dedup();
        atoms.push((are_few && all.len() <= FEW).then(|| all[..].into()));
    }
    let (mut parts, mut is_used) = (Vec::new(), vec![false; nodes.len()]);
    is_used[root.node()] = true;
    for (index, atoms) in atoms.into_iter().enumerate().rev() {
        match atoms {
            _ if !is_used[index] => {}
            Some(atoms) => parts.extend((atoms.len() > 1).then_some(atoms)),
            None => nodes[index].operands().for_each(|operand| is_used[operand.node()] = true),
        }
    }
    parts
}
