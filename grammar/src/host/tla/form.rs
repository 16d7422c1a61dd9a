//! The top of a formula, seen through names, arguments and `LET`.

use super::meaning::{Level, Meaning};
use super::scope::{Binding, Evaluator, ScopeId, Term};
use super::syntax::{Bound, Definition, Node, NodeKind};
use crate::{BinaryOp, Span};

#[derive(Clone, Copy)]
pub(super) enum Form<'a> {
    /// Nothing that logic can look into.
    Closed,
    /// Brackets, a label or a `LET`.
    Group(Term<'a>),
    /// A name for this term, with its definition if it has one.
    Named(Term<'a>, Option<&'a Definition>),
    Not(Term<'a>),
    /// `/\`, `\/`, `=>` or `<=>`, with its operands in the same scope.
    Connective(BinaryOp, &'a [Node]),
    LeadsTo(Term<'a>, Term<'a>),
    If([Term<'a>; 3]),
    Always(Term<'a>),
    Eventually(Term<'a>),
    /// `[A]_v`
    Square(Step<'a>),
    /// `<<A>>_v`
    Angle(Step<'a>),
    Fair {
        is_strong: bool,
        step: Step<'a>,
    },
    Quantified {
        is_universal: bool,
        bounds: &'a [Bound],
        body: &'a Node,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub(super) action: Term<'a>,
    pub(super) subscript: Term<'a>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn level(&mut self, term: Term<'a>) -> Level {
        self.meaning(term).traits.level
    }

    pub(super) fn form(&mut self, term: Term<'a>) -> Form<'a> {
        match &term.node.kind {
            NodeKind::Group(inner) => Form::Group(term.at(inner)),
            NodeKind::Let(definitions, body) => {
                Form::Group(Term { node: body, scope: self.with_let(term.scope, definitions) })
            }
            NodeKind::Name(path) => {
                let binding = self.resolve(term.scope, path);
                self.applied(binding, &path[path.len() - 1].arguments, term.scope)
            }
            NodeKind::Binder { symbol: symbol @ (r"\A" | r"\E"), bounds, body } => {
                Form::Quantified { is_universal: *symbol == r"\A", bounds, body }
            }
            NodeKind::Operator(operation) => {
                let operands = &operation.operands[..];
                let step = |action, subscript| Step {
                    action: term.at(action),
                    subscript: term.at(subscript),
                };
                match (operation.symbol, operands) {
                    (r"/\" | r"\/", [only]) => Form::Group(term.at(only)),
                    (r"/\", _) => Form::Connective(BinaryOp::And, operands),
                    (r"\/", _) => Form::Connective(BinaryOp::Or, operands),
                    ("=>", _) => Form::Connective(BinaryOp::Implies, operands),
                    ("<=>", _) => Form::Connective(BinaryOp::Iff, operands),
                    ("~", [x]) => Form::Not(term.at(x)),
                    ("[]", [x]) => Form::Always(term.at(x)),
                    ("<>", [x]) => Form::Eventually(term.at(x)),
                    ("~>", [x, y]) => Form::LeadsTo(term.at(x), term.at(y)),
                    ("IF", [c, x, y]) => Form::If([c, x, y].map(|it| term.at(it))),
                    ("]_", [a, v]) => Form::Square(step(a, v)),
                    (">>_", [a, v]) => Form::Angle(step(a, v)),
                    (kind @ ("WF_" | "SF_"), [a, v]) => {
                        Form::Fair { is_strong: kind == "SF_", step: step(a, v) }
                    }
                    (symbol, _) => match self.overloaded(term.scope, symbol) {
                        Some(binding) => self.applied(binding, operands, term.scope),
                        None => Form::Closed,
                    },
                }
            }
            NodeKind::Literal | NodeKind::Binder { .. } => Form::Closed,
        }
    }

    /// What a name stands for, given these arguments from `caller`. Recursion stays closed.
    pub(super) fn applied(
        &mut self,
        mut binding: Binding<'a>,
        arguments: &'a [Node],
        caller: ScopeId,
    ) -> Form<'a> {
        // An operator may be handed on from parameter to parameter.
        for _ in 0..crate::host::limits::DEFINE_DEPTH {
            let (parameters, node, home, definition): (&[Span], _, _, _) = match binding {
                Binding::Argument(term) if arguments.is_empty() => return Form::Named(term, None),
                Binding::Argument(Term { node, scope }) => match &node.kind {
                    NodeKind::Binder { symbol: "LAMBDA", bounds, body } => {
                        (&bounds[0].names, &**body, scope, None)
                    }
                    NodeKind::Name(path) => {
                        binding = self.resolve(scope, path);
                        continue;
                    }
                    _ => break,
                },
                Binding::Definition(definition, home) if !definition.is_recursive => {
                    match definition.expression() {
                        Some(node) => (&definition.parameters, node, home, Some(definition)),
                        None => break,
                    }
                }
                _ => break,
            };
            if parameters.len() != arguments.len() {
                break;
            }
            let scope = self.with_arguments(home, parameters, arguments, caller);
            return Form::Named(Term { node, scope }, definition);
        }
        Form::Closed
    }

    /// The term inside any brackets and names, and its form.
    pub(super) fn peeled(&mut self, mut term: Term<'a>) -> (Term<'a>, Form<'a>) {
        for _ in 0..crate::host::limits::TLA_DEPTH {
            match self.form(term) {
                Form::Group(inner) | Form::Named(inner, _) => term = inner,
                form => return (term, form),
            }
        }
        (term, Form::Closed)
    }

    /// The body of a quantifier, for one choice of its names. `identity` tells each name from all
    /// others, given its number and its set. `suffix` does so for the reader.
    pub(super) fn instance_of(
        &mut self,
        term: Term<'a>,
        (bounds, body): (&'a [Bound], &'a Node),
        suffix: &'static str,
        mut identity: impl FnMut(Meaning) -> Meaning,
    ) -> Term<'a> {
        let mut scope = term.scope;
        for bound in bounds {
            let set: Vec<Meaning> = bound.set.iter().map(|it| self.meaning(term.at(it))).collect();
            for (index, &name) in bound.names.iter().enumerate() {
                let digest =
                    identity(Meaning::combined(bound.is_tuple.then_some(index), &set)).digest;
                scope = self.bind(
                    scope,
                    name,
                    Binding::Value(Meaning { digest, traits: Default::default() }, suffix),
                );
            }
        }
        Term { node: body, scope }
    }

    /// The same, for names that nothing else speaks of.
    pub(super) fn fresh_instance(
        &mut self,
        term: Term<'a>,
        binder: (&'a [Bound], &'a Node),
        suffix: &'static str,
    ) -> Term<'a> {
        let mut count = self.memory.fresh_names;
        let body = self.instance_of(term, binder, suffix, |_| {
            count += 1;
            Meaning::of(("fresh", count), Level::Constant)
        });
        self.memory.fresh_names = count;
        body
    }

    /// Whether the definition of this name is a tuple that has all these variables.
    pub(super) fn covers(&mut self, scope: ScopeId, name: &'a str, variables: &[&str]) -> bool {
        let binding = self.lookup(scope, name);
        let Form::Named(tuple, _) = self.applied(binding, &[], scope) else { return false };
        let (mut missing, mut pending) = (variables.to_vec(), vec![tuple]);
        while let Some(term) = pending.pop().filter(|&it| self.guarded(it, |_| ()).is_ok()) {
            let (term, _) = self.peeled(term);
            match &term.node.kind {
                NodeKind::Operator(it) if it.symbol == "<<" => {
                    pending.extend(it.operands.iter().map(|it| term.at(it)))
                }
                NodeKind::Name(path)
                    if let Binding::Variable(own) = self.resolve(term.scope, path) =>
                {
                    missing.retain(|it| *it != own)
                }
                _ => return false,
            }
        }
        missing.is_empty()
    }
}
