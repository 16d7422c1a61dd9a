//! One version of an open document. Making one is cheap: the first worker that needs it parses.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use lsp_types::{Location, TextDocumentContentChangeEvent, Url};
use ltl_analysis::{Dialect, Document, Edit, Settings, Span, ide};

use super::text::Text;
use super::typing::Keystroke;

/// Past this many edits, to parse afresh is quicker than to replay them.
const MAX_REPLAYED_EDITS: usize = 64;

pub(super) struct Revision {
    pub(super) uri: Url,
    pub(super) version: i32,
    /// Counts revisions. The editor's versions need not rise, and say nothing of included files.
    pub(super) serial: u64,
    dialect: Dialect,
    /// The editor's settings, whose macros and include folders bear on how the text is read.
    editor: Arc<Settings>,
    pub(super) text: Text,
    /// `None` if the text was opened, saved or replaced as a whole.
    pub(super) keystroke: Option<Keystroke>,
    /// An earlier parse, and the edits since.
    base: Option<(Document, Vec<Edit>)>,
    document: OnceLock<Document>,
}

impl Revision {
    pub(super) fn first(
        uri: Url,
        version: i32,
        dialect: Dialect,
        text: Text,
        editor: Arc<Settings>,
    ) -> Revision {
        let (keystroke, base, document) = Default::default();
        Revision { uri, version, serial: 1, dialect, editor, text, keystroke, base, document }
    }

    pub(super) fn edited(
        &self,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) -> Revision {
        let mut text = self.text.clone();
        let parsed = self.document.get().map(|document| (document.clone(), Vec::new()));
        let mut base = parsed.or_else(|| self.base.clone());
        let mut keystroke = self.keystroke;
        for change in changes {
            let span = change.range.map_or(text.whole(), |range| text.span(range));
            text.replace(span, &change.text);
            let cursor = span.start + change.text.len();
            keystroke = change.range.map(|_| Keystroke { cursor, time: Instant::now() });
            if let Some((_, edits)) = &mut base {
                edits.push(Edit { span, text: change.text });
            }
        }
        let base = base.filter(|(_, edits)| edits.len() <= MAX_REPLAYED_EDITS);
        Revision { version, text, keystroke, base, ..self.reread(self.editor.clone()) }
    }

    /// The same text, which the user now takes for finished.
    pub(super) fn saved(&self) -> Revision {
        Revision { keystroke: None, ..self.edited(self.version, Vec::new()) }
    }

    /// The same text, to be parsed afresh because the settings or a file that it reads may have changed.
    pub(super) fn reread(&self, editor: Arc<Settings>) -> Revision {
        let same = Revision::first(
            self.uri.clone(),
            self.version,
            self.dialect,
            self.text.clone(),
            editor,
        );
        Revision { serial: self.serial + 1, keystroke: self.keystroke, ..same }
    }

    pub(super) fn may_read_other_files(&self) -> bool {
        let unedited = self.base.as_ref().filter(|(_, edits)| edits.is_empty());
        let parsed = self.document.get().or(unedited.map(|(document, _)| document));
        parsed.is_none_or(ide::reads_other_files)
    }

    /// Where it is on disk, unless it is untitled or virtual.
    pub(super) fn path(&self) -> Option<PathBuf> {
        self.uri.to_file_path().ok().filter(|_| self.uri.scheme() == "file")
    }

    /// What a checker's places call this document. An untitled one is in no folder of the project.
    pub(super) fn model_path(&self) -> PathBuf {
        self.path().unwrap_or_else(|| self.uri.to_string().replace('/', " ").into())
    }

    pub(super) fn settings(&self) -> Settings {
        settings(self.path().as_deref(), &self.editor)
    }

    pub(super) fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.text.range(span))
    }

    pub(super) fn document(&self) -> &Document {
        self.document.get_or_init(|| match &self.base {
            Some((document, edits)) => document.edited(edits),
            None => parse(self.dialect, self.text.contents(), self.path().as_deref(), &self.editor),
        })
    }
}

/// Reads a text with the project's settings and the editor's.
pub(super) fn parse(
    dialect: Dialect,
    text: String,
    path: Option<&Path>,
    editor: &Settings,
) -> Document {
    Document::with_settings(dialect.for_text(&text), text, path, &settings(path, editor))
}

fn settings(path: Option<&Path>, editor: &Settings) -> Settings {
    // The examiner tells the user if `ltl-analyzer.toml` is broken.
    let found = path.and_then(|path| Settings::discover(path).ok());
    found.unwrap_or_default().overlaid(editor)
}
