//! Clients differ in what they can take, and in how they say so.

use serde_json::{Value, json};

use crate::client::{Client, URI};
use crate::command::Folder;
use crate::project_file;

fn shipping(capabilities: Value) -> Client {
    let mut client = Client::with_text(&project_file("examples/shipping.wfa"), capabilities);
    client.settled();
    client
}

#[test]
fn an_odd_value_in_initialize_costs_nothing_else() {
    let capabilities = json!({
        "general": [],
        "window": {"showMessage": [], "showDocument": []},
        "workspace": {"workspaceEdit": {"documentChanges": true, "resourceOperations": ["copy"], "failureHandling": "new"}},
        "textDocument": {"hover": {"contentFormat": ["html", "plaintext"]}, "completion": [], "rename": 7},
    });
    let params = json!({"processId": -1, "rootUri": "", "trace": "compact", "initializationOptions": [],
        "workspaceFolders": [{"uri": ""}], "clientInfo": [], "capabilities": capabilities});
    let mut client = Client::start(params, &[]);
    client.open(URI, &project_file("examples/shipping.wfa"));
    client.settled();
    assert_eq!(client.result("hover", (2, 12))["contents"]["kind"], "plaintext");
    assert!(client.result("rename", (2, 12))["documentChanges"].is_array());
    assert_eq!(shipping(json!([])).result("hover", (2, 12))["contents"]["kind"], "markdown");
}

#[test]
fn the_root_may_be_named_in_any_of_three_ways() {
    let folder = Folder::with(&[("m.wfa", "assert")]);
    for params in [
        json!({"workspaceFolders": [{"uri": "no URI"}, {"uri": folder.uri("")}], "rootUri": ""}),
        json!({"workspaceFolders": [], "rootUri": folder.uri("")}),
        json!({"rootUri": "", "rootPath": folder.path("")}),
    ] {
        Client::start(params, &[]).await_codes(&folder.uri("m.wfa"), &["syntax"]);
    }
}

#[test]
fn hovers_are_plain_text_where_that_is_preferred() {
    let mut client = shipping(json!({"textDocument": {"hover": {"contentFormat": ["plaintext", "markdown"]}}}));
    let mut hover = |place| client.result("hover", place)["contents"]["value"].as_str().unwrap().to_owned();
    let table = hover((2, 12));
    assert!(table.starts_with("Shipping        sum\ndeterministic   no\n"), "{table}");
    assert!(table.ends_with("\nvalues of runs  [5/2, ∞)"), "{table}");
    assert!(hover((6, 12)).starts_with("- after `pack`: air 5, ground 2, so ground is 3 behind\n"));
    assert!(hover((17, 9)).starts_with("Holds. "));
    let mut client = shipping(json!({"textDocument": {"hover": {"contentFormat": ["markdown", "plaintext"]}}}));
    assert_eq!(client.result("hover", (2, 12))["contents"]["kind"], "markdown");
}

#[test]
fn rewrites_are_refactorings_and_determinizing_is_a_quick_fix_too() {
    let literals = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}, "disabledSupport": true});
    let mut client = shipping(json!({"workspace": {"applyEdit": true}, "textDocument": {"codeAction": literals}}));
    assert_eq!(client.offers["codeActionProvider"]["codeActionKinds"], json!(["quickfix", "refactor.rewrite"]));
    let menu = |client: &mut Client, only: Value| -> Vec<String> {
        let mut params = client.about((2, 12));
        params["context"]["only"] = only;
        let actions = client.request("textDocument/codeAction", params)["result"].take();
        let entry = |it: &Value| {
            let verb = it["title"].as_str().unwrap().split(' ').next().unwrap();
            format!("{verb} {}", it["kind"].as_str().unwrap())
        };
        actions.as_array().unwrap().iter().map(entry).collect()
    };
    assert_eq!(menu(&mut client, Value::Null), ["Determinize quickfix", "Add refactor.rewrite"]);
    assert_eq!(menu(&mut client, json!(["quickfix"])), ["Determinize quickfix"]);
    assert_eq!(menu(&mut client, json!(["refactor"])), ["Determinize refactor.rewrite", "Add refactor.rewrite"]);
    assert_eq!(menu(&mut client, json!(["source", "refactor.extract", "quick"])), [""; 0]);
    // Now the rewrites are impossible.
    client.edit([(8, 27), (8, 28)], "7");
    client.settled();
    assert_eq!(menu(&mut client, Value::Null), ["Determinize quickfix", "Add refactor.rewrite", "Cannot quickfix"]);
}

#[test]
fn without_literals_an_action_is_a_command_that_asks_for_its_edit() {
    let mut client = shipping(json!({"workspace": {"applyEdit": true}}));
    assert_eq!(client.offers["codeActionProvider"], true);
    let command = client.result("codeAction", (8, 2))[0].take();
    assert_eq!(command["title"], "Determinize Shipping (3 states)");
    assert!(client.offers["executeCommandProvider"]["commands"].as_array().unwrap().contains(&command["command"]));
    assert_eq!(client.request("workspace/executeCommand", command.clone())["error"], Value::Null);
    let asked = client.answer("workspace/applyEdit", json!({"applied": true}));
    assert!(asked["edit"]["changes"][URI][0]["newText"].as_str().unwrap().contains("ground owing -3"));

    client.edit([(8, 27), (8, 28)], "7");
    client.settled();
    assert_eq!(client.request("workspace/executeCommand", command)["error"]["code"], -32801);
    let why_not = client.result("codeAction", (2, 12));
    assert_eq!((why_not.as_array().unwrap().len(), &why_not[0]["command"]), (1, &json!("wfa.tell")));
}

#[test]
fn preparing_a_rename_is_offered_only_to_those_who_know_it() {
    let offer = |rename| shipping(json!({"textDocument": {"rename": rename}})).offers["renameProvider"].take();
    assert_eq!(offer(json!({"prepareSupport": true})), json!({"prepareProvider": true}));
    assert_eq!(offer(json!({})), true);
}

#[test]
fn a_folder_completes_as_a_file_where_only_the_first_kinds_are_known() {
    let folder = Folder::with(&[]);
    std::fs::create_dir(folder.path("models")).unwrap();
    for (completion, kind) in [(json!({}), 17), (json!({"completionItemKind": {"valueSet": [1, 19]}}), 19)] {
        let mut client = Client::start(json!({"capabilities": {"textDocument": {"completion": completion}}}), &[]);
        client.open(&folder.uri("m.wfa"), "import \"\"");
        assert_eq!(client.result("completion", (0, 8))["items"][0]["kind"], kind);
    }
}
