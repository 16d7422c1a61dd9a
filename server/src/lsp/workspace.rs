//! The open documents and the editor's settings. Nothing here waits or parses.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};
use ltl_analysis::Dialect;
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::examiner::Examiner;
use super::progress;
use super::project::Files;
use super::query::Query;
use super::revision::Revision;
use super::session::{Session, Warning};
use super::settings::EditorSettings;
use super::text::Text;

pub(super) struct Workspace {
    pub(super) session: Arc<Session>,
    pub(super) settings: EditorSettings,
    initialization_options: Value,
    /// Where the editor's relative include folders start.
    root: PathBuf,
    /// About the editor's settings.
    warning: Option<Warning>,
    files: FxHashMap<Url, OpenFile>,
}

struct OpenFile {
    revision: Arc<Revision>,
    examiner: Examiner,
}

impl OpenFile {
    fn revise(&mut self, revision: Revision) {
        self.revision = Arc::new(revision);
        self.examiner.revise(self.revision.clone());
    }
}

impl Workspace {
    pub(super) fn new(
        session: Arc<Session>,
        initialization_options: Value,
        root: PathBuf,
    ) -> Workspace {
        let (settings, warning, files) = Default::default();
        let mut workspace =
            Workspace { session, settings, initialization_options, root, warning, files };
        workspace.configure(&Value::Null);
        workspace
    }

    pub(super) fn open(&mut self, item: TextDocumentItem) {
        self.close(&item.uri);
        let session = &self.session;
        let text = Text::new(&item.text, session.support.encoding);
        let dialect = dialect(&item);
        let revision = Arc::new(Revision::first(
            item.uri.clone(),
            item.version,
            dialect,
            text,
            Arc::new(self.settings.analysis.clone()),
        ));
        let examiner =
            Examiner::start(session.clone(), revision.clone(), self.settings.analysis.clone());
        if session.support.progress {
            let path = revision.path().unwrap_or_else(|| item.uri.path().into());
            let name = path.file_name().unwrap_or_default().display().to_string();
            tokio::spawn(progress::follow(session.clone(), name, examiner.reports.clone()));
        }
        self.files.insert(item.uri, OpenFile { revision, examiner });
    }

    pub(super) fn change(&mut self, params: DidChangeTextDocumentParams) {
        if let Some(file) = self.files.get_mut(&params.text_document.uri) {
            file.revise(file.revision.edited(params.text_document.version, params.content_changes));
        }
    }

    /// Not every editor watches files, so a save stands in for that too.
    pub(super) fn save(&mut self, uri: &Url) {
        if let Some(file) = self.files.get_mut(uri).filter(|x| x.revision.keystroke.is_some()) {
            file.revise(file.revision.saved());
        }
        self.disk_changed();
    }

    pub(super) fn close(&mut self, uri: &Url) {
        self.files.remove(uri);
        self.session.verdicts.forget(uri);
    }

    /// Takes up changes to `ltl-analyzer.toml` and to included and imported files.
    pub(super) fn disk_changed(&mut self) {
        self.refresh(true);
    }

    /// Publishes the findings again, with the errors that an outside checker has found.
    pub(super) fn verdicts_changed(&self, uri: &Url) {
        if let Some(file) = self.files.get(uri) {
            file.examiner.republish();
        }
        self.session.refresh_lenses();
    }

    fn refresh(&mut self, must_reread: bool) {
        if !self.session.verdicts.is_empty() {
            self.session.refresh_lenses();
        }
        let editor = Arc::new(self.settings.analysis.clone());
        for file in self.files.values_mut() {
            file.examiner.configure(self.settings.analysis.clone());
            if must_reread && file.revision.may_read_other_files() {
                file.revise(file.revision.reread(editor.clone()));
            }
            self.session.hints_are_stale.notify_one();
        }
    }

    /// Bad settings are reported, and the last good ones stay.
    pub(super) fn configure(&mut self, live: &Value) {
        let settings = EditorSettings::read(&self.initialization_options, live);
        let warn = |cause| self.session.warn(&format!("ltl-analyzer settings: {cause}"));
        self.warning = settings.as_ref().err().map(warn);
        let Ok(settings) = settings else { return };
        let analysis = settings.analysis.relative_to(&self.root);
        self.session.verdicts.set_fairness(settings.checkers.is_weakly_fair);
        let has_changed = analysis != self.settings.analysis;
        self.settings = EditorSettings { analysis, ..settings };
        self.refresh(has_changed);
    }

    pub(super) fn files(&self) -> Files {
        Files {
            session: self.session.clone(),
            root: self.root.clone(),
            editor: self.settings.analysis.clone(),
            open: self.files.values().map(|file| file.revision.clone()).collect(),
        }
    }

    pub(super) fn query(&self, uri: &Url) -> Option<Query> {
        let file = self.files.get(uri)?;
        Some(Query::new(self.session.clone(), file.revision.clone(), file.examiner.reports.clone()))
    }
}

/// The extension is surer than the language, which another plugin may have named as it liked.
fn dialect(item: &TextDocumentItem) -> Dialect {
    let id = item.language_id.to_ascii_lowercase();
    let named =
        Dialect::ALL.iter().copied().find(|it| it.language().editor_names.contains(&id.as_str()));
    Dialect::of_path(Path::new(item.uri.path())).or(named).unwrap_or(Dialect::Ltl)
}
