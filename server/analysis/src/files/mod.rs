//! Files on disk: decoding their bytes, interpreting their names, and finding them in folders.

pub(crate) mod accents;
mod content;
mod decode;
mod error;
mod paths;

use std::fs::File;
use std::io;
use std::path::Path;

pub use content::{Content, unpack};
pub use decode::Encoding;
pub use error::{FileError, cause};
pub use paths::{find, format_by_name, identity, is_binary_by_name, is_symbol_table, split_name, table_beside};

/// Reads the file at `path`, and returns its text and encoding, or the reason why it cannot be read as text.
pub fn read(path: &Path) -> Result<(String, Encoding), String> {
    let file = File::open(path).map_err(|error| cause(&error))?;
    let length = file.metadata().map_or(0, |it| it.len());
    content::bytes_of(file, length).and_then(content::decoded).map_err(|error| error.to_string())
}

/// Like [`read`], for standard input.
pub fn read_standard_input() -> Result<(String, Encoding), String> {
    content::bytes_of(io::stdin().lock(), 0).and_then(content::decoded).map_err(|error| error.to_string())
}

/// Decodes `bytes`, and returns the text and its encoding, or the reason why the bytes are not text.
pub fn decode(bytes: Vec<u8>) -> Result<(String, Encoding), String> {
    content::decoded(bytes).map_err(|error| error.to_string())
}
