//! The lines of the parts that a diagnostic about a derived automaton blames.

use std::path::{Path, PathBuf};

use wfa_analysis::{Analysis, Blamed, files};

/// Of each path in each part, a terminal shows so many places.
const MOST_SHOWN: usize = 4;

/// A file that `analysis` imports, as the user would name it who has named the importing file `root`.
pub(super) fn shown_path(path: &Path, root: &Path, analysis: &Analysis) -> PathBuf {
    let beside = analysis.path().parent().and_then(|folder| path.strip_prefix(folder).ok());
    // Where `root` is a link, its neighbours are elsewhere.
    let beside = beside.map(|rest| root.with_file_name("").join(rest)).filter(|it| files::identity(it) == path);
    let from_here = || path.strip_prefix(files::identity(Path::new("."))).ok().map(PathBuf::from);
    if path == analysis.path() { root.into() } else { beside.or_else(from_here).unwrap_or_else(|| path.into()) }
}

/// The places that tell two paths apart, each with the path's name if it is the first of that path in its part.
pub(super) fn telling(all: &[Blamed]) -> Vec<(&Blamed, Option<String>)> {
    let stretches = all.chunk_by(|_, next| next.step > 1);
    let shown = stretches.flat_map(|stretch| stretch.iter().filter(|it| !it.is_shared).take(MOST_SHOWN).enumerate());
    let label = |(rank, blamed): (usize, &Blamed)| {
        let parts = (rank == 0).then(|| blamed.path.clone()).into_iter().chain(blamed.arc.map(|arc| arc.to_string()));
        parts.reduce(|path, arc| format!("{path} ({arc})"))
    };
    shown.map(|it| (it.1, label(it))).collect()
}
