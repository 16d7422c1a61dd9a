//! The protocol's methods. Each takes its revision or applies its edit before its first `await`.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use lsp_types::*;
use ltl_analysis::ide;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::{Client, LanguageServer};

use super::capabilities::Support;
use super::outbox::Outbox;
use super::query::Query;
use super::session::Session;
use super::workspace::Workspace;
use super::{actions, answers, hints, lenses, model_check, process, settings, unpoisoned};

#[derive(Clone)]
pub(super) struct Backend {
    client: Client,
    outbox: Outbox,
    workspace: Arc<OnceLock<Mutex<Workspace>>>,
}

impl Backend {
    pub(super) fn new(client: Client, outbox: Outbox) -> Backend {
        Backend { client, outbox, workspace: Arc::default() }
    }

    fn workspace(&self) -> MutexGuard<'_, Workspace> {
        let workspace = self.workspace.get().expect("tower-lsp calls nothing before `initialize`");
        unpoisoned(workspace.lock())
    }

    fn query(&self, document: &TextDocumentIdentifier) -> Option<Query> {
        self.workspace().query(&document.uri)
    }

    /// Of a document that is not open, there is nothing to say.
    async fn answer<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        work: impl FnOnce(&Query) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(query) = self.query(&document) else { return Ok(None) };
        query.run(work).await
    }

    pub(super) async fn answer_at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl FnOnce(&Query, Position) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.answer(place.text_document, move |query| work(query, place.position)).await
    }

    pub(super) async fn panel(
        &self,
        place: TextDocumentPositionParams,
    ) -> Result<Option<ide::Panel>> {
        let Some(query) = self.query(&place.text_document) else { return Ok(None) };
        query.while_current(query.run(move |query| answers::panel(query, place.position))).await
    }

    pub(super) async fn verdict(&self, subject: lenses::Subject) -> Result<Option<Value>> {
        let document = TextDocumentIdentifier::new(subject.uri.clone());
        self.answer(document, move |query| lenses::verdict(query, &subject)).await
    }

    pub(super) async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        if let Some(workspace) = self.workspace.get() {
            unpoisoned(workspace.lock()).session.verdicts.cancel_request(&params.token);
        }
    }

    async fn check(&self, command: &str, argument: Option<Value>) -> Result<Option<Value>> {
        let subject = argument.and_then(|argument| serde_json::from_value(argument).ok());
        let subject: lenses::Subject =
            subject.ok_or_else(|| Error::invalid_params("expected an object with a `uri`"))?;
        let query = self.workspace().query(&subject.uri);
        let query = query.ok_or_else(|| Error::invalid_params("this document is not open"))?;
        if command == lenses::CANCEL {
            query.session.verdicts.cancel(&subject.uri, subject.property.as_deref());
            return Ok(None);
        }
        let (backend, uri) = (self.clone(), subject.uri.clone());
        let checkers = self.workspace().settings.checkers.clone();
        let changed = move || backend.workspace().verdicts_changed(&uri);
        model_check::run(query, subject, checkers, changed).await.map(Some)
    }

    fn pull_settings(&self) {
        if !self.workspace().session.support.pull_settings {
            return;
        }
        let backend = self.clone();
        tokio::spawn(async move {
            let item =
                ConfigurationItem { scope_uri: None, section: Some(settings::SECTION.into()) };
            if let Ok([live]) = backend.client.configuration(vec![item]).await.as_deref() {
                backend.workspace().configure(live);
            }
        });
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let support = Support::of(&params.capabilities);
        let session = Arc::new(Session::new(self.client.clone(), self.outbox.clone(), support));
        let options = params.initialization_options.unwrap_or_default();
        let folder = params.workspace_folders.into_iter().flatten().next().map(|it| it.uri);
        let root = folder.or(params.root_uri).and_then(|uri| uri.to_file_path().ok());
        _ = self.workspace.set(Mutex::new(Workspace::new(
            session,
            options,
            root.unwrap_or_default(),
        )));
        if let Some(editor) = params.process_id {
            process::exit_with(editor);
        }
        let version = Some(env!("CARGO_PKG_VERSION").into());
        let server_info = Some(ServerInfo { name: "ltl-analyzer".into(), version });
        Ok(InitializeResult { capabilities: support.offer(), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        let session = self.workspace().session.clone();
        let registrations = session.support.registrations();
        if !registrations.is_empty() {
            let client = self.client.clone();
            tokio::spawn(async move { client.register_capability(registrations).await });
        }
        if session.support.refresh_hints {
            tokio::spawn(hints::refresh_when_stale(session));
        }
        self.pull_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.workspace().open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.workspace().change(params);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.workspace().close(&params.text_document.uri);
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.workspace().save(&params.text_document.uri);
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.workspace().disk_changed();
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if settings::are_in(&params.settings) {
            self.workspace().configure(&params.settings);
        } else {
            self.pull_settings();
        }
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.answer_at(params.text_document_position_params, answers::hover).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let Some(query) = self.query(&params.text_document) else { return Ok(None) };
        actions::actions(query, params).await.map(Some)
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let argument = params.arguments.into_iter().next();
        if [lenses::CHECK, lenses::CANCEL].contains(&params.command.as_str()) {
            return self.check(&params.command, argument).await;
        }
        let edit = argument.and_then(|edit| serde_json::from_value(edit).ok());
        let Some(edit) = edit.filter(|_| params.command == actions::APPLY_EDIT) else {
            return Err(Error::invalid_params(format!(
                "expected {} and an edit",
                actions::APPLY_EDIT
            )));
        };
        let client = self.client.clone();
        tokio::spawn(async move { client.apply_edit(edit).await });
        Ok(None)
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.answer(params.text_document, |query| Some(lenses::lenses(query))).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let Some(query) = self.query(&params.text_document) else { return Ok(None) };
        if !self.workspace().settings.inlay_hints {
            return Ok(Some(Vec::new()));
        }
        hints::hints(query, params.range).await.map(Some)
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let is_invoked =
            params.context.is_none_or(|x| x.trigger_kind == CompletionTriggerKind::INVOKED);
        let work = move |query: &Query, position| answers::completions(query, position, is_invoked);
        self.answer_at(params.text_document_position, work).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let files = self.workspace().files();
        let work = move |query: &Query, position| {
            let places = files.definitions(query, position)?;
            Some(<[Location; 1]>::try_from(places).map_or_else(Into::into, |[only]| only.into()))
        };
        self.answer_at(params.text_document_position_params, work).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let (files, declaration) = (self.workspace().files(), params.context.include_declaration);
        let work = move |query: &Query, position| files.references(query, position, declaration);
        self.answer_at(params.text_document_position, work).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.answer_at(params.text_document_position_params, answers::highlights).await
    }

    async fn prepare_rename(
        &self,
        place: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.answer_at(place, answers::prepare_rename).await?.transpose()
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let name = params.new_name;
        let work = move |query: &Query, position| Some(answers::rename(query, position, &name));
        self.answer_at(params.text_document_position, work).await?.transpose()
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.answer(params.text_document, |query| Some(answers::symbols(query))).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let (files, (sender, answer)) = (self.workspace().files(), tokio::sync::oneshot::channel());
        files.session.clone().pool.requests.run(move || {
            if !sender.is_closed() {
                _ = sender.send(files.symbols(&params.query));
            }
        });
        answer.await.map(Some).map_err(|_| Error::internal_error())
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer(params.text_document, answers::format).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let range = params.range;
        self.answer(params.text_document, move |query| answers::format_range(query, range)).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let positions = params.positions.into_iter();
        let work = |query: &Query| {
            Some(positions.map(|position| answers::selection_range(query, position)).collect())
        };
        self.answer(params.text_document, work).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let work = |query: &Query| answers::semantic_tokens(query, None).map(Into::into);
        self.answer(params.text_document, work).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let range = Some(params.range);
        let work = move |query: &Query| answers::semantic_tokens(query, range).map(Into::into);
        self.answer(params.text_document, work).await
    }
}
