//! The clock, the memory gauge and the cancel flag behind a budget.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use wfa_automata::{Budget, Limit};

use crate::host::{Host, SystemHost};

/// What one question may spend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub timeout: Duration,
    pub max_memory_mib: u64,
}

impl Limits {
    /// A budget that starts now, for a question asked on this thread.
    pub fn budget(self, cancelled: Arc<AtomicBool>) -> Budget {
        self.budgets(Arc::new(SystemHost), cancelled)()
    }

    /// Budgets for several questions on this thread. Each has the time to itself. They share the memory, since what one
    /// has explored is kept for the next.
    pub(crate) fn budgets(self, host: Arc<dyn Host>, cancelled: Arc<AtomicBool>) -> impl Fn() -> Budget {
        // A large list grows by an eighth between two polls, so a ninth of the allowance is kept for that.
        let (held, allowance) = (HELD.get(), isize::try_from(self.bytes() / 9 * 8).unwrap_or(isize::MAX));
        let free = move || allowance.saturating_sub(HELD.get().wrapping_sub(held));
        // Attempts at open questions get a small share of the time, as counted work, so that they end alike everywhere.
        let patience = u64::try_from(self.timeout.as_millis() * 40).unwrap_or(u64::MAX);
        move || {
            let (start, host, cancelled) = (host.elapsed(), host.clone(), cancelled.clone());
            let watch = move || {
                if cancelled.load(Ordering::Relaxed) {
                    Some(Limit::Cancelled)
                } else if free() < 0 {
                    Some(Limit::Memory)
                } else {
                    (host.elapsed() - start > self.timeout).then_some(Limit::Time)
                }
            };
            Budget::watched(watch).with_memory_gauge(move || free().max(0) as usize).with_patience(patience)
        }
    }

    pub(crate) fn bytes(self) -> usize {
        usize::try_from(self.max_memory_mib.saturating_mul(1 << 20)).unwrap_or(usize::MAX)
    }
}

thread_local! {
    /// The bytes that this thread has allocated, less those that it has freed.
    static HELD: Cell<isize> = const { Cell::new(0) };
}

fn count(bytes: isize) {
    HELD.set(HELD.get().wrapping_add(bytes));
}

/// The system allocator, counting. Memory limits hold only in a program that installs it.
pub struct CountingAllocator;

// SAFETY: every call goes to `System` unchanged, and the counter neither allocates nor has a destructor.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, size) }
    }
}
