//! Graphs without weights, their searches, and the tables that number what a search finds.
//!
//! A model has *states* and *edges*. A graph has *nodes* and *steps*, with numbers of their own.

mod buckets;
mod components;
mod digraph;
mod folded;
mod growth;
mod ids;
mod interner;
mod labelled;
mod partition;
mod prefetch;
mod search;
mod tree;

pub(crate) use buckets::Buckets;
pub(crate) use components::Components;
pub(crate) use digraph::Digraph;
pub use folded::{Folded, Segment};
pub(crate) use growth::{Gradual, growth};
pub(crate) use ids::{Id, Ids, PartialMap, Table, id_type};
pub(crate) use interner::{HashIndex, Interner};
pub use labelled::Letter;
pub(crate) use labelled::{BEGIN, END, EPSILON, FINISH, FIRST_INNER, Graph, Node, START, Step, StepId};
pub(crate) use partition::{Class, equivalent_nodes};
pub(crate) use prefetch::{BATCH, CACHED, prefetch};
pub(crate) use search::{distances_to, reachable, shortest_path};
pub(crate) use tree::{LabelId, Tree};
