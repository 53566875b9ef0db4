//! The counting allocator, with huge pages for large blocks.
//!
//! A large automaton fills arrays of tens of megabytes once, and reads them in no order. With pages of 4 KiB, much
//! of the time goes on page faults.

use std::alloc::{GlobalAlloc, Layout};

use wfa_analysis::CountingAllocator;

pub(crate) struct Allocator;

// SAFETY: every call goes to `CountingAllocator` unchanged, and its result comes back unchanged.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { CountingAllocator.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { CountingAllocator.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { CountingAllocator.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { CountingAllocator.realloc(pointer, layout, size) }, size)
    }
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    /// Twice a huge page, so that a block holds at least one wherever it starts.
    const LARGE: usize = 4 << 20;
    /// Where pages are larger, the advice is mostly refused, which does no harm.
    const PAGE: usize = 4096;
    if size >= LARGE && !block.is_null() {
        // The advice covers whole pages. A mapping that it cut in two could no longer grow without a copy.
        let before = block.addr() % PAGE;
        // SAFETY: these pages are mapped, and this advice changes neither their content nor who may use them.
        _ = unsafe {
            rustix::mm::madvise(block.wrapping_sub(before).cast(), before + size, rustix::mm::Advice::LinuxHugepage)
        };
    }
    block
}

#[cfg(not(target_os = "linux"))]
fn advised(block: *mut u8, _: usize) -> *mut u8 {
    block
}
