//! `wfa check`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::Duration;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};
use wfa_analysis::{Analysis, Audience, Job, Workspace};
use wfa_syntax::Severity;

use super::input::{self, Flags};
use super::{Status, Stop, excerpts, output, progress, sarif};

const WATCH_INTERVAL: Duration = Duration::from_millis(200);

#[derive(Args)]
pub(super) struct Options {
    /// Files, folders to search for .wfa, .att, .fst.txt and .daut files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to show the results
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Fail on warnings too
    #[arg(long, value_parser = ["warnings"])]
    deny: Option<String>,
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
    if options.watch {
        return watch(options, workspace);
    }
    let (mut tally, mut previous) = (Tally::default(), None::<PathBuf>);
    for path in input::find(&options.paths, |_| true)? {
        let analysis =
            progress::during(|| format!("Reading {}", path.display()), || input::load(&mut workspace, &path));
        if let Ok(analysis) = &analysis {
            // Only now, so that what both import is read once.
            let previous = previous.replace(analysis.path().into());
            previous.iter().filter(|&it| it != analysis.path()).for_each(|it| workspace.forget(it));
            let describe = || format!("Checking {}, {} to go", path.display(), analysis.pending());
            progress::during(describe, || start(jobs(analysis)).into_iter().for_each(|worker| _ = worker.join()));
        }
        tally.add(options.format, &path, analysis)?;
    }
    // Freeing a large model takes a while, and the process is about to end.
    std::mem::forget(workspace);
    let status = tally.status(options.deny.is_some());
    tally.finish(options.format).map(|_| status)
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

/// Reports each time that all is checked. An edit stops the work that it makes pointless.
fn watch(options: &Options, mut workspace: Workspace) -> Result<Status, Stop> {
    if let Some(stream) =
        options.paths.iter().find(|it| input::is_standard_input(it) || (it.exists() && !it.is_file() && !it.is_dir()))
    {
        return Err(input::trouble(stream, "only files and folders can be watched"));
    }
    let (mut paths, mut results, mut is_reported) = (None, Vec::new(), true);
    loop {
        let each = options.paths.chunks(1).map(|path| input::find(path, |_| true).unwrap_or_default());
        let found = Some(each.flatten().collect::<Vec<_>>());
        if !workspace.poll().is_empty() || found != paths {
            (paths, is_reported) = (found, false);
            results = paths.iter().flatten().map(|path| (path.clone(), input::load(&mut workspace, path))).collect();
            start(results.iter().flat_map(|(_, analysis)| analysis).flat_map(|analysis| jobs(analysis)).collect());
        }
        std::thread::sleep(if is_reported { WATCH_INTERVAL } else { WATCH_INTERVAL / 10 });
        if !is_reported && results.iter().flat_map(|(_, analysis)| analysis).all(|analysis| analysis.pending() == 0) {
            if options.format == Format::Human && std::io::stdout().is_terminal() {
                output::print("\x1B[2J\x1B[H")?;
            }
            let mut tally = Tally::default();
            results.iter().try_for_each(|(path, analysis)| tally.add(options.format, path, analysis.clone()))?;
            if !tally.finish(options.format)? {
                return Ok(Status::Fine);
            }
            output::note("watching for changes; Ctrl+C stops");
            is_reported = true;
        }
    }
}

/// What the files so far have come to.
#[derive(Default)]
struct Tally {
    entries: Vec<Value>,
    files: usize,
    assertions: usize,
    errors: usize,
    warnings: usize,
    undecided: bool,
    unreadable: usize,
}

impl Tally {
    fn add(&mut self, format: Format, path: &Path, analysis: Result<Arc<Analysis>, Stop>) -> Result<(), Stop> {
        self.files += 1;
        let Ok(analysis) = analysis.inspect_err(|(_, message)| output::note(message)) else {
            self.unreadable += 1;
            return Ok(());
        };
        let (problems, name) = (analysis.diagnostics(), path.display().to_string());
        match format {
            Format::Human => _ = output::print(excerpts::render(&name, analysis.document().text(), &problems))?,
            Format::Json => self.entries.push(analysis.report(&name)),
            Format::Sarif => self.entries.extend(sarif::results(path, &analysis, &problems)),
        }
        for alike in excerpts::merged(&problems) {
            self.errors += usize::from(alike[0].severity == Severity::Error);
            self.warnings += usize::from(alike[0].severity == Severity::Warning);
        }
        self.assertions += analysis.document().assertions().len();
        self.undecided |= analysis.has_undecided_assertion();
        Ok(())
    }

    /// Says whether anyone still reads.
    fn finish(self, format: Format) -> Result<bool, Stop> {
        output::print(match format {
            Format::Json => format!("{:#}\n", json!({"version": 1, "files": self.entries})),
            Format::Sarif => format!("{:#}\n", sarif::log(self.entries)),
            Format::Human => {
                let [files, assertions, errors, warnings] = [
                    (self.files, "file"),
                    (self.assertions, "assertion"),
                    (self.errors, "error"),
                    (self.warnings, "warning"),
                ]
                .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
                let unreadable =
                    if self.unreadable > 0 { format!(", {} unreadable", self.unreadable) } else { String::new() };
                format!("{files}, {assertions}: {errors}, {warnings}{unreadable}\n")
            }
        })
    }

    fn status(&self, denies_warnings: bool) -> Status {
        match () {
            () if self.unreadable > 0 => Status::Usage,
            () if self.errors > 0 || (self.warnings > 0 && denies_warnings) => Status::Failed,
            () if self.undecided => Status::Undecided,
            () => Status::Fine,
        }
    }
}
