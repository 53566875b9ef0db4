//! Reading and writing.

use std::io::{self, Read, Write};
use std::path::Path;

use super::{Status, Stop};

fn trouble(path: &Path, error: impl std::fmt::Display) -> Stop {
    (Status::Usage, format!("{}: {error}", path.display()))
}

/// A file's text, or that of standard input for `-`: UTF-8, or UTF-16 with a byte-order mark.
pub(super) fn read(path: &Path) -> Result<String, Stop> {
    let mut bytes = Vec::new();
    let read =
        if path == Path::new("-") { io::stdin().read_to_end(&mut bytes).map(|_| bytes) } else { std::fs::read(path) };
    let bytes = read.map_err(|error| trouble(path, error))?;
    match encoding_rs::UTF_8.decode(&bytes) {
        (text, _, false) if !text.contains('\0') => Ok(text.into_owned()),
        _ => Err(trouble(path, "this is not UTF-8 text; save it as UTF-8")),
    }
}

/// Writes to standard output. A reader that has left is no error.
pub(super) fn print(text: &str) -> Result<(), Stop> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(trouble(Path::new("standard output"), error)),
        _ => Ok(()),
    }
}

/// Replaces a file only once the whole text is written.
pub(super) fn replace(path: &Path, text: &str) -> Result<(), Stop> {
    let write = || {
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let existing = std::fs::metadata(&path).ok();
        if existing.as_ref().is_some_and(|it| !it.is_file()) {
            return std::fs::write(&path, text);
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut draft = tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
        draft.write_all(text.as_bytes())?;
        existing.map_or(Ok(()), |it| draft.as_file().set_permissions(it.permissions()))?;
        draft.persist(&path).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| trouble(path, error))
}
