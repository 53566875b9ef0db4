//! The k best paths under a sum, among paths that differ in a label such as their output.
//!
//! Claim: the search returns, best first, a best path for each of the k best labels.
//!
//! Why: a step's *loss* is how far it falls short of a longest path to its target, so no loss is negative and Dijkstra's
//! algorithm reaches each node in the order of the weights. If k paths with different labels have reached a node, a
//! later path there is not needed: however it goes on, those k do at least as well, with k different labels.
//!
//! Needs: a trim graph without a positive cycle. Different labels must stay different when both take the same step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::longest::longest_distances;
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, Graph, LabelId, Node, START, StepId, Table, Tree};
use crate::weight::Rational;

/// Up to `count` paths from start to end. `next_label` gives the label after a step; the first label is 0.
pub(crate) fn best_paths(
    graph: &Graph,
    weights: &Table<StepId, Rational>,
    count: usize,
    mut next_label: impl FnMut(u32, StepId) -> u32,
    budget: &Budget,
) -> Result<Vec<Vec<StepId>>, Limit> {
    let longest = longest_distances(graph, weights, budget)?;
    let longest = |node: Node| longest[node].as_ref().expect("the graph is trim");
    budget.ensure_room_for(graph.node_count(), size_of::<SmallVec<[LabelId; 2]>>())?;
    let mut arrived = Table::filled(SmallVec::<[LabelId; 2]>::new(), graph.node_count());
    let (mut tree, mut queue) = (Tree::new(0), BinaryHeap::new());
    let mut latest = Some((LabelId::ROOT, START, Rational::ZERO));
    while arrived[END].len() < count {
        if let Some((parent, node, loss)) = latest.take() {
            for step in graph.leaving(node) {
                budget.spend_on(&loss)?;
                if queue.len() == queue.capacity() {
                    budget.ensure_room_for(queue.len(), size_of::<(Rational, LabelId, StepId)>())?;
                }
                let own = longest(graph.target(step)) - longest(node) - &weights[step];
                queue.push(Reverse((own + &loss, parent, step)));
            }
        }
        let Some(Reverse((loss, parent, step))) = queue.pop() else { break };
        budget.spend(1)?;
        let there = &mut arrived[graph.target(step)];
        if there.len() < count {
            let label = next_label(*tree.label(parent), step);
            if there.iter().all(|&earlier| *tree.label(earlier) != label) {
                let id = tree.push(parent, step, label);
                there.push(id);
                latest = Some((id, graph.target(step), loss));
            }
        }
    }
    Ok(arrived[END].iter().map(|&id| tree.path(id)).collect())
}
