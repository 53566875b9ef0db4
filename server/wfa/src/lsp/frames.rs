//! The reader in front of tower-lsp, which would end on a malformed message and hang on `exit`.

use std::io::{BufRead, Read};

use serde_json::Value;

/// Hands each usable message to `forward`, framed again, and returns the process's exit status.
pub(super) fn relay(mut input: impl BufRead, mut forward: impl FnMut(String)) -> u8 {
    let mut shut_down = false;
    while let Some(body) = next_body(&mut input) {
        let Ok(Value::Object(mut message)) = serde_json::from_str(&mend_surrogates(&String::from_utf8_lossy(&body)))
        else {
            continue;
        };
        match message.get("method").and_then(Value::as_str) {
            Some("exit") => break,
            Some("shutdown") => {
                shut_down = true;
                message.remove("params");
            }
            _ => {}
        }
        message.insert("jsonrpc".into(), "2.0".into());
        let message = Value::Object(message);
        // This server sends no requests, so only requests and notifications are of use.
        if serde_json::from_value::<tower_lsp::jsonrpc::Request>(message.clone()).is_ok()
            && message["method"].is_string()
        {
            let text = message.to_string();
            forward(format!("Content-Length: {}\r\n\r\n{text}", text.len()));
        }
    }
    u8::from(!shut_down)
}

fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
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
