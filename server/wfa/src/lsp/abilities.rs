//! The client's capabilities as plain flags, and the capabilities that the server announces.

use lsp_types::*;
use serde_json::Value;

use super::semantic;

pub(super) const RETRY: &str = "wfa.retry";
pub(super) const OPEN: &str = "wfa.open";
pub(super) const TELL: &str = "wfa.tell";
pub(super) const APPLY: &str = "wfa.apply";
pub(super) const EXPLAIN: &str = "wfa.explain";
pub(super) const SHOW_PICTURE: &str = "wfa.showPicture";

pub(super) const QUICK_FIX: CodeActionKind = CodeActionKind::QUICKFIX;
pub(super) const REWRITE: CodeActionKind = CodeActionKind::REFACTOR_REWRITE;

#[derive(Clone, Copy, Default)]
pub(super) struct Abilities {
    pub(super) versioned_edits: bool,
    pub(super) new_files: bool,
    /// Whether the client takes code actions only as commands. The server then sends the edit by `workspace/applyEdit`.
    pub(super) actions_as_commands: bool,
    pub(super) lazy_edits: bool,
    pub(super) disabled_actions: bool,
    pub(super) snippets: bool,
    pub(super) folder_completions: bool,
    pub(super) plain_hovers: bool,
    pub(super) parameter_offsets: bool,
    pub(super) prepares_renames: bool,
    pub(super) nested_symbols: bool,
    pub(super) progress: bool,
    pub(super) refreshes_lenses: bool,
    pub(super) refreshes_hints: bool,
    pub(super) refreshes_tokens: bool,
    pub(super) gives_settings: bool,
    pub(super) watches_settings: bool,
    pub(super) watches_files: bool,
    pub(super) shows_documents: bool,
    pub(super) shows_pictures: bool,
    pub(super) shows_explanations: bool,
    pub(super) shows_printouts: bool,
}

impl Abilities {
    /// Reads the abilities from the parameters of `initialize`. A capability that is missing, or has an unknown form,
    /// counts as not supported.
    pub(super) fn of(params: &Value) -> Self {
        let all = &params["capabilities"];
        let has = |path: &str| all.pointer(path) == Some(&Value::Bool(true));
        let lists = |list: Option<&Value>, entry: &str| {
            list.and_then(Value::as_array).is_some_and(|it| it.contains(&entry.into()))
        };
        let option = |name: &str| params["initializationOptions"].get(name);
        let is_given = |path: &str| all.pointer(path).is_some_and(|it| it.is_object() || it.is_array());
        // A command can edit only through `workspace/applyEdit`. A client without that request gets `CodeAction`
        // literals even if it has not announced them, since nothing else could bring it an edit.
        let actions_as_commands =
            !is_given("/textDocument/codeAction/codeActionLiteralSupport") && has("/workspace/applyEdit");
        // Hovers are in Markdown unless the client lists plain text first.
        let hover_formats = all.pointer("/textDocument/hover/contentFormat").and_then(Value::as_array);
        let hover_format = hover_formats.into_iter().flatten().find(|&it| it == "markdown" || it == "plaintext");
        Self {
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            new_files: lists(all.pointer("/workspace/workspaceEdit/resourceOperations"), "create"),
            actions_as_commands,
            lazy_edits: actions_as_commands
                || lists(all.pointer("/textDocument/codeAction/resolveSupport/properties"), "edit"),
            disabled_actions: !actions_as_commands && has("/textDocument/codeAction/disabledSupport"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            // By the protocol, a client that lists any completion kinds also copes with kinds that it does not list.
            folder_completions: is_given("/textDocument/completion/completionItemKind/valueSet"),
            plain_hovers: hover_format.is_some_and(|it| it == "plaintext"),
            parameter_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            prepares_renames: has("/textDocument/rename/prepareSupport"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            progress: has("/window/workDoneProgress"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            gives_settings: has("/workspace/configuration"),
            watches_settings: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            shows_documents: has("/window/showDocument/support"),
            shows_pictures: lists(option("clientCommands"), SHOW_PICTURE),
            shows_explanations: lists(option("clientCommands"), EXPLAIN),
            shows_printouts: option("printouts") == Some(&Value::Bool(true)),
        }
    }
}

pub(super) fn of_server(client: Abilities) -> ServerCapabilities {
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
    let actions = CodeActionOptions {
        code_action_kinds: Some(vec![QUICK_FIX, REWRITE]),
        resolve_provider: Some(true),
        ..Default::default()
    };
    let commands = [RETRY, OPEN, TELL].into_iter().chain(client.actions_as_commands.then_some(APPLY));
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        hover_provider: Some(true.into()),
        code_action_provider: Some(if client.actions_as_commands { true.into() } else { actions.into() }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: commands.map(String::from).collect(),
            ..Default::default()
        }),
        completion_provider: Some(CompletionOptions { trigger_characters: triggers, ..Default::default() }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(["(", ","].map(String::from).into()),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(if client.prepares_renames { OneOf::Right(rename) } else { OneOf::Left(true) }),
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
