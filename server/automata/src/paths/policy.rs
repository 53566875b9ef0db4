//! The discounted values of a policy: a choice of one step at each node. Thresholds and games both improve policies.
//!
//! Following a policy either stops or runs into a cycle. A cycle of k steps whose round is worth r repeats for ever,
//! and is worth r / (1 − λᵏ). Every other value is that of its step plus λ times the next.

use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, Graph, Node, StepId, Table};
use crate::weight::Rational;

pub(crate) type Policy = Table<Node, Option<StepId>>;

/// For each node, the discounted sum of following the policy from it. It is 0 where the policy has no step.
pub(crate) fn policy_values(
    graph: &Graph,
    numbers: &Table<StepId, Rational>,
    discount: &Rational,
    policy: &Policy,
    budget: &Budget,
) -> Result<Table<Node, Rational>, Limit> {
    let mut values = Table::filled(Rational::ZERO, graph.node_count());
    let mut seen = Table::filled(false, graph.node_count());
    for from in graph.nodes() {
        let (steps, cycle_start) = follow(graph, policy, from, &mut seen);
        if let Some(cycle_start) = cycle_start {
            let (round, remaining) = discounted_sum(numbers, discount, &steps[cycle_start..], budget)?;
            values[graph.step(steps[cycle_start]).source] = round / (Rational::ONE - remaining);
        }
        for &step in steps.iter().rev() {
            let after = &values[graph.target(step)];
            budget.spend_on(after)?;
            values[graph.step(step).source] = &numbers[step] + discount * after;
        }
    }
    Ok(values)
}

/// Follows the policy from `node` until it comes to a node that was seen before or has no step. Returns the steps, and
/// the place among them where a cycle starts, if they end in one.
pub(super) fn follow(
    graph: &Graph,
    policy: &Policy,
    mut node: Node,
    seen: &mut Table<Node, bool>,
) -> (Vec<StepId>, Option<usize>) {
    let mut steps = Vec::new();
    while let (false, Some(step)) = (std::mem::replace(&mut seen[node], true), policy[node]) {
        steps.push(step);
        node = graph.target(step);
    }
    let cycle_start = steps.iter().position(|&step| graph.step(step).source == node);
    (steps, cycle_start)
}

/// A path's discounted sum, and the discount on what follows it.
pub(super) fn discounted_sum(
    numbers: &Table<StepId, Rational>,
    discount: &Rational,
    path: &[StepId],
    budget: &Budget,
) -> Result<(Rational, Rational), Limit> {
    let (mut sum, mut remaining) = (Rational::ZERO, Rational::ONE);
    for &step in path.iter().rev() {
        budget.spend_on(&remaining)?;
        budget.spend(sum.extra_work())?;
        sum = &numbers[step] + discount * sum;
        remaining = remaining * discount;
    }
    Ok((sum, remaining))
}
