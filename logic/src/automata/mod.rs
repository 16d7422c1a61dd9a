//! Automata that list their states: the complete methods for small formulas.

mod conditions;
mod deadlines;
pub(crate) mod export;
pub(crate) mod graph;
pub(crate) mod guards;
pub(crate) mod parity;
pub(crate) mod prefixes;
pub(crate) mod reduce;
pub(crate) mod stutter;
pub(crate) mod tableau;
pub(crate) mod weakest;

use graph::Graph;
use guards::{Guard, Guards};

use crate::budget::{Fuel, Result};
use crate::encoding::encoder::Encoder;
use crate::{Formula, Prover};

/// What automata over the same letters share.
pub(crate) struct Workspace<'a> {
    pub(crate) encoder: Encoder,
    pub(crate) guards: Guards,
    pub(crate) fuel: Fuel<'a>,
}

impl<'a> Workspace<'a> {
    /// This many steps take some seconds. The limit bounds memory where the budget sets none.
    pub(crate) const STEPS: u64 = 200_000_000;

    /// For automata over the atoms of `formulas`, and no others.
    pub(crate) fn new<'f>(
        prover: &Prover<'a>,
        formulas: impl IntoIterator<Item = &'f Formula>,
    ) -> Result<Workspace<'a>> {
        let mut encoder = Encoder::new(prover.alphabet);
        for formula in formulas {
            encoder.encode(formula);
        }
        let guards = Guards::new(encoder.arena.variables())?;
        Ok(Workspace { encoder, guards, fuel: Fuel::new(prover.budget, Self::STEPS) })
    }

    /// The letters that satisfy each of some formulas without temporal operators.
    pub(crate) fn letters_of(&mut self, conditions: &[&Formula]) -> Result<Vec<Guard>> {
        let ids: Vec<_> =
            conditions.iter().map(|condition| self.encoder.encode(condition)).collect();
        tableau::guards_of(&self.encoder.arena, &ids, &mut self.guards, &self.fuel)
    }

    /// The trimmed automaton of a formula.
    pub(crate) fn translate(&mut self, formula: &Formula) -> Result<Graph> {
        let root = self.encoder.encode(formula);
        tableau::translate(&self.encoder.arena, root, &mut self.guards, &self.fuel)
    }

    /// The same, and reduced, for the methods that are exponential in its size.
    pub(crate) fn reduced(&mut self, formula: &Formula) -> Result<Graph> {
        let graph = reduce::canonical_marks(&self.translate(formula)?);
        reduce::reduce(&graph, &mut self.guards, &self.fuel)
    }
}
