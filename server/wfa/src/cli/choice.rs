//! Picking one automaton from a file, or one from each of two.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use unicode_normalization::UnicodeNormalization;
use wfa_analysis::{Analysis, Audience, Export, Place, Workspace, files};
use wfa_automata::Names;
use wfa_syntax::{Code, LineIndex, Problem, Severity, SymbolTable, notation};

use super::flags::Flags;
use super::status::{Status, Stop, refused, trouble};
use super::{excerpts, input, output, parts, progress};

#[derive(Args)]
pub(super) struct Choice {
    /// A file, or - for standard input
    pub(super) file: PathBuf,
    /// Which automaton, if the file has several
    #[arg(long)]
    name: Option<String>,
}

impl Choice {
    pub(super) fn load(&self, flags: &Flags) -> Result<(Export, Source), Stop> {
        let mut source = Source::open(&self.file, flags)?;
        let export = source.load(self.name.as_deref(), flags)?;
        require_constants([&source], flags).map(|()| (export, source))
    }
}

#[derive(Args)]
pub(super) struct TwoChoices {
    /// Two files, of which one may be - for standard input
    #[arg(num_args = 2, required = true, value_names = ["FILE", "FILE"])]
    pub(super) files: Vec<PathBuf>,
    /// Which automaton, if the files have several; give it twice for a different one in each
    #[arg(long)]
    name: Vec<String>,
}

impl TwoChoices {
    /// Reads each file with its own `flags`.
    pub(super) fn load(&self, flags: &[Flags; 2]) -> Result<[Export; 2], Stop> {
        let mut declared = Vec::new();
        let mut load = |side: usize| {
            let mut source = self.open(side, &flags[side])?;
            let export = source.load(self.name(side), &flags[side]);
            declared.extend(source.workspace.declared_constants().map(String::from));
            export
        };
        let both = [load(0)?, load(1)?];
        flags[0].require_constants(declared.iter().map(String::as_str)).map(|()| both)
    }

    /// Like [`load`](Self::load), for `compose`, where the second automaton reads what the first writes. Unless
    /// `has_own_inputs` says that `--isymbols` was given for each file, the second file's inputs are read with the
    /// table that names the first file's outputs.
    pub(super) fn load_chain(
        &self,
        flags: &[Flags; 2],
        has_own_inputs: bool,
    ) -> Result<([Export; 2], [Source; 2]), Stop> {
        let (mut first, mut first_flags) = (self.open(0, &flags[0])?, flags[0].clone());
        // An acceptor of phones that comes before a lexicon has the table of inputs on both sides.
        let mut as_acceptor = flags[0].clone();
        as_acceptor.tables[1] = flags[0].tables[0].clone();
        let may_be_acceptor = !has_own_inputs
            && flags[0].tables.iter().all(Option::is_some)
            && flags[0].tables[0] != flags[0].tables[1]
            && flags[0].tables[1] == flags[1].tables[1];
        if may_be_acceptor && !first.fits(&first_flags) && first.fits(&as_acceptor) {
            first_flags = as_acceptor.clone();
        }
        let mut left = first.load(self.name(0), &first_flags)?;
        let (mut second, mut second_flags) = (self.open(1, &flags[1])?, flags[1].clone());
        if !has_own_inputs {
            let has_outputs = left.model.measure().has_outputs();
            let written = if has_outputs { left.model.outputs() } else { left.model.letters() };
            second_flags.tables[0] = first.table_of(written, usize::from(has_outputs), &first_flags);
        }
        // If the second file's labels fit only the table from `--isymbols`, that table is used after all.
        let passed = second_flags.tables[0].clone();
        if passed != flags[1].tables[0] && !second.fits(&second_flags) && second.fits(&flags[1]) {
            second_flags = flags[1].clone();
        }
        let right = second.load(self.name(1), &second_flags)?;
        if may_be_acceptor
            && passed == flags[0].tables[1]
            && second.table_of(right.model.letters(), 1, &flags[1]) == flags[0].tables[0]
            && first.fits(&as_acceptor)
        {
            left = first.load(self.name(0), &as_acceptor)?;
        }
        require_constants([&first, &second], &flags[0]).map(|()| ([left, right], [first, second]))
    }

    fn open(&self, side: usize, flags: &Flags) -> Result<Source, Stop> {
        if self.files.iter().all(|file| input::is_standard_input(file)) || self.name.len() > 2 {
            let message = "at most one file can be standard input, and --name is given at most twice";
            return Err((Status::Usage, message.into()));
        }
        Source::open(&self.files[side], flags)
    }

    fn name(&self, side: usize) -> Option<&str> {
        self.name.get(side).or(self.name.first()).map(String::as_str)
    }
}

/// A file that a command reads, with the imports and tables that it depends on.
pub(super) struct Source {
    file: PathBuf,
    identity: PathBuf,
    workspace: Workspace,
}

impl Source {
    fn open(file: &Path, flags: &Flags) -> Result<Self, Stop> {
        let mut workspace = flags.workspace(Audience::Terminal)?;
        let identity = progress::during(|| reading(file), || input::enter(&mut workspace, file))?;
        Ok(Self { file: file.into(), identity, workspace })
    }

    fn analysis(&mut self) -> Result<Arc<Analysis>, Stop> {
        let analysis = progress::during(|| reading(&self.file), || self.workspace.analysis(&self.identity));
        analysis.map_err(|cause| trouble(&self.file, cause))
    }

    fn use_tables(&mut self, flags: &Flags) {
        if self.workspace.settings().input.tables != flags.tables {
            self.workspace.set_settings(flags.settings(Audience::Terminal));
        }
    }

    /// Whether the file can be read with `flags` without an error.
    fn fits(&mut self, flags: &Flags) -> bool {
        self.use_tables(flags);
        self.workspace.plain_binary(&self.identity).is_some()
            || self.analysis().is_ok_and(|analysis| !analysis.reading_problems().any(Problem::is_error))
    }

    /// The symbol table in `flags` that holds the most of `names`, unless neither holds any. If both hold equally many,
    /// it is the table for `side`.
    fn table_of(&mut self, names: &Names, side: usize, flags: &Flags) -> Option<PathBuf> {
        let mut count = |table: &PathBuf| {
            let table: Option<Arc<SymbolTable>> = self.workspace.table(&files::identity(table));
            table.map_or(0, |table| names.iter().filter(|name| table.has(name)).count())
        };
        // `max_by_key` takes the last of equals, so the table for `side` goes last.
        let tables = [&flags.tables[1 - side], &flags.tables[side]];
        let counted = tables.into_iter().flatten().map(|table| (count(table), table));
        counted.max_by_key(|&(count, _)| count).filter(|&(count, _)| count > 0).map(|(_, table)| table.clone())
    }

    /// Loads the automaton called `name`, or the only automaton if there is no `name`. Prints on standard error what
    /// went wrong in reading the file, and how anything ambiguous was read.
    fn load(&mut self, name: Option<&str>, flags: &Flags) -> Result<Export, Stop> {
        self.use_tables(flags);
        if name.is_none()
            && let Some(export) =
                progress::during(|| reading(&self.file), || self.workspace.plain_binary(&self.identity))
        {
            return Ok(export);
        }
        let (analysis, path) = (self.analysis()?, output::path(&self.file));
        let show = |wanted: fn(&Problem) -> bool| {
            let mut problems: Vec<_> = analysis.reading_problems().filter(|it| wanted(it)).cloned().collect();
            problems.sort_by_key(|problem| problem.span);
            output::complain(&excerpts::render(&path, &analysis, &problems, &|_| Vec::new()));
        };
        show(|problem| !problem.is_error() && problem.code != Code::DuplicateTransition);
        let broken = || {
            show(Problem::is_error);
            let has_errors = analysis.reading_problems().any(Problem::is_error);
            (
                Status::Failed,
                format!("{path}: {}", if has_errors { "mend the errors first" } else { "it has no automaton" }),
            )
        };
        let (all, document) = (Vec::from_iter(analysis.automata()), analysis.document());
        // An empty pipe suggests that an earlier stage has failed, so this command fails too. With `--from`, the empty
        // text is accepted as an automaton in that format.
        let is_dry = input::is_stream(&self.file)
            && !document.is_binary()
            && document.text().trim().is_empty()
            && !flags.has_format();
        let wanted: Option<String> = name.map(|name| name.nfc().collect());
        let (name, ..) = match all.iter().find(|(name, ..)| Some(*name) == wanted.as_deref()) {
            Some(&named) => named,
            None if all.is_empty() || is_dry => return Err(broken()),
            None if wanted.is_none() && (document.automata().len() == 1 || all.len() == 1) => all[0],
            None => {
                let names: Vec<_> = all.iter().map(|(name, ..)| notation::name(name)).take(50).collect();
                return Err((Status::Usage, format!("{path}: use --name to pick one of {}", names.join(", "))));
            }
        };
        let build = || analysis.exported(name, &flags.budget());
        let built = progress::during(|| format!("Building {}", notation::name(name)), build).ok_or_else(broken)?;
        built.map_err(|refusal| {
            let place = refusal.place().map(|Place { path, text, span }| {
                let (line, column) = LineIndex::new(text).place(span.start);
                format!("{}:{line}:{column}: ", output::path(&parts::shown_path(path, &self.file, &analysis)))
            });
            let (status, message) = refused(refusal);
            (status, place.unwrap_or_default() + &message)
        })
    }

    /// Returns this source's file if writing the symbol table `bytes` to `place` would harm it. The table does harm if
    /// it replaces a file that the source depends on, or if the source would be read with it and change meaning.
    pub(super) fn harmed_by(&mut self, place: &Path, bytes: &[u8]) -> Option<PathBuf> {
        let (exists, place) = (place.exists(), files::identity(place));
        let is_read = self.workspace.table_paths().chain(self.workspace.paths()).any(|it| it == place);
        let seeks = |reader: &Path| (0..2).any(|side| files::table_beside(reader, side).contains(&place));
        let is_sought = seeks(&self.identity) || self.workspace.paths().any(seeks);
        let mut changes_meaning = || {
            let before = self.meaning();
            self.workspace.read_content(&place, bytes).is_err() || self.meaning() != before
        };
        ((exists && is_read) || (is_sought && changes_meaning())).then(|| self.file.clone())
    }

    fn meaning(&mut self) -> Option<Vec<Option<Arc<wfa_automata::Model>>>> {
        Some(self.analysis().ok()?.automata().map(|(_, automaton, _)| automaton.model.clone()).collect())
    }

    /// Says why a result must not replace the file at `path`, if that file is one that this source depends on, or holds
    /// more than the one automaton. The source's own file may change its format only if `has_chosen_format`.
    pub(super) fn objection_to_replacing(&mut self, path: &Path, has_chosen_format: bool) -> Option<String> {
        const RENAME: &str = "Nothing was written; give -o another name";
        let (file, is_it) = (output::path(&self.file), |other: &Path| input::is_same_file(other, path));
        if !path.is_file() {
            return None;
        } else if self.workspace.table_paths().any(is_it) {
            return Some(format!("it is a symbol table of {file}. {RENAME}"));
        } else if self.workspace.paths().any(|it| it != self.identity && is_it(it)) {
            return Some(format!("{file} imports it. {RENAME}"));
        }
        let is_piped = input::is_stream(&self.file);
        if !is_piped && !is_it(&self.identity) {
            return None;
        }
        let analysis = self.analysis().ok()?;
        let document = analysis.document();
        let objection = if document.is_archive() {
            format!("it is an archive, and the result is one machine. {RENAME}")
        } else if document.automata().len() > 1 || !document.asserts().is_empty() {
            format!("it has other automata or assertions, which would be lost. {RENAME}")
        } else if !document.constants().is_empty() || document.automata().iter().any(|it| it.family().is_some()) {
            format!("it has constants or arguments, which would be lost. {RENAME}")
        } else if !document.is_wfa() && !has_chosen_format && !is_piped {
            "it is in another tool's format, and the result would be in the .wfa language. Nothing was written; say \
             which format you want with --to"
                .into()
        } else {
            return None;
        };
        // A pipe has no name, so only the content shows that it came from `path`.
        let mut has_content =
            || self.workspace.analysis(&files::identity(path)).is_ok_and(|it| it.document().text() == document.text());
        (!is_piped || has_content()).then_some(objection)
    }
}

fn require_constants<const COUNT: usize>(sources: [&Source; COUNT], flags: &Flags) -> Result<(), Stop> {
    flags.require_constants(sources.iter().flat_map(|source| source.workspace.declared_constants()))
}

fn reading(file: &Path) -> String {
    format!("Reading {}", output::path(file))
}

/// Prints a note on each loss, such as dropped paths, that the operators caused in building `export`.
pub(super) fn note_losses(export: &Export) {
    for loss in export.losses() {
        output::note(format!("{}{}", if loss.severity == Severity::Warning { "warning: " } else { "" }, loss.message));
    }
}
