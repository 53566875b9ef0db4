//! Plain searches.

use super::{Digraph, Node, StepId, Tree};
use crate::{Budget, Limit};

/// For each node, whether `allowed` steps lead to it from `from`.
pub(crate) fn reachable(graph: &impl Digraph, from: Node, allowed: impl Fn(StepId) -> bool) -> Vec<bool> {
    let mut reached = vec![false; graph.node_count()];
    reached[from as usize] = true;
    // A sweep reads memory in order. Only what lies behind it has to be put aside.
    let mut pending = Vec::new();
    for sweep in from..reached.len() as Node {
        pending.extend(reached[sweep as usize].then_some(sweep));
        while let Some(node) = pending.pop() {
            for target in graph.leaving(node).filter(|&step| allowed(step)).map(|step| graph.target(step)) {
                if !std::mem::replace(&mut reached[target as usize], true) && target < sweep {
                    pending.push(target);
                }
            }
        }
    }
    reached
}

/// A shortest path of `allowed` steps. It is empty when `from` is `to`.
pub(crate) fn shortest_path(
    graph: &impl Digraph,
    from: Node,
    to: Node,
    allowed: impl Fn(StepId) -> bool,
    budget: &Budget,
) -> Result<Option<Vec<StepId>>, Limit> {
    let mut seen = vec![false; graph.node_count()];
    seen[from as usize] = true;
    let (mut tree, mut next) = (Tree::new(from), 0);
    while next < tree.len() {
        let node = *tree.label(next);
        if node == to {
            return Ok(Some(tree.path(next)));
        }
        budget.spend(1 + graph.leaving(node).len() as u64)?;
        for step in graph.leaving(node).filter(|&step| allowed(step)) {
            let target = graph.target(step);
            if !std::mem::replace(&mut seen[target as usize], true) {
                tree.push(next, step, target);
            }
        }
        next += 1;
    }
    Ok(None)
}
