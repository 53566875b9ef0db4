//! What the client can do, as plain flags, and what the server says that it can do.

use lsp_types::*;
use serde_json::Value;

use super::semantic;

pub(super) const RETRY: &str = "wfa.retry";
pub(super) const OPEN: &str = "wfa.open";
pub(super) const TELL: &str = "wfa.tell";
pub(super) const EXPLAIN: &str = "wfa.explain";
pub(super) const SHOW_PICTURE: &str = "wfa.showPicture";

#[derive(Clone, Copy, Default)]
pub(super) struct Abilities {
    pub(super) versioned_edits: bool,
    pub(super) new_files: bool,
    pub(super) lazy_edits: bool,
    pub(super) disabled_actions: bool,
    pub(super) snippets: bool,
    pub(super) nested_symbols: bool,
    pub(super) progress: bool,
    pub(super) refreshes_lenses: bool,
    pub(super) refreshes_hints: bool,
    pub(super) watches_files: bool,
    pub(super) shows_documents: bool,
    pub(super) shows_pictures: bool,
    pub(super) shows_explanations: bool,
    pub(super) shows_printouts: bool,
}

impl Abilities {
    pub(super) fn of(params: &InitializeParams) -> Self {
        let all = serde_json::to_value(&params.capabilities).unwrap_or_default();
        let has = |path: &str| all.pointer(path) == Some(&Value::Bool(true));
        let lists = |list: Option<&Value>, entry: &str| {
            list.and_then(Value::as_array).is_some_and(|it| it.contains(&entry.into()))
        };
        let option = |name: &str| params.initialization_options.as_ref().and_then(|it| it.get(name));
        Self {
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            new_files: lists(all.pointer("/workspace/workspaceEdit/resourceOperations"), "create"),
            lazy_edits: lists(all.pointer("/textDocument/codeAction/resolveSupport/properties"), "edit"),
            disabled_actions: has("/textDocument/codeAction/disabledSupport"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            progress: has("/window/workDoneProgress"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            shows_documents: has("/window/showDocument/support"),
            shows_pictures: lists(option("clientCommands"), SHOW_PICTURE),
            shows_explanations: lists(option("clientCommands"), EXPLAIN),
            shows_printouts: option("printouts") == Some(&Value::Bool(true)),
        }
    }
}

pub(super) fn of_server() -> ServerCapabilities {
    let folders =
        WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
    let tokens = SemanticTokensOptions {
        legend: semantic::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let triggers = Some(["\"", "/", "("].map(String::from).into());
    let rename = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        hover_provider: Some(true.into()),
        code_action_provider: Some(CodeActionOptions { resolve_provider: Some(true), ..Default::default() }.into()),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: vec![RETRY.into(), OPEN.into(), TELL.into()],
            ..Default::default()
        }),
        completion_provider: Some(CompletionOptions { trigger_characters: triggers, ..Default::default() }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(rename)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(tokens.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        inlay_hint_provider: Some(OneOf::Left(true)),
        workspace: Some(WorkspaceServerCapabilities { workspace_folders: Some(folders), file_operations: None }),
        ..ServerCapabilities::default()
    }
}
