//! A set of files that may import one another, kept up to date as they change.

mod contents;
mod import_walk;
mod loader;
mod settings;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use contents::{Buffer, Contents};
use import_walk::{ImportWalk, LinkedFiles};
use loader::{Loader, Overrides};
use rustc_hash::{FxHashMap, FxHashSet};
pub use settings::{Input, Settings};
use wfa_syntax::{Constants, Format, Labels, SymbolTable, Tool, read_plain_binary};

use crate::analysis::Analysis;
use crate::export::Export;
use crate::files::{Content, FileError};
use crate::host::{Host, SystemHost};
use crate::source::Succession;
use crate::verdicts::{Limits, Terms};

/// A file whose analysis the caller has requested, as opposed to a file that is only imported.
struct Root {
    analysis: Result<Arc<Analysis>, FileError>,
    /// Every path that the analysis depends on, including paths that were tried and did not exist.
    needs: FxHashSet<PathBuf>,
    limits: Limits,
}

/// A set of files and their analyses. Files are named by their [`identity`](Host::identity). After a file changes, ask
/// for the [`analysis`](Self::analysis) of each of its [`dependents`](Self::dependents).
pub struct Workspace {
    loader: Loader,
    linked: LinkedFiles,
    roots: FxHashMap<PathBuf, Root>,
    labels: Option<Labels>,
    further_witnesses: usize,
}

impl Workspace {
    /// Creates a workspace that uses this computer's disk and clock.
    pub fn new(settings: Settings) -> Self {
        Self::with_host(settings, Arc::new(SystemHost))
    }

    /// Creates a workspace that uses the files and the clock of `host`.
    pub fn with_host(settings: Settings, host: Arc<dyn Host>) -> Self {
        Self {
            loader: Loader::new(settings, Contents::new(host)),
            linked: LinkedFiles::default(),
            roots: FxHashMap::default(),
            labels: None,
            further_witnesses: 0,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.loader.settings
    }

    /// Replaces the settings. Forgets all results, and keeps the buffers.
    pub fn set_settings(&mut self, settings: Settings) {
        self.loader.settings = settings;
        self.forget_results();
    }

    /// The tool that was chosen with [`set_tool`](Self::set_tool), if any.
    pub fn tool(&self) -> Option<Tool> {
        self.loader.tool
    }

    /// Reads every text from another tool as the AT&T text of `tool`, whatever its content suggests. With `None`, the
    /// tool is detected. Forgets all results, and keeps the buffers.
    pub fn set_tool(&mut self, tool: Option<Tool>) {
        self.loader.tool = tool;
        self.forget_results();
    }

    /// What bare numeric labels stand for, as chosen with [`set_labels`](Self::set_labels).
    pub fn labels(&self) -> Option<Labels> {
        self.labels
    }

    /// Sets what bare numeric labels stand for when they are shown or read. With `None`, that is guessed. Forgets all
    /// results, and keeps the buffers.
    pub fn set_labels(&mut self, labels: Option<Labels>) {
        self.labels = labels;
        self.forget_results();
    }

    /// Looks for up to `count` independent faults in each automaton. Forgets all results, and keeps the buffers.
    pub fn set_witnesses(&mut self, count: usize) {
        self.further_witnesses = count.saturating_sub(1);
        self.forget_results();
    }

    /// Overrides the `const` lines of these names in every file. Forgets all results, and keeps the buffers.
    pub fn set_constants(&mut self, constants: Constants) {
        self.loader.constants = constants;
        self.forget_results();
    }

    /// The names of the constants that the files read so far declare. An override of any other name has no effect.
    pub fn declared_constants(&self) -> impl Iterator<Item = &str> {
        self.loader.documents().flat_map(|document| document.constants()).map(|constant| constant.name.text.as_str())
    }

    fn forget_results(&mut self) {
        self.roots.clear();
        self.linked.clear();
        self.loader.forget_parses();
    }

    /// Makes `text` the content of the file at `path`, whatever is on disk. `language` is the format to assume if the
    /// content does not reveal the format.
    pub fn set_buffer(&mut self, path: &Path, text: Arc<str>, language: Option<Format>) {
        self.loader
            .contents
            .buffers
            .insert(path.into(), Buffer { content: Content::Text(text), language, encoding: None });
    }

    /// Like [`set_buffer`](Self::set_buffer), for content that came through a pipe and may be binary.
    pub fn set_content(&mut self, path: &Path, content: Content) {
        self.loader.contents.buffers.insert(path.into(), Buffer { content, language: None, encoding: None });
    }

    /// Like [`set_content`](Self::set_content), but reads `pipe` itself, and so can record how the text's symbols were
    /// encoded.
    pub fn read_content(&mut self, path: &Path, pipe: impl std::io::Read) -> Result<(), FileError> {
        let (content, encoding) = Content::read_with_encoding(pipe, 0)?;
        self.loader.contents.buffers.insert(path.into(), Buffer { content, language: None, encoding });
        Ok(())
    }

    /// Drops the buffer for `path`, so that the file is read from disk again.
    pub fn drop_buffer(&mut self, path: &Path) {
        self.loader.contents.retain(|_| true);
        self.loader.contents.buffers.remove(path);
    }

    /// Returns the analysis of the file's current content, or the reason why the file cannot be read. Earlier results
    /// are kept for each automaton whose meaning has not changed.
    pub fn analysis(&mut self, path: &Path) -> Result<Arc<Analysis>, String> {
        self.rebuild(path, None).map_err(|error| error.to_string())
    }

    /// Returns the automaton of a binary file, provided that the file holds one machine and reading it gives no
    /// diagnostic. This is far quicker than [`analysis`](Self::analysis), which prints the machine as text so that
    /// diagnostics have lines to point at.
    pub fn plain_binary(&mut self, path: &Path) -> Option<Export> {
        let (bytes, reading) = self.loader.binary(path)?;
        let (automaton, style) = read_plain_binary(&bytes, &reading, self.labels)?;
        Some(Export::new(&automaton.name, &automaton, "\n")?.styled(style))
    }

    /// Like [`analysis`](Self::analysis), but asks the undecided questions again under `limits`. Later analyses of the
    /// file keep these limits.
    pub fn retry(&mut self, path: &Path, limits: Limits) -> Result<Arc<Analysis>, String> {
        self.loader.retry(path);
        self.rebuild(path, Some(limits)).map_err(|error| error.to_string())
    }

    pub(crate) fn rebuild(&mut self, path: &Path, larger: Option<Limits>) -> Result<Arc<Analysis>, FileError> {
        let (old, audience) = (self.roots.remove(path), self.settings().audience);
        let limits = larger.or(old.as_ref().map(|root| root.limits)).unwrap_or(self.settings().limits);
        let (mut needs, host) = (FxHashSet::default(), self.loader.contents.host.clone());
        let analysis = self.loader.file(path, (true, Overrides::default()), &mut needs).map(|file| {
            let earlier = old.as_ref().and_then(|root| root.analysis.as_deref().ok());
            let succession = if larger.is_some() { Succession::Retry } else { Succession::Replace };
            let (loader, latest, visited) = (&mut self.loader, &mut self.linked, LinkedFiles::default());
            let mut walk = ImportWalk { loader, latest, needs: &mut needs, labels: self.labels, visited };
            let file = walk.linked(file, succession, 0);
            let scope = walk.scope(&file, 0);
            Arc::new(Analysis::of(
                file,
                scope,
                Terms { limits, audience, host, labels: self.labels, further_witnesses: self.further_witnesses },
                earlier,
                succession,
            ))
        });
        let has_dropped = old.is_some_and(|old| !old.needs.is_subset(&needs));
        self.roots.insert(path.into(), Root { analysis: analysis.clone(), needs, limits });
        if has_dropped {
            self.prune();
        }
        analysis
    }

    /// Returns the most recent result of [`analysis`](Self::analysis) for `path`, unless that was an error.
    pub fn latest(&self, path: &Path) -> Option<&Arc<Analysis>> {
        self.roots.get(path)?.analysis.as_ref().ok()
    }

    /// The latest analysis of each file that has been asked about.
    pub fn analyses(&self) -> impl Iterator<Item = &Arc<Analysis>> {
        self.roots.values().filter_map(|root| root.analysis.as_ref().ok())
    }

    /// The files that have been asked about, and those that they import.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.loader.paths()
    }

    /// Returns the symbol table at `path`, or `None` if the file cannot be read as a symbol table.
    pub fn table(&mut self, path: &Path) -> Option<Arc<SymbolTable>> {
        self.loader.table(path.into()).ok()
    }

    /// The paths of the symbol tables that have been read.
    pub fn table_paths(&self) -> impl Iterator<Item = &Path> {
        self.loader.table_paths()
    }

    /// Whether one of the [`paths`](Self::paths) is a binary file.
    pub fn is_binary(&self, path: &Path) -> bool {
        self.loader.is_binary(path)
    }

    /// Returns the analysed files that a change to `path` may affect, including `path` itself if it has been analysed.
    pub fn dependents(&self, path: &Path) -> Vec<PathBuf> {
        self.roots.iter().filter(|(_, root)| root.needs.contains(path)).map(|(path, _)| path.clone()).collect()
    }

    /// Checks the host's files for changes, and returns the dependents of each file that was changed, created or
    /// deleted.
    pub fn poll(&mut self) -> Vec<PathBuf> {
        let changed = self.loader.contents.poll();
        let is_affected = |root: &Root| changed.iter().any(|path| root.needs.contains(path));
        self.roots.iter().filter(|(_, root)| is_affected(root)).map(|(path, _)| path.clone()).collect()
    }

    /// Drops the analysis of `path`, which cancels the jobs that no other analysis needs.
    pub fn forget(&mut self, path: &Path) {
        self.roots.remove(path);
        self.prune();
    }

    fn prune(&mut self) {
        let needed: FxHashSet<&Path> = self.roots.values().flat_map(|root| &root.needs).map(PathBuf::as_path).collect();
        self.loader.retain(|path| needed.contains(path));
        self.linked.retain(|path, _| needed.contains(path.as_path()));
    }
}
