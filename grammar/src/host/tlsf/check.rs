//! Checks names and types as syfco does: in all the text, whether or not it is ever evaluated.

use rustc_hash::FxHashMap;

use super::globals::{Global, Globals};
use super::refusals::{self, SEARCHES};
use super::types::{Members, Type};
use crate::Remark;
use crate::host::comparison::{opposite, relation};
use crate::host::remarks::error;
use crate::host::syntax::{Node, Shape, Tree};

/// A definition may use one that comes after it, so types are gathered this many times first.
const ROUNDS: usize = 2;

/// The errors in the declarations and the clauses, in source order.
pub(super) fn check<'t>(
    globals: &'t Globals<'t>,
    clauses: impl Iterator<Item = &'t Tree<'t>>,
) -> Vec<Remark> {
    let mut checker = Checker::new(globals);
    for _ in 0..ROUNDS {
        checker.declarations();
    }
    checker.remarks.clear();
    checker.searches = SEARCHES;
    checker.declarations();
    clauses.for_each(|tree| _ = checker.expect(tree.root(), Type::Formula));
    checker.remarks.sort_by_key(|remark| remark.span);
    checker.remarks
}

struct Signature<'t> {
    parameters: Vec<Type<'t>>,
    result: Type<'t>,
}

struct Checker<'t> {
    globals: &'t Globals<'t>,
    signatures: FxHashMap<&'t str, Signature<'t>>,
    /// Arguments, indices and the names in patterns. The first use of one fixes its type.
    locals: FxHashMap<&'t str, Type<'t>>,
    /// Each name that was bound, with the type of the local that it hides.
    bound: Vec<(&'t str, Option<Type<'t>>)>,
    /// syfco reads the definitions before it declares the buses.
    in_definition: bool,
    in_guard: bool,
    /// How many more unknown names get a search for the name that was meant.
    searches: usize,
    remarks: Vec<Remark>,
}

impl<'t> Checker<'t> {
    fn new(globals: &'t Globals<'t>) -> Checker<'t> {
        Checker {
            globals,
            signatures: FxHashMap::default(),
            locals: FxHashMap::default(),
            bound: Vec::new(),
            in_definition: false,
            in_guard: false,
            searches: 0,
            remarks: Vec::new(),
        }
    }

    fn declarations(&mut self) {
        for name in &self.globals.order {
            let global = &self.globals.names[name];
            self.in_definition = !matches!(global, Global::Bus(_));
            match global {
                Global::Parameter(tree) | Global::Bus(tree) => {
                    self.expect(tree.root(), Type::Number);
                }
                Global::Definition { parameters, cases } => {
                    let signature = self.definition(parameters, cases);
                    self.signatures.insert(name, signature);
                }
                _ => {}
            }
        }
        self.in_definition = false;
    }

    fn definition(&mut self, parameters: &[&'t str], cases: &'t [Tree<'t>]) -> Signature<'t> {
        self.locals.extend(parameters.iter().map(|&name| (name, Type::Unknown)));
        let mut result = Type::Unknown;
        for case in cases.iter().map(Tree::root) {
            let is_guarded = case.operator() == ":";
            if is_guarded {
                self.in_guard = true;
                self.expect(case.first(), Type::Formula);
                self.in_guard = false;
            }
            let found = self.expect(if is_guarded { case.last() } else { case }, result);
            if result == Type::Unknown {
                result = found;
            }
            self.unbind(0);
        }
        let parameters = parameters.iter().map(|name| self.locals[name]).collect();
        self.locals.clear();
        Signature { parameters, result }
    }

    fn global(&self, name: &str) -> Option<&'t Global<'t>> {
        let is_hidden = |global: &&Global| {
            self.in_definition && matches!(global, Global::Bus(_) | Global::TypedBus(_))
        };
        self.globals.names.get(name).filter(|global| !is_hidden(global))
    }

    /// An index or a name in a pattern, which unlike an argument may not hide another name.
    fn bind(&mut self, node: Node<'t>, name: &'t str, found: Type<'t>) {
        let is_global = self
            .global(name)
            .is_some_and(|global| !matches!(global, Global::Enumeration(_) | Global::Broken));
        let hidden = self.locals.insert(name, found);
        if is_global || hidden.is_some() {
            let message = format!("`{name}` is already declared, and syfco needs a new name here");
            self.remarks.push(error(node.span(), message));
        }
        self.bound.push((name, hidden));
    }

    fn unbind(&mut self, keep: usize) {
        for (name, hidden) in self.bound.drain(keep..).rev() {
            match hidden {
                Some(found) => self.locals.insert(name, found),
                None => self.locals.remove(name),
            };
        }
    }

    fn expect(&mut self, node: Node<'t>, wanted: Type<'t>) -> Type<'t> {
        let found = self.infer(node);
        if !found.fits(wanted) {
            let message =
                format!("expected {}, found {}", wanted.description(), found.description());
            self.remarks.push(error(node.span(), message));
            return Type::Unknown;
        }
        self.learn(node, wanted);
        found
    }

    fn learn(&mut self, node: Node, wanted: Type<'t>) {
        let local = node.ungrouped().name().and_then(|name| self.locals.get_mut(name));
        if let Some(local @ Type::Unknown) = local {
            *local = wanted;
        }
    }

    /// Checks every child against `wanted`, and gives that.
    fn all(&mut self, node: Node<'t>, wanted: Type<'t>) -> Type<'t> {
        node.children().for_each(|child| _ = self.expect(child, wanted));
        wanted
    }

    /// Checks that the children are of one type, and gives it.
    fn alike(&mut self, node: Node<'t>, mut wanted: Type<'t>) -> Type<'t> {
        for child in node.children() {
            let found = self.expect(child, wanted);
            if matches!(wanted, Type::Unknown | Type::Set(Members::Unknown))
                && found != Type::Unknown
            {
                wanted = found;
            }
        }
        wanted
    }

    fn infer(&mut self, node: Node<'t>) -> Type<'t> {
        const SET: Type = Type::Set(Members::Unknown);
        let node = node.ungrouped();
        match (node.shape(), node.operator()) {
            (Shape::Leaf, _) => self.leaf(node),
            (Shape::Call, _) => self.call(node),
            (Shape::Index, _) => {
                let bus = node.first().name().and_then(|name| self.type_of(name));
                let wanted = bus.filter(|bus| matches!(bus, Type::TypedBus(_)));
                self.expect(node.first(), wanted.unwrap_or(Type::Bus));
                self.expect(node.last(), Type::Number);
                Type::Formula
            }
            (Shape::Set, _) => Type::set_of(self.alike(node, Type::Unknown)),
            (Shape::Progression, _) => Type::set_of(self.all(node, Type::Number)),
            (Shape::Size, _) | (Shape::Prefix, "SIZE" | "SIZEOF" | "MIN" | "MAX") => {
                let wanted = match node.operator() {
                    "SIZEOF" => Type::Bus,
                    "MIN" | "MAX" => Type::Set(Members::Numbers),
                    _ => SET,
                };
                self.expect(node.last(), wanted);
                Type::Number
            }
            (Shape::Prefix, _) if node.unary().is_some() => {
                for bound in node.arguments() {
                    match bound.operator() {
                        ":" => self.all(bound, Type::Number),
                        _ => self.expect(bound, Type::Number),
                    };
                }
                self.expect(node.last(), Type::Formula);
                Type::Formula
            }
            (Shape::Prefix, "+" | "SUM" | "*" | "PROD") => self.big_operator(node, Type::Number),
            (Shape::Prefix, "(+)" | "CUP" | "(*)" | "CAP") => self.big_operator(node, SET),
            (Shape::Prefix, _) => self.big_operator(node, Type::Formula),
            _ if node.binary().is_some() => self.all(node, Type::Formula),
            _ if relation(node).is_some() => {
                if relation(node).and_then(opposite).is_some() && !self.in_guard {
                    self.equality(node);
                } else {
                    self.all(node, Type::Number);
                }
                Type::Formula
            }
            (_, "<-" | "IN" | "ELEM") => {
                let member = self.infer(node.first());
                self.expect(node.last(), Type::set_of(member));
                Type::Formula
            }
            (_, "(+)" | "CUP" | "(*)" | "CAP" | "(-)" | "(\\)" | "SETMINUS") => {
                self.alike(node, SET)
            }
            (_, "~") if self.in_guard => {
                // What is matched is a formula, even inside a guard.
                self.in_guard = false;
                self.expect(node.first(), Type::Formula);
                self.in_guard = true;
                self.pattern(node.last());
                Type::Formula
            }
            (_, ":" | "~") => {
                self.remarks.push(refusals::misplaced_case(node));
                Type::Unknown
            }
            _ => self.all(node, Type::Number),
        }
    }

    fn pattern(&mut self, node: Node<'t>) {
        match node.name() {
            Some(name) => self.bind(node, name, Type::Formula),
            None if node.shape() == Shape::Prefix => self.pattern(node.last()),
            None => node.children().for_each(|child| self.pattern(child)),
        }
    }

    fn big_operator(&mut self, node: Node<'t>, wanted: Type<'t>) -> Type<'t> {
        let outer = self.bound.len();
        for range in node.arguments().into_iter().map(Node::ungrouped) {
            let is_membership = matches!(range.operator(), "<-" | "IN" | "ELEM");
            let lower = range.first();
            let (index, found) = if is_membership {
                (lower, self.expect(range.last(), Type::Set(Members::Unknown)).member())
            } else if relation(range).and(relation(lower)).is_some() {
                self.expect(lower.first(), Type::Number);
                self.expect(range.last(), Type::Number);
                (lower.last(), Type::Number)
            } else {
                (range, Type::Unknown)
            };
            match index.name().filter(|_| range.name().is_none()) {
                Some(name) => self.bind(index, name, found),
                None => {
                    // Which names the operand may use is not known.
                    self.remarks.push(refusals::malformed_range(range));
                    self.unbind(outer);
                    return wanted;
                }
            }
        }
        let found = self.expect(node.last(), wanted);
        self.unbind(outer);
        if found == Type::Unknown { wanted } else { found }
    }

    /// `==` compares numbers, or a typed bus with a value of its type. Two arguments of a
    /// definition may be anything, since syfco does not look at their types again.
    fn equality(&mut self, node: Node<'t>) {
        let (left, right) = (self.infer(node.first()), self.infer(node.last()));
        match (left.counterpart(), right.counterpart()) {
            (Some(for_right), Some(for_left))
                if for_right == right || left == Type::Unknown || right == Type::Unknown =>
            {
                self.learn(node.first(), for_left);
                self.learn(node.last(), for_right);
            }
            _ => self.remarks.push(refusals::equality(node, left, right, self.globals)),
        }
    }

    fn type_of(&self, name: &str) -> Option<Type<'t>> {
        if let Some(&local) = self.locals.get(name) {
            return Some(local);
        }
        Some(match self.global(name)? {
            Global::Parameter(_) => Type::Number,
            Global::Signal => Type::Formula,
            Global::Bus(_) => Type::Bus,
            Global::TypedBus(kind) => Type::TypedBus(kind.text),
            Global::EnumerationValue(kind, _) => Type::Value(kind),
            _ => self.signatures.get(name).map_or(Type::Unknown, |signature| signature.result),
        })
    }

    fn leaf(&mut self, node: Node<'t>) -> Type<'t> {
        match (node.name(), node.leaf()) {
            (Some(name), _) => self.applied(node, name, &[]),
            (_, Some("true" | "false")) => Type::Formula,
            (_, Some("otherwise" | "_")) => Type::Unknown,
            _ => Type::Number,
        }
    }

    fn call(&mut self, node: Node<'t>) -> Type<'t> {
        let arguments: Vec<Node> = node.children().skip(1).collect();
        self.applied(node, node.tokens()[0].text, &arguments)
    }

    /// A use of a name, with or without arguments.
    fn applied(&mut self, node: Node<'t>, name: &'t str, arguments: &[Node<'t>]) -> Type<'t> {
        let global = self.global(name).filter(|_| !self.locals.contains_key(name));
        let (takes, given) = match global {
            Some(Global::Definition { parameters, .. }) => (parameters.len(), arguments.len()),
            Some(Global::Broken) => (0, 0),
            _ => (0, arguments.len()),
        };
        let found = self.type_of(name);
        let remark = match (found, global) {
            (None, _) => Some(self.unknown(node.first(), name)),
            (_, Some(Global::Enumeration(_))) => Some(refusals::type_as_value(node, name)),
            _ => (takes != given).then(|| refusals::arity(node, name, takes, given)),
        };
        for (index, &argument) in arguments.iter().enumerate() {
            let signature = self.signatures.get(name).filter(|_| remark.is_none());
            let wanted = signature.and_then(|it| it.parameters.get(index).copied());
            // An argument is no part of the guard that passes it.
            let in_guard = std::mem::take(&mut self.in_guard);
            self.expect(argument, wanted.unwrap_or(Type::Unknown));
            self.in_guard = in_guard;
        }
        let found = found.filter(|_| remark.is_none());
        self.remarks.extend(remark);
        found.unwrap_or(Type::Unknown)
    }

    fn unknown(&mut self, node: Node<'t>, name: &str) -> Remark {
        if self.globals.names.contains_key(name) {
            return refusals::bus_in_definition(node, name);
        }
        let Some(searches) = self.searches.checked_sub(1) else {
            return refusals::undeclared(node, name);
        };
        self.searches = searches;
        let globals = self.globals.order.iter().filter(|known| self.global(known).is_some());
        refusals::explained_undeclared(node, name, globals.chain(self.locals.keys()).copied())
    }
}
