//! Paths that go round one cycle many times.

use super::supremum::Approach;
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, Folded, Graph, Node, START, StepId, Table, shortest_path};
use crate::weight::Rational;

/// A shortest path that is known to exist.
pub(super) fn known_path(graph: &Graph, from: Node, to: Node, budget: &Budget) -> Result<Vec<StepId>, Limit> {
    Ok(shortest_path(graph, from, to, |_| true, budget)?.expect("the graph is trim"))
}

/// A path to a cycle, the cycle, and a path from there to the end. The cycle of a single path is empty.
pub(crate) fn lasso(graph: &Graph, approach: Approach, budget: &Budget) -> Result<[Vec<StepId>; 3], Limit> {
    let source = |step: &StepId| graph.step(*step).source;
    let (prefix, cycle) = match approach {
        Approach::Path(path) => return Ok([path, Vec::new(), Vec::new()]),
        Approach::CycleAfter(prefix, cycle) => (prefix, cycle),
        Approach::Cycle(mut cycle) => {
            // Nodes with low numbers tend to be near the start. The prefix ends where it first meets the cycle.
            let mut prefix = known_path(graph, START, cycle.iter().map(source).min().unwrap_or(START), budget)?;
            let mut places = Table::filled(None, graph.node_count());
            cycle.iter().enumerate().for_each(|(place, step)| places[source(step)] = Some(place as u32));
            prefix.truncate(prefix.iter().position(|step| places[source(step)].is_some()).unwrap_or(prefix.len()));
            let entry = prefix.last().map_or(START, |&step| graph.target(step));
            cycle.rotate_left(places[entry].expect("the prefix ends on the cycle") as usize);
            (prefix, cycle)
        }
    };
    let suffix = known_path(graph, source(&cycle[0]), END, budget)?;
    Ok([prefix, cycle, suffix])
}

pub(super) fn pumped(prefix: Vec<StepId>, cycle: Vec<StepId>, rounds: Rational, suffix: Vec<StepId>) -> Folded<StepId> {
    let mut path = Folded::from(prefix);
    path.push(cycle, rounds);
    path.push(suffix, Rational::ONE);
    path
}
