//! The symbol tables that `-o` writes beside AT&T text. The user did not name these files, so writing them must
//! never harm an input.

use std::io::Write;
use std::path::{Path, PathBuf};

use wfa_analysis::files;
use wfa_syntax::{AttWriter, SymbolTable};

use super::choice::Source;
use super::draft::Draft;
use super::output;
use super::status::{Status, Stop};

/// The paths of the input table and the output table, for each side that has a table.
pub(super) type Places = [Option<PathBuf>; 2];

/// Drafts the symbol tables that go beside `path`. An existing table with the same entries is left alone, whatever its
/// layout. Fails if a table would harm one of `sources`.
pub(super) fn draft(writer: &AttWriter<'_>, path: &Path, sources: &mut [Source]) -> Result<(Places, Vec<Draft>), Stop> {
    let (mut places, mut drafts) = (Places::default(), Vec::new());
    for (side, table) in writer.table_bytes().into_iter().enumerate() {
        let beside = files::table_beside(path, side);
        let Some(bytes) = table else {
            if let Some(stale) = beside.iter().find(|place| place.exists()) {
                let (stale, path) = (output::path(stale), output::path(path));
                output::note(format!("warning: {stale} was not written for {path}, but will be read as its table"));
            }
            continue;
        };
        let place = places[side].insert(beside[0].clone());
        if place.is_file() && is_there(place, bytes) {
            continue;
        }
        if let Some(harmed) = sources.iter_mut().find_map(|source| source.harmed_by(place, bytes)) {
            let (place, harmed, path) = (output::path(place), output::path(&harmed), output::path(path));
            let message = format!(
                "{path} needs a table of its own at {place}, but that is where {harmed} has its table. Nothing was \
                 written; give -o another name"
            );
            return Err((Status::Usage, message));
        }
        if let Some(other) = other_reader(place, path) {
            let (place, other) = (output::path(place), output::path(&other));
            output::note(format!("warning: {place} is replaced, and {other} is read with that table too"));
        }
        drafts.push(Draft::of(place, |out| out.write_all(bytes))?);
    }
    Ok((places, drafts))
}

fn is_there(place: &Path, table: &[u8]) -> bool {
    let parsed = |(text, encoding): (String, _)| {
        Some((SymbolTable::parse("", &text).ok()?, encoding == files::Encoding::Windows1252))
    };
    let (old, new) = (files::read(place).ok().and_then(parsed), files::decode(table.into()).ok().and_then(parsed));
    old.zip(new).is_some_and(|(old, new)| old.0.has_entries_of(&new.0) && old.1 == new.1)
}

/// Another AT&T file beside the output `path` that is also read with the table at `place`, if that table exists.
fn other_reader(place: &Path, path: &Path) -> Option<PathBuf> {
    let stem = files::split_name(path).0;
    let mut others = ["att", "fst.txt"].into_iter().map(|extension| path.with_file_name(format!("{stem}.{extension}")));
    others.find(|other| other != path && other.exists() && place.exists())
}
