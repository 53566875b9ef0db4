//! A lock that a thread waits for only while its budget lasts.

use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, TryLockError};

use crate::budget::{Budget, Limit};
use crate::waking::{wait_until, wake_waiters};

/// A value that one question at a time may use. Unlike with a `Mutex`, a question that waits for it can be cancelled or
/// run out of time: see [`wake_waiters`]. A panic does not poison it.
#[derive(Debug, Default)]
pub struct Exclusive<T>(Mutex<T>);

/// The use of an [`Exclusive`] value. Dropping it wakes the threads that wait for the value.
pub struct ExclusiveGuard<'a, T> {
    // Fields are dropped in this order, so the value is free by the time that the waiters look.
    guard: MutexGuard<'a, T>,
    _waker: WakeOnDrop,
}

struct WakeOnDrop;

impl<T> Exclusive<T> {
    /// The value, unless another thread is using it.
    pub fn try_lock(&self) -> Option<ExclusiveGuard<'_, T>> {
        let guard = match self.0.try_lock() {
            Ok(guard) => guard,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => return None,
        };
        Some(ExclusiveGuard { guard, _waker: WakeOnDrop })
    }

    /// Waits for the value, unless the budget runs out first. Waiting counts as no work.
    pub fn lock(&self, budget: &Budget) -> Result<ExclusiveGuard<'_, T>, Limit> {
        wait_until(|| self.try_lock().map(Ok).or_else(|| budget.poll().err().map(Err)))
    }
}

impl<T> Deref for ExclusiveGuard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.guard
    }
}

impl<T> DerefMut for ExclusiveGuard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.guard
    }
}

impl Drop for WakeOnDrop {
    fn drop(&mut self) {
        wake_waiters();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::sync::{Arc, mpsc};

    use super::*;

    /// Lets a second thread wait for a locked value, calls `meanwhile` once it has looked, and returns what it got.
    /// `meanwhile` gets the guard, the flag that ends the waiter's budget, and a test of whether the waiter is done.
    fn waiting(
        meanwhile: impl FnOnce(&mut Option<ExclusiveGuard<u8>>, &AtomicBool, &dyn Fn() -> bool),
    ) -> Result<u8, Limit> {
        let (shared, is_over, (polled, polls)) =
            (Exclusive::default(), Arc::new(AtomicBool::new(false)), mpsc::channel());
        let (mut guard, flag) = (shared.try_lock(), is_over.clone());
        let budget = Budget::watched(move || {
            let limit = flag.load(Ordering::SeqCst).then_some(Limit::Cancelled);
            _ = polled.send(());
            limit
        });
        std::thread::scope(|scope| {
            let shared = &shared;
            let waiter = scope.spawn(move || shared.lock(&budget).map(|value| *value));
            polls.recv().unwrap();
            meanwhile(&mut guard, &is_over, &|| waiter.is_finished());
            waiter.join().unwrap()
        })
    }

    #[test]
    fn a_waiter_gets_the_value_when_it_is_released() {
        assert_eq!(waiting(|guard, _, _| *guard.take().unwrap() = 7), Ok(7));
    }

    #[test]
    fn a_waiter_that_is_cancelled_and_woken_gives_up() {
        let cancelled = waiting(|_, is_over, _| {
            is_over.store(true, Ordering::SeqCst);
            wake_waiters();
        });
        assert_eq!(cancelled, Err(Limit::Cancelled));
    }

    #[test]
    fn a_waiter_notices_its_limit_while_the_holder_works() {
        let overdue = waiting(|_, is_over, is_done| {
            is_over.store(true, Ordering::SeqCst);
            let own = Budget::unlimited();
            while !is_done() {
                own.spend(1000).unwrap();
            }
        });
        assert_eq!(overdue, Err(Limit::Cancelled));
    }
}
