//! The `Report`, in which every reader collects the problems of one part of a text.

use wfa_automata::{EdgeId, Model};

use super::code::Code;
use super::limits::{MAX_LINE_BYTES, overlong_line};
use super::problem::Problem;
use super::span::Span;

/// A collection of problems that lists at most `LIMIT` errors, so that a wrong file of a million lines is refused
/// quickly.
#[derive(Default)]
pub(crate) struct Report {
    pub(crate) problems: Vec<Problem>,
    pub(crate) errors: usize,
}

impl Report {
    pub(crate) const LIMIT: usize = 100;

    #[cold]
    pub(crate) fn error_at(&mut self, span: Span, problem: impl FnOnce() -> Problem) {
        self.errors += 1;
        if self.errors <= Self::LIMIT {
            self.problems.push(problem());
        } else if self.errors == Self::LIMIT + 1 {
            let message = format!("There are more errors from here on. Only the first {} are listed.", Self::LIMIT);
            self.problems.push(Problem::error(Code::Limit, span, message));
        }
    }

    pub(crate) fn push_error(&mut self, problem: Problem) {
        self.error_at(problem.span, || problem);
    }

    /// Warns that the text at `span` can be read in two ways.
    pub(crate) fn doubt(&mut self, span: Span, message: impl Into<String>) {
        self.problems.push(Problem::warning(Code::AmbiguousInput, span, message));
    }

    /// Adds a note that says how the text at `span` was read, unless the same `message` has been reported already.
    pub(crate) fn remark(&mut self, span: Span, message: String) {
        if !self.problems.iter().take(Self::LIMIT).any(|problem| problem.message == message) {
            self.problems.push(Problem::new(crate::text::problem::Severity::Information, Code::ReadAs, span, message));
        }
    }

    /// Returns whether `line` is longer than `MAX_LINE_BYTES`, and reports an error if it is.
    pub(crate) fn refuses_length(&mut self, line: Span) -> bool {
        let is_too_long = line.len() as usize > MAX_LINE_BYTES;
        if is_too_long {
            self.push_error(overlong_line().shifted(line.start));
        }
        is_too_long
    }

    /// Whether there are more than `LIMIT` errors. Further errors would not be listed, so the reader can stop.
    pub(crate) fn is_full(&self) -> bool {
        self.errors > Self::LIMIT
    }

    pub(crate) fn warn_of_repeats(&mut self, model: &Model, place: impl Fn(EdgeId) -> Span) {
        for &(repeat, first) in model.duplicates().iter().take(Self::LIMIT) {
            let what = if model.edge(repeat).is_transition() { "transition" } else { "entry" };
            let message = format!("This {what} is written twice. It counts once.");
            let problem = Problem::warning(Code::DuplicateTransition, place(repeat), message);
            self.problems.push(problem.with_related(place(first), "First written here"));
        }
    }
}
