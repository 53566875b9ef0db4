//! An open document, and the names that the client has for files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::Url;
use wfa_analysis::{Analysis, files};
use wfa_syntax::Format;

use super::lines::Lines;

#[derive(Clone)]
pub(super) struct Buffer {
    /// In the client's spelling.
    pub(super) uri: Url,
    pub(super) version: i32,
    pub(super) lines: Lines,
    /// What the workspace calls it.
    pub(super) path: PathBuf,
    pub(super) language: Option<Format>,
    /// A symbol table is not checked itself.
    pub(super) is_table: bool,
    /// It only shows the file on disk, and takes no edits.
    pub(super) is_printout: bool,
}

/// One version of an open document, for a worker.
pub(super) struct Snapshot {
    pub(super) buffer: Buffer,
    pub(super) analysis: Arc<Analysis>,
}

pub(super) fn file_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// Equal for two spellings of one file, such as `file:///c%3A/x` and `file:///C:/x`.
pub(super) fn key(uri: &Url) -> String {
    let mut key = file_of(uri).map_or(uri.to_string(), |path| path.to_string_lossy().into_owned());
    if let Some(colon @ 1..=2) = key.find(':') {
        key[..colon].make_ascii_lowercase();
    }
    key
}

/// A path for a document that has no file to itself, from which imports lead to `folder`. No file has this identity.
pub(super) fn stand_in(folder: &Path, name: &str, serial: usize) -> PathBuf {
    folder.join(format!("unsaved {serial}")).join("..").join(name)
}

/// A folder of the workspace.
#[derive(Clone, PartialEq)]
pub(super) struct Folder {
    /// As the client has it, which may be through a link.
    pub(super) spelling: PathBuf,
    pub(super) identity: PathBuf,
}

impl Folder {
    pub(super) fn at(uri: &Url) -> Option<Self> {
        file_of(uri).map(|spelling| Self { identity: files::identity(&spelling), spelling })
    }
}
