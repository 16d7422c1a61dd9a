//! Shortens a formula that a search found, and brings it closer to what its author wrote.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::edits::shrink;
use super::judge::Judge;
use super::normal_forms::negation;
use super::pool::Pool;
use super::search::Found;
use crate::budget::Result;
use crate::syntax::build::replace;
use crate::syntax::sites::{Site, neutral_constant, sites};
use crate::{Class, Formula, Kind, Unary};

/// The steps for each stage. One that runs out leaves a formula that is proved all the same.
const STEPS: u64 = 2_000_000;

pub(super) fn parts(formula: &Formula) -> FxHashSet<Formula> {
    formula.subformulas().into_iter().cloned().collect()
}

/// `None` if the result cannot be written with the target's operators.
pub(super) fn finish(judge: &mut Judge, original: &Formula, found: Found) -> Option<Formula> {
    let (own, Found { mut formula, restructured }) = (parts(original), found);
    let untidy = formula.clone();
    judge.refuel(STEPS);
    let _ = if restructured {
        simplify(judge, &own, &mut formula)
    } else {
        drop_superseded(judge, original, &own, &mut formula)
    };
    // Tidying may have brought in an operator whose spelling is in a higher class.
    let fallback = judge.target.spell_out(&untidy, &own)?;
    let spelt = judge.target.spell_out(&formula, &own);
    let mut spelt = spelt
        .filter(|spelt| spelt.syntactic_class().is_within(fallback.syntactic_class()))
        .unwrap_or(fallback);
    if spelt != formula {
        judge.refuel(STEPS);
        if spelt.size() > 32 * formula.size() || judge.accepts(&spelt) != Ok(true) {
            return None;
        }
        let class = spelt.syntactic_class();
        // Only the copies that spelling an operator out has made may be cut, not the author's parts.
        let same_top = |a: &Formula, b: &Formula| {
            a.map_operands(|_| original.clone()) == b.map_operands(|_| original.clone())
        };
        let mut respelt = sites(&formula, Class::Reactivity);
        respelt
            .retain(|site| spelt.at(&site.path).is_some_and(|now| !same_top(now, &site.formula)));
        let is_inside =
            |site: &Site| respelt.iter().any(|outer| site.path.starts_with(&outer.path));
        let _ = shrink(judge, &mut spelt, class, &|site| {
            is_inside(site) && !own.contains(&site.formula)
        });
    }
    Some(spelt)
}

/// Drops the temporal parts that the edits made needless, as `G p` is once `p U q` is `p W q`.
/// A part that was needless before the edits stays, since the author may want it.
fn drop_superseded(
    judge: &mut Judge,
    original: &Formula,
    own: &FxHashSet<Formula>,
    formula: &mut Formula,
) -> Result<()> {
    let mut can_drop = |whole: &Formula, part: &Formula| -> Result<Option<Formula>> {
        for site in sites(whole, Class::Reactivity).iter().filter(|site| site.formula == *part) {
            let Some(neutral) = neutral_constant(whole, &site.path) else { continue };
            let without = replace(whole, &site.path, &neutral);
            if judge.samples.context(whole, &site.path).fits(&judge.samples.row(&neutral), false)
                && judge.accepts(&without)?
            {
                return Ok(Some(without));
            }
        }
        Ok(None)
    };
    let mut unchanged: Vec<Formula> = formula
        .subformulas()
        .into_iter()
        .filter(|part| !part.is_boolean() && own.contains(part))
        .cloned()
        .collect();
    unchanged.sort_by_key(|part| Reverse(part.size()));
    for part in &unchanged {
        if let Some(without) = can_drop(formula, part)?
            && can_drop(original, part)?.is_none()
        {
            *formula = without;
        }
    }
    Ok(())
}

/// Cuts, then puts shorter terms in place of subformulas, until neither helps.
pub(super) fn simplify(
    judge: &mut Judge,
    own: &FxHashSet<Formula>,
    formula: &mut Formula,
) -> Result<()> {
    'again: loop {
        let class = formula.syntactic_class();
        shrink(judge, formula, class, &|_| true)?;
        let pool = Pool::new(judge, formula, class, 1_000)?;
        for site in sites(formula, class).iter().filter(|site| site.formula.size() > 2) {
            let mut terms = pool.fitting(judge, formula, site, site.formula.syntactic_class())?;
            // An unfamiliar term must save more than one symbol to be worth it.
            terms.retain(|term| term.size() + 1 < site.formula.size());
            if let Kind::Unary(Unary::Not, operand) = site.formula.kind() {
                terms.insert(0, negation(operand));
            }
            for term in terms.iter().filter_map(|term| judge.target.spell_out(term, own)) {
                let candidate = replace(formula, &site.path, &term);
                if candidate.size() < formula.size()
                    && candidate.syntactic_class().is_within(class)
                    && judge.accepts(&candidate)?
                {
                    *formula = candidate;
                    continue 'again;
                }
            }
        }
        return Ok(());
    }
}
