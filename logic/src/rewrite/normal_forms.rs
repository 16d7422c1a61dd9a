//! Negation normal form, and the Δ₂ normal form of Esparza, Rubio and Sickert.

use super::laws::{inner_sites, last_occurrence_split, limit_split, split_on};
use crate::Binary::*;
use crate::Unary::*;
use crate::budget::{Fuel, Result, Undecided};
use crate::syntax::build::{
    self, Side, dual_binary, dual_unary, is_strong, is_temporal, not, signed, toggle_strength,
};
use crate::syntax::sites::{operand_classes, sites};
use crate::{Class, Formula, Kind};

/// Moves a negation at the top one operator inward.
pub(super) fn push_negation(formula: &Formula) -> Formula {
    let Kind::Unary(Not, inner) = formula.kind() else { return formula.clone() };
    match inner.kind() {
        Kind::Constant(_) | Kind::Atom(_) => not(inner),
        Kind::Unary(Not, x) => push_negation(x),
        Kind::Unary(op, x) => Formula::unary(dual_unary(*op), not(x)),
        Kind::Binary(op @ (Iff | Xor), x, y) => Formula::binary(*op, x.clone(), not(y)),
        Kind::Binary(op, x, y) => match dual_binary(*op) {
            Some(dual) => Formula::binary(dual, not(x), not(y)),
            None => Formula::binary(And, x.clone(), not(y)),
        },
    }
}

/// The negation, pushed as far in as makes it no longer.
pub(super) fn negation(formula: &Formula) -> Formula {
    let pushed = push_negation(&formula.negated());
    let inward = if pushed == formula.negated() {
        pushed
    } else {
        pushed.map_operands(|x| {
            if let Kind::Unary(Not, y) = x.kind() { negation(y) } else { x.clone() }
        })
    };
    if inward.size() <= not(formula).size() { inward } else { not(formula) }
}

/// With negation on atoms only, and no `->`, `<->` or `xor`.
pub(super) fn negation_normal_form(formula: &Formula, fuel: &Fuel) -> Result<Formula> {
    fuel.burn(1)?;
    let pushed = push_negation(formula);
    let (op, x, y) = match pushed.kind() {
        Kind::Constant(_) | Kind::Atom(_) | Kind::Unary(Not, _) => return Ok(pushed),
        Kind::Unary(op, x) => return Ok(Formula::unary(*op, negation_normal_form(x, fuel)?)),
        Kind::Binary(Implies, x, y) => (Or, not(x), y.clone()),
        Kind::Binary(op @ (Iff | Xor), x, y) => {
            let y = signed(y, *op == Iff);
            (Or, Formula::binary(And, x.clone(), y.clone()), Formula::binary(And, not(x), not(&y)))
        }
        Kind::Binary(op, x, y) => (*op, x.clone(), y.clone()),
    };
    Ok(Formula::binary(op, negation_normal_form(&x, fuel)?, negation_normal_form(&y, fuel)?))
}

/// Whether it is a Boolean combination of parts written as recurrence or persistence.
pub(crate) fn is_delta2(formula: &Formula) -> bool {
    formula.syntactic_class() != Class::Reactivity
        || (!is_temporal(formula) && formula.size() > 1 && formula.operands().all(is_delta2))
}

/// The side on which the formula reads `F G x`.
fn limit_side(formula: &Formula) -> Option<Side> {
    Side::BOTH.into_iter().find(|side| {
        side.operand(Eventually, formula).and_then(|x| side.operand(Always, x)).is_some()
    })
}

/// Applies `change` to the temporal parts of a Boolean combination that keep it out of `class`.
fn map_high_parts(
    formula: &Formula,
    class: Class,
    fuel: &Fuel,
    change: &dyn Fn(&Formula) -> Result<Formula>,
) -> Result<Formula> {
    if formula.syntactic_class().is_within(class) {
        return Ok(formula.clone());
    }
    fuel.burn(formula.size())?;
    let pushed = match formula.kind() {
        Kind::Binary(Iff | Xor, ..) => negation_normal_form(formula, fuel)?,
        _ => push_negation(formula),
    };
    let Some(classes) = operand_classes(&pushed, class)
        .filter(|_| matches!(pushed.kind(), Kind::Binary(And | Or | Implies, ..)))
    else {
        return change(&negation_normal_form(&pushed, fuel)?);
    };
    let mut parts = Vec::new();
    for (index, (part, needed)) in pushed.operands().zip(classes).enumerate() {
        let premise = index == 0 && matches!(pushed.kind(), Kind::Binary(Implies, ..));
        let changed = map_high_parts(
            &signed(part, !premise),
            if premise { needed.dual() } else { needed },
            fuel,
            change,
        )?;
        parts.push(if premise { negation(&changed) } else { changed });
    }
    Ok(build::map(&pushed, |index, _| parts[usize::from(index)].clone()))
}

/// Moves `&` and `|` outward over the temporal operators, wherever a part is not within `class`.
pub(super) fn distribute(formula: &Formula, class: Class, fuel: &Fuel) -> Result<Formula> {
    map_high_parts(formula, class, fuel, &|part| distribute_all(part, fuel))
}

fn distribute_all(formula: &Formula, fuel: &Fuel) -> Result<Formula> {
    if formula.syntactic_class() == Class::Bounded {
        return Ok(formula.clone());
    }
    let operands = formula
        .operands()
        .map(|operand| distribute_all(operand, fuel))
        .collect::<Result<Vec<_>>>()?;
    let formula = build::map(formula, |index, _| operands[usize::from(index)].clone());
    // F(a | b) = F a | F b, x U (a | b) = (x U a) | (x U b), (a | b) M x = (a M x) | (b M x)
    for side in Side::BOTH {
        let goal = (side
            .operand(Eventually, &formula)
            .or(side.operand(Next, &formula))
            .map(|goal| (0, goal)))
        .or_else(|| side.operands(Until, &formula).map(|(_, goal)| (1, goal)))
        .or_else(|| side.operands(StrongRelease, &formula).map(|(goal, _)| (0, goal)));
        if let Some((index, goal)) = goal {
            let cases = disjuncts(goal, side, fuel)?;
            if cases.len() > 1 {
                let cases = cases.iter().map(|case| build::replace(&formula, &[index], case));
                return Ok(cases.fold(side.constant(false), |all, case| side.or(&all, &case)));
            }
        }
    }
    Ok(formula)
}

/// The terms of a disjunctive normal form in which bounded parts stay whole.
fn disjuncts(formula: &Formula, side: Side, fuel: &Fuel) -> Result<Vec<Formula>> {
    if formula.syntactic_class() != Class::Bounded {
        if let Some((x, y)) = side.operands(Or, formula) {
            return Ok([disjuncts(x, side, fuel)?, disjuncts(y, side, fuel)?].concat());
        }
        if let Some((x, y)) = side.operands(And, formula) {
            let (left, right) = (disjuncts(x, side, fuel)?, disjuncts(y, side, fuel)?);
            fuel.burn(left.len() * right.len())?;
            return Ok(left.iter().flat_map(|x| right.iter().map(|y| side.and(x, y))).collect());
        }
    }
    Ok(vec![formula.clone()])
}

/// The Δ₂ normal form of the parts that are not within `class`, or of all those that need it.
///
/// Sound where no future operator stands inside a past one; the caller proves the result.
pub(super) fn delta2(formula: &Formula, class: Class, fuel: &Fuel) -> Result<Formula> {
    map_high_parts(formula, class, fuel, &|part| delta2_all(part, fuel))
}

pub(super) fn delta2_all(formula: &Formula, fuel: &Fuel) -> Result<Formula> {
    if is_delta2(formula) {
        return Ok(formula.clone());
    }
    fuel.burn(formula.size())?;
    if !is_temporal(formula) && formula.size() > 1 {
        let parts =
            formula.operands().map(|part| delta2_all(part, fuel)).collect::<Result<Vec<_>>>()?;
        return Ok(build::map(formula, |index, _| parts[usize::from(index)].clone()));
    }
    let formula = &negation_normal_form(formula, fuel)?;
    if let Kind::Unary(Next, x) = formula.kind() {
        return Ok(push_next(&delta2_all(x, fuel)?));
    }
    delta2_all(&delta2_step(formula).ok_or(Undecided::TooLarge)?, fuel)
}

fn push_next(formula: &Formula) -> Formula {
    match formula.syntactic_class() {
        Class::Reactivity => formula.map_operands(push_next),
        _ => build::unary(Next, formula),
    }
}

fn delta2_step(formula: &Formula) -> Option<Formula> {
    let [primal, _] = Side::BOTH;
    let (inner, own_side) = (inner_sites(formula), limit_side(formula));
    // `G F x` and `F G x` have one value at every position, so they can be decided first.
    let below = if own_side.is_some() { 1 } else { 0 };
    if let Some(site) =
        inner.iter().find(|site| site.path.len() > below && limit_side(&site.formula).is_some())
    {
        return Some(split_on(formula, site, primal, &site.formula));
    }
    if let Some(side) = own_side {
        return inner
            .iter()
            .filter(|site| site.path.len() > 1)
            .find_map(|site| limit_split(formula, site, side));
    }
    // What is left has an eventuality under a weak operator: make that operator strong.
    let weak = sites(formula, Class::Persistence)
        .into_iter()
        .find(|site| site.is_too_high() && is_strong(&site.formula) == Some(false))?;
    let split = inner_sites(&weak.formula)
        .iter()
        .find_map(|site| last_occurrence_split(&weak.formula, site, primal));
    // a W b = (a U b) | G a, for when the eventuality is in the goal.
    let strengthened = || {
        let hold = primal.operands(WeakUntil, &weak.formula).map(|(hold, _)| hold);
        let hold = hold.or(primal.operands(Release, &weak.formula).map(|(_, hold)| hold))?;
        Some(primal.or(&toggle_strength(&weak.formula)?, &build::unary(Always, hold)))
    };
    Some(build::replace(formula, &weak.path, &split.or_else(strengthened)?))
}
