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
    /// Those that the parameters of `initialize` name, in the newest of the protocol's three ways that names any.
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
