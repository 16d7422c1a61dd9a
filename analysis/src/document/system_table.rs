//! The systems and views of a native file, and the files that they import.

use std::hash::Hash;
use std::sync::Arc;

use ltl_grammar::host::Includes;
use ltl_grammar::native::{File, StatementKind, Structure};
use ltl_grammar::{Digest, Name, hoa};
use rustc_hash::FxHashMap;

use super::{Source, Unit};
use crate::base::code::Code;
use crate::base::files::Surroundings;
use crate::base::finding::{Finding, Key};
use crate::base::wording::{code, nearest};

/// An imported file as it was when the document was opened, or why it cannot be used.
pub(crate) type Import = Arc<Result<(hoa::Automaton, Digest), String>>;

/// The systems and views that are sound, as is all that they use.
#[derive(Default)]
pub(crate) struct Systems {
    pub(crate) all: Vec<Declared>,
    /// By the path as written. Edits keep them, since reading one may take a while.
    pub(super) imports: FxHashMap<String, Import>,
    pub(super) has_assumption: bool,
    /// While an assumption is broken, no verdict that depends on it can be given.
    pub(super) has_broken_assumption: bool,
}

pub(crate) struct Declared {
    /// The index of its statement.
    pub(crate) statement: usize,
    /// Covers its text, its definitions and its file; for a view, also its system's.
    pub(crate) key: Key,
    pub(crate) import: Option<Import>,
    /// For a view, the index of its system.
    pub(crate) concrete: Option<usize>,
}

impl Systems {
    /// `keys` has one for each statement that is sound by itself.
    pub(super) fn resolve(
        file: &File,
        keys: &[Option<Key>],
        surroundings: &Surroundings,
        earlier: Option<&Systems>,
        errors: &mut Vec<Finding>,
    ) -> Systems {
        let mut systems = Systems::default();
        for (index, _) in file.those(|it| it.kind == StatementKind::Assume) {
            systems.has_assumption = true;
            systems.has_broken_assumption |= keys[index].is_none();
        }
        let declared: Vec<(&str, StatementKind)> = file
            .those(|it| it.kind.declares_system())
            .filter_map(|(_, placed)| {
                Some((placed.statement.name.as_ref()?.text.as_str(), placed.statement.kind))
            })
            .collect();
        for (_, placed) in file.those(|it| it.has_subject) {
            let Some(Name { span, text }) = &placed.statement.subject else { continue };
            let mut meant = None;
            let message = match declared.iter().find(|(name, _)| name == text) {
                Some((_, StatementKind::View)) if placed.statement.kind == StatementKind::View => {
                    format!("{} is a view: keep fewer events of its system instead", code(text))
                }
                Some(_) => continue,
                None => {
                    meant = nearest(text, declared.iter().map(|(name, _)| *name));
                    format!("no system or view is named {}", code(text))
                }
            };
            let error = Finding::new(Code::UnknownName, span.shifted(placed.offset), message);
            errors.push(error.suggesting(meant));
        }
        for kind in [StatementKind::System, StatementKind::View] {
            for (index, placed) in file.those(|it| it.kind == kind) {
                let (Some(own), Some(structure)) = (keys[index], &placed.statement.structure)
                else {
                    continue;
                };
                let mut declared =
                    Declared { statement: index, key: own, import: None, concrete: None };
                let mut cover = |other: Digest| {
                    declared.key = Key(Digest::of(|hasher| (own, other).hash(hasher)))
                };
                if let Structure::Imported(Name { span, text }) = structure {
                    let known = [Some(&systems), earlier]
                        .into_iter()
                        .flatten()
                        .find_map(|known| known.imports.get(text));
                    let import =
                        known.cloned().unwrap_or_else(|| Arc::new(import(surroundings, text)));
                    systems.imports.insert(text.clone(), Arc::clone(&import));
                    match &*import {
                        Ok((_, digest)) => cover(*digest),
                        Err(why) => {
                            let message = format!("{} cannot be used: {why}", code(text));
                            errors.push(Finding::new(
                                Code::SyntaxError,
                                span.shifted(placed.offset),
                                message,
                            ));
                            continue;
                        }
                    }
                    declared.import = Some(import);
                } else if let Some(subject) = &placed.statement.subject {
                    let found = systems.position(file, &subject.text);
                    let Some(concrete) = found.filter(|&at| systems.all[at].concrete.is_none())
                    else {
                        continue;
                    };
                    cover(systems.all[concrete].key.0);
                    declared.concrete = Some(concrete);
                }
                systems.all.push(declared);
            }
        }
        systems
    }

    pub(crate) fn position(&self, file: &File, name: &str) -> Option<usize> {
        let name_of =
            |declared: &Declared| file.statements()[declared.statement].statement.name.as_ref();
        self.all.iter().position(|declared| name_of(declared).is_some_and(|own| own.text == name))
    }

    /// Makes the key of each property of a system cover that system and the assumptions, and that of
    /// each named property cover whether there are any.
    pub(super) fn extend_keys(&self, file: &File, units: &mut [Unit]) {
        for unit in units.iter_mut().filter(|_| self.has_assumption) {
            if matches!(unit.source, Source::Native { kind: StatementKind::Property, .. }) {
                unit.key = Key(Digest::of(|hasher| (unit.key, "under assumptions").hash(hasher)));
            }
        }
        if self.all.is_empty() {
            return;
        }
        let is_assumption = |unit: &&Unit| {
            matches!(unit.source, Source::Native { kind: StatementKind::Assume, .. })
        };
        let assumed = Digest::of(|hasher| {
            units.iter().filter(is_assumption).for_each(|unit| unit.key.hash(hasher))
        });
        for unit in units {
            if let Source::Native { index, kind: StatementKind::Property, has_subject: true } =
                unit.source
                && let Some(subject) = &file.statements()[index].statement.subject
                && let Some(system) = self.position(file, &subject.text)
            {
                unit.key = Key(Digest::of(|hasher| {
                    (unit.key, self.all[system].key, assumed, self.has_broken_assumption)
                        .hash(hasher)
                }));
            }
        }
    }
}

fn import(surroundings: &Surroundings, name: &str) -> Result<(hoa::Automaton, Digest), String> {
    let (_, text) = surroundings.read(None, name)?;
    let automaton = hoa::parse(&text).map_err(|error| error.to_string())?;
    Ok((automaton, Digest::of(|hasher| text.hash(hasher))))
}
