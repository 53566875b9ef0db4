//! A binary file as read-only text. The client opens it under a scheme of its own, and the disk stays its only source.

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

/// What `fstprint` shows, or else why the file cannot be read, in short lines.
pub(super) fn text(path: &Path, analysis: &Result<Arc<Analysis>, String>) -> Arc<str> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    match analysis {
        Ok(analysis) => analysis.document().text().clone(),
        Err(cause) => format!("{name} cannot be read: {cause}.").replace(": ", ":\n").into(),
    }
}
