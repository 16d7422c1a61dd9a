//! Bounds on the class from questions of satisfiability, which reach much farther than the product.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ClassBounds;
use super::witness::Refutation;
use crate::budget::{Budget, Result, attempt};
use crate::encoding::arena::{Arena, Id, View};
use crate::models::{Effort, Models, find_model, models};
use crate::symbolic::clauses::operands;
use crate::{Binary, Class, Unary};

pub(super) struct Reductions<'a> {
    arena: &'a Arena,
    root: Id,
    budget: &'a Budget,
    /// Those of the formula and of its negation, once that is known.
    models: [Option<Models>; 2],
    /// The classes whose weakened formula turned out to mean something else.
    failed: FxHashSet<Class>,
}

impl<'a> Reductions<'a> {
    pub(super) fn new(arena: &'a Arena, root: Id, budget: &'a Budget) -> Reductions<'a> {
        Reductions { arena, root, budget, models: [None, None], failed: FxHashSet::default() }
    }

    /// Gives each question so many rounds.
    pub(super) fn advance(&mut self, rounds: usize, bounds: &mut ClassBounds) -> Result<()> {
        let effort = Effort::Rounds(rounds);
        let mut stuck = Vec::new();
        for class in [Class::Guarantee, Class::Safety] {
            if bounds.is_open(class)
                && attempt(self.extend_a_model(class, effort, bounds))?.is_none()
            {
                // The comparison would have to find a model as well.
                stuck.push(class);
            }
        }
        for class in [Class::Safety, Class::Guarantee, Class::Recurrence, Class::Persistence] {
            if bounds.is_open(class) && !self.failed.contains(&class) && !stuck.contains(&class) {
                attempt(self.compare_with_weakened(class, effort, bounds))?;
            }
        }
        Ok(())
    }

    /// A formula that has a model and a conjunct `G a` is no guarantee if `a` can fail: every prefix
    /// of the model can go on to that failure. Without a model it is bounded. Dually for safety.
    fn extend_a_model(
        &mut self,
        class: Class,
        effort: Effort,
        bounds: &mut ClassBounds,
    ) -> Result<()> {
        let (arena, negated) = (self.arena, class == Class::Safety);
        let (root, known) = (self.root.negated_if(negated), &mut self.models[usize::from(negated)]);
        let mut lasting = operands(arena, root);
        lasting.retain(|&part| arena.is_universal(part) && arena.past_depth(part) == 0);
        if lasting.is_empty() && bounds.at_least != Class::Bounded {
            return Ok(());
        }
        let known = match known {
            Some(known) => known,
            None => known.insert(models(arena, root, self.budget, effort)?),
        };
        if let Models::None = known {
            bounds.include(Class::Bounded);
            return Ok(());
        }
        for part in lasting {
            // A word that starts with the failure has it in a suffix, wherever it is appended.
            let Some(failure) = find_model(arena, !part, self.budget, effort)? else { continue };
            if let Models::Found(model) = known {
                let parts = [&model.prefix, &model.cycle, &failure.prefix, &failure.cycle];
                bounds.exclude(Refutation { excludes: class, parts: parts.map(Vec::clone) });
            } else {
                bounds.exclude_without_witness(class);
            }
            break;
        }
        Ok(())
    }

    /// Most formulas that are written too high say `U` where `W` would do.
    fn compare_with_weakened(
        &mut self,
        class: Class,
        effort: Effort,
        bounds: &mut ClassBounds,
    ) -> Result<()> {
        let negated = matches!(class, Class::Guarantee | Class::Persistence);
        let (root, wanted) = if negated { (!self.root, class.dual()) } else { (self.root, class) };
        let mut arena = self.arena.clone();
        let weak = weakened(&mut arena, root, wanted, &mut FxHashMap::default());
        let kept: FxHashSet<Id> = operands(&arena, weak).into_iter().collect();
        let mut changed = operands(&arena, root);
        changed.retain(|part| !kept.contains(part));
        let changed = arena.all(&changed);
        let difference = arena.and(weak, !changed);
        if models(&arena, difference, self.budget, effort)?.exist() {
            self.failed.insert(class);
        } else {
            bounds.include(arena.class(weak.negated_if(negated)));
        }
        Ok(())
    }
}

/// A consequence of `id` in safety or recurrence: what is too high no longer has to reach its goal.
fn weakened(arena: &mut Arena, id: Id, class: Class, known: &mut FxHashMap<Id, Id>) -> Id {
    if arena.class(id).is_within(class) {
        return id;
    }
    if let Some(&done) = known.get(&id) {
        return done;
    }
    let view = arena.view(id);
    let mut weak = |x| weakened(arena, x, class, known);
    let mut binary = |[strong, otherwise]: [Binary; 2], x, y| (strong, otherwise, weak(x), weak(y));
    let (first, otherwise, x, y) = match view {
        View::Constant(_) | View::Literal(..) => unreachable!("it is in every class"),
        View::Next(x) | View::Yesterday { operand: x, .. } => {
            let (op, x) = match view {
                View::Yesterday { strong: true, .. } => (Unary::Yesterday, weak(x)),
                View::Yesterday { .. } => (Unary::WeakYesterday, weak(x)),
                _ => (Unary::Next, weak(x)),
            };
            return *known.entry(id).or_insert(arena.unary(op, x));
        }
        View::And(x, y) => binary([Binary::And; 2], x, y),
        View::Or(x, y) => binary([Binary::Or; 2], x, y),
        View::Since { hold, goal } => binary([Binary::Since; 2], hold, goal),
        View::Trigger { goal, hold } => binary([Binary::Trigger; 2], goal, hold),
        View::Until { hold, goal, strong: false } => binary([Binary::WeakUntil; 2], hold, goal),
        View::Release { goal, hold, strong: false } => binary([Binary::Release; 2], goal, hold),
        View::Until { hold, goal, .. } => binary([Binary::Until, Binary::WeakUntil], hold, goal),
        View::Release { goal, hold, .. } => {
            binary([Binary::StrongRelease, Binary::Release], goal, hold)
        }
    };
    let mut result = arena.binary(first, x, y);
    if !arena.class(result).is_within(class) {
        result = arena.binary(otherwise, x, y);
    }
    known.insert(id, result);
    result
}
