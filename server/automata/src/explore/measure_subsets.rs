//! A subset construction over one of the measures' groups, read in that measure's weights.

use super::{SubsetId, SubsetSearch, Subsets};
use crate::budget::{Budget, Limit};
use crate::graph::{Node, Step};
use crate::model::Columns;
use crate::weight::{MeasureGroup, Rational, Weight};

/// A construction that can be advanced, and then read.
pub(crate) trait MeasureSubsets: SubsetSearch + DeterministicGraph + Send {}

impl<G: MeasureGroup> MeasureSubsets for Subsets<G> {}

/// The deterministic graph that a construction has found. Its nodes are the subsets.
pub(crate) trait DeterministicGraph {
    fn node_count(&self) -> usize;

    /// Sorted by source, then by letter.
    fn steps(&self) -> &[Step];

    /// The steps' weights. A transducer whose numbers are all 0 has none.
    fn weights(&self, budget: &Budget) -> Result<Columns, Limit>;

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

    fn weights(&self, budget: &Budget) -> Result<Columns, Limit> {
        let group = &self.weights.group;
        budget.ensure_room_for(self.divisors.len(), size_of::<G::Element>().max(size_of::<Rational>()))?;
        let mut columns = Columns::with_room(&group.weight(&group.identity()), self.divisors.len());
        for divisor in &self.divisors {
            budget.spend(1 + group.extra_work(divisor))?;
            columns.push(group.weight(divisor));
        }
        Ok(columns)
    }

    fn nodes(&self, subset: SubsetId) -> Vec<Node> {
        self.store.nodes[self.store.members(subset)].to_vec()
    }

    fn residuals(&self, subset: SubsetId) -> Vec<Weight> {
        self.members(subset).map(|(_, residual)| self.weights.group.weight(residual)).collect()
    }
}
