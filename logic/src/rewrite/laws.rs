//! Identities that make a formula longer so that parts of it can be cut afterwards.
//!
//! Each is stated once and applied as written and in its dual form. Some need side conditions that
//! nobody checks here: like any candidate, the result counts only once it is proved.

use crate::Binary::*;
use crate::Unary::*;
use crate::syntax::build::{
    self, Side, is_strong, is_temporal, not, replace, signed, toggle_strength,
};
use crate::syntax::sites::{Site, sites};
use crate::{Class, Formula, Kind};

pub(super) fn candidates(formula: &Formula, may_use_next: bool) -> Vec<Formula> {
    let mut found = Vec::new();
    if let Kind::Binary(op @ (Iff | Xor), x, y) = formula.kind() {
        let y = signed(y, *op == Iff);
        found.extend(Side::BOTH.map(|side| {
            let y = signed(&y, !side.dual);
            side.or(&side.and(x, &y), &side.and(&not(x), &not(&y)))
        }));
    }
    if is_temporal(formula) {
        found.extend(distributions(formula));
        if may_use_next && formula.size() < 30 {
            let unrolled = (1..=4).map(|steps| unroll(formula, steps));
            found.extend(unrolled.filter(|unrolled| unrolled.size() < 200));
        }
        let inner = inner_sites(formula);
        for side in Side::BOTH {
            found.extend(unfoldings(formula, side, may_use_next));
            for site in &inner {
                found.extend(case_splits(formula, site, side));
                found.extend(limit_split(formula, site, side));
                found.extend(last_occurrence_split(formula, site, side));
            }
        }
    }
    found
}

/// The temporal subformulas strictly inside that have a polarity.
pub(super) fn inner_sites(formula: &Formula) -> Vec<Site> {
    let mut inner = sites(formula, Class::Reactivity).split_off(1);
    inner.retain(|site| site.positive.is_some() && is_temporal(&site.formula));
    inner
}

fn unfoldings(formula: &Formula, side: Side, may_use_next: bool) -> Vec<Formula> {
    let (eventually, always) = (|x| side.unary(Eventually, x), |x| side.unary(Always, x));
    let mut found = Vec::new();
    if let Some((a, b)) = side.operands(Until, formula) {
        // a U b = (a W b) & F b
        found.push(side.and(&side.binary(WeakUntil, a, b), &eventually(b)));
        // a U b = b | (a & F b), if a stays true once it is
        found.push(side.or(b, &side.and(a, &eventually(b))));
        if may_use_next {
            // a U b = b | (a & X(a U b))
            found.push(side.or(b, &side.and(a, &side.unary(Next, formula))));
        }
    }
    if let Some((a, b)) = side.operands(WeakUntil, formula) {
        // a W b = (a U b) | G a
        found.push(side.or(&side.binary(Until, a, b), &always(a)));
        // a W b = b R (a | b)
        found.push(side.binary(Release, b, &side.or(a, b)));
        // a W b = G(a | O b), at the first position
        found.extend(
            formula.has_past().then(|| side.unary(Always, &side.or(a, &side.unary(Once, b)))),
        );
    }
    if let Some(a) = side.operand(Eventually, formula) {
        // F a = a | X F a
        found.extend(may_use_next.then(|| side.or(a, &side.unary(Next, formula))));
        // F a = !a U a
        found.push(side.binary(Until, &not(a), a));
    }
    if let Some((a, b)) = side.operands(Since, formula) {
        // a S b = b | (a & Y(a S b))
        found.push(side.or(b, &side.and(a, &side.unary(Yesterday, formula))));
    }
    if let Some(a) = side.operand(Once, formula) {
        // O F a = O a | F a
        if let Some(goal) = side.operand(Eventually, a) {
            found.push(side.or(&side.unary(Once, goal), a));
        }
    }
    found
}

/// The value on words that stay the same from position `steps` on. A bounded property has that
/// value on all words, once `steps` is large enough.
fn unroll(formula: &Formula, steps: usize) -> Formula {
    let later = |x: &Formula| build::unary(Next, &unroll(x, steps - 1));
    match formula.kind() {
        _ if formula.is_boolean() => formula.clone(),
        Kind::Unary(Next | Eventually | Always, x) if steps == 0 => unroll(x, 0),
        Kind::Unary(Next, x) => later(x),
        Kind::Unary(op @ (Eventually | Always), x) => build::binary(
            if *op == Eventually { Or } else { And },
            &unroll(x, steps),
            &later(formula),
        ),
        Kind::Binary(op @ (Until | WeakUntil | Release | StrongRelease), x, y) => {
            let side = Side { dual: matches!(op, Release | StrongRelease) };
            let rest = if steps == 0 {
                Formula::constant(matches!(op, WeakUntil | Release))
            } else {
                later(formula)
            };
            side.or(&unroll(y, steps), &side.and(&unroll(x, steps), &rest))
        }
        _ => build::map(formula, |_, operand| unroll(operand, steps)),
    }
}

/// Moves the top operator inside a binary operand, as in `F(a | b) = F a | F b`, or swaps it with
/// a unary one, as in `F X a = X F a`.
fn distributions(formula: &Formula) -> Vec<Formula> {
    let mut found = Vec::new();
    for (index, operand) in (0..).zip(formula.operands()) {
        let around = |x: &Formula| replace(formula, &[index], x);
        let pushed = super::normal_forms::push_negation(operand);
        match pushed.kind() {
            Kind::Binary(op, x, y) => {
                let (op, x) = if *op == Implies { (Or, not(x)) } else { (*op, x.clone()) };
                let (inside_x, inside_y) = (around(&x), around(y));
                for (x, y) in [(&inside_x, &inside_y), (&inside_x, y), (&x, &inside_y)] {
                    found.push(build::binary(op, x, y));
                }
                found.extend(
                    build::dual_binary(op).map(|dual| build::binary(dual, &inside_x, &inside_y)),
                );
            }
            Kind::Unary(op, x) if *op != Not => found.push(build::unary(*op, &around(x))),
            _ => {}
        }
    }
    found
}

/// The formula with the constant at `site` that makes it easiest to satisfy, or hardest.
fn with_extreme(formula: &Formula, site: &Site, side: Side, best: bool) -> Formula {
    replace(formula, &site.path, &side.constant(Some(best) == site.positive))
}

/// `f[x] = (c & f[1]) | f[0]`, where `c` decides the value of `x` wherever it matters.
pub(super) fn split_on(formula: &Formula, site: &Site, side: Side, condition: &Formula) -> Formula {
    let [best, worst] = [true, false].map(|best| with_extreme(formula, site, side, best));
    side.or(&side.and(condition, &best), &worst)
}

fn case_splits(formula: &Formula, site: &Site, side: Side) -> Vec<Formula> {
    let x = signed(&site.formula, site.positive == Some(true));
    let (sometime, always) = (side.unary(Eventually, &x), side.unary(Always, &x));
    let limits = [side.unary(Always, &sometime), side.unary(Eventually, &always)];
    let mut conditions = vec![x, sometime, always];
    conditions.extend(limits);
    conditions.iter().map(|condition| split_on(formula, site, side, condition)).collect()
}

/// For an eventuality `x` inside: `G F x`, and the formula with `x` weakened and with `x` false.
/// If `x` recurs it equals its weak form, and otherwise it is false from some point on.
fn recurs_or_stops(formula: &Formula, site: &Site, side: Side) -> Option<[Formula; 3]> {
    let positive = site.positive?;
    if (is_strong(&site.formula)? == positive) == side.dual {
        return None;
    }
    let x = super::normal_forms::push_negation(&signed(&site.formula, positive));
    let goal = (side.operand(Eventually, &x).cloned())
        .or_else(|| side.operands(Until, &x).map(|(_, goal)| goal.clone()))
        .or_else(|| side.operands(StrongRelease, &x).map(|(goal, _)| goal.clone()))?;
    let recurs = side.unary(Always, &side.unary(Eventually, &goal));
    let weakened = replace(formula, &site.path, &toggle_strength(&site.formula)?);
    Some([recurs, weakened, with_extreme(formula, site, side, false)])
}

/// `F G f[a U b] = (G F b & F G f[a W b]) | F G f[0]` (Esparza, Rubio and Sickert).
pub(super) fn limit_split(formula: &Formula, site: &Site, side: Side) -> Option<Formula> {
    let [recurs, weakened, stopped] = recurs_or_stops(formula, site, side)?;
    Some(side.or(&side.and(&recurs, &weakened), &stopped))
}

/// `f[a U b] W g = (G F b & f[a W b] W g) | f[a U b] U (g | G f[0])` (Esparza, Rubio and Sickert),
/// and likewise for `G` and `R`.
pub(super) fn last_occurrence_split(formula: &Formula, site: &Site, side: Side) -> Option<Formula> {
    let (index, hold) = (side.operand(Always, formula).map(|hold| (0, hold)))
        .or_else(|| side.operands(WeakUntil, formula).map(|(hold, _)| (0, hold)))
        .or_else(|| side.operands(Release, formula).map(|(_, hold)| (1, hold)))?;
    let [recurs, weakened, _] =
        recurs_or_stops(formula, site, side).filter(|_| site.path[0] == index)?;
    let inner = Site { path: site.path[1..].to_vec(), ..site.clone() };
    let at_last = side.unary(Always, &with_extreme(hold, &inner, side, false));
    let finite = match formula.operands().nth(usize::from(1 - index)) {
        Some(goal) if index == 1 => side.binary(StrongRelease, &side.or(goal, &at_last), hold),
        Some(goal) => side.binary(Until, hold, &side.or(goal, &at_last)),
        None => side.binary(Until, hold, &at_last),
    };
    Some(side.or(&side.and(&recurs, &weakened), &finite))
}
