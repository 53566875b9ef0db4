//! A finished construction of `best_subsets.rs`, read as a deterministic automaton.

use super::{BestSubsets, DeterministicGraph, Gains, SubsetId};
use crate::budget::{Budget, Limit};
use crate::graph::{Id, Node, Step};
use crate::model::Columns;
use crate::normal::Normal;
use crate::weight::{Rational, Weight, rescale_for_rounding};

/// An automaton's gains, multiplied so that they are whole numbers of moderate size where that is possible.
#[derive(Clone)]
pub(crate) struct ScaledGains {
    pub(crate) gains: Gains,
    /// What the automaton's numbers were multiplied by. It is negative under `combine min`.
    pub(crate) factor: Rational,
}

impl ScaledGains {
    pub(crate) fn of(normal: &Normal) -> Self {
        let mut gains = Gains::new(normal, normal.model.combine());
        let factor = normal.model.combine().orient(rescale_for_rounding(&mut [&mut gains.of]));
        Self { gains, factor }
    }
}

/// Subsets of these gains that have ended, and give each word its best gain.
pub(crate) struct PrunedForm {
    pub(crate) scaled: ScaledGains,
    pub(crate) subsets: BestSubsets,
}

impl DeterministicGraph for PrunedForm {
    fn node_count(&self) -> usize {
        self.subsets.subsets().len()
    }

    fn steps(&self) -> &[Step] {
        &self.subsets.steps
    }

    fn weights(&self, budget: &Budget) -> Result<Columns, Limit> {
        budget.ensure_room_for(self.subsets.divisors.len(), 2 * size_of::<Rational>())?;
        let number =
            |divisor: &Rational| budget.spend(1 + divisor.extra_work()).map(|()| divisor / &self.scaled.factor);
        Ok(Columns {
            numbers: self.subsets.divisors.iter().map(number).collect::<Result<_, _>>()?,
            ..Columns::default()
        })
    }

    fn nodes(&self, subset: SubsetId) -> Vec<Node> {
        self.subsets.members(Node::new(subset.index())).iter().map(|&(node, _)| node).collect()
    }

    fn residuals(&self, subset: SubsetId) -> Vec<Weight> {
        let members = self.subsets.members(Node::new(subset.index()));
        members.iter().map(|(_, residual)| Weight::Number(residual / &self.scaled.factor)).collect()
    }
}
