//! The language server. Handlers change the state, or take their snapshot, before their first await.

mod actions;
mod buffer;
mod frames;
mod state;

use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use lsp_types::*;
use ropey::Rope;
use serde_json::Value;
use tokio::io::AsyncWriteExt;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::{LanguageServer, LspService, Server};
use wfa_analysis::{Analysis, Limits, Rewrite};
use wfa_automata::Budget;

use buffer::{Buffer, character, key};
use state::{Abilities, Shared, limits_from};

pub(crate) fn serve() -> ExitCode {
    let Ok(runtime) = tokio::runtime::Builder::new_current_thread().enable_time().build() else {
        return ExitCode::FAILURE;
    };
    let (mut sender, receiver) = tokio::io::duplex(1 << 20);
    let handle = runtime.handle().clone();
    std::thread::spawn(move || {
        let status =
            frames::relay(std::io::stdin().lock(), |frame| _ = handle.block_on(sender.write_all(frame.as_bytes())));
        // Time for the replies that are under way.
        std::thread::sleep(Duration::from_millis(100));
        std::process::exit(status.into());
    });
    runtime.block_on(async {
        let (service, socket) = LspService::new(|client| {
            let shared = Arc::new(Shared::new());
            tokio::spawn(shared.clone().publish(client));
            Backend(shared)
        });
        Server::new(receiver, tokio::io::stdout(), socket).concurrency_level(256).serve(service).await;
    });
    runtime.shutdown_background();
    ExitCode::FAILURE
}

struct Backend(Arc<Shared>);

/// Dropping a request's future, as `$/cancelRequest` does, stops its worker.
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

fn refusal(code: ErrorCode, message: impl Into<String>) -> Error {
    Error { code, message: message.into().into(), data: None }
}

impl Backend {
    async fn on_worker<T: Send + 'static>(
        &self,
        work: impl FnOnce(Abilities, &Budget) -> T + Send + 'static,
    ) -> Result<T> {
        let (limits, abilities) = {
            let state = self.0.lock();
            (state.limits, state.abilities)
        };
        let guard = CancelOnDrop(Arc::default());
        let cancelled = guard.0.clone();
        let worker = tokio::task::spawn_blocking(move || work(abilities, &limits.budget(cancelled)));
        worker.await.map_err(|_| Error::internal_error())
    }

    fn check_afresh(&self, buffer: Buffer, limits: Limits) {
        self.0.store(Buffer { analysis: Arc::new(Analysis::new(buffer.rope.to_string(), limits)), ..buffer });
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let edits = params.capabilities.workspace.and_then(|it| it.workspace_edit).unwrap_or_default();
        let actions = params.capabilities.text_document.and_then(|it| it.code_action).unwrap_or_default();
        let mut state = self.0.lock();
        state.limits = limits_from(&params.initialization_options.unwrap_or_default());
        state.abilities = Abilities {
            versioned_edits: edits.document_changes == Some(true),
            new_files: edits.resource_operations.is_some_and(|it| it.contains(&ResourceOperationKind::Create)),
            lazy_edits: actions.resolve_support.is_some_and(|it| it.properties.iter().any(|name| name == "edit")),
            disabled_actions: actions.disabled_support == Some(true),
        };
        let actions = CodeActionOptions { resolve_provider: Some(true), ..Default::default() };
        let commands = ExecuteCommandOptions { commands: vec!["wfa.retry".into()], ..Default::default() };
        let capabilities = ServerCapabilities {
            text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
            hover_provider: Some(true.into()),
            code_action_provider: Some(actions.into()),
            execute_command_provider: Some(commands),
            ..ServerCapabilities::default()
        };
        let server_info = Some(ServerInfo { name: "wfa".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn shutdown(&self) -> Result<()> {
        self.0.lock().buffers.clear();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        let (rope, limits) = (Rope::from_str(&text), self.0.lock().limits);
        self.0.store(Buffer { uri, version, rope, analysis: Arc::new(Analysis::new(text, limits)) });
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let Some(mut buffer) = self.0.buffer(&params.text_document.uri) else { return };
        for change in params.content_changes {
            let ends = change.range.map(|range| [range.start, range.end].map(|end| character(&buffer.rope, end)));
            let [start, end] = ends.unwrap_or([0, buffer.rope.len_chars()]);
            buffer.rope.remove(start..end.max(start));
            buffer.rope.insert(start, &change.text);
        }
        buffer.version = params.text_document.version;
        buffer.analysis = Arc::new(buffer.analysis.update(buffer.rope.to_string()));
        self.0.store(buffer);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.lock().buffers.remove(&key(&params.text_document.uri));
        self.0.mark_changed(&params.text_document.uri);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        let Some(limits) = params.settings.get("wfa").map(limits_from) else { return };
        if std::mem::replace(&mut self.0.lock().limits, limits) != limits {
            let buffers: Vec<Buffer> = self.0.lock().buffers.values().cloned().collect();
            buffers.into_iter().for_each(|buffer| self.check_afresh(buffer, limits));
        }
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let uri = params.arguments.first().and_then(|uri| uri.as_str()?.parse().ok());
        let buffer = uri.filter(|_| params.command == "wfa.retry").and_then(|uri| self.0.buffer(&uri));
        let buffer = buffer.ok_or_else(|| Error::invalid_params("`wfa.retry` takes the URI of an open document."))?;
        let Limits { timeout, max_memory_mib } = self.0.lock().limits;
        self.check_afresh(
            buffer,
            Limits { timeout: timeout.saturating_mul(12), max_memory_mib: max_memory_mib.saturating_mul(4) },
        );
        Ok(None)
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        let Some(buffer) = self.0.buffer(&text_document.uri) else { return Ok(None) };
        let hover = move |_, budget: &Budget| {
            let (span, value) = buffer.analysis.hover(buffer.offset(position), budget)?;
            let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
            Some(Hover { contents, range: Some(buffer.range(span)) })
        };
        self.on_worker(hover).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let Some(buffer) = self.0.buffer(&params.text_document.uri) else { return Ok(None) };
        let actions = self.on_worker(move |abilities, budget| actions::list(&buffer, params.range, abilities, budget));
        Ok(Some(actions.await?.into_iter().map(Into::into).collect()))
    }

    async fn code_action_resolve(&self, mut action: CodeAction) -> Result<CodeAction> {
        let Some(Ok(actions::Deferred { uri, version, offset, form, copy })) =
            action.data.take().map(serde_json::from_value)
        else {
            return Ok(action);
        };
        let buffer = self.0.buffer(&uri).filter(|buffer| buffer.version == version);
        let buffer = buffer
            .ok_or_else(|| refusal(ErrorCode::ContentModified, "The text has changed. Ask for the action again."))?;
        let rewrite = Rewrite::Construct { offset, form, copy };
        let edit = self.on_worker(move |abilities, budget| actions::edit(&buffer, rewrite, abilities, budget)).await?;
        // -32803 is the protocol's RequestFailed.
        action.edit = Some(edit.map_err(|reason| refusal(ErrorCode::ServerError(-32803), reason))?);
        Ok(action)
    }
}
