//! Putting a thread to sleep until something has happened that it should look at.
//!
//! The library has no clock, so a thread that waits cannot set an alarm. It is woken when a lock is released, when the
//! caller cancels some question, and now and then by each thread that is working. It then polls its own budget.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// How often the waiters have been woken.
static WAKINGS: Mutex<u64> = Mutex::new(0);
static WOKEN: Condvar = Condvar::new();
/// How many threads are asleep. It changes only while `WAKINGS` is locked.
static SLEEPERS: AtomicUsize = AtomicUsize::new(0);

/// Makes every thread that waits for an [`Exclusive`](crate::Exclusive) poll its budget.
///
/// Call it after setting a flag that cancels a question, so that the question ends at once even if it is waiting for
/// another. Without the call, it ends when some other question has done a little more work.
pub fn wake_waiters() {
    let mut wakings = wakings();
    *wakings += 1;
    if has_sleepers() {
        WOKEN.notify_all();
    }
}

pub(crate) fn has_sleepers() -> bool {
    SLEEPERS.load(Ordering::Relaxed) > 0
}

/// Calls `look` until it returns something, and sleeps in between. A waking that comes during a look is not lost.
pub(crate) fn wait_until<T>(mut look: impl FnMut() -> Option<T>) -> T {
    loop {
        let before = *wakings();
        if let Some(found) = look() {
            return found;
        }
        let wakings = wakings();
        SLEEPERS.fetch_add(1, Ordering::Relaxed);
        let _wakings = WOKEN.wait_while(wakings, |now| *now == before).unwrap_or_else(PoisonError::into_inner);
        SLEEPERS.fetch_sub(1, Ordering::Relaxed);
    }
}

fn wakings() -> MutexGuard<'static, u64> {
    WAKINGS.lock().unwrap_or_else(PoisonError::into_inner)
}
