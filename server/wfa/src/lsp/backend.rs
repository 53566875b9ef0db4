//! The handlers. Each changes the state, or takes its snapshot, before its first await.

use std::sync::Arc;

use lsp_types::*;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::{Client, LanguageServer};
use wfa_analysis::{explanations, files};
use wfa_automata::Budget;

use super::abilities::{self, Abilities, OPEN, RETRY, TELL};
use super::buffer::{Folder, Snapshot};
use super::navigation::Atlas;
use super::settings::Defaults;
use super::state::Shared;
use super::{actions, annotations, editing, printout, progress, publish, semantic, watch, workers};

pub(super) struct Backend {
    shared: Arc<Shared>,
    client: Client,
}

/// The parameters of `wfa/picture`.
#[derive(serde::Deserialize)]
pub(super) struct PictureParams {
    #[serde(flatten)]
    place: TextDocumentPositionParams,
    name: Option<String>,
    word: Option<String>,
    #[serde(default)]
    moves: Vec<usize>,
}

/// The parameters of `wfa/explain`.
#[derive(serde::Deserialize)]
pub(super) struct ExplainParams {
    code: String,
}

/// The protocol's RequestFailed, whose message the editor shows.
fn refusal(message: String) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into(), data: None }
}

impl Backend {
    pub(super) fn start(client: Client, defaults: Defaults) -> Self {
        let shared = Arc::new(Shared::new(defaults));
        tokio::spawn(publish::run(shared.clone(), client.clone()));
        Self { shared, client }
    }

    /// Answers on a worker, or with nothing if the document is not open.
    async fn about<T: Send + 'static>(
        &self,
        document: &TextDocumentIdentifier,
        work: impl FnOnce(&Snapshot, Abilities, &Budget) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let (snapshot, abilities) = {
            let state = self.shared.lock();
            (state.snapshot(&document.uri), state.abilities)
        };
        let Some(snapshot) = snapshot else { return Ok(None) };
        workers::reply(snapshot.analysis.limits(), move |budget| work(&snapshot, abilities, budget)).await
    }

    /// Like [`about`](Self::about), for the offset of a place, and with the other files as they are on disk now.
    async fn across<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl FnOnce(&Snapshot, u32, &Atlas, Abilities) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.shared.poll();
        let (atlas, at) = (Atlas::of(&mut self.shared.lock()), place.position);
        self.about(&place.text_document, move |it, abilities, _| {
            work(it, it.buffer.lines.offset(at), &atlas, abilities)
        })
        .await
    }

    fn configure(&self, section: &Value) {
        if let Some(complaint) = self.shared.configure(section) {
            let client = self.client.clone();
            tokio::spawn(async move { client.show_message(MessageType::WARNING, complaint).await });
        }
    }

    pub(super) async fn picture(
        &self,
        PictureParams { place, name, word, moves }: PictureParams,
    ) -> Result<Option<Value>> {
        let draw = move |Snapshot { buffer, analysis }: &Snapshot, _, budget: &Budget| {
            let (offset, range) = (buffer.lines.offset(place.position), |span| json!(buffer.lines.range(span)));
            analysis.picture_after(&moves, offset, (name.as_deref(), word.as_deref()), &range, budget)
        };
        self.about(&place.text_document, draw).await
    }

    pub(super) async fn printout(&self, TextDocumentIdentifier { uri }: TextDocumentIdentifier) -> Result<Value> {
        let wrong = || Error::invalid_params(format!("A printout's URI has the scheme `{}`.", printout::SCHEME));
        let path = files::identity(&printout::file_of(&uri).ok_or_else(wrong)?);
        self.shared.poll();
        Ok(json!({"text": *self.shared.lock().printout(&path)}))
    }

    pub(super) async fn explain(&self, ExplainParams { code }: ExplainParams) -> Result<Option<Value>> {
        Ok(explanations().find(|it| it.code == code).map(|it| json!({"markdown": it.text})))
    }

    pub(super) async fn cancel_progress(&self, _: WorkDoneProgressCancelParams) {
        self.shared.lock().open_analyses().for_each(|analysis| analysis.cancel());
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let listed = params.workspace_folders.iter().flatten().map(|folder| &folder.uri);
        let folders = listed.chain(params.root_uri.iter().filter(|_| params.workspace_folders.is_none()));
        self.shared.lock().folders = folders.filter_map(Folder::at).collect();
        self.shared.lock().abilities = Abilities::of(&params);
        self.configure(&params.initialization_options.unwrap_or_default());
        #[cfg(unix)]
        params.process_id.map(|id| tokio::spawn(watch::follow_client(id)));
        let server_info = Some(ServerInfo { name: "wfa".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
        Ok(InitializeResult { capabilities: abilities::of_server(), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        let (shared, client) = (&self.shared, self.client.clone());
        tokio::spawn(watch::poll_files(shared.clone()));
        tokio::spawn(watch::scan_folders(shared.clone()));
        tokio::spawn(watch::check_unopened(shared.clone()));
        let abilities = shared.lock().abilities;
        if abilities.progress {
            tokio::spawn(progress::run(shared.clone(), client.clone()));
        }
        if abilities.watches_files {
            let register_options = Some(json!({"watchers": [{"globPattern": "**/*.wfa"}]}));
            let watcher =
                Registration { id: "wfa".into(), method: "workspace/didChangeWatchedFiles".into(), register_options };
            tokio::spawn(async move { client.register_capability(vec![watcher]).await });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.shared.close_all();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.shared.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.shared.change(params);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.shared.close(&params.text_document.uri);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        params.settings.get("wfa").inspect(|section| self.configure(section));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.shared.poll();
        if params.changes.iter().any(|change| change.typ != FileChangeType::CHANGED) {
            self.shared.must_scan.notify_one();
        }
    }

    async fn did_change_workspace_folders(
        &self,
        DidChangeWorkspaceFoldersParams { event }: DidChangeWorkspaceFoldersParams,
    ) {
        let [added, removed] =
            [event.added, event.removed].map(|it| Vec::from_iter(it.iter().filter_map(|it| Folder::at(&it.uri))));
        let mut state = self.shared.lock();
        state.folders.retain(|folder| !removed.contains(folder));
        state.folders.extend(added);
        self.shared.must_scan.notify_one();
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        if let (TELL, [Value::String(text)]) = (params.command.as_str(), &params.arguments[..]) {
            let (client, text) = (self.client.clone(), text.clone());
            tokio::spawn(async move { client.show_message(MessageType::INFO, text).await });
            return Ok(None);
        }
        let uri = params.arguments.first().and_then(|uri| uri.as_str()?.parse().ok());
        if let Some(uri) = uri.clone().filter(|_| params.command == OPEN) {
            let (client, show) = (
                self.client.clone(),
                ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None },
            );
            tokio::spawn(async move { client.show_document(show).await });
            return Ok(None);
        }
        let retried = uri.filter(|_| params.command == RETRY).and_then(|uri| self.shared.retry(&uri));
        retried.map(|()| None).ok_or_else(|| Error::invalid_params("`wfa.retry` takes the URI of an open document."))
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.about(&text_document, move |snapshot, _, budget| annotations::hover(snapshot, position, budget)).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.about(&params.text_document, |snapshot, abilities, _| Some(annotations::lenses(snapshot, abilities))).await
    }

    async fn inlay_hint(
        &self,
        InlayHintParams { text_document, range, .. }: InlayHintParams,
    ) -> Result<Option<Vec<InlayHint>>> {
        let wanted = self.shared.lock().hints;
        self.about(&text_document, move |snapshot, _, budget| Some(annotations::hints(snapshot, range, wanted, budget)))
            .await
    }

    async fn code_action(
        &self,
        CodeActionParams { text_document, range, .. }: CodeActionParams,
    ) -> Result<Option<CodeActionResponse>> {
        let shared = self.shared.clone();
        let list = move |it: &Snapshot, abilities, budget: &Budget| {
            let repairs = actions::across_files(it, range, &shared, abilities, budget);
            Some(repairs.into_iter().chain(actions::list(it, range, abilities, budget)).collect())
        };
        self.about(&text_document, list).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        let Some(Ok(actions::Deferred { uri, version, rewrite })) = action.data.clone().map(serde_json::from_value)
        else {
            return Ok(action);
        };
        let work_out = move |it: &Snapshot, abilities, budget: &Budget| {
            (it.buffer.version == version).then(|| actions::work_out(it, rewrite, abilities, budget))
        };
        let stale = Error {
            code: ErrorCode::ContentModified,
            ..refusal("The text has changed. Ask for the action again.".into())
        };
        let (edit, command) =
            self.about(&TextDocumentIdentifier { uri }, work_out).await?.ok_or(stale)?.map_err(refusal)?;
        Ok(CodeAction { edit, command, data: None, ..action })
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        self.about(&text_document, move |snapshot, abilities, _| editing::completion(snapshot, position, abilities))
            .await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.about(&params.text_document, |snapshot, abilities, _| Some(editing::symbols(snapshot, abilities))).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.about(&params.text_document, |snapshot, _, _| Some(editing::folds(snapshot))).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let format = |it: &Snapshot, _, _: &Budget| {
            Some(it.analysis.document().format().into_iter().map(|edit| it.buffer.lines.edit(edit)).collect())
        };
        self.about(&params.text_document, format).await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.about(&params.text_document, |snapshot, _, _| semantic::tokens(snapshot, None).map(Into::into)).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let range = params.range;
        let tokens =
            move |it: &Snapshot, _, _: &Budget| semantic::tokens(it, Some(it.buffer.lines.span(range))).map(Into::into);
        self.about(&params.text_document, tokens).await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        let highlights = move |Snapshot { buffer, analysis }: &Snapshot, _, _: &Budget| {
            let places = analysis.references(buffer.lines.offset(position), &[]);
            let own = places.iter().filter(|place| *place.path == buffer.path);
            Some(own.map(|place| DocumentHighlight { range: buffer.lines.range(place.span), kind: None }).collect())
        };
        self.about(&text_document, highlights).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let locate = |it: &Snapshot, offset, atlas: &Atlas, _| {
            atlas.locations(&[it.analysis.definition(offset)?]).pop().map(Into::into)
        };
        self.across(params.text_document_position_params, locate).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_definition = params.context.include_declaration;
        let find = move |Snapshot { analysis, .. }: &Snapshot, offset, atlas: &Atlas, _| {
            let mut places = analysis.references(offset, &atlas.analyses);
            if let Some(definition) = analysis.definition(offset).filter(|_| !with_definition) {
                places.retain(|place| (&place.path, place.span) != (&definition.path, definition.span));
            }
            Some(atlas.locations(&places))
        };
        self.across(params.text_document_position, find).await
    }

    async fn prepare_rename(&self, place: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        let prepare = move |Snapshot { buffer, analysis }: &Snapshot, _, _: &Budget| {
            Some(analysis.renamable(buffer.lines.offset(place.position)).map(|(span, placeholder)| {
                PrepareRenameResponse::RangeWithPlaceholder { range: buffer.lines.range(span), placeholder }
            }))
        };
        self.about(&place.text_document, prepare).await?.transpose().map_err(refusal)
    }

    async fn rename(
        &self,
        RenameParams { text_document_position, new_name, .. }: RenameParams,
    ) -> Result<Option<WorkspaceEdit>> {
        let rename = move |it: &Snapshot, offset, atlas: &Atlas, abilities| {
            let renamed = it.analysis.rename(offset, &new_name, &atlas.analyses);
            Some(renamed.map(|(places, text)| atlas.replacement(&places, &text, abilities)))
        };
        self.across(text_document_position, rename).await?.transpose().map_err(refusal)
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let (limits, atlas) = {
            let mut state = self.shared.lock();
            (state.workspace.settings().limits, Atlas::of(&mut state))
        };
        workers::reply(limits, move |_| Some(atlas.symbols(&params.query))).await
    }
}
