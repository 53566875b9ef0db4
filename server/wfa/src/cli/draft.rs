//! Replaces a file's content by way of a temporary draft. The file always has either its old content or its new, and
//! keeps its permissions, owner and links.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::NamedTempFile;
use wfa_analysis::files;

use super::output::{Sink, fill};
use super::status::{Stop, trouble};

/// The exit status that shells report for a command stopped by Ctrl-C.
const INTERRUPTED: i32 = 130;
/// The most symbolic links that are followed in a row, which is also the limit on Linux.
const MOST_LINKS: usize = 40;

/// Locks the list of drafts that the Ctrl-C handler removes, and installs the handler on first use. The handler takes
/// the same lock, so the process is not interrupted while the guard is held.
fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    static HANDLER: Once = Once::new();
    let lock = || DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
    HANDLER.call_once(|| {
        // This fails if the parent process has set one of the signals to be ignored, as `nohup` does. The signal then
        // stays ignored, as the parent wanted.
        _ = ctrlc::try_set_handler(move || {
            let drafts = lock();
            drafts.iter().for_each(|draft| _ = fs::remove_file(draft));
            std::process::exit(INTERRUPTED);
        });
    });
    lock()
}

/// `path`, and then each path that its symbolic links lead to. The last one need not exist.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |path: &PathBuf| Some(path.with_file_name("").join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS)
}

/// The file descriptor that `path` stands for, such as 1 for `/dev/stdout` and 3 for `/dev/fd/3`.
pub(super) fn descriptor(path: &Path) -> Option<u32> {
    links(path).find_map(|path| {
        let folder = files::identity(path.parent()?);
        let is_listing = folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"));
        path.file_name()?.to_str()?.parse().ok().filter(|_| is_listing)
    })
}

/// A file's new content, completely written to a temporary file that has yet to take the file's place.
pub(super) struct Draft {
    path: PathBuf,
    /// The temporary file. It is `None` if `path` is a device or a pipe, which has been written to directly.
    file: Option<NamedTempFile>,
    /// Whether the draft's bytes must be copied into the old file, because a rename would lose the old file's hard
    /// links, owner or extended attributes.
    is_copied: bool,
}

impl Draft {
    /// Makes a draft for `path` with what `write` writes. The draft is compressed with gzip if the existing file is, or
    /// if the file is new and its name ends in `.gz`.
    pub(super) fn of(path: &Path, write: impl FnOnce(&mut Sink<'_>) -> io::Result<()>) -> Result<Self, Stop> {
        Self::write(path, write).map_err(|error| trouble(path, files::cause(&error)))
    }

    fn write(path: &Path, write: impl FnOnce(&mut Sink<'_>) -> io::Result<()>) -> io::Result<Self> {
        let (real, existing) = (files::identity(&links(path).last().unwrap_or_default()), fs::metadata(path).ok());
        if descriptor(path).is_some() || existing.as_ref().is_some_and(|it| !it.is_file()) {
            fill(&mut File::options().append(true).open(path)?, write)?;
            return Ok(Self { path: real, file: None, is_copied: false });
        }
        if existing.as_ref().is_some_and(|it| it.permissions().readonly()) {
            return Err(io::Error::other("it is read-only"));
        }
        // A rename needs only permission on the folder. Opening the file checks that the user may write the file too.
        existing.as_ref().map(|_| File::options().write(true).open(&real)).transpose()?;
        let folder = real.parent().filter(|it| it.is_dir()).ok_or(io::Error::other("there is no such folder"))?;
        let mut file = {
            let mut drafts = drafts();
            let file = match existing {
                // Only the user can read a `NamedTempFile`, so nothing leaks before it gets the old file's permissions.
                Some(_) => NamedTempFile::new_in(folder),
                None => tempfile::Builder::new().make_in(folder, |path| File::create_new(path)),
            }?;
            drafts.push(file.path().into());
            file
        };
        if is_packed(&real) {
            let mut packer = GzEncoder::new(file.as_file_mut(), Compression::default());
            fill(&mut packer, write).and_then(|()| packer.try_finish())?;
        } else {
            fill(file.as_file_mut(), write)?;
        }
        let mut is_copied = false;
        if let Some(existing) = &existing {
            is_copied = !takes_identity(file.as_file(), &real, existing);
            file.as_file().set_permissions(existing.permissions())?;
            // Syncing makes sure that a crash leaves the old content or the new. A new file has no content to lose, so
            // it is spared the wait.
            file.as_file().sync_all()?;
        }
        Ok(Self { path: real, file: Some(file), is_copied })
    }

    pub(super) fn is_file(&self) -> bool {
        self.file.is_some()
    }

    /// Puts each draft in its file's place. Ctrl-C takes effect only after all drafts are in place.
    pub(super) fn commit(all: impl IntoIterator<Item = Self>) -> Result<(), Stop> {
        let _uninterrupted = drafts();
        for Self { path, file, is_copied } in all {
            let committed = match file {
                Some(file) if is_copied => overwrite(&path, file.as_file()),
                // Unlike `NamedTempFile::persist`, `fs::rename` works on Windows while another process reads the file.
                Some(file) => fs::rename(file.into_temp_path().as_os_str(), &path),
                None => Ok(()),
            };
            committed.map_err(|error| trouble(&path, files::cause(&error)))?;
        }
        Ok(())
    }
}

fn is_packed(path: &Path) -> bool {
    let mut start = [0; 2];
    match File::open(path).and_then(|mut file| file.read_exact(&mut start)) {
        Ok(()) => start == [0x1F, 0x8B],
        Err(_) => path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")),
    }
}

/// Copies `draft` over the file at `path`. The bytes beyond the old length are written first, so that a full disk fails
/// before any old content is overwritten.
fn overwrite(path: &Path, mut draft: &File) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let (old, new) = (file.seek(SeekFrom::End(0))?, draft.metadata()?.len());
    draft.seek(SeekFrom::Start(old))?;
    io::copy(&mut draft, &mut file).and_then(|_| file.sync_all()).inspect_err(|_| _ = file.set_len(old))?;
    draft.rewind()?;
    file.rewind()?;
    io::copy(&mut draft.take(old), &mut file)?;
    file.set_len(new).and_then(|()| file.sync_all())
}

/// Tries to give `draft` the owner of the file at `path`. Returns whether renaming `draft` over that file would then
/// lose nothing: no owner, hard link or extended attribute.
#[cfg(unix)]
fn takes_identity(draft: &File, path: &Path, existing: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    // Access lists and security labels are extended attributes. A rename would lose those of the old file, and bring in
    // any that the draft has inherited from its folder.
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    if [rustix::fs::listxattr(path, &mut [0_u8; 0]), rustix::fs::flistxattr(draft, &mut [0_u8; 0])]
        .iter()
        .any(|it| it.is_ok_and(|length| length > 0))
    {
        return false;
    }
    existing.nlink() == 1 && fchown(draft, Some(existing.uid()), Some(existing.gid())).is_ok()
}

/// Outside Unix, a draft is always copied. The standard library shows neither a file's hard links nor its access list
/// there, and copying keeps both.
#[cfg(not(unix))]
fn takes_identity(_: &File, _: &Path, _: &Metadata) -> bool {
    false
}
