//! The source of files and of the time. The only other code in this crate that touches a disk or a clock is [`files`],
//! on which [`SystemHost`] is built.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::{Duration, Instant, SystemTime};

use crate::files;

/// The files and the clock of a [`Workspace`](crate::Workspace).
pub trait Host: Send + Sync {
    /// Describes what is at `path`, or returns `None` if nothing is there.
    fn entry(&self, path: &Path) -> Option<Entry>;

    /// Opens the file at `path` for reading.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>>;

    /// Returns the paths of the entries in `folder`. The list is empty if the folder cannot be read.
    fn list(&self, folder: &Path) -> Vec<PathBuf>;

    /// Returns the canonical form of `path`, which is the same for every spelling of one file's path. The file need not
    /// exist.
    fn identity(&self, path: &Path) -> PathBuf;

    /// Returns the current time, on the clock that gives files their modification times.
    fn now(&self) -> SystemTime;

    /// Returns the time since some fixed moment. The value never decreases. Budgets call this method very often, so it
    /// should be cheap.
    fn elapsed(&self) -> Duration;
}

/// The kind of thing that a [`Host`] finds at a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry {
    /// An ordinary file.
    File {
        /// The file's size in bytes.
        length: u64,
        /// The file's modification time, if it is known.
        modified: Option<SystemTime>,
    },
    Folder,
    /// A pipe or a device.
    Other,
}

/// The [`Host`] that uses this computer's disk and clock.
pub struct SystemHost;

impl Host for SystemHost {
    fn entry(&self, path: &Path) -> Option<Entry> {
        Some(match std::fs::metadata(path).ok()? {
            metadata if metadata.is_file() => {
                Entry::File { length: metadata.len(), modified: metadata.modified().ok() }
            }
            metadata if metadata.is_dir() => Entry::Folder,
            _ => Entry::Other,
        })
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(std::fs::File::open(path)?))
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        files::identity(&files::accents::as_on_disk(path))
    }

    fn now(&self) -> SystemTime {
        SystemTime::now()
    }

    fn elapsed(&self) -> Duration {
        static START: OnceLock<Instant> = OnceLock::new();
        START.get_or_init(Instant::now).elapsed()
    }
}
