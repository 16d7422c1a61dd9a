//! An upper bound on a large formula's class from the proved classes of its parts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ClassBounds, product, sample};
use crate::budget::{Budget, Result, attempt};
use crate::encoding::arena::{Arena, Id, Node, View};
use crate::encoding::bits::Bits;
use crate::search::sampling::Sampler;
use crate::{Class, Unary};

pub(super) fn upper_bound(arena: &Arena, root: Id, budget: &Budget, steps: u64) -> Result<Class> {
    Parts {
        arena: arena.clone(),
        budget,
        steps,
        known: FxHashMap::default(),
        variables: FxHashMap::default(),
    }
    .combined(root, true)
}

struct Parts<'a> {
    arena: Arena,
    budget: &'a Budget,
    steps: u64,
    known: FxHashMap<(Id, bool), Class>,
    /// The variables that each node depends on.
    variables: FxHashMap<usize, Bits>,
}

impl Parts<'_> {
    /// Larger parts are left to the methods that work on the whole.
    const MOST_NODES: usize = 120;

    /// `initial` says that the formula is only ever evaluated at the first position. Elsewhere the
    /// class of a part with past operators says nothing.
    fn bound(&mut self, id: Id, initial: bool) -> Result<Class> {
        if id.is_negated() {
            return Ok(self.bound(!id, initial)?.dual());
        }
        if self.arena.class(id) == Class::Bounded {
            return Ok(Class::Bounded);
        }
        if let Some(&known) = self.known.get(&(id, initial)) {
            return Ok(known);
        }
        self.budget.check()?;
        let mut class = self.combined(id, initial)?;
        if let Node::Until(..) | Node::StrongRelease(..) = self.arena.nodes()[id.node()] {
            class = self.decide(id, class, initial)?;
        }
        self.known.insert((id, initial), class);
        Ok(class)
    }

    fn combined(&mut self, id: Id, initial: bool) -> Result<Class> {
        let node = self.arena.nodes()[id.node()];
        if let Node::And(..) = node {
            let class = self.conjunction(Id::of_node(id.node()), initial)?;
            return Ok(if id.is_negated() { class.dual() } else { class });
        }
        let mut operands = FxHashMap::default();
        for operand in node.operands() {
            operands.insert(operand, self.bound(operand, false)?);
        }
        let mut class = Arena::lift(node, |operand| operands[&operand]);
        // G(a & b) = G a & G b, and a part may be lower under its own G.
        if let Node::Until(Id::TRUE, goal) = node
            && let View::And(a, b) = self.arena.view(!goal)
        {
            let [a, b] = [a, b].map(|part| self.arena.unary(Unary::Always, part));
            class = class.meet(self.bound(a, initial)?.join(self.bound(b, initial)?).dual());
        }
        Ok(if id.is_negated() { class.dual() } else { class })
    }

    /// Conjuncts can lower each other's class only through shared variables, so each group that those
    /// connect is decided by itself. By duality the same goes for disjuncts, as in `G p | (p U q)`.
    fn conjunction(&mut self, id: Id, initial: bool) -> Result<Class> {
        let (mut groups, mut stack) = (Vec::<(Bits, Vec<Id>)>::new(), vec![id]);
        let mut seen = FxHashSet::default();
        while let Some(part) = stack.pop() {
            if self.arena.class(part) == Class::Bounded || !seen.insert(part) {
                continue;
            }
            if let View::And(a, b) = self.arena.view(part) {
                stack.extend([a, b]);
                continue;
            }
            self.budget.check()?;
            let (mut variables, mut members) = (self.variables(part), vec![part]);
            for (shared, others) in
                groups.extract_if(.., |(own, _)| own.without(&self.variables[&part.node()]) != *own)
            {
                variables = variables.union(&shared);
                members.extend(others);
            }
            groups.push((variables, members));
        }
        let mut class = Class::Bounded;
        for (_, members) in groups {
            let (mut together, mut bound) = (Id::TRUE, Class::Bounded);
            for &member in &members {
                (together, bound) =
                    (self.arena.and(together, member), bound.join(self.bound(member, initial)?));
            }
            class = class.join(if members.len() > 1 {
                self.decide(together, bound, initial)?
            } else {
                bound
            });
        }
        Ok(class)
    }

    fn variables(&mut self, id: Id) -> Bits {
        if let Some(known) = self.variables.get(&id.node()) {
            return known.clone();
        }
        let found = match self.arena.nodes()[id.node()] {
            Node::Variable(variable) => Bits::single(variable as usize),
            node => node
                .operands()
                .fold(Bits::default(), |all, operand| all.union(&self.variables(operand))),
        };
        self.variables.entry(id.node()).or_insert(found).clone()
    }

    fn decide(&mut self, id: Id, bound: Class, initial: bool) -> Result<Class> {
        if !initial && self.arena.past_depth(id) > 0 {
            return Ok(bound);
        }
        let Some((arena, root)) = self.arena.extract(id, Self::MOST_NODES) else {
            return Ok(bound);
        };
        let mut bounds = ClassBounds::below(bound);
        sample(&mut Sampler::new(&arena, root), 3, self.budget, &mut bounds)?;
        if !bounds.is_decided() {
            attempt(product::decide(&arena, root, self.budget, self.steps, &mut bounds))?;
        }
        Ok(bounds.at_most)
    }
}
