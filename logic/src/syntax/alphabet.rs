//! Which atoms can hold together.

use std::sync::Arc;

use crate::Atom;

/// The letters that can occur. By default every atom is independent of the others.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Alphabet {
    terms: Option<Arc<Vec<Term>>>,
}

/// Something that takes exactly one of several values at each step.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term {
    pub(crate) values: usize,
    pub(crate) atoms: Vec<(Atom, Vec<bool>)>,
}

impl Alphabet {
    /// Declares a term with `values` possible values, and for each atom about it the values for
    /// which it is true. An atom belongs to one term at most.
    ///
    /// # Panics
    /// If there is no value, or a row has not one entry for each.
    pub fn add_term(&mut self, values: usize, atoms: Vec<(Atom, Vec<bool>)>) {
        assert!(values > 0 && atoms.iter().all(|(_, row)| row.len() == values));
        Arc::make_mut(self.terms.get_or_insert_default()).push(Term { values, atoms });
    }

    pub(crate) fn terms(&self) -> &[Term] {
        self.terms.as_deref().map_or(&[], Vec::as_slice)
    }

    /// The index of the term that `atom` is about, and the values for which it is true.
    pub(crate) fn term_of(&self, atom: Atom) -> Option<(usize, &[bool])> {
        self.terms().iter().enumerate().find_map(|(index, term)| {
            let (_, row) = term.atoms.iter().find(|(known, _)| *known == atom)?;
            Some((index, row.as_slice()))
        })
    }
}

impl Term {
    /// How many free variables spell a value in binary. Surplus codes mean the last value.
    pub(crate) fn width(&self) -> usize {
        self.values.next_power_of_two().trailing_zeros() as usize
    }
}
