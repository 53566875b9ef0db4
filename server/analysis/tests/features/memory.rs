//! A host whose files and clock are in memory.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, SystemTime};

use wfa_analysis::{Entry, Host};

/// Its clock goes on by a microsecond whenever it is read.
#[derive(Default)]
pub(crate) struct Memory {
    files: Mutex<BTreeMap<PathBuf, (String, SystemTime)>>,
    microseconds: AtomicU64,
}

impl Memory {
    pub(crate) fn save(&self, path: PathBuf, text: &str) {
        self.files.lock().unwrap().insert(path, (text.into(), self.now()));
    }
}

impl Host for Memory {
    fn entry(&self, path: &Path) -> Option<Entry> {
        let files = self.files.lock().unwrap();
        let file = files.get(path).map(|(text, time)| Entry::File { length: text.len() as u64, modified: Some(*time) });
        file.or_else(|| files.keys().any(|file| file.starts_with(path)).then_some(Entry::Folder))
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        let (text, _) = self.files.lock().unwrap().get(path).cloned().ok_or(io::ErrorKind::NotFound)?;
        Ok(Box::new(Cursor::new(text)))
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let (folder, files) = (self.identity(folder), self.files.lock().unwrap());
        let mut entries = Vec::from_iter(
            files.keys().filter_map(|file| Some(folder.join(file.strip_prefix(&folder).ok()?.iter().next()?))),
        );
        entries.dedup();
        entries
    }

    fn identity(&self, path: &Path) -> PathBuf {
        let mut identity = PathBuf::new();
        for component in path.components().filter(|it| *it != Component::CurDir) {
            if component != Component::ParentDir || !identity.pop() {
                identity.push(component);
            }
        }
        identity
    }

    fn now(&self) -> SystemTime {
        SystemTime::UNIX_EPOCH + self.elapsed()
    }

    fn elapsed(&self) -> Duration {
        Duration::from_micros(self.microseconds.fetch_add(1, Ordering::Relaxed))
    }
}
