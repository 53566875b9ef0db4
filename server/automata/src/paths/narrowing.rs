//! Ruling out most of a large discounted graph with machine integers, before the exact values are worked out.
//!
//! Exact values have as many digits as their paths have steps. But value iteration in fixed point knows its own error,
//! and a step that falls short of its neighbour by more than twice that error is certainly not optimal.

use crate::graph::{Digraph, Graph, Node, START, StepId, reachable, select};
use crate::{Budget, Limit, Rational};

/// The bits after the point.
const PRECISION: u32 = 24;
const SWEEPS_PER_ROUND: usize = 6;
/// A discount close to 1 converges too slowly to be of use.
const MOST_ROUNDS: usize = 100;

/// A part of `graph` that has all the optimal steps which optimal steps reach, and those steps' former numbers.
pub(super) fn promising_steps(
    graph: &Graph,
    numbers: &[Rational],
    discount: &Rational,
    budget: &Budget,
) -> Result<(Graph, Vec<StepId>), Limit> {
    let (mut graph, mut kept) = graph.filtered(|_| true);
    let small = |number: &Rational| number.to_i64().filter(|number| number.unsigned_abs() < 1 << 50).map(i128::from);
    let denominator = discount.denominator();
    let (Some(over), Some(under @ ..0x10_0000), Some(weights)) = (
        small(&(discount * &denominator)),
        small(&denominator),
        numbers.iter().map(|number| small(number).map(|number| number << PRECISION)).collect::<Option<Vec<i128>>>(),
    ) else {
        return Ok((graph, kept));
    };
    let mut error = weights.iter().map(|weight| weight.abs()).max().unwrap_or(0) * under / (under - over) + 1;
    // Each node's estimate, already discounted.
    let mut estimates = vec![0_i128; graph.node_count()];
    for _ in 0..MOST_ROUNDS {
        let worth =
            |estimates: &[i128], step| weights[kept[step as usize] as usize] + estimates[graph.target(step) as usize];
        let best = |estimates: &[i128], node| graph.leaving(node).map(|step| worth(estimates, step)).max();
        let active: Vec<Node> =
            (0..graph.node_count() as Node).filter(|&node| !graph.leaving(node).is_empty()).collect();
        let error_before = error;
        for _ in 0..SWEEPS_PER_ROUND {
            for &node in active.iter().rev() {
                budget.spend(graph.leaving(node).len() as u64)?;
                estimates[node as usize] = best(&estimates, node).unwrap_or(0) * over / under;
            }
            error = error.min(error * over / under + 2);
        }
        let bars: Vec<i128> =
            (0..graph.node_count() as Node).map(|node| best(&estimates, node).unwrap_or(0) - 2 * error).collect();
        let promising = |step| worth(&estimates, step) >= bars[graph.step(step).source as usize];
        let reached = reachable(&graph, START, promising);
        let (narrowed, still) = graph.filtered(|step| reached[graph.step(step).source as usize] && promising(step));
        (graph, kept) = (narrowed, select(&kept, &still));
        if error == error_before || kept.len() <= active.len().min(64) {
            break;
        }
    }
    Ok((graph, kept))
}
