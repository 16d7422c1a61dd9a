//! The needless parts of a condition on one step and the next, or of `G` of one, in a single pass.
//!
//! On the way down, a diagram holds the steps at which the part at hand decides the whole. A part
//! can give way to a constant if no run has such a step at which the two differ.

use std::collections::BTreeSet;

use super::diagrams::{Bdd, Diagrams};
use super::levels::Order;
use super::tableau::Tableau;
use crate::budget::{Budget, Result};
use crate::encoding::encoder::Encoder;
use crate::syntax::build::constant_value;
use crate::syntax::sites::{neutral_constant, operand_polarity};
use crate::{Binary, Class, Formula, Kind, Unary};

/// Some seconds.
const STEPS: u64 = 200_000_000;

fn body(formula: &Formula) -> (&Formula, bool) {
    match formula.kind() {
        Kind::Unary(Unary::Always, body) => (body, true),
        _ => (formula, false),
    }
}

/// `meaning` is the formula with what its atoms stand for written out.
pub(crate) fn applies_to(formula: &Formula, meaning: &Formula) -> bool {
    let (shown, (body, is_always)) = (body(formula).1, body(meaning));
    shown == is_always
        && body.syntactic_class() == Class::Bounded
        && !body.has_past()
        && body.subformulas().into_iter().all(|part| match part.kind() {
            Kind::Unary(Unary::Next, operand) => operand.is_boolean(),
            _ => true,
        })
}

/// Adds up to `most` paths, as [`crate::Prover::vacuous_parts`] defines them, of those that `is_own`
/// allows.
pub(crate) fn find(
    formula: &Formula,
    mut encoder: Encoder,
    budget: &Budget,
    is_own: &dyn Fn(&[u8]) -> bool,
    most: usize,
    found: &mut Vec<Vec<u8>>,
) -> Result<()> {
    let (body, is_always) = body(formula);
    let (root, bdds) = (encoder.encode(body), Diagrams::new(budget));
    let mut tableau = Tableau::new(&encoder.arena, root, Order::ByAtom);
    bdds.within(STEPS, || {
        let steps = tableau.exact(&bdds, root)?;
        let levels = (0..encoder.arena.variables()).map(|it| tableau.levels.of_atom(it));
        let levels = levels.collect::<Result<BTreeSet<_>>>()?;
        let next_step = bdds.cube(levels.into_iter().map(|level| (level + 1, true)))?;
        let mut search = Search {
            bdds: &bdds,
            tableau,
            encoder,
            next_step: is_always.then_some(next_step),
            goes_on: bdds.constant(true),
            steps,
            path: Vec::from_iter(is_always.then_some(0)),
            is_own,
            left: most,
            found,
        };
        search.goes_on = search.going_on(&search.steps)?;
        let care = bdds.constant(true);
        search.visit(
            body,
            Place { care: &care, positive: Some(true), neutral: None, is_next: false },
        )?;
        Ok(())
    })
}

struct Search<'s, 'a> {
    bdds: &'s Diagrams<'a>,
    tableau: Tableau,
    encoder: Encoder,
    /// Under a `G`, the variables of the next step.
    next_step: Option<Bdd>,
    /// The condition, with the parts found so far replaced.
    steps: Bdd,
    /// The next steps from which the rest of a run can satisfy the formula.
    goes_on: Bdd,
    path: Vec<u8>,
    is_own: &'s dyn Fn(&[u8]) -> bool,
    left: usize,
    found: &'s mut Vec<Vec<u8>>,
}

#[derive(Clone, Copy)]
struct Place<'p> {
    /// The steps at which the value here decides that of the whole condition.
    care: &'p Bdd,
    positive: Option<bool>,
    /// The constant in whose place the part is simply gone.
    neutral: Option<bool>,
    is_next: bool,
}

impl Search<'_, '_> {
    fn going_on(&self, steps: &Bdd) -> Result<Bdd> {
        let mut set = self.bdds.constant(true);
        while let Some(next_step) = &self.next_step {
            let smaller = self.bdds.primed(&self.bdds.and_exists(steps, &set, next_step)?)?;
            if smaller == set {
                break;
            }
            set = smaller;
        }
        Ok(set)
    }

    fn value(&mut self, part: &Formula, is_next: bool) -> Result<Bdd> {
        let value = self.tableau.exact(self.bdds, self.encoder.encode(part))?;
        if is_next { self.bdds.primed(&value) } else { Ok(value) }
    }

    /// The condition with a constant in the place of `value`, if that keeps the formula's meaning.
    fn with_constant(&self, value: &Bdd, constant: bool, care: &Bdd) -> Result<Option<Bdd>> {
        let bdds = self.bdds;
        let differs = if constant { bdds.not(value) } else { value.clone() };
        if !bdds.meet(care, &differs)? {
            return Ok(Some(self.steps.clone()));
        }
        if self.goes_on.is_true() {
            return Ok(None);
        }
        let changed = bdds.and(care, &differs)?;
        if bdds.meet(&changed, &self.goes_on)? {
            return Ok(None);
        }
        // The steps that change lead nowhere, unless they now form a cycle.
        let steps = bdds.not(&bdds.iff(&self.steps, &changed)?);
        Ok((self.going_on(&steps)? == self.goes_on).then_some(steps))
    }

    /// The constant that takes the place of a needless part.
    fn stand_in(&mut self, part: &Formula, place: Place) -> Result<Option<bool>> {
        let constants = match (place.neutral.filter(|_| !part.is_boolean()), place.positive) {
            (Some(neutral), _) => vec![neutral],
            (None, Some(_)) => vec![true, false],
            (None, None) => return Ok(None),
        };
        let (value, mut first) = (self.value(part, place.is_next)?, None);
        for &constant in &constants {
            let Some(steps) = self.with_constant(&value, constant, place.care)? else {
                return Ok(None);
            };
            first.get_or_insert(steps);
        }
        self.steps = first.expect("there is a constant");
        Ok(Some(constants[0]))
    }

    /// Searches a part, and gives its new value if anything in it was replaced.
    fn visit(&mut self, part: &Formula, place: Place) -> Result<Option<Bdd>> {
        let bdds = self.bdds;
        if self.left == 0 || constant_value(part).is_some() {
            return Ok(None);
        }
        if (self.is_own)(&self.path)
            && let Some(constant) = self.stand_in(part, place)?
        {
            self.left -= 1;
            self.found.push(self.path.clone());
            return Ok(Some(bdds.constant(constant)));
        }
        match part.kind() {
            Kind::Constant(_) | Kind::Atom(_) => Ok(None),
            Kind::Unary(op, _) => {
                let is_next = place.is_next || *op == Unary::Next;
                let new = self.visit_operand(part, 0, Place { is_next, ..place })?;
                Ok(new.map(|new| if *op == Unary::Not { bdds.not(&new) } else { new }))
            }
            Kind::Binary(op, left, right) => {
                let mut values =
                    [self.value(left, place.is_next)?, self.value(right, place.is_next)?];
                let mut has_changed = false;
                for index in [1, 0] {
                    let other = &values[1 - index];
                    let care = match (op, index) {
                        (Binary::And, _) | (Binary::Implies, 1) => bdds.and(place.care, other)?,
                        (Binary::Or | Binary::Implies, _) => bdds.and_not(place.care, other)?,
                        _ => place.care.clone(),
                    };
                    let inner = Place { care: &care, ..place };
                    if let Some(new) = self.visit_operand(part, index as u8, inner)? {
                        (values[index], has_changed) = (new, true);
                    }
                }
                has_changed.then(|| combine(bdds, *op, &values)).transpose()
            }
        }
    }

    fn visit_operand(&mut self, whole: &Formula, index: u8, place: Place) -> Result<Option<Bdd>> {
        let operand = whole.at(&[index]).expect("it has that operand");
        let positive = operand_polarity(whole, index, place.positive);
        let neutral = neutral_constant(whole, &[index]).as_ref().and_then(constant_value);
        self.path.push(index);
        let new = self.visit(operand, Place { positive, neutral, ..place });
        self.path.pop();
        new
    }
}

fn combine(bdds: &Diagrams, op: Binary, [left, right]: &[Bdd; 2]) -> Result<Bdd> {
    match op {
        Binary::And => bdds.and(left, right),
        Binary::Or => bdds.or(left, right),
        Binary::Implies => bdds.implies(left, right),
        Binary::Iff => bdds.iff(left, right),
        Binary::Xor => Ok(bdds.not(&bdds.iff(left, right)?)),
        _ => unreachable!("the condition is bounded, and has no past operator"),
    }
}
