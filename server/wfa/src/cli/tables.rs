//! The symbol tables that `-o` writes beside AT&T text. The user did not name these files, so writing them must
//! never harm an input.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use wfa_analysis::files::{self, Content};
use wfa_syntax::{AttWriter, Document, Format, Reading, SymbolTable};

use super::choice::Source;
use super::draft::Draft;
use super::output;
use super::status::{Status, Stop};

/// The paths of the input table and the output table, for each side that has a table.
pub(super) type Places = [Option<PathBuf>; 2];

/// Drafts the symbol tables that go beside `path`. An existing table with the same entries is left alone, whatever its
/// layout. Fails if a table would harm one of `sources`.
pub(super) fn draft(writer: &AttWriter<'_>, path: &Path, sources: &mut [Source]) -> Result<(Places, Vec<Draft>), Stop> {
    let (mut places, mut drafts, mut warnings) = (Places::default(), Vec::new(), Vec::new());
    for (side, table) in writer.table_bytes().into_iter().enumerate() {
        let beside = files::table_beside(path, side);
        let Some(bytes) = table else {
            if let Some(stale) = beside.iter().find(|place| place.exists()) {
                let (stale, path) = (output::path(stale), output::path(path));
                warnings.push(format!("warning: {stale} was not written for {path}, but will be read as its table"));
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
        if let Some(other) = other_reader(place, side, path) {
            let (place, other) = (output::path(place), output::path(&other));
            warnings.push(format!("warning: {place} is replaced, and {other} is read with that table too"));
        }
        drafts.push(Draft::of(place, |out| out.write_all(bytes))?);
    }
    warnings.iter().for_each(output::note);
    Ok((places, drafts))
}

fn is_there(place: &Path, table: &[u8]) -> bool {
    let parsed = |(text, encoding): (String, _)| {
        Some((SymbolTable::parse("", &text).ok()?, encoding == files::Encoding::Windows1252))
    };
    let (old, new) = (files::read(place).ok().and_then(parsed), files::decode(table.into()).ok().and_then(parsed));
    old.zip(new).is_some_and(|(old, new)| old.0.has_entries_of(&new.0) && old.1 == new.1)
}

/// Another machine beside the output `path` that is also read with the table at `place`, if that table exists.
fn other_reader(place: &Path, side: usize, path: &Path) -> Option<PathBuf> {
    let entries = files::identity(place).parent().filter(|_| place.exists())?.read_dir().ok()?;
    let mut others = Vec::from_iter(entries.flatten().map(|entry| path.with_file_name(entry.file_name())));
    others.retain(|other| other != path && other.is_file() && !files::is_symbol_table(other));
    others.retain(|other| files::table_beside(other, side).iter().any(|it| it == place));
    others.sort();
    others.into_iter().find(|other| match File::open(other).map_err(Into::into).and_then(|it| Content::read(it, 0)) {
        Ok(Content::Text(text)) => Format::of(&text).or(files::format_by_name(other)) == Some(Format::Att),
        Ok(Content::Binary(bytes)) => Document::of_binary(&bytes, Reading::default())
            .is_ok_and(|it| it.automata().iter().filter_map(|it| it.dialect()).any(|it| it.bare_numbers()[side])),
        _ => false,
    })
}
