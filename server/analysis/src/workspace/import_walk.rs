//! Walks a file's imports and links each file on the way, since the parts of a definition may be definitions in
//! imported files, and a line may name their constants.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_syntax::{Labels, Surroundings};

use super::loader::{Loader, Overrides};
use crate::source::{MOST_IMPORT_DEPTH, Scope, SourceFile, Succession};

/// The latest linked version of each file that has definitions.
pub(super) type LinkedFiles = FxHashMap<PathBuf, Arc<SourceFile>>;

/// One pass over a file and all that it imports.
pub(super) struct ImportWalk<'a> {
    pub(super) loader: &'a mut Loader,
    pub(super) latest: &'a mut LinkedFiles,
    pub(super) needs: &'a mut FxHashSet<PathBuf>,
    pub(super) labels: Option<Labels>,
    /// The files that this walk has reached. A file that is still being linked is stored in its unlinked form, so that
    /// a cycle of imports ends when it comes back to that file.
    pub(super) visited: LinkedFiles,
}

impl ImportWalk<'_> {
    /// Builds the scope of `file`, and links each file that it imports. `depth` is the number of importing files above
    /// `file`. Beyond `MOST_IMPORT_DEPTH` nothing is linked, and [`Scope::of`] reports that the chain is too long.
    pub(super) fn scope(&mut self, file: &Arc<SourceFile>, depth: usize) -> Scope {
        let host = self.loader.contents.host.clone();
        Scope::of(file, &*host, |path, importer, options| {
            let file = self.loader.file(path, (false, Overrides::of(options, importer)), self.needs)?;
            // `Fork` keeps the earlier checks running. The imported file may be open in the editor too, and then its
            // own `Analysis` is still waiting for those checks.
            Ok(if depth > MOST_IMPORT_DEPTH { file } else { self.linked(file, Succession::Fork, depth + 1) })
        })
    }

    /// Gives `file` the constants of its imports, and links its definitions.
    pub(super) fn linked(
        &mut self,
        mut file: Arc<SourceFile>,
        succession: Succession,
        depth: usize,
    ) -> Arc<SourceFile> {
        let path = file.path.to_path_buf();
        if let Some(visited) = self.visited.get(&path) {
            return visited.clone();
        }
        if !file.document.is_wfa() && !self.latest.contains_key(&path) {
            return file;
        }
        self.visited.insert(path.clone(), file.clone());
        let (mut scope, earlier) = (self.scope(&file, depth), self.latest.remove(&path));
        let mut surroundings = Surroundings::new(self.loader.constants.clone());
        if !file.document.imports().is_empty() {
            let imported = scope.automata.iter().filter(|it| !Arc::ptr_eq(&it.file, &file)).map(|it| it.name.as_str());
            surroundings = surroundings
                .with_imports(scope.targets.iter().flatten().map(|it| it.document.visible_constants()), imported);
        }
        if let Some(document) = file.document.surrounded_by(surroundings) {
            file = self.loader.replace(&file, document);
            self.visited.insert(path.clone(), file.clone());
            scope = self.scope(&file, depth);
        }
        let linked = match file.has_definitions() || earlier.is_some() {
            true => Arc::new(file.linked(&scope, self.labels, (earlier.as_deref(), succession))),
            false => file.clone(),
        };
        self.latest.extend(file.has_definitions().then(|| (path.clone(), linked.clone())));
        self.visited.insert(path, linked.clone());
        linked
    }
}
