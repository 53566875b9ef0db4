//! From a path to a parsed file: which format it is in, and which symbol tables go with it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_syntax::{Document, Format, Reading, SymbolTable};

use super::texts::Texts;
use super::{Settings, Unit};
use crate::analysis::Succession;
use crate::{Audience, files};

type Table = Result<Arc<SymbolTable>, String>;

pub(super) struct Loader {
    pub(super) settings: Settings,
    pub(super) texts: Texts,
    /// Each with the text that it was parsed from.
    tables: FxHashMap<PathBuf, (Arc<str>, Table)>,
    units: FxHashMap<PathBuf, Arc<Unit>>,
}

impl Loader {
    pub(super) fn new(settings: Settings) -> Self {
        Self { settings, texts: Texts::default(), tables: FxHashMap::default(), units: FxHashMap::default() }
    }

    /// Adds to `needs` each file that the result depends on.
    pub(super) fn unit(
        &mut self,
        path: &Path,
        is_root: bool,
        needs: &mut FxHashSet<PathBuf>,
    ) -> Result<Arc<Unit>, String> {
        needs.insert(path.into());
        let text = self.texts.get(path).inspect_err(|_| _ = self.units.remove(path))?;
        let reading = self.reading(path, &text, is_root, needs);
        let unit = match self.units.get(path) {
            Some(unit) if *unit.document.reading() == reading && *unit.document.text() == text => {
                return Ok(unit.clone());
            }
            Some(unit) => Unit::new(path, unit.document.update_as(text, reading), Some(unit), Succession::Replace),
            None => Unit::new(path, Document::default().update_as(text, reading), None, Succession::Replace),
        };
        Ok(self.units.entry(path.into()).insert_entry(Arc::new(unit)).get().clone())
    }

    fn reading(&mut self, path: &Path, text: &str, is_root: bool, needs: &mut FxHashSet<PathBuf>) -> Reading {
        let (input, buffer) = (self.settings.input.clone(), self.texts.buffers.get(path));
        let by_name = buffer.and_then(|&(_, language)| language).or_else(|| files::format_by_name(path));
        // A setting, or a flag given for another file, does not turn a `.wfa` file into something else.
        let is_named = is_root && self.settings.audience != Audience::Editor;
        let forced = input.format.filter(|_| is_named || by_name != Some(Format::Wfa));
        let format = forced.or_else(|| Format::of(text)).or(by_name).unwrap_or_default();
        if format == Format::Wfa {
            return Reading::default();
        }
        let tables = [0, 1].map(|side| {
            let chosen = input.tables[side].as_deref().map(files::identity);
            let beside = || {
                let places = files::table_beside(path, side);
                needs.extend(places.iter().cloned());
                places.into_iter().find(|place| self.texts.exists(place))
            };
            let place = (format == Format::Att).then(|| chosen.or_else(beside))??;
            needs.insert(place.clone());
            Some(self.table(place))
        });
        Reading { format, name: files::split_name(path).0, kind: input.kind, measure: input.measure, tables }
    }

    fn table(&mut self, path: PathBuf) -> Table {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let text = self.texts.get(&path).map_err(|cause| format!("{name}: {cause}"))?;
        if let Some((_, table)) = self.tables.get(&path).filter(|(known, _)| *known == text) {
            return table.clone();
        }
        let table = SymbolTable::parse(&name, &text).map(Arc::new);
        self.tables.insert(path, (text, table.clone()));
        table
    }

    pub(super) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.units.keys().map(PathBuf::as_path)
    }

    pub(super) fn retry(&mut self, path: &Path) {
        if let Some(unit) = self.units.get_mut(path) {
            *unit = Arc::new(unit.retried());
        }
    }

    pub(super) fn retain(&mut self, is_needed: impl Fn(&Path) -> bool) {
        self.units.retain(|path, _| is_needed(path));
        self.tables.retain(|path, _| is_needed(path));
        self.texts.retain(is_needed);
    }
}
