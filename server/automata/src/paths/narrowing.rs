//! Ruling out most of a large discounted graph with machine integers, before the exact values are worked out.
//!
//! Exact values have as many digits as their paths have steps. But value iteration in fixed point knows its own error,
//! and a step that falls short of the best step from its node by more than twice that error is certainly not optimal.

use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, Graph, Node, START, StepId, Table, reachable};
use crate::weight::Rational;

/// How many bits after the point the fixed-point numbers have.
const PRECISION: u32 = 24;
const SWEEPS_PER_ROUND: usize = 6;
/// The rounds are limited, because with a discount close to 1 the iteration converges too slowly to be of use.
const MOST_ROUNDS: usize = 100;

/// A part of `graph` that has every optimal step that can be reached from the start by optimal steps, and each step's
/// id in `graph`.
pub(super) fn promising_steps(
    graph: &Graph,
    numbers: &Table<StepId, Rational>,
    discount: &Rational,
    budget: &Budget,
) -> Result<(Graph, Table<StepId, StepId>), Limit> {
    let (mut graph, mut kept) = graph.filtered(|_| true);
    let small = |number: &Rational| number.to_i64().filter(|number| number.unsigned_abs() < 1 << 50).map(i128::from);
    let denominator = discount.denominator();
    let (Some(over), Some(under @ ..0x10_0000), Some(weights)) = (
        small(&(discount * &denominator)),
        small(&denominator),
        numbers
            .iter()
            .map(|number| small(number).map(|number| number << PRECISION))
            .collect::<Option<Table<StepId, i128>>>(),
    ) else {
        return Ok((graph, kept));
    };
    let mut error = weights.iter().map(|weight| weight.abs()).max().unwrap_or(0) * under / (under - over) + 1;
    // Each node's estimate, already discounted.
    let mut estimates = Table::filled(0_i128, graph.node_count());
    for _ in 0..MOST_ROUNDS {
        let value_via = |estimates: &Table<Node, i128>, step| weights[kept[step]] + estimates[graph.target(step)];
        let best =
            |estimates: &Table<Node, i128>, node| graph.leaving(node).map(|step| value_via(estimates, step)).max();
        let active: Vec<Node> = graph.nodes().filter(|&node| !graph.leaving(node).is_empty()).collect();
        let error_before = error;
        for _ in 0..SWEEPS_PER_ROUND {
            for &node in active.iter().rev() {
                budget.spend(graph.leaving(node).len() as u64)?;
                estimates[node] = best(&estimates, node).unwrap_or(0) * over / under;
            }
            error = error.min(error * over / under + 2);
        }
        let cutoffs: Table<Node, i128> =
            graph.nodes().map(|node| best(&estimates, node).unwrap_or(0) - 2 * error).collect();
        let promising = |step| value_via(&estimates, step) >= cutoffs[graph.step(step).source];
        let reached = reachable(&graph, START, promising);
        let (narrowed, still) = graph.filtered(|step| reached[graph.step(step).source] && promising(step));
        (graph, kept) = (narrowed, kept.select(&still));
        if error == error_before || kept.len() <= active.len().min(64) {
            break;
        }
    }
    Ok((graph, kept))
}
