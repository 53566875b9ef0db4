//! The subset construction without weights, built only as far as it is asked for. The graph may have ε-steps.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, EPSILON, Graph, Interner, Letter, Node, START, Table};

/// A set's number in [`NodeSets`].
pub(crate) type SetId = u32;

/// The sets of nodes that words reach. A set leaves out the nodes that have only ε-steps, as they add nothing to it.
pub(crate) struct NodeSets<'a> {
    graph: &'a Graph,
    sets: Interner<SetId, (), Node>,
    successors: FxHashMap<(SetId, Letter), SetId>,
    is_reached: Table<Node, bool>,
}

impl<'a> NodeSets<'a> {
    pub(crate) const EMPTY: SetId = 0;
    /// The set of the start alone, from which words are read with their markers.
    pub(crate) const FIRST: SetId = 1;

    pub(crate) fn new(graph: &'a Graph) -> Self {
        let mut sets = Interner::new();
        sets.intern((), &[]);
        sets.intern((), &[START]);
        Self { graph, sets, successors: FxHashMap::default(), is_reached: Table::filled(false, graph.node_count()) }
    }

    /// A set's nodes, in order.
    pub(crate) fn nodes(&self, set: SetId) -> &[Node] {
        self.sets.list(set)
    }

    /// The set after one more letter. `None` is a letter that the graph lacks.
    pub(crate) fn after(&mut self, set: SetId, letter: Option<Letter>, budget: &Budget) -> Result<SetId, Limit> {
        let Some(letter) = letter else { return Ok(Self::EMPTY) };
        if let Some(&known) = self.successors.get(&(set, letter)) {
            return Ok(known);
        }
        let (graph, mut reached) = (self.graph, Vec::new());
        let targets = |node: Node, letter: Letter| graph.reading(node, letter).map(|step| graph.target(step));
        let mut pending = Vec::from_iter(self.nodes(set).iter().flat_map(|&node| targets(node, letter)));
        let mut work = 1 + self.nodes(set).len() as u64;
        while let Some(node) = pending.pop() {
            work += 1;
            if !std::mem::replace(&mut self.is_reached[node], true) {
                reached.push(node);
                pending.extend(targets(node, EPSILON));
            }
        }
        reached.iter().for_each(|&node| self.is_reached[node] = false);
        budget.spend(work)?;
        reached.retain(|&node| node == END || graph.leaving(node).len() > graph.reading(node, EPSILON).len());
        reached.sort_unstable();
        budget.ensure_room_to_insert::<((SetId, Letter), SetId)>(self.successors.len(), self.successors.capacity())?;
        let next = self.sets.intern((), &reached);
        self.successors.insert((set, letter), next);
        Ok(next)
    }
}
