//! The current text of each file: an editor's if it has one, and otherwise the disk's.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use rustc_hash::FxHashMap;
use wfa_syntax::Format;

use crate::files;

/// Some file systems keep times to two seconds, so a file that is younger can change without its time changing.
const COARSEST_CLOCK: Duration = Duration::from_secs(2);

type Stamp = Option<(Option<SystemTime>, u64)>;

struct Saved {
    stamp: Stamp,
    was_young: bool,
    text: Result<Arc<str>, String>,
}

#[derive(Default)]
pub(super) struct Texts {
    /// Each with the format that its editor takes it for.
    pub(super) buffers: FxHashMap<PathBuf, (Arc<str>, Option<Format>)>,
    disk: FxHashMap<PathBuf, Saved>,
}

impl Texts {
    pub(super) fn get(&mut self, path: &Path) -> Result<Arc<str>, String> {
        match self.buffers.get(path) {
            Some((text, _)) => Ok(text.clone()),
            None => self.disk.entry(path.into()).or_insert_with(|| Saved::read(path)).text.clone(),
        }
    }

    pub(super) fn exists(&mut self, path: &Path) -> bool {
        self.get(path).is_ok() || self.disk[path].stamp.is_some()
    }

    /// Reads again what may have changed on disk, and returns the files whose texts did.
    pub(super) fn poll(&mut self) -> Vec<PathBuf> {
        let has_changed = |(path, saved): (&PathBuf, &mut Saved)| {
            let now = stamp(path);
            if now == saved.stamp && (!saved.was_young || is_young(now)) {
                return None;
            }
            let (fresh, existed) = (Saved::read(path), saved.stamp.is_some());
            (saved.stamp, saved.was_young) = (fresh.stamp, fresh.was_young);
            (fresh.text != saved.text || existed != now.is_some()).then(|| {
                saved.text = fresh.text;
                path.clone()
            })
        };
        self.disk.iter_mut().filter_map(has_changed).collect()
    }

    /// Forgets the disk's other files.
    pub(super) fn retain(&mut self, is_needed: impl Fn(&Path) -> bool) {
        self.disk.retain(|path, _| is_needed(path) && !self.buffers.contains_key(path));
    }
}

impl Saved {
    fn read(path: &Path) -> Self {
        let stamp = stamp(path);
        let text = match std::fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => Err("it is a folder".into()),
            // A pipe or a device could keep us waiting for ever.
            Ok(metadata) if !metadata.is_file() => Err("it is not an ordinary file".into()),
            _ => files::read(path).map(|(text, _)| text.into()),
        };
        Self { stamp, was_young: is_young(stamp), text }
    }
}

fn stamp(path: &Path) -> Stamp {
    std::fs::metadata(path).ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}

fn is_young(stamp: Stamp) -> bool {
    stamp.and_then(|(modified, _)| modified?.elapsed().ok()).is_some_and(|age| age < COARSEST_CLOCK)
}
