//! The nodes of the decision diagrams, and the recursive operations on them.

use std::cell::Cell;

use crate::budget::{Budget, Result, Undecided};

pub(super) type Level = u32;

/// Twice the index of a node, plus one for its complement.
pub(super) type Edge = u32;
pub(super) const TRUE: Edge = 0;
pub(super) const FALSE: Edge = 1;

/// `high` is never a complement, so that equal functions are equal edges.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Node {
    level: Level,
    low: Edge,
    high: Edge,
}

/// What a result is remembered by: two operands, and the cube of `and_exists` or one of the tags.
type Key = [u32; 3];
const AND: u32 = u32::MAX;
const MEET: u32 = u32::MAX - 1;
const SWAP: u32 = u32::MAX - 2;

pub(super) struct Table<'a> {
    budget: &'a Budget,
    /// Children come before their parents.
    nodes: Vec<Node>,
    /// The indices of the nodes by their hash, with zero for a free place. At most half full. The bits
    /// above an index are more of the hash, so that a search seldom has to look at a wrong node.
    unique: Vec<u32>,
    /// A newer result takes the place of an older one.
    results: Vec<(Key, Edge)>,
    /// For each node, the last walk that saw it.
    visits: Vec<u32>,
    walks: u32,
    collect_at: usize,
    pub(super) spent: u64,
    pub(super) limit: u64,
    next_poll: u64,
}

const INDEX_BITS: u32 = 22;
const INDEX: u32 = (1 << INDEX_BITS) - 1;

fn hash([a, b, c]: Key) -> usize {
    let mixed = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        ^ u64::from(c).wrapping_mul(0xc2b2_ae3d_27d4_eb4f);
    ((mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as usize
}

impl<'a> Table<'a> {
    /// With the tables that go with them, some 110 MB.
    const MOST_NODES: usize = INDEX as usize;
    const MOST_RESULTS: usize = 1 << 19;
    /// The tests collect early, so that they exercise it.
    const FEWEST_TO_COLLECT: usize = if cfg!(test) { 500 } else { 120_000 };
    const STEPS_BETWEEN_POLLS: u64 = 4096;

    pub(super) fn new(budget: &'a Budget) -> Table<'a> {
        let mut table = Table {
            budget,
            nodes: vec![Node { level: Level::MAX, low: TRUE, high: TRUE }],
            unique: Vec::new(),
            results: Vec::new(),
            visits: Vec::new(),
            walks: 0,
            collect_at: Self::FEWEST_TO_COLLECT,
            spent: 0,
            limit: u64::MAX,
            next_poll: 0,
        };
        table.rehash(1024);
        table
    }

    pub(super) fn limit_to(&mut self, limit: u64) {
        (self.limit, self.next_poll) = (limit, self.next_poll.min(limit));
    }

    #[inline]
    pub(super) fn burn(&mut self, steps: u64) -> Result<()> {
        self.spent += steps;
        if self.spent < self.next_poll { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&mut self) -> Result<()> {
        self.budget.check()?;
        if self.spent >= self.limit {
            return Err(Undecided::TooLarge);
        }
        // An operation can need many results and few nodes, and is exponential if it forgets them.
        self.make_room_for_results((self.spent as usize / 16).next_power_of_two());
        self.next_poll = self.limit.min(self.spent + Self::STEPS_BETWEEN_POLLS);
        Ok(())
    }

    fn rehash(&mut self, places: usize) {
        self.unique.clear();
        self.unique.resize(places, 0);
        for index in 1..self.nodes.len() {
            let (place, tag) = self.place_of(self.nodes[index]);
            self.unique[place] = tag | index as u32;
        }
        self.make_room_for_results(places / 2);
    }

    /// `count` is a power of two.
    fn make_room_for_results(&mut self, count: usize) {
        let count = count.min(Self::MOST_RESULTS);
        if count > self.results.len() {
            let known = std::mem::replace(&mut self.results, vec![([0; 3], TRUE); count]);
            for (key, result) in known.into_iter().filter(|(key, _)| *key != [0; 3]) {
                self.remember(key, result);
            }
        }
    }

    /// Where the node is in `unique`, or where it belongs, and the bits above its index.
    #[inline]
    fn place_of(&self, node: Node) -> (usize, u32) {
        let (mask, hash) = (self.unique.len() - 1, hash([node.low, node.high, node.level]));
        let (mut place, tag) = (hash & mask, hash as u32 & !INDEX);
        loop {
            let entry = self.unique[place];
            if entry == 0 || entry & !INDEX == tag && self.nodes[(entry & INDEX) as usize] == node {
                return (place, tag);
            }
            place = (place + 1) & mask;
        }
    }

    #[inline]
    pub(super) fn node(&mut self, level: Level, low: Edge, high: Edge) -> Result<Edge> {
        if low == high {
            return Ok(low);
        }
        let sign = high & 1;
        let node = Node { level, low: low ^ sign, high: high ^ sign };
        let (place, tag) = self.place_of(node);
        let mut index = self.unique[place] & INDEX;
        if index == 0 {
            if self.nodes.len() >= Self::MOST_NODES {
                return Err(Undecided::TooLarge);
            }
            index = self.nodes.len() as u32;
            self.unique[place] = tag | index;
            self.nodes.push(node);
            if 2 * self.nodes.len() > self.unique.len() {
                self.rehash(2 * self.unique.len());
            }
        }
        Ok(2 * index + sign)
    }

    pub(super) fn wants_collection(&self) -> bool {
        self.nodes.len() >= self.collect_at
    }

    /// Drops the nodes that no root reaches, and points the roots at the new places of theirs.
    pub(super) fn collect<'r>(&mut self, roots: impl Iterator<Item = &'r Cell<Edge>> + Clone) {
        let mut moved = vec![0; self.nodes.len()];
        roots.clone().for_each(|root| moved[root.get() as usize / 2] = 1);
        for index in (1..self.nodes.len()).rev() {
            if moved[index] != 0 {
                let Node { low, high, .. } = self.nodes[index];
                (moved[low as usize / 2], moved[high as usize / 2]) = (1, 1);
            }
        }
        moved[0] = 0;
        let follow = |moved: &[u32], edge: Edge| 2 * moved[edge as usize / 2] + (edge & 1);
        let mut kept = 1;
        for index in 1..self.nodes.len() {
            if moved[index] != 0 {
                let Node { level, low, high } = self.nodes[index];
                self.nodes[kept] =
                    Node { level, low: follow(&moved, low), high: follow(&moved, high) };
                moved[index] = kept as u32;
                kept += 1;
            }
        }
        self.spent += self.nodes.len() as u64 / 8;
        self.nodes.truncate(kept);
        roots.for_each(|root| root.set(follow(&moved, root.get())));
        self.results.fill(([0; 3], TRUE));
        self.rehash(self.unique.len());
        let roomy = (4 * kept).max(Self::FEWEST_TO_COLLECT).max(self.results.len() / 2);
        self.collect_at = roomy.min((kept + Self::MOST_NODES) / 2 + 1);
    }

    #[inline]
    fn recall(&self, key: Key) -> Option<Edge> {
        let (known, result) = self.results[hash(key) & (self.results.len() - 1)];
        (known == key).then_some(result)
    }

    #[inline]
    fn remember(&mut self, key: Key, result: Edge) -> Edge {
        let place = hash(key) & (self.results.len() - 1);
        self.results[place] = (key, result);
        result
    }

    #[inline]
    fn level(&self, edge: Edge) -> Level {
        self.nodes[edge as usize / 2].level
    }

    /// The function with the variable at `level`, which is not below its top, false and true.
    #[inline]
    fn branches(&self, edge: Edge, level: Level) -> (Edge, Edge) {
        let (node, sign) = (self.nodes[edge as usize / 2], edge & 1);
        if node.level == level { (node.low ^ sign, node.high ^ sign) } else { (edge, edge) }
    }

    pub(super) fn and(&mut self, a: Edge, b: Edge) -> Result<Edge> {
        let (a, b) = (a.min(b), a.max(b));
        if a == TRUE || a == b {
            return Ok(b);
        }
        if a == FALSE || a == b ^ 1 {
            return Ok(FALSE);
        }
        if let Some(known) = self.recall([a, b, AND]) {
            return Ok(known);
        }
        self.burn(1)?;
        let level = self.level(a).min(self.level(b));
        let ((a0, a1), (b0, b1)) = (self.branches(a, level), self.branches(b, level));
        let (low, high) = (self.and(a0, b0)?, self.and(a1, b1)?);
        let result = self.node(level, low, high)?;
        Ok(self.remember([a, b, AND], result))
    }

    pub(super) fn or(&mut self, a: Edge, b: Edge) -> Result<Edge> {
        Ok(self.and(a ^ 1, b ^ 1)? ^ 1)
    }

    /// True if the two can hold together, and else false.
    pub(super) fn meet(&mut self, a: Edge, b: Edge) -> Result<Edge> {
        let (a, b) = (a.min(b), a.max(b));
        if a == FALSE || a == b ^ 1 {
            return Ok(FALSE);
        }
        if a == TRUE || a == b {
            return Ok(TRUE);
        }
        if let Some(known) = self.recall([a, b, MEET]) {
            return Ok(known);
        }
        self.burn(1)?;
        let level = self.level(a).min(self.level(b));
        let ((a0, a1), (b0, b1)) = (self.branches(a, level), self.branches(b, level));
        let result = if self.meet(a0, b0)? == TRUE { TRUE } else { self.meet(a1, b1)? };
        Ok(self.remember([a, b, MEET], result))
    }

    pub(super) fn and_exists(&mut self, a: Edge, b: Edge, mut cube: Edge) -> Result<Edge> {
        let (a, b) = if a == b { (TRUE, b) } else { (a.min(b), a.max(b)) };
        if a == FALSE || a == b ^ 1 {
            return Ok(FALSE);
        }
        if b == TRUE {
            return Ok(TRUE);
        }
        let level = self.level(a).min(self.level(b));
        while self.level(cube) < level {
            cube = self.nodes[cube as usize / 2].high;
        }
        if cube == TRUE {
            return self.and(a, b);
        }
        if let Some(known) = self.recall([a, b, cube]) {
            return Ok(known);
        }
        self.burn(1)?;
        let ((a0, a1), (b0, b1)) = (self.branches(a, level), self.branches(b, level));
        let low = self.and_exists(a0, b0, cube)?;
        let result = if self.level(cube) != level {
            let high = self.and_exists(a1, b1, cube)?;
            self.node(level, low, high)?
        } else if low == TRUE {
            TRUE
        } else {
            let high = self.and_exists(a1, b1, cube)?;
            self.or(low, high)?
        };
        Ok(self.remember([a, b, cube], result))
    }

    /// Exchanges the present and the next step, in a function that mentions just one of them.
    pub(super) fn swap_steps(&mut self, edge: Edge) -> Result<Edge> {
        let (plain, sign) = (edge & !1, edge & 1);
        if plain == TRUE {
            return Ok(edge);
        }
        if let Some(known) = self.recall([plain, 0, SWAP]) {
            return Ok(known ^ sign);
        }
        self.burn(1)?;
        let Node { level, low, high } = self.nodes[plain as usize / 2];
        let (low, high) = (self.swap_steps(low)?, self.swap_steps(high)?);
        let result = self.node(level ^ 1, low, high)?;
        Ok(self.remember([plain, 0, SWAP], result) ^ sign)
    }

    /// Gives the level of each node of a function, once.
    pub(super) fn visit(&mut self, edge: Edge, mut see: impl FnMut(Level)) -> Result<()> {
        if self.walks == u32::MAX {
            (self.walks, self.visits) = (0, Vec::new());
        }
        self.walks += 1;
        self.visits.resize(self.nodes.len(), 0);
        let (mut stack, mut seen) = (vec![edge as usize / 2], 0);
        while let Some(index) = stack.pop() {
            if index != 0 && std::mem::replace(&mut self.visits[index], self.walks) != self.walks {
                let Node { level, low, high } = self.nodes[index];
                see(level);
                seen += 1;
                stack.extend([low as usize / 2, high as usize / 2]);
            }
        }
        self.burn(1 + seen / 4)
    }

    /// The levels at which a path to true, which goes low wherever it can, goes high.
    pub(super) fn pick(&self, mut edge: Edge) -> Vec<Level> {
        let mut levels = Vec::new();
        while edge != TRUE {
            let level = self.level(edge);
            let (low, high) = self.branches(edge, level);
            levels.extend((low == FALSE).then_some(level));
            edge = if low == FALSE { high } else { low };
        }
        levels
    }
}
