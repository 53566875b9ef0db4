//! The reader in front of tower-lsp, which would end on a malformed message and hang on `exit`.

use std::io::{BufRead, Read};

use serde_json::{Value, json};

/// A header line is read in pieces of at most this length, so that a stream without line ends fills no memory.
const LONGEST_HEADER: u64 = 1 << 16;

/// Hands each usable message to `forward`, framed again, and returns the process's exit status. A request that cannot
/// be used is replaced by one for a method that does not exist, so that it gets its reply.
pub(super) fn relay(mut input: impl BufRead, mut forward: impl FnMut(String)) -> u8 {
    let mut shut_down = false;
    while let Some(body) = next_body(&mut input) {
        let Ok(Value::Object(mut message)) = serde_json::from_str(&mend_surrogates(&String::from_utf8_lossy(&body)))
        else {
            continue;
        };
        let id = message.remove("id").filter(|id| id.is_string() || id.is_i64());
        let params = message.remove("params").filter(|params| params.is_object() || params.is_array());
        let mut usable = match (message.get("method").map(Value::as_str), &id) {
            (Some(Some("exit")), _) => break,
            (Some(Some("shutdown")), _) => {
                shut_down = true;
                json!({"method": "shutdown"})
            }
            (Some(Some(method)), _) => {
                Value::from_iter(params.map(|it| ("params", it)).into_iter().chain([("method", method.into())]))
            }
            (Some(None), Some(_)) => json!({"method": "malformed"}),
            // No request of ours has a result that we read.
            (None, Some(_)) if message.contains_key("error") => json!({"error": {"code": -32603, "message": ""}}),
            (None, Some(_)) => json!({"result": null}),
            (_, None) => continue,
        };
        usable["jsonrpc"] = "2.0".into();
        if let Some(id) = id {
            usable["id"] = id;
        }
        let text = usable.to_string();
        forward(format!("Content-Length: {}\r\n\r\n{text}", text.len()));
    }
    u8::from(!shut_down)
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

/// Replaces each escaped lone surrogate by U+FFFD, which has the same length in UTF-16, so that the edit is not lost.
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
