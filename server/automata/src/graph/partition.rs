//! The coarsest partition of a deterministic graph's nodes that its labelled steps respect, by Hopcroft's method.

use std::ops::Range;

use super::{Digraph, Graph, Id, Node, StepId, Table, id_type};
use crate::budget::{Budget, Limit};

id_type! {
    /// A class of equivalent nodes.
    pub(crate) Class
}

/// Each node's class, given each step's label. The start and the end stay alone.
pub(crate) fn equivalent_nodes(
    graph: &Graph,
    labels: &Table<StepId, u32>,
    budget: &Budget,
) -> Result<Table<Node, Class>, Limit> {
    let (count, entering) = (graph.node_count() as u32, graph.entering());
    let mut nodes: Vec<Node> = graph.nodes().collect();
    let mut place: Table<Node, u32> = (0..count).collect();
    let mut class: Table<Node, Class> = (0..count).map(|node| Class(node.min(2))).collect();
    // Each class is a range of `nodes`. A split gives the new id to the smaller half, and each id is used once to split
    // other classes. The larger half need not be used again, as the steps into it are those into the old class that do
    // not enter the smaller half.
    let mut ranges: Table<Class, Range<u32>> = vec![0..1, 1..2, 2..count].into();
    let (mut splitter, mut sources) = (Class(0), Vec::<(u32, Node)>::new());
    while let Some(range) = ranges.get(splitter).cloned() {
        splitter = splitter.next();
        sources.clear();
        for &node in &nodes[range.start as usize..range.end as usize] {
            sources.extend(entering.get(node).iter().map(|&step| (labels[step], graph.step(step).source)));
        }
        budget.spend(1 + sources.len() as u64)?;
        sources.sort_unstable_by_key(|&(label, _)| label);
        for alike in sources.chunk_by_mut(|a, b| a.0 == b.0) {
            alike.iter_mut().for_each(|(key, node)| *key = class[*node].0);
            alike.sort_unstable_by_key(|&(class, _)| class);
            for marked in alike.chunk_by(|a, b| a.0 == b.0) {
                let (old, whole) = (Class(marked[0].0), ranges[Class(marked[0].0)].clone());
                if marked.len() == whole.len() {
                    continue;
                }
                for (front, &(_, node)) in (whole.start..).zip(marked) {
                    let other = nodes[front as usize];
                    nodes.swap(front as usize, place[node] as usize);
                    place.swap(node.index(), other.index());
                }
                let middle = whole.start + marked.len() as u32;
                let mut halves = [whole.start..middle, middle..whole.end];
                halves.sort_by_key(ExactSizeIterator::len);
                let [smaller, larger] = halves;
                smaller.clone().for_each(|index| class[nodes[index as usize]] = ranges.next_id());
                ranges[old] = larger;
                ranges.push(smaller);
            }
        }
    }
    Ok(class)
}
