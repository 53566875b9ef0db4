//! Limits on the size of the input.

use super::code::Code;
use super::problem::Problem;
use super::span::Span;

/// The length in bytes of the longest text that is read. A longer text is refused with an error.
pub const MAX_TEXT_BYTES: usize = 1 << 30;
/// The length in bytes of the longest line that is read. A longer line is refused with an error.
pub(crate) const MAX_LINE_BYTES: usize = 4 << 20;

pub(crate) fn overlong_line() -> Problem {
    let message = format!("This line is longer than the limit of {} MiB. Split it up.", MAX_LINE_BYTES >> 20);
    Problem::error(Code::Limit, Span::at(0), message)
}
