//! An arena under `avg` or `ratio` with its rewards and costs apart, and the value of the game in which the controller
//! has to stop.
//!
//! Claim: that value is the least, over the environment's strategies without memory, of the best quotient that the
//! controller can reach against the strategy.
//!
//! Why: for each ν, one player wins the game on the totals of reward − ν·cost, and the environment needs no memory for
//! that (`total.rs`). So the value is the quotient of a simple path or cycle, and its denominator is at most the sum of
//! all costs. A controller that wins just below such a quotient therefore comes arbitrarily close to it.
//!
//! Method: keep a strategy of the environment, and solve the game just below its quotient. If the environment wins, its
//! new strategy is a better one. If that goes on for long, every other round halves the interval instead.

use super::arena::Arena;
use super::solution::Solution;
use crate::budget::{Budget, Limit};
use crate::graph::{END, StepId, Table};
use crate::paths::{Paths, Threshold, Valuation, surpluses};
use crate::weight::{Combine, Extended, Rational};

/// Most games are settled in so many rounds without halving.
const PLAIN_ROUNDS: usize = 4;

pub(crate) struct QuotientArena {
    /// Its gains are the oriented rewards.
    pub(super) arena: Arena,
    pub(super) costs: Table<StepId, Rational>,
    opening_cost: Rational,
}

impl QuotientArena {
    /// Takes the arenas for the bounds 0 and 1 of a game that is played in `direction`. Their gains differ by the costs.
    /// Under `ratio` the automaton must be deterministic, or else the positions depend on the bound.
    pub(crate) fn new([arena, other]: [Arena; 2], direction: Combine) -> Self {
        assert!(arena.graph == other.graph, "the positions depend on the bound");
        let cost = |(own, other): (&Rational, &Rational)| direction.orient(own - other);
        let costs = arena.gains.iter().zip(other.gains.iter()).map(cost).collect();
        Self { opening_cost: cost((&arena.opening, &other.opening)), costs, arena }
    }

    /// The supremum of the oriented values on which the controller can force a stop.
    pub(crate) fn value(mut self, budget: &Budget) -> Result<Extended, Limit> {
        let above_zero = Threshold { bound: Rational::ZERO, strict: true };
        if !Solution::for_stopping(&self.arena, &above_zero, budget)?.controller_wins {
            return Ok(Extended::NegativeInfinity);
        }
        let [rewards, costs] = self.whole_weights(budget)?;
        let all_costs: Rational = costs.iter().cloned().sum();
        let extreme = |arena: &Arena, allows: &dyn Fn(StepId) -> bool, direction| {
            let (allowed, kept) = arena.graph.filtered(allows);
            let (graph, useful) = allowed.trimmed();
            let kept = kept.select(&useful);
            let paths = Paths::new(&graph, rewards.select(&kept), Valuation::Quotient(costs.select(&kept)), direction);
            Ok(paths
                .supremum(budget)?
                .and_then(|it| it.value)
                .expect("the controller can stop, and every step has a cost"))
        };
        let (mut lower, mut upper) = (None, extreme(&self.arena, &|_| true, Combine::Max)?);
        for round in 0.. {
            let just_below = &upper - Rational::ONE / (&all_costs * upper.denominator());
            let mut bound = just_below.clone();
            if round >= PLAIN_ROUNDS && round % 2 == 0 {
                let least = lower.take().map_or_else(|| extreme(&self.arena, &|_| true, Combine::Min), Ok)?;
                bound = bound.min(between(lower.insert(least), &upper));
            }
            self.arena.gains = surpluses([&rewards, &costs], &bound, budget)?;
            let solution = Solution::find(&self.arena, &above_zero, budget)?;
            match solution.controller_wins {
                true if bound == just_below => break,
                true => lower = Some(bound),
                false => upper = extreme(&self.arena, &|step| solution.allows(step), Combine::Max)?,
            }
        }
        Ok(upper.into())
    }

    /// The rewards and costs, all times one factor that makes them whole. The opening moves to the stops, of which a play
    /// has one.
    fn whole_weights(&mut self, budget: &Budget) -> Result<[Table<StepId, Rational>; 2], Limit> {
        let mut weights = [std::mem::take(&mut self.arena.gains), std::mem::take(&mut self.costs)];
        let opening = [std::mem::take(&mut self.arena.opening), self.opening_cost.clone()];
        for (id, _) in self.arena.graph.steps().entries().filter(|(_, step)| step.target == END) {
            weights.iter_mut().zip(&opening).for_each(|(column, opening)| column[id] += opening);
        }
        let mut factor = Rational::ONE;
        for weight in weights.iter().flat_map(|column| column.iter()) {
            budget.spend_on(&factor)?;
            factor = (weight * &factor).denominator() * factor;
        }
        for weight in weights.iter_mut().flat_map(|column| column.iter_mut()) {
            budget.spend_on(&factor)?;
            *weight = &*weight * &factor;
        }
        Ok(weights)
    }
}

/// A number with few digits, in the middle half between `lower` and `upper`.
fn between(lower: &Rational, upper: &Rational) -> Rational {
    if lower >= upper {
        return upper.clone();
    }
    let parts = (Rational::from(4) / (upper - lower)).ceil();
    ((lower + upper) / Rational::from(2) * &parts).floor() / parts
}
