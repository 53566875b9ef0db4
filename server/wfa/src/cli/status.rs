//! How a command ends.

use wfa_analysis::Refusal;

/// The exit statuses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Fine = 0,
    Failed = 1,
    Usage = 2,
    Undecided = 3,
}

/// The reason why a command stops early: its exit status, and a message for the user.
pub(super) type Stop = (Status, String);

pub(super) fn refused(refusal: Refusal) -> Stop {
    (if refusal.is_undecided() { Status::Undecided } else { Status::Failed }, refusal.to_string())
}

pub(super) fn trouble(path: &std::path::Path, cause: impl std::fmt::Display) -> Stop {
    (Status::Usage, format!("{}: {cause}", path.display().to_string().replace('\n', "\\u{a}")))
}
