//! Writes a set of letters as a Boolean formula over atoms.

use super::Workspace;
use super::guards::Guard;
use crate::budget::Result;
use crate::syntax::build;
use crate::{Atom, Binary, Formula};

type Cube = Vec<(usize, bool)>;

impl Workspace<'_> {
    /// A short disjunction of conjunctions.
    pub(crate) fn condition(&mut self, guard: Guard) -> Result<Formula> {
        let mut cases: Vec<Formula> = Vec::new();
        for cube in self.prime_cover(guard)? {
            let case = self.cube_formula(&cube);
            if !cases.contains(&case) {
                cases.push(case);
            }
        }
        Ok(cases
            .iter()
            .fold(Formula::constant(false), |all, case| build::binary(Binary::Or, &all, case)))
    }

    /// Conjunctions from which no literal can be dropped, and of which none is redundant.
    fn prime_cover(&mut self, guard: Guard) -> Result<Vec<Cube>> {
        let Workspace { encoder, guards, fuel } = self;
        let (mut cover, mut left) = (Vec::new(), guard);
        while left != Guard::NONE {
            let mut cube = guards.implicant(left, encoder.arena.variables());
            for index in (0..cube.len()).rev() {
                let literal = cube.remove(index);
                let wider = guards.cube(cube.iter().copied(), fuel)?;
                if guards.and_not(wider, guard, fuel)? != Guard::NONE {
                    cube.insert(index, literal);
                }
            }
            let letters = guards.cube(cube.iter().copied(), fuel)?;
            left = guards.and_not(left, letters, fuel)?;
            cover.push((cube, letters));
        }
        for index in (0..cover.len()).rev() {
            fuel.burn(cover.len())?;
            let mut others = cover.iter().enumerate().filter(|(other, _)| *other != index);
            if others.try_fold(cover[index].1, |own, (_, (_, other))| {
                guards.and_not(own, *other, fuel)
            })? == Guard::NONE
            {
                cover.remove(index);
            }
        }
        cover.sort();
        Ok(cover.into_iter().map(|(cube, _)| cube).collect())
    }

    fn cube_formula(&self, cube: &Cube) -> Formula {
        let (decoder, used) = (&self.encoder.decoder, self.encoder.atoms());
        let value_of = |variable: usize| {
            cube.iter().find(|(known, _)| *known == variable).map(|(_, value)| *value)
        };
        let mut parts: Vec<Formula> = decoder
            .free_atoms()
            .filter_map(|(atom, variable)| Some(literal(atom, value_of(variable)?)))
            .collect();
        for (term, first) in decoder.terms() {
            let mut possible = vec![false; term.values];
            for code in 0..1usize << term.width() {
                let fits = (0..term.width()).all(|bit| {
                    value_of(first + bit).is_none_or(|value| value == (code >> bit & 1 == 1))
                });
                possible[code.min(term.values - 1)] |= fits;
            }
            let atoms: Vec<_> = term
                .atoms
                .iter()
                .filter(|(atom, _)| used.iter().any(|(known, _)| known == atom))
                .collect();
            parts.push(values_formula(&atoms, &possible));
        }
        parts
            .iter()
            .fold(Formula::constant(true), |all, part| build::binary(Binary::And, &all, part))
    }
}

fn literal(atom: Atom, value: bool) -> Formula {
    build::signed(&Formula::atom(atom), value)
}

/// True of the `possible` values of a term, and of those that `atoms` cannot tell from them.
fn values_formula(atoms: &[&(Atom, Vec<bool>)], possible: &[bool]) -> Formula {
    let values = || 0..possible.len();
    let alike = |a: usize, b: usize, among: &[&(Atom, Vec<bool>)]| {
        among.iter().all(|(_, row)| row[a] == row[b])
    };
    let wanted: Vec<bool> =
        values().map(|a| values().any(|b| possible[b] && alike(a, b, atoms))).collect();
    let (mut left, mut cases) = (wanted.clone(), Vec::new());
    while let Some(value) = left.iter().position(|&left| left) {
        // Negative literals are dropped first: `s = idle` reads better than all that it is not.
        let mut kept = atoms.to_vec();
        kept.sort_by_key(|(_, row)| !row[value]);
        for index in (0..kept.len()).rev() {
            let dropped = kept.remove(index);
            if values().any(|other| !wanted[other] && alike(value, other, &kept)) {
                kept.insert(index, dropped);
            }
        }
        values().filter(|&other| alike(value, other, &kept)).for_each(|other| left[other] = false);
        cases.push(Formula::all(kept.iter().map(|(atom, row)| literal(*atom, row[value]))));
    }
    Formula::any(cases)
}
