//! Running the jobs of an analysis, so that a slow one hides nothing.

use std::io::IsTerminal;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;
use wfa_analysis::{Analysis, Job};
use wfa_syntax::{LineIndex, Severity};

use crate::cli::{excerpts, output, progress};

/// After this long, what is found is told at once, ahead of the report.
const SLOW: Duration = Duration::from_secs(2);
/// Jobs count as slow when none has ended for this long.
const TICK: Duration = Duration::from_millis(500);
/// So many slow jobs give up their places in the queue. Each can fill its allowance of memory.
const MOST_SPARE_WORKERS: usize = 4;

/// Jobs that are shared out among threads.
pub(super) struct Workers {
    queue: Arc<Mutex<std::vec::IntoIter<Job>>>,
    /// Gets a message for each job that ends.
    ended: mpsc::Sender<()>,
}

impl Workers {
    /// With a thread for each core.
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

/// With `tells`, a slow check shows on standard error what it has found so far.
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

/// One line for each finding whose place and code are not among those `told`.
fn tell(path: &Path, analysis: &Analysis, told: &mut FxHashSet<(u32, &'static str)>) {
    let (problems, mut index) = (analysis.diagnostics(), None);
    for problem in excerpts::merged(&problems).into_iter().map(|alike| alike[0]) {
        if problem.severity != Severity::Hint && told.insert((problem.span.start, problem.code)) {
            let index = index.get_or_insert_with(|| LineIndex::new(analysis.document().text()));
            let (line, title) = (index.place(problem.span.start).0, problem.message.lines().next().unwrap_or_default());
            if std::io::stderr().is_terminal() {
                // The spinner has this line.
                output::complain("\r\x1B[2K");
            }
            output::note(format!("found so far: {}:{line}: {title}", path.display()));
        }
    }
}
