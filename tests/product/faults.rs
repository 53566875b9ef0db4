//! What clients, slow work and the disk can do to the server and to the commands.

use serde_json::{Value, json};

use crate::client::{Client, URI};
use crate::{blow_up, endless};

const TWO_VALUES: &str = "automaton A: sum {\ninitial p\nfinal q\np -> q : a | 1, a | 2\n}\n";

fn messages(client: &mut Client) -> Vec<Value> {
    client.settled().iter().map(|diagnostic| diagnostic["message"].clone()).collect()
}

#[test]
fn edits_apply_in_order_whatever_stands_between_them() {
    let mut client = Client::with_text("assert  is twinned", json!({}));
    for (column, letter) in (7..).zip("abcdefghijklmnopqrstuvwxyz".chars()) {
        client.edit([(0, column), (0, column)], &letter.to_string());
        client.ask("textDocument/hover", client.about((0, 0)));
    }
    assert_eq!(messages(&mut client), ["There is no automaton `abcdefghijklmnopqrstuvwxyz`."]);
}

#[test]
fn bad_messages_lose_no_edit_and_bad_requests_get_replies() {
    let mut client = Client::with_text("", json!({}));
    for junk in ["{ not json", "[1]", "{}", r#"{"id": 99, "result": 1}"#, r#"{"method": "textDocument/didChange"}"#, ""]
    {
        client.send(junk);
    }
    client.send(r#"{"id": 77, "method": 5}"#);
    assert_eq!(client.reply(77)["error"]["code"], -32601);
    assert_eq!(client.request("textDocument/hover", Value::Null)["error"]["code"], -32602);
    client.edit([(7, 99), (7, 99)], "assert LONE is twinned");
    assert_eq!(messages(&mut client), ["There is no automaton `\u{fffd}`."]);
}

#[test]
fn what_is_no_request_gets_an_error_without_an_id() {
    let mut client = Client::start(json!({}), &[]);
    // A reply is never answered, or two peers could go on for ever.
    client.send(r#"{"id": null, "error": {"code": -32700, "message": ""}}"#);
    let junk = [("{ not json", -32700), ("", -32700), ("[1]", -32600), ("{}", -32600), (r#"{"id": 0.5}"#, -32600)];
    junk.iter().for_each(|(body, _)| client.send(body));
    for (body, code) in junk {
        let reply = client.receive();
        assert_eq!((reply.get("id"), &reply["error"]["code"]), (Some(&Value::Null), &json!(code)), "{body}");
    }
}

#[test]
fn an_optional_request_is_refused_and_an_optional_notification_ignored() {
    let mut client = Client::start(json!({}), &[]);
    client.notify("$/unheardOf", json!({}));
    let id = client.ask("$/unheardOf", json!({}));
    let reply = client.receive();
    assert_eq!((&reply["id"], &reply["error"]["code"]), (&json!(id), &json!(-32601)));
}

#[test]
fn positions_past_a_line_or_inside_a_pair_move_back() {
    for ending in ["\n", "\r\n", "\r"] {
        let mut client = Client::with_text(&format!("#\u{c}\u{2028}{ending}assert 🙂x{ending}"), json!({}));
        client.edit([(1, 999), (1, 999)], " is twinned");
        client.edit([(1, 8), (1, 8)], "a");
        let diagnostic = client.settled().remove(0);
        assert_eq!(diagnostic["message"], "There is no automaton `a🙂x`.");
        assert_eq!(diagnostic["range"]["end"], json!({"line": 1, "character": 11}));
    }
}

#[test]
fn exit_ends_the_process_while_its_input_is_open() {
    for (params, status) in [(Some(Value::Null), 0), (Some(json!({})), 0), (None, 1)] {
        let mut client = Client::with_text(&endless(), json!({}));
        if let Some(params) = params {
            assert_eq!(client.request("shutdown", params).get("result"), Some(&Value::Null));
        }
        client.notify("exit", Value::Null);
        let _input = client.server.stdin.take();
        assert_eq!(client.server.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn the_server_leaves_when_its_input_ends() {
    let mut client = Client::with_text(&endless(), json!({}));
    drop(client.server.stdin.take());
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[cfg(unix)]
#[test]
fn the_server_leaves_when_its_client_dies_and_another_holds_the_pipe() {
    let mut editor = std::process::Command::new("sleep").arg("600").spawn().unwrap();
    let mut client = Client::start(json!({"processId": editor.id()}), &[]);
    client.result("hover", (0, 0));
    editor.kill().and_then(|()| editor.wait()).unwrap();
    let _input = client.server.stdin.take();
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn slow_work_holds_up_nothing_and_its_results_outlive_nothing() {
    let slow: String = (0..4).map(|it| endless().replace("Slow", &format!("Slow{it}"))).collect();
    let mut client = Client::with_text(&(slow + TWO_VALUES + "assert A(a) == 1"), json!({}));
    let (diagnostics, status) = client.settled_to(4);
    assert_eq!(
        (&diagnostics.last().unwrap()["code"], &status["summary"]),
        (&json!("assertion-failed"), &json!("checking"))
    );
    assert_ne!(client.result("hover", (0, 11)), Value::Null);
    assert_ne!(client.result("completion", (1, 8)), Value::Null);

    client.edit([(0, 0), (999, 0)], "");
    assert_eq!(client.settled(), [""; 0]);
    client.open("untitled:other", &endless());
    client.settled_to(1);
    client.close();
    client
        .until(|message| message["params"]["uri"] == "untitled:other" && message["params"]["diagnostics"] == json!([]));
    client.open("untitled:last", TWO_VALUES);
    let next = client.until(|message| message["params"]["uri"] != URI);
    assert_eq!(next["params"]["uri"], "untitled:last");
}

#[test]
fn cancelled_requests_get_their_replies_and_leave_the_server_free() {
    let lazy = json!({"textDocument": {"codeAction": {"resolveSupport": {"properties": ["edit"]}}}});
    let mut client = Client::with_text(&blow_up("A"), lazy);
    let action = client.result("codeAction", (1, 0))[0].take();
    let ids = [(); 6].map(|()| client.ask("codeAction/resolve", action.clone()));
    assert_ne!(client.result("hover", (0, 10)), Value::Null);
    for id in ids {
        client.notify("$/cancelRequest", json!({"id": id}));
        assert_eq!(client.reply(id)["error"]["code"], -32800);
    }
}

#[test]
fn a_client_that_never_answers_holds_up_nothing() {
    let refresh = json!({"refreshSupport": true});
    let workspace =
        json!({"codeLens": refresh, "inlayHint": refresh, "didChangeWatchedFiles": {"dynamicRegistration": true}});
    let mut client =
        Client::with_text(&endless(), json!({"workspace": workspace, "window": {"workDoneProgress": true}}));
    client.until(|message| message["method"] == "window/workDoneProgress/create");
    for round in 0..10 {
        client.edit([(0, 0), (999, 0)], &format!("assert A{round} is twinned"));
        assert_eq!(messages(&mut client), [format!("There is no automaton `A{round}`.")]);
    }
}

#[cfg(debug_assertions)]
#[test]
fn a_panic_in_one_analysis_becomes_one_diagnostic() {
    let mut client = Client::start(json!({}), &[("WFA_PANIC_AT_STATE", "doomed")]);
    client.open(URI, &format!("automaton B: sum {{\ninitial doomed\n}}\n{TWO_VALUES}"));
    client.await_codes(URI, &["internal-error", "non-functional", "non-functional"]);
    client.edit([(1, 8), (1, 9)], "b");
    client.await_codes(URI, &["non-functional", "non-functional"]);
}

#[cfg(unix)]
#[test]
fn one_file_under_two_names_is_two_documents() {
    let folder = crate::command::Folder::with(&[("a.wfa", "")]);
    std::os::unix::fs::symlink("a.wfa", folder.path("b.wfa")).unwrap();
    let mut client = Client::start(json!({}), &[]);
    client.open(&folder.uri("b.wfa"), TWO_VALUES);
    client.open(&folder.uri("a.wfa"), "assert");
    client.await_codes(&folder.uri("a.wfa"), &["syntax"]);
    client.uri = folder.uri("b.wfa");
    assert_eq!(client.result("documentSymbol", (0, 0))[0]["name"], "A");
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_or_a_full_disk_gives_no_panic_and_no_half_written_file() {
    use crate::command::{Folder, expect};
    use crate::project_file;

    let large = blow_up("A").replace("final 40", "final 14");
    let folder =
        Folder::with(&[("m.wfa", &large), ("s.wfa", &project_file("examples/shipping.wfa")), ("out.att", "old")]);
    assert_eq!(folder.shell("wfa determinize m.wfa | head -1"), (0, "automaton A: sum {\n".into()));
    expect(folder.shell("wfa check s.wfa >/dev/full"), 2, "standard output: no space left");
    expect(folder.shell("wfa check gone.wfa 2>/dev/full"), 2, "1 unreadable");
    expect(
        folder.shell("trap '' XFSZ; ulimit -f 8; wfa determinize m.wfa --to att -o out.att"),
        2,
        "out.att: file too large",
    );
    assert_eq!(folder.shell("cat out.att; ls -A"), (0, "oldm.wfa\nout.att\ns.wfa\n".into()));
}
