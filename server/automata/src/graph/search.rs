//! Plain searches.

use super::{BATCH, Digraph, Node, StepId, Tree, touch};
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

/// For each node, the length of a shortest path to `goal`, or `u32::MAX`.
pub(crate) fn distances_to(graph: &impl Digraph, goal: Node, budget: &Budget) -> Result<Vec<u32>, Limit> {
    let count = graph.node_count();
    // The sources of the steps, by target. Filling moves each target's mark from its last place to its first.
    let mut first = vec![0_u32; count + 1];
    for node in 0..count as Node {
        graph.follow(node, budget)?.for_each(|target| first[target as usize] += 1);
    }
    for node in 0..count {
        first[node + 1] += first[node];
    }
    let mut sources = vec![0; first[count] as usize];
    for node in 0..count as Node {
        for target in graph.follow(node, budget)?.map(|target| target as usize) {
            first[target] -= 1;
            sources[first[target] as usize] = node;
        }
    }
    let entering = |node: Node| &sources[first[node as usize] as usize..first[node as usize + 1] as usize];
    let mut distances = vec![u32::MAX; count];
    distances[goal as usize] = 0;
    let (mut queue, mut next) = (vec![goal], 0);
    while let Some(&node) = queue.get(next) {
        if next.is_multiple_of(BATCH) {
            touch(queue[next..].iter().take(BATCH).filter_map(|&node| entering(node).first().copied()));
        }
        budget.spend(1 + entering(node).len() as u64)?;
        for &source in entering(node) {
            if distances[source as usize] == u32::MAX {
                distances[source as usize] = distances[node as usize] + 1;
                queue.push(source);
            }
        }
        next += 1;
    }
    Ok(distances)
}
