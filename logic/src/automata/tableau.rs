//! Translates a formula into an automaton whose states are sets of obligations.
//!
//! A formula expands into terms: what must hold now, what must hold next, and which eventualities
//! are put off. For the past, a state also remembers the value of each `Y` that may still matter.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::deadlines;
use super::graph::{Edge, Graph};
use super::guards::{Guard, Guards};
use crate::budget::{Fuel, Result, Undecided};
use crate::encoding::arena::{Arena, Id, Node, View};
use crate::encoding::bits::Bits;

#[derive(Clone)]
struct Term {
    guard: Guard,
    pending: u64,
    facts: Bits,
}

impl Term {
    fn requiring(facts: Bits) -> Term {
        Term { guard: Guard::ALL, pending: 0, facts }
    }
}

/// Bits `2n` and `2n + 1` of a term's facts say that the `n`th fact is true, or false.
#[derive(Clone, Copy)]
enum Fact {
    /// The formula holds at the next position.
    Obligation(Id),
    /// `Y` of the formula holds now. Always directly followed by its `Memory`.
    Recalled,
    /// `Y` of the formula holds at the next position.
    Memory(Id),
}

/// What is known about a node in one polarity.
#[derive(Clone, Default)]
struct Entry {
    terms: Option<Rc<[Term]>>,
    guard: Option<Guard>,
    obligation: Option<usize>,
    recalled: Option<usize>,
    /// The obligations that need no expanding beside this one: those whose terms are factors of its
    /// own, and the later deadlines that it implies.
    factors: Option<Bits>,
    /// The even `Memory` bits of the past operators inside.
    memories: Option<Bits>,
}

pub(crate) struct Tableau<'a> {
    arena: &'a Arena,
    guards: &'a mut Guards,
    fuel: &'a Fuel<'a>,
    entries: Vec<Entry>,
    known_facts: Vec<Fact>,
    recalled_bits: Bits,
    eventualities: u32,
    deadlines: FxHashMap<Id, Vec<Id>>,
}

/// The trimmed automaton of `root`.
pub(crate) fn translate(
    arena: &Arena,
    root: Id,
    guards: &mut Guards,
    fuel: &Fuel,
) -> Result<Graph> {
    let mut tableau = Tableau::new(arena, root, guards, fuel);
    let mut initial = tableau.obligations(root);
    // At the first position every `Y` is false.
    tableau.memories(root).iter().for_each(|bit| initial.insert(bit + 1));
    let (graph, _) = Graph::explore([initial], fuel, |state, out| tableau.successors(state, out))?;
    Ok(graph.trimmed())
}

/// The letters that satisfy each of some formulas without temporal operators.
pub(crate) fn guards_of(
    arena: &Arena,
    ids: &[Id],
    guards: &mut Guards,
    fuel: &Fuel,
) -> Result<Vec<Guard>> {
    let mut tableau =
        Tableau::new(arena, ids.iter().copied().max().unwrap_or(Id::TRUE), guards, fuel);
    ids.iter().map(|&id| tableau.guard(id)).collect()
}

impl<'a> Tableau<'a> {
    const MOST_TERMS: usize = 100_000;

    fn new(arena: &'a Arena, root: Id, guards: &'a mut Guards, fuel: &'a Fuel<'a>) -> Tableau<'a> {
        let entries = vec![Entry::default(); 2 * root.node() + 2];
        Tableau {
            arena,
            guards,
            fuel,
            entries,
            known_facts: Vec::new(),
            recalled_bits: Bits::default(),
            eventualities: 0,
            deadlines: deadlines::implications(arena, root),
        }
    }

    fn successors(&mut self, state: &Bits, out: &mut Vec<Edge<Bits>>) -> Result<()> {
        let (mut recalled, mut implied, mut members) =
            (Bits::default(), Bits::default(), Vec::new());
        for bit in state.iter() {
            if let Fact::Obligation(id) = self.known_facts[bit / 2] {
                let id = id.negated_if(bit % 2 == 1);
                implied = implied.union(&self.factors(id));
                members.push((bit, id));
            } else {
                recalled.insert(bit - 2);
            }
        }
        let members = members.into_iter().filter(|(bit, _)| !implied.contains(*bit));
        let remembers = !recalled.is_empty();
        let mut terms = self.conjoin(Term::requiring(recalled), members.map(|(_, id)| id))?;
        if remembers {
            terms = self.remember(terms)?;
        }
        out.extend(terms.into_iter().map(|term| Edge {
            target: term.facts.without(&self.recalled_bits),
            pending: term.pending.into(),
            guard: term.guard,
        }));
        Ok(())
    }

    /// Splits each term by the present value of what its obligations will recall.
    fn remember(&mut self, terms: Vec<Term>) -> Result<Vec<Term>> {
        let mut all = Vec::new();
        for term in terms {
            let mut memories = Bits::default();
            for bit in term.facts.iter() {
                if let Fact::Obligation(id) = self.known_facts[bit / 2] {
                    memories = memories.union(&self.memories(id));
                }
            }
            let mut split = vec![term];
            for bit in memories.iter() {
                let Fact::Memory(id) = self.known_facts[bit / 2] else { continue };
                let (holds, fails) = (self.terms(id)?, self.terms(!id)?);
                let mut cases = self.product(&holds, &[Term::requiring(Bits::single(bit))])?;
                cases.extend(self.product(&fails, &[Term::requiring(Bits::single(bit + 1))])?);
                split = self.product(&split, &cases)?;
            }
            all.extend(split);
        }
        self.normalise(all)
    }

    fn obligation_bit(&mut self, id: Id) -> usize {
        let positive = Id::of_node(id.node());
        let even = *self.entries[positive.index()].obligation.get_or_insert_with(|| {
            self.known_facts.push(Fact::Obligation(positive));
            2 * self.known_facts.len() - 2
        });
        even + usize::from(id.is_negated())
    }

    /// The bit that says that `Y id` holds now.
    fn recalled_bit(&mut self, id: Id) -> usize {
        *self.entries[id.index()].recalled.get_or_insert_with(|| {
            let bit = 2 * self.known_facts.len();
            self.known_facts.extend([Fact::Recalled, Fact::Memory(id)]);
            self.recalled_bits.insert(bit);
            self.recalled_bits.insert(bit + 1);
            bit
        })
    }

    /// The facts that make `id` hold at the next position.
    fn obligations(&mut self, id: Id) -> Bits {
        let mut facts = self.factors(id);
        if id != Id::TRUE && !matches!(self.arena.view(id), View::And(..)) {
            facts.insert(self.obligation_bit(id));
        }
        facts
    }

    fn factors(&mut self, id: Id) -> Bits {
        if let Some(known) = &self.entries[id.index()].factors {
            return known.clone();
        }
        let factors = match self.arena.view(id) {
            View::And(a, b) => self.obligations(a).union(&self.obligations(b)),
            View::Release { hold, .. } | View::Trigger { hold, .. } => self.obligations(hold),
            _ => {
                let later = self.deadlines.remove(&id).unwrap_or_default();
                later
                    .into_iter()
                    .fold(Bits::default(), |all, other| all.union(&self.obligations(other)))
            }
        };
        self.entries[id.index()].factors.insert(factors).clone()
    }

    fn memories(&mut self, id: Id) -> Bits {
        let id = Id::of_node(id.node());
        if self.arena.past_depth(id) == 0 {
            return Bits::default();
        }
        if let Some(known) = &self.entries[id.index()].memories {
            return known.clone();
        }
        let node = self.arena.nodes()[id.node()];
        let mut memories = node
            .operands()
            .fold(Bits::default(), |all, operand| all.union(&self.memories(operand)));
        match node {
            Node::Yesterday(operand) => memories.insert(self.recalled_bit(operand) + 2),
            Node::Since(..) => memories.insert(self.recalled_bit(id) + 2),
            _ => {}
        }
        self.entries[id.index()].memories.insert(memories).clone()
    }

    fn guard(&mut self, id: Id) -> Result<Guard> {
        if let Some(known) = self.entries[id.index()].guard {
            return Ok(known);
        }
        let guard = match self.arena.view(id) {
            View::Constant(value) => [Guard::NONE, Guard::ALL][usize::from(value)],
            View::Literal(variable, value) => self.guards.literal(variable as usize, value),
            View::And(a, b) => {
                let (a, b) = (self.guard(a)?, self.guard(b)?);
                self.guards.and(a, b, self.fuel)?
            }
            View::Or(a, b) => {
                let (a, b) = (self.guard(a)?, self.guard(b)?);
                self.guards.or(a, b, self.fuel)?
            }
            _ => unreachable!("a guard has no temporal operator"),
        };
        Ok(*self.entries[id.index()].guard.insert(guard))
    }

    fn terms(&mut self, id: Id) -> Result<Rc<[Term]>> {
        if let Some(known) = &self.entries[id.index()].terms {
            return Ok(known.clone());
        }
        let terms = self.expand(id)?;
        Ok(self.entries[id.index()].terms.insert(terms.into()).clone())
    }

    fn expand(&mut self, id: Id) -> Result<Vec<Term>> {
        if self.arena.depth(id) == 0 {
            let term = Term { guard: self.guard(id)?, pending: 0, facts: Bits::default() };
            return Ok(if term.guard == Guard::NONE { Vec::new() } else { vec![term] });
        }
        let recall = |tableau: &mut Self, operand: Id, holds: bool| {
            Term::requiring(Bits::single(tableau.recalled_bit(operand) + usize::from(!holds)))
        };
        let (goal, hold, again, conjunctive) = match self.arena.view(id) {
            View::Constant(_) | View::Literal(..) => unreachable!("it has no temporal operator"),
            View::And(a, b) => {
                let (a, b) = (self.terms(a)?, self.terms(b)?);
                return self.product(&a, &b);
            }
            View::Or(a, b) => {
                let both = [&*self.terms(a)?, &*self.terms(b)?].concat();
                return self.normalise(both);
            }
            View::Next(operand) => return Ok(vec![Term::requiring(self.obligations(operand))]),
            View::Yesterday { operand, strong } => {
                return Ok(vec![recall(self, operand.negated_if(!strong), strong)]);
            }
            View::Until { hold, goal, strong } => (goal, hold, self.put_off(id, strong)?, false),
            View::Release { goal, hold, strong } => (goal, hold, self.put_off(id, strong)?, true),
            View::Since { hold, goal } => (goal, hold, recall(self, id, true), false),
            View::Trigger { goal, hold } => (goal, hold, recall(self, !id, false), true),
        };
        let (goal, hold) = (self.terms(goal)?, self.terms(hold)?);
        if conjunctive {
            self.product(&hold, &[&*goal, &[again]].concat())
        } else {
            let mut terms = self.product(&hold, &[again])?;
            terms.extend(goal.iter().cloned());
            self.normalise(terms)
        }
    }

    fn put_off(&mut self, id: Id, strong: bool) -> Result<Term> {
        let mut pending = 0;
        if strong {
            pending = 1u64.checked_shl(self.eventualities).ok_or(Undecided::TooLarge)?;
            self.eventualities += 1;
        }
        Ok(Term { guard: Guard::ALL, pending, facts: self.obligations(id) })
    }

    /// The narrowest factors go first, since they prune the others.
    fn conjoin(&mut self, start: Term, factors: impl Iterator<Item = Id>) -> Result<Vec<Term>> {
        let mut factors = factors.map(|id| self.terms(id)).collect::<Result<Vec<_>>>()?;
        factors.sort_by_key(|terms| terms.len());
        factors.iter().try_fold(vec![start], |terms, factor| self.product(&terms, factor))
    }

    fn product(&mut self, left: &[Term], right: &[Term]) -> Result<Vec<Term>> {
        self.fuel.burn(2 + left.len() * right.len() / 2)?;
        let mut terms = Vec::with_capacity(left.len().max(right.len()) * 2);
        for a in left {
            for b in right {
                let facts = a.facts.union(&b.facts);
                if !facts.has_pair() {
                    let guard = self.guards.and(a.guard, b.guard, self.fuel)?;
                    if guard != Guard::NONE {
                        terms.push(Term { guard, pending: a.pending | b.pending, facts });
                    }
                }
            }
            if terms.len() > Self::MOST_TERMS {
                return Err(Undecided::TooLarge);
            }
        }
        self.normalise(terms)
    }

    /// Merges equal terms, and takes from each the letters of those that ask for less.
    ///
    /// No word is lost: one that satisfies a state has a term that puts off only what is not yet
    /// true, and a term that asks for less does the same.
    fn normalise(&mut self, mut terms: Vec<Term>) -> Result<Vec<Term>> {
        if terms.len() < 2 {
            return Ok(terms);
        }
        let weight = |term: &Term| term.facts.len() + term.pending.count_ones();
        terms.sort_by(|a, b| {
            (weight(a), a.pending, &a.facts).cmp(&(weight(b), b.pending, &b.facts))
        });
        let mut kept: Vec<Term> = Vec::with_capacity(terms.len());
        let mut terms = terms.into_iter().peekable();
        while let Some(mut term) = terms.next() {
            while let Some(twin) =
                terms.next_if(|next| next.pending == term.pending && next.facts == term.facts)
            {
                term.guard = self.guards.or(term.guard, twin.guard, self.fuel)?;
            }
            self.fuel.burn(2 + kept.len() / 8)?;
            for lighter in &kept {
                if lighter.pending & !term.pending == 0 && lighter.facts.is_subset(&term.facts) {
                    term.guard = self.guards.and_not(term.guard, lighter.guard, self.fuel)?;
                }
            }
            if term.guard != Guard::NONE {
                kept.push(term);
            }
        }
        Ok(kept)
    }
}
