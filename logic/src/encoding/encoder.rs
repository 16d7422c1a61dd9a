//! Formulas into an arena over free variables, and letters back into atoms.
//!
//! Atoms that depend on each other become functions of free variables. Every possible letter is
//! the image of some valuation, so classes, equivalence and the other facts carry over.

use rustc_hash::FxHashMap;

use crate::encoding::arena::{Arena, Id};
use crate::encoding::bits::Bits;
use crate::encoding::word::Word;
use crate::syntax::alphabet::Term;
use crate::{Alphabet, Atom, Formula, Kind, Lasso, Letter};

#[derive(Clone)]
pub(crate) struct Encoder {
    pub(crate) arena: Arena,
    pub(crate) decoder: Decoder,
    atoms: FxHashMap<Atom, Id>,
    /// The variables that spell each term's value, lowest bit first.
    codes: FxHashMap<usize, Vec<Id>>,
    shared: FxHashMap<Formula, Id>,
}

/// What each variable stands for.
#[derive(Clone, Debug)]
pub(crate) struct Decoder {
    alphabet: Alphabet,
    free: Vec<(Atom, usize)>,
    /// A term and its first variable.
    terms: Vec<(usize, usize)>,
}

impl Encoder {
    /// Below this size, walking a formula again is quicker than looking it up.
    const SHARED_SIZE: usize = 48;

    pub(crate) fn new(alphabet: &Alphabet) -> Encoder {
        Encoder {
            arena: Arena::with_capacity(28),
            decoder: Decoder { alphabet: alphabet.clone(), free: Vec::new(), terms: Vec::new() },
            atoms: FxHashMap::default(),
            codes: FxHashMap::default(),
            shared: FxHashMap::default(),
        }
    }

    pub(crate) fn of(alphabet: &Alphabet, formula: &Formula) -> (Encoder, Id) {
        let mut encoder = Encoder::new(alphabet);
        let root = encoder.encode(formula);
        (encoder, root)
    }

    pub(crate) fn encode(&mut self, formula: &Formula) -> Id {
        let shared = formula.size() > Self::SHARED_SIZE;
        if shared && let Some(&id) = self.shared.get(formula) {
            return id;
        }
        let id = match formula.kind() {
            Kind::Constant(value) => Id::FALSE.negated_if(*value),
            Kind::Atom(atom) => self.atom(*atom),
            Kind::Unary(op, x) => {
                let x = self.encode(x);
                self.arena.unary(*op, x)
            }
            Kind::Binary(op, x, y) => {
                let (x, y) = (self.encode(x), self.encode(y));
                self.arena.binary(*op, x, y)
            }
        };
        if shared {
            self.shared.insert(formula.clone(), id);
        }
        id
    }

    /// Gives an atom the meaning of a formula.
    pub(crate) fn define(&mut self, atom: Atom, meaning: &Formula) {
        let id = self.encode(meaning);
        self.atoms.insert(atom, id);
    }

    fn atom(&mut self, atom: Atom) -> Id {
        if let Some(&id) = self.atoms.get(&atom) {
            return id;
        }
        let Encoder { arena, decoder, codes, .. } = self;
        let id = if let Some((term, row)) = decoder.alphabet.term_of(atom) {
            let code = codes.entry(term).or_insert_with(|| {
                decoder.terms.push((term, arena.variables()));
                let width = decoder.alphabet.terms()[term].width();
                (0..width).map(|_| arena.fresh_variable()).collect()
            });
            lookup_table(arena, code, row, 0)
        } else {
            decoder.free.push((atom, arena.variables()));
            arena.fresh_variable()
        };
        self.atoms.insert(atom, id);
        id
    }

    /// Every atom met so far with its meaning, in order.
    pub(crate) fn atoms(&self) -> Vec<(Atom, Id)> {
        let mut atoms: Vec<_> = self.atoms.iter().map(|(&atom, &id)| (atom, id)).collect();
        atoms.sort_unstable();
        atoms
    }
}

/// The function that gives `row[first + code]`.
fn lookup_table(arena: &mut Arena, code: &[Id], row: &[bool], first: usize) -> Id {
    let Some((&top, rest)) = code.split_last() else {
        return Id::FALSE.negated_if(row[first.min(row.len() - 1)]);
    };
    let low = lookup_table(arena, rest, row, first);
    let high = lookup_table(arena, rest, row, first + (1 << rest.len()));
    arena.choose(top, high, low)
}

impl Decoder {
    /// Each independent atom with its variable.
    pub(crate) fn free_atoms(&self) -> impl Iterator<Item = (Atom, usize)> {
        self.free.iter().copied()
    }

    /// Each term in use with its first variable.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (&Term, usize)> {
        self.terms.iter().map(|&(term, first)| (&self.alphabet.terms()[term], first))
    }

    /// A term that no formula mentioned takes its first value, so the letter is a possible one.
    pub(crate) fn letter(&self, valuation: &Bits) -> Letter {
        let free = self.free_atoms().filter(|(_, variable)| valuation.contains(*variable));
        let mut atoms: Vec<Atom> = free.map(|(atom, _)| atom).collect();
        for (index, term) in self.alphabet.terms().iter().enumerate() {
            let first = self.terms.iter().find(|(used, _)| *used == index).map(|(_, first)| first);
            let bits = (0..term.width())
                .filter(|bit| first.is_some_and(|first| valuation.contains(first + bit)));
            let value = bits.map(|bit| 1 << bit).sum::<usize>().min(term.values - 1);
            atoms.extend(term.atoms.iter().filter(|(_, row)| row[value]).map(|(atom, _)| *atom));
        }
        atoms.into_iter().collect()
    }

    pub(crate) fn letters(&self, valuations: &[Bits]) -> Vec<Letter> {
        valuations.iter().map(|valuation| self.letter(valuation)).collect()
    }

    pub(crate) fn lasso(&self, word: &Word) -> Lasso {
        Lasso { prefix: self.letters(&word.prefix), cycle: self.letters(&word.cycle) }
    }
}
