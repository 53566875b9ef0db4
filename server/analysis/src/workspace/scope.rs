//! The automata that a file can name: its own, and those that its imports bring.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_syntax::{Automaton, Import, LineIndex, Problem, Severity, closest, notation};

use super::Unit;
use crate::verdicts::Subject;
use crate::{Place, files};

/// The longest chain of files that import one another.
const MOST_IMPORT_DEPTH: usize = 100;

/// An automaton under the name that a file knows it by.
#[derive(Clone)]
pub(crate) struct Visible {
    pub(crate) name: String,
    /// Its header's name, or the name after `as`.
    pub(crate) named_at: Place,
    pub(crate) unit: Arc<Unit>,
    pub(crate) index: usize,
}

impl Visible {
    pub(crate) fn automaton(&self) -> &Automaton {
        &self.unit.document.automata()[self.index]
    }

    pub(crate) fn subject(&self) -> Option<&Arc<Subject>> {
        self.unit.subjects[self.index].as_ref()
    }

    pub(crate) fn is_same_automaton(&self, other: &Self) -> bool {
        self.unit.path == other.unit.path && self.index == other.index
    }

    pub(crate) fn own(unit: &Arc<Unit>, index: usize) -> Self {
        let automaton = &unit.document.automata()[index];
        Self { name: automaton.name.clone(), named_at: unit.place(automaton.name_span), unit: unit.clone(), index }
    }
}

#[derive(Default)]
pub(crate) struct Scope {
    pub(crate) automata: Vec<Visible>,
    by_name: FxHashMap<String, usize>,
    /// On the file's own `import` lines, even where the cause lies further down.
    pub(crate) problems: Vec<Problem>,
    /// Whether a failed import may have been meant to bring further names.
    pub(crate) is_incomplete: bool,
    /// What each of the file's own imports leads to.
    pub(crate) targets: Vec<Option<Arc<Unit>>>,
}

/// A file whose imports are being followed.
struct Frame {
    unit: Arc<Unit>,
    followed: usize,
    /// False below an import with `as`, which brings only the automaton that it names.
    brings: bool,
}

impl Scope {
    pub(crate) fn of(root: &Arc<Unit>, mut load: impl FnMut(&Path) -> Result<Arc<Unit>, String>) -> Self {
        let mut scope = Self::default();
        for index in 0..root.subjects.len() {
            _ = scope.add(Visible::own(root, index));
        }
        let mut chain = vec![Frame { unit: root.clone(), followed: 0, brings: true }];
        let mut entered = FxHashSet::<(PathBuf, bool)>::default();
        while let Some(frame) = chain.last_mut() {
            let (importer, brings) = (frame.unit.clone(), frame.brings);
            let Some(import) = importer.document.imports().get(frame.followed) else {
                chain.pop();
                continue;
            };
            frame.followed += 1;
            let line = &root.document.imports()[chain[0].followed - 1];
            let path = files::identity(&importer.path.with_file_name("").join(import.path.text.replace('\\', "/")));
            let (unit, mut problems) = match follow(&chain, import, &path, &mut load) {
                Ok(unit) if brings => (Some(unit.clone()), scope.bring(&importer, import, &unit)),
                Ok(unit) => (Some(unit), Vec::new()),
                Err(problem) => (None, vec![*problem]),
            };
            scope.is_incomplete |= problems.iter().any(Problem::is_error);
            if chain.len() == 1 {
                scope.targets.push(unit.clone());
            } else {
                let blame = |it: &Problem| format!("In {}: {}", file_name(&importer.path), it.message);
                problems =
                    problems.iter().map(|it| Problem::new(it.severity, it.code, line.path.span, blame(it))).collect();
            }
            scope.problems.extend(problems);
            let brings = brings && import.alias.is_none();
            chain.extend(unit.filter(|_| entered.insert((path, brings))).map(|unit| Frame {
                unit,
                followed: 0,
                brings,
            }));
        }
        scope
    }

    pub(crate) fn find(&self, name: &str) -> Option<&Visible> {
        self.by_name.get(name).map(|&index| &self.automata[index])
    }

    /// Returns the other automaton that has the name already.
    fn add(&mut self, visible: Visible) -> Option<&Visible> {
        let index = *self.by_name.entry(visible.name.clone()).or_insert(self.automata.len());
        if index < self.automata.len() {
            return Some(&self.automata[index]).filter(|known| !known.is_same_automaton(&visible));
        }
        self.automata.push(visible);
        None
    }

    /// Adds the automata of `unit`, and says what is wrong with them.
    fn bring(&mut self, importer: &Unit, import: &Import, unit: &Arc<Unit>) -> Vec<Problem> {
        let (document, written) = (&unit.document, &import.path.text);
        // What concerns the reading of a file concerns those who import it.
        let is_relevant = |it: &&Problem| it.severity == Severity::Warning && it.code != "duplicate-transition";
        let worst =
            document.problems().iter().find(|it| it.is_error()).or(document.problems().iter().find(is_relevant));
        let mut problems = Vec::from_iter(worst.map(|it| {
            let (line, _) = LineIndex::new(document.text()).place(it.span.start);
            let code = if it.is_error() { "import-failed" } else { it.code };
            Problem::new(it.severity, code, import.path.span, format!("{written}, line {line}: {}", it.message))
        }));
        if let Some(alias) = import.alias.as_ref().filter(|_| document.is_wfa() && unit.subjects.len() != 1) {
            let message = format!("`as` names one automaton, but {written} has {}.", unit.subjects.len());
            problems.push(Problem::error("import-failed", alias.span, message));
            return problems;
        }
        for index in 0..unit.subjects.len() {
            let mut visible = Visible::own(unit, index);
            if let Some(alias) = &import.alias {
                visible.name = if index == 0 { alias.text.clone() } else { format!("{}_{}", alias.text, index + 1) };
                visible.named_at = if index == 0 { importer.place(alias.span) } else { visible.named_at };
            }
            if let Some(other) = self.add(visible) {
                let (name, file) = (notation::name(&other.name), file_name(&other.named_at.path));
                let message = format!("This brings an automaton named `{name}`, and {file} has one already.");
                problems.push(Problem::error("duplicate-name", import.span, message));
            }
        }
        problems
    }
}

fn follow(
    chain: &[Frame],
    import: &Import,
    path: &Path,
    load: impl FnOnce(&Path) -> Result<Arc<Unit>, String>,
) -> Result<Arc<Unit>, Box<Problem>> {
    let (span, written) = (import.path.span, &import.path.text);
    if let Some(first) = chain.iter().position(|frame| *frame.unit.path == *path) {
        let files: Vec<_> = chain[first..].iter().map(|it| &*it.unit.path).chain([path]).map(file_name).collect();
        let message = format!("These files import one another in a circle: {}.", files.join(" → "));
        return Err(Problem::error("import-cycle", span, message).into());
    }
    if chain.len() > MOST_IMPORT_DEPTH {
        return Err(Problem::error("limit", span, format!("Imports go deeper than {MOST_IMPORT_DEPTH} files.")).into());
    }
    load(path).map_err(|cause| {
        let neighbours = path.parent().filter(|_| !path.exists()).and_then(|folder| folder.read_dir().ok());
        let neighbours = neighbours.into_iter().flatten().flatten().take(2000).map(|entry| entry.path());
        let importer = &chain[chain.len() - 1].unit.path;
        let names: Vec<String> = neighbours.filter(|it| **it != **importer).map(|it| file_name(&it)).collect();
        let similar = closest(&file_name(path), names.iter().map(String::as_str));
        let mended =
            similar.zip(written.strip_suffix(&file_name(path))).map(|(name, folder)| format!("{folder}{name}"));
        let problem = Problem::error("import-failed", span, format!("{written} cannot be imported: {cause}."));
        problem.suggesting(mended.map(|it| notation::quoted(&it))).into()
    })
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
