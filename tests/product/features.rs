//! Each editing feature's way over the protocol. Their logic has its fixtures in `server/analysis/tests`.

use serde_json::{Value, json};

use crate::client::{Client, URI, at};
use crate::command::Folder;
use crate::{endless, project_file};

const TEXT: &str = "automaton 🙂: sum {\r\n  initial \"🙂 p\"\r\n  final \"🙂 p\"\r\n\"🙂 p\" -> \"🙂 p\" : a | 1\r\n}\r\nassert exists 🙂 > 3\r\n";

fn range(line: usize, start: usize, end: usize) -> Value {
    json!({"start": at((line, start)), "end": at((line, end))})
}

fn settled(capabilities: Value) -> Client {
    let mut client = Client::with_text(TEXT, capabilities);
    client.settled();
    client
}

#[test]
fn columns_count_utf16_units() {
    let mut client = settled(json!({}));
    let item = client.result("completion", (3, 13))["items"][0].take();
    assert_eq!(item["textEdit"], json!({"range": range(3, 10, 16), "newText": "\"🙂 p\""}));
    assert_eq!(client.result("definition", (1, 12)), json!({"uri": URI, "range": range(3, 0, 6)}));
    assert_eq!(
        client.result("documentHighlight", (5, 15)),
        json!([{"range": range(0, 10, 12)}, {"range": range(5, 14, 16)}])
    );
    assert_eq!(client.result("prepareRename", (2, 9)), json!({"range": range(2, 8, 14), "placeholder": "🙂 p"}));
    let tokens = client.result("semanticTokens/range", (3, 0))["data"].take();
    assert_eq!(tokens, json!([3, 0, 6, 3, 0, 0, 10, 6, 3, 0, 0, 9, 1, 4, 0, 0, 4, 1, 6, 0]));
    assert_eq!(client.result("semanticTokens/full", (0, 0))["data"].as_array().unwrap()[5..10], [0, 10, 2, 2, 1]);
}

#[test]
fn structure_and_formatting() {
    let mut client = settled(json!({}));
    assert_eq!(client.result("foldingRange", (0, 0)), json!([{"startLine": 0, "endLine": 3}]));
    assert_eq!(client.result("documentSymbol", (0, 0))[1]["containerName"], "🙂");
    assert_eq!(client.result("formatting", (0, 0))[0]["newText"], "  \"🙂 p\" -> \"🙂 p\" : a | 1\r\n");
    assert!(!client.result("completion", (6, 0)).to_string().contains('$'));
    let symbols = json!({"hierarchicalDocumentSymbolSupport": true});
    let mut client = settled(
        json!({"textDocument": {"documentSymbol": symbols, "completion": {"completionItem": {"snippetSupport": true}}}}),
    );
    assert_eq!(client.result("documentSymbol", (0, 0))[0]["children"][0]["name"], "\"🙂 p\"");
    assert_eq!(client.result("completion", (6, 0))["items"][0]["insertTextFormat"], 2);
}

#[test]
fn lenses_hints_and_the_picture() {
    let mut client = settled(json!({}));
    assert_eq!(
        client.result("codeLens", (0, 0))[0]["command"]["title"],
        "functional · deterministic · values in [0, ∞)"
    );
    let hint = client.result("inlayHint", (5, 0))[0].take();
    assert_eq!((&hint["label"], &hint["position"]), (&json!(" ✓ holds"), &at((5, 20))));
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"wfa": {"inlayHints": {"assertions": false}}}}),
    );
    assert_eq!(client.result("inlayHint", (5, 0)), json!([]));
    let picture = client.request("wfa/picture", client.about((5, 0)))["result"].take();
    assert_eq!(picture["graph"]["states"][0]["place"], range(1, 10, 16));
    assert_eq!(picture["trace"]["title"], "“a a a a” is worth 4.");
}

#[test]
fn a_rename_reaches_unopened_files() {
    let folder = Folder::with(&[("user.wfa", "import \"spec.wfa\"\nassert exists 🙂 < 0\n"), ("spec.wfa", TEXT)]);
    let capabilities = json!({"workspace": {"workspaceEdit": {"documentChanges": true}}});
    let mut client = Client::start(json!({"rootUri": folder.uri(""), "capabilities": capabilities}), &[]);
    client.await_codes(&folder.uri("user.wfa"), &["assertion-failed"]);
    assert_eq!(
        client.request("workspace/symbol", json!({"query": "🙂"}))["result"][0]["location"]["uri"],
        folder.uri("spec.wfa")
    );
    client.open(&folder.uri("spec.wfa"), TEXT);
    assert_eq!(client.result("references", (0, 10)).as_array().unwrap().len(), 3);
    let changes = client.result("rename", (0, 10))["documentChanges"].take();
    assert_eq!(changes[0]["textDocument"]["version"], 1);
    let unopened = json!({"uri": folder.uri("user.wfa"), "version": null});
    assert_eq!(changes[1], json!({"textDocument": unopened, "edits": [{"range": range(1, 14, 16), "newText": "new"}]}));
    assert_eq!(client.request("textDocument/rename", client.about((0, 15)))["error"]["code"], -32803);
}

#[test]
fn long_work_shows_progress_and_can_be_stopped() {
    let mut client = Client::with_text(&endless(), json!({"window": {"workDoneProgress": true}}));
    let progress = client.answer("window/workDoneProgress/create", Value::Null);
    assert_eq!(client.until(|message| message["method"] == "$/progress")["params"]["value"]["cancellable"], true);
    client.notify("window/workDoneProgress/cancel", json!({"token": "another's"}));
    for _ in 0..3 {
        assert_eq!(client.until(|message| message["method"] == "$/progress")["params"]["value"]["kind"], "report");
    }
    client.notify("window/workDoneProgress/cancel", progress);
    assert_eq!(client.settled().last().unwrap()["message"], "Undecided. The check was stopped.");
    client.until(|message| message["params"]["value"]["kind"] == "end");
}

#[test]
fn an_undecided_check_is_run_again_on_request() {
    let mut client = Client::start(json!({"initializationOptions": {"budget": {"timeoutSeconds": 0}}}), &[]);
    client.open(URI, TEXT);
    assert_eq!(client.settled()[0]["code"], "undecided");
    let command = client.result("codeAction", (5, 9))[0]["command"].take();
    assert_eq!(client.request("workspace/executeCommand", command)["result"], Value::Null);
    // The first check's last status may come twice.
    let status = client.until(|it| it["params"]["pending"] == 0 && it["params"]["rework"]["lines"] == 0);
    assert_eq!(status["params"]["rework"], json!({"lines": 0, "automata": 1, "assertions": 1}));
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"wfa": {}}}));
    client.await_codes(URI, &[]);
}

#[test]
fn att_settings_and_conversion() {
    let (folder, text) = (Folder::with(&[("phones.txt", "<eps> 0\nah 1\n"), ("g.wfa", "")]), "0 1 1 2\n0 1 1 3\n1\n");
    let capabilities = json!({"workspace": {"workspaceEdit": {"resourceOperations": ["create"]}}});
    let mut client = Client::start(json!({"rootUri": folder.uri(""), "capabilities": capabilities}), &[]);
    client.open(&folder.uri("g.fst.txt"), text);
    client.await_codes(&folder.uri("g.fst.txt"), &["ambiguous-input", "non-functional", "non-functional"]);
    let input = json!({"kind": "acceptor", "isymbols": "phones.txt", "measure": "nonsense"});
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"wfa": {"input": input}}}));
    client.until(|message| {
        message["params"]["diagnostics"][0]["message"]
            .as_str()
            .is_some_and(|it| it.starts_with("`ah` has two values: 2"))
    });
    let changes =
        client.result("codeAction", (2, 0)).as_array_mut().unwrap().pop().unwrap()["edit"]["documentChanges"].take();
    assert_eq!(changes[0]["uri"], folder.uri("g2.wfa"));
    assert!(changes[1]["edits"][0]["newText"].as_str().unwrap().contains("0 -> 1 : ah | 2, ah | 3"));
}

#[test]
fn the_setting_takes_each_tools_name() {
    let mut client = Client::with_text("0\t1\t1\t1\n1\n", json!({}));
    for tool in ["OpenFst", "Kaldi", "k2", "foma", "HFST", "lttoolbox"] {
        let input = json!({"from": tool.to_lowercase()});
        client.notify("workspace/didChangeConfiguration", json!({"settings": {"wfa": {"input": input}}}));
        let lens = client.result("codeLens", (0, 0))[0]["command"]["title"].to_string();
        assert!(lens.split_once("read as").is_some_and(|(_, reading)| reading.contains(tool)), "{lens}");
    }
}

/// The first action at the start of the text whose title starts so.
fn action(client: &mut Client, title: &str) -> Value {
    client.settled();
    let all = client.result("codeAction", (0, 0));
    let found = all.as_array().unwrap().iter().find(|it| it["title"].as_str().unwrap().starts_with(title));
    found.unwrap_or_else(|| panic!("{all}")).clone()
}

#[test]
fn an_impossible_rewrite_says_why() {
    let mut client = Client::with_text(&project_file("tests/readings/wildcard-delayed.att"), json!({}));
    let command = action(&mut client, "Cannot determinize model: see why")["command"].take();
    client.request("workspace/executeCommand", command);
    let told = client.until(|message| message["method"] == "window/showMessage");
    assert!(told["params"]["message"].as_str().unwrap().contains("it would have to hold `x` back"), "{told}");
}

#[test]
fn determinizing_a_foma_rule_keeps_its_meaning() {
    // The file is minimal as it is, so it gets a second way to start on `c`.
    let old = project_file("tests/readings/foma-round-trip.att") + "0\t13\tc\tk\n13\t12\to\t@0@\n";
    let mut client = Client::with_text(&old, json!({}));
    let edit = action(&mut client, "Determinize")["edit"]["changes"][URI][0].take();
    let rules = "import \"old.att\"\nimport \"new.att\"\nassert old == new\nassert new is determinizable\n";
    let folder = Folder::with(&[("old.att", &old), ("new.att", edit["newText"].as_str().unwrap()), ("r.wfa", rules)]);
    crate::command::expect(folder.wfa("check r.wfa"), 0, "2 assertions: 0 errors");
}

#[test]
fn codes_link_to_their_explanation() {
    let mut client = Client::start(json!({"initializationOptions": {"clientCommands": ["wfa.explain"]}}), &[]);
    client.open(URI, "nonsense");
    assert_eq!(client.settled()[0]["codeDescription"]["href"], "command:wfa.explain?%22syntax%22");
    let mut explain = |code| client.request("wfa/explain", json!({"code": code}))["result"].take();
    assert!(project_file("docs/diagnostics.md").contains(explain("syntax")["markdown"].as_str().unwrap()));
    assert_eq!(explain("nonsense"), Value::Null);
}

#[test]
fn the_setting_says_what_labels_stand_for() {
    let mut client = Client::with_text("0\t1\t104\t72\t0\n1\t2\t105\t73\t0\n2\n", json!({}));
    for (labels, word, title) in [("bytes", "hi", "“hi” gives HI."), ("numbers", "104 105", "“104 105” gives 72 73.")]
    {
        let input = json!({"labels": labels});
        client.notify("workspace/didChangeConfiguration", json!({"settings": {"wfa": {"input": input}}}));
        let mut params = client.about((0, 0));
        params["word"] = word.into();
        assert_eq!(client.request("wfa/picture", params)["result"]["trace"]["title"], title);
    }
}
