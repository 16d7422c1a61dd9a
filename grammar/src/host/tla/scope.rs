//! What each name means: parameters, `LET`, `EXTENDS`, `INSTANCE` and a configuration's replacements.

use rustc_hash::{FxHashMap, FxHashSet};

use super::config::{self, Assignment, Section};
use super::library::{self, Builtin};
use super::meaning::{Meaning, Memory};
use super::module::{Entry, Import};
use super::project::{ModuleId, Project};
use super::syntax::{Body, Definition, Instance, Node, Selector};
use crate::Span;
use crate::host::limits;

/// An expression, with what its names mean.
#[derive(Clone, Copy)]
pub(super) struct Term<'a> {
    pub(super) node: &'a Node,
    pub(super) scope: ScopeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ScopeId(usize);

/// A module as one `INSTANCE` sees it. The first context is that of no instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub(super) module: ModuleId,
    pub(super) context: usize,
}

#[derive(Clone, Copy)]
struct Scope<'a> {
    frame: Frame,
    locals: Option<(Locals<'a>, ScopeId)>,
    has_arguments: bool,
}

#[derive(Clone, Copy)]
enum Locals<'a> {
    One(&'a str, Binding<'a>),
    Let(&'a [Definition]),
}

#[derive(Clone, Copy)]
pub(super) enum Binding<'a> {
    /// A bound name or a parameter that stands for any value, with what tells it from its namesakes.
    Value(Meaning, &'static str),
    Argument(Term<'a>),
    Definition(&'a Definition, ScopeId),
    /// Some part of a definition, as in `Inv!2`.
    Part(&'a Definition, ScopeId),
    Variable(&'a str),
    Constant(&'a str),
    Builtin(&'a str, Builtin),
    /// It may come from a module that was not read.
    Unknown,
    Undefined,
}

/// Works out meanings for one root module and one set of replacements.
pub(super) struct Evaluator<'a> {
    pub(super) project: &'a Project<'a>,
    pub(super) root: ModuleId,
    assignments: &'a [Assignment],
    scopes: Vec<Scope<'a>>,
    frames: FxHashMap<Frame, ScopeId>,
    /// Each `INSTANCE`, with the scope that it stands in.
    contexts: Vec<Option<(&'a Instance, ScopeId)>>,
    context_of: FxHashMap<(*const Instance, ScopeId), usize>,
    /// `None` while it is being looked for, so that a cycle of modules ends.
    globals: FxHashMap<(Frame, &'a str), Option<Binding<'a>>>,
    pub(super) memory: Memory,
}

impl<'a> Term<'a> {
    pub(super) fn at(self, node: &'a Node) -> Term<'a> {
        Term { node, ..self }
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(
        project: &'a Project<'a>,
        root: ModuleId,
        assignments: &'a [Assignment],
    ) -> Evaluator<'a> {
        let (scopes, frames, context_of, globals, memory) = Default::default();
        Evaluator {
            project,
            root,
            assignments,
            scopes,
            frames,
            contexts: vec![None],
            context_of,
            globals,
            memory,
        }
    }

    pub(super) fn frame(&self, scope: ScopeId) -> Frame {
        self.scopes[scope.0].frame
    }

    /// Whether a parameter in this scope stands for an expression from elsewhere.
    pub(super) fn has_arguments(&self, scope: ScopeId) -> bool {
        self.scopes[scope.0].has_arguments
    }

    pub(super) fn is_top(&self, scope: ScopeId) -> bool {
        self.scopes[scope.0].locals.is_none()
    }

    pub(super) fn source(&self, scope: ScopeId, span: Span) -> &'a str {
        &self.project.file(self.frame(scope).module).text[span.range()]
    }

    pub(super) fn top(&mut self) -> ScopeId {
        self.scope_of(Frame { module: self.root, context: 0 })
    }

    fn scope_of(&mut self, frame: Frame) -> ScopeId {
        *self.frames.entry(frame).or_insert_with(|| {
            self.scopes.push(Scope { frame, locals: None, has_arguments: false });
            ScopeId(self.scopes.len() - 1)
        })
    }

    fn extend(&mut self, outer: ScopeId, locals: Locals<'a>) -> ScopeId {
        let Scope { frame, has_arguments, .. } = self.scopes[outer.0];
        let has_arguments = has_arguments || matches!(locals, Locals::One(_, Binding::Argument(_)));
        self.scopes.push(Scope { frame, locals: Some((locals, outer)), has_arguments });
        ScopeId(self.scopes.len() - 1)
    }

    pub(super) fn bind(&mut self, outer: ScopeId, name: Span, binding: Binding<'a>) -> ScopeId {
        self.extend(outer, Locals::One(self.source(outer, name), binding))
    }

    pub(super) fn with_let(&mut self, outer: ScopeId, definitions: &'a [Definition]) -> ScopeId {
        self.extend(outer, Locals::Let(definitions))
    }

    /// `scope` with each parameter standing for its argument, which is a term of `caller`.
    pub(super) fn with_arguments(
        &mut self,
        scope: ScopeId,
        parameters: &[Span],
        arguments: &'a [Node],
        caller: ScopeId,
    ) -> ScopeId {
        let bind = |scope, (&name, node)| {
            self.bind(scope, name, Binding::Argument(Term { node, scope: caller }))
        };
        parameters.iter().zip(arguments).fold(scope, bind)
    }

    /// Whether the root module defines what an entry names. `None` if a missing module might.
    pub(super) fn defines(&mut self, entry: &config::Entry, name: &'a str) -> Option<bool> {
        let top = self.top();
        match self.lookup(top, name) {
            Binding::Unknown => None,
            Binding::Undefined => Some(false),
            Binding::Builtin(..) => {
                Some(matches!(entry.section, Section::Constant | Section::Other))
            }
            _ => Some(true),
        }
    }

    pub(super) fn lookup(&mut self, mut scope: ScopeId, name: &'a str) -> Binding<'a> {
        while let Some((locals, outer)) = self.scopes[scope.0].locals {
            match locals {
                Locals::One(own, binding) if own == name => return binding,
                Locals::Let(all) if let Some(own) = all.iter().find(|it| it.name == name) => {
                    return Binding::Definition(own, scope);
                }
                _ => scope = outer,
            }
        }
        self.global(self.frame(scope), name)
    }

    /// What the last name of `I!J!x` means.
    pub(super) fn resolve(&mut self, scope: ScopeId, path: &'a [Selector]) -> Binding<'a> {
        let mut binding = self.lookup(scope, self.source(scope, path[0].name));
        for (instance, member) in path.iter().zip(&path[1..]) {
            let Binding::Definition(definition, home) = binding else { return Binding::Unknown };
            let inner = match &definition.body {
                Body::Instance(inner) => inner,
                Body::Broken { .. } => return binding,
                Body::Expression(_) => return Binding::Part(definition, home),
            };
            let home =
                self.with_arguments(home, &definition.parameters, &instance.arguments, scope);
            let name = self.source(scope, member.name);
            binding = match self.instantiate(inner, home) {
                Some(frame) => self.global(frame, name),
                None => from_library(self.source(home, inner.module), name)
                    .unwrap_or(Binding::Undefined),
            };
        }
        binding
    }

    fn instantiate(&mut self, instance: &'a Instance, scope: ScopeId) -> Option<Frame> {
        let module =
            self.project.find(self.frame(scope).module, self.source(scope, instance.module))?;
        let outer = |context: &usize| Some(self.frame(self.contexts[*context]?.1).context);
        let depth = std::iter::successors(Some(self.frame(scope).context), outer).count();
        if depth > limits::INCLUDE_DEPTH || self.contexts.len() > limits::TLA_INSTANCES {
            return None;
        }
        let context = *self.context_of.entry((instance, scope)).or_insert_with(|| {
            self.contexts.push(Some((instance, scope)));
            self.contexts.len() - 1
        });
        Some(Frame { module, context })
    }

    fn global(&mut self, frame: Frame, name: &'a str) -> Binding<'a> {
        if let Some(known) = self.globals.get(&(frame, name)) {
            return known.unwrap_or(Binding::Undefined);
        }
        self.globals.insert((frame, name), None);
        let mut fallback = None;
        let found = self.search(frame, name, Reach::Own, &mut fallback, &mut FxHashSet::default());
        let found = found.or_else(|| {
            let parent = ModuleId(frame.module.0, self.project.module(frame.module).parent?);
            let context = self.contexts[frame.context].map_or(0, |(_, it)| self.frame(it).context);
            Some(self.global(Frame { module: parent, context }, name))
        });
        let found = found.or(fallback).unwrap_or(match name {
            "BOOLEAN" | "STRING" => Binding::Builtin(name, Builtin::Constant),
            _ => Binding::Undefined,
        });
        let binding = self.replaced(frame, name, found);
        self.globals.insert((frame, name), Some(binding));
        binding
    }

    /// What the configuration puts in the place of a constant or a definition.
    fn replaced(&mut self, frame: Frame, name: &'a str, found: Binding<'a>) -> Binding<'a> {
        let (home, is_declared_here) = match found {
            Binding::Definition(_, scope) => (self.frame(scope), self.frame(scope).context == 0),
            Binding::Constant(own) => (frame, own == name),
            Binding::Builtin(..) => (frame, true),
            _ => return found,
        };
        let applies = |it: &&Assignment| {
            it.name == name
                && it
                    .module
                    .as_ref()
                    .map_or(is_declared_here, |it| it == self.project.name(home.module))
        };
        match self.assignments.iter().find(applies) {
            None => found,
            Some(Assignment { replacement: Some(other), .. }) if other != name => {
                self.global(Frame { module: self.root, context: 0 }, other)
            }
            Some(_) => Binding::Constant(name),
        }
    }

    /// `fallback` gets what the name is if no module that was read has it.
    fn search(
        &mut self,
        frame: Frame,
        name: &'a str,
        reach: Reach,
        fallback: &mut Option<Binding<'a>>,
        seen: &mut FxHashSet<Frame>,
    ) -> Option<Binding<'a>> {
        seen.insert(frame).then_some(())?;
        let (module, scope) = (self.project.module(frame.module), self.scope_of(frame));
        match module.names.get(name) {
            Some(&Entry::Definition(index))
                if reach == Reach::Own || !module.definitions[index].is_local =>
            {
                return Some(Binding::Definition(&module.definitions[index], scope));
            }
            Some(Entry::Constant) if reach != Reach::Instanced => {
                return Some(self.parameter(frame, name, Binding::Constant(name)));
            }
            Some(Entry::Variable(_)) if reach != Reach::Instanced => {
                return Some(self.parameter(frame, name, Binding::Variable(name)));
            }
            _ => {}
        }
        module.imports.iter().find_map(|import| {
            let (used, inner, reach) = match import {
                Import::Extends(used) => {
                    let module = self.project.find(frame.module, self.source(scope, *used));
                    (
                        *used,
                        module.map(|module| Frame { module, ..frame }),
                        reach.max(Reach::Extended),
                    )
                }
                Import::Instance { is_local: true, .. } if reach != Reach::Own => return None,
                Import::Instance { instance, .. } => {
                    (instance.module, self.instantiate(instance, scope), Reach::Instanced)
                }
            };
            if let Some(inner) = inner {
                return self.search(inner, name, reach, fallback, seen);
            }
            let used = self.source(scope, used);
            let found = from_library(used, name);
            if library::lookup(used, name).is_some() {
                return found;
            }
            if !matches!(fallback, Some(Binding::Unknown)) {
                *fallback = found.or(*fallback);
            }
            None
        })
    }

    /// In an instance, a constant or variable that `WITH` leaves out stands for its namesake outside.
    fn parameter(&mut self, frame: Frame, name: &'a str, own: Binding<'a>) -> Binding<'a> {
        let Some((instance, scope)) = self.contexts[frame.context] else { return own };
        match instance.substitutions.iter().find(|(substituted, _)| substituted == name) {
            Some((_, node)) => Binding::Argument(Term { node, scope }),
            None => self.lookup(scope, name),
        }
    }

    /// The root module and those that it extends, however indirectly. Each comes after those that it extends.
    pub(super) fn extended(&self) -> Vec<ModuleId> {
        fn visit(
            project: &Project,
            id: ModuleId,
            seen: &mut FxHashSet<ModuleId>,
            all: &mut Vec<ModuleId>,
        ) {
            if seen.insert(id) {
                let names =
                    project.module(id).extended().map(|it| &project.file(id).text[it.range()]);
                names
                    .filter_map(|it| project.find(id, it))
                    .for_each(|it| visit(project, it, seen, all));
                all.push(id);
            }
        }
        let mut all = Vec::new();
        visit(self.project, self.root, &mut FxHashSet::default(), &mut all);
        all
    }

    /// Those of the root module, each with its declaration, in the order of those.
    pub(super) fn variables(&self) -> Vec<(ModuleId, Span, &'a str)> {
        let (project, mut all) = (self.project, Vec::new());
        for module in self.extended() {
            let start = all.len();
            all.extend(project.module(module).names.iter().filter_map(
                |(name, entry)| match entry {
                    Entry::Variable(span) => Some((module, *span, name.as_str())),
                    _ => None,
                },
            ));
            all[start..].sort_by_key(|it| it.1);
            all.extend(project.uses(module).any(|it| it == "RealTime").then_some((
                module,
                Span::default(),
                "now",
            )));
        }
        all
    }

    pub(super) fn constants(&self) -> Vec<&'a str> {
        let names = self.extended().into_iter().flat_map(|it| &self.project.module(it).names);
        names
            .filter(|(_, entry)| matches!(entry, Entry::Constant))
            .map(|(name, _)| name.as_str())
            .collect()
    }
}

/// How a module is reached, which decides what it shows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Own,
    /// Its `LOCAL` names are hidden.
    Extended,
    /// So are its constants and variables.
    Instanced,
}

/// A name of a module that is in no file.
fn from_library<'a>(module: &str, name: &'a str) -> Option<Binding<'a>> {
    let is_word = name.starts_with(|it: char| it.is_alphanumeric() || it == '_');
    match library::lookup(module, name) {
        Some(kind) => Some(Binding::Builtin(name, kind)),
        None if matches!(name, "BOOLEAN" | "STRING") || !is_word => None,
        None if library::is_open(module) => {
            let kind = Some(library::kind(name)).filter(|&it| it == Builtin::Impure);
            Some(Binding::Builtin(name, kind.unwrap_or(Builtin::Constant)))
        }
        None => (!library::has(module)).then_some(Binding::Unknown),
    }
}
