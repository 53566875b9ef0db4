//! Runs the jobs of an analysis on several threads, so that a slow job does not hold back the results of the others.

use std::io::IsTerminal;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;
use wfa_analysis::{Analysis, Job};
use wfa_syntax::{LineIndex, Severity};

use crate::cli::{excerpts, output, progress};

/// Once a check has taken this long, its findings are printed as they come, ahead of the report.
const SLOW: Duration = Duration::from_secs(2);
/// The running jobs count as slow when no job has ended for this long.
const TICK: Duration = Duration::from_millis(500);
/// The most threads that are added so that waiting jobs can get past slow jobs. The number is limited because each
/// running job can use its full allowance of memory.
const MOST_SPARE_WORKERS: usize = 4;

/// A queue of jobs that several threads work through.
pub(super) struct Workers {
    queue: Arc<Mutex<std::vec::IntoIter<Job>>>,
    /// The channel on which a thread sends a message each time that a job ends.
    ended: mpsc::Sender<()>,
}

impl Workers {
    /// Starts `jobs` on up to one thread for each core. The receiver gets a message for each job that ends.
    pub(super) fn start(jobs: Vec<Job>) -> (Self, mpsc::Receiver<()>) {
        let count = std::thread::available_parallelism().map_or(1, usize::from).min(jobs.len());
        let (ended, endings) = mpsc::channel();
        let workers = Self { queue: Arc::new(Mutex::new(jobs.into_iter())), ended };
        (0..count).for_each(|_| workers.add());
        (workers, endings)
    }

    fn add(&self) {
        let (queue, ended) = (self.queue.clone(), self.ended.clone());
        std::thread::spawn(move || {
            for job in std::iter::from_fn(|| queue.lock().ok()?.next()) {
                job();
                _ = ended.send(());
            }
        });
    }
}

/// Runs all the jobs of `analysis`, and waits for them. With `tells`, a slow check prints on standard error what it
/// has found so far.
pub(crate) fn finish_jobs(path: &Path, analysis: &Analysis, tells: bool) {
    let (start, has_news) = (Instant::now(), Arc::new(AtomicBool::new(true)));
    let flag = has_news.clone();
    let jobs = analysis.jobs(&(Arc::new(move || flag.store(true, Ordering::Relaxed)) as _));
    let (mut left, (workers, endings)) = (jobs.len(), Workers::start(jobs));
    let (mut spare, mut told) = (0..MOST_SPARE_WORKERS, FxHashSet::default());
    let describe = || format!("Checking {}, {} to go", path.display(), analysis.pending());
    progress::during(describe, || {
        while left > 0 {
            if endings.recv_timeout(TICK).is_ok() {
                left -= 1;
                has_news.store(true, Ordering::Relaxed);
                continue;
            }
            if spare.next().is_some() {
                workers.add();
            }
            if tells && start.elapsed() >= SLOW && has_news.swap(false, Ordering::Relaxed) {
                tell(path, analysis, &mut told);
            }
        }
    });
}

/// Prints a line for each finding, other than a hint, whose offset and code are not yet in `told`, and adds them there.
fn tell(path: &Path, analysis: &Analysis, told: &mut FxHashSet<(u32, &'static str)>) {
    let (problems, mut index) = (analysis.diagnostics(), None);
    for problem in excerpts::merged(&problems).into_iter().map(|alike| alike[0]) {
        if problem.severity != Severity::Hint && told.insert((problem.span.start, problem.code)) {
            let index = index.get_or_insert_with(|| LineIndex::new(analysis.document().text()));
            let (line, title) = (index.place(problem.span.start).0, problem.message.lines().next().unwrap_or_default());
            if std::io::stderr().is_terminal() {
                // The spinner is drawn on the current line, so the line is erased first.
                output::complain("\r\x1B[2K");
            }
            output::note(format!("found so far: {}:{line}: {title}", path.display()));
        }
    }
}
