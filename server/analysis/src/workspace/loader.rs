//! Loads and parses a file, after deciding which format it is in and which symbol tables go with it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_syntax::{Constants, Document, Format, ImportOptions, Labels, Reading, Span, SymbolTable, Tool};

use super::contents::Contents;
use super::settings::{Input, Settings};
use crate::files::{self, Content, FileError, accents};
use crate::source::{Place, SourceFile, Succession, imported_path};
use crate::verdicts::Audience;

/// A symbol table, or why it cannot be read.
type Table = Result<Arc<SymbolTable>, String>;

/// The options with which one import reads its file. An option that the import omits is taken from the settings.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Overrides {
    input: Input,
    tool: Option<Tool>,
    labels: Option<Labels>,
}

impl Overrides {
    pub(super) fn of(options: &ImportOptions, importer: &Path) -> Self {
        let tables = options.tables.each_ref().map(|table| table.as_ref().map(|it| imported_path(importer, it)));
        let input = Input { format: options.format, kind: options.kind, measure: options.measure.clone(), tables };
        Self { input, tool: options.tool, labels: options.labels }
    }
}

/// One way in which a file has been read. Two imports may read one file in two ways.
struct Parse {
    overrides: Overrides,
    content: Content,
    file: Arc<SourceFile>,
}

pub(super) struct Loader {
    pub(super) settings: Settings,
    pub(super) tool: Option<Tool>,
    /// The values that override the `const` lines of every file.
    pub(super) constants: Constants,
    pub(super) contents: Contents,
    /// The parsed symbol tables by path, each with the text that it was parsed from.
    tables: FxHashMap<PathBuf, (Arc<str>, Table)>,
    files: FxHashMap<PathBuf, Vec<Parse>>,
}

impl Loader {
    pub(super) fn new(settings: Settings, contents: Contents) -> Self {
        Self {
            settings,
            tool: None,
            constants: Constants::default(),
            contents,
            tables: FxHashMap::default(),
            files: FxHashMap::default(),
        }
    }

    /// Returns the parsed file at `path`, and reuses the previous parse if nothing has changed. Adds to `needs` each
    /// file that the result depends on.
    pub(super) fn file(
        &mut self,
        path: &Path,
        (is_root, overrides): (bool, Overrides),
        needs: &mut FxHashSet<PathBuf>,
    ) -> Result<Arc<SourceFile>, FileError> {
        needs.insert(path.into());
        let mut parses = self.files.remove(path).unwrap_or_default();
        let earlier = parses.extract_if(.., |parse| parse.overrides == overrides).next();
        // Parses that nothing else holds are dropped. Otherwise they would pile up while an import's options are being
        // typed, since each keystroke gives new `Overrides`.
        parses.retain(|parse| Arc::strong_count(&parse.file) > 1);
        let content = self.contents.get(path).inspect_err(|_| self.watch_decomposed(path, needs))?;
        let (reading, input_table) = self.reading(path, &content, (is_root, &overrides), needs);
        let has_table =
            |file: &SourceFile| file.input_table.as_ref().map(|it| &it.text) == input_table.as_ref().map(|it| &it.text);
        let file = match &earlier {
            Some(Parse { content: known, file, .. })
                if *file.document.reading() == reading && *known == content && has_table(file) =>
            {
                file.clone()
            }
            _ => {
                let (earlier, empty) = (earlier.as_ref().map(|parse| &*parse.file), Document::default());
                let mut document = match &content {
                    Content::Binary(bytes) => Document::of_binary(bytes, reading)?,
                    Content::Text(text) => {
                        let tool = overrides.tool.or(self.tool.filter(|_| overrides.input.format.is_none()));
                        earlier.map_or(&empty, |it| &it.document).update_for(text.clone(), reading, tool)
                    }
                };
                if self.contents.is_windows_1252(path) {
                    document = document.in_windows_1252();
                }
                let file = SourceFile::new(path, document, earlier, Succession::Replace);
                Arc::new(SourceFile { input_table, labels: overrides.labels, ..file })
            }
        };
        parses.push(Parse { overrides, content, file: file.clone() });
        self.files.insert(path.into(), parses);
        Ok(file)
    }

    /// Replaces the parsed `file` by one with `document`, which is the same text in other surroundings.
    pub(super) fn replace(&mut self, file: &Arc<SourceFile>, document: Document) -> Arc<SourceFile> {
        let new = Arc::new(SourceFile::new(&file.path, document, Some(file), Succession::Replace));
        for parse in self.files.get_mut(&*file.path).into_iter().flatten().filter(|it| Arc::ptr_eq(&it.file, file)) {
            parse.file = new.clone();
        }
        new
    }

    pub(super) fn documents(&self) -> impl Iterator<Item = &Document> {
        self.files.values().flatten().map(|parse| &parse.file.document)
    }

    /// Adds the decomposed (NFD) spelling of `path` to `needs`, because a missing file may later appear under that
    /// name.
    fn watch_decomposed(&mut self, path: &Path, needs: &mut FxHashSet<PathBuf>) {
        let Some(folder) = path.ancestors().find(|it| self.contents.host.entry(it).is_some()) else { return };
        if let Some(rest) = path.strip_prefix(folder).ok().and_then(Path::to_str).filter(|it| !it.is_ascii()) {
            let other = folder.join(accents::decomposed(rest));
            _ = self.contents.get(&other);
            needs.insert(other);
        }
    }

    /// Returns the bytes of the file at `path` and how to read them, or `None` unless it is a readable binary file.
    pub(super) fn binary(&mut self, path: &Path) -> Option<(Arc<Vec<u8>>, Reading)> {
        let content = self.contents.get(path).ok()?;
        let Content::Binary(bytes) = &content else { return None };
        Some((bytes.clone(), self.reading(path, &content, (true, &Overrides::default()), &mut FxHashSet::default()).0))
    }

    /// Decides how to read the file at `path`. Also returns the `Place` of its input symbol table, if it has such a
    /// table.
    fn reading(
        &mut self,
        path: &Path,
        content: &Content,
        (is_root, overrides): (bool, &Overrides),
        needs: &mut FxHashSet<PathBuf>,
    ) -> (Reading, Option<Place>) {
        let (own, general) = (&overrides.input, self.settings.input.clone());
        let format = match content {
            Content::Text(text) => {
                overrides.tool.map(|_| Format::Att).or(own.format).unwrap_or_else(|| self.format(path, text, is_root))
            }
            Content::Binary(_) => Format::Att,
        };
        if format == Format::Wfa {
            return (Reading::default(), None);
        }
        let places = [0, 1].map(|side| {
            let chosen = own.tables[side].as_deref().or(general.tables[side].as_deref());
            let chosen = chosen.map(|table| self.contents.host.identity(table));
            let beside = || {
                let places = files::table_beside(path, side);
                needs.extend(places.iter().cloned());
                places.into_iter().find(|place| self.contents.exists(place))
            };
            let place = (format == Format::Att).then(|| chosen.or_else(beside))??;
            needs.insert(place.clone());
            Some(place)
        });
        let tables = places.clone().map(|place| place.map(|place| self.table(place)));
        let [input_table, _] = places.map(|place| {
            let (path, (text, _)) = self.tables.get_key_value(&place?)?;
            Some(Place { path: path.as_path().into(), text: text.clone(), span: Span::default() })
        });
        let (name, measure) = (accents::composed(&files::split_name(path).0), own.measure.clone().or(general.measure));
        (Reading { format, name, kind: own.kind.or(general.kind), measure, tables }, input_table)
    }

    fn format(&self, path: &Path, text: &str, is_root: bool) -> Format {
        let language = self.contents.buffers.get(path).and_then(|buffer| buffer.language);
        let by_name = language.or_else(|| files::format_by_name(path));
        // A chosen format overrides the `.wfa` extension only for a file that is named on the command line. An editor
        // setting, or a flag meant for the importing file, must not turn a `.wfa` file into another format.
        let is_named = is_root && self.settings.audience != Audience::Editor;
        let chosen = self.tool.map(|_| Format::Att).or(self.settings.input.format);
        let forced = chosen.filter(|_| is_named || by_name != Some(Format::Wfa));
        // Another tool leaves an empty file when it fails. Such a file must not pass for a valid `.wfa` file without
        // automata, so an empty text of unknown format counts as AT&T text unless it is being typed in the editor.
        let is_being_typed = is_root && !is_named;
        let otherwise = if text.trim().is_empty() && !is_being_typed { Format::Att } else { Format::Wfa };
        forced.or_else(|| Format::of(text)).or(by_name).unwrap_or(otherwise)
    }

    pub(super) fn table(&mut self, path: PathBuf) -> Table {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let Content::Text(text) = self.contents.get(&path).map_err(|cause| format!("{name}: {cause}"))? else {
            return Err(format!("{name}: it is an automaton, and not a table"));
        };
        if let Some((_, table)) = self.tables.get(&path).filter(|(known, _)| *known == text) {
            return table.clone();
        }
        let encoded =
            |table: SymbolTable| if self.contents.is_windows_1252(&path) { table.in_windows_1252() } else { table };
        let table = SymbolTable::parse(&name, &text).map(encoded).map(Arc::new);
        self.tables.insert(path, (text, table.clone()));
        table
    }

    pub(super) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.keys().map(PathBuf::as_path)
    }

    pub(super) fn table_paths(&self) -> impl Iterator<Item = &Path> {
        self.tables.keys().map(PathBuf::as_path)
    }

    pub(super) fn is_binary(&self, path: &Path) -> bool {
        self.files.get(path).into_iter().flatten().any(|parse| parse.file.document.is_binary())
    }

    pub(super) fn retry(&mut self, path: &Path) {
        for parse in self.files.get_mut(path).into_iter().flatten() {
            parse.file = Arc::new(parse.file.retried());
        }
    }

    pub(super) fn forget_parses(&mut self) {
        self.files.clear();
    }

    pub(super) fn retain(&mut self, is_needed: impl Fn(&Path) -> bool) {
        self.files.retain(|path, _| is_needed(path));
        self.tables.retain(|path, _| is_needed(path));
        self.contents.retain(is_needed);
    }
}
