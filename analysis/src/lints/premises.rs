//! Which properties may be assumed in showing that another one is needless.

use std::collections::BTreeSet;

use ltl_grammar::host::Role;

use crate::document::Property;

/// A member of a specification, with the systems that it is checked on or assumed for.
#[derive(Clone, Copy)]
pub(crate) struct Standing<'a> {
    pub(crate) property: Property<'a>,
    pub(crate) systems: &'a BTreeSet<usize>,
}

impl Standing<'_> {
    /// Whether this is known to hold wherever `other` is required, given that its own check passes.
    pub(crate) fn supports(self, other: Standing) -> bool {
        let (premise, goal) = (self.property, other.property);
        let (own, others) = (premise.caveats(), goal.caveats());
        let is_in_force = other.systems.is_subset(self.systems)
            && !(goal.names_system() && other.systems.is_empty())
            && (own.branch == 0 || own.branch == others.branch)
            && !own.is_fragile
            && !others.is_fragile;
        let is_invariant = |property: Property| property.role() == Role::StateInvariant;
        let roles_allow = (premise.is_assumption() || !goal.is_assumption())
            // An `LTLSPEC` sees only the fair, infinite runs, and an `INVARSPEC` every reachable
            // state. One may fail where the other holds, so each is worth its own check.
            && is_invariant(premise) == is_invariant(goal)
            // NuSMV checks CTL without the model's `COMPASSION`.
            && own.is_branching == others.is_branching
            // An invariant on transitions sees no dead end.
            && (!is_invariant(goal) || others.needs_successor || !own.needs_successor)
            // `INITIALLY` and `PRESET` are required even where the other assumptions fail.
            && (own.is_initial || !others.is_initial)
            // So are a strict specification's invariants, but only until `REQUIRE` fails.
            && premise.is_strict_invariant() == goal.is_strict_invariant();
        // The tool stops at a condition that faults, so such a property has no verdict to infer.
        is_in_force && roles_allow && others.fallible.is_empty()
    }
}
