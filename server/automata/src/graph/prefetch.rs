//! Prefetching, in safe code.
//!
//! In a large graph nearly every look-up misses the cache, and a search that branches on each waits for them one by
//! one. Reading a batch of the same places first, with nothing depending on them, lets the processor overlap the waits.

/// How many items a batch has: enough to overlap, and few enough to stay in the cache.
pub(crate) const BATCH: usize = 128;

/// A table of up to this many items stays in the cache anyway, and is not worth prefetching.
pub(crate) const CACHED: usize = 1 << 16;

/// Reads the values and discards them, only so that their memory is in the cache afterwards.
#[inline]
pub(crate) fn prefetch(values: impl Iterator<Item = usize>) {
    std::hint::black_box(values.fold(0, |all, value| all ^ value));
}
