//! Receives the client's settings, which come with `initialize`, in a notification, or in reply to the
//! server's request.

use std::sync::Arc;

use lsp_types::{ConfigurationItem, MessageType};
use serde_json::Value;
use tower_lsp::Client;

use super::state::Shared;

pub(super) const SECTION: &str = "wfa";

pub(super) fn begin(shared: &Arc<Shared>, client: &Client, options: Value) {
    shared.lock().configuration.initial = options.clone();
    adopt(shared, client, options);
}

/// Adopts the settings that a notification has `pushed`. If it brought none, asks the client for them where possible.
pub(super) fn update(shared: &Arc<Shared>, client: &Client, pushed: Option<&Value>) {
    let (serial, can_ask) = {
        let mut state = shared.lock();
        state.configuration.serial += 1;
        (state.configuration.serial, state.abilities.gives_settings)
    };
    match pushed {
        Some(section) => adopt(shared, client, section.clone()),
        None if can_ask => _ = tokio::spawn(pull(shared.clone(), client.clone(), serial)),
        None => {}
    }
}

/// Asks the client for its settings, and adopts them unless a later update has come since `serial`. This runs as its
/// own task, so a client that never answers holds up nothing else.
async fn pull(shared: Arc<Shared>, client: Client, serial: u64) {
    let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.into()) };
    let Ok(mut sections) = client.configuration(vec![item]).await else { return };
    let section = sections.pop().filter(|it| it.as_object().is_some_and(|settings| !settings.is_empty()));
    if shared.lock().configuration.serial == serial {
        let section = section.unwrap_or_else(|| shared.lock().configuration.initial.clone());
        adopt(&shared, &client, section);
    }
}

fn adopt(shared: &Arc<Shared>, client: &Client, section: Value) {
    let mut state = shared.lock();
    state.configuration.current = section;
    let complaint = shared.configure(&mut state);
    let last = std::mem::replace(&mut state.configuration.complaint, complaint.clone());
    if let Some(complaint) = complaint.filter(|it| Some(it) != last.as_ref()) {
        let client = client.clone();
        tokio::spawn(async move { client.show_message(MessageType::WARNING, complaint).await });
    }
}
