//! The handlers of requests and notifications. Each handler changes the state, or takes its snapshot, before its first
//! await, so that messages take effect in the order in which they came.

use std::sync::Arc;

use lsp_types::*;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::{Client, LanguageServer};
use wfa_analysis::{explanations, files};
use wfa_automata::Budget;

use super::abilities::{self, APPLY, Abilities, OPEN, RETRY, TELL};
use super::buffer::{Folder, Snapshot};
use super::navigation::Atlas;
use super::settings::Defaults;
use super::state::Shared;
use super::{actions, annotations, configuration, editing, printout, progress, publish, semantic, watch, workers};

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

/// The protocol's `RequestFailed` error, whose `message` the editor shows to the user.
fn refusal(message: String) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into(), data: None }
}

fn uri_in(arguments: &[Value]) -> Option<Url> {
    arguments.first()?.as_str()?.parse().ok()
}

async fn show(client: Client, uri: Url) -> Result<bool> {
    client.show_document(ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None }).await
}

impl Backend {
    pub(super) fn start(client: Client, defaults: Defaults) -> Self {
        let shared = Arc::new(Shared::new(defaults));
        tokio::spawn(publish::run(shared.clone(), client.clone()));
        Self { shared, client }
    }

    /// Runs `work` on a worker thread, with a snapshot of `document`. The answer is `None` if the document is not open.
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

    /// Like [`about`](Self::about), for requests that lead into other files. The disk is polled first, and `work` gets
    /// the offset of `place` and an `Atlas` of the workspace.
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

    /// Sends a request or a message from a task of its own, so that a client that never answers holds up nothing.
    fn detached<F: Future<Output: Send> + Send + 'static>(&self, send: impl FnOnce(Client) -> F) {
        tokio::spawn(send(self.client.clone()));
    }

    fn register(&self, method: &str, options: Value) {
        let registration = Registration { id: method.into(), method: method.into(), register_options: Some(options) };
        self.detached(|client| async move { client.register_capability(vec![registration]).await });
    }

    /// Carries out an action for a client that takes only commands.
    async fn apply(&self, action: CodeAction) -> Result<()> {
        let CodeAction { edit, command, .. } = self.code_action_resolve(action).await?;
        let new_file = command.and_then(|open| uri_in(&open.arguments?));
        self.detached(|client| async move {
            // The content of the client's reply does not reach this code, but its arrival says that the edit is done.
            _ = client.apply_edit(edit?).await;
            show(client, new_file?).await.ok()
        });
        Ok(())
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

    pub(super) async fn cancel_progress(&self, WorkDoneProgressCancelParams { token }: WorkDoneProgressCancelParams) {
        let state = self.shared.lock();
        if state.progress == Some(token) {
            state.open_analyses().for_each(|analysis| analysis.cancel());
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // `frames` has moved all the original parameters into `initialization_options`.
        let params = params.initialization_options.unwrap_or_default();
        let abilities = Abilities::of(&params);
        self.shared.lock().abilities = abilities;
        self.shared.lock().folders = Folder::initial(&params);
        configuration::begin(&self.shared, &self.client, params["initializationOptions"].clone());
        #[cfg(unix)]
        params["processId"].as_u64().map(|id| tokio::spawn(watch::follow_client(id)));
        let server_info = Some(ServerInfo { name: "wfa".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
        Ok(InitializeResult { capabilities: abilities::of_server(abilities), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        let (shared, client) = (&self.shared, &self.client);
        tokio::spawn(watch::poll_files(shared.clone()));
        tokio::spawn(watch::scan_folders(shared.clone()));
        tokio::spawn(watch::check_unopened(shared.clone()));
        let abilities = shared.lock().abilities;
        if abilities.progress {
            tokio::spawn(progress::run(shared.clone(), client.clone()));
        }
        if abilities.watches_files {
            self.register("workspace/didChangeWatchedFiles", json!({"watchers": [{"globPattern": "**/*.wfa"}]}));
        }
        if abilities.watches_settings {
            self.register("workspace/didChangeConfiguration", json!({"section": configuration::SECTION}));
        }
        configuration::update(shared, client, None);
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
        configuration::update(&self.shared, &self.client, params.settings.get(configuration::SECTION));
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
        self.shared.change_folders(added, &removed);
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let ExecuteCommandParams { command, arguments, .. } = params;
        let takes = |what: &str| Error::invalid_params(format!("`{command}` takes {what}."));
        match command.as_str() {
            TELL => {
                let text = arguments.first().and_then(Value::as_str).ok_or_else(|| takes("a text"))?.to_owned();
                self.detached(|client| async move { client.show_message(MessageType::INFO, text).await });
            }
            OPEN => {
                let uri = uri_in(&arguments).ok_or_else(|| takes("a URI"))?;
                self.detached(|client| show(client, uri));
            }
            RETRY => {
                let retried = uri_in(&arguments).and_then(|uri| self.shared.retry(&uri));
                retried.ok_or_else(|| takes("the URI of an open document"))?;
            }
            APPLY => {
                let action = arguments.into_iter().next().and_then(|it| serde_json::from_value(it).ok());
                self.apply(action.ok_or_else(|| takes("a code action"))?).await?;
            }
            _ => return Err(Error::invalid_params(format!("There is no command `{command}`."))),
        }
        Ok(None)
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.about(&text_document, move |it, abilities, budget| annotations::hover(it, position, abilities, budget))
            .await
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
        CodeActionParams { text_document, range, context, .. }: CodeActionParams,
    ) -> Result<Option<CodeActionResponse>> {
        let (shared, only) = (self.shared.clone(), context.only.unwrap_or_default());
        let list = move |it: &Snapshot, abilities, budget: &Budget| {
            Some(actions::list(it, (range, &only), &shared, abilities, budget))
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

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.about(&text_document, move |snapshot, abilities, _| editing::signature(snapshot, position, abilities))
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
