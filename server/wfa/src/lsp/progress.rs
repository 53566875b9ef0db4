//! Reports the progress of long checks on open documents to the client, so that the user can cancel them.

use std::sync::Arc;
use std::time::Duration;

use lsp_types::notification::Progress;
use lsp_types::request::WorkDoneProgressCreate;
use lsp_types::*;
use tokio::time::sleep;
use tower_lsp::Client;

use super::state::Shared;

const INTERVAL: Duration = Duration::from_millis(400);

/// Shows progress whenever open documents stay busy for an `INTERVAL`. This runs as its own task, so a client that
/// never answers holds up nothing else.
pub(super) async fn run(shared: Arc<Shared>, client: Client) {
    let remaining = || {
        let state = shared.lock();
        let mut busy = state.open_analyses().filter(|analysis| analysis.pending() > 0).peekable();
        let file = busy.peek()?.path().file_name().unwrap_or_default().to_string_lossy().into_owned();
        Some(format!("{file}, {} to go", busy.map(|analysis| analysis.pending()).sum::<usize>()))
    };
    for serial in 0.. {
        let was_busy = remaining().is_some();
        sleep(INTERVAL).await;
        let (token, message) = (NumberOrString::Number(serial), remaining());
        let create = WorkDoneProgressCreateParams { token: token.clone() };
        if !(was_busy && message.is_some()) || client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
            continue;
        }
        shared.lock().progress = Some(token.clone());
        let send = |progress| {
            let value = ProgressParamsValue::WorkDone(progress);
            client.send_notification::<Progress>(ProgressParams { token: token.clone(), value })
        };
        let begin =
            WorkDoneProgressBegin { title: "Checking".into(), cancellable: Some(true), message, percentage: None };
        send(WorkDoneProgress::Begin(begin)).await;
        while let message @ Some(_) = remaining() {
            send(WorkDoneProgress::Report(WorkDoneProgressReport { message, ..Default::default() })).await;
            sleep(INTERVAL).await;
        }
        shared.lock().progress = None;
        send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
    }
}
