//! An editor, as far as the tests need one.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::WFA;

pub(crate) const URI: &str = "untitled:model";
/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(90);

pub(crate) struct Client {
    pub(crate) server: Child,
    messages: Receiver<Value>,
    /// Those that came while a reply was awaited.
    unread: VecDeque<Value>,
    /// The server's capabilities.
    pub(crate) offers: Value,
    /// The document that the methods speak of.
    pub(crate) uri: String,
    pub(crate) version: i64,
    requests: i64,
}

pub(crate) fn at((line, character): (usize, usize)) -> Value {
    json!({"line": line, "character": character})
}

impl Client {
    /// With a budget that outlasts [`PATIENCE`], unless `params` has another.
    pub(crate) fn start(mut params: Value, environment: &[(&str, &str)]) -> Self {
        let mut command = Command::new(WFA);
        command.args(["lsp", "--timeout", "600"]).envs(environment.iter().copied());
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            loop {
                let mut header = String::new();
                while !header.ends_with("\r\n\r\n") {
                    output.read_line(&mut header).ok().filter(|&read| read > 0)?;
                }
                // Anything else on standard output, such as a log line, fails here.
                let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
                let mut body = Vec::new();
                output.by_ref().take(length).read_to_end(&mut body).ok()?;
                if sender.send(serde_json::from_slice(&body).ok()?).is_err() {
                    return Some(());
                }
            }
        });
        let (unread, offers) = Default::default();
        let mut client = Self { server, messages, unread, offers, uri: URI.into(), version: 0, requests: 0 };
        if params["capabilities"].is_null() {
            params["capabilities"] = json!({});
        }
        let mut reply = client.request("initialize", params);
        assert_eq!(reply["error"], Value::Null);
        client.offers = reply["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub(crate) fn with_text(text: &str, capabilities: Value) -> Self {
        let mut client = Self::start(json!({"capabilities": capabilities}), &[]);
        client.open(URI, text);
        client
    }

    pub(crate) fn send(&mut self, body: &str) {
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server.stdin.as_ref().unwrap().write_all(frame.as_bytes()).unwrap();
    }

    /// `LONE` becomes half of a surrogate pair.
    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(
            &json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string().replace("LONE", "\\ud83d"),
        );
    }

    pub(crate) fn receive(&mut self) -> Value {
        self.unread.pop_front().unwrap_or_else(|| self.messages.recv_timeout(PATIENCE).expect("a message"))
    }

    /// Passes over the messages before it.
    pub(crate) fn until(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| self.receive()).find(is_wanted).unwrap()
    }

    /// Waits for the server's request, and returns its parameters.
    pub(crate) fn answer(&mut self, method: &str, result: Value) -> Value {
        let mut request = self.until(|message| message["method"] == method);
        self.send(&json!({"jsonrpc": "2.0", "id": request["id"], "result": result}).to_string());
        request["params"].take()
    }

    /// Returns the request's id.
    pub(crate) fn ask(&mut self, method: &str, params: Value) -> i64 {
        self.requests += 1;
        self.send(&json!({"jsonrpc": "2.0", "id": self.requests, "method": method, "params": params}).to_string());
        self.requests
    }

    pub(crate) fn reply(&mut self, id: i64) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(|it| it["id"] == id && it["method"].is_null()) {
                return self.unread.remove(index).unwrap();
            }
            self.unread.push_back(self.messages.recv_timeout(PATIENCE).expect("a reply"));
        }
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        self.reply(id)
    }

    /// The parameters of any request about a place. Each method takes those that it knows.
    pub(crate) fn about(&self, place: (usize, usize)) -> Value {
        json!({
            "textDocument": {"uri": self.uri},
            "position": at(place),
            "range": {"start": at(place), "end": at(place)},
            "context": {"diagnostics": [], "includeDeclaration": true, "triggerKind": 1},
            "options": {"tabSize": 2, "insertSpaces": true},
            "newName": "new",
        })
    }

    /// The result of `textDocument/METHOD`.
    pub(crate) fn result(&mut self, method: &str, place: (usize, usize)) -> Value {
        let mut reply = self.request(&format!("textDocument/{method}"), self.about(place));
        assert_eq!(reply["error"], Value::Null);
        reply["result"].take()
    }

    pub(crate) fn open(&mut self, uri: &str, text: &str) {
        (self.uri, self.version) = (uri.into(), self.version + 1);
        let document = json!({"uri": uri, "languageId": "", "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub(crate) fn close(&mut self) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri}}));
    }

    pub(crate) fn edit(&mut self, [start, end]: [(usize, usize); 2], text: &str) {
        self.version += 1;
        let changes = json!([{"range": {"start": at(start), "end": at(end)}, "text": text}]);
        let document = json!({"uri": self.uri, "version": self.version});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
    }

    /// The current version's diagnostics and status, once no more than `pending` jobs are left.
    pub(crate) fn settled_to(&mut self, pending: u64) -> (Vec<Value>, Value) {
        let mut diagnostics = Vec::new();
        loop {
            let params = self.receive()["params"].take();
            if params["uri"] == self.uri && params["version"] == self.version {
                diagnostics = params["diagnostics"].as_array().cloned().unwrap_or(diagnostics);
                if params["pending"].as_u64().is_some_and(|left| left <= pending) {
                    return (diagnostics, params);
                }
            }
        }
    }

    pub(crate) fn settled(&mut self) -> Vec<Value> {
        self.settled_to(0).0
    }

    /// Waits until a file's errors and warnings have these codes.
    pub(crate) fn await_codes(&mut self, uri: &str, codes: &[&str]) {
        self.until(|message| {
            let Some(all) = message["params"]["diagnostics"].as_array() else { return false };
            let serious = all.iter().filter(|it| it["severity"].as_u64() < Some(3));
            message["params"]["uri"] == uri && serious.map(|it| &it["code"]).eq(codes)
        });
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
