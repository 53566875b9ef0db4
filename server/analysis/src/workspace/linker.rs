//! Gives each file's definitions their parts, which may be the definitions of the files that it imports.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_syntax::Labels;

use super::loader::{Loader, Overrides};
use crate::source::{MOST_IMPORT_DEPTH, Scope, SourceFile, Succession};

/// The latest linked version of each file that has definitions.
pub(super) type LinkedFiles = FxHashMap<PathBuf, Arc<SourceFile>>;

/// One pass over a file and all that it imports.
pub(super) struct Linker<'a> {
    pub(super) loader: &'a mut Loader,
    pub(super) latest: &'a mut LinkedFiles,
    pub(super) needs: &'a mut FxHashSet<PathBuf>,
    pub(super) labels: Option<Labels>,
    /// A file that is still being linked is here as it was read, which ends a circle of imports.
    pub(super) visited: LinkedFiles,
}

impl Linker<'_> {
    /// `depth` counts the files that are being linked. [`Scope::of`] reports a chain that is too long.
    pub(super) fn scope(&mut self, file: &Arc<SourceFile>, depth: usize) -> Scope {
        let host = self.loader.contents.host.clone();
        Scope::of(file, &*host, |path, importer, options| {
            let file = self.loader.file(path, (false, Overrides::of(options, importer)), self.needs)?;
            // The imported file may be open too, and then its own analysis still waits for the earlier checks.
            Ok(if depth > MOST_IMPORT_DEPTH { file } else { self.linked(file, Succession::Fork, depth + 1) })
        })
    }

    pub(super) fn linked(&mut self, file: Arc<SourceFile>, succession: Succession, depth: usize) -> Arc<SourceFile> {
        let path = file.path.to_path_buf();
        if let Some(visited) = self.visited.get(&path) {
            return visited.clone();
        }
        if !file.has_definitions() && !self.latest.contains_key(&path) {
            return file;
        }
        self.visited.insert(path.clone(), file.clone());
        let (scope, earlier) = (self.scope(&file, depth), self.latest.remove(&path));
        let linked = Arc::new(file.linked(&scope, self.labels, (earlier.as_deref(), succession)));
        self.latest.extend(file.has_definitions().then(|| (path.clone(), linked.clone())));
        self.visited.insert(path, linked.clone());
        linked
    }
}
