//! The automata that a file can name: its own, and those that its imports bring.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_syntax::Code;
use wfa_syntax::{Automaton, Format, Import, ImportOptions, LineIndex, Name, Problem, Severity, closest, notation};

use super::file::{Place, SourceFile};
use crate::files::{FileError, accents};
use crate::host::Host;
use crate::verdicts::{AutomatonCheck, Machine};

/// The greatest allowed length of a chain of imports.
pub(crate) const MOST_IMPORT_DEPTH: usize = 100;

/// An automaton under the name that a file knows it by.
#[derive(Clone)]
pub(crate) struct Binding {
    pub(crate) name: String,
    /// Where the name is given: in the automaton's header, or after `as` in an import.
    pub(crate) named_at: Place,
    pub(crate) file: Arc<SourceFile>,
    pub(crate) index: usize,
}

impl Binding {
    pub(crate) fn automaton(&self) -> &Automaton {
        self.file.automaton(self.index)
    }

    pub(crate) fn check(&self) -> Option<&Arc<AutomatonCheck>> {
        self.file.checks.get(self.index)?.as_ref()
    }

    pub(crate) fn machine(&self) -> Option<&Arc<Machine>> {
        let of_expression = || Some(&self.file.links.resolved.get(&self.index)?.whole().machine);
        self.check().map(|check| &check.machine).or_else(of_expression)
    }

    /// The name as a message shows it. An expression's text is put in backticks.
    pub(crate) fn label(&self) -> String {
        if self.index < self.file.checks.len() { notation::name(&self.name).into() } else { format!("`{}`", self.name) }
    }

    pub(crate) fn is_same_automaton(&self, other: &Self) -> bool {
        self.file.path == other.file.path && self.index == other.index
    }

    pub(crate) fn own(file: &Arc<SourceFile>, index: usize) -> Self {
        let automaton = file.as_written(index);
        Self { name: automaton.name.clone(), named_at: file.place(automaton.name_span), file: file.clone(), index }
    }
}

#[derive(Default)]
pub(crate) struct Scope {
    pub(crate) automata: Vec<Binding>,
    by_name: FxHashMap<String, usize>,
    /// The expressions in the file's assertions, in the order of the text.
    pub(crate) expressions: Vec<Binding>,
    /// Every file that is imported, directly or not.
    pub(crate) files: Vec<Arc<SourceFile>>,
    /// The problems with imports. Each is placed on one of the file's own `import` lines, even if its cause is in a
    /// file that is imported indirectly.
    pub(crate) problems: Vec<Problem>,
    /// Whether an import has an error. An unknown name is then not reported, since that import might have supplied it.
    pub(crate) is_incomplete: bool,
    /// The file that each of the file's own imports refers to, or `None` where that file could not be loaded.
    pub(crate) targets: Vec<Option<Arc<SourceFile>>>,
}

/// A file whose imports are being followed.
struct Frame {
    file: Arc<SourceFile>,
    followed: usize,
    /// Whether this file's imports add names to the scope. They do not if the file was reached through an import with
    /// `as`, which adds only the automaton that it names.
    brings: bool,
}

/// Resolves `path`, as written in an import, relative to the folder of the file `importer`.
pub(crate) fn imported_path(importer: &Path, path: &Name) -> PathBuf {
    importer.with_file_name("").join(path.text.replace('\\', "/"))
}

impl Scope {
    /// Builds the scope of `root` by following its imports, depth first. `load` reads an imported file, given that
    /// file's path, the importing file's path and the import's options.
    pub(crate) fn of(
        root: &Arc<SourceFile>,
        host: &dyn Host,
        mut load: impl FnMut(&Path, &Path, &ImportOptions) -> Result<Arc<SourceFile>, FileError>,
    ) -> Self {
        let mut scope = Self::default();
        for index in 0..root.checks.len() {
            _ = scope.add(Binding::own(root, index));
        }
        scope.expressions.extend((root.checks.len()..root.count()).map(|index| Binding::own(root, index)));
        let mut chain = vec![Frame { file: root.clone(), followed: 0, brings: true }];
        let mut entered = FxHashSet::<(PathBuf, bool)>::default();
        while let Some(frame) = chain.last_mut() {
            let (importer, brings) = (frame.file.clone(), frame.brings);
            let Some(import) = importer.document.imports().get(frame.followed) else {
                chain.pop();
                continue;
            };
            let options = &importer.document.import_options()[frame.followed];
            frame.followed += 1;
            let line = &root.document.imports()[chain[0].followed - 1];
            let path = host.identity(&imported_path(&importer.path, &import.path));
            let load = |path: &Path| load(path, &importer.path, options);
            let (file, mut problems) = match follow(&chain, import, (&path, host), load) {
                Ok(file) if brings => (Some(file.clone()), scope.bring(&importer, import, &file)),
                Ok(file) => (Some(file), Vec::new()),
                Err(problem) => (None, vec![*problem]),
            };
            problems.extend(file.as_ref().and_then(|file| refuse_options(import, options, file)));
            scope.is_incomplete |= problems.iter().any(Problem::is_error);
            if chain.len() == 1 {
                scope.targets.push(file.clone());
            } else {
                let blame = |it: &Problem| format!("In {}: {}", file_name(&importer.path), it.message);
                problems =
                    problems.iter().map(|it| Problem::new(it.severity, it.code, line.path.span, blame(it))).collect();
            }
            scope.problems.extend(problems);
            let brings = brings && import.alias.is_none();
            let file = file.filter(|_| entered.insert((path.clone(), brings)));
            scope.files.extend(file.clone().filter(|_| !entered.contains(&(path, !brings))));
            chain.extend(file.map(|file| Frame { file, followed: 0, brings }));
        }
        scope
    }

    pub(crate) fn find(&self, name: &str) -> Option<&Binding> {
        // An automaton that is named after its file has a name in composed form (NFC), but `name` may be decomposed.
        let index = self.by_name.get(name).or_else(|| self.by_name.get(&accents::composed(name)));
        index.map(|&index| &self.automata[index])
    }

    /// The automaton that an operand of an assertion stands for, be it a name or an expression.
    pub(crate) fn operand(&self, name: &Name) -> Option<&Binding> {
        let expression = self.expressions.binary_search_by_key(&name.span, |it| it.named_at.span);
        expression.map_or_else(|_| self.find(&name.text), |index| Some(&self.expressions[index]))
    }

    /// Adds `binding` unless its name is taken. If a different automaton has the name, returns that automaton's
    /// binding.
    fn add(&mut self, binding: Binding) -> Option<&Binding> {
        let index = *self.by_name.entry(binding.name.clone()).or_insert(self.automata.len());
        if index < self.automata.len() {
            return Some(&self.automata[index]).filter(|known| !known.is_same_automaton(&binding));
        }
        self.automata.push(binding);
        None
    }

    /// Adds the automata of the imported `file` to the scope, and returns the problems to report on `import`.
    fn bring(&mut self, importer: &SourceFile, import: &Import, file: &Arc<SourceFile>) -> Vec<Problem> {
        let (document, written) = (&file.document, &import.path.text);
        // A warning about how a file was read also matters to the files that import it.
        let is_relevant = |it: &&Problem| it.severity == Severity::Warning && it.code != Code::DuplicateTransition;
        // An error in the imports of `file` is needed here only with `as`. Without `as`, `Scope::of` brings in those
        // imports too, and reports their errors itself.
        let unseen = file.links.failed_import.iter().filter(|_| import.alias.is_some());
        let mut all = document.problems().iter().chain(&file.links.problems).chain(unseen);
        let worst = all.find(|it| it.is_error()).or(document.problems().iter().find(is_relevant));
        let mut problems = Vec::from_iter(worst.map(|it| {
            let (line, _) = LineIndex::new(document.text()).place(it.span.start);
            let code = if it.is_error() { Code::ImportFailed.name() } else { it.code };
            Problem::new(it.severity, code, import.path.span, format!("{written}, line {line}: {}", it.message))
        }));
        if let Some(alias) = import.alias.as_ref().filter(|_| document.is_wfa() && file.checks.len() != 1) {
            let message = format!("`as` names one automaton, but {written} has {}.", file.checks.len());
            problems.push(Problem::error(Code::ImportFailed, alias.span, message));
            return problems;
        }
        for index in 0..file.checks.len() {
            let mut binding = Binding::own(file, index);
            if let Some(alias) = &import.alias {
                binding.name = if index == 0 { alias.text.clone() } else { format!("{}_{}", alias.text, index + 1) };
                binding.named_at = if index == 0 { importer.place(alias.span) } else { binding.named_at };
            }
            if let Some(other) = self.add(binding) {
                let (name, place) = (notation::name(&other.name), file_name(&other.named_at.path));
                let message = format!("This brings an automaton named `{name}`, and {place} has one already.");
                problems.push(Problem::error(Code::DuplicateName, import.span, message));
            }
        }
        problems
    }
}

/// Returns an error if `import` has an option that does not apply to the format of `file`. The option would otherwise
/// be silently ignored.
fn refuse_options(import: &Import, options: &ImportOptions, file: &SourceFile) -> Option<Problem> {
    let has_columns = options.tables != [None, None] || options.kind.is_some() || options.labels.is_some();
    let takes = match file.document.reading().format {
        Format::Att => return None,
        Format::Wfa if has_columns || options.measure.is_some() => "is a `.wfa` file, which says itself how it is read",
        _ if has_columns => "is not AT&T text or binary OpenFst, so only `from` and `measure` apply to it",
        _ => return None,
    };
    Some(Problem::error(Code::ImportFailed, import.span, format!("{} {takes}.", import.path.text)))
}

fn follow(
    chain: &[Frame],
    import: &Import,
    (path, host): (&Path, &dyn Host),
    load: impl FnOnce(&Path) -> Result<Arc<SourceFile>, FileError>,
) -> Result<Arc<SourceFile>, Box<Problem>> {
    let (span, written) = (import.path.span, &import.path.text);
    if let Some(first) = chain.iter().position(|frame| *frame.file.path == *path) {
        let files: Vec<_> = chain[first..].iter().map(|it| &*it.file.path).chain([path]).map(file_name).collect();
        let message = format!("These files import one another in a circle: {}.", files.join(" → "));
        return Err(Problem::error(Code::ImportCycle, span, message).into());
    }
    if chain.len() > MOST_IMPORT_DEPTH {
        return Err(
            Problem::error(Code::Limit, span, format!("Imports go deeper than {MOST_IMPORT_DEPTH} files.")).into()
        );
    }
    load(path).map_err(|cause| {
        let folder = path.parent().filter(|_| host.entry(path).is_none());
        let neighbours = folder.into_iter().flat_map(|folder| host.list(folder)).take(2000);
        let importer = &chain[chain.len() - 1].file.path;
        let names: Vec<String> = neighbours.filter(|it| **it != **importer).map(|it| file_name(&it)).collect();
        let similar = closest(&file_name(path), names.iter().map(String::as_str));
        let mended =
            similar.zip(written.strip_suffix(&file_name(path))).map(|(name, folder)| format!("{folder}{name}"));
        let problem = Problem::error(Code::ImportFailed, span, format!("{written} cannot be imported: {cause}."));
        problem.suggesting(mended.map(|it| notation::quoted(&it))).into()
    })
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
