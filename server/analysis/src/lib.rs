//! From files to verdicts, and from verdicts to diagnostics and an editor's features. Places are byte offsets.
//!
//! This crate serves the `wfa` command. The library meant for other programs is `wfa-automata`.

mod analysis;
mod diagnostics;
mod editor;
mod explain;
mod export;
pub mod files;
mod report;
mod stale;
mod standalone;
mod verdicts;
mod wording;
mod workspace;

pub use analysis::{Analysis, Place, Rework};
pub use editor::*;
pub use explain::{Explanation, explanations};
pub use export::{Export, Form, Target};
pub use standalone::{Action, Change, Rewrite};
pub use verdicts::{Audience, CountingAllocator, Job, Limits};
pub use wording::{describe_obstacle, describe_reason, describe_run};
pub use workspace::{Input, Settings, Workspace};
