//! Sets of letters, as the labels of edges: truth tables up to six variables, BDDs beyond.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use rustc_hash::FxHashMap;

use crate::budget::{Fuel, Result, Undecided};
use crate::encoding::bits::Bits;

/// Equal sets are equal values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Guard(u64);

impl Guard {
    pub(crate) const NONE: Guard = Guard(0);
    pub(crate) const ALL: Guard = Guard(u64::MAX);
}

pub(crate) struct Guards {
    diagrams: Option<Box<Diagrams>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Op {
    And,
    Or,
    AndNot,
}

const COLUMNS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

impl Guards {
    pub(crate) fn new(variables: usize) -> Result<Guards> {
        let diagrams = if variables > COLUMNS.len() {
            Some(Box::new(Diagrams::new(variables)?))
        } else {
            None
        };
        Ok(Guards { diagrams })
    }

    pub(crate) fn literal(&mut self, variable: usize, value: bool) -> Guard {
        match &mut self.diagrams {
            None => Guard(if value { COLUMNS[variable] } else { !COLUMNS[variable] }),
            Some(diagrams) => {
                let variable = BddVariable::from_index(variable);
                diagrams.intern(diagrams.variables.mk_literal(variable, value))
            }
        }
    }

    #[inline]
    pub(crate) fn and(&mut self, a: Guard, b: Guard, fuel: &Fuel) -> Result<Guard> {
        match &mut self.diagrams {
            None => Ok(Guard(a.0 & b.0)),
            Some(diagrams) => diagrams.apply(Op::And, a.min(b), a.max(b), fuel),
        }
    }

    #[inline]
    pub(crate) fn or(&mut self, a: Guard, b: Guard, fuel: &Fuel) -> Result<Guard> {
        match &mut self.diagrams {
            None => Ok(Guard(a.0 | b.0)),
            Some(diagrams) => diagrams.apply(Op::Or, a.min(b), a.max(b), fuel),
        }
    }

    #[inline]
    pub(crate) fn and_not(&mut self, a: Guard, b: Guard, fuel: &Fuel) -> Result<Guard> {
        match &mut self.diagrams {
            None => Ok(Guard(a.0 & !b.0)),
            Some(diagrams) => diagrams.apply(Op::AndNot, a, b, fuel),
        }
    }

    /// The letters in which each of these variables has its value.
    pub(crate) fn cube(
        &mut self,
        literals: impl DoubleEndedIterator<Item = (usize, bool)>,
        fuel: &Fuel,
    ) -> Result<Guard> {
        literals.rev().try_fold(Guard::ALL, |cube, (variable, value)| {
            let literal = self.literal(variable, value);
            self.and(literal, cube, fuel)
        })
    }

    /// Values for some of the first `variables` that are enough for a guard that is not empty.
    pub(crate) fn implicant(&self, guard: Guard, variables: usize) -> Vec<(usize, bool)> {
        match &self.diagrams {
            None => {
                (0..variables).map(|bit| (bit, guard.0.trailing_zeros() >> bit & 1 == 1)).collect()
            }
            Some(diagrams) => {
                let path = diagrams.get(guard).first_clause().unwrap_or_default().to_values();
                path.into_iter().map(|(variable, value)| (variable.to_index(), value)).collect()
            }
        }
    }

    /// A letter of a guard that has one, with few true variables.
    pub(crate) fn letter(&self, guard: Guard) -> Bits {
        let values = self.implicant(guard, COLUMNS.len()).into_iter();
        values.filter(|(_, value)| *value).map(|(variable, _)| variable).collect()
    }
}

struct Diagrams {
    variables: BddVariableSet,
    /// Guard `n` is entry `n + 1`, so that [`Guard::ALL`] is the first.
    diagrams: Vec<Bdd>,
    guards: FxHashMap<Bdd, Guard>,
    results: FxHashMap<(Op, Guard, Guard), Guard>,
    nodes: usize,
}

impl Diagrams {
    const MOST_VARIABLES: usize = 60_000;
    /// Keeps one operation short, since it cannot be interrupted.
    const MOST_NODES_EACH: usize = 20_000;
    const MOST_NODES: usize = 4_000_000;
    const MOST_RESULTS: usize = 1_500_000;

    fn new(variables: usize) -> Result<Diagrams> {
        if variables > Self::MOST_VARIABLES {
            return Err(Undecided::TooLarge);
        }
        let variables = BddVariableSet::new_anonymous(variables as u16);
        let (all, none) = (variables.mk_true(), variables.mk_false());
        let guards = FxHashMap::from_iter([(all.clone(), Guard::ALL), (none.clone(), Guard::NONE)]);
        Ok(Diagrams {
            variables,
            diagrams: vec![all, none],
            guards,
            results: FxHashMap::default(),
            nodes: 0,
        })
    }

    fn get(&self, guard: Guard) -> &Bdd {
        &self.diagrams[guard.0.wrapping_add(1) as usize]
    }

    fn intern(&mut self, diagram: Bdd) -> Guard {
        *self.guards.entry(diagram).or_insert_with_key(|diagram| {
            self.nodes += diagram.size();
            self.diagrams.push(diagram.clone());
            Guard(self.diagrams.len() as u64 - 2)
        })
    }

    fn apply(&mut self, op: Op, a: Guard, b: Guard, fuel: &Fuel) -> Result<Guard> {
        match (op, a, b) {
            (Op::And | Op::Or, ..) if a == b => return Ok(a),
            (Op::AndNot, ..) if a == b => return Ok(Guard::NONE),
            (Op::And | Op::AndNot, Guard::NONE, _)
            | (Op::And, _, Guard::ALL)
            | (Op::AndNot, _, Guard::NONE) => return Ok(a),
            (Op::Or, Guard::NONE, _) | (Op::Or, _, Guard::ALL) => return Ok(b),
            (Op::AndNot, _, Guard::ALL) => return Ok(Guard::NONE),
            _ => {}
        }
        fuel.burn(1)?;
        if let Some(&known) = self.results.get(&(op, a, b)) {
            return Ok(known);
        }
        if self.nodes > Self::MOST_NODES {
            return Err(Undecided::TooLarge);
        }
        if self.results.len() > Self::MOST_RESULTS {
            self.results.clear();
        }
        let function = match op {
            Op::And => op_function::and,
            Op::Or => op_function::or,
            Op::AndNot => op_function::and_not,
        };
        let (left, right) = (self.get(a), self.get(b));
        let result = Bdd::binary_op_with_limit(Self::MOST_NODES_EACH, left, right, function);
        let result = result.ok_or(Undecided::TooLarge)?;
        fuel.burn(20 + 2 * (left.size() + right.size() + result.size()))?;
        let guard = self.intern(result);
        self.results.insert((op, a, b), guard);
        Ok(guard)
    }
}
