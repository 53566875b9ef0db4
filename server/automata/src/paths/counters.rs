//! A graph whose steps add to several counters at once.

use std::hash::Hash;

use crate::graph::{Graph, StepId, Table, id_type};

id_type! {
    /// A period: the totals of some simple cycle.
    pub(crate) PeriodId
}

/// The totals of a path. The default is those of the empty one.
pub(crate) trait Counters: Clone + Default + Eq + Hash {
    fn plus(&self, other: &Self) -> Self;

    /// The work of one operation on these totals.
    fn work(&self) -> u64;
}

/// A trim graph, with each step's totals.
pub(crate) struct CountedGraph<'a, Totals> {
    pub(crate) graph: &'a Graph,
    pub(crate) totals: Table<StepId, Totals>,
}
