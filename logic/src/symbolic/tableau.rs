//! Translates a formula into an automaton whose states are assignments to variables.
//!
//! A subformula without `U` or its kin is *exact*: a function of the atoms, of variables that guess
//! a few steps ahead and of variables that remember the past. All automata over one word share
//! those. Any other subformula has a variable that *promises* it, of which each automaton has a copy.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{self, Recurring};
use super::diagrams::{Bdd, Diagrams};
use super::levels::{Levels, Order};
use super::machine::{Automaton, Fairness, Machine};
use super::table::Level;
use crate::Class;
use crate::budget::Result;
use crate::encoding::arena::{Arena, Id, Node, View};

/// The most automata that run side by side.
const COPIES: usize = 3;

/// What a variable that each automaton has a copy of is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Purpose {
    /// The whole formula must hold now.
    Start,
    Promise(Id),
    /// In this clause, this is the part that will hold for ever.
    Choice(Id, Id),
}

/// What gives an exact variable its value.
struct Definition {
    step: Bdd,
    /// It remembers the past, and so is false at first.
    is_memory: bool,
}

pub(super) struct Tableau {
    pub(super) arena: Arena,
    pub(super) levels: Levels,
    exact: FxHashMap<usize, Bdd>,
    /// By node: a function of the present state alone.
    exact_now: FxHashMap<usize, Bdd>,
    definitions: FxHashMap<Level, Definition>,
    first_copies: FxHashMap<Purpose, Level>,
    automata: FxHashMap<(Id, usize), Rc<Automaton>>,
}

impl Tableau {
    pub(super) fn new(arena: &Arena, root: Id, order: Order) -> Tableau {
        Tableau {
            arena: arena.clone(),
            levels: Levels::new(arena, root, order),
            exact: FxHashMap::default(),
            exact_now: FxHashMap::default(),
            definitions: FxHashMap::default(),
            first_copies: FxHashMap::default(),
            automata: FxHashMap::default(),
        }
    }

    /// The automaton of a formula, with that copy of the variables that promise.
    pub(super) fn automaton(
        &mut self,
        bdds: &Diagrams,
        root: Id,
        copy: usize,
    ) -> Result<Rc<Automaton>> {
        if let Some(known) = self.automata.get(&(root, copy)) {
            return Ok(known.clone());
        }
        let conjuncts = clauses::conjuncts(&mut self.arena, root);
        let mut builder = Builder {
            tableau: self,
            bdds,
            copy,
            automaton: Automaton {
                initial: bdds.constant(true),
                steps: Vec::new(),
                fairness: Vec::new(),
                state: BTreeSet::new(),
                own: Vec::new(),
            },
            values: FxHashMap::default(),
        };
        let start = builder.variable(Purpose::Start)?;
        builder.automaton.initial = start.clone();
        builder.automaton.steps.push(bdds.not(&bdds.primed(&start)?));
        for conjunct in conjuncts {
            builder.require_initially(&start, conjunct)?;
        }
        let automaton = builder.automaton;
        let automaton = Rc::new(self.completed(bdds, automaton)?);
        self.automata.insert((root, copy), automaton.clone());
        Ok(automaton)
    }

    /// Adds the definitions of the exact variables in use, and finds which variables are state.
    fn completed(&self, bdds: &Diagrams, mut automaton: Automaton) -> Result<Automaton> {
        let Automaton { initial, steps, fairness, state, .. } = &mut automaton;
        let mut unseen = steps.clone();
        for Fairness { often, then } in fairness {
            state.extend(bdds.support(often)?);
            unseen.extend([often.clone(), then.clone()]);
        }
        let mut seen = FxHashSet::default();
        while let Some(function) = unseen.pop() {
            for level in bdds.support(&function)? {
                state.extend((level % 2 == 1).then_some(level & !1));
                let definition = self.definitions.get(&(level & !1));
                let Some(definition) = definition.filter(|_| seen.insert(level & !1)) else {
                    continue;
                };
                steps.push(definition.step.clone());
                unseen.push(definition.step.clone());
                state.insert(level & !1);
                if definition.is_memory {
                    *initial = bdds.and_not(initial, &bdds.variable(level & !1)?)?;
                }
            }
        }
        *steps = Machine::joined(bdds, std::mem::take(steps).into_iter())?;
        Ok(automaton)
    }

    fn is_exact(&self, id: Id) -> bool {
        self.arena.class(id) == Class::Bounded
    }

    /// The truth of an exact formula at the present step.
    pub(super) fn exact(&mut self, bdds: &Diagrams, id: Id) -> Result<Bdd> {
        if id.is_negated() {
            return Ok(bdds.not(&self.exact(bdds, !id)?));
        }
        if let Some(known) = self.exact.get(&id.node()) {
            return Ok(known.clone());
        }
        let value = match self.arena.nodes()[id.node()] {
            Node::True => bdds.constant(true),
            Node::Variable(variable) => bdds.variable(self.levels.of_atom(variable as usize)?)?,
            Node::And(a, b) => bdds.and(&self.exact(bdds, a)?, &self.exact(bdds, b)?)?,
            Node::Next(operand) => bdds.primed(&self.exact_now(bdds, operand)?)?,
            Node::Yesterday(operand) => {
                let operand = self.exact(bdds, operand)?;
                let level = self.levels.beside(&self.arena, id, 1)?;
                self.define(bdds, level + 1, &operand)?;
                bdds.variable(level)?
            }
            Node::Since(hold, goal) => {
                let (hold, goal) = (self.exact(bdds, hold)?, self.exact(bdds, goal)?);
                let level = self.levels.beside(&self.arena, id, 1)?;
                let value = bdds.or(&goal, &bdds.and(&hold, &bdds.variable(level)?)?)?;
                self.define(bdds, level + 1, &value)?;
                value
            }
            Node::Until(..) | Node::StrongRelease(..) => unreachable!("the formula is exact"),
        };
        self.exact.insert(id.node(), value.clone());
        Ok(value)
    }

    /// The same, as a function that does not mention the next step.
    fn exact_now(&mut self, bdds: &Diagrams, id: Id) -> Result<Bdd> {
        if id.is_negated() {
            return Ok(bdds.not(&self.exact_now(bdds, !id)?));
        }
        if let Some(known) = self.exact_now.get(&id.node()) {
            return Ok(known.clone());
        }
        let mut value = self.exact(bdds, id)?;
        if looks_ahead(bdds, &value)? {
            let level = self.levels.beside(&self.arena, id, 1)?;
            self.define(bdds, level, &value)?;
            value = bdds.variable(level)?;
        }
        self.exact_now.insert(id.node(), value.clone());
        Ok(value)
    }

    fn define(&mut self, bdds: &Diagrams, level: Level, value: &Bdd) -> Result<()> {
        let step = bdds.iff(&bdds.variable(level)?, value)?;
        self.definitions.insert(level & !1, Definition { step, is_memory: level % 2 == 1 });
        Ok(())
    }
}

fn looks_ahead(bdds: &Diagrams, value: &Bdd) -> Result<bool> {
    Ok(bdds.support(value)?.iter().any(|level| level % 2 == 1))
}

struct Builder<'b, 'a> {
    tableau: &'b mut Tableau,
    bdds: &'b Diagrams<'a>,
    copy: usize,
    automaton: Automaton,
    values: FxHashMap<Id, Bdd>,
}

impl Builder<'_, '_> {
    fn variable(&mut self, purpose: Purpose) -> Result<Bdd> {
        let Tableau { arena, levels, first_copies, .. } = &mut *self.tableau;
        let first = match (first_copies.get(&purpose), purpose) {
            (Some(&known), _) => known,
            (None, Purpose::Start) => levels.on_top(COPIES)?,
            (None, Purpose::Promise(id) | Purpose::Choice(_, id)) => {
                levels.beside(arena, id, COPIES)?
            }
        };
        first_copies.insert(purpose, first);
        let level = first + 2 * self.copy as Level;
        self.automaton.own.push(level);
        self.automaton.state.insert(level);
        self.bdds.variable(level)
    }

    fn require_initially(&mut self, start: &Bdd, conjunct: Id) -> Result<()> {
        if let Some(clause) = clauses::recurring(&self.tableau.arena, conjunct) {
            return self.require_in_the_limit(conjunct, &clause);
        }
        match self.tableau.arena.view(conjunct) {
            View::Release { goal: Id::FALSE, hold, .. } => {
                self.require(&self.bdds.constant(true), hold)
            }
            _ => self.require(start, conjunct),
        }
    }

    /// A disjunction of `G F` and `F G` is a fairness condition, and needs no promise.
    fn require_in_the_limit(&mut self, id: Id, clause: &Recurring) -> Result<()> {
        let bdds = self.bdds;
        let (mut then, mut stays) = (bdds.constant(false), bdds.constant(false));
        for &part in &clause.again_and_again {
            then = bdds.or(&then, &self.tableau.exact(bdds, part)?)?;
        }
        for (index, &part) in clause.from_some_step_on.iter().enumerate() {
            let value = self.tableau.exact_now(bdds, part)?;
            stays = if index == 0 {
                value
            } else {
                let chosen = self.variable(Purpose::Choice(id, part))?;
                self.automaton.steps.push(bdds.iff(&chosen, &bdds.primed(&chosen)?)?);
                bdds.or(&bdds.and(&chosen, &value)?, &bdds.and_not(&stays, &chosen)?)?
            };
        }
        self.automaton.fairness.push(Fairness { often: bdds.not(&stays), then });
        Ok(())
    }

    /// Makes `id` hold at each step where `condition` does.
    fn require(&mut self, condition: &Bdd, id: Id) -> Result<()> {
        for part in clauses::operands(&self.tableau.arena, id) {
            let value = self.value(part)?;
            self.automaton.steps.push(self.bdds.implies(condition, &value)?);
        }
        Ok(())
    }

    /// A condition on the present step that makes `id` hold on every fair run.
    fn value(&mut self, id: Id) -> Result<Bdd> {
        if self.tableau.is_exact(id) {
            return self.tableau.exact(self.bdds, id);
        }
        if let Some(known) = self.values.get(&id) {
            return Ok(known.clone());
        }
        let value = self.translate(id)?;
        self.values.insert(id, value.clone());
        Ok(value)
    }

    fn translate(&mut self, id: Id) -> Result<Bdd> {
        let bdds = self.bdds;
        let view = self.tableau.arena.view(id);
        match view {
            View::Constant(_) | View::Literal(..) => unreachable!("it is not exact"),
            View::And(a, b) => bdds.and(&self.value(a)?, &self.value(b)?),
            View::Or(a, b) => bdds.or(&self.value(a)?, &self.value(b)?),
            View::Next(operand) => {
                let mut value = self.value(operand)?;
                if looks_ahead(bdds, &value)? {
                    value = self.variable(Purpose::Promise(id))?;
                    self.require(&value, operand)?;
                }
                bdds.primed(&value)
            }
            View::Until { hold, goal, strong } | View::Release { goal, hold, strong } => {
                let reached = self.value(goal)?;
                let promise = self.variable(Purpose::Promise(id))?;
                let waiting = bdds.and_not(&promise, &reached)?;
                let is_until = matches!(view, View::Until { .. });
                self.require(if is_until { &waiting } else { &promise }, hold)?;
                self.automaton.steps.push(bdds.implies(&waiting, &bdds.primed(&promise)?)?);
                if strong {
                    let (often, then) = (bdds.constant(true), bdds.not(&waiting));
                    self.automaton.fairness.push(Fairness { often, then });
                }
                Ok(promise)
            }
            View::Yesterday { operand, strong } => {
                let memory = self.memory(id, strong)?;
                self.require(&bdds.primed(&memory)?, operand)?;
                Ok(memory)
            }
            View::Since { hold, goal } | View::Trigger { goal, hold } => {
                let (hold, goal) = (self.value(hold)?, self.value(goal)?);
                let is_since = matches!(view, View::Since { .. });
                let memory = self.memory(id, is_since)?;
                let value = match is_since {
                    true => bdds.or(&goal, &bdds.and(&hold, &memory)?)?,
                    false => bdds.and(&hold, &bdds.or(&goal, &memory)?)?,
                };
                self.automaton.steps.push(bdds.implies(&bdds.primed(&memory)?, &value)?);
                Ok(value)
            }
        }
    }

    /// A promise about the step before, which the first step cannot make if it is `strong`.
    fn memory(&mut self, id: Id, strong: bool) -> Result<Bdd> {
        let memory = self.variable(Purpose::Promise(id))?;
        if strong {
            self.automaton.initial = self.bdds.and_not(&self.automaton.initial, &memory)?;
        }
        Ok(memory)
    }
}
