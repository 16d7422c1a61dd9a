//! A parsed `.tla` file.

use std::sync::{Arc, Mutex};

use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::Parser;
use super::lexer::{Kind, tokenize};
use super::syntax::{Definition, Instance};
use crate::Span;

pub(super) struct File {
    pub(super) text: String,
    pub(super) modules: Vec<Module>,
    pub(super) comments: Vec<Span>,
    pub(super) unclosed_comment: Option<Span>,
    /// The places of its strings.
    pub(super) strings: Vec<Span>,
}

#[derive(Default)]
pub(super) struct Module {
    pub(super) name: Span,
    /// The index of the module that it stands in.
    pub(super) parent: Option<usize>,
    pub(super) imports: Vec<Import>,
    pub(super) instanced: Vec<Span>,
    pub(super) definitions: Vec<Definition>,
    pub(super) names: FxHashMap<String, Entry>,
    pub(super) recursive: Vec<String>,
    /// The definitions that a proof looks into.
    pub(super) unfolded: FxHashSet<String>,
}

pub(super) enum Import {
    Extends(Span),
    /// An `INSTANCE` with no name of its own.
    Instance {
        instance: Instance,
        is_local: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Entry {
    Constant,
    Variable(Span),
    /// Its index.
    Definition(usize),
}

impl Module {
    pub(super) fn declare(&mut self, name: String, entry: Entry) {
        self.names.entry(name).or_insert(entry);
    }

    pub(super) fn define(&mut self, definition: Definition) {
        self.declare(definition.name.clone(), Entry::Definition(self.definitions.len()));
        let is_recursive = self.recursive.contains(&definition.name);
        self.definitions.push(Definition { is_recursive, ..definition });
    }

    /// The names of all the modules that it uses.
    pub(super) fn used(&self) -> impl Iterator<Item = Span> {
        self.extended().chain(self.instanced.iter().copied())
    }

    pub(super) fn extended(&self) -> impl Iterator<Item = Span> {
        self.imports
            .iter()
            .filter_map(|it| if let Import::Extends(name) = it { Some(*name) } else { None })
    }
}

impl File {
    pub(super) fn parse(text: String) -> File {
        let lexed = tokenize(&text, true);
        let modules = Parser::new(&text, &lexed.tokens).modules();
        let strings =
            lexed.tokens.iter().filter(|it| it.kind == Kind::Text).map(|it| it.span).collect();
        File {
            modules,
            comments: lexed.comments,
            unclosed_comment: lexed.unclosed_comment,
            strings,
            text,
        }
    }

    /// For a file beside the one that is being edited, which each edit would otherwise parse again.
    pub(super) fn remembered(text: String) -> Arc<File> {
        const MOST_BYTES: usize = 2 << 20;
        static RECENT: Mutex<Vec<Arc<File>>> = Mutex::new(Vec::new());
        let recent = || RECENT.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        if let Some(known) = recent().iter().find(|it| it.text == text) {
            return known.clone();
        }
        let (file, mut recent, mut bytes) = (Arc::new(File::parse(text)), recent(), 0);
        recent.insert(0, file.clone());
        recent.retain(|it| {
            bytes += it.text.len().max(4096);
            bytes <= MOST_BYTES
        });
        file
    }

    /// From 1.
    pub(super) fn line(&self, offset: usize) -> usize {
        let before = &self.text[..offset];
        1 + before.matches('\n').count().max(before.matches('\r').count())
    }

    /// Whether the PlusCal translator wrote this place, and would write it again.
    pub(super) fn is_translated(&self, offset: usize) -> bool {
        let before = &self.comments[..self.comments.partition_point(|it| it.start < offset)];
        let marker = before.iter().rev().find_map(|comment| {
            let text =
                self.text[comment.range()].strip_prefix('\\')?.trim_start_matches(['*', ' ', '\t']);
            let (word, rest) = text.split_once(' ')?;
            (matches!(word, "BEGIN" | "END") && rest.trim_start().starts_with("TRANSLATION"))
                .then_some(word)
        });
        marker == Some("BEGIN")
    }
}
