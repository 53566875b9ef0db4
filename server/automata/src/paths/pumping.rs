//! Paths that go round one cycle many times.

use crate::budget::{Budget, Limit};
use crate::graph::{Folded, Graph, Node, StepId, shortest_path};
use crate::weight::Rational;

/// A shortest path that is known to exist.
pub(super) fn known_path(graph: &Graph, from: Node, to: Node, budget: &Budget) -> Result<Vec<StepId>, Limit> {
    Ok(shortest_path(graph, from, to, |_| true, budget)?.expect("the graph is trim"))
}

pub(super) fn pumped(prefix: Vec<StepId>, cycle: Vec<StepId>, rounds: Rational, suffix: Vec<StepId>) -> Folded<StepId> {
    let mut path = Folded::from(prefix);
    path.push(cycle, rounds);
    path.push(suffix, Rational::ONE);
    path
}
