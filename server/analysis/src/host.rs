//! Where files and the time come from. Nothing else in this crate reaches a disk or a clock, but for [`files`], on
//! which [`SystemHost`] is built.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::{Duration, Instant, SystemTime};

use crate::files;

/// The files and the clock of a [`Workspace`](crate::Workspace).
pub trait Host: Send + Sync {
    /// What is at `path`, if anything.
    fn entry(&self, path: &Path) -> Option<Entry>;

    /// The bytes of a file.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>>;

    /// What a folder holds; nothing if it cannot be read.
    fn list(&self, folder: &Path) -> Vec<PathBuf>;

    /// One spelling for each file, whether or not it exists.
    fn identity(&self, path: &Path) -> PathBuf;

    /// The time on the clock that stamps files.
    fn now(&self) -> SystemTime;

    /// The time since some fixed moment. It never goes back. Budgets ask for it very often.
    fn elapsed(&self) -> Duration;
}

/// What a [`Host`] has at a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry {
    /// An ordinary file.
    File {
        /// In bytes.
        length: u64,
        /// When it last changed, if that is known.
        modified: Option<SystemTime>,
    },
    Folder,
    /// A pipe or a device.
    Other,
}

/// This machine's disk and clock.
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
