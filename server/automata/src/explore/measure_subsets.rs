//! A subset construction over one of the measures' groups, read in that measure's weights.

use super::{SubsetId, SubsetSearch, Subsets};
use crate::graph::{Id, Node, Step, StepId};
use crate::weight::{MeasureGroup, Weight};

/// A construction that can be advanced, and then read.
pub(crate) trait MeasureSubsets: SubsetSearch + DeterministicGraph + Send {}

impl<G: MeasureGroup> MeasureSubsets for Subsets<G> {}

/// The deterministic graph that a construction has found. Its nodes are the subsets.
pub(crate) trait DeterministicGraph {
    fn node_count(&self) -> usize;

    /// Sorted by source, then by letter.
    fn steps(&self) -> &[Step];

    /// A step's weight, and its [`extra_work`](crate::Group::extra_work).
    fn weight(&self, step: StepId) -> (Weight, u64);

    /// The nodes of the original graph in a subset.
    fn nodes(&self, subset: SubsetId) -> Vec<Node>;

    /// The residuals of those nodes.
    fn residuals(&self, subset: SubsetId) -> Vec<Weight>;
}

impl<G: MeasureGroup> DeterministicGraph for Subsets<G> {
    fn node_count(&self) -> usize {
        self.store.count()
    }

    fn steps(&self) -> &[Step] {
        &self.steps
    }

    fn weight(&self, step: StepId) -> (Weight, u64) {
        let (group, divisor) = (&self.weights.group, &self.divisors[step.index()]);
        (group.weight(divisor), group.extra_work(divisor))
    }

    fn nodes(&self, subset: SubsetId) -> Vec<Node> {
        self.store.nodes[self.store.members(subset)].to_vec()
    }

    fn residuals(&self, subset: SubsetId) -> Vec<Weight> {
        self.members(subset).map(|(_, residual)| self.weights.group.weight(residual)).collect()
    }
}
