//! Hovers and rewrites over the protocol.

use serde_json::json;

use crate::client::{Client, URI, at};
use crate::command::Folder;
use crate::project_file;

#[test]
fn hovers() {
    let mut client = Client::with_text(&project_file("examples/shipping.wfa"), json!({}));
    client.settled();
    let mut hover = |place| client.result("hover", place)["contents"]["value"].as_str().unwrap().to_owned();
    assert!(hover((2, 12)).contains(r"| values of runs&emsp; | \[5/2, ∞) |"));
    assert!(hover((6, 12)).contains("- after `pack`: air 5, ground 2, so ground is 3 behind"));
    assert!(hover((8, 22)).contains("so ground is 3 behind. Before this letter the delay was -3"));
    assert!(hover((17, 9)).contains("has the value 5/2"));
}

#[test]
fn the_quick_fix_keeps_comments_and_line_endings() {
    let text = project_file("examples/shipping.wfa").replace("| 5", "| 5 # dear 🙂").replace('\n', "\r\n");
    let mut client = Client::with_text(&text, json!({}));
    client.settled();
    let action = client.result("codeAction", (8, 2))[0].take();
    assert_eq!(action["title"], "Determinize Shipping (3 states)");
    let new = action["edit"]["changes"][URI][0]["newText"].as_str().unwrap();
    assert!(
        new.contains("# dear 🙂\r\n") && new.contains("ground owing -3") && !new.replace("\r\n", "").contains('\n')
    );
}

#[test]
fn a_lexicons_quick_fix_edits_its_symbol_table_too() {
    let folder = Folder::with(&[("L.isyms", "<eps> 0\nr 1\n")]);
    let mut client = Client::start(json!({}), &[]);
    client.open(&folder.uri("L.fst.txt"), "0 0 r are\n0 0 r our\n0\n");
    client.settled();
    let action = client.result("codeAction", (0, 0))[0].take();
    assert_eq!(action["title"], "Add `#1`…`#2` to the 2 entries that collide, and to L.isyms");
    let added = |name| action["edit"]["changes"][folder.uri(name)].to_string();
    assert!(added("L.isyms").contains("#1 2\\n#2 3") && added("L.fst.txt").contains("0 #2 <eps>"), "{action}");
}

#[test]
fn a_stale_action_is_refused_and_an_impossible_one_is_disabled() {
    let actions = json!({"disabledSupport": true, "resolveSupport": {"properties": ["edit"]}});
    let mut client =
        Client::with_text(&project_file("examples/shipping.wfa"), json!({"textDocument": {"codeAction": actions}}));
    let stale = client.result("codeAction", (8, 2))[0].take();
    client.edit([(8, 27), (8, 28)], "7");
    client.settled();
    assert!(client.result("codeAction", (8, 2))[0]["disabled"]["reason"].as_str().unwrap().contains("-3, -9, -15"));
    assert_eq!(client.request("codeAction/resolve", stale)["error"]["code"], -32801);
}

#[test]
fn a_very_large_result_goes_to_a_new_file_under_either_spelling_of_the_uri() {
    let chain: String = (1..14).map(|state| format!("{state} -> {} : a, b\n", state + 1)).collect();
    let text = format!("automaton A: sum {{\ninitial 0\nfinal 14\n0 -> 0 : a, b\n0 -> 1 : a\n{chain}}}\n");
    let mut client = Client::with_text("", json!({"workspace": {"workspaceEdit": {"resourceOperations": ["create"]}}}));
    let document = json!({"uri": "file:///c%3A/my%20models/m.wfa", "languageId": "wfa", "version": 1, "text": text});
    client.notify("textDocument/didOpen", json!({"textDocument": document}));
    let (document, range) =
        (json!({"uri": "file:///C:/my%20models/m.wfa"}), json!({"start": at((1, 0)), "end": at((1, 0))}));
    let reply = client.request(
        "textDocument/codeAction",
        json!({"textDocument": document, "range": range, "context": {"diagnostics": []}}),
    );
    let changes = &reply["result"][0]["edit"]["documentChanges"];
    assert!(changes[0]["kind"] == "create" && changes[0]["uri"].as_str().unwrap().ends_with("/my%20models/m.det.wfa"));
    assert!(changes[1]["edits"][0]["newText"].as_str().unwrap().lines().count() > 1 << 14);
}

#[test]
fn minimize_and_disambiguate_are_offered_where_they_apply() {
    let mut client = Client::with_text(&project_file("examples/comparisons.wfa"), json!({}));
    client.settled();
    assert_eq!(
        (client.result("codeAction", (2, 2)), client.result("codeAction", (9, 2))[0]["title"].take()),
        (json!([]), json!("Minimize Deferred"))
    );
    let mut client = Client::with_text(&project_file("examples/ratio-late-witness.wfa"), json!({}));
    client.settled();
    assert_eq!(client.result("codeAction", (19, 2))[0]["title"], "Disambiguate Doubled");
}
