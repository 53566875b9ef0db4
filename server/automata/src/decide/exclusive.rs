//! A value that one thread at a time may use, and that others wait for only while their budget lasts.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::budget::{Budget, Limit};

/// A returned loan wakes its waiters at once. This only bounds how late they notice that their budget has run out.
const POLL_INTERVAL: Duration = Duration::from_millis(2);

pub(super) struct Exclusive<T> {
    /// `None` while it is on loan.
    value: Mutex<Option<T>>,
    returned: Condvar,
}

/// Gives its value back when it is dropped.
pub(super) struct Loan<'a, T: Default> {
    lender: &'a Exclusive<T>,
    pub(super) value: T,
}

impl<T: Default> Exclusive<T> {
    pub(super) fn new() -> Self {
        Self { value: Mutex::new(Some(T::default())), returned: Condvar::new() }
    }

    pub(super) fn try_lend(&self) -> Option<Loan<'_, T>> {
        self.lock().take().map(|value| Loan { lender: self, value })
    }

    pub(super) fn lend(&self, budget: &Budget) -> Result<Loan<'_, T>, Limit> {
        loop {
            if let Some(loan) = self.try_lend() {
                return Ok(loan);
            }
            budget.poll()?;
            drop(self.returned.wait_timeout_while(self.lock(), POLL_INTERVAL, |value| value.is_none()));
        }
    }

    fn lock(&self) -> MutexGuard<'_, Option<T>> {
        self.value.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T: Default> Drop for Loan<'_, T> {
    fn drop(&mut self) {
        *self.lender.lock() = Some(std::mem::take(&mut self.value));
        self.lender.returned.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::{Budget, Exclusive, Limit};

    #[test]
    fn a_waiter_gets_the_value_when_it_returns_unless_it_is_cancelled_first() {
        let shared = Exclusive::<u8>::new();
        let mut loan = shared.try_lend().unwrap();
        assert!(matches!(shared.lend(&Budget::watched(|| Some(Limit::Cancelled))), Err(Limit::Cancelled)));
        let (polled, polls) = mpsc::channel();
        let budget = Budget::watched(move || polled.send(()).err().map(|_| Limit::Cancelled));
        std::thread::scope(|scope| {
            let shared = &shared;
            let waiter = scope.spawn(move || shared.lend(&budget).unwrap().value);
            polls.recv().unwrap();
            loan.value = 7;
            drop(loan);
            assert_eq!(waiter.join().unwrap(), 7);
        });
    }
}
