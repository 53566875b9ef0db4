//! How settings and folders reach the server, and what follows them when they change.

use serde_json::{Value, json};

use crate::client::{Client, URI};
use crate::command::Folder;

const PULL: &str = "workspace/configuration";
const CHANGED: &str = "workspace/didChangeConfiguration";
/// As a transducer it has two outputs, and as an acceptor two weights.
const FOUR_COLUMNS: &str = "0 1 1 2\n0 1 1 3\n1\n";

fn table(name: &str) -> Value {
    json!({"input": {"kind": "acceptor", "isymbols": name}})
}

/// Waits until the warning calls the letter so.
fn await_letter(client: &mut Client, letter: &str) {
    let start = format!("`{letter}` has two values");
    client.until(|it| it["params"]["diagnostics"][0]["message"].as_str().is_some_and(|it| it.starts_with(&start)));
}

#[test]
fn settings_are_pulled_at_the_start_and_whenever_a_change_brings_none() {
    let folder = Folder::with(&[("a", "ah 1\n"), ("e", "eh 1\n"), ("o", "oh 1\n")]);
    let workspace = json!({"configuration": true, "didChangeConfiguration": {"dynamicRegistration": true}});
    let params = json!({"rootUri": folder.uri(""), "capabilities": {"workspace": workspace}, "initializationOptions": table("o")});
    let mut client = Client::start(params, &[]);
    assert_eq!(client.answer("client/registerCapability", Value::Null)["registrations"][0]["method"], CHANGED);
    assert_eq!(client.answer(PULL, json!([table("a")])), json!({"items": [{"section": "wfa"}]}));
    client.open(URI, FOUR_COLUMNS);
    await_letter(&mut client, "ah");
    for (notice, reply, letter) in [(json!({"settings": null}), table("e"), "eh"), (json!([]), Value::Null, "oh")] {
        client.notify(CHANGED, notice);
        client.answer(PULL, json!([reply]));
        await_letter(&mut client, letter);
    }
}

#[test]
fn a_late_reply_does_not_undo_newer_settings() {
    let mut client = Client::start(json!({"capabilities": {"workspace": {"configuration": true}}}), &[]);
    let first = client.until(|message| message["method"] == PULL);
    client.open(URI, "automaton A: sum {\ninitial p\n}\nassert A is functional");
    client.notify(CHANGED, json!({"settings": {"wfa": {"inlayHints": {"assertions": false}}}}));
    client.settled();
    client.send(&json!({"id": first["id"], "result": [{"inlayHints": {"assertions": true}}]}).to_string());
    client.result("hover", (0, 0));
    assert_eq!(client.result("inlayHint", (3, 0)), json!([]));
}

#[test]
fn tokens_are_refreshed_when_a_setting_or_a_table_changes_the_reading() {
    let folder = Folder::with(&[]);
    let capabilities = json!({"workspace": {"semanticTokens": {"refreshSupport": true}}});
    let mut client = Client::start(json!({"capabilities": capabilities}), &[]);
    client.open(&folder.uri("g.fst.txt"), FOUR_COLUMNS);
    let before = client.result("semanticTokens/full", (0, 0));
    client.notify(CHANGED, json!({"settings": {"wfa": {"input": {"kind": "acceptor"}}}}));
    client.answer("workspace/semanticTokens/refresh", Value::Null);
    assert_ne!(client.result("semanticTokens/full", (0, 0)), before);
    folder.save("g.isyms", "ah 1\n");
    client.answer("workspace/semanticTokens/refresh", Value::Null);
}

#[test]
fn tables_and_the_imports_of_unsaved_text_follow_the_first_folder() {
    let (old, new) = (Folder::with(&[("t", "ah 1\n")]), Folder::with(&[("t", "oh 1\n"), ("spec.wfa", "")]));
    let [old_list, new_list] = [&old, &new].map(|it| json!([{"uri": it.uri(""), "name": "models"}]));
    let mut client = Client::start(json!({"workspaceFolders": old_list, "initializationOptions": table("t")}), &[]);
    let change = |client: &mut Client, added: &Value, removed: &Value| {
        client.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": added, "removed": removed}}));
    };
    client.open(&old.uri("g.fst.txt"), FOUR_COLUMNS);
    await_letter(&mut client, "ah");
    change(&mut client, &new_list, &old_list);
    await_letter(&mut client, "oh");

    client.open(URI, "import \"spec.wfa\"\nassert\n");
    client.await_codes(URI, &["syntax"]);
    change(&mut client, &old_list, &new_list);
    client.await_codes(URI, &["import-failed", "syntax"]);
}
