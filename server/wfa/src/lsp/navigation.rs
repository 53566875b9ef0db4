//! Builds the replies that can refer to other files: locations, renames and workspace symbols.

use std::path::Path;
use std::sync::Arc;

use lsp_types::*;
use rustc_hash::FxHashMap;
use wfa_analysis::{Analysis, Place};
use wfa_syntax::notation;

use super::abilities::Abilities;
use super::actions::workspace_edit;
use super::editing::flat;
use super::lines::Lines;
use super::state::State;

const MOST_SYMBOLS: usize = 1000;

/// A snapshot of the workspace's analyses, with the client's URI and version for each file.
pub(super) struct Atlas {
    pub(super) analyses: Vec<Arc<Analysis>>,
    files: FxHashMap<Arc<Path>, OptionalVersionedTextDocumentIdentifier>,
}

impl Atlas {
    /// Takes the snapshot. Files in `state.due` that have not been read yet are read first, so that none is missed.
    pub(super) fn of(state: &mut State) -> Self {
        let unread: Vec<_> = state.due.iter().filter(|path| state.workspace.latest(path).is_none()).cloned().collect();
        unread.iter().for_each(|path| _ = state.workspace.analysis(path));
        let analyses: Vec<_> = state.workspace.analyses().cloned().collect();
        let entry = |path: &Path| {
            let version = state.buffer_at(path).map(|buffer| buffer.version);
            Some((path.into(), OptionalVersionedTextDocumentIdentifier { uri: state.uri(path)?, version }))
        };
        Self { files: state.workspace.paths().filter_map(entry).collect(), analyses }
    }

    /// Converts `places` to the protocol's ranges, grouped by file. The places of each file must be adjacent.
    fn ranges(&self, places: &[Place]) -> Vec<(OptionalVersionedTextDocumentIdentifier, Vec<Range>)> {
        let of_file = |places: &[Place]| {
            let (file, lines) = (self.files.get(&places[0].path)?.clone(), Lines::new(&places[0].text));
            Some((file, places.iter().map(|place| lines.range(place.span)).collect()))
        };
        places.chunk_by(|left, right| left.path == right.path).filter_map(of_file).collect()
    }

    pub(super) fn locations(&self, places: &[Place]) -> Vec<Location> {
        let files = self.ranges(places).into_iter();
        files.flat_map(|(file, ranges)| ranges.into_iter().map(move |it| Location::new(file.uri.clone(), it))).collect()
    }

    pub(super) fn replacement(&self, places: &[Place], text: &str, abilities: Abilities) -> WorkspaceEdit {
        let edits = |ranges: Vec<Range>| ranges.into_iter().map(|range| TextEdit::new(range, text.into())).collect();
        workspace_edit(self.ranges(places).into_iter().map(|(file, ranges)| (file, edits(ranges))), abilities)
    }

    /// The automata whose names contain the characters of `query` in order, ignoring case.
    pub(super) fn symbols(&self, query: &str) -> Vec<SymbolInformation> {
        let matches = |name: &str| {
            let mut rest = name.chars().flat_map(char::to_lowercase);
            query.chars().flat_map(char::to_lowercase).all(|wanted| rest.any(|it| it == wanted))
        };
        let mut symbols = Vec::new();
        for analysis in &self.analyses {
            let (document, mut lines) = (analysis.document(), None);
            let Some(file) = self.files.get(analysis.path()) else { continue };
            let wanted = document.automata().iter().filter(|it| !it.name.is_empty() && matches(&it.name));
            for automaton in wanted.take(MOST_SYMBOLS - symbols.len()) {
                let range = lines.get_or_insert_with(|| Lines::new(document.text())).range(automaton.name_span);
                symbols.push(flat(
                    &notation::name(&automaton.name),
                    SymbolKind::CLASS,
                    Location::new(file.uri.clone(), range),
                    None,
                ));
            }
        }
        symbols
    }
}
