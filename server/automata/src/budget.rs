//! What a question may spend.

use std::cell::Cell;

use crate::waking::{has_sleepers, wake_waiters};
use crate::weight::Rational;

/// What stopped a computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Limit {
    /// The caller's clock ran out.
    Time,
    /// The caller's memory allowance ran out.
    Memory,
    /// The counted work of [`Budget::with_work_limit`] ran out.
    Work,
    /// A power of a number would need more than about 300,000 digits. No setting raises this: one operation on such a
    /// number cannot be interrupted, and would overrun any budget.
    Digits,
    /// The caller no longer wants the answer.
    Cancelled,
}

/// How many units of work pass between two calls of the caller's watch: a few microseconds.
const POLL_INTERVAL: u64 = 256;

/// How many units of work pass before the threads that wait for a lock are woken to poll their own budgets.
const WAKING_INTERVAL: u64 = 1 << 16;

/// The largest number that may be multiplied further: see [`Limit::Digits`].
const MAX_BITS: u64 = 1 << 20;

/// Counts the work of one question and polls the caller's limits.
///
/// The library has no clock and does not measure memory: the closure given to [`Budget::watched`] does both, and
/// reads the cancel flag. A unit of work is roughly one transition followed.
pub struct Budget {
    watch: Box<dyn Fn() -> Option<Limit> + Send>,
    free_bytes: Box<dyn Fn() -> usize + Send>,
    spent: Cell<u64>,
    next_poll: Cell<u64>,
    next_waking: Cell<u64>,
    ceiling: Cell<u64>,
    patience: u64,
}

impl Budget {
    /// A budget that never runs out. Attempts at open questions still end; see [`Budget::with_patience`].
    pub fn unlimited() -> Self {
        Self::watched(|| None)
    }

    /// A budget that runs out when `watch` names a limit. It is called often, so it should be quick.
    pub fn watched(watch: impl Fn() -> Option<Limit> + Send + 'static) -> Self {
        Self {
            watch: Box::new(watch),
            free_bytes: Box::new(|| isize::MAX as usize),
            spent: Cell::new(0),
            next_poll: Cell::new(0),
            next_waking: Cell::new(WAKING_INTERVAL),
            ceiling: Cell::new(u64::MAX),
            patience: 200_000,
        }
    }

    /// Stops with [`Limit::Work`] after this much work, at the same point on every machine.
    #[must_use]
    pub fn with_work_limit(self, work: u64) -> Self {
        self.ceiling.set(work);
        self.next_poll.set(0);
        self
    }

    /// Sets the work given to each attempt that may never end, such as determinizing a non-functional automaton that
    /// is not twinned. The default, 200,000, takes some milliseconds. Large automata get more, in proportion.
    #[must_use]
    pub fn with_patience(mut self, work: u64) -> Self {
        self.patience = work;
        self
    }

    /// Lets [`ensure_room`](Self::ensure_room) refuse an allocation before it is made. `free_bytes` tells how many more
    /// bytes the question may allocate.
    ///
    /// Lists that grow item by item are not announced in this way. A large list grows by an eighth at a time, so a
    /// watch that names [`Limit::Memory`] at eight ninths of an allowance keeps a question within the allowance.
    #[must_use]
    pub fn with_memory_gauge(mut self, free_bytes: impl Fn() -> usize + Send + 'static) -> Self {
        self.free_bytes = Box::new(free_bytes);
        self
    }

    /// Fails with [`Limit::Memory`] unless `bytes` more bytes fit. Call it before a large allocation, which a poll
    /// would notice too late. It records nothing: the [gauge](Self::with_memory_gauge) sees the allocation itself.
    pub fn ensure_room(&self, bytes: usize) -> Result<(), Limit> {
        if bytes <= (self.free_bytes)() { Ok(()) } else { Err(Limit::Memory) }
    }

    /// [`ensure_room`](Self::ensure_room) for `count` items of `bytes` bytes each.
    pub(crate) fn ensure_room_for(&self, count: usize, bytes: usize) -> Result<(), Limit> {
        self.ensure_room(count.saturating_mul(bytes))
    }

    /// To be called before an `Entry` goes into a hash table with this `len` and `capacity`. A full table is replaced
    /// by one of twice the size, in which an eighth of the places stays free.
    #[inline]
    pub(crate) fn ensure_room_to_insert<Entry>(&self, len: usize, capacity: usize) -> Result<(), Limit> {
        if len < capacity { Ok(()) } else { self.ensure_room_for(capacity / 7 * 16, size_of::<Entry>() + 1) }
    }

    /// The work counted so far.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Counts work, and fails once a limit is reached.
    #[inline]
    pub fn spend(&self, work: u64) -> Result<(), Limit> {
        let spent = self.spent.get().saturating_add(work);
        self.spent.set(spent);
        if spent < self.next_poll.get() { Ok(()) } else { self.poll() }
    }

    /// Counts one operation on `number`, and fails if the number has grown too large. It is for loops in which a number
    /// can double its digits with every round.
    pub(crate) fn spend_on(&self, number: &Rational) -> Result<(), Limit> {
        if number.bits() > MAX_BITS { Err(Limit::Digits) } else { self.spend(1 + number.extra_work()) }
    }

    #[cold]
    pub(crate) fn poll(&self) -> Result<(), Limit> {
        if let Some(limit) = (self.watch)() {
            return Err(limit);
        }
        if self.spent() > self.ceiling.get() {
            return Err(Limit::Work);
        }
        if self.spent() > self.next_waking.get() && has_sleepers() {
            self.next_waking.set(self.spent().saturating_add(WAKING_INTERVAL));
            wake_waiters();
        }
        self.next_poll.set(self.spent().saturating_add(POLL_INTERVAL).min(self.ceiling.get()));
        Ok(())
    }

    /// The work for an attempt that may never end, on an input with `size` transitions.
    pub(crate) fn patience(&self, size: usize) -> u64 {
        self.patience.saturating_add(Self::in_proportion(size))
    }

    /// The share of [`patience`](Self::patience) that grows with the input, which has `size` transitions.
    pub(crate) fn in_proportion(size: usize) -> u64 {
        32 * size as u64
    }

    /// Runs `attempt` with at most `work` more units. The result is `None` if the attempt needed more. If the outer
    /// limit or the caller's watch stops the attempt, that is an error as usual.
    pub(crate) fn within<T>(&self, work: u64, attempt: impl FnOnce() -> Result<T, Limit>) -> Result<Option<T>, Limit> {
        let outer = self.ceiling.get();
        self.ceiling.set(outer.min(self.spent().saturating_add(work)));
        self.next_poll.set(0);
        let result = attempt();
        self.ceiling.set(outer);
        match result {
            Err(Limit::Work) if self.spent() <= outer => Ok(None),
            result => result.map(Some),
        }
    }
}
