//! A set of files that may import one another, kept up to date as they change.

mod loader;
mod scope;
mod texts;
mod unit;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use loader::Loader;
use rustc_hash::{FxHashMap, FxHashSet};
pub(crate) use scope::{Scope, Visible};
pub(crate) use unit::Unit;
use wfa_automata::Measure;
use wfa_syntax::{Format, Kind};

use crate::analysis::Succession;
use crate::{Analysis, Audience, Limits};

/// How to read other tools' files, where their content should not decide.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Input {
    pub format: Option<Format>,
    pub kind: Option<Kind>,
    pub measure: Option<Measure>,
    /// The input and output symbol tables, in place of those beside each file.
    pub tables: [Option<PathBuf>; 2],
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub limits: Limits,
    pub input: Input,
    pub audience: Audience,
}

/// A file that has been asked about.
struct Root {
    analysis: Result<Arc<Analysis>, String>,
    /// Every file that was looked at for it, or looked for.
    needs: FxHashSet<PathBuf>,
    limits: Limits,
}

/// Files are named by their [`identity`](crate::files::identity). After a change, ask for the
/// [`analysis`](Self::analysis) of each of the changed file's [`dependents`](Self::dependents).
pub struct Workspace {
    loader: Loader,
    roots: FxHashMap<PathBuf, Root>,
}

impl Workspace {
    pub fn new(settings: Settings) -> Self {
        Self { loader: Loader::new(settings), roots: FxHashMap::default() }
    }

    pub fn settings(&self) -> &Settings {
        &self.loader.settings
    }

    /// Forgets all results, and keeps the buffers.
    pub fn set_settings(&mut self, settings: Settings) {
        let old = std::mem::replace(self, Self::new(settings));
        self.loader.texts = old.loader.texts;
    }

    /// Makes `text` the file's, whatever the disk has. `language` is its format if the content does not tell.
    pub fn set_buffer(&mut self, path: &Path, text: Arc<str>, language: Option<Format>) {
        self.loader.texts.buffers.insert(path.into(), (text, language));
    }

    /// Goes back to the disk's text.
    pub fn drop_buffer(&mut self, path: &Path) {
        self.loader.texts.retain(|_| true);
        self.loader.texts.buffers.remove(path);
    }

    /// The file as it is now, or why it cannot be read. It keeps each result whose meaning has not changed.
    pub fn analysis(&mut self, path: &Path) -> Result<Arc<Analysis>, String> {
        self.rebuild(path, None)
    }

    /// Like [`analysis`](Self::analysis), but what was undecided is asked again, and the file keeps these limits.
    pub fn retry(&mut self, path: &Path, limits: Limits) -> Result<Arc<Analysis>, String> {
        self.loader.retry(path);
        self.rebuild(path, Some(limits))
    }

    fn rebuild(&mut self, path: &Path, larger: Option<Limits>) -> Result<Arc<Analysis>, String> {
        let (old, audience) = (self.roots.remove(path), self.settings().audience);
        let limits = larger.or(old.as_ref().map(|root| root.limits)).unwrap_or(self.settings().limits);
        let mut needs = FxHashSet::default();
        let analysis = self.loader.unit(path, true, &mut needs).map(|unit| {
            let scope = Scope::of(&unit, |path| self.loader.unit(path, false, &mut needs));
            let earlier = old.as_ref().and_then(|root| root.analysis.as_deref().ok());
            let succession = if larger.is_some() { Succession::Retry } else { Succession::Replace };
            Arc::new(Analysis::of(unit, scope, (limits, audience), earlier, succession))
        });
        let has_dropped = old.is_some_and(|old| !old.needs.is_subset(&needs));
        self.roots.insert(path.into(), Root { analysis: analysis.clone(), needs, limits });
        if has_dropped {
            self.prune();
        }
        analysis
    }

    /// What [`analysis`](Self::analysis) last gave.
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

    /// The files asked about that a change to `path` may affect, itself included.
    pub fn dependents(&self, path: &Path) -> Vec<PathBuf> {
        self.roots.iter().filter(|(_, root)| root.needs.contains(path)).map(|(path, _)| path.clone()).collect()
    }

    /// Looks at the disk, and returns the dependents of what has been changed, created or deleted there.
    pub fn poll(&mut self) -> Vec<PathBuf> {
        let changed = self.loader.texts.poll();
        let is_affected = |root: &Root| changed.iter().any(|path| root.needs.contains(path));
        self.roots.iter().filter(|(_, root)| is_affected(root)).map(|(path, _)| path.clone()).collect()
    }

    /// Drops a file's results, which stops the work that only they wanted.
    pub fn forget(&mut self, path: &Path) {
        self.roots.remove(path);
        self.prune();
    }

    fn prune(&mut self) {
        let needed: FxHashSet<&Path> = self.roots.values().flat_map(|root| &root.needs).map(PathBuf::as_path).collect();
        self.loader.retain(|path| needed.contains(path));
    }
}
