//! The level of an expression, and a digest that two expressions share only if they mean the same.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::library::Builtin;
use super::project::ModuleId;
use super::scope::{Binding, Evaluator, ScopeId, Term};
use super::syntax::{Body, Bound, Definition, Node, NodeKind, Operation, Selector};
use crate::host::limits;
use crate::host::remarks::{error, note, remark};
use crate::{Digest, Remark, RemarkKind, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Level {
    #[default]
    Constant,
    State,
    Action,
    Temporal,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Traits {
    pub(super) level: Level,
    /// It uses a name that was not read, so its level may be higher.
    pub(super) is_unknown: bool,
    /// Such a name stands where a temporal formula could.
    pub(super) may_be_temporal: bool,
    /// It may depend on the state although its level does not show that, as through recursion.
    pub(super) may_vary: bool,
    /// It uses `TLCGet` or the like.
    pub(super) is_impure: bool,
    /// The index of the first fault that it depends on.
    pub(super) fault: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Meaning {
    pub(super) digest: Digest,
    pub(super) traits: Traits,
}

#[derive(Default)]
pub(super) struct Memory {
    /// What keeps an expression from being read, and where that is.
    pub(super) faults: Vec<(ModuleId, Remark)>,
    /// A definition's body with parameters of these traits.
    bodies: FxHashMap<(*const Definition, ScopeId, Vec<Traits>), Meaning>,
    open: FxHashSet<(*const Definition, ScopeId)>,
    /// How many bound names have been given an identity of their own.
    pub(super) fresh_names: usize,
    depth: usize,
    steps: usize,
}

pub(super) fn digest(parts: impl Hash) -> Digest {
    Digest::of(|hasher| parts.hash(hasher))
}

impl Traits {
    pub(super) fn join(self, other: Traits) -> Traits {
        Traits {
            level: self.level.max(other.level),
            is_unknown: self.is_unknown || other.is_unknown,
            may_be_temporal: self.may_be_temporal || other.may_be_temporal,
            may_vary: self.may_vary || other.may_vary,
            is_impure: self.is_impure || other.is_impure,
            fault: self.fault.or(other.fault),
        }
    }

    /// Whether it surely has one value throughout a behaviour.
    pub(super) fn is_rigid(self) -> bool {
        self.level == Level::Constant && !self.is_unknown && !self.may_vary && !self.is_impure
    }
}

impl Meaning {
    pub(super) fn of(identity: impl Hash, level: Level) -> Meaning {
        Meaning { digest: digest(identity), traits: Traits { level, ..Traits::default() } }
    }

    /// A form that is built from these parts, and is of no higher level than they are.
    pub(super) fn combined(form: impl Hash, parts: &[Meaning]) -> Meaning {
        let digest = Digest::of(|hasher| {
            form.hash(hasher);
            parts.iter().for_each(|part| part.digest.hash(hasher));
        });
        Meaning {
            digest,
            traits: parts.iter().fold(Traits::default(), |all, it| all.join(it.traits)),
        }
    }

    /// A built-in operator, applied in an instance's `context`.
    pub(super) fn applied(symbol: &str, operands: &[Meaning], context: usize) -> Meaning {
        // Substitution does not commute with `ENABLED`, so each instance has its own.
        let context = matches!(symbol, "ENABLED" | "WF_" | "SF_" | r"\cdot").then_some(context);
        let mut meaning = Meaning::combined((symbol, context), operands);
        let traits = &mut meaning.traits;
        traits.level = match symbol {
            "[]" | "<>" | "~>" | "-+->" | "WF_" | "SF_" => Level::Temporal,
            "'" | "UNCHANGED" | "]_" | ">>_" | r"\cdot" => traits.level.max(Level::Action),
            "ENABLED" => Level::State,
            _ => traits.level,
        };
        traits.may_be_temporal &= matches!(
            symbol,
            "~" | r"/\" | r"\/" | "=>" | "<=>" | "IF" | "CASE" | "[]" | "<>" | "~>" | "-+->"
        );
        meaning
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn meaning(&mut self, term: Term<'a>) -> Meaning {
        self.guarded(term, |it| it.fresh_meaning(term)).unwrap_or_else(|fault| Meaning {
            traits: Traits { fault: Some(fault), ..Traits::default() },
            ..Meaning::of("too large", Level::Constant)
        })
    }

    /// Does `work` on a part of `term`, unless that would pass a limit. Then it gives the fault.
    pub(super) fn guarded<T>(
        &mut self,
        term: Term<'a>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Result<T, usize> {
        self.enter(term)?;
        let result = work(self);
        self.leave();
        Ok(result)
    }

    pub(super) fn leave(&mut self) {
        self.memory.depth -= 1;
    }

    /// The first half of [`Evaluator::guarded`].
    pub(super) fn enter(&mut self, term: Term<'a>) -> Result<(), usize> {
        self.memory.steps += 1;
        let cause = match (self.memory.depth, self.memory.steps) {
            (limits::TLA_DEPTH.., _) => format!("nests over {} levels deep", limits::TLA_DEPTH),
            (_, limits::TLA_STEPS..) => format!("takes over {} steps to read", limits::TLA_STEPS),
            _ => {
                self.memory.depth += 1;
                return Ok(());
            }
        };
        let message =
            format!("with its definitions written out, the module {cause}, which is the limit");
        let known = self.memory.faults.iter().rposition(|(_, it)| it.message == message);
        Err(known.unwrap_or_else(|| self.fault(term.scope, note(term.node.span, message))))
    }

    pub(super) fn fault(&mut self, scope: ScopeId, remark: Remark) -> usize {
        self.memory.faults.push((self.frame(scope).module, remark));
        self.memory.faults.len() - 1
    }

    fn faulty(&mut self, scope: ScopeId, remark: Remark, level: Level) -> Meaning {
        let fault = Some(self.fault(scope, remark));
        Meaning { digest: digest(fault), traits: Traits { level, fault, ..Traits::default() } }
    }

    fn meanings(&mut self, scope: ScopeId, nodes: &'a [Node]) -> Vec<Meaning> {
        nodes.iter().map(|node| self.meaning(Term { node, scope })).collect()
    }

    fn fresh_meaning(&mut self, term: Term<'a>) -> Meaning {
        let Term { node, scope } = term;
        match &node.kind {
            NodeKind::Literal => Meaning::of(self.source(scope, node.span), Level::Constant),
            NodeKind::Group(inner) => self.meaning(term.at(inner)),
            NodeKind::Let(definitions, body) => {
                let scope = self.with_let(scope, definitions);
                self.meaning(Term { node: body, scope })
            }
            NodeKind::Name(path) => self.named(term, path),
            NodeKind::Operator(operation) => self.operation(term, operation),
            NodeKind::Binder { symbol, bounds, body } => self.binder(term, symbol, bounds, body),
        }
    }

    fn named(&mut self, term: Term<'a>, path: &'a [Selector]) -> Meaning {
        let last = &path[path.len() - 1];
        let arguments = self.meanings(term.scope, &last.arguments);
        let operator = match self.resolve(term.scope, path) {
            Binding::Definition(definition, home) => {
                return self.call(definition, home, &arguments);
            }
            Binding::Argument(argument) => self.meaning(argument),
            Binding::Value(meaning, _) => meaning,
            Binding::Variable(name) | Binding::Builtin(name, Builtin::Variable) => {
                Meaning::of(("name", name), Level::State)
            }
            Binding::Builtin(name, Builtin::Temporal) => {
                Meaning::of(("name", name), Level::Temporal)
            }
            Binding::Constant(name) | Binding::Builtin(name, Builtin::Constant) => {
                Meaning::of(("name", name), Level::Constant)
            }
            Binding::Builtin(name, Builtin::Impure) => Meaning {
                digest: digest(("name", name)),
                traits: Traits { is_impure: true, ..Traits::default() },
            },
            binding @ (Binding::Unknown | Binding::Part(..)) => {
                let whole = if let Binding::Part(it, home) = binding {
                    Some(self.call(it, home, &[]).traits)
                } else {
                    None
                };
                let may_be_temporal =
                    whole.is_none_or(|it| it.level == Level::Temporal || it.may_be_temporal);
                let parts: Vec<Meaning> = path[..path.len() - 1]
                    .iter()
                    .flat_map(|it| self.meanings(term.scope, &it.arguments))
                    .collect();
                let names: Vec<&str> =
                    path.iter().map(|it| self.source(term.scope, it.name)).collect();
                let own = Meaning::combined((names, self.frame(term.scope)), &parts);
                Meaning {
                    traits: Traits { is_unknown: true, may_be_temporal, ..own.traits },
                    ..own
                }
            }
            Binding::Undefined => {
                let span = path[0].name.cover(last.name);
                let message = format!("nothing defines `{}`", self.source(term.scope, span));
                self.faulty(
                    term.scope,
                    remark(RemarkKind::UnknownName, span, message),
                    Level::Constant,
                )
            }
        };
        match arguments.is_empty() {
            true => operator,
            false => Meaning::combined("call", &[&[operator], &arguments[..]].concat()),
        }
    }

    /// The body is read with names for its parameters, so no argument can be captured by its binders.
    pub(super) fn call(
        &mut self,
        definition: &'a Definition,
        home: ScopeId,
        arguments: &[Meaning],
    ) -> Meaning {
        let key = (
            std::ptr::from_ref(definition),
            home,
            arguments.iter().map(|it| it.traits).collect::<Vec<_>>(),
        );
        let body = if let Some(&known) = self.memory.bodies.get(&key) {
            known
        } else if self.memory.open.insert((key.0, home)) {
            let body = self.body(definition, home, &key.2);
            self.memory.open.remove(&(key.0, home));
            self.memory.bodies.insert(key, body);
            body
        } else {
            let own = Meaning::combined(("recursion", definition.name_span, home), arguments);
            return Meaning { traits: Traits { may_vary: true, ..own.traits }, ..own };
        };
        match arguments.is_empty() {
            true => body,
            false => Meaning { traits: body.traits, ..Meaning::combined(body.digest, arguments) },
        }
    }

    /// Those of a definition with parameters of these traits. `None` for an instance.
    pub(super) fn body_traits(
        &mut self,
        definition: &'a Definition,
        home: ScopeId,
        arguments: &[Traits],
    ) -> Option<Traits> {
        let arguments: Vec<Meaning> =
            arguments.iter().map(|&traits| Meaning { digest: digest(()), traits }).collect();
        (!matches!(definition.body, Body::Instance(_)))
            .then(|| self.call(definition, home, &arguments).traits)
    }

    fn body(&mut self, definition: &'a Definition, home: ScopeId, arguments: &[Traits]) -> Meaning {
        match &definition.body {
            Body::Expression(node) => {
                let scope = self.with_parameters(definition, home, arguments);
                self.meaning(Term { node, scope })
            }
            Body::Instance(_) => {
                let message =
                    format!("`{}` is an instance of a module, and has no value", definition.name);
                self.faulty(home, note(definition.name_span, message), Level::Constant)
            }
            Body::Broken { error, looks_temporal } => self.faulty(
                home,
                error.clone(),
                if *looks_temporal { Level::Temporal } else { Level::Constant },
            ),
        }
    }

    pub(super) fn with_parameters(
        &mut self,
        definition: &Definition,
        home: ScopeId,
        arguments: &[Traits],
    ) -> ScopeId {
        definition.parameters.iter().enumerate().fold(home, |scope, (index, &name)| {
            let traits = arguments.get(index).copied().unwrap_or_default();
            let digest = digest(("parameter", index, self.source(home, name)));
            self.bind(scope, name, Binding::Value(Meaning { digest, traits }, ""))
        })
    }

    fn operation(&mut self, term: Term<'a>, operation: &'a Operation) -> Meaning {
        let Operation { symbol, operands, .. } = operation;
        let meanings = self.meanings(term.scope, operands);
        let mut meaning = match self.overloaded(term.scope, symbol) {
            Some(Binding::Definition(definition, home)) => {
                return self.call(definition, home, &meanings);
            }
            Some(Binding::Value(operator, _)) => {
                Meaning::combined("call", &[&[operator], &meanings[..]].concat())
            }
            Some(Binding::Argument(operator)) => {
                Meaning::combined("call", &[&[self.meaning(operator)], &meanings[..]].concat())
            }
            _ if operation.is_list && meanings.len() == 1 => return meanings[0],
            _ => Meaning::applied(symbol, &meanings, self.frame(term.scope).context),
        };
        if let Some((span, message)) = misplaced_action(operation, &meanings) {
            meaning.traits.fault =
                meaning.traits.fault.or_else(|| Some(self.fault(term.scope, error(span, message))));
        }
        meaning
    }

    /// What a module or a parameter has made of an operator such as `+`.
    pub(super) fn overloaded(
        &mut self,
        scope: ScopeId,
        symbol: &'static str,
    ) -> Option<Binding<'a>> {
        let is_fixed =
            matches!(symbol, r"/\" | r"\/" | "=" | "[" | "." | "'" | r"\in" | "<<" | "!" | "IF");
        (!is_fixed)
            .then(|| self.lookup(scope, symbol))
            .filter(|it| !matches!(it, Binding::Undefined))
    }

    fn binder(
        &mut self,
        term: Term<'a>,
        symbol: &str,
        bounds: &'a [Bound],
        body: &'a Node,
    ) -> Meaning {
        let is_temporal = matches!(symbol, r"\AA" | r"\EE");
        let (mut scope, mut parts) = (term.scope, Vec::new());
        for bound in bounds {
            let set: Vec<Meaning> = bound.set.iter().map(|it| self.meaning(term.at(it))).collect();
            let names: Vec<&str> = bound.names.iter().map(|&it| self.source(scope, it)).collect();
            parts.push(Meaning::combined((&names, bound.is_tuple), &set));
            for (&span, name) in bound.names.iter().zip(names) {
                let value = Meaning::of(
                    ("bound", name),
                    if is_temporal { Level::State } else { Level::Constant },
                );
                scope = self.bind(scope, span, Binding::Value(value, ""));
            }
        }
        parts.iter_mut().for_each(|set| set.traits.may_be_temporal = false);
        parts.push(self.meaning(Term { node: body, scope }));
        let mut meaning = Meaning::combined(symbol, &parts);
        meaning.traits.may_be_temporal &= symbol.starts_with('\\');
        if is_temporal {
            meaning.traits.level = Level::Temporal;
        }
        meaning
    }
}

/// TLA+ lets an action into a temporal formula only in ways that repeating a state cannot affect.
fn misplaced_action(operation: &Operation, meanings: &[Meaning]) -> Option<(Span, &'static str)> {
    let (wanted, message) = match operation.symbol {
        "[]" => ("]_", "after `[]`, an action must be written right there as `[A]_v`"),
        "<>" => (">>_", "after `<>`, an action must be written right there as `<<A>>_v`"),
        "~>" => ("", "`~>` takes state predicates and temporal formulas, and this is an action"),
        _ => return None,
    };
    let (operand, _) =
        operation.operands.iter().zip(meanings).find(|(_, it)| it.traits.level == Level::Action)?;
    let mut inner = operand;
    while let NodeKind::Group(node) = &inner.kind {
        inner = node;
    }
    inner.operation().is_none_or(|it| it.symbol != wanted).then_some((operand.span, message))
}
