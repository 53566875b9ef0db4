//! Loads the automata of a file, for programs that call the engine themselves.

use std::ops::Index;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use wfa_automata::{Budget, Study};
use wfa_syntax::{LineIndex, Problem};

use crate::export::Refusal;
use crate::files::{self, FileError};
use crate::verdicts::{Audience, Limits, Meaning};
use crate::workspace::{Input, Settings, Workspace};

/// The command line's default limits.
const LIMITS: Limits = Limits { timeout: Duration::from_secs(60), max_memory_mib: 4096 };

/// The automata that a file can name: first its own, and then the imported ones. Indexing by an unknown name panics, as
/// it does in a map.
pub struct Automata {
    all: Vec<(String, Arc<Meaning>)>,
    warnings: Vec<Problem>,
}

/// Why [`load`] gave no automata.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// The file cannot be read at all.
    #[error("{}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: FileError },
    /// The file, or a file that it imports, has an error. `problem` is the first error in the text, and `line` and
    /// `column` count from 1.
    #[error("{}:{line}:{column}: {}", path.display(), problem.message)]
    Invalid { path: PathBuf, line: usize, column: usize, problem: Box<Problem> },
    /// The automaton `name` cannot be built from its parts, or the budget ran out, or its values need the log semiring.
    #[error("{name} cannot be loaded. {cause}")]
    Unbuilt { name: String, cause: Refusal },
}

/// Reads a file in any format that `wfa` reads, follows its imports, builds its definitions and expands its flags.
/// Building is limited to one minute. To set other limits, or to choose how the file is read, use [`Workspace::load`].
pub fn load(path: impl AsRef<Path>) -> Result<Automata, LoadError> {
    let mut workspace =
        Workspace::new(Settings { limits: LIMITS, input: Input::default(), audience: Audience::Terminal });
    workspace.load(&files::identity(path.as_ref()), &LIMITS.budget(Arc::default()))
}

impl Workspace {
    /// Like [`load`], with this workspace's settings and files. All building spends from `budget`.
    pub fn load(&mut self, path: &Path, budget: &Budget) -> Result<Automata, LoadError> {
        let analysis = self.rebuild(path, None).map_err(|cause| LoadError::Unreadable { path: path.into(), cause })?;
        let (errors, warnings): (Vec<_>, _) = analysis.reading_problems().cloned().partition(Problem::is_error);
        if let Some(problem) = errors.into_iter().min_by_key(|problem| problem.span) {
            let (line, column) = LineIndex::new(analysis.document().text()).place(problem.span.start);
            return Err(LoadError::Invalid { path: path.into(), line, column, problem: Box::new(problem) });
        }
        let mut all = Vec::new();
        for (binding, machine) in analysis.scope.automata.iter().filter_map(|it| Some((it, it.machine()?))) {
            let unbuilt = |why| LoadError::Unbuilt { name: binding.name.clone(), cause: Refusal::from(why) };
            let meaning = machine.meaning(budget).map_err(unbuilt)?;
            // A `Study` gives a word the value of its best run. The log semiring adds the runs up instead, so the two
            // values agree only if the word has a single run.
            if machine.adds_runs() {
                meaning.require_word_values(budget).map_err(unbuilt)?;
            }
            all.push((binding.name.clone(), meaning));
        }
        Ok(Automata { all, warnings })
    }
}

impl Automata {
    /// Returns the automaton called `name`. Another tool's machine is named after its file, or after its key in an
    /// archive.
    pub fn get(&self, name: &str) -> Option<&Study> {
        self.meaning(name).map(|meaning| &meaning.study)
    }

    /// Iterates over the automata and their names.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Study)> {
        self.all.iter().map(|(name, meaning)| (name.as_str(), &meaning.study))
    }

    /// Returns the stand-in letters of the automaton `name`. In a foma or HFST machine with wildcards, the stand-ins
    /// represent all the letters that only a wildcard matches. Other automata have no stand-ins.
    pub fn stand_ins(&self, name: &str) -> &[String] {
        self.meaning(name).map_or(&[], Meaning::stand_ins)
    }

    /// Returns the problems from reading the file that are not errors, such as a warning that a text could be read in
    /// two ways.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    fn meaning(&self, name: &str) -> Option<&Meaning> {
        self.all.iter().find(|(own, _)| own == name).map(|(_, meaning)| &**meaning)
    }
}

impl Index<&str> for Automata {
    type Output = Study;

    fn index(&self, name: &str) -> &Study {
        self.get(name).unwrap_or_else(|| panic!("there is no automaton `{name}`"))
    }
}
