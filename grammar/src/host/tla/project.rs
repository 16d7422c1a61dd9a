//! The modules that a document uses, and the module that a configuration is for.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::config::{Config, Section};
use super::library;
use super::module::{File, Module};
use super::scope::Evaluator;
use crate::host::{Includes, limits};

/// The index of a file, and of a module in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ModuleId(pub(super) usize, pub(super) usize);

pub(super) struct Project<'i> {
    includes: &'i dyn Includes,
    pub(super) files: Vec<(PathBuf, Arc<File>)>,
    /// Some module uses numbers that are not whole.
    pub(super) has_reals: bool,
    /// By name. An error says why the file cannot be read.
    found: FxHashMap<String, Result<ModuleId, String>>,
}

impl<'i> Project<'i> {
    /// A module of `document` stands in for the file of its name, which may be out of date.
    pub(super) fn new(includes: &'i dyn Includes, document: Option<Arc<File>>) -> Project<'i> {
        let mut project =
            Project { includes, files: Vec::new(), has_reals: false, found: FxHashMap::default() };
        if let Some(file) = document {
            project.add(includes.path().map(PathBuf::from).unwrap_or_default(), file);
        }
        project
    }

    fn add(&mut self, path: PathBuf, file: Arc<File>) {
        let index = self.files.len();
        self.files.push((path, file.clone()));
        for (inner, module) in file.modules.iter().enumerate().filter(|(_, it)| it.parent.is_none())
        {
            let name = file.text[module.name.range()].to_owned();
            self.found.entry(name).or_insert(Ok(ModuleId(index, inner)));
        }
        for name in file.modules.iter().flat_map(Module::used).map(|it| &file.text[it.range()]) {
            self.has_reals |= matches!(name, "Reals" | "RealTime");
            if !file.modules.iter().any(|it| file.text[it.name.range()] == *name) {
                self.load(name);
            }
        }
    }

    /// Reads a module and all that it uses.
    pub(super) fn load(&mut self, name: &str) -> Option<ModuleId> {
        if !self.found.contains_key(name) {
            let read = match self.files.len() < limits::INCLUDED_FILES {
                true => self.includes.read(None, &format!("{name}.tla")),
                false => Err(format!(
                    "over {} modules are used, which is the limit",
                    limits::INCLUDED_FILES
                )),
            };
            let why = read.map(|(path, text)| self.add(path, File::remembered(text))).err();
            let why = why.unwrap_or_else(|| format!("{name}.tla holds no module of that name"));
            self.found.entry(name.to_owned()).or_insert(Err(why));
        }
        self.found[name].clone().ok()
    }

    pub(super) fn file(&self, id: ModuleId) -> &File {
        &self.files[id.0].1
    }

    pub(super) fn module(&self, id: ModuleId) -> &Module {
        &self.file(id).modules[id.1]
    }

    pub(super) fn name(&self, id: ModuleId) -> &str {
        &self.file(id).text[self.module(id).name.range()]
    }

    /// The module that `name` means in `from`.
    pub(super) fn find(&self, from: ModuleId, name: &str) -> Option<ModuleId> {
        let own = (0..self.file(from).modules.len()).map(|index| ModuleId(from.0, index));
        own.into_iter()
            .find(|&it| self.name(it) == name)
            .or_else(|| self.found.get(name)?.clone().ok())
    }

    /// `root` and the modules that it uses, however indirectly.
    pub(super) fn closure(&self, root: ModuleId) -> Vec<ModuleId> {
        let (mut all, mut seen, mut next) = (vec![root], FxHashSet::from_iter([root]), 0);
        while let Some(&id) = all.get(next) {
            let used = self.uses(id).filter_map(|name| self.find(id, name));
            all.extend(used.filter(|&it| seen.insert(it)));
            next += 1;
        }
        all
    }

    pub(super) fn uses(&self, id: ModuleId) -> impl Iterator<Item = &str> {
        self.module(id).used().map(move |span| &self.file(id).text[span.range()])
    }

    /// If `name`, as `from` uses it, is missing or needs a module that is: a note that says so.
    pub(super) fn gap(&self, from: ModuleId, name: &str) -> Option<String> {
        let is_missing = |from, name: &str| self.find(from, name).is_none() && !library::has(name);
        let missing = match self.find(from, name) {
            None => Some(name).filter(|_| is_missing(from, name)),
            Some(id) => self
                .closure(id)
                .into_iter()
                .find_map(|it| self.uses(it).find(|name| is_missing(it, name))),
        }?;
        let why = self.found.get(missing)?.clone().err()?;
        Some(format!(
            "the module `{missing}` was not read ({why}), so nothing is said that depends on its \
             names: give its folder with `-I`, or set `include_folders`"
        ))
    }

    /// TLC is told the module and the configuration apart, so their names may differ. Of the modules
    /// that define all that it names, the one whose name is nearest is taken.
    pub(super) fn module_for(&mut self, stem: &str, config: &Config) -> Option<ModuleId> {
        if let Some(stated) = config.stated_module() {
            return self.load(stated);
        }
        let namesake = self.load(stem);
        if namesake.is_some_and(|it| self.fits(it, config)) {
            return namesake;
        }
        let others = self.includes.neighbours("tla");
        let names =
            others.iter().take(limits::TLA_NEIGHBOURS).filter_map(|it| it.strip_suffix(".tla"));
        let mut ranked: Vec<(usize, &str)> =
            names.map(|name| (likeness(stem, name), name)).collect();
        ranked.sort_by_key(|&(likeness, name)| (std::cmp::Reverse(likeness), name));
        for rank in ranked.chunk_by(|a, b| a.0 == b.0) {
            let mut fitting: Vec<ModuleId> =
                rank.iter().filter_map(|(_, name)| self.load(name)).collect();
            fitting.retain(|&it| self.fits(it, config));
            // A module that only extends one that fits adds nothing to this configuration.
            let is_least = |id: &&ModuleId| fitting.iter().all(|&it| self.closure(it).contains(id));
            if !fitting.is_empty() {
                return fitting.iter().find(is_least).copied().or(namesake);
            }
        }
        namesake
    }

    /// Whether it has all that the configuration names, and gets a value for each of its constants.
    fn fits(&self, module: ModuleId, config: &Config) -> bool {
        let mut evaluator = Evaluator::new(self, module, &[]);
        let is_assigned = |name: &str| config.assignments.iter().any(|it| it.name == name);
        evaluator.constants().into_iter().all(is_assigned)
            && config
                .entries
                .iter()
                .filter(|it| it.section != Section::Other)
                .all(|it| evaluator.defines(it, config.name(it)) == Some(true))
    }
}

/// Higher for a name that is all in the stem, then for a longer common start.
fn likeness(stem: &str, name: &str) -> usize {
    let bare = name.strip_prefix("MC").unwrap_or(name);
    let common = stem.bytes().zip(name.bytes()).take_while(|(a, b)| a == b).count();
    let contained = [name, bare].into_iter().find(|it| stem.contains(it)).map_or(0, str::len);
    1_000 * contained + common
}
