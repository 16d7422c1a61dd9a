//! Navigation among files that include one another.

use std::path::{Path, PathBuf};

use ltl_grammar::Span;
use ltl_grammar::host::IncludedFile;
use rustc_hash::FxHashSet;

use super::names;
use crate::document::Document;

/// A span, and the file that it is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place<'a> {
    pub file: &'a Path,
    /// The text that the span counts in.
    pub text: &'a str,
    pub span: Span,
}

/// Host files that may include one another. The first is the one that is asked about.
pub struct Project(Vec<(PathBuf, Document)>);

impl Project {
    /// Also takes in the files that these include, whatever their names. A document that is not on
    /// disk is left out.
    pub fn new(documents: impl IntoIterator<Item = Document>) -> Project {
        let located = |document: Document| Some((document.real_path()?, document));
        let mut members: Vec<_> = documents.into_iter().filter_map(located).collect();
        let mut seen = FxHashSet::default();
        members.retain(|(path, _)| seen.insert(path.clone()));
        for (_, includer) in members.clone() {
            for file in included(&includer) {
                if seen.insert(file.path.clone()) {
                    members.push((file.path.clone(), includer.reading(file)));
                }
            }
        }
        Project(members)
    }

    pub fn members(&self) -> impl Iterator<Item = (&Path, &Document)> {
        self.0.iter().map(|(path, document)| (path.as_path(), document))
    }

    /// The file that an `#include` names, or the declarations of the name at `offset`. There are
    /// several if several models include this file.
    pub fn definitions(&self, offset: usize) -> Vec<Place<'_>> {
        let Some((path, document)) = self.members().next() else { return Vec::new() };
        if let Some(file) = included(document).iter().find(|file| file.site.touches(offset)) {
            return vec![Place { file: &file.path, text: &file.text, span: Span::default() }];
        }
        name_at(document, offset)
            .map_or(Vec::new(), |(scope, name)| self.declarations(path, document, scope, name))
    }

    /// The uses of the name at `offset` in the properties of every member.
    pub fn uses(&self, offset: usize) -> Vec<Place<'_>> {
        let asked = self.members().next().and_then(|(_, document)| name_at(document, offset));
        let (Some((_, name)), targets) = (asked, self.definitions(offset)) else {
            return Vec::new();
        };
        let mut uses = Vec::new();
        for (file, document) in self.members() {
            for property in document.properties() {
                let named = names::host_words(document, property).filter(|(word, _)| *word == name);
                let mut named = named.peekable();
                let means_target = || {
                    let meant = self.declarations(file, document, names::scope(property), name);
                    let is_target = |place: &Place| {
                        targets.iter().any(|it| (it.file, it.span) == (place.file, place.span))
                    };
                    meant.iter().any(is_target)
                };
                if named.peek().is_some() && means_target() {
                    uses.extend(named.map(|(_, span)| Place { file, text: document.text(), span }));
                }
            }
        }
        uses.sort_by_key(|place| (place.file, place.span));
        uses.dedup();
        uses
    }

    /// A name that a file does not declare is looked for in the files that include it.
    fn declarations<'a>(
        &'a self,
        path: &'a Path,
        document: &'a Document,
        scope: &str,
        name: &str,
    ) -> Vec<Place<'a>> {
        if let Some(place) = declaration(path, document, scope, name) {
            return vec![place];
        }
        let includers =
            self.members().filter(|(_, other)| included(other).iter().any(|it| it.path == path));
        let mut places: Vec<Place> =
            includers.filter_map(|(path, other)| declaration(path, other, scope, name)).collect();
        places.sort_by_key(|place| (place.file, place.span));
        places.dedup();
        places
    }
}

fn included(document: &Document) -> &[IncludedFile] {
    let file = document.host().filter(|_| !document.dialect().language().is_translated);
    file.map_or(&[], |file| &file.included)
}

fn declaration<'a>(
    file: &'a Path,
    document: &'a Document,
    scope: &str,
    name: &str,
) -> Option<Place<'a>> {
    let declared = names::declaration(document, scope, name)?;
    let here = declared.name_span.map(|span| Place { file, text: document.text(), span });
    here.or_else(|| {
        let (index, span) = declared.elsewhere?;
        let file = included(document).get(index)?;
        Some(Place { file: &file.path, text: &file.text, span })
    })
}

/// The scope and the name that a property uses, or a declaration makes, at `offset`.
fn name_at(document: &Document, offset: usize) -> Option<(&str, &str)> {
    let used = document.property_at(offset).and_then(|property| {
        let mut words = names::host_words(document, property);
        Some((names::scope(property), words.find(|(_, span)| span.touches(offset))?.0))
    });
    used.or_else(|| names::declaration_at(document, offset).map(|(it, _)| (&*it.scope, &*it.name)))
}
