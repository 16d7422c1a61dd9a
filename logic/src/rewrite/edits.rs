//! Small changes at one place in a formula. Most change the meaning, and `judge.rs` rejects those.

use super::judge::Judge;
use crate::budget::Result;
use crate::syntax::build::{self, is_strong, signed, toggle_strength};
use crate::syntax::sites::{Site, excess, operand_classes, sites};
use crate::{Binary, Class, Formula, Kind, Unary};

/// What could stand for `formula` and is smaller: a constant, or one of its own parts.
pub(super) fn cuts(formula: &Formula) -> Vec<Formula> {
    const MOST_PARTS: usize = 16;
    if build::constant_value(formula).is_some() {
        return Vec::new();
    }
    let mut parts: Vec<(&Formula, bool)> = vec![(formula, true)];
    let mut index = 0;
    while index < parts.len() && parts.len() < MOST_PARTS {
        let (part, positive) = parts[index];
        for (step, operand) in (0..).zip(part.operands()) {
            match crate::syntax::sites::operand_polarity(part, step, Some(positive)) {
                Some(positive) => parts.push((operand, positive)),
                None => parts.extend([(operand, true), (operand, false)]),
            }
        }
        index += 1;
    }
    let parts = parts[1..].iter().map(|&(part, positive)| signed(part, positive));
    let all = [true, false].map(Formula::constant).into_iter().chain(parts);
    all.filter(|cut| cut.size() < formula.size() || formula.size() == 1).collect()
}

/// The edits that bring in nothing new: weakening, strengthening and cutting.
pub(super) fn plain_edits(site: &Site) -> Vec<Formula> {
    let mut edits: Vec<Formula> = toggle_strength(&site.formula).into_iter().collect();
    edits.extend(site.required.map(|class| toggle_all(&site.formula, class)));
    edits.extend(cuts(&site.formula));
    edits
}

/// The same operands under another operator.
pub(super) fn swaps(formula: &Formula, judge: &Judge) -> Vec<Formula> {
    let next = judge.target.can_express(Unary::Next).then_some(Unary::Next);
    let unary = [Unary::Eventually, Unary::Always].into_iter().chain(next);
    match formula.kind() {
        Kind::Unary(op, x) if *op != Unary::Not => {
            unary.filter(|new| new != op).map(|new| build::unary(new, x)).collect()
        }
        Kind::Binary(op, x, y) if !op.is_boolean() || matches!(op, Binary::Iff | Binary::Xor) => {
            let joined =
                [Binary::Or, Binary::And, Binary::Implies].map(|new| build::binary(new, x, y));
            let alone = unary.flat_map(|new| [x, y].map(|operand| build::unary(new, operand)));
            joined.into_iter().chain(alone).collect()
        }
        _ => Vec::new(),
    }
}

/// Changes the strength of every operator that keeps `formula` out of `class`, all at once.
pub(super) fn toggle_all(formula: &Formula, class: Class) -> Formula {
    if formula.syntactic_class().is_within(class) {
        return formula.clone();
    }
    if let Some(classes) = operand_classes(formula, class) {
        return build::map(formula, |index, operand| {
            toggle_all(operand, classes[usize::from(index)])
        });
    }
    match toggle_strength(formula) {
        Some(toggled) if class != Class::Bounded && is_strong(&toggled) != is_strong(formula) => {
            toggle_all(&toggled, class)
        }
        _ => formula.clone(),
    }
}

/// Cuts out, the largest first, what `may_cut` allows and the meaning does not need, without
/// moving away from `class`. If the steps run out, `formula` keeps the cuts made until then.
pub(super) fn shrink(
    judge: &mut Judge,
    formula: &mut Formula,
    class: Class,
    may_cut: &dyn Fn(&Site) -> bool,
) -> Result<()> {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        let (mut places, mut index) = (sites(formula, class), 0);
        while let Some(site) = places.get(index) {
            judge.fuel.burn(40 + 20 * site.path.len())?;
            let mut context = judge.samples.context(formula, &site.path);
            let mut fitting = cuts(&site.formula);
            fitting.retain(|cut| may_cut(site) && context.fits(&judge.samples.row(cut), false));
            fitting.sort_by_key(Formula::size);
            index += 1;
            for cut in fitting {
                let smaller = build::replace(formula, &site.path, &cut);
                if smaller.size() < formula.size()
                    && (class == Class::Reactivity
                        || excess(&smaller, class) <= excess(formula, class))
                    && smaller.syntactic_class().is_within(formula.syntactic_class())
                    && judge.accepts(&smaller)?
                {
                    (*formula, changed) = (smaller, true);
                    places = sites(formula, class);
                    index -= 1;
                    break;
                }
            }
        }
    }
    Ok(())
}
