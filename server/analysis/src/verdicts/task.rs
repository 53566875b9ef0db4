//! Work that runs at most once, and is cancelled when no version of the text needs its result any more.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use wfa_automata::Budget;

use super::limits::Limits;
use crate::host::Host;

/// Work for the caller to run, on any thread. The result then appears in the [`Analysis`](crate::Analysis).
pub type Job = Box<dyn FnOnce() + Send>;

/// A function that makes a fresh budget for each question.
pub(crate) type Budgets<'a> = &'a dyn Fn() -> Budget;

/// The handle to a job and its result. Dropping the `Task` cancels the job, which holds no reference to the `Task`.
pub(crate) struct Task<T> {
    /// Set when the work ends: to `Some` result, or to `None` if the work panicked.
    result: Arc<OnceLock<Option<T>>>,
    started: AtomicBool,
    cancelled: Arc<AtomicBool>,
}

impl<T: Send + Sync + 'static> Task<T> {
    pub(crate) fn new() -> Self {
        Self { result: Arc::default(), started: AtomicBool::new(false), cancelled: Arc::default() }
    }

    /// Returns the job that runs `work`. Every call after the first returns `None`, so the work runs at most once.
    pub(crate) fn job(
        &self,
        limits: Limits,
        host: &Arc<dyn Host>,
        work: impl FnOnce(Budgets<'_>) -> T + Send + 'static,
    ) -> Option<Job> {
        let (result, host, cancelled) = (self.result.clone(), host.clone(), self.cancelled.clone());
        let job = move || {
            if Arc::strong_count(&result) > 1 {
                result.get_or_init(|| catch_unwind(AssertUnwindSafe(|| work(&limits.budgets(host, cancelled)))).ok());
            }
        };
        (!self.started.swap(true, Ordering::Relaxed)).then(|| Box::new(job) as Job)
    }

    pub(crate) fn has_started(&self) -> bool {
        self.started.load(Ordering::Relaxed)
    }

    /// Cancels the work, by making its budgets run out.
    pub(crate) fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
        wfa_automata::wake_waiters();
    }

    pub(crate) fn result(&self) -> Option<&T> {
        self.result.get()?.as_ref()
    }

    pub(crate) fn has_panicked(&self) -> bool {
        matches!(self.result.get(), Some(None))
    }

    pub(crate) fn is_pending(&self) -> bool {
        self.result.get().is_none()
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
        wfa_automata::wake_waiters();
    }
}
