use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::command_line::report;
use crate::{WFA, project_file};

const URI: &str = "untitled:model";

struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    version: i64,
}

impl Client {
    fn open(text: &str, capabilities: Value) -> Self {
        let mut server = Command::new(WFA).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut client = Self { output: BufReader::new(server.stdout.take().unwrap()), server, version: 1 };
        let options = json!({"budget": {"timeoutSeconds": 60}});
        client.request("initialize", json!({"capabilities": capabilities, "initializationOptions": options}));
        client.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": URI, "languageId": "wfa", "version": 1, "text": text}}),
        );
        client
    }

    fn send(&mut self, body: &str) {
        write!(self.server.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(
            &json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string().replace("LONE", "\\ud83d"),
        );
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.output.read_line(&mut header).unwrap(), 0, "the server has left");
        }
        let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
        serde_json::from_reader(self.output.by_ref().take(length)).unwrap()
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(&json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}).to_string());
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == 1).unwrap()
    }

    fn edit(&mut self, [start, end]: [(usize, usize); 2], text: &str) {
        self.version += 1;
        let changes = json!([{"range": {"start": at(start), "end": at(end)}, "text": text}]);
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": {"uri": URI, "version": self.version}, "contentChanges": changes}),
        );
    }

    /// The current version's diagnostics, once nothing is pending.
    fn settled(&mut self) -> Vec<Value> {
        let mut diagnostics = Vec::new();
        loop {
            let params = self.receive()["params"].take();
            diagnostics = params["diagnostics"].as_array().cloned().unwrap_or(diagnostics);
            if params["version"] == self.version && params["pending"] == 0 {
                return diagnostics;
            }
        }
    }

    fn actions(&mut self, line: usize) -> Value {
        let range = json!({"start": at((line, 2)), "end": at((line, 2))});
        self.request(
            "textDocument/codeAction",
            json!({"textDocument": {"uri": URI}, "range": range, "context": {"diagnostics": []}}),
        )["result"]
            .take()
    }

    fn hover(&mut self, place: (usize, usize)) -> String {
        let reply = self.request("textDocument/hover", json!({"textDocument": {"uri": URI}, "position": at(place)}));
        reply["result"]["contents"]["value"].as_str().unwrap().into()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn at((line, character): (usize, usize)) -> Value {
    json!({"line": line, "character": character})
}

#[test]
fn hovers() {
    let mut client = Client::open(&project_file("examples/shipping.wfa"), json!({}));
    client.settled();
    assert!(client.hover((2, 12)).contains(r"| values of runs | \[5/2, ∞) |"));
    assert!(client.hover((6, 12)).contains("| ground | -3 | pack |"));
    assert!(client.hover((8, 22)).contains("| ground → ground | -3 | -3 |"));
    assert!(client.hover((17, 9)).contains("has the value 5/2"));
}

#[test]
fn the_quick_fix_keeps_comments_and_line_endings() {
    let text = project_file("examples/shipping.wfa").replace("| 5", "| 5 # dear 🙂").replace('\n', "\r\n");
    let mut client = Client::open(&text, json!({}));
    client.settled();
    let action = client.actions(8)[0].take();
    assert_eq!(action["title"], "Determinize Shipping (3 states)");
    let new = action["edit"]["changes"][URI][0]["newText"].as_str().unwrap();
    assert!(
        new.contains("# dear 🙂\r\n") && new.contains("ground owing -3") && !new.replace("\r\n", "").contains('\n')
    );
}

#[test]
fn a_stale_action_is_refused_and_an_impossible_one_is_disabled() {
    let actions = json!({"disabledSupport": true, "resolveSupport": {"properties": ["edit"]}});
    let mut client =
        Client::open(&project_file("examples/shipping.wfa"), json!({"textDocument": {"codeAction": actions}}));
    let stale = client.actions(8)[0].take();
    client.edit([(8, 27), (8, 28)], "7");
    client.settled();
    assert!(client.actions(8)[0]["disabled"]["reason"].as_str().unwrap().contains("-3, -9, -15"));
    assert_eq!(client.request("codeAction/resolve", stale)["error"]["code"], -32801);
}

#[test]
fn bad_messages_lose_no_edit_and_exit_ends_the_process() {
    let mut client = Client::open("", json!({}));
    client.send("{ not json");
    client.send("[1]");
    client.edit([(7, 99), (7, 99)], "assert LONE is twinned");
    assert_eq!(client.settled()[0]["message"], "There is no automaton `\u{fffd}`.");
    assert_eq!(client.request("shutdown", json!({})).get("result"), Some(&Value::Null));
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));
}

#[test]
fn after_random_edits_the_diagnostics_equal_a_fresh_check() {
    let original = project_file("examples/shipping.wfa") + &project_file("examples/discounted.wfa");
    let pool: Vec<&str> = original.lines().collect();
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..25 {
        let mut lines: Vec<String> = pool.iter().map(|&line| line.into()).collect();
        let mut client = Client::open(&original, json!({}));
        for _ in 0..3 {
            for _ in 0..random.u8(1..4) {
                let line = random.usize(..lines.len());
                lines[line] = match random.u8(..4) {
                    0 => random.choice(&pool).unwrap().to_string(),
                    1 => lines[line][..random.usize(..=lines[line].len())].into(),
                    2 => lines[line].replace('1', "2").replace("-> q", "-> p"),
                    _ => format!("{} # note", lines[line]),
                };
                client.edit([(line, 0), (line, 999)], &lines[line]);
            }
            let start = |it: &Value, part| it["range"]["start"][part].as_u64().unwrap() + 1;
            let shown = client
                .settled()
                .iter()
                .map(|it| json!([start(it, "line"), start(it, "character"), it["message"]]))
                .collect::<Vec<_>>();
            let fresh = report(lines.join("\n") + "\n");
            let fresh = fresh["diagnostics"]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| json!([it["line"], it["column"], it["message"]]));
            assert_eq!(shown, Vec::from_iter(fresh));
        }
    }
}

#[test]
fn a_very_large_result_goes_to_a_new_file_under_either_spelling_of_the_uri() {
    let chain: String = (1..14).map(|state| format!("{state} -> {} : a, b\n", state + 1)).collect();
    let text = format!("automaton A: sum {{\ninitial 0\nfinal 14\n0 -> 0 : a, b\n0 -> 1 : a\n{chain}}}\n");
    let mut client = Client::open("", json!({"workspace": {"workspaceEdit": {"resourceOperations": ["create"]}}}));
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
    let mut client = Client::open(&project_file("examples/comparisons.wfa"), json!({}));
    client.settled();
    assert_eq!((client.actions(1), client.actions(8)[0]["title"].take()), (json!([]), json!("Minimize Deferred")));
    let mut client = Client::open(&project_file("examples/ratio-late-witness.wfa"), json!({}));
    client.settled();
    assert_eq!(client.actions(19)[0]["title"], "Disambiguate Doubled");
}
