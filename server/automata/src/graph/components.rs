//! Strongly connected components, by Pearce's one-array form of Tarjan's algorithm, without recursion.

use super::{Digraph, Gradual, Id, Ids, Table, touch};
use crate::budget::{Budget, Limit};

pub(crate) struct Components<Node> {
    /// Equal for two nodes exactly when each reaches the other.
    pub(crate) of: Table<Node, u32>,
    /// All nodes, component by component. Steps lead only to the same component or an earlier one.
    order: Vec<Node>,
}

struct Frame<Node, Step> {
    node: Node,
    next: Step,
    /// The node's visiting number. It is its component's root if nothing lowers its mark below this.
    visit: u32,
}

impl<Node: Id> Components<Node> {
    pub(crate) fn find<G: Digraph<Node = Node>>(graph: &G, budget: &Budget) -> Result<Self, Limit> {
        // A mark is 0, then the least visiting number in reach, then a component's number. Those count down from
        // the top, so a finished node never lowers a mark.
        budget.ensure_room_for(graph.node_count(), 8)?;
        let mut marks = Table::filled(0_u32, graph.node_count());
        let mut order = Vec::with_capacity(marks.len());
        let (mut frames, mut open) = (Vec::<Frame<Node, G::Step>>::new(), Vec::<Node>::new());
        let (mut visits, mut component) = (0, u32::MAX);
        let mut enter = |node: Node, marks: &mut Table<Node, u32>| {
            visits += 1;
            marks[node] = visits;
            let targets = graph.leaving(node).map(|step| graph.target(step));
            touch(targets.take(4).map(|target| marks[target] as usize ^ graph.leaving(target).start.index()));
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

    /// Each component's nodes, those without a way out first.
    pub(crate) fn sinks_first(&self) -> impl DoubleEndedIterator<Item = &[Node]> {
        self.order.chunk_by(|&a, &b| self.of[a] == self.of[b])
    }
}
