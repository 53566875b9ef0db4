//! Printouts, which show a binary file as read-only text. The client opens a printout under the URI scheme `wfa-fst`.
//! The analysis always comes from the file on disk, and never from the client's copy of the text.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::Url;
use wfa_analysis::Analysis;

pub(super) const SCHEME: &str = "wfa-fst";

/// The file that a printout's URI stands for.
pub(super) fn file_of(uri: &Url) -> Option<PathBuf> {
    let rest = uri.as_str().strip_prefix(SCHEME)?.strip_prefix(':')?;
    Url::parse(&format!("file:{rest}")).ok()?.to_file_path().ok()
}

pub(super) fn uri_of(file: &Url) -> Option<Url> {
    format!("{SCHEME}:{}", file.as_str().strip_prefix("file:")?).parse().ok()
}

/// The text of a printout: what `fstprint` would show, or else the reason why the file cannot be read, in short lines.
pub(super) fn text(path: &Path, analysis: &Result<Arc<Analysis>, String>) -> Arc<str> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    match analysis {
        Ok(analysis) => analysis.document().text().clone(),
        Err(cause) => format!("{name} cannot be read: {cause}.").replace(": ", ":\n").into(),
    }
}
