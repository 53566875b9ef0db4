//! The coarsest partition of a deterministic graph's nodes that its labelled steps respect, by Hopcroft's method.

use super::{Digraph, END, Graph, Node, START};
use crate::{Budget, Limit};

/// Each node's class, given each step's label. The start and the end stay alone.
pub(crate) fn equivalent_nodes(graph: &Graph, labels: &[u32], budget: &Budget) -> Result<Vec<u32>, Limit> {
    let (count, entering) = (graph.node_count() as Node, graph.entering());
    let mut nodes: Vec<Node> = (0..count).collect();
    let (mut place, mut class): (Vec<u32>, Vec<u32>) = (nodes.clone(), (0..count).map(|node| node.min(2)).collect());
    // Each class is a range of `nodes`. A split gives the new number to the smaller half, and every class is used
    // once to split others; that is enough, since the larger half's steps are the rest of the old class's.
    let mut ranges = vec![START..START + 1, END..END + 1, 2..count];
    let mut splitter = 0;
    while let Some(range) = ranges.get(splitter).cloned() {
        splitter += 1;
        let steps = range.flat_map(|index| entering.get(nodes[index as usize]));
        let mut sources: Vec<(u32, Node)> =
            steps.map(|&step| (labels[step as usize], graph.step(step).source)).collect();
        budget.spend(1 + sources.len() as u64)?;
        sources.sort_unstable();
        for alike in sources.chunk_by_mut(|a, b| a.0 == b.0) {
            alike.iter_mut().for_each(|(key, node)| *key = class[*node as usize]);
            alike.sort_unstable();
            for marked in alike.chunk_by(|a, b| a.0 == b.0) {
                let (old, whole) = (marked[0].0 as usize, ranges[marked[0].0 as usize].clone());
                if marked.len() == whole.len() {
                    continue;
                }
                for (front, &(_, node)) in (whole.start..).zip(marked) {
                    let other = nodes[front as usize];
                    nodes.swap(front as usize, place[node as usize] as usize);
                    place.swap(node as usize, other as usize);
                }
                let middle = whole.start + marked.len() as u32;
                let mut halves = [whole.start..middle, middle..whole.end];
                halves.sort_by_key(ExactSizeIterator::len);
                let [smaller, larger] = halves;
                smaller.clone().for_each(|index| class[nodes[index as usize] as usize] = ranges.len() as u32);
                ranges[old] = larger;
                ranges.push(smaller);
            }
        }
    }
    Ok(class)
}
