//! Asking the engine: what is asked of each automaton and assertion, under which budget, and when the work stops.

pub(crate) mod assertion;
mod meter;
mod operands;
mod strategy;
mod subject;
mod task;

pub use meter::{CountingAllocator, Limits};
pub(crate) use operands::operands;
pub use subject::Audience;
pub(crate) use subject::Subject;
pub use task::Job;
pub(crate) use task::Task;
