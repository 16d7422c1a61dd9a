//! The form that the decision procedures work on: hash-consed, simplified, with free negation.
//!
//! Every law used here holds at every position of a word, so it is safe under past operators.

use rustc_hash::FxHashMap;

use crate::{Binary, Class, Unary};

/// A node or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(u32);

impl Id {
    pub(crate) const TRUE: Id = Id(0);
    pub(crate) const FALSE: Id = Id(1);

    pub(crate) fn of_node(node: usize) -> Id {
        Id(2 * node as u32)
    }

    pub(crate) fn node(self) -> usize {
        self.0 as usize / 2
    }

    /// Distinct for a node and its negation.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn negated_if(self, negate: bool) -> Id {
        Id(self.0 ^ u32::from(negate))
    }
}

impl std::ops::Not for Id {
    type Output = Id;

    fn not(self) -> Id {
        self.negated_if(true)
    }
}

/// Operands come before the nodes that use them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    True,
    Variable(u32),
    And(Id, Id),
    Next(Id),
    Until(Id, Id),
    StrongRelease(Id, Id),
    Yesterday(Id),
    Since(Id, Id),
}

impl Node {
    pub(crate) fn operands(self) -> impl Iterator<Item = Id> {
        let operands = match self {
            Node::True | Node::Variable(_) => [None, None],
            Node::Next(a) | Node::Yesterday(a) => [Some(a), None],
            Node::And(a, b) | Node::Until(a, b) | Node::StrongRelease(a, b) | Node::Since(a, b) => {
                [Some(a), Some(b)]
            }
        };
        operands.into_iter().flatten()
    }
}

/// A node with the negation pushed onto its operands. A `strong` operator must reach its goal.
#[derive(Clone, Copy, Debug)]
pub(crate) enum View {
    Constant(bool),
    Literal(u32, bool),
    And(Id, Id),
    Or(Id, Id),
    Next(Id),
    /// `goal | (hold & X self)`
    Until {
        hold: Id,
        goal: Id,
        strong: bool,
    },
    /// `hold & (goal | X self)`
    Release {
        goal: Id,
        hold: Id,
        strong: bool,
    },
    Yesterday {
        operand: Id,
        strong: bool,
    },
    /// `goal | (hold & Y self)`
    Since {
        hold: Id,
        goal: Id,
    },
    /// `hold & (goal | Z self)`
    Trigger {
        goal: Id,
        hold: Id,
    },
}

#[derive(Clone, Copy, Debug)]
struct Facts {
    class: Class,
    depth: u32,
    past_depth: u32,
    /// `F x = x`
    eventual: bool,
    /// `G x = x`
    universal: bool,
}

#[derive(Clone)]
pub(crate) struct Arena {
    nodes: Vec<Node>,
    facts: Vec<Facts>,
    known: FxHashMap<Node, Id>,
    variables: usize,
}

impl Arena {
    pub(crate) fn with_capacity(capacity: usize) -> Arena {
        let mut arena = Arena {
            nodes: Vec::with_capacity(capacity),
            facts: Vec::with_capacity(capacity),
            known: FxHashMap::with_capacity_and_hasher(capacity, Default::default()),
            variables: 0,
        };
        arena.intern(Node::True);
        arena
    }

    pub(crate) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    /// The syntactic class.
    pub(crate) fn class(&self, id: Id) -> Class {
        let class = self.facts[id.node()].class;
        if id.is_negated() { class.dual() } else { class }
    }

    /// How deep temporal operators nest.
    pub(crate) fn depth(&self, id: Id) -> usize {
        self.facts[id.node()].depth as usize
    }

    pub(crate) fn past_depth(&self, id: Id) -> usize {
        self.facts[id.node()].past_depth as usize
    }

    /// From this `n` on, the formula cannot tell `v^n` from `v^(n+1)` anywhere in a word.
    pub(crate) fn pumping_threshold(&self, id: Id) -> usize {
        (self.depth(id) + 1) * if self.past_depth(id) > 0 { 2 } else { 1 }
    }

    pub(crate) fn is_eventual(&self, id: Id) -> bool {
        let facts = &self.facts[id.node()];
        if id.is_negated() { facts.universal } else { facts.eventual }
    }

    pub(crate) fn is_universal(&self, id: Id) -> bool {
        self.is_eventual(!id)
    }

    pub(crate) fn view(&self, id: Id) -> View {
        match (self.nodes[id.node()], id.is_negated()) {
            (Node::True, negated) => View::Constant(!negated),
            (Node::Variable(variable), negated) => View::Literal(variable, !negated),
            (Node::And(a, b), false) => View::And(a, b),
            (Node::And(a, b), true) => View::Or(!a, !b),
            (Node::Next(a), negated) => View::Next(a.negated_if(negated)),
            (Node::Until(hold, goal), false) => View::Until { hold, goal, strong: true },
            (Node::Until(a, b), true) => View::Release { goal: !a, hold: !b, strong: false },
            (Node::StrongRelease(goal, hold), false) => View::Release { goal, hold, strong: true },
            (Node::StrongRelease(a, b), true) => View::Until { hold: !a, goal: !b, strong: false },
            (Node::Yesterday(a), negated) => {
                View::Yesterday { operand: a.negated_if(negated), strong: !negated }
            }
            (Node::Since(hold, goal), false) => View::Since { hold, goal },
            (Node::Since(a, b), true) => View::Trigger { goal: !a, hold: !b },
        }
    }

    /// A subformula in an arena of its own, unless it has over `most` nodes.
    pub(crate) fn extract(&self, root: Id, most: usize) -> Option<(Arena, Id)> {
        self.extract_all(&[root], most).map(|(arena, root, _)| (arena, root))
    }

    /// The same for a conjunction, with the variable here that each variable there stands for.
    pub(crate) fn extract_all(&self, roots: &[Id], most: usize) -> Option<(Arena, Id, Vec<usize>)> {
        let mut copies = FxHashMap::from_iter(roots.iter().map(|root| (root.node(), Id::TRUE)));
        let (mut stack, mut variables) = (Vec::from_iter(copies.keys().copied()), Vec::new());
        while let Some(node) = stack.pop() {
            let operands = self.nodes[node].operands().map(Id::node);
            stack.extend(operands.filter(|&operand| copies.insert(operand, Id::TRUE).is_none()));
            if copies.len() > most {
                return None;
            }
        }
        let mut order: Vec<usize> = copies.keys().copied().collect();
        order.sort_unstable();
        let mut arena = Arena::with_capacity(order.len() + 1);
        for node in order {
            let copy = |id: Id| copies[&id.node()].negated_if(id.is_negated());
            let id = match self.nodes[node] {
                Node::True => Id::TRUE,
                Node::Variable(variable) => {
                    variables.push(variable as usize);
                    arena.fresh_variable()
                }
                Node::And(a, b) => arena.intern(Node::And(copy(a), copy(b))),
                Node::Next(a) => arena.intern(Node::Next(copy(a))),
                Node::Until(a, b) => arena.intern(Node::Until(copy(a), copy(b))),
                Node::StrongRelease(a, b) => arena.intern(Node::StrongRelease(copy(a), copy(b))),
                Node::Yesterday(a) => arena.intern(Node::Yesterday(copy(a))),
                Node::Since(a, b) => arena.intern(Node::Since(copy(a), copy(b))),
            };
            copies.insert(node, id);
        }
        let copy = |id: &Id| copies[&id.node()].negated_if(id.is_negated());
        let root = arena.all(&roots.iter().map(copy).collect::<Vec<_>>());
        Some((arena, root, variables))
    }

    /// The longest chain of `X` and `Y` operators in any formula of the arena.
    pub(crate) fn lookahead(&self) -> usize {
        let mut chains: Vec<usize> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let inside = node.operands().map(|operand| chains[operand.node()]).max().unwrap_or(0);
            chains.push(inside + usize::from(matches!(node, Node::Next(_) | Node::Yesterday(_))));
        }
        chains.into_iter().max().unwrap_or(0)
    }

    /// The class of a node whose operands are in the classes that `of` gives.
    pub(crate) fn lift(node: Node, of: impl Fn(Id) -> Class) -> Class {
        match node {
            Node::True | Node::Variable(_) => Class::Bounded,
            Node::Next(a) | Node::Yesterday(a) => of(a),
            Node::And(a, b) | Node::Since(a, b) => of(a).join(of(b)),
            Node::Until(a, b) => Class::of_binary(Binary::Until, of(a), of(b)),
            Node::StrongRelease(a, b) => Class::of_binary(Binary::StrongRelease, of(a), of(b)),
        }
    }

    fn intern(&mut self, node: Node) -> Id {
        let fresh = Id::of_node(self.nodes.len());
        let id = *self.known.entry(node).or_insert(fresh);
        if id == fresh {
            self.facts.push(self.facts_of(node));
            self.nodes.push(node);
        }
        id
    }

    fn facts_of(&self, node: Node) -> Facts {
        let (mut depth, mut past_depth) = (0, 0);
        for operand in node.operands() {
            depth = depth.max(self.facts[operand.node()].depth);
            past_depth = past_depth.max(self.facts[operand.node()].past_depth);
        }
        let all_eventual = node.operands().all(|operand| self.is_eventual(operand));
        let all_universal = node.operands().all(|operand| self.is_universal(operand));
        let (eventual, universal) = match node {
            Node::True | Node::And(..) | Node::Next(_) => (all_eventual, all_universal),
            Node::Until(a, _) => (a == Id::TRUE, all_universal),
            Node::StrongRelease(..) => (all_eventual, false),
            Node::Since(a, _) => (false, a == Id::TRUE),
            Node::Variable(_) | Node::Yesterday(_) => (false, false),
        };
        Facts {
            class: Arena::lift(node, |operand| self.class(operand)),
            depth: depth
                + u32::from(!matches!(node, Node::True | Node::Variable(_) | Node::And(..))),
            past_depth: past_depth
                + u32::from(matches!(node, Node::Yesterday(_) | Node::Since(..))),
            eventual,
            universal,
        }
    }

    pub(crate) fn fresh_variable(&mut self) -> Id {
        self.variables += 1;
        self.intern(Node::Variable(self.variables as u32 - 1))
    }

    pub(crate) fn and(&mut self, a: Id, b: Id) -> Id {
        let (a, b) = (a.min(b), a.max(b));
        if a == Id::TRUE || a == b {
            b
        } else if a == Id::FALSE || a == !b {
            Id::FALSE
        } else {
            self.intern(Node::And(a, b))
        }
    }

    /// The conjunction, as a balanced tree.
    pub(crate) fn all(&mut self, parts: &[Id]) -> Id {
        match *parts {
            [] => Id::TRUE,
            [only] => only,
            _ => {
                let (left, right) = parts.split_at(parts.len() / 2);
                let (left, right) = (self.all(left), self.all(right));
                self.and(left, right)
            }
        }
    }

    pub(crate) fn or(&mut self, a: Id, b: Id) -> Id {
        !self.and(!a, !b)
    }

    pub(crate) fn choose(&mut self, condition: Id, then: Id, otherwise: Id) -> Id {
        if then == otherwise {
            return then;
        }
        let (then, otherwise) = (self.and(condition, then), self.and(!condition, otherwise));
        self.or(then, otherwise)
    }

    fn next(&mut self, a: Id) -> Id {
        // What is both eventual and universal is the same at every position.
        if self.is_eventual(a) && self.is_universal(a) {
            return a;
        }
        self.intern(Node::Next(Id::of_node(a.node()))).negated_if(a.is_negated())
    }

    fn until(&mut self, hold: Id, goal: Id) -> Id {
        if hold == Id::FALSE || hold == goal || self.is_eventual(goal) {
            return goal;
        }
        if hold == Id::TRUE || hold == !goal {
            return self.eventually(goal);
        }
        // A universal operand need only hold now: u U b = b | (u & F b).
        if self.is_universal(hold) {
            let later = self.eventually(goal);
            let later = self.and(hold, later);
            return self.or(goal, later);
        }
        self.intern(Node::Until(hold, goal))
    }

    fn eventually(&mut self, goal: Id) -> Id {
        if self.is_eventual(goal) {
            return goal;
        }
        match self.view(goal) {
            // F(a U b) = F b
            View::Until { goal, strong: true, .. } => self.eventually(goal),
            // F(a M b) = F(a & b)
            View::Release { goal, hold, strong: true } => {
                let both = self.and(goal, hold);
                self.eventually(both)
            }
            // F X a = X F a
            View::Next(operand) => {
                let later = self.eventually(operand);
                self.next(later)
            }
            _ => self.intern(Node::Until(Id::TRUE, goal)),
        }
    }

    fn strong_release(&mut self, goal: Id, hold: Id) -> Id {
        // e M b = e & b, since an eventual goal that holds later holds now.
        if self.is_eventual(goal) || goal == hold || goal == !hold {
            return self.and(goal, hold);
        }
        // a M u = F a & u
        if self.is_universal(hold) {
            let later = self.eventually(goal);
            return self.and(later, hold);
        }
        self.intern(Node::StrongRelease(goal, hold))
    }

    fn yesterday(&mut self, a: Id) -> Id {
        if a == Id::FALSE { a } else { self.intern(Node::Yesterday(a)) }
    }

    fn since(&mut self, hold: Id, goal: Id) -> Id {
        // A universal goal that held once still holds.
        if hold == Id::FALSE || hold == goal || self.is_universal(goal) {
            return goal;
        }
        self.intern(Node::Since(hold, goal))
    }

    pub(crate) fn unary(&mut self, op: Unary, a: Id) -> Id {
        match op {
            Unary::Not => !a,
            Unary::Next => self.next(a),
            Unary::Eventually => self.eventually(a),
            Unary::Always => !self.eventually(!a),
            Unary::Yesterday => self.yesterday(a),
            Unary::WeakYesterday => !self.yesterday(!a),
            Unary::Once => self.since(Id::TRUE, a),
            Unary::Historically => !self.since(Id::TRUE, !a),
        }
    }

    pub(crate) fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        match op {
            Binary::And => self.and(a, b),
            Binary::Or => self.or(a, b),
            Binary::Xor => self.choose(a, !b, b),
            Binary::Implies => self.or(!a, b),
            Binary::Iff => self.choose(a, b, !b),
            Binary::Until => self.until(a, b),
            Binary::WeakUntil => !self.strong_release(!a, !b),
            Binary::Release => !self.until(!a, !b),
            Binary::StrongRelease => self.strong_release(a, b),
            Binary::Since => self.since(a, b),
            Binary::Trigger => !self.since(!a, !b),
        }
    }
}
