//! The one task that publishes results. It always publishes a file's current version, so that a slow result can never
//! overwrite a newer result, or appear after its file is gone.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use lsp_types::notification::Notification;
use lsp_types::*;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use tokio::sync::Notify;
use tokio::time::{Instant, timeout_at};
use tower_lsp::Client;
use wfa_analysis::{Analysis, Place, Rework};
use wfa_syntax::{Code, Problem, Severity, Span};

use super::abilities::EXPLAIN;
use super::buffer::Buffer;
use super::lines::Lines;
use super::state::Shared;

/// Results that come within this time are published together, so that a quick check never shows as stale.
const GATHERING: Duration = Duration::from_millis(30);

enum Status {}

impl Notification for Status {
    type Params = Value;
    const METHOD: &'static str = "wfa/status";
}

enum PrintoutChanged {}

impl Notification for PrintoutChanged {
    type Params = TextDocumentIdentifier;
    const METHOD: &'static str = "wfa/printoutChanged";
}

pub(super) async fn run(shared: Arc<Shared>, client: Client) {
    let outdated = Arc::new(Notify::new());
    tokio::spawn(refresh_views(shared.clone(), client.clone(), outdated.clone()));
    tokio::spawn(refresh_tokens(shared.clone(), client.clone()));
    let mut publisher = Publisher { shared: shared.clone(), client, shown: FxHashMap::default(), outdated };
    let is_waiting = || {
        let state = shared.lock();
        state.open_analyses().any(|analysis| state.changed.contains(analysis.path()) && analysis.pending() > 0)
    };
    loop {
        shared.has_changed.notified().await;
        let deadline = Instant::now() + GATHERING;
        while is_waiting() && Instant::now() < deadline {
            _ = timeout_at(deadline, shared.has_changed.notified()).await;
        }
        let reprinted = std::mem::take(&mut shared.lock().reprinted);
        for uri in reprinted {
            publisher.client.send_notification::<PrintoutChanged>(TextDocumentIdentifier { uri }).await;
        }
        let changed = std::mem::take(&mut shared.lock().changed);
        for path in changed {
            publisher.publish(&path).await;
        }
    }
}

struct Publisher {
    shared: Arc<Shared>,
    client: Client,
    /// The files for which the client holds diagnostics, each with the URI that they were published under.
    shown: FxHashMap<PathBuf, Url>,
    outdated: Arc<Notify>,
}

impl Publisher {
    async fn publish(&mut self, path: &Path) {
        let (buffer, current, has_links) = {
            let state = self.shared.lock();
            let current = state.uri(path).zip(state.workspace.latest(path).cloned());
            (state.buffer_at(path).cloned(), current, state.abilities.shows_explanations)
        };
        let earlier = self.shown.remove(path);
        let was_shown = earlier.is_some() && earlier.as_ref() == current.as_ref().map(|(uri, _)| uri);
        // Diagnostics under an outdated URI are cleared, unless another path now uses that URI. That happens when a
        // document without a file is reopened: it gets a new path, which may have been published first.
        if let Some(uri) = earlier.filter(|uri| !was_shown && !self.shown.values().any(|it| it == uri)) {
            self.client.publish_diagnostics(uri, Vec::new(), None).await;
        }
        let Some((uri, analysis)) = current else {
            if let Some(printout) = buffer.filter(|it| it.is_printout) {
                self.publish_unreadable(printout).await;
            }
            return;
        };
        // `pending` is read before the diagnostics, so that a count of 0 guarantees that they are final.
        let (pending, problems) = (analysis.pending(), analysis.diagnostics());
        if buffer.is_none() && problems.is_empty() && !was_shown {
            return;
        }
        let version = buffer.as_ref().map(|buffer| buffer.version);
        let status = version.map(|version| status(&uri, version, analysis.rework(), pending, &problems));
        let lines = buffer.map_or_else(|| Lines::new(analysis.document().text()), |buffer| buffer.lines);
        let mut files = FxHashMap::from_iter([(analysis.path().into(), Some((uri.clone(), lines.clone())))]);
        let diagnostics = Vec::from_iter(problems.into_iter().map(|problem| {
            let related = self.related(&analysis, &problem, &mut files);
            Diagnostic { related_information: Some(related), ..diagnostic(&lines, &analysis, problem, has_links) }
        }));
        drop(analysis);
        self.send(path, uri, diagnostics, version, status).await;
    }

    /// The related places for `problem`, which may lie in other files. `known` caches the URI and the lines of each file.
    fn related(
        &self,
        analysis: &Analysis,
        problem: &Problem,
        known: &mut FxHashMap<Arc<Path>, Option<(Url, Lines)>>,
    ) -> Vec<DiagnosticRelatedInformation> {
        let related = analysis.key_places(problem).into_iter().filter_map(|(place, message)| {
            let Place { path, text, span } = &place;
            let file = || {
                let uri = self.shared.lock().uri(path)?;
                Some((uri, Lines::new(text)))
            };
            let (uri, lines) = known.entry(path.clone()).or_insert_with(file).as_ref()?;
            let location = Location::new(uri.clone(), lines.range(*span));
            Some(DiagnosticRelatedInformation { location, message })
        });
        related.collect()
    }

    /// Publishes one error on the printout of a file that cannot be read. The text of such a printout is the reason, so
    /// it serves as the message.
    async fn publish_unreadable(&mut self, Buffer { uri, version, lines, path, .. }: Buffer) {
        let cause = lines.text().replace('\n', " ");
        let problem = Problem::error(Code::Syntax, Span::from(0..cause.len()), cause);
        let status = status(&uri, version, Rework::default(), 0, std::slice::from_ref(&problem));
        let error = Diagnostic {
            severity: Some(DiagnosticSeverity::ERROR),
            source: Some("wfa".into()),
            ..Diagnostic::new_simple(lines.range(problem.span), problem.message)
        };
        self.send(&path, uri, vec![error], Some(version), Some(status)).await;
    }

    async fn send(
        &mut self,
        path: &Path,
        uri: Url,
        diagnostics: Vec<Diagnostic>,
        version: Option<i32>,
        status: Option<Value>,
    ) {
        self.shown.insert(path.into(), uri.clone());
        self.client.publish_diagnostics(uri, diagnostics, version).await;
        if let Some(status) = status {
            self.client.send_notification::<Status>(status).await;
            self.outdated.notify_one();
        }
    }
}

/// Asks the client to request lenses and hints again whenever `outdated` is notified. This runs as its own task, so a
/// client that never answers holds up nothing else.
async fn refresh_views(shared: Arc<Shared>, client: Client, outdated: Arc<Notify>) {
    loop {
        outdated.notified().await;
        let abilities = shared.lock().abilities;
        if abilities.refreshes_lenses {
            _ = client.code_lens_refresh().await;
        }
        if abilities.refreshes_hints {
            _ = client.inlay_hint_refresh().await;
        }
    }
}

/// Asks the client to request semantic tokens again when an unchanged text is read differently. After an edit, the
/// client requests them by itself.
async fn refresh_tokens(shared: Arc<Shared>, client: Client) {
    loop {
        shared.is_reread.notified().await;
        if shared.lock().abilities.refreshes_tokens {
            _ = client.semantic_tokens_refresh().await;
        }
    }
}

fn status(uri: &Url, version: i32, rework: Rework, pending: usize, problems: &[Problem]) -> Value {
    let failed = problems.iter().filter(|problem| problem.is_error()).count();
    let undecided = problems.iter().filter(|problem| problem.code == Code::Undecided).count();
    let warns = problems.iter().any(|problem| problem.severity == Severity::Warning);
    let summary = match (pending, failed, undecided) {
        (1.., ..) => "checking".into(),
        (_, 1.., _) => format!("{failed} failed"),
        (.., 1..) => format!("{undecided} undecided"),
        _ if warns => "checked, with warnings".into(),
        _ => "checked".into(),
    };
    json!({
        "uri": uri,
        "version": version,
        "pending": pending,
        "failed": failed,
        "undecided": undecided,
        "warns": warns,
        "summary": summary,
        "rework": rework,
    })
}

fn diagnostic(lines: &Lines, analysis: &Analysis, problem: Problem, has_links: bool) -> Diagnostic {
    let arc = analysis.document().arc_at(problem.span).map(|place| format!(" (At {place}.)")).unwrap_or_default();
    let mut message = problem.message;
    message.insert_str(message.find('\n').unwrap_or(message.len()), &arc);
    let link = has_links.then(|| format!("command:{EXPLAIN}?%22{}%22", problem.code).parse().ok()).flatten();
    Diagnostic {
        range: lines.range(problem.span),
        severity: Some(match problem.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(problem.code.into())),
        code_description: link.map(|href| CodeDescription { href }),
        source: Some("wfa".into()),
        message,

        tags: (problem.code == Code::UselessState).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}
