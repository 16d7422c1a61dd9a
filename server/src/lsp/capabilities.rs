//! What the editor can do, and what we offer in return.

use lsp_types::*;
use ltl_analysis::ide;
use serde_json::Value;

use super::text::Encoding;
use super::{actions, answers, lenses};

#[derive(Clone, Copy, Default)]
pub(super) struct Support {
    pub(super) encoding: Encoding,
    pub(super) markdown_hover: bool,
    pub(super) snippets: bool,
    pub(super) label_details: bool,
    pub(super) related_information: bool,
    pub(super) unnecessary_tag: bool,
    pub(super) code_links: bool,
    pub(super) nested_symbols: bool,
    pub(super) versioned_edits: bool,
    /// The editor takes no code action with an edit in it, but lets a command apply one.
    pub(super) actions_as_commands: bool,
    pub(super) action_kinds: bool,
    pub(super) prepare_rename: bool,
    pub(super) progress: bool,
    pub(super) refresh_hints: bool,
    pub(super) refresh_lenses: bool,
    pub(super) pull_settings: bool,
    pub(super) register_settings: bool,
    pub(super) register_watchers: bool,
}

impl Support {
    pub(super) fn of(capabilities: &ClientCapabilities) -> Support {
        let json = serde_json::to_value(capabilities).unwrap_or_default();
        let flag = |path| json.pointer(path) == Some(&Value::Bool(true));
        let lists = |path, item: Value| {
            json.pointer(path).and_then(Value::as_array).is_some_and(|list| list.contains(&item))
        };
        let utf8 = lists("/general/positionEncodings", "utf-8".into());
        let literals = json.pointer("/textDocument/codeAction/codeActionLiteralSupport").is_some();
        Support {
            encoding: if utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            markdown_hover: lists("/textDocument/hover/contentFormat", "markdown".into()),
            snippets: flag("/textDocument/completion/completionItem/snippetSupport"),
            label_details: flag("/textDocument/completion/completionItem/labelDetailsSupport"),
            related_information: flag("/textDocument/publishDiagnostics/relatedInformation"),
            code_links: flag("/textDocument/publishDiagnostics/codeDescriptionSupport"),
            unnecessary_tag: lists(
                "/textDocument/publishDiagnostics/tagSupport/valueSet",
                1.into(),
            ),
            nested_symbols: flag("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            versioned_edits: flag("/workspace/workspaceEdit/documentChanges"),
            actions_as_commands: !literals && flag("/workspace/applyEdit"),
            action_kinds: literals,
            prepare_rename: flag("/textDocument/rename/prepareSupport"),
            progress: flag("/window/workDoneProgress"),
            refresh_hints: flag("/workspace/inlayHint/refreshSupport"),
            refresh_lenses: flag("/workspace/codeLens/refreshSupport"),
            pull_settings: flag("/workspace/configuration"),
            register_settings: flag("/workspace/didChangeConfiguration/dynamicRegistration"),
            register_watchers: flag("/workspace/didChangeWatchedFiles/dynamicRegistration"),
        }
    }

    pub(super) fn offer(&self) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        };
        let tokens = SemanticTokensOptions {
            legend: answers::token_legend(),
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(actions::KINDS.into()),
            ..Default::default()
        };
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let apply_edit = self.actions_as_commands.then_some(actions::APPLY_EDIT);
        let commands = apply_edit.into_iter().chain([lenses::CHECK, lenses::CANCEL]);
        ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            code_action_provider: Some(if self.action_kinds {
                actions.into()
            } else {
                true.into()
            }),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: commands.map(Into::into).collect(),
                ..Default::default()
            }),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(vec![ide::PATTERN_SIGN.into()]),
                ..Default::default()
            }),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            rename_provider: Some(match self.prepare_rename {
                true => OneOf::Right(rename),
                false => OneOf::Left(true),
            }),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            selection_range_provider: Some(true.into()),
            inlay_hint_provider: Some(OneOf::Left(true)),
            semantic_tokens_provider: Some(tokens.into()),
            ..Default::default()
        }
    }

    /// The notifications that an editor sends only to those who ask.
    pub(super) fn registrations(&self) -> Vec<Registration> {
        let register = |method: &str, register_options| Registration {
            id: method.into(),
            method: method.into(),
            register_options,
        };
        let watchers = serde_json::json!({ "watchers": [
            { "globPattern": "**/ltl-analyzer.toml" },
            { "globPattern": "**/*.{pml,promela,smv,ltl,h,inc,hoa,tla,cfg,sv,svh,sva,vh}" },
        ]});
        let settings = register("workspace/didChangeConfiguration", None);
        let files = register("workspace/didChangeWatchedFiles", Some(watchers));
        let wanted =
            [self.register_settings.then_some(settings), self.register_watchers.then_some(files)];
        wanted.into_iter().flatten().collect()
    }
}
