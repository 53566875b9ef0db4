//! Files as people save them: their bytes, their names, and where they lie.

mod decode;
mod paths;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use decode::{Encoding, decode};
pub use paths::{find, format_by_name, identity, is_symbol_table, split_name, table_beside};
use wfa_syntax::MAX_TEXT_BYTES;

/// A file's text and how it was encoded, or why it has none.
pub fn read(path: &Path) -> Result<(String, Encoding), String> {
    let file = File::open(path).map_err(|error| cause(&error))?;
    let length = file.metadata().map_or(0, |it| it.len());
    if length > MAX_TEXT_BYTES as u64 {
        return Err(too_large("it is"));
    }
    decode(bytes_of(file, length as usize, "it is")?)
}

/// Like [`read`], for standard input.
pub fn read_standard_input() -> Result<(String, Encoding), String> {
    decode(bytes_of(io::stdin().lock(), 0, "it is")?)
}

fn bytes_of(mut source: impl Read, expected: usize, what: &str) -> Result<Vec<u8>, String> {
    // An endless source of binary data, or an archive of zeros, shows in its first bytes.
    const GLIMPSE: u64 = 1 << 16;
    let mut bytes = Vec::with_capacity(expected + 1);
    source.by_ref().take(GLIMPSE).read_to_end(&mut bytes).map_err(|error| cause(&error))?;
    if bytes.len() as u64 == GLIMPSE {
        decode::refuse_binary(&bytes)?;
        source.take(MAX_TEXT_BYTES as u64 + 1 - GLIMPSE).read_to_end(&mut bytes).map_err(|error| cause(&error))?;
    }
    if bytes.len() > MAX_TEXT_BYTES { Err(too_large(what)) } else { Ok(bytes) }
}

fn too_large(what: &str) -> String {
    format!("{what} larger than the limit of {} MiB", MAX_TEXT_BYTES >> 20)
}

/// What went wrong, without the system's error number.
pub fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}
