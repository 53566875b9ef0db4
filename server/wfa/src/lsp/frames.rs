//! Reads the client's messages before tower-lsp does. Left to itself, tower-lsp would end on a malformed message, hang
//! on `exit`, and leave some requests without a reply.

use std::io::{BufRead, Read};

use serde_json::{Value, json};

/// A header line is read in pieces of at most this many bytes, so that a stream without line ends cannot fill memory.
const LONGEST_HEADER: u64 = 1 << 16;

/// The method of the request that replaces an unusable message. Its parameter `code` is the error code to reply with.
pub(super) const UNUSABLE: &str = "$/unusable";
const PARSE_ERROR: i64 = -32700;
const INVALID_REQUEST: i64 = -32600;
const METHOD_NOT_FOUND: i64 = -32601;

/// Reads messages until `exit` or the end of `input`, and hands each to `forward`, mended for tower-lsp and framed
/// again. Returns the process's exit status, which is 0 only if `shutdown` came first.
pub(super) fn relay(mut input: impl BufRead, mut forward: impl FnMut(String)) -> u8 {
    let mut shut_down = false;
    while let Some(body) = next_body(&mut input) {
        let message = serde_json::from_str(&mend_surrogates(&String::from_utf8_lossy(&body)));
        let Some(mut message) = message.map_or_else(|_| Some(unusable(Value::Null, PARSE_ERROR)), usable) else {
            continue;
        };
        match message["method"].as_str() {
            Some("exit") => break,
            Some("shutdown") => shut_down = true,
            _ => {}
        }
        message["jsonrpc"] = "2.0".into();
        let text = message.to_string();
        forward(format!("Content-Length: {}\r\n\r\n{text}", text.len()));
    }
    u8::from(!shut_down)
}

fn unusable(id: Value, code: i64) -> Value {
    json!({"id": id, "method": UNUSABLE, "params": {"code": code}})
}

/// Rewrites `message` into a form that tower-lsp accepts, or into an `UNUSABLE` request. Returns `None` for a reply
/// without an id, which belongs to no request and must not be answered.
fn usable(message: Value) -> Option<Value> {
    let invalid = || Some(unusable(Value::Null, INVALID_REQUEST));
    let Value::Object(mut message) = message else { return invalid() };
    let id = match message.remove("id") {
        None | Some(Value::Null) => None,
        Some(id) if id.is_string() || id.is_i64() => Some(id),
        Some(_) => return invalid(),
    };
    match (message.remove("method"), id) {
        (Some(Value::String(method)), Some(id)) if method.starts_with("$/") => Some(unusable(id, METHOD_NOT_FOUND)),
        (Some(Value::String(method)), id) => {
            let params = parameters(&method, message.remove("params").unwrap_or_default());
            let fields = [("method", Some(method.into())), ("id", id), ("params", params)];
            Some(fields.into_iter().filter_map(|(name, value)| Some((name, value?))).collect())
        }
        (Some(_), Some(id)) => Some(unusable(id, METHOD_NOT_FOUND)),
        (None, Some(id)) if message.get("error").is_some_and(|error| !error.is_null()) => {
            Some(json!({"id": id, "error": {"code": -32603, "message": ""}}))
        }
        // The list of settings is the only result that the server reads. Clients spell "no result" in many ways, so
        // every other result becomes `null`.
        (None, Some(id)) => {
            let list = message.remove("result").filter(|it| it.as_array().is_some_and(|list| !list.is_empty()));
            Some(json!({"id": id, "result": list}))
        }
        (None, None) if message.contains_key("error") || message.contains_key("result") => None,
        (_, None) => invalid(),
    }
}

fn parameters(method: &str, sent: Value) -> Option<Value> {
    match method {
        // `InitializeParams` fails to parse as a whole if one value is unknown to it. So the parameters travel in the
        // untyped field `initializationOptions`.
        "initialize" => Some(json!({"capabilities": {}, "initializationOptions": sent})),
        "initialized" => Some(json!({})),
        "workspace/didChangeConfiguration" if sent.get("settings").is_none() => Some(json!({"settings": null})),
        "shutdown" => None,
        _ => Some(sent).filter(|params| params.is_object() || params.is_array()),
    }
}

fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

/// Replaces each escaped lone surrogate by U+FFFD. The JSON parser would reject the message otherwise, and an edit
/// would be lost. Both have the same length in UTF-16, so positions stay right.
fn mend_surrogates(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(json.len());
    while let Some(escape) = json.find('\\') {
        mended += &json[..escape];
        json = &json[escape..];
        let (text, length) = match (unit(json), json.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (&json[..12], 12),
            (Some(0xD800..0xE000), _) => ("\\ufffd", 6),
            _ if json.starts_with("\\\\") => ("\\\\", 2),
            _ => ("\\", 1),
        };
        mended += text;
        json = &json[length..];
    }
    mended + json
}
