//! Binary files in an editor.

use serde_json::{Value, json};

use crate::client::Client;
use crate::command::{Folder, expect};

const TWO_VALUES: &str = "0\t1\t1\t1\t0.5\n0\t1\t1\t1\t2\n1\n";

fn compile(folder: &Folder, text: &str) {
    folder.save("L.txt", text);
    expect(folder.shell("fstcompile L.txt new && mv new L.fst"), 0, "");
}

fn printout(client: &mut Client, uri: &str) -> String {
    client.request("wfa/printout", json!({"uri": uri}))["result"]["text"].as_str().unwrap().into()
}

/// A client that shows `L.fst`.
fn showing(folder: &Folder) -> Client {
    let capabilities = json!({"workspace": {"workspaceEdit": {"resourceOperations": ["create"]}}});
    let params = json!({"capabilities": capabilities, "initializationOptions": {"printouts": true}});
    let (mut client, uri) = (Client::start(params, &[]), folder.uri("L.fst").replace("file://", "wfa-fst:"));
    let text = printout(&mut client, &uri);
    client.open(&uri, &text);
    client
}

/// Waits to be told that the file has changed, and shows its new text.
fn follow(client: &mut Client) -> String {
    let uri = client.uri.clone();
    client.until(|message| message["method"] == "wfa/printoutChanged" && message["params"]["uri"] == uri);
    let text = printout(client, &uri);
    client.edit([(0, 0), (99, 0)], &text);
    text
}

#[test]
fn it_has_diagnostics_hovers_and_a_picture_but_no_edits() {
    let folder = Folder::with(&[]);
    compile(&folder, TWO_VALUES);
    let mut client = showing(&folder);
    let warnings = Vec::from_iter(client.settled().into_iter().filter(|it| it["code"] == "non-functional"));
    assert!(warnings[1]["message"].as_str().unwrap().contains("(At state 0, arc 1.)"), "{warnings:?}");
    assert_eq!(warnings[1]["range"]["start"]["line"], 1);
    assert_ne!(client.result("hover", (0, 0)), Value::Null);
    assert_eq!(client.request("wfa/picture", client.about((0, 0)))["result"]["graph"]["stateCount"], 2);
    let actions = client.result("codeAction", (0, 1));
    assert_eq!(Vec::from_iter(actions.as_array().unwrap().iter().map(|it| &it["title"])), ["Convert to .wfa"]);
    assert_eq!(actions[0]["edit"]["documentChanges"][0]["uri"], folder.uri("L.wfa"));
    assert_eq!(client.result("formatting", (0, 0)), json!([]));
    assert_eq!(client.request("textDocument/rename", client.about((0, 0)))["error"]["code"], -32803);
}

#[test]
fn it_follows_the_disk_through_damage() {
    let folder = Folder::with(&[]);
    compile(&folder, TWO_VALUES);
    let mut client = showing(&folder);
    client.settled();
    folder.save("L.fst", &std::fs::read(folder.path("L.fst")).unwrap()[..70]);
    let cause = follow(&mut client).replace('\n', " ");
    assert!(cause.starts_with("L.fst cannot be read: "), "{cause}");
    let (diagnostics, status) = client.settled_to(0);
    assert_eq!((&diagnostics[0]["message"], &status["failed"]), (&json!(cause), &json!(1)));
    compile(&folder, "0 1 7 8\n1\n");
    assert_eq!(follow(&mut client), folder.shell("fstprint L.fst").1);
    assert_eq!(client.settled(), [] as [Value; 0]);
}

#[test]
fn an_import_leads_to_it_in_a_client_that_can_show_it() {
    let folder = Folder::with(&[]);
    compile(&folder, TWO_VALUES);
    for (printouts, scheme) in [(true, "wfa-fst:"), (false, "file:")] {
        let mut client = Client::start(json!({"initializationOptions": {"printouts": printouts}}), &[]);
        client.open(&folder.uri("rules.wfa"), "import \"L.fst\"\n");
        assert_eq!(client.result("definition", (0, 9))["uri"], folder.uri("L.fst").replace("file:", scheme));
    }
}
