//! From a text to verdicts, and from verdicts to diagnostics, hovers and rewrites. Places are byte offsets.
//!
//! This crate serves the `wfa` command. The library meant for other programs is `wfa-automata`.

mod actions;
mod analysis;
mod assertion;
mod diagnostics;
mod hover;
mod meter;
mod report;
mod strategy;
mod task;
mod verdicts;
mod wording;

pub use actions::{Action, Change, Form, Rewrite};
pub use analysis::Analysis;
pub use meter::{CountingAllocator, Limits};
pub use task::Job;
pub use wording::{describe_obstacle, describe_reason, describe_run};
