//! Finds files whose names store accents as separate characters (NFD), as macOS writes them. Names in a text are read
//! in composed form (NFC), and other operating systems treat the two spellings as different file names.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

pub(crate) fn composed(name: &str) -> String {
    name.nfc().collect()
}

pub(crate) fn decomposed(name: &str) -> String {
    name.nfd().collect()
}

/// Returns `path` as it is spelt on disk. A component that does not exist is replaced by the folder's entry with the
/// same composed form, provided that there is exactly one such entry.
pub(crate) fn as_on_disk(path: &Path) -> PathBuf {
    if path.as_os_str().is_ascii() || path.exists() {
        return path.into();
    }
    path.components().fold(PathBuf::new(), |folder, part| {
        let exact = folder.join(part);
        if exact.exists() { exact } else { equivalent(&folder, part.as_os_str()).unwrap_or(exact) }
    })
}

fn equivalent(folder: &Path, name: &OsStr) -> Option<PathBuf> {
    let wanted = composed(name.to_str().filter(|name| !name.is_ascii())?);
    let names = Path::new(".").join(folder).read_dir().ok()?.flatten().map(|entry| entry.file_name());
    let mut alike = names.filter(|name| name.to_str().is_some_and(|name| composed(name) == wanted));
    alike.next().filter(|_| alike.next().is_none()).map(|name| folder.join(name))
}
