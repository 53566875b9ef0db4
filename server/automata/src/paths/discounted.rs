//! The best discounted sum, Σ λᵏwₖ, and a path beyond a threshold.
//!
//! Claim: let s be the best value of a path that ends or goes on for ever. Then s is the supremum of the paths that
//! end. So one of them is above ν exactly when s > ν, and one reaches s exactly when optimal steps alone lead to the
//! end.
//!
//! Why: an endless path can be left after n steps, at a loss that is bounded by a constant times λⁿ. A path that takes
//! a step which is not optimal falls short of s by that step's discounted loss.
//!
//! Method: exact policy iteration, on the steps that `narrowing.rs` leaves.
//!
//! Needs: a trim graph.
//!
//! Paper: Theorem 4.1, for `>`. Its prefix must also make up for the added way to a final state, as the rounds here
//! do. For `≥` the paper has only PSpace; the test on optimal steps is ours.

use super::Threshold;
use super::narrowing::promising_steps;
use super::policy::{Policy, discounted_sum, follow, policy_values};
use super::pumping::{lasso, pumped};
use super::supremum::Approach;
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, Folded, Graph, Node, START, StepId, Table, shortest_path};
use crate::weight::{Rational, power};

pub(super) struct Optimum {
    pub(super) value: Rational,
    pub(super) approach: Approach,
}

impl Optimum {
    /// The graph must have a path.
    pub(super) fn find(
        whole: &Graph,
        numbers: &Table<StepId, Rational>,
        discount: &Rational,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let (graph, kept) = promising_steps(whole, numbers, discount, budget)?;
        let numbers = numbers.select(&kept);
        let policy = graph.nodes().map(|node| graph.leaving(node).next()).collect();
        let mut solver = Solver { graph: &graph, numbers: &numbers, discount, policy, values: Table::default() };
        solver.evaluate(budget)?;
        while solver.improve(budget)? {
            solver.evaluate(budget)?;
        }
        let is_optimal = |step| Ok(solver.value_via(step, budget)? == solver.values[graph.step(step).source]);
        let optimal = kept.ids().map(is_optimal).collect::<Result<Table<StepId, bool>, Limit>>()?;
        let approach = match shortest_path(&graph, START, END, |step| optimal[step], budget)? {
            Some(path) => Approach::Path(kept.along(&path)),
            None => {
                let (steps, start) =
                    follow(&graph, &solver.policy, START, &mut Table::filled(false, graph.node_count()));
                let (prefix, cycle) = steps.split_at(start.expect("an optimal policy that never ends has a cycle"));
                Approach::CycleAfter(kept.along(prefix), kept.along(cycle))
            }
        };
        Ok(Self { value: solver.values[START].clone(), approach })
    }
}

struct Solver<'a> {
    graph: &'a Graph,
    numbers: &'a Table<StepId, Rational>,
    discount: &'a Rational,
    policy: Policy,
    values: Table<Node, Rational>,
}

impl Solver<'_> {
    /// The value of taking `step` and then following the policy.
    fn value_via(&self, step: StepId, budget: &Budget) -> Result<Rational, Limit> {
        let after = &self.values[self.graph.target(step)];
        budget.spend(1 + after.extra_work())?;
        Ok(&self.numbers[step] + self.discount * after)
    }

    /// Sets each node's value to that of following the policy from it.
    fn evaluate(&mut self, budget: &Budget) -> Result<(), Limit> {
        self.values = policy_values(self.graph, self.numbers, self.discount, &self.policy, budget)?;
        Ok(())
    }

    /// Switches to better steps, and tells whether there were any. Going backward and using the new values at once
    /// carries an improvement along a chain in one sweep.
    fn improve(&mut self, budget: &Budget) -> Result<bool, Limit> {
        let mut improved = false;
        for step in self.numbers.ids().rev() {
            let (node, value) = (self.graph.step(step).source, self.value_via(step, budget)?);
            if value > self.values[node] {
                (self.values[node], self.policy[node], improved) = (value, Some(step), true);
            }
        }
        Ok(improved)
    }
}

/// A path that meets the threshold.
pub(super) fn beyond(
    graph: &Graph,
    numbers: &Table<StepId, Rational>,
    discount: &Rational,
    threshold: &Threshold,
    shortest: Vec<StepId>,
    budget: &Budget,
) -> Result<Option<Folded<StepId>>, Limit> {
    let sum_of = |path: &[StepId]| discounted_sum(numbers, discount, path, budget);
    if threshold.is_met_by(&sum_of(&shortest)?.0) {
        return Ok(Some(shortest.into()));
    }
    let Optimum { value, approach } = Optimum::find(graph, numbers, discount, budget)?;
    let [prefix, cycle, suffix] = match approach {
        Approach::Path(path) => return Ok(threshold.is_met_by(&value).then(|| path.into())),
        _ if value <= threshold.bound => return Ok(None),
        round => lasso(graph, round, budget)?,
    };
    // The optimal policy loops for ever. A path that leaves the loop for the end loses a fixed amount, which is
    // discounted by the rounds before it. So we look for the fewest rounds that make the loss small enough.
    let loss = &value - sum_of(&[prefix.clone(), suffix.clone()].concat())?.0;
    let (_, per_round) = sum_of(&cycle)?;
    let suffices = |rounds: i64| {
        let multiply = |left: &Rational, right: &Rational| budget.spend_on(right).map(|()| left * right);
        Ok(threshold.is_met_by(&(&value - &loss * power(per_round.clone(), &rounds.into(), multiply)?)))
    };
    let (mut too_few, mut enough) = (0, 1);
    while !suffices(enough)? {
        (too_few, enough) = (enough, 2 * enough);
    }
    while enough - too_few > 1 {
        let middle = too_few.midpoint(enough);
        *(if suffices(middle)? { &mut enough } else { &mut too_few }) = middle;
    }
    Ok(Some(pumped(prefix, cycle, enough.into(), suffix)))
}
