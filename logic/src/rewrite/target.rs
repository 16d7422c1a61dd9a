//! What a rewrite may touch and which operators it may write.

use rustc_hash::FxHashSet;

use crate::Binary::*;
use crate::Unary::*;
use crate::syntax::build::{Side, binary, dual_binary, dual_unary, not, unary};
use crate::{Atom, Binary, Formula, Kind, Unary};

/// Limits on a rewritten formula. The default sets none.
#[derive(Clone, Debug, Default)]
pub struct Target {
    unary: Vec<Unary>,
    binary: Vec<Binary>,
    frozen: FxHashSet<Formula>,
    pub(super) under_always: bool,
}

impl Target {
    /// The operator is not brought in, though the author's own uses may stay.
    #[must_use]
    pub fn without_unary(mut self, op: Unary) -> Target {
        self.unary.push(op);
        self
    }

    /// The operator is not brought in, though the author's own uses may stay.
    #[must_use]
    pub fn without_binary(mut self, op: Binary) -> Target {
        self.binary.push(op);
        self
    }

    /// The subformula may be moved, copied, negated or dropped, but nothing inside it changes.
    #[must_use]
    pub fn frozen(mut self, subformula: Formula) -> Target {
        self.frozen.insert(subformula);
        self
    }

    /// The formula is `G x` with a `G` that the host supplies, so the result is `G y` too.
    #[must_use]
    pub fn under_always(mut self) -> Target {
        self.under_always = true;
        self
    }

    /// The same limits for a formula that stands by itself.
    pub(super) fn for_any_shape(&self) -> Target {
        Target { under_always: false, ..self.clone() }
    }

    pub(super) fn allows_every_operator(&self) -> bool {
        self.unary.is_empty() && self.binary.is_empty()
    }

    /// Whether a search may bring in the operator, perhaps to have it spelt out afterwards.
    pub(super) fn can_express(&self, op: Unary) -> bool {
        !self.unary.contains(&op) || (op != Next && !self.unary.contains(&dual_unary(op)))
    }

    /// Writes the operators that are ruled out in terms of others, outside the parts of `original`.
    pub(super) fn spell_out(
        &self,
        formula: &Formula,
        original: &FxHashSet<Formula>,
    ) -> Option<Formula> {
        if original.contains(formula) {
            return Some(formula.clone());
        }
        let uses = |same: &dyn Fn(&Kind) -> bool| original.iter().any(|part| same(part.kind()));
        Some(match formula.kind() {
            Kind::Constant(_) | Kind::Atom(_) => formula.clone(),
            Kind::Unary(op, x) => {
                let x = self.spell_out(x, original)?;
                if !self.unary.contains(op)
                    || uses(&|kind| matches!(kind, Kind::Unary(used, _) if used == op))
                {
                    Formula::unary(*op, x)
                } else {
                    self.can_express(*op).then(|| not(&unary(dual_unary(*op), &not(&x))))?
                }
            }
            Kind::Binary(op, x, y) => {
                let (x, y) = (self.spell_out(x, original)?, self.spell_out(y, original)?);
                let allowed = |op: &Binary| !self.binary.contains(op);
                match op {
                    _ if allowed(op) => Formula::binary(*op, x, y),
                    WeakUntil | StrongRelease if allowed(&Release) && allowed(&Until) => {
                        without_weak_until(&x, &y, Side { dual: *op == StrongRelease })
                    }
                    Xor if allowed(&Iff) => not(&binary(Iff, &x, &y)),
                    Implies => binary(Or, &not(&x), &y),
                    _ => not(&binary(dual_binary(*op).filter(allowed)?, &not(&x), &not(&y))),
                }
            }
        })
    }
}

/// `x W y` is `y R (x | y)`, unless `(x U y) | G x` is in a lower class, as it can be for a high `y`.
fn without_weak_until(x: &Formula, y: &Formula, side: Side) -> Formula {
    let released = side.binary(Release, y, &side.or(x, y));
    let split = side.or(&side.binary(Until, x, y), &side.unary(Always, x));
    let (usual, other) = (released.syntactic_class(), split.syntactic_class());
    if other != usual && other.is_within(usual) { split } else { released }
}

/// Frozen subformulas, each behind a placeholder atom, so that no rewrite can look inside.
pub(super) struct Hidden(pub(super) Vec<(Atom, Formula)>);

impl Hidden {
    pub(super) fn hide(formula: &Formula, target: &Target) -> (Hidden, Formula) {
        let used: FxHashSet<Atom> = formula.atoms().into_iter().collect();
        let mut unused = (0..=u32::MAX).rev().map(Atom).filter(|atom| !used.contains(atom));
        let mut hidden = Vec::new();
        let visible = formula.substitute(|part| {
            let atom =
                (target.frozen.contains(part) && part.size() > 1).then(|| unused.next())??;
            hidden.push((atom, part.clone()));
            Some(Formula::placeholder(atom, part))
        });
        (Hidden(hidden), visible)
    }

    pub(super) fn reveal(&self, formula: &Formula) -> Formula {
        formula.substitute(|part| {
            let Kind::Atom(atom) = part.kind() else { return None };
            self.0.iter().find(|(known, _)| known == atom).map(|(_, hidden)| hidden.clone())
        })
    }
}
