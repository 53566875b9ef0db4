//! Strongly connected components, by Pearce's one-array form of Tarjan's algorithm, without recursion.

use super::{Digraph, Gradual, Id, Ids, Table, prefetch};
use crate::budget::{Budget, Limit};

pub(crate) struct Components<Node> {
    /// Each node's component. Two nodes have the same number exactly when each reaches the other.
    pub(crate) of: Table<Node, u32>,
    /// All nodes, component by component. Steps lead only to the same component or an earlier one.
    order: Vec<Node>,
}

struct Frame<Node, Step> {
    node: Node,
    next: Step,
    /// The order in which the node was entered. The node is its component's root if its mark is still this number when
    /// it is left.
    visit: u32,
}

impl<Node: Id> Components<Node> {
    pub(crate) fn find<G: Digraph<Node = Node>>(graph: &G, budget: &Budget) -> Result<Self, Limit> {
        // A node's mark is 0 until the node is visited. It then is the least visiting number that the node can reach,
        // and at last the number of its component. Components are numbered down from `u32::MAX`, so that a finished
        // node never lowers the mark of another.
        budget.ensure_room_for(graph.node_count(), 8)?;
        let mut marks = Table::filled(0_u32, graph.node_count());
        let mut order = Vec::with_capacity(marks.len());
        let (mut frames, mut open) = (Vec::<Frame<Node, G::Step>>::new(), Vec::<Node>::new());
        let (mut visits, mut component) = (0, u32::MAX);
        let mut enter = |node: Node, marks: &mut Table<Node, u32>| {
            visits += 1;
            marks[node] = visits;
            let targets = graph.leaving(node).map(|step| graph.target(step));
            prefetch(targets.take(4).map(|target| marks[target] as usize ^ graph.leaving(target).start.index()));
            Frame { node, next: graph.leaving(node).start, visit: visits }
        };
        for root in graph.nodes() {
            if marks[root] == 0 {
                frames.push(enter(root, &mut marks));
            }
            'frames: while let Some(frame) = frames.last_mut() {
                let (node, visit) = (frame.node, frame.visit);
                for step in (Ids { start: frame.next, ..graph.leaving(node) }) {
                    let target = graph.target(step);
                    if marks[target] == 0 {
                        // Come back to this same step, to take over the target's mark.
                        frame.next = step;
                        budget.spend(1 + graph.leaving(target).len() as u64)?;
                        frames.push_gradually(enter(target, &mut marks));
                        continue 'frames;
                    }
                    marks[node] = marks[node].min(marks[target]);
                }
                frames.pop();
                open.push_gradually(node);
                if marks[node] == visit {
                    while let Some(member) = open.pop_if(|member| marks[*member] >= visit) {
                        marks[member] = component;
                        order.push(member);
                    }
                    component -= 1;
                }
            }
        }
        Ok(Self { of: marks, order })
    }

    /// The nodes of each component. A component comes after all components that it leads to.
    pub(crate) fn sinks_first(&self) -> impl DoubleEndedIterator<Item = &[Node]> {
        self.order.chunk_by(|&a, &b| self.of[a] == self.of[b])
    }
}
