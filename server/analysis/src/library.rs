//! From a file to its automata, for programs that ask the engine their own questions.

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

/// The automata that a file can name: its own, and then those that it imports. Indexing by a name that is not among
/// them panics, as it does in a map.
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
    /// The file, or one that it imports, has an error. This is the first; its line and column start at 1.
    #[error("{}:{line}:{column}: {}", path.display(), problem.message)]
    Invalid { path: PathBuf, line: usize, column: usize, problem: Box<Problem> },
    /// An automaton cannot be built from its parts, the budget ran out, or its values need the log semiring.
    #[error("{name} cannot be loaded. {cause}")]
    Unbuilt { name: String, cause: Refusal },
}

/// Reads a file in any format that `wfa` reads, follows its imports, builds its definitions and expands its flags.
/// Building may take a minute. For other limits, or to choose how the file is read, use [`Workspace::load`].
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
            // A study keeps a word's best run, which in the log semiring is its value only if it has no other.
            if machine.adds_runs() {
                meaning.require_word_values(budget).map_err(unbuilt)?;
            }
            all.push((binding.name.clone(), meaning));
        }
        Ok(Automata { all, warnings })
    }
}

impl Automata {
    /// The automaton with this name. Another tool's machine is named after its file, or after its key in an archive.
    pub fn get(&self, name: &str) -> Option<&Study> {
        self.meaning(name).map(|meaning| &meaning.study)
    }

    /// Each automaton with its name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Study)> {
        self.all.iter().map(|(name, meaning)| (name.as_str(), &meaning.study))
    }

    /// The letters that stand for all those which only wildcards match, in a foma or HFST machine that has wildcards.
    pub fn stand_ins(&self, name: &str) -> &[String] {
        self.meaning(name).map_or(&[], Meaning::stand_ins)
    }

    /// What the reader had to say short of an error, such as that a text could be read in two ways.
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
