//! The Streett index: the most rejecting cycles in a chain of nested cycles that alternate.

use rustc_hash::FxHashMap;

use crate::Unary::{Always, Eventually};
use crate::automata::Workspace;
use crate::automata::guards::Guard;
use crate::automata::parity::Parity;
use crate::budget::{Result, Undecided, attempt};
use crate::syntax::build::{self, Side, is_temporal};
use crate::{Class, Formula, Prover};

impl Prover<'_> {
    /// The fewest pairs of a deterministic Streett automaton for a formula of the given exact class.
    pub fn streett_pairs(&self, formula: &Formula, class: Class) -> Result<usize> {
        if class != Class::Reactivity {
            return Ok(usize::from(
                class != Class::Bounded || self.is_satisfiable(&formula.negated())?,
            ));
        }
        let mut conditions = Vec::new();
        if formula.size() < 1_000 && recurring_conditions(formula, &mut conditions).is_some() {
            let mut space = Workspace::new(self, [formula])?;
            let letters = space.letters_of(&conditions.iter().collect::<Vec<_>>())?;
            return Ok(Fairness { formula, space, letters, known: FxHashMap::default() }
                .chain(Guard::ALL)?
                .0);
        }
        self.index_by_determinising(formula)
    }

    pub(super) fn index_by_determinising(&self, formula: &Formula) -> Result<usize> {
        // One side is often far easier to determinise than the other.
        for steps in [100_000, 1_000_000, 10_000_000, 60_000_000] {
            for negated in [false, true] {
                let mut space = Workspace::new(self, [formula])?;
                space.fuel = space.fuel.fork(steps);
                let side = if negated { formula.negated() } else { formula.clone() };
                let parity = space
                    .translate(&side)
                    .and_then(|graph| Parity::of(&graph, &mut space.guards, &space.fuel));
                if let Some(parity) = attempt(parity)? {
                    let parity = if negated { parity.complement() } else { parity };
                    return parity.streett_index(&space.fuel.fork(u64::MAX));
                }
            }
        }
        Err(Undecided::TooLarge)
    }
}

/// For `G F c`, or for `F G !c` which is its negation: `c`, and whether it is the former.
fn recurrence(formula: &Formula) -> Option<(Formula, bool)> {
    Side::BOTH.into_iter().find_map(|side| {
        let condition = side.operand(Always, formula).and_then(|x| side.operand(Eventually, x))?;
        condition.is_boolean().then(|| (build::signed(condition, !side.dual), !side.dual))
    })
}

/// Collects those conditions from left to right, if the formula is a Boolean combination of such parts.
fn recurring_conditions(formula: &Formula, found: &mut Vec<Formula>) -> Option<()> {
    if is_temporal(formula) || formula.size() == 1 {
        return recurrence(formula).map(|(condition, _)| found.push(condition));
    }
    formula.operands().try_for_each(|operand| recurring_conditions(operand, found))
}

/// Pure fairness depends only on which letters recur, so its cycles are just sets of letters.
struct Fairness<'a> {
    formula: &'a Formula,
    space: Workspace<'a>,
    /// The letters that satisfy each condition.
    letters: Vec<Guard>,
    known: FxHashMap<Guard, (usize, bool)>,
}

impl Fairness<'_> {
    /// The count for chains within a cycle through these letters, and whether that cycle rejects.
    /// A smaller cycle with another verdict must keep clear of some condition.
    fn chain(&mut self, cycle: Guard) -> Result<(usize, bool)> {
        if let Some(&known) = self.known.get(&cycle) {
            return Ok(known);
        }
        let Workspace { guards, fuel, .. } = &mut self.space;
        fuel.burn(10 * self.formula.size())?;
        let rests = self
            .letters
            .iter()
            .map(|&letters| guards.and_not(cycle, letters, fuel))
            .collect::<Result<Vec<_>>>()?;
        let verdict = with_recurring(self.formula, &mut rests.iter().map(|&rest| rest != cycle));
        let rejects = build::constant_value(&verdict) == Some(false);
        let mut count = usize::from(rejects);
        for rest in rests.into_iter().filter(|&rest| rest != cycle && rest != Guard::NONE) {
            let (inner, inner_rejects) = self.chain(rest)?;
            count = count.max(inner + usize::from(rejects && !inner_rejects));
        }
        self.known.insert(cycle, (count, rejects));
        Ok((count, rejects))
    }
}

/// The constant that the formula folds to, given whether each of its conditions recurs.
fn with_recurring(formula: &Formula, recurs: &mut dyn Iterator<Item = bool>) -> Formula {
    match recurrence(formula) {
        Some((_, is_recurrence)) => Formula::constant(recurs.next() == Some(is_recurrence)),
        None => build::map(formula, |_, operand| with_recurring(operand, recurs)),
    }
}
