//! Picking one automaton from a file.

use std::path::{Path, PathBuf};

use clap::Args;
use unicode_normalization::UnicodeNormalization;
use wfa_analysis::{Audience, Export};
use wfa_syntax::{Code, Problem, line_ending, notation};

use super::input::{self, Flags};
use super::status::{Status, Stop};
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

/// Shows what went wrong in reading the file, and how anything ambiguous was taken.
pub(super) fn load(file: &Path, name: Option<&str>, flags: &Flags) -> Result<Export, Stop> {
    let (mut workspace, path) = (flags.workspace(Audience::Terminal)?, file.display().to_string());
    let analysis = progress::during(|| format!("Reading {path}"), || input::load(&mut workspace, file))?;
    let show = |wanted: fn(&Problem) -> bool| {
        let mut problems: Vec<_> = analysis.reading_problems().filter(|it| wanted(it)).cloned().collect();
        problems.sort_by_key(|problem| problem.span);
        output::complain(&excerpts::render(&path, analysis.document(), &problems, &|_| Vec::new()));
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
    let (name, automaton, document) = match all.iter().find(|(name, ..)| Some(*name) == wanted.as_deref()) {
        Some(&named) => named,
        None if all.is_empty() || is_dry => return Err(broken()),
        None if wanted.is_none() && (document.automata().len() == 1 || all.len() == 1) => all[0],
        None => {
            let names: Vec<_> = all.iter().map(|(name, ..)| notation::name(name)).take(50).collect();
            return Err((Status::Usage, format!("{path}: use --name to pick one of {}", names.join(", "))));
        }
    };
    let export = Export::new(name, automaton, line_ending(document.text())).ok_or_else(broken)?;
    Ok(export.styled(document.style(automaton, flags.labels())))
}
