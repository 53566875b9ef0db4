//! How much is read.

/// The longest text that is read.
pub const MAX_TEXT_BYTES: usize = 1 << 30;
/// The longest line that is read.
pub(crate) const MAX_LINE_BYTES: usize = 4 << 20;
