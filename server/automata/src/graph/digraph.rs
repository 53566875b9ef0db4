//! What a search needs of a graph.

use super::{Id, Ids};
use crate::budget::{Budget, Limit};

/// Numbered nodes whose steps are numbered consecutively.
pub(crate) trait Digraph {
    type Node: Id;
    type Step: Id;

    fn node_count(&self) -> usize;

    fn leaving(&self, node: Self::Node) -> Ids<Self::Step>;

    fn target(&self, step: Self::Step) -> Self::Node;

    fn nodes(&self) -> Ids<Self::Node> {
        Ids::of(0..self.node_count())
    }

    /// Where a node's steps lead, once the budget has paid for following them.
    #[inline]
    fn follow(&self, node: Self::Node, budget: &Budget) -> Result<impl Iterator<Item = Self::Node>, Limit> {
        let steps = self.leaving(node);
        budget.spend(1 + steps.len() as u64).map(|()| steps.map(|step| self.target(step)))
    }
}
