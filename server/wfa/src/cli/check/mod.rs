//! `wfa check`.

mod sarif;
mod tally;
mod watch;
mod workers;

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use tally::Tally;
use wfa_analysis::Audience;
pub(super) use workers::finish_jobs;

use super::flags::Flags;
use super::status::{Status, Stop};
use super::{input, progress};

#[derive(Args)]
pub(super) struct Options {
    /// Files, folders to search for .wfa, .att, .fst.txt, .fst, .far, .daut and .efsm files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to show the results
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Fail on warnings too
    #[arg(long, value_parser = ["warnings"])]
    deny: Option<String>,
    /// List up to N independent faults, and N ties, of each automaton
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    witnesses: u32,
    /// Check again whenever a file, an import or a symbol table changes
    #[arg(long)]
    watch: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Human,
    Json,
    Sarif,
}

pub(super) fn run(options: &Options, flags: &Flags) -> Result<Status, Stop> {
    let mut workspace =
        flags.workspace(if options.format == Format::Json { Audience::Report } else { Audience::Terminal })?;
    workspace.set_witnesses(options.witnesses as usize);
    if options.watch {
        return watch::run(options, flags, workspace);
    }
    let (mut tally, mut previous) = (Tally::default(), None::<PathBuf>);
    let (paths, mut declared) = (input::find(&options.paths, |_| true)?, Vec::new());
    for (path, is_last) in paths.iter().zip((1..).map(|count| count == paths.len())) {
        let analysis = progress::during(|| format!("Reading {}", path.display()), || input::load(&mut workspace, path));
        declared.extend(workspace.declared_constants().map(String::from));
        if is_last && analysis.is_ok() {
            flags.require_constants(declared.iter().map(String::as_str))?;
        }
        if let Ok(analysis) = &analysis {
            // The previous file is forgotten only after this file is loaded, so that a shared import is read once.
            let previous = previous.replace(analysis.path().into());
            previous.iter().filter(|&it| it != analysis.path()).for_each(|it| workspace.forget(it));
            finish_jobs(path, analysis, options.format == Format::Human);
            progress::during(|| "Looking for further ties".into(), || analysis.find_ties(options.witnesses as usize));
        }
        tally.add(options.format, path, analysis)?;
    }
    // Freeing a large model takes a while, and the process is about to end.
    std::mem::forget(workspace);
    let status = tally.status(options.deny.is_some());
    tally.finish(options.format).map(|_| status)
}
