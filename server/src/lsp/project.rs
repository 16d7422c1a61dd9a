//! The requests that look beyond one file: definitions and references across includes, and the
//! symbols of the workspace.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::*;
use ltl_analysis::ide::{self, Place, Project};
use ltl_analysis::{Dialect, Document, Encoding, Settings};
use rustc_hash::{FxHashMap, FxHashSet};

use super::answers;
use super::query::Query;
use super::revision::{Revision, parse};
use super::session::Session;
use super::text::Text;

/// A workspace may be a home folder, so only this many of its entries are looked at.
const MAX_ENTRIES: usize = 50_000;
const MAX_SYMBOLS: usize = 1_000;

/// The files of the workspace, as they were when a request came.
pub(super) struct Files {
    pub(super) session: Arc<Session>,
    pub(super) root: PathBuf,
    pub(super) editor: Settings,
    pub(super) open: Vec<Arc<Revision>>,
}

impl Files {
    pub(super) fn definitions(&self, query: &Query, position: Position) -> Option<Vec<Location>> {
        let (document, offset) = (query.document(), query.offset(position));
        let own = ide::occurrences(document, offset).and_then(|name| name.declaration);
        if let Some(span) = own {
            return Some(vec![query.revision.location(span)]);
        }
        // Most names are declared in what the file includes, which needs no search of the workspace.
        let found = |project: Project| Some(self.locations(project.definitions(offset)));
        let near = found(Project::new([document.clone()])).filter(|it| !it.is_empty());
        near.or_else(|| found(self.around(query)?)).filter(|it| !it.is_empty())
    }

    pub(super) fn references(
        &self,
        query: &Query,
        position: Position,
        with_declaration: bool,
    ) -> Option<Vec<Location>> {
        let Some(project) = self.around(query) else {
            return answers::references(query, position, with_declaration);
        };
        let offset = query.offset(position);
        let declarations = if with_declaration { project.definitions(offset) } else { Vec::new() };
        Some(self.locations([declarations, project.uses(offset)].concat()))
    }

    /// The symbols whose names hold the letters of `sought` in order, in any letter case.
    pub(super) fn symbols(&self, sought: &str) -> Vec<SymbolInformation> {
        let matches = |name: &str| {
            let mut letters = name.chars().flat_map(char::to_lowercase);
            sought.chars().flat_map(char::to_lowercase).all(|next| letters.any(|it| it == next))
        };
        let project = Project::new(self.documents(&self.root, |_, _| true));
        let saved = project.members().filter_map(|(path, it)| Some((self.uri(path)?, it)));
        let untitled = self.open.iter().filter(|it| it.path().is_none());
        let all = saved.chain(untitled.map(|it| (it.uri.clone(), it.document())));
        let found = all.flat_map(|(uri, document)| {
            let text = Text::new(document.text(), self.session.support.encoding);
            let symbols = ide::symbols(document).into_iter().filter(|it| matches(&it.name));
            symbols.map(move |symbol| {
                let location = Location::new(uri.clone(), text.range(symbol.span));
                answers::flat_symbol(symbol, location)
            })
        });
        found.take(MAX_SYMBOLS).collect()
    }

    /// The document with the files that could include it. `None` if its dialect has no includes.
    fn around(&self, query: &Query) -> Option<Project> {
        let (own, dialect) = (query.revision.path()?, query.document().dialect());
        dialect.language().has_preprocessor.then_some(())?;
        let is_inside = self.root.is_absolute() && own.starts_with(&self.root);
        let folder = if is_inside { &self.root } else { own.parent()? };
        let others = self.documents(folder, |it, text| it == dialect && text.contains("include"));
        Some(Project::new(std::iter::once(query.document().clone()).chain(others)))
    }

    /// The open documents and the files in `folder` that are `wanted`, given the dialect and the text.
    fn documents(&self, folder: &Path, wanted: impl Fn(Dialect, &str) -> bool) -> Vec<Document> {
        let open: FxHashSet<PathBuf> = self.open.iter().filter_map(|it| real_path(it)).collect();
        let entries = ignore::WalkBuilder::new(folder).require_git(false).build();
        let mut paths: Vec<PathBuf> =
            entries.take(MAX_ENTRIES).flatten().map(ignore::DirEntry::into_path).collect();
        paths.sort();
        let closed = paths.into_iter().filter_map(|path| {
            let dialect = Dialect::of_path(&path).filter(|it| !it.language().is_translated)?;
            (path.is_file() && !open.contains(&path.canonicalize().ok()?)).then_some(())?;
            let (text, _) = Encoding::read(std::fs::File::open(&path).ok()?).ok()?;
            wanted(dialect.for_text(&text), &text)
                .then(|| parse(dialect, text, Some(&path), &self.editor))
        });
        let edited = self.open.iter().map(|it| it.document().clone());
        edited.filter(|it| wanted(it.dialect(), it.text())).chain(closed).collect()
    }

    fn locations(&self, places: Vec<Place>) -> Vec<Location> {
        let mut texts = FxHashMap::default();
        let locate = |Place { file, text, span }| {
            let read = || Text::new(text, self.session.support.encoding);
            let text = texts.entry(text.as_ptr()).or_insert_with(read);
            Some(Location::new(self.uri(file)?, text.range(span)))
        };
        places.into_iter().filter_map(locate).collect()
    }

    /// An open file keeps the name that the editor knows it by, which may go through a link.
    fn uri(&self, path: &Path) -> Option<Url> {
        let open = self.open.iter().find(|it| real_path(it).as_deref() == Some(path));
        open.map(|it| it.uri.clone()).or_else(|| Url::from_file_path(path).ok())
    }
}

fn real_path(revision: &Revision) -> Option<PathBuf> {
    revision.path().map(|path| path.canonicalize().unwrap_or(path))
}
