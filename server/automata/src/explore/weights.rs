//! The weights of a graph, as elements of a group.

use crate::graph::{StepId, Table};
use crate::weight::Group;

/// A group, and a weight for each step of a graph.
pub(crate) struct Weights<G: Group> {
    pub(crate) group: G,
    pub(crate) of: Table<StepId, G::Element>,
}

impl<G: Group> Weights<G> {
    /// The delay after two runs take these steps: left⁻¹ · delay · right. For given steps it is a bijection.
    #[inline]
    pub(crate) fn next_delay(&self, delay: &G::Element, [left, right]: [StepId; 2]) -> G::Element {
        self.group.divide(&self.of[left], &self.group.extend(delay, &self.of[right]))
    }
}
