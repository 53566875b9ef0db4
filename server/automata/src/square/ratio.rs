//! Functionality of `ratio` automata, in polynomial time.
//!
//! For two runs with totals (R₁, C₁) and (R₂, C₂), the vector (1, R₁, C₁, R₂, C₂, R₁C₂ − R₂C₁) changes linearly with
//! each step. So a basis of each pair's vectors tells whether the last coordinate can end up other than 0.

use std::sync::Arc;

use super::labels::{Carrier, Labels};
use super::{Aspect, Lasso, PathPair, Stage};
use crate::graph::{END, Graph, Node, StepId};
use crate::group::{GroupKind, Numbers, Product, Weights};
use crate::{Budget, Limit, Rational};

type Vector = [Rational; 6];

/// Each step's cost and reward.
pub(crate) struct Ratios(pub(crate) Arc<Weights<Product<Numbers>>>);

struct Bases<'a> {
    weights: &'a [(Rational, Rational)],
    can_accept: &'a [bool],
}

impl Carrier for Bases<'_> {
    /// Reduced against the pair's earlier vectors, with 1 as its first coordinate that is not 0. Carrying this instead
    /// of the runs' own vector spans the same space, because the earlier vectors have made the same step before.
    type Label = Vector;

    fn is_open(&self, pair: Node, count: usize) -> bool {
        count < 6 && self.can_accept[pair as usize]
    }

    fn carry(&mut self, vector: &Vector, sides: [StepId; 2], kept: &[&Vector]) -> Option<Vector> {
        let [(c1, r1), (c2, r2)] = sides.map(|step| &self.weights[step as usize]);
        let [unit, reward1, cost1, reward2, cost2, cross] = vector;
        let (next_cost1, next_cost2) = (cost1 + unit * c1, cost2 + unit * c2);
        let cross = cross + reward1 * c2 + r1 * &next_cost2 - reward2 * c1 - r2 * &next_cost1;
        let mut next = [unit.clone(), reward1 + unit * r1, next_cost1, reward2 + unit * r2, next_cost2, cross];
        let pivot = |vector: &Vector| vector.iter().position(|number| !number.is_zero());
        for basis in kept.iter().rev() {
            let first = pivot(basis)?;
            let factor = next[first].clone();
            if !factor.is_zero() {
                (first..6).for_each(|index| next[index] -= &(&factor * &basis[index]));
            }
        }
        let leading = next[pivot(&next)?].clone();
        Some(next.map(|number| number / &leading))
    }

    fn extra_work(&self, vector: &Vector) -> u64 {
        8 + 4 * vector.iter().map(Rational::extra_work).sum::<u64>()
    }

    fn is_done(&mut self, pair: Node, vector: &Vector, _: usize) -> bool {
        pair == END && !vector[5].is_zero()
    }
}

impl Aspect for Ratios {
    fn has_one_delay(&self, stage: Stage<'_>, budget: &Budget) -> Result<bool, Limit> {
        self.0.has_one_delay(stage, budget)
    }

    fn two_values(&self, stage: Stage<'_>, budget: &Budget) -> Result<Option<PathPair>, Limit> {
        // Equal totals have equal ratios, and are far cheaper to check.
        if self.0.two_values(stage, budget)?.is_none() {
            return Ok(None);
        }
        let start = [1, 0, 0, 0, 0, 0].map(Rational::from);
        let mut bases = Bases { weights: &self.0.of, can_accept: &stage.shape(budget)?.can_accept };
        let labels = Labels::spread(stage.pairs, start, &mut bases, budget)?;
        Ok(labels.last.map(|number| stage.pairs.split(&labels.tree.path(number))))
    }

    fn tells_apart(&self, paths: &PathPair) -> bool {
        let [left, right] = paths.each_ref().map(|path| {
            let weights = || path.iter().map(|&step| self.0.of[step as usize].clone());
            weights().map(|(_, reward)| reward).sum::<Rational>() / weights().map(|(cost, _)| cost).sum::<Rational>()
        });
        left != right
    }

    fn drift(
        &self,
        stage: Stage<'_>,
        wanted: &dyn Fn(Node) -> bool,
        budget: &Budget,
    ) -> Result<Option<(Node, Lasso)>, Limit> {
        self.0.drift(stage, wanted, budget)
    }

    fn drift_along(&self, graph: &Graph, paths: [&[StepId]; 2], budget: &Budget) -> Result<Option<Lasso>, Limit> {
        self.0.drift_along(graph, paths, budget)
    }

    fn follows_letters(&self, graph: &Graph) -> bool {
        self.0.follows_letters(graph)
    }

    fn kind(&self) -> GroupKind {
        GroupKind::Infinitary
    }
}
