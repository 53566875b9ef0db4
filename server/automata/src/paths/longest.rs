//! Longest paths, component by component, by Bellman and Ford's method with Tarjan's subtree disassembly: when a node
//! improves, its descendants are withdrawn, and finding the improving node among them shows a positive cycle at once.

use std::collections::VecDeque;

use crate::budget::{Budget, Limit};
use crate::graph::{Components, Digraph, END, Graph, Id, Ids, Node, PartialMap, START, StepId, Table};
use crate::weight::Rational;

pub(crate) enum Longest {
    /// A cycle whose weight is positive.
    Cycle(Vec<StepId>),
    /// A longest path to the end, and its weight.
    Path(Vec<StepId>, Rational),
    /// Neither.
    None,
}

/// The longest path from one of `sources`.
pub(crate) fn longest_path(
    graph: &Graph,
    weights: &Table<StepId, Rational>,
    sources: Ids<Node>,
    budget: &Budget,
) -> Result<Longest, Limit> {
    longest_path_by(graph, &Components::find(graph, budget)?, weights, sources, budget)
}

/// The same, for a caller that tries several weightings of one graph.
pub(super) fn longest_path_by(
    graph: &Graph,
    components: &Components<Node>,
    weights: &Table<StepId, Rational>,
    sources: Ids<Node>,
    budget: &Budget,
) -> Result<Longest, Limit> {
    Ok(match search(graph, components, weights, sources, budget)? {
        Err(cycle) => Longest::Cycle(cycle),
        Ok(mut search) => {
            search.best[END].take().map_or(Longest::None, |weight| Longest::Path(search.path(None, END), weight))
        }
    })
}

/// For each node, the weight of a longest path to it from the start, if there is a path. No cycle may be positive.
pub(super) fn longest_distances(
    graph: &Graph,
    weights: &Table<StepId, Rational>,
    budget: &Budget,
) -> Result<Table<Node, Option<Rational>>, Limit> {
    let search = search(graph, &Components::find(graph, budget)?, weights, Ids::only(START), budget)?;
    Ok(search.expect("no cycle is positive").best)
}

/// The finished search, or else a positive cycle.
fn search<'a>(
    graph: &'a Graph,
    components: &Components<Node>,
    weights: &'a Table<StepId, Rational>,
    sources: Ids<Node>,
    budget: &Budget,
) -> Result<Result<BellmanFord<'a>, Vec<StepId>>, Limit> {
    let nodes = graph.node_count();
    budget.ensure_room_for(nodes, size_of::<(Option<Rational>, StepId, Place)>())?;
    let mut search = BellmanFord {
        graph,
        weights,
        best: Table::filled(None, nodes),
        via: PartialMap::new(nodes),
        places: Table::filled(Place::default(), nodes + 1),
    };
    sources.for_each(|source| search.best[source] = Some(Rational::ZERO));
    for members in components.sinks_first().rev() {
        let inside = |step| components.of[graph.target(step)] == components.of[members[0]];
        if (members.len() > 1 || graph.leaving(members[0]).any(inside))
            && let Some(cycle) = search.settle(members, inside, budget)?
        {
            return Ok(Err(cycle));
        }
        for step in members.iter().flat_map(|&node| graph.leaving(node)).filter(|&step| !inside(step)) {
            if let Some(weight) = search.improvement(step, budget)? {
                search.record(step, weight);
            }
        }
    }
    Ok(Ok(search))
}

/// A node's place in the preorder list of the current component's tree of best paths.
#[derive(Clone, Copy, Default)]
struct Place {
    previous: Node,
    next: Node,
    /// The depth in the tree. It is 0 for a node that is not in the tree now, and for the root, which is no node of the
    /// graph.
    depth: u32,
    queued: bool,
}

struct BellmanFord<'a> {
    graph: &'a Graph,
    weights: &'a Table<StepId, Rational>,
    best: Table<Node, Option<Rational>>,
    /// The last step of each best path.
    via: PartialMap<Node, StepId>,
    places: Table<Node, Place>,
}

impl BellmanFord<'_> {
    #[inline]
    fn improvement(&self, id: StepId, budget: &Budget) -> Result<Option<Rational>, Limit> {
        let step = self.graph.step(id);
        let Some(before) = &self.best[step.source] else { return Ok(None) };
        budget.spend(1 + before.extra_work())?;
        let weight = before + &self.weights[id];
        Ok(self.best[step.target].as_ref().is_none_or(|best| weight > *best).then_some(weight))
    }

    fn record(&mut self, step: StepId, weight: Rational) {
        let target = self.graph.target(step);
        self.best[target] = Some(weight);
        self.via.insert(target, step);
    }

    /// Finds the best weights within one component, or a positive cycle.
    fn settle(
        &mut self,
        members: &[Node],
        inside: impl Fn(StepId) -> bool,
        budget: &Budget,
    ) -> Result<Option<Vec<StepId>>, Limit> {
        let root = Node::new(self.graph.node_count());
        self.places[root] = Place { previous: root, next: root, ..Place::default() };
        let mut queue = VecDeque::new();
        for &node in members {
            if self.best[node].is_some() {
                self.attach(node, root, &mut queue);
            }
        }
        while let Some(node) = queue.pop_front() {
            self.places[node].queued = false;
            if self.places[node].depth == 0 {
                continue;
            }
            for step in self.graph.leaving(node).filter(|&step| inside(step)) {
                let Some(weight) = self.improvement(step, budget)? else { continue };
                let target = self.graph.target(step);
                if self.withdraw(target, node) {
                    return Ok(Some([self.path(Some(target), node), vec![step]].concat()));
                }
                self.record(step, weight);
                self.attach(target, node, &mut queue);
            }
        }
        Ok(None)
    }

    fn attach(&mut self, node: Node, parent: Node, queue: &mut VecDeque<Node>) {
        let Place { next, depth, .. } = self.places[parent];
        if !self.places[node].queued {
            queue.push_back(node);
        }
        self.places[node] = Place { previous: parent, next, depth: depth + 1, queued: true };
        self.places[parent].next = node;
        self.places[next].previous = node;
    }

    /// Takes `top` and its descendants out of the tree, and tells whether `wanted` is among them.
    fn withdraw(&mut self, top: Node, wanted: Node) -> bool {
        let Place { previous, depth, .. } = self.places[top];
        if depth == 0 {
            return false;
        }
        let mut node = top;
        while node == top || self.places[node].depth > depth {
            if node == wanted {
                return true;
            }
            self.places[node].depth = 0;
            node = self.places[node].next;
        }
        self.places[previous].next = node;
        self.places[node].previous = previous;
        false
    }

    /// The best path to `to`. It begins at `from` if that is given, and otherwise at a source of the search.
    fn path(&self, from: Option<Node>, mut to: Node) -> Vec<StepId> {
        let mut path = Vec::new();
        while Some(to) != from
            && let Some(step) = self.via.get(to)
        {
            path.push(step);
            to = self.graph.step(step).source;
        }
        path.reverse();
        path
    }
}
