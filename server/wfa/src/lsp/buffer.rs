//! An open document, and the names that the client has for files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::Url;
use serde_json::Value;
use wfa_analysis::{Analysis, files};
use wfa_syntax::Format;

use super::lines::Lines;

#[derive(Clone)]
pub(super) struct Buffer {
    /// The document's URI, exactly as the client spells it.
    pub(super) uri: Url,
    pub(super) version: i32,
    pub(super) lines: Lines,
    /// The path by which the `Workspace` knows the document.
    pub(super) path: PathBuf,
    pub(super) language: Option<Format>,
    /// Whether the document is a symbol table, which is read for other files but is not checked itself.
    pub(super) is_table: bool,
    /// Whether the document is the printout of a binary file, which only shows the file on disk and takes no edits.
    pub(super) is_printout: bool,
}

/// One version of an open document with its analysis, which a worker thread can use without holding the lock.
pub(super) struct Snapshot {
    pub(super) buffer: Buffer,
    pub(super) analysis: Arc<Analysis>,
}

pub(super) fn file_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// The key under which an open document is stored. It is equal for two spellings of one URI, such as `file:///c%3A/x`
/// and `file:///C:/x`.
pub(super) fn key(uri: &Url) -> String {
    let mut key = file_of(uri).map_or(uri.to_string(), |path| path.to_string_lossy().into_owned());
    if let Some(colon @ 1..=2) = key.find(':') {
        key[..colon].make_ascii_lowercase();
    }
    key
}

/// A made-up path for a document that is unsaved, or whose file is already open under another URI. Imports from this
/// path resolve in `folder`. The path contains `..`, so it is never the canonical path of a real file.
pub(super) fn stand_in(folder: &Path, name: &str, serial: usize) -> PathBuf {
    folder.join(format!("unsaved {serial}")).join("..").join(name)
}

/// A folder of the workspace.
#[derive(Clone, PartialEq)]
pub(super) struct Folder {
    /// The folder's path as the client spells it, which may lead through a symbolic link.
    pub(super) spelling: PathBuf,
    pub(super) identity: PathBuf,
}

impl Folder {
    /// The folders that the parameters of `initialize` name. They come from the first of `workspaceFolders`, `rootUri`
    /// and `rootPath` that names any.
    pub(super) fn initial(params: &Value) -> Vec<Self> {
        let named = |uri: &Value| Self::at(&uri.as_str()?.parse().ok()?);
        let listed = params["workspaceFolders"].as_array().into_iter().flatten().filter_map(|it| named(&it["uri"]));
        let mut folders = Vec::from_iter(listed);
        if folders.is_empty() {
            let by_path = || Self::at(&Url::from_file_path(params["rootPath"].as_str()?).ok()?);
            folders.extend(named(&params["rootUri"]).or_else(by_path));
        }
        folders
    }

    pub(super) fn at(uri: &Url) -> Option<Self> {
        file_of(uri).map(|spelling| Self { identity: files::identity(&spelling), spelling })
    }
}
