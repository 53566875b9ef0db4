//! What can be told from a file's path: its identity, its format, and where its symbol tables are.

use std::fs::File;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use wfa_syntax::{Format, is_binary_fst};

use super::accents::{composed, decomposed};

/// The extensions of the symbol tables beside an AT&T file: first those of the input table, then those of the output
/// table. wfa writes tables with the first extension of each pair.
const TABLES: [[&str; 2]; 2] = [["isyms", "input.syms"], ["osyms", "output.syms"]];

/// Returns the canonical form of `path`, which is the same for every spelling of one file's path. The file need not
/// exist yet.
pub fn identity(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let known = path.ancestors().find_map(|it| Some((dunce::canonicalize(it).ok()?, path.strip_prefix(it).ok()?)));
    let (mut identity, rest) = known.unwrap_or((PathBuf::new(), &path));
    for component in rest.components() {
        if component != Component::ParentDir || !identity.pop() {
            identity.push(component);
        }
    }
    identity
}

/// Splits a file's name into its stem and its extension. `.fst.txt` and `.gz` count as parts of the extension, so
/// `a.fst.txt.gz` gives `a` and `.fst.txt.gz`.
pub fn split_name(path: &Path) -> (String, String) {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let lowered = name.to_ascii_lowercase();
    let unpacked = lowered.strip_suffix(".gz").unwrap_or(&lowered);
    let stem = unpacked.strip_suffix(".fst.txt").or_else(|| Some(unpacked.rsplit_once('.')?.0));
    let (stem, extension) = name.split_at(stem.filter(|stem| !stem.is_empty()).unwrap_or(unpacked).len());
    (stem.into(), extension.into())
}

/// The format that a file's extension stands for.
pub fn format_by_name(path: &Path) -> Option<Format> {
    match split_name(path).1.to_ascii_lowercase().trim_end_matches(".gz") {
        ".wfa" => Some(Format::Wfa),
        ".att" | ".fst.txt" => Some(Format::Att),
        ".daut" | ".efsm" => Some(Format::Daut),
        _ => None,
    }
}

/// Whether a file's extension is that of a binary OpenFst machine or archive.
pub fn is_binary_by_name(path: &Path) -> bool {
    matches!(split_name(path).1.to_ascii_lowercase().trim_end_matches(".gz"), ".fst" | ".far")
}

/// Whether a file's extension is that of a symbol table.
pub fn is_symbol_table(path: &Path) -> bool {
    path.extension().is_some_and(|extension| ["syms", "isyms", "osyms"].iter().any(|it| extension == *it))
}

/// Returns the paths at which a symbol table of the AT&T file `path` may be, with the usual path first. `side` is 0 for
/// the input table and 1 for the output table. The paths for `x.det.att` include those for `x.att`.
pub fn table_beside(path: &Path, side: usize) -> Vec<PathBuf> {
    let (stem, _) = split_name(path);
    let original = stem.trim_end_matches(|it: char| it.is_ascii_digit()).strip_suffix(".det");
    let spellings = |stem: &str| [stem.into(), composed(stem), decomposed(stem)];
    let mut stems = Vec::from_iter([stem.as_str()].into_iter().chain(original).flat_map(spellings));
    stems.dedup();
    let places = |stem| TABLES[side].map(|extension| path.with_file_name(format!("{stem}.{extension}")));
    stems.into_iter().flat_map(places).collect()
}

/// Finds the files under `folder` whose extensions stand for a `wanted` format, sorted by path. Hidden files and files
/// excluded by ignore files such as `.gitignore` are skipped.
pub fn find(folder: &Path, wanted: impl Fn(Format) -> bool) -> impl Iterator<Item = Result<PathBuf, String>> {
    let entries = ignore::WalkBuilder::new(folder).sort_by_file_path(Ord::cmp).build();
    let paths = entries.map(|entry| entry.map(ignore::DirEntry::into_path).map_err(|error| error.to_string()));
    // Other programs also use the extensions `.fst` and `.far`, so a file with either extension counts only if its
    // first bytes are those of an OpenFst file.
    let format = |path: &Path| format_by_name(path).or_else(|| is_binary(path).then_some(Format::Att));
    paths.filter(move |path| path.as_ref().map_or(true, |it| it.is_file() && format(it).is_some_and(&wanted)))
}

fn is_binary(path: &Path) -> bool {
    let mut start = [0; 4];
    is_binary_by_name(path)
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && is_binary_fst(&start)
}
