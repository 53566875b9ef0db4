//! Writing, to a reader that may leave and a disk that may be full.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;
use wfa_analysis::files;

use super::status::{Stop, trouble};

/// What writers are given.
pub(super) type Sink<'a> = BufWriter<&'a mut dyn Write>;

fn fill(out: &mut dyn Write, write: impl FnOnce(&mut Sink<'_>) -> io::Result<()>) -> io::Result<()> {
    let mut sink = BufWriter::with_capacity(1 << 16, out);
    write(&mut sink).and_then(|()| sink.flush())
}

/// Writes to standard output, and says whether anyone still reads it.
pub(super) fn stream(write: impl FnOnce(&mut Sink<'_>) -> io::Result<()>) -> Result<bool, Stop> {
    match fill(&mut io::stdout().lock(), write) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(trouble(Path::new("standard output"), files::cause(&error))),
    }
}

pub(super) fn print(text: impl AsRef<[u8]>) -> Result<bool, Stop> {
    stream(|out| out.write_all(text.as_ref()))
}

/// Writes to standard error, if that can be done.
pub(super) fn complain(text: &str) {
    _ = anstream::stderr().write_all(text.as_bytes());
}

pub(super) fn note(message: impl std::fmt::Display) {
    complain(&format!("wfa: {message}\n"));
}

/// A file's new content, written whole, that has yet to take the file's place.
pub(super) struct Draft {
    path: PathBuf,
    /// `None` for a device or a pipe, which has been written to already.
    file: Option<NamedTempFile>,
}

impl Draft {
    pub(super) fn of(path: &Path, write: impl FnOnce(&mut Sink<'_>) -> io::Result<()>) -> Result<Self, Stop> {
        let (real, existing) = (files::identity(path), fs::metadata(path).ok());
        let draft = || {
            if existing.as_ref().is_some_and(|it| !it.is_file()) {
                return fill(&mut File::create(path)?, write).map(|()| None);
            }
            if existing.as_ref().is_some_and(|it| it.permissions().readonly()) {
                return Err(io::Error::other("it is read-only"));
            }
            let folder =
                real.parent().filter(|folder| folder.is_dir()).ok_or(io::Error::other("there is no such folder"))?;
            let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
            fill(file.as_file_mut(), write)?;
            if let Some(existing) = &existing {
                file.as_file().set_permissions(existing.permissions())?;
                // A crash must leave the old content or the new. Where there is none to lose, nobody need wait.
                file.as_file().sync_all()?;
            }
            Ok(Some(file))
        };
        let file = draft().map_err(|error| trouble(path, files::cause(&error)))?;
        Ok(Self { path: real, file })
    }

    pub(super) fn is_file(&self) -> bool {
        self.file.is_some()
    }

    pub(super) fn commit(self) -> Result<(), Stop> {
        // Unlike `persist`, this also works on Windows while someone reads the file.
        let renamed = self.file.map(|file| fs::rename(file.into_temp_path().as_os_str(), &self.path)).transpose();
        renamed.map(drop).map_err(|error| trouble(&self.path, files::cause(&error)))
    }
}
