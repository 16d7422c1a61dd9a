//! Verdicts by the shape of a formula, whatever its atoms are called.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::ClassBounds;
use crate::encoding::arena::{Arena, Id, Node};

/// Shares the costly verdicts between properties and threads. It empties itself when it is full.
#[derive(Default)]
pub struct Cache(Mutex<Entries>);

#[derive(Default)]
struct Entries {
    by_shape: FxHashMap<(Id, Vec<Node>), ClassBounds>,
    weight: usize,
}

impl Cache {
    /// The most nodes and letters that the cache holds, which take some 4 MB.
    const MOST_WEIGHT: usize = 120_000;

    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Variables are numbered by first appearance, so renaming the atoms gives the same nodes.
    pub(super) fn get(&self, arena: &Arena, root: Id) -> Option<ClassBounds> {
        self.entries().by_shape.get(&(root, arena.nodes().to_vec())).cloned()
    }

    pub(super) fn insert(&self, arena: &Arena, root: Id, bounds: &ClassBounds) {
        let letters =
            bounds.refutations.iter().flat_map(|refutation| &refutation.parts).map(Vec::len);
        let weight = 16 + arena.nodes().len() + letters.sum::<usize>();
        let mut entries = self.entries();
        if entries.weight + weight > Self::MOST_WEIGHT {
            *entries = Entries::default();
        }
        entries.weight += weight;
        entries.by_shape.insert((root, arena.nodes().to_vec()), bounds.clone());
    }
}
