//! The product of two automata. Its accepting paths are the pairs of their accepting paths on one word.

use super::derivation::{Derivation, Origin, Origins};
use crate::budget::{Budget, Limit};
use crate::explore::{PairStepId, Pairs};
use crate::graph::{Digraph, Graph, Id, StepId};
use crate::normal::NormalGraph;

/// A trim graph. What its steps weigh is left to the question that is asked of it.
pub(crate) struct Product {
    pub(crate) graph: Graph,
    origins: Origins,
}

impl Product {
    /// The parts must number their letters alike.
    pub(crate) fn of(parts: [&NormalGraph; 2], budget: &Budget) -> Result<Self, Limit> {
        let mut pairs = Pairs::new(parts.map(NormalGraph::clone));
        let extent = pairs.explore(u64::MAX, budget)?;
        let pairs = pairs.within(extent);
        // The pairs are copied as a graph, trimmed, and copied again with their origins.
        Graph::ensure_room_to_copy(pairs.node_count(), 2 * pairs.steps().len(), budget)?;
        let ((useful, kept), mut derivation) = (pairs.to_graph().trimmed(), Derivation::default());
        for (&step, former) in useful.steps().iter().zip(kept) {
            let [left, right] = pairs.sides(PairStepId::new(former.index()));
            derivation.add(step, [Origin { part: 0, step: left }, Origin { part: 1, step: right }])?;
        }
        // The question that is asked of the product gives each step a number, and each node a best value.
        budget.ensure_room(32 * derivation.steps().len() + 48 * useful.node_count())?;
        let (graph, origins) = derivation.into_graph(useful.node_count());
        Ok(Self { graph, origins })
    }

    /// The step of each part that a step stands for.
    #[inline]
    pub(crate) fn sides(&self, step: StepId) -> [StepId; 2] {
        let origins = self.origins.of(step);
        [origins[0].step, origins[1].step]
    }
}
