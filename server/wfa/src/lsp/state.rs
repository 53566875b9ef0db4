//! The server's state: the open documents and the workspace. All changes go through one lock, and so happen in order.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lsp_types::{DidChangeTextDocumentParams, ProgressToken, TextDocumentItem, Url};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;
use tokio::sync::Notify;
use wfa_analysis::{Analysis, Job, Limits, Workspace, files};
use wfa_syntax::Format;

use super::abilities::Abilities;
use super::buffer::{Buffer, Folder, Snapshot, file_of, key, stand_in};
use super::lines::Lines;
use super::printout;
use super::settings::{self, Configuration, Defaults, Hints};
use super::workers::Lane;

pub(super) struct State {
    pub(super) workspace: Workspace,
    pub(super) abilities: Abilities,
    pub(super) configuration: Configuration,
    pub(super) hints: Hints,
    /// The token of the progress report that the client is showing.
    pub(super) progress: Option<ProgressToken>,
    pub(super) folders: Vec<Folder>,
    /// The `.wfa` files that the last scan found in `folders`.
    pub(super) found: FxHashSet<PathBuf>,
    /// The files in `found` that are not open and are waiting to be checked.
    pub(super) due: BTreeSet<PathBuf>,
    /// The files whose diagnostics may have changed since they were published.
    pub(super) changed: FxHashSet<PathBuf>,
    /// The open printouts whose text has changed, so that the client must request it again.
    pub(super) reprinted: Vec<Url>,
    /// The open documents, by the [`key`] of their URIs.
    buffers: FxHashMap<String, Buffer>,
    opened: usize,
    defaults: Defaults,
}

impl State {
    pub(super) fn snapshot(&self, uri: &Url) -> Option<Snapshot> {
        let buffer = self.buffers.get(&key(uri))?;
        Some(Snapshot { analysis: self.workspace.latest(&buffer.path)?.clone(), buffer: buffer.clone() })
    }

    pub(super) fn buffer_at(&self, path: &Path) -> Option<&Buffer> {
        self.buffers.values().find(|buffer| buffer.path == path)
    }

    pub(super) fn open_analyses(&self) -> impl Iterator<Item = &Arc<Analysis>> {
        self.buffers.values().filter_map(|buffer| self.workspace.latest(&buffer.path))
    }

    /// The URI by which the client knows the file at `path`.
    pub(super) fn uri(&self, path: &Path) -> Option<Url> {
        let respelt = self.folders.iter().find_map(|it| Some(it.spelling.join(path.strip_prefix(&it.identity).ok()?)));
        self.buffer_at(path).map(|it| it.uri.clone()).or_else(|| {
            let file = Url::from_file_path(respelt.as_deref().unwrap_or(path)).ok()?;
            let is_printed = self.abilities.shows_printouts && self.workspace.is_binary(path);
            if is_printed { printout::uri_of(&file) } else { Some(file) }
        })
    }

    /// The text of the printout of the file at `path`, whether or not that printout is open.
    pub(super) fn printout(&mut self, path: &Path) -> Arc<str> {
        let known = self.workspace.latest(path).cloned();
        let text = printout::text(path, &known.map_or_else(|| self.workspace.analysis(path), Ok));
        if self.buffer_at(path).is_none() && !self.found.contains(path) {
            self.workspace.forget(path);
        }
        text
    }

    /// Updates the open printouts of `path` from `analysis`. So positions in a printout always refer to the file as it
    /// was last read, even if the client has not fetched the new text yet.
    fn reprint(&mut self, path: &Path, analysis: &Result<Arc<Analysis>, String>) {
        for buffer in self.buffers.values_mut().filter(|it| it.is_printout && it.path == path) {
            let text = printout::text(path, analysis);
            if !buffer.lines.are(&text) {
                buffer.lines = Lines::new(&text);
                self.reprinted.push(buffer.uri.clone());
            }
        }
    }

    /// A stand-in path for a document that has no file. The document's imports resolve in the first workspace folder.
    fn at_home(&self, uri: &Url) -> PathBuf {
        stand_in(&self.home(), uri.path().rsplit('/').next().unwrap_or_default(), self.opened)
    }

    fn home(&self) -> PathBuf {
        self.folders.first().map_or_else(|| files::identity(Path::new(".")), |folder| folder.identity.clone())
    }
}

pub(super) struct Shared {
    state: Mutex<State>,
    foreground: Lane,
    /// Wakes the task that publishes diagnostics.
    pub(super) has_changed: Notify,
    /// Wakes the task that checks unopened files.
    pub(super) is_due: Notify,
    /// Wakes the task that scans the folders for `.wfa` files.
    pub(super) must_scan: Notify,
    /// Wakes the task that refreshes semantic tokens, when an open document is read differently though its
    /// text is the same.
    pub(super) is_reread: Notify,
}

impl Shared {
    pub(super) fn new(defaults: Defaults) -> Self {
        let (folders, found, due, changed, reprinted, buffers) = Default::default();
        let (mut workspace, hints) = (Workspace::new(defaults.settings.clone()), Hints::read(&Value::Null));
        workspace.set_tool(defaults.tool);
        workspace.set_constants(defaults.constants.clone());
        let abilities = Abilities::default();
        let state = State {
            workspace,
            abilities,
            configuration: Configuration::default(),
            hints,
            progress: None,
            folders,
            found,
            due,
            changed,
            reprinted,
            buffers,
            opened: 0,
            defaults,
        };
        let (has_changed, is_due, must_scan, is_reread) = Default::default();
        Self { state: Mutex::new(state), foreground: Lane::foreground(), has_changed, is_due, must_scan, is_reread }
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn open(self: &Arc<Self>, TextDocumentItem { uri, language_id, version, text }: TextDocumentItem) {
        self.close(&uri);
        let mut state = self.lock();
        state.opened += 1;
        let printed = printout::file_of(&uri);
        let is_printout = printed.is_some();
        let path = match printed.or_else(|| file_of(&uri)).map(|file| files::identity(&file)) {
            Some(path) if is_printout || state.buffer_at(&path).is_none() => path,
            // The file is already open under another URI, through a link, so this document needs a path of its own.
            Some(path) => stand_in(
                &path.with_file_name(""),
                &path.file_name().unwrap_or_default().to_string_lossy(),
                state.opened,
            ),
            None => state.at_home(&uri),
        };
        let language = Format::named(&language_id);
        let is_table = language.is_none() && (language_id == "fst-symbols" || files::is_symbol_table(&path));
        let buffer = Buffer { uri, version, lines: Lines::new(&text), path, language, is_table, is_printout };
        self.store(&mut state, buffer, text);
    }

    pub(super) fn change(self: &Arc<Self>, params: DidChangeTextDocumentParams) {
        let mut state = self.lock();
        let Some(mut buffer) = state.buffers.remove(&key(&params.text_document.uri)) else { return };
        params.content_changes.iter().for_each(|change| buffer.lines.apply(change));
        let text = buffer.lines.text();
        self.store(&mut state, Buffer { version: params.text_document.version, ..buffer }, text);
    }

    fn store(self: &Arc<Self>, state: &mut State, buffer: Buffer, text: String) {
        let path = buffer.path.clone();
        if !buffer.is_printout {
            state.workspace.set_buffer(&path, text.into(), buffer.language);
        }
        state.buffers.insert(key(&buffer.uri), buffer);
        self.recheck_dependents(state, path);
    }

    pub(super) fn close(self: &Arc<Self>, uri: &Url) {
        let mut state = self.lock();
        let Some(Buffer { path, is_printout, .. }) = state.buffers.remove(&key(uri)) else { return };
        if !is_printout {
            state.workspace.drop_buffer(&path);
        }
        self.recheck_dependents(&mut state, path);
    }

    pub(super) fn close_all(&self) {
        let mut state = self.lock();
        (state.buffers, state.folders, state.found, state.due) = Default::default();
        state.workspace = Workspace::new(state.defaults.settings.clone());
    }

    fn recheck_dependents(self: &Arc<Self>, state: &mut State, path: PathBuf) {
        let mut paths = state.workspace.dependents(&path);
        paths.retain(|other| *other != path);
        self.recheck(state, [path].into_iter().chain(paths));
    }

    /// Checks `paths` again. An open file is checked at once, an unopened file in `State::found` is queued in
    /// `State::due`, and any other file is forgotten.
    pub(super) fn recheck(self: &Arc<Self>, state: &mut State, paths: impl IntoIterator<Item = PathBuf>) {
        for path in paths {
            if state.buffer_at(&path).is_some_and(|buffer| !buffer.is_table) {
                state.due.remove(&path);
                let earlier = state.workspace.latest(&path).cloned();
                let analysis = state.workspace.analysis(&path);
                if earlier.zip(analysis.as_ref().ok()).is_some_and(|(earlier, now)| is_reread(&earlier, now)) {
                    self.is_reread.notify_one();
                }
                state.reprint(&path, &analysis);
                analysis.iter().for_each(|analysis| self.foreground.start_all(self.jobs(analysis)));
            } else if state.found.contains(&path) {
                // If the file has been analysed before, reading it again now cancels the jobs for its old text.
                _ = state.workspace.latest(&path).is_some().then(|| state.workspace.analysis(&path));
                state.due.insert(path.clone());
                self.is_due.notify_one();
            } else {
                state.due.remove(&path);
                state.workspace.forget(&path);
            }
            state.changed.insert(path);
            self.has_changed.notify_one();
        }
    }

    /// The jobs of `analysis` that have not been started, wrapped so that each new result wakes the publisher.
    pub(super) fn jobs(self: &Arc<Self>, analysis: &Analysis) -> Vec<Job> {
        let (shared, path) = (self.clone(), analysis.path().to_owned());
        let on_progress: Arc<dyn Fn() + Send + Sync> = Arc::new(move || {
            shared.lock().changed.insert(path.clone());
            shared.has_changed.notify_one();
        });
        let announced = |job: Job| {
            let on_progress = on_progress.clone();
            Box::new(move || {
                job();
                on_progress();
            }) as Job
        };
        analysis.jobs(&on_progress).into_iter().map(announced).collect()
    }

    /// Applies the current settings. Returns a complaint for the user, if there is one.
    pub(super) fn configure(self: &Arc<Self>, state: &mut State) -> Option<String> {
        let section = &state.configuration.current;
        let (settings, complaint) = settings::read(section, &state.defaults.settings, &state.home());
        let tool = settings::tool(section, state.defaults.tool);
        let labels = settings::labels(section).or(state.defaults.labels);
        state.hints = Hints::read(section);
        let workspace = &mut state.workspace;
        if !state.buffers.is_empty() && (&settings.input, tool) != (&workspace.settings().input, workspace.tool()) {
            self.is_reread.notify_one();
        }
        if settings != *workspace.settings() {
            workspace.set_settings(settings);
        }
        if tool != workspace.tool() {
            workspace.set_tool(tool);
        }
        if labels != workspace.labels() {
            workspace.set_labels(labels);
        }
        let paths: Vec<_> = state.buffers.values().map(|it| &it.path).chain(&state.found).cloned().collect();
        self.recheck(state, paths);
        complaint
    }

    /// Adds and removes workspace folders. If the first folder changes, whatever is relative to it is resolved again:
    /// the paths in the settings, and the imports of documents that have no file.
    pub(super) fn change_folders(self: &Arc<Self>, added: Vec<Folder>, removed: &[Folder]) {
        let mut state = self.lock();
        let home = state.home();
        state.folders.retain(|folder| !removed.contains(folder));
        state.folders.extend(added);
        self.must_scan.notify_one();
        if state.home() == home {
            return;
        }
        self.configure(&mut state);
        let unsaved = state.buffers.values().filter(|it| !it.is_printout && file_of(&it.uri).is_none());
        for buffer in Vec::from_iter(unsaved.cloned()) {
            state.opened += 1;
            let (old, path, text) = (buffer.path.clone(), state.at_home(&buffer.uri), buffer.lines.text());
            self.store(&mut state, Buffer { path, ..buffer }, text);
            state.workspace.drop_buffer(&old);
            self.recheck(&mut state, [old]);
        }
    }

    /// Asks a document's undecided questions again, with 12 times the time that it last had and 4 times the configured
    /// memory. Returns `None` if the document is not open.
    pub(super) fn retry(self: &Arc<Self>, uri: &Url) -> Option<()> {
        let mut state = self.lock();
        let Snapshot { buffer, analysis } = state.snapshot(uri)?;
        let max_memory_mib = state.workspace.settings().limits.max_memory_mib.saturating_mul(4);
        let limits = Limits { timeout: analysis.limits().timeout.saturating_mul(12), max_memory_mib };
        let retried = state.workspace.retry(&buffer.path, limits).ok()?;
        self.foreground.start_all(self.jobs(&retried));
        state.changed.insert(buffer.path);
        self.has_changed.notify_one();
        Some(())
    }
}

/// Whether the same text has been parsed anew, as happens when a symbol table appears beside the file.
fn is_reread(earlier: &Analysis, now: &Analysis) -> bool {
    let (earlier, now) = (earlier.document(), now.document());
    Arc::ptr_eq(earlier.text(), now.text()) && !std::ptr::eq(earlier, now)
}
