//! Certificates that a formula is not in a class.

use crate::encoding::arena::{Arena, Id};
use crate::encoding::bits::Bits;
use crate::encoding::encoder::Decoder;
use crate::encoding::word::{Word, shrink};
use crate::{Class, Lasso, Letter};

/// Two families of traces that no property of the class `excludes` can tell apart as this one does.
///
/// | Not in | satisfies, for every large `n` | violates |
/// |---|---|---|
/// | safety | `u v^n w z^ω` | `u v^ω` |
/// | recurrence, with `x = v^n w` | `u x^n v^ω` | `u x^ω` |
///
/// For guarantee and persistence the two columns change places.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// Safety, guarantee, recurrence or persistence.
    pub excludes: Class,
    pub u: Vec<Letter>,
    pub v: Vec<Letter>,
    pub w: Vec<Letter>,
    /// Empty for recurrence and persistence.
    pub z: Vec<Letter>,
}

impl Witness {
    /// Satisfies the formula once `n` is over twice its height.
    pub fn satisfying(&self, n: usize) -> Lasso {
        self.lasso(n, true)
    }

    /// Violates the formula once `n` is over twice its height.
    pub fn violating(&self, n: usize) -> Lasso {
        self.lasso(n, false)
    }

    fn lasso(&self, n: usize, satisfying: bool) -> Lasso {
        let parts = [&self.u, &self.v, &self.w, &self.z].map(Vec::as_slice);
        let [approach, limit] = pump(self.excludes, parts, n);
        let (prefix, cycle) =
            if satisfying == approach_satisfies(self.excludes) { approach } else { limit };
        Lasso { prefix, cycle }
    }
}

/// Whether a witness against `class` is a series of satisfying words with a violating limit.
pub(crate) fn approach_satisfies(class: Class) -> bool {
    matches!(class, Class::Safety | Class::Recurrence)
}

/// The `n`th word that approaches a limit, and that limit, each as a prefix and a cycle.
pub(crate) fn pump<T: Clone>(
    class: Class,
    [u, v, w, z]: [&[T]; 4],
    n: usize,
) -> [(Vec<T>, Vec<T>); 2] {
    let repeated =
        |part: &[T]| part.iter().cycle().take(n * part.len()).cloned().collect::<Vec<T>>();
    let x = [&repeated(v), w].concat();
    if class.is_within(Class::Obligation) {
        [([u, &x].concat(), z.to_vec()), (u.to_vec(), v.to_vec())]
    } else {
        [([u, &repeated(&x)].concat(), v.to_vec()), (u.to_vec(), x)]
    }
}

/// A [`Witness`] over an arena's variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Refutation {
    pub(crate) excludes: Class,
    /// u, v, w and z.
    pub(crate) parts: [Vec<Bits>; 4],
}

impl Refutation {
    /// As short as a greedy search makes it, for people to read.
    pub(crate) fn shrunk(self, arena: &Arena, root: Id) -> Refutation {
        let Refutation { excludes, parts } = self;
        let (n, first_level) =
            (arena.pumping_threshold(root), excludes.is_within(Class::Obligation));
        let length =
            parts.iter().map(Vec::len).sum::<usize>() * if first_level { n } else { n * n };
        let cost = length.saturating_mul(arena.nodes().len() * (arena.past_depth(root) + 1));
        let root = root.negated_if(!approach_satisfies(excludes));
        let parts = shrink(parts, cost, |parts| {
            if parts[1].is_empty() || (first_level && parts[3].is_empty()) {
                return false;
            }
            let words = pump(excludes, parts.each_ref().map(Vec::as_slice), n);
            let [approach, limit] = words.map(|(prefix, cycle)| Word { prefix, cycle });
            approach.satisfies(arena, root) && !limit.satisfies(arena, root)
        });
        Refutation { excludes, parts }
    }

    pub(crate) fn decode(&self, decoder: &Decoder) -> Witness {
        let [u, v, w, z] = self.parts.each_ref().map(|part| decoder.letters(part));
        Witness { excludes: self.excludes, u, v, w, z }
    }
}
