//! The files that a command is given.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use wfa_analysis::{Analysis, Workspace, files};
use wfa_syntax::Format;

use super::status::{Status, Stop, trouble};

pub(super) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether `path` can be read only once, as standard input or a pipe can.
pub(super) fn is_stream(path: &Path) -> bool {
    is_standard_input(path) || (path.exists() && !path.is_file() && !path.is_dir())
}

/// Whether both paths lead to one file, be it through symbolic links or hard ones.
pub(super) fn is_same_file(one: &Path, other: &Path) -> bool {
    #[cfg(unix)]
    if let (Ok(one), Ok(other)) = (one.metadata(), other.metadata()) {
        use std::os::unix::fs::MetadataExt;
        return (one.dev(), one.ino()) == (other.dev(), other.ino());
    }
    files::identity(one) == files::identity(other)
}

/// A file's bytes, decompressed if the file is in gzip format.
pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, Stop> {
    let unpacked = match is_standard_input(path) {
        true => files::unpack(io::stdin().lock()),
        false => File::open(path).map_err(Into::into).and_then(files::unpack),
    };
    unpacked.map_err(|cause| trouble(path, cause))
}

/// A file's text, and the encoding that the text has after any decompression.
pub(super) fn read(path: &Path) -> Result<(String, files::Encoding), Stop> {
    files::decode(read_bytes(path)?).map_err(|cause| trouble(path, cause))
}

/// The analysis of a file, a pipe or standard input, together with its imports.
pub(super) fn load(workspace: &mut Workspace, path: &Path) -> Result<Arc<Analysis>, Stop> {
    let identity = enter(workspace, path)?;
    workspace.analysis(&identity).map_err(|cause| trouble(path, cause))
}

/// Returns the path by which `workspace` knows the file at `path`. A pipe's content is read into the workspace here, so
/// this must be called only once for a pipe.
pub(super) fn enter(workspace: &mut Workspace, path: &Path) -> Result<PathBuf, Stop> {
    let mut identity = files::identity(path);
    if is_stream(path) {
        identity = files::identity(Path::new(".")).join("stdin");
        match is_standard_input(path) {
            true => workspace.read_content(&identity, io::stdin().lock()),
            false => File::open(path).map_err(Into::into).and_then(|pipe| workspace.read_content(&identity, pipe)),
        }
        .map_err(|cause| trouble(path, cause))?;
    }
    Ok(identity)
}

/// Expands `paths` to a list of files. A file is kept as it is, and a folder is replaced by the files in it whose
/// extensions stand for `wanted` formats.
pub(super) fn find(paths: &[PathBuf], wanted: fn(Format) -> bool) -> Result<Vec<PathBuf>, Stop> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(path.clone());
            continue;
        }
        let inside: Vec<_> =
            files::find(path, wanted).collect::<Result<_, _>>().map_err(|cause| (Status::Usage, cause))?;
        if inside.is_empty() {
            return Err(trouble(path, "there is no .wfa file in this folder"));
        }
        found.extend(inside);
    }
    Ok(found)
}
