//! Reads files, decides the verdicts on their automata, and turns the verdicts into diagnostics and editor features.
//! Positions in a text are byte offsets.
//!
//! This crate serves the `wfa` command. The library meant for other programs is `wfa-automata`.

mod analysis;
mod compat;
mod editor;
mod explain;
mod export;
pub mod files;
mod host;
mod library;
mod source;
mod verdicts;
mod wording;
mod workspace;

pub use analysis::{Analysis, Blamed, Rework};
#[allow(deprecated)]
pub use compat::{Action, Change, Rewrite};
pub use editor::*;
pub use explain::{Explanation, explanations};
pub use export::{Evaluated, Export, Form, Output, Refusal, Target};
pub use host::{Entry, Host, SystemHost};
pub use library::{Automata, LoadError, load};
pub use source::Place;
pub use verdicts::{Audience, CountingAllocator, Job, Limits};
pub use wording::{describe_obstacle, describe_reason, describe_run};
pub use workspace::{Input, Settings, Workspace};
