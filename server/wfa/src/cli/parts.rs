//! Chooses the lines to show for a diagnostic about a derived automaton. They are lines of the automaton's parts.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use wfa_analysis::{Analysis, Blamed, files};
use wfa_syntax::Format;

/// The most places that the terminal shows for each path of a witness in each part.
const MOST_SHOWN: usize = 4;

/// The name to show for `path`, which is the file of `analysis` or one of its imports. The user typed the file of
/// `analysis` as `root`, so an import is named from the folder of `root` where that is possible.
pub(super) fn shown_path(path: &Path, root: &Path, analysis: &Analysis) -> PathBuf {
    let beside = analysis.path().parent().and_then(|folder| path.strip_prefix(folder).ok());
    // If `root` is a symbolic link, its imports lie beside the link's target, and this spelling would be wrong.
    let beside = beside.map(|rest| root.with_file_name("").join(rest)).filter(|it| files::identity(it) == path);
    let from_here = || path.strip_prefix(files::identity(Path::new("."))).ok().map(PathBuf::from);
    if path == analysis.path() { root.into() } else { beside.or_else(from_here).unwrap_or_else(|| path.into()) }
}

/// The places that tell a witness's two paths apart, each with an optional label. The first place of a path in each
/// part is labelled with the path's name, and a place in a binary file with its arc. A place in a binary
/// file or an archive also names its part, which the lines around it do not show.
pub(super) fn telling(all: &[Blamed]) -> Vec<(&Blamed, Option<String>)> {
    let stretches = all.chunk_by(|_, next| next.step > 1);
    let shown = stretches.flat_map(|stretch| {
        // A run may take a family's line many times, with other values each time. The first time is enough.
        let mut seen = FxHashSet::default();
        stretch.iter().filter(move |it| !it.is_shared && seen.insert(it.place.span)).take(MOST_SHOWN).enumerate()
    });
    let label = |(rank, blamed): (usize, &Blamed)| {
        let shares_file = all.iter().any(|it| it.place.path == blamed.place.path && it.part != blamed.part);
        let is_archive = shares_file && Format::of(&blamed.place.text) == Some(Format::Att);
        let part = (is_archive || blamed.arc.is_some()).then(|| blamed.part.clone());
        let place =
            part.into_iter().chain(blamed.arc.map(|arc| arc.to_string())).reduce(|part, arc| format!("{part}, {arc}"));
        let parts = (rank == 0).then(|| blamed.path.clone()).into_iter().chain(place);
        let values = blamed.bindings.as_ref().map(|values| format!("with {values}"));
        let label = parts.reduce(|path, place| format!("{path} ({place})"));
        label.into_iter().chain(values).reduce(|label, values| format!("{label}, {values}"))
    };
    shown.map(|it| (it.1, label(it))).collect()
}
