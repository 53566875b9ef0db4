//! Plain searches.

use super::{BATCH, Digraph, Gradual, Id, Ids, LabelId, Table, Tree, prefetch};
use crate::budget::{Budget, Limit};

/// For each node, whether `allowed` steps lead to it from `from`.
pub(crate) fn reachable<G: Digraph>(
    graph: &G,
    from: G::Node,
    allowed: impl Fn(G::Step) -> bool,
) -> Table<G::Node, bool> {
    let mut reached = Table::filled(false, graph.node_count());
    reached[from] = true;
    // Visiting the nodes in the order of their numbers avoids cache misses. Only a node that the sweep has already
    // passed has to go on the stack.
    let mut pending = Vec::new();
    for sweep in (Ids { start: from, end: reached.next_id() }) {
        let mut next = reached[sweep].then_some(sweep);
        while let Some(node) = next.take().or_else(|| pending.pop()) {
            for target in graph.leaving(node).filter(|&step| allowed(step)).map(|step| graph.target(step)) {
                if !std::mem::replace(&mut reached[target], true) && target < sweep {
                    pending.push(target);
                }
            }
        }
    }
    reached
}

/// A shortest path of `allowed` steps. It is empty when `from` is `to`.
pub(crate) fn shortest_path<G: Digraph>(
    graph: &G,
    from: G::Node,
    to: G::Node,
    allowed: impl Fn(G::Step) -> bool,
    budget: &Budget,
) -> Result<Option<Vec<G::Step>>, Limit> {
    budget.ensure_room(graph.node_count())?;
    let mut seen = Table::filled(false, graph.node_count());
    seen[from] = true;
    let (mut tree, mut next) = (Tree::new(from), LabelId::ROOT);
    while next < tree.next_id() {
        let node = *tree.label(next);
        if node == to {
            return Ok(Some(tree.path(next)));
        }
        budget.spend(1 + graph.leaving(node).len() as u64)?;
        for step in graph.leaving(node).filter(|&step| allowed(step)) {
            let target = graph.target(step);
            if !std::mem::replace(&mut seen[target], true) {
                tree.push(next, step, target);
            }
        }
        next = next.next();
    }
    Ok(None)
}

/// For each node, the length of a shortest path to `goal`, or `u32::MAX`.
pub(crate) fn distances_to<G: Digraph>(
    graph: &G,
    goal: G::Node,
    budget: &Budget,
) -> Result<Table<G::Node, u32>, Limit> {
    let count = graph.node_count();
    budget.ensure_room_for(count, 4)?;
    // The sources of the steps, by target. Filling moves each target's mark from its last place to its first.
    let mut first = Table::filled(0_u32, count + 1);
    for node in graph.nodes() {
        graph.follow(node, budget)?.for_each(|target| first[target] += 1);
    }
    for node in graph.nodes() {
        first[node.next()] += first[node];
    }
    budget.ensure_room_for(first[G::Node::new(count)] as usize + count, 4)?;
    let mut sources = vec![goal; first[G::Node::new(count)] as usize];
    for node in graph.nodes() {
        for target in graph.follow(node, budget)? {
            first[target] -= 1;
            sources[first[target] as usize] = node;
        }
    }
    let entering = |node: G::Node| &sources[first[node] as usize..first[node.next()] as usize];
    let mut distances = Table::filled(u32::MAX, count);
    distances[goal] = 0;
    let (mut queue, mut next) = (vec![goal], 0);
    while let Some(&node) = queue.get(next) {
        if next.is_multiple_of(BATCH) {
            prefetch(
                queue[next..]
                    .iter()
                    .take(BATCH)
                    .filter_map(|&node| entering(node).first().map(|source| source.index())),
            );
        }
        budget.spend(1 + entering(node).len() as u64)?;
        for &source in entering(node) {
            if distances[source] == u32::MAX {
                distances[source] = distances[node] + 1;
                queue.push_gradually(source);
            }
        }
        next += 1;
    }
    Ok(distances)
}
