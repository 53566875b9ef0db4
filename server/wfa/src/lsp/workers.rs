//! Running work off the thread that answers the client.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tokio::sync::Semaphore;
use tower_lsp::jsonrpc::{Error, Result};
use wfa_analysis::{Job, Limits};
use wfa_automata::Budget;

/// A queue that starts jobs in order, as many at a time as it has `places`. A job that runs for longer than `slow`
/// gives up its place but keeps running, so it holds up no other job.
#[derive(Clone)]
pub(super) struct Lane {
    places: Arc<Semaphore>,
    slow: Duration,
}

impl Lane {
    pub(super) fn foreground() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self { places: Arc::new(Semaphore::new(cores)), slow: Duration::from_millis(100) }
    }

    pub(super) fn background() -> Self {
        Self { places: Arc::new(Semaphore::new(1)), slow: Duration::from_secs(3) }
    }

    /// Waits for a free place and starts `job` there, without waiting for the job to end.
    pub(super) async fn start(&self, job: Job) {
        let (place, slow) = (self.places.clone().acquire_owned().await, self.slow);
        let worker = tokio::task::spawn_blocking(job);
        tokio::spawn(async move {
            _ = tokio::time::timeout(slow, worker).await;
            drop(place);
        });
    }

    pub(super) fn start_all(&self, jobs: Vec<Job>) {
        let lane = self.clone();
        tokio::spawn(async move {
            for job in jobs {
                lane.start(job).await;
            }
        });
    }
}

/// Runs `work` on a worker thread to compute a reply. Dropping the future, as `$/cancelRequest` does, cancels the work.
/// A panic becomes an error reply.
pub(super) async fn reply<T: Send + 'static>(
    limits: Limits,
    work: impl FnOnce(&Budget) -> T + Send + 'static,
) -> Result<T> {
    let guard = CancelOnDrop(Arc::default());
    let cancelled = guard.0.clone();
    tokio::task::spawn_blocking(move || work(&limits.budget(cancelled))).await.map_err(|_| Error::internal_error())
}

struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
        wfa_automata::wake_waiters();
    }
}
