//! Names in a native file: which `let` each use means, and which statements can be analysed.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use ltl_grammar::native::{File, Placed, Reference, StatementKind, Summary};
use ltl_grammar::{Digest, Span};
use rustc_hash::FxHashMap;

use super::{Source, Unit};
use crate::base::code::Code;
use crate::base::finding::{Finding, Key, Related};
use crate::base::wording::{count, nearest};

pub(super) struct Resolved {
    /// The index of each `let`'s statement.
    pub(super) definitions: FxHashMap<String, usize>,
    /// The statements that are sound, as are all the definitions that they use.
    pub(super) units: Vec<Unit>,
    /// For each statement that is sound, a key that covers the definitions it uses.
    pub(super) keys: Vec<Option<Key>>,
    pub(super) errors: Vec<Finding>,
}

pub(super) fn resolve(file: &File) -> Resolved {
    let (statements, summaries) = (file.statements(), file.summaries());
    let mut resolver =
        Resolver { statements, summaries, definitions: FxHashMap::default(), errors: vec![] };
    resolver.declare();
    let uses: Vec<Option<Vec<usize>>> = (0..statements.len()).map(|at| resolver.uses(at)).collect();
    let keys = resolver.keys(&uses);
    // Whether a `let` with parameters gets a fix depends on the arguments that it is given.
    let is_user =
        |(_, used): &(_, &Option<Vec<usize>>)| used.as_ref().is_some_and(|used| !used.is_empty());
    let users = Digest::of(|hasher| {
        keys.iter().zip(&uses).filter(is_user).for_each(|(key, _)| key.hash(hasher))
    });
    let unit = |(index, summary): (usize, &Summary)| {
        let mut key = keys[index].filter(|_| summary.has_body)?;
        if summary.has_parameters {
            key = Key(Digest::of(|hasher| (key, users).hash(hasher)));
        }
        let source = Source::Native { index, kind: summary.kind, has_subject: summary.has_subject };
        Some(Unit {
            span: Span::new(0, summary.length).shifted(statements[index].offset),
            key,
            source,
        })
    };
    let mut units = Vec::with_capacity(summaries.len());
    units.extend(summaries.iter().enumerate().filter_map(unit));
    Resolved { definitions: resolver.definitions, units, keys, errors: resolver.errors }
}

struct Resolver<'a> {
    statements: &'a [Placed],
    summaries: &'a [Summary],
    definitions: FxHashMap<String, usize>,
    errors: Vec<Finding>,
}

impl Resolver<'_> {
    fn name(&self, index: usize) -> &str {
        self.statements[index].statement.name.as_ref().map_or("", |name| &name.text)
    }

    fn name_span(&self, index: usize) -> Span {
        let placed = &self.statements[index];
        placed.statement.name.as_ref().map_or(placed.span(), |n| n.span.shifted(placed.offset))
    }

    fn declare(&mut self) {
        let mut first_of =
            FxHashMap::with_capacity_and_hasher(self.statements.len(), Default::default());
        for (index, summary) in self.summaries.iter().enumerate() {
            let Some(name) = summary.name else { continue };
            match first_of.entry(name) {
                Entry::Vacant(entry) => {
                    entry.insert(index);
                    if summary.kind == StatementKind::Let {
                        self.definitions.insert(self.name(index).to_owned(), index);
                    }
                }
                Entry::Occupied(first) => {
                    let message =
                        format!("expected a new name: `{}` is already taken", self.name(index));
                    let mut error = Finding::new(Code::SyntaxError, self.name_span(index), message);
                    let span = self.name_span(*first.get());
                    error.related.push(Related::new(span, "first used here"));
                    self.errors.push(error);
                }
            }
        }
    }

    /// The definitions that a statement names. `None` if it is broken or misuses a name.
    fn uses(&mut self, index: usize) -> Option<Vec<usize>> {
        if self.summaries[index].is_broken {
            return None;
        }
        if self.definitions.is_empty() && !self.summaries[index].has_calls {
            return Some(Vec::new());
        }
        let Placed { offset, statement } = &self.statements[index];
        let (mut uses, errors_before) = (Vec::new(), self.errors.len());
        for Reference { name, span, arguments } in statement.each_reference() {
            let is_parameter = statement.parameters.iter().any(|parameter| parameter.text == name);
            let message = match self.definitions.get(name).filter(|_| !is_parameter) {
                Some(&index) => {
                    uses.push(index);
                    let definition = &self.statements[index].statement;
                    if definition.body.is_none() || definition.parameters.len() == arguments {
                        continue;
                    }
                    let expected = count(definition.parameters.len(), "argument");
                    format!("expected {expected} for `{name}`, found {arguments}")
                }
                None if arguments == 0 => continue,
                None if is_parameter => {
                    format!("`{name}` is a parameter and takes no arguments")
                }
                None => {
                    self.errors.push(self.unknown(name, span.shifted(*offset)));
                    continue;
                }
            };
            self.errors.push(Finding::new(Code::SyntaxError, span.shifted(*offset), message));
        }
        (self.errors.len() == errors_before).then_some(uses)
    }

    fn unknown(&self, name: &str, span: Span) -> Finding {
        // Each search reads every name, so a file full of errors gets them for the first few only.
        let candidates = self.definitions.keys().filter(|_| self.errors.len() < 20);
        let meant = nearest(name, candidates.map(String::as_str));
        let advice = if meant.is_some() { "" } else { ": an atom with brackets goes in quotes" };
        let message = format!("no `let` defines `{name}`{advice}");
        Finding::new(Code::UnknownName, span, message).suggesting(meant)
    }

    /// A statement's key covers those of its definitions, so they are computed first.
    fn keys(&mut self, uses: &[Option<Vec<usize>>]) -> Vec<Option<Key>> {
        let mut users: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        let mut waiting_for = vec![0; uses.len()];
        for (user, used) in uses.iter().enumerate() {
            for &definition in used.iter().flatten() {
                users.entry(definition).or_default().push(user);
                waiting_for[user] += 1;
            }
        }
        let mut keys: Vec<Option<Key>> = vec![None; uses.len()];
        let mut ready: Vec<usize> = (0..uses.len()).filter(|&at| waiting_for[at] == 0).collect();
        while let Some(index) = ready.pop() {
            let own = self.summaries[index].digest;
            keys[index] = uses[index].as_ref().and_then(|used| {
                let used: Vec<Key> = used.iter().map(|&at| keys[at]).collect::<Option<_>>()?;
                Some(Key(if used.is_empty() { own } else { Digest::of(|h| (own, used).hash(h)) }))
            });
            for &user in users.get(&index).into_iter().flatten() {
                waiting_for[user] -= 1;
                if waiting_for[user] == 0 {
                    ready.push(user);
                }
            }
        }
        self.report_cycles(uses, &waiting_for);
        keys
    }

    /// A statement that is still waiting depends on a cycle of definitions. Following its uses finds it.
    fn report_cycles(&mut self, uses: &[Option<Vec<usize>>], waiting_for: &[usize]) {
        let mut walk_of: FxHashMap<usize, usize> = FxHashMap::default();
        let next = |at: usize| uses[at].iter().flatten().copied().find(|&to| waiting_for[to] > 0);
        for start in (0..uses.len()).filter(|&at| waiting_for[at] > 0) {
            let mut at = start;
            while let (Entry::Vacant(entry), Some(to)) = (walk_of.entry(at), next(at)) {
                entry.insert(start);
                at = to;
            }
            if walk_of.get(&at) == Some(&start) {
                let through = next(at).filter(|&to| to != at);
                let through = through.map(|to| format!(", through `{}`", self.name(to)));
                let message = format!(
                    "`{}` is defined in terms of itself{}",
                    self.name(at),
                    through.unwrap_or_default()
                );
                self.errors.push(Finding::new(Code::SyntaxError, self.name_span(at), message));
            }
        }
    }
}
