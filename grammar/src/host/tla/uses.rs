//! How the configurations beside a module use its definitions.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::config::{Config, is_config};
use super::conjuncts::Cut;
use super::meaning::Level;
use super::project::{ModuleId, Project};
use super::run::{Run, keyword};
use super::scope::Evaluator;
use super::syntax::Definition;
use crate::Digest;
use crate::host::tlc::{Check, Keyword, Model};
use crate::host::{Includes, limits};

/// A configuration whose module is the document or uses it.
pub(super) struct Neighbour {
    path: PathBuf,
    pub(super) config: Config,
    root: ModuleId,
}

#[derive(Default)]
pub(super) struct Use {
    /// The configurations that name it, each with what it means there.
    pub(super) checks: Vec<(Check, Digest)>,
    /// The models that check it as a property or as a conjunct of one.
    pub(super) models: Vec<Model>,
    pub(super) is_nested: bool,
    pub(super) is_specification: bool,
}

#[derive(Default)]
pub(super) struct Uses(FxHashMap<*const Definition, Use>);

pub(super) fn neighbours(
    project: &mut Project,
    includes: &dyn Includes,
    document: ModuleId,
) -> Vec<Neighbour> {
    let mut found = Vec::new();
    for name in includes.neighbours("cfg").iter().take(limits::TLA_NEIGHBOURS) {
        let Some((path, text)) = includes.read(None, name).ok().filter(|(_, text)| is_config(text))
        else {
            continue;
        };
        let config = Config::parse(text);
        let root = project.module_for(&name[..name.len() - ".cfg".len()], &config);
        if let Some(root) = root.filter(|&it| project.closure(it).contains(&document)) {
            found.push(Neighbour { path, config, root });
        }
    }
    found
}

impl Uses {
    pub(super) fn of<'a>(
        project: &'a Project,
        neighbours: &'a [Neighbour],
        document: ModuleId,
    ) -> Uses {
        let mut uses = Uses::default();
        let own: FxHashSet<*const Definition> =
            project.module(document).definitions.iter().map(std::ptr::from_ref).collect();
        // Configurations that differ only in their values share the work of reading the module.
        let mut evaluators: Vec<(&Neighbour, Evaluator)> = Vec::new();
        for neighbour in neighbours {
            let Neighbour { path, config, root } = neighbour;
            let is_alike = |(it, _): &(&Neighbour, _)| {
                it.root == *root && it.config.assignments == config.assignments
            };
            let index = evaluators.iter().position(is_alike).unwrap_or_else(|| {
                evaluators.push((neighbour, Evaluator::new(project, *root, &config.assignments)));
                evaluators.len() - 1
            });
            let mut run = Run::new(&mut evaluators[index].1, config, path);
            uses.add_specification(&run.specification);
            for (entry, keyword) in config.entries.iter().filter_map(|it| Some((it, keyword(it)?)))
            {
                let Some((definition, term)) = run.definition(entry) else { continue };
                let meaning = run.evaluator.meaning(term);
                if meaning.traits.fault.is_some()
                    || keyword == Keyword::Invariant && meaning.traits.level <= Level::State
                {
                    continue;
                }
                let cut = match own.contains(&std::ptr::from_ref(definition)) {
                    true => {
                        let (check, cut) = run.check(term, keyword, Ok(term.node.span));
                        uses.entry(definition).checks.push((check, meaning.digest));
                        cut
                    }
                    false => run.evaluator.cut(term, keyword, Err(entry.name), &[]),
                };
                uses.entry(definition).is_specification |= keyword == Keyword::Specification;
                uses.add_nested(&cut);
                for part in cut
                    .conjoined
                    .into_iter()
                    .chain([definition])
                    .filter(|_| keyword == Keyword::Property)
                {
                    uses.entry(part).models.push(run.model.clone());
                }
            }
        }
        uses
    }

    fn entry(&mut self, definition: &Definition) -> &mut Use {
        self.0.entry(definition).or_default()
    }

    pub(super) fn take(&mut self, definition: &Definition) -> Use {
        self.0.remove(&std::ptr::from_ref(definition)).unwrap_or_default()
    }

    pub(super) fn is_checked(&self, definition: &Definition) -> bool {
        self.0.get(&std::ptr::from_ref(definition)).is_some_and(|it| !it.checks.is_empty())
    }

    pub(super) fn add_nested(&mut self, cut: &Cut) {
        cut.nested.iter().for_each(|it| self.entry(it).is_nested = true);
    }

    pub(super) fn add_specification(&mut self, cut: &Cut) {
        cut.conjoined
            .iter()
            .chain(&cut.nested)
            .for_each(|it| self.entry(it).is_specification = true);
    }
}
