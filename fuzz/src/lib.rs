//! Each function takes any bytes, and panics if something that must always hold does not.

mod editor;
#[path = "../../server/wfa/src/lsp/frames.rs"]
mod frame_reader;
mod readers;

pub use editor::{editor, editor_at};
pub use readers::{att, daut, fst, quak, reads_back, wfa};
use tower_lsp::jsonrpc::{Request, Response};

/// A text is saved again as the bytes that it came from.
pub fn decode(input: &[u8]) {
    if let Ok((text, encoding)) = wfa_analysis::files::decode(input.to_vec()) {
        assert!(encoding.encode(&text).is_none_or(|bytes| bytes == input));
    }
}

/// Only whole messages that tower-lsp takes are passed on.
pub fn frames(input: &[u8]) {
    let framed = [format!("Content-Length: {}\r\n\r\n", input.len()).as_bytes(), input].concat();
    for stream in [input, &framed] {
        frame_reader::relay(stream, |frame| {
            let (header, body) = frame.split_once("\r\n\r\n").unwrap();
            assert_eq!(header, format!("Content-Length: {}", body.len()));
            assert!(serde_json::from_str::<Response>(body).is_ok() || serde_json::from_str::<Request>(body).is_ok());
        });
    }
}
