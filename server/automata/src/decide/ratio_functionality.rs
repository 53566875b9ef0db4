//! Functionality of `ratio` automata, in polynomial time.
//!
//! Claim: give two runs with the totals (R₁, C₁) and (R₂, C₂) the vector (1, R₁, C₁, R₂, C₂, R₁C₂ − R₂C₁). The
//! automaton is functional exactly when a basis of the vectors at the end of the square has 0 as every last coordinate.
//!
//! Why: two ratios are equal when that coordinate is 0, which is a linear condition. A step changes the vector by a
//! linear map, so a vector that depends on others at its pair still depends on them after any further steps.
//!
//! Method: breadth first, keeping a vector only if it is independent of those that its pair holds: at most six. The
//! first vector at the end whose last coordinate is not 0 gives a shortest witness.
//!
//! Needs: a trim, ε-free automaton.
//!
//! Paper: Theorem 3.10 has coNP, by the pumping of Lemma 3.9, and polynomial time only for unary weights.

use super::functionality::{TwoValues, two_products};
use crate::budget::{Budget, Limit};
use crate::explore::{Dovetail, Factor, Labels, PairId, PathPair, Propagation, Stage, Weights};
use crate::graph::{StepId, Table};
use crate::method::Settled;
use crate::weight::{DirectProduct, Numbers, Rational};

/// Pairs of a cost and a reward.
type CostAndReward = DirectProduct<Numbers>;

type Vector = [Rational; 6];

/// Two accepting paths on one word, with different ratios.
pub(super) fn two_ratios(
    dovetail: &mut Dovetail,
    factor: &Factor<CostAndReward>,
) -> Result<Settled<Option<PathPair>>, Limit> {
    dovetail.run(&TwoValues { factor, in_stage, differ, may_narrow: true })
}

fn in_stage(stage: Stage<'_>, weights: &Weights<CostAndReward>, budget: &Budget) -> Result<Option<PathPair>, Limit> {
    // Equal totals have equal ratios, and are far cheaper to check.
    if two_products(stage, weights, budget)?.is_none() {
        return Ok(None);
    }
    let start = [1, 0, 0, 0, 0, 0].map(Rational::from);
    let mut bases = Bases { weights: &weights.of, can_accept: &stage.structure(budget)?.can_accept };
    let labels = Labels::propagate(stage.pairs, start, &mut bases, budget)?;
    Ok(labels.last.map(|id| stage.pairs.split(&labels.tree.path(id))))
}

fn differ(weights: &Weights<CostAndReward>, paths: &PathPair) -> bool {
    let [left, right] = paths.each_ref().map(|path| {
        let weights = || path.iter().map(|&step| weights.of[step].clone());
        weights().map(|(_, reward)| reward).sum::<Rational>() / weights().map(|(cost, _)| cost).sum::<Rational>()
    });
    left != right
}

struct Bases<'a> {
    weights: &'a Table<StepId, (Rational, Rational)>,
    can_accept: &'a Table<PairId, bool>,
}

impl Propagation for Bases<'_> {
    /// A vector that is reduced against the pair's earlier vectors, and has 1 as its first coordinate that is not 0.
    /// Propagating it in place of the runs' own vector spans the same space, because the earlier vectors have taken the
    /// same steps before.
    type Label = Vector;

    fn is_open(&self, pair: PairId, count: usize) -> bool {
        count < 6 && self.can_accept[pair]
    }

    fn next(&mut self, vector: &Vector, sides: [StepId; 2], kept: &[&Vector]) -> Option<Vector> {
        let [(c1, r1), (c2, r2)] = sides.map(|step| &self.weights[step]);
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

    fn is_done(&mut self, pair: PairId, vector: &Vector, _: usize) -> bool {
        pair == PairId::END && !vector[5].is_zero()
    }
}
