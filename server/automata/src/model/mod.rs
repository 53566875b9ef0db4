//! An automaton as its author wrote it, its builder, and the replay of runs.

mod adjacency;
mod automaton;
mod builder;
mod edge;
mod names;
mod oddness;
mod replay;
mod shortest;

pub(crate) use automaton::Columns;
pub use automaton::Model;
pub use builder::{ModelBuilder, ModelError};
pub use edge::{Edge, EdgeId, Run, State, Word};
pub use names::Names;
pub(crate) use oddness::Oddness;
