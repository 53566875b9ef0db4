//! The current content of each file: the editor's buffer if there is one, and otherwise the file on the `Host`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashMap;
use wfa_syntax::Format;

use crate::files::{Content, Encoding, FileError};
use crate::host::{Entry, Host};

/// Some file systems store modification times to a precision of two seconds. A file that was modified more recently
/// than that can change again and keep the same modification time.
const COARSEST_CLOCK: Duration = Duration::from_secs(2);

struct Saved {
    entry: Option<Entry>,
    was_young: bool,
    content: Result<Content, FileError>,
    encoding: Option<Encoding>,
}

/// Content that does not come from the host's disk.
pub(super) struct Buffer {
    pub(super) content: Content,
    /// The format that the editor has assigned to the buffer.
    pub(super) language: Option<Format>,
    /// How the text was encoded, if it came through a pipe.
    pub(super) encoding: Option<Encoding>,
}

pub(super) struct Contents {
    pub(super) host: Arc<dyn Host>,
    pub(super) buffers: FxHashMap<PathBuf, Buffer>,
    saved: FxHashMap<PathBuf, Saved>,
}

impl Contents {
    pub(super) fn new(host: Arc<dyn Host>) -> Self {
        Self { host, buffers: FxHashMap::default(), saved: FxHashMap::default() }
    }

    pub(super) fn get(&mut self, path: &Path) -> Result<Content, FileError> {
        match self.buffers.get(path) {
            Some(buffer) => Ok(buffer.content.clone()),
            None => self.saved.entry(path.into()).or_insert_with(|| Saved::read(&*self.host, path)).content.clone(),
        }
    }

    /// Whether the text that [`get`](Self::get) has given for `path` was decoded from Windows-1252.
    pub(super) fn is_windows_1252(&self, path: &Path) -> bool {
        let saved = || self.saved.get(path)?.encoding;
        self.buffers.get(path).map_or_else(saved, |buffer| buffer.encoding) == Some(Encoding::Windows1252)
    }

    pub(super) fn exists(&mut self, path: &Path) -> bool {
        self.get(path).is_ok() || self.saved[path].entry.is_some()
    }

    /// Rereads the files that may have changed, and returns the paths of those whose content did change.
    pub(super) fn poll(&mut self) -> Vec<PathBuf> {
        let host = &*self.host;
        let has_changed = |(path, saved): (&PathBuf, &mut Saved)| {
            let now = host.entry(path);
            // A file can become readable while its `Entry` stays the same: another program may release it, or its owner
            // may grant access.
            let was_refused = now.is_some() && matches!(saved.content, Err(FileError::System(_)));
            if now == saved.entry && !was_refused && (!saved.was_young || is_young(host, now)) {
                return None;
            }
            let (fresh, existed) = (Saved::read(host, path), saved.entry.is_some());
            (saved.entry, saved.was_young, saved.encoding) = (fresh.entry, fresh.was_young, fresh.encoding);
            (fresh.content != saved.content || existed != now.is_some()).then(|| {
                saved.content = fresh.content;
                path.clone()
            })
        };
        self.saved.iter_mut().filter_map(has_changed).collect()
    }

    /// Drops the cached content of each host file that is no longer needed, or that a buffer overrides.
    pub(super) fn retain(&mut self, is_needed: impl Fn(&Path) -> bool) {
        self.saved.retain(|path, _| is_needed(path) && !self.buffers.contains_key(path));
    }
}

impl Saved {
    fn read(host: &dyn Host, path: &Path) -> Self {
        let entry = host.entry(path);
        let read = |length| Content::read_with_encoding(host.open(path)?, length);
        let content = match entry {
            Some(Entry::File { length, .. }) => read(length),
            Some(Entry::Folder) => Err(FileError::Folder),
            Some(Entry::Other) => Err(FileError::NotOrdinary),
            // The host has no entry for the path, and the attempt to open it yields the error that says why.
            None => read(0),
        };
        let encoding = content.as_ref().ok().and_then(|&(_, encoding)| encoding);
        Self { entry, was_young: is_young(host, entry), content: content.map(|(content, _)| content), encoding }
    }
}

fn is_young(host: &dyn Host, entry: Option<Entry>) -> bool {
    let Some(Entry::File { modified: Some(modified), .. }) = entry else { return false };
    host.now().duration_since(modified).is_ok_and(|age| age < COARSEST_CLOCK)
}
