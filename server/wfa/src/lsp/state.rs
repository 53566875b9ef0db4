//! The open documents, the work on them, and the one task that publishes results.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use lsp_types::Url;
use lsp_types::notification::Notification;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use tokio::sync::Notify;
use tower_lsp::Client;
use wfa_analysis::Limits;

use super::buffer::{Buffer, key};

const DEFAULT_LIMITS: Limits = Limits { timeout: Duration::from_secs(5), max_memory_mib: 1024 };

/// What the client can do.
#[derive(Clone, Copy, Default)]
pub(super) struct Abilities {
    pub(super) versioned_edits: bool,
    pub(super) new_files: bool,
    pub(super) lazy_edits: bool,
    pub(super) disabled_actions: bool,
}

pub(super) struct State {
    pub(super) buffers: FxHashMap<String, Buffer>,
    pub(super) limits: Limits,
    pub(super) abilities: Abilities,
    /// The documents whose diagnostics have changed since they were published.
    changed: FxHashMap<String, Url>,
}

pub(super) struct Shared {
    state: Mutex<State>,
    wake: Notify,
}

enum StatusNotification {}

impl Notification for StatusNotification {
    type Params = Value;
    const METHOD: &'static str = "wfa/status";
}

/// The budget in the client's settings.
pub(super) fn limits_from(settings: &Value) -> Limits {
    let seconds = settings["budget"]["timeoutSeconds"].as_f64();
    Limits {
        timeout: seconds.and_then(|it| Duration::try_from_secs_f64(it).ok()).unwrap_or(DEFAULT_LIMITS.timeout),
        max_memory_mib: settings["budget"]["maxMemoryMiB"].as_u64().unwrap_or(DEFAULT_LIMITS.max_memory_mib),
    }
}

impl Shared {
    pub(super) fn new() -> Self {
        let (buffers, changed) = Default::default();
        let state = State { buffers, limits: DEFAULT_LIMITS, abilities: Abilities::default(), changed };
        Self { state: Mutex::new(state), wake: Notify::new() }
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn buffer(&self, uri: &Url) -> Option<Buffer> {
        self.lock().buffers.get(&key(uri)).cloned()
    }

    pub(super) fn mark_changed(&self, uri: &Url) {
        self.lock().changed.insert(key(uri), uri.clone());
        self.wake.notify_one();
    }

    /// Makes `buffer` the current version, which cancels what only the last one wanted, and starts its new work.
    pub(super) fn store(self: &Arc<Self>, buffer: Buffer) {
        let (shared, uri) = (self.clone(), buffer.uri.clone());
        let on_progress: Arc<dyn Fn() + Send + Sync> = Arc::new(move || shared.mark_changed(&uri));
        let jobs = buffer.analysis.jobs(&on_progress);
        self.lock().buffers.insert(key(&buffer.uri), buffer);
        on_progress();
        for job in jobs {
            let on_progress = on_progress.clone();
            tokio::task::spawn_blocking(move || {
                job();
                on_progress();
            });
        }
    }

    /// Always publishes the current version, so a slow result can never overwrite a newer one or outlive a close.
    pub(super) async fn publish(self: Arc<Self>, client: Client) {
        loop {
            self.wake.notified().await;
            let changed = std::mem::take(&mut self.lock().changed);
            for uri in changed.into_values() {
                let Some(buffer) = self.buffer(&uri) else {
                    client.publish_diagnostics(uri, Vec::new(), None).await;
                    continue;
                };
                // Counted first: when it is 0, the diagnostics are final.
                let pending = buffer.analysis.pending();
                let problems = buffer.analysis.diagnostics();
                let failed = problems.iter().filter(|problem| problem.is_error()).count();
                let undecided = problems.iter().filter(|problem| problem.code == "undecided").count();
                let summary = match (pending, failed, undecided) {
                    (1.., ..) => "checking".into(),
                    (_, 1.., _) => format!("{failed} failed"),
                    (.., 1..) => format!("{undecided} undecided"),
                    _ => "checked".into(),
                };
                let diagnostics = problems.into_iter().map(|problem| buffer.diagnostic(problem)).collect();
                let (uri, version) = (buffer.uri.clone(), buffer.version);
                drop(buffer);
                let status = json!({"uri": uri, "version": version, "pending": pending, "failed": failed, "undecided": undecided, "summary": summary});
                client.publish_diagnostics(uri, diagnostics, Some(version)).await;
                client.send_notification::<StatusNotification>(status).await;
            }
        }
    }
}
