//! A text of any dialect, read into properties.

mod allow;
mod host;
mod moves;
mod names;
mod property;
mod system;
mod system_table;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ltl_grammar::host::{Caveats, DeclarationKind, HostFile, IncludedFile, Role};
use ltl_grammar::native::{self, Placed, StatementKind, TokenKind};
use ltl_grammar::{Dialect, Edit, Expr, Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::code::Code;
use crate::base::files::{self, Surroundings};
use crate::base::finding::{Finding, Key};
use crate::base::settings::Settings;
pub(crate) use allow::Allowances;
pub(crate) use moves::moves;
pub use property::Property;
pub use system::System;
use system_table::{Declared, Systems};

/// One version of a text. It never changes, and a clone shares it.
#[derive(Clone)]
pub struct Document(Arc<Version>);

struct Version {
    dialect: Dialect,
    surroundings: Arc<Surroundings>,
    text: String,
    syntax: Syntax,
    units: Vec<Unit>,
    remarks: Vec<Finding>,
    /// The indices of the remarks on surprising parses, in source order.
    surprises: Vec<usize>,
}

enum Syntax {
    Native { file: native::File, definitions: FxHashMap<String, usize>, systems: Systems },
    Host(HostFile),
    TooLarge,
}

/// What a [`Property`] is made from. Spans inside `source` count from the start of `span`.
pub(crate) struct Unit {
    pub(crate) span: Span,
    pub(crate) key: Key,
    pub(crate) source: Source,
}

pub(crate) enum Source {
    /// The index of a statement whose body is well formed.
    Native {
        index: usize,
        kind: StatementKind,
        has_subject: bool,
    },
    Host(Box<HostSource>),
}

pub(crate) struct HostSource {
    pub(crate) name: Option<Name>,
    pub(crate) role: Role,
    pub(crate) scope: String,
    pub(crate) formula: Expr,
    pub(crate) caveats: Caveats,
}

impl Document {
    /// `path` tells where included files are looked for.
    pub fn new(dialect: Dialect, text: String, path: Option<&Path>) -> Document {
        Document::with_settings(dialect, text, path, &Settings::default())
    }

    /// As [`Document::new`], with the macros and include folders of `settings`.
    pub fn with_settings(
        dialect: Dialect,
        text: String,
        path: Option<&Path>,
        settings: &Settings,
    ) -> Document {
        let surroundings = Surroundings {
            path: path.map(Path::to_owned),
            defines: settings.defines.clone(),
            include_folders: settings.include_folders.clone(),
            include_files: settings.include_files.clone(),
            packages: settings.packages.clone(),
        };
        Document::read(dialect, text, Arc::new(surroundings), None, None)
    }

    /// The next version. Each edit's span is a place in the text that the edits before it leave.
    #[must_use]
    pub fn edited(&self, edits: &[Edit]) -> Document {
        let (mut text, mut file) = (self.0.text.clone(), self.native().cloned());
        for edit in edits {
            let start = text.floor_char_boundary(edit.span.start);
            let removed = Span::new(start, text.floor_char_boundary(edit.span.end).max(start));
            text.replace_range(removed.range(), &edit.text);
            file = file.filter(|_| text.len() <= files::MAX_FILE_SIZE);
            if let Some(file) = &mut file {
                file.edit(&text, removed, edit.text.len());
            }
        }
        Document::read(self.0.dialect, text, self.0.surroundings.clone(), file, self.system_table())
    }

    fn read(
        dialect: Dialect,
        text: String,
        surroundings: Arc<Surroundings>,
        parsed: Option<native::File>,
        earlier: Option<&Systems>,
    ) -> Document {
        let (syntax, units, remarks) = if text.len() > files::MAX_FILE_SIZE {
            let refusal = Finding::new(Code::SyntaxError, Span::default(), files::too_large());
            (Syntax::TooLarge, Vec::new(), vec![refusal])
        } else if let Some(file) = ltl_grammar::host::read_with_defines(
            dialect,
            &text,
            &*surroundings,
            &surroundings.defines,
        ) {
            let remarks = host::remarks(&file);
            let units = host::units(dialect, &text, &file);
            (Syntax::Host(file), units, remarks)
        } else {
            let file = parsed.unwrap_or_else(|| native::File::parse(&text));
            let names::Resolved { definitions, mut units, keys, mut errors } =
                names::resolve(&file);
            let systems = Systems::resolve(&file, &keys, &surroundings, earlier, &mut errors);
            systems.extend_keys(&file, &mut units);
            let remarks: Vec<Finding> = file.remarks().into_iter().map(Finding::from).collect();
            // For `next(a)` or `AG(a)`, the reader's own message is more useful than "no such `let`".
            let unknown_in = |finding: &Finding| {
                let is_before = |placed: &Placed| placed.offset <= finding.span.start;
                (finding.code == Code::UnknownName)
                    .then(|| file.statements().partition_point(is_before))
            };
            let explained: FxHashSet<usize> = remarks.iter().filter_map(unknown_in).collect();
            errors.retain(|error| unknown_in(error).is_none_or(|at| !explained.contains(&at)));
            errors.extend(remarks);
            (Syntax::Native { file, definitions, systems }, units, errors)
        };
        let mut surprises: Vec<usize> =
            (0..remarks.len()).filter(|&index| remarks[index].is_surprise()).collect();
        surprises.sort_by_key(|&index| remarks[index].span.start);
        Document(Arc::new(Version {
            dialect,
            surroundings,
            text,
            syntax,
            units,
            remarks,
            surprises,
        }))
    }

    /// Another text, read as this one was.
    #[must_use]
    pub fn with_text(&self, text: String) -> Document {
        Document::read(self.0.dialect, text, self.0.surroundings.clone(), None, self.system_table())
    }

    /// A file that this one includes, read by itself with the same dialect and flags.
    pub(crate) fn reading(&self, file: &IncludedFile) -> Document {
        let path = Some(file.path.clone());
        let surroundings = Surroundings { path, ..Surroundings::clone(&self.0.surroundings) };
        Document::read(self.0.dialect, file.text.clone(), Arc::new(surroundings), None, None)
    }

    /// Where it is on disk, in the form that the paths of included files have.
    pub(crate) fn real_path(&self) -> Option<PathBuf> {
        let path = self.0.surroundings.path.as_ref()?;
        Some(path.canonicalize().unwrap_or_else(|_| path.clone()))
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    pub fn dialect(&self) -> Dialect {
        self.0.dialect
    }

    pub fn native(&self) -> Option<&native::File> {
        match &self.0.syntax {
            Syntax::Native { file, .. } => Some(file),
            _ => None,
        }
    }

    fn system_table(&self) -> Option<&Systems> {
        match &self.0.syntax {
            Syntax::Native { systems, .. } => Some(systems),
            _ => None,
        }
    }

    pub(crate) fn has_assumption(&self) -> bool {
        self.system_table().is_some_and(|systems| systems.has_assumption)
    }

    pub(crate) fn has_broken_assumption(&self) -> bool {
        self.system_table().is_some_and(|systems| systems.has_broken_assumption)
    }

    pub(crate) fn declared_systems(&self) -> &[Declared] {
        self.system_table().map_or(&[], |systems| &systems.all)
    }

    pub fn host(&self) -> Option<&HostFile> {
        match &self.0.syntax {
            Syntax::Host(file) => Some(file),
            _ => None,
        }
    }

    /// Whether it only names formulas, which a module defines.
    pub(crate) fn is_configuration(&self) -> bool {
        self.host().is_some_and(|file| file.facts.root.is_some())
    }

    pub(crate) fn has_definitions(&self) -> bool {
        matches!(&self.0.syntax, Syntax::Native { definitions, .. } if !definitions.is_empty())
    }

    /// The native `let` of this name.
    pub fn definition(&self, name: &str) -> Option<&Placed> {
        match &self.0.syntax {
            Syntax::Native { file, definitions, .. } if !definitions.is_empty() => {
                definitions.get(name).map(|&index| &file.statements()[index])
            }
            _ => None,
        }
    }

    /// Whether a text has the name of one of a model's macros or `DEFINE`s.
    pub(crate) fn names_definition(&self, text: &str) -> bool {
        let Some(file) = self.host().filter(|_| self.dialect().language().has_preprocessor) else {
            return false;
        };
        let words: Vec<&str> = words(text).collect();
        let is_named = |name: &str| {
            if name.contains('.') { text.contains(name) } else { words.contains(&name) }
        };
        file.declarations.iter().any(|declared| {
            declared.kind == DeclarationKind::Definition && is_named(&declared.name)
        })
    }

    /// Whether a text has a name whose meaning depends on the preprocessor's flags.
    pub(crate) fn names_conditional(&self, text: &str) -> bool {
        let names =
            self.host().map(|file| &file.facts.conditional_names).filter(|it| !it.is_empty());
        names.is_some_and(|names| words(text).any(|word| names.contains(word)))
    }

    /// How many properties are passed over or cannot be read.
    pub(crate) fn skipped(&self) -> usize {
        let Some(file) = self.native() else {
            return self.host().map_or(0, |file| file.facts.skipped);
        };
        let is_property =
            |kind: StatementKind| kind != StatementKind::Let && !kind.declares_system();
        let written = file.those(|it| is_property(it.kind));
        written.count() - self.properties().filter(|property| !property.is_definition()).count()
    }

    /// In source order.
    pub fn comments(&self) -> Vec<Span> {
        match &self.0.syntax {
            Syntax::Native { .. } => native_comments(self.text()),
            Syntax::Host(file) => file.comments.clone(),
            Syntax::TooLarge => Vec::new(),
        }
    }

    /// The findings that need no solving: syntax errors, unknown names and surprising parses.
    pub fn remarks(&self) -> Vec<Finding> {
        self.0.remarks.clone()
    }

    pub(crate) fn each_remark(&self) -> impl Iterator<Item = &Finding> {
        self.0.remarks.iter()
    }

    /// The remarks on surprising parses that start inside a span.
    pub(crate) fn surprises_in(&self, span: Span) -> impl Iterator<Item = &Finding> {
        let Version { remarks, surprises, .. } = &*self.0;
        let first = surprises.partition_point(|&index| remarks[index].span.start < span.start);
        let later = surprises[first..].iter().map(|&index| &remarks[index]);
        later.take_while(move |remark| remark.span.start < span.end)
    }

    /// Every well-formed property, assumption and definition, in source order.
    pub fn properties(&self) -> impl ExactSizeIterator<Item = Property<'_>> {
        (0..self.0.units.len()).map(|index| self.property(index))
    }

    /// # Panics
    /// If there are not that many properties.
    pub fn property(&self, index: usize) -> Property<'_> {
        Property::new(self, index, &self.0.units[index])
    }

    pub fn property_at(&self, offset: usize) -> Option<Property<'_>> {
        let index =
            self.0.units.partition_point(|unit| unit.span.start <= offset).checked_sub(1)?;
        self.0.units[index].span.touches(offset).then(|| self.property(index))
    }
}

/// The names in a text of a host. A `-` may be part of a name or an operator, so both are given.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let runs = text.split(|c: char| !c.is_alphanumeric() && !"_$#-".contains(c));
    runs.flat_map(|run| std::iter::once(run).chain(run.split('-')))
}

pub(crate) fn native_comments(text: &str) -> Vec<Span> {
    let tokens = native::tokens(text).into_iter();
    tokens.filter(|token| token.kind == TokenKind::Comment).map(|token| token.span).collect()
}
