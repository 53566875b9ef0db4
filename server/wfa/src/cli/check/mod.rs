//! `wfa check`.

mod sarif;
mod tally;
mod watch;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;

use clap::{Args, ValueEnum};
use tally::Tally;
use wfa_analysis::{Analysis, Audience, Job};

use super::input::{self, Flags};
use super::progress;
use super::status::{Status, Stop};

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
    /// List up to N independent faults of each automaton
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
        return watch::run(options, workspace);
    }
    let (mut tally, mut previous) = (Tally::default(), None::<PathBuf>);
    for path in input::find(&options.paths, |_| true)? {
        let analysis =
            progress::during(|| format!("Reading {}", path.display()), || input::load(&mut workspace, &path));
        if let Ok(analysis) = &analysis {
            // Only now, so that what both import is read once.
            let previous = previous.replace(analysis.path().into());
            previous.iter().filter(|&it| it != analysis.path()).for_each(|it| workspace.forget(it));
            finish_jobs(&path, analysis);
        }
        tally.add(options.format, &path, analysis)?;
    }
    // Freeing a large model takes a while, and the process is about to end.
    std::mem::forget(workspace);
    let status = tally.status(options.deny.is_some());
    tally.finish(options.format).map(|_| status)
}

pub(super) fn finish_jobs(path: &Path, analysis: &Analysis) {
    let describe = || format!("Checking {}, {} to go", path.display(), analysis.pending());
    progress::during(describe, || start(jobs(analysis)).into_iter().for_each(|worker| _ = worker.join()));
}

fn jobs(analysis: &Analysis) -> Vec<Job> {
    analysis.jobs(&(Arc::new(|| {}) as _))
}

/// Shares the jobs out among the cores.
fn start(jobs: Vec<Job>) -> Vec<JoinHandle<()>> {
    let workers = std::thread::available_parallelism().map_or(1, usize::from).min(jobs.len());
    let queue = Arc::new(Mutex::new(jobs.into_iter()));
    let worker = |queue: Arc<Mutex<std::vec::IntoIter<Job>>>| {
        std::thread::spawn(move || std::iter::from_fn(|| queue.lock().ok()?.next()).for_each(|job| job()))
    };
    std::iter::repeat_n(queue, workers).map(worker).collect()
}
