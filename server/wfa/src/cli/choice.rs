//! Picking one automaton from a file, or one from each of two.

use std::path::{Path, PathBuf};

use clap::Args;
use unicode_normalization::UnicodeNormalization;
use wfa_analysis::{Audience, Export};
use wfa_syntax::{Code, Problem, notation};

use super::input::{self, Flags};
use super::status::{Status, Stop, refused, trouble};
use super::{excerpts, output, progress};

#[derive(Args)]
pub(super) struct Choice {
    /// A file, or - for standard input
    file: PathBuf,
    /// Which automaton, if the file has several
    #[arg(long)]
    name: Option<String>,
}

impl Choice {
    pub(super) fn load(&self, flags: &Flags) -> Result<Export, Stop> {
        load(&self.file, self.name.as_deref(), flags)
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
    pub(super) fn load(&self, flags: &Flags) -> Result<[Export; 2], Stop> {
        let Self { files, name } = self;
        if files.iter().all(|file| input::is_standard_input(file)) || name.len() > 2 {
            let message = "at most one file can be standard input, and --name is given at most twice";
            return Err((Status::Usage, message.into()));
        }
        let load = |side: usize| load(&files[side], name.get(side).or(name.first()).map(String::as_str), flags);
        Ok([load(0)?, load(1)?])
    }
}

/// Shows what went wrong in reading the file, and how anything ambiguous was taken.
fn load(file: &Path, name: Option<&str>, flags: &Flags) -> Result<Export, Stop> {
    let (mut workspace, path) = (flags.workspace(Audience::Terminal)?, file.display().to_string());
    let reading = || format!("Reading {path}");
    let identity = progress::during(reading, || input::enter(&mut workspace, file))?;
    if name.is_none()
        && let Some(export) = progress::during(reading, || workspace.plain_binary(&identity))
    {
        return Ok(export);
    }
    let analysis = progress::during(reading, || workspace.analysis(&identity)).map_err(|cause| trouble(file, cause))?;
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
    // A pipe is empty when an earlier stage has failed, and so should this one, unless a format was asked for.
    let is_dry =
        input::is_stream(file) && !document.is_binary() && document.text().trim().is_empty() && !flags.has_format();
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
    progress::during(|| format!("Building {}", notation::name(name)), build).ok_or_else(broken)?.map_err(refused)
}
