//! The weighted subsets that have been found, each stored once.

use std::hash::Hash;
use std::ops::Range;

use crate::graph::{Gradual, HashIndex, Id, Node, PartialMap, id_type};

id_type! {
    /// A weighted subset. Like any graph's nodes, they begin with the start and the end.
    pub(crate) SubsetId
}

impl SubsetId {
    pub(super) const START: Self = Self(0);

    /// The subset as a node of the deterministic graph.
    #[inline]
    pub(super) fn node(self) -> Node {
        Node::new(self.index())
    }

    /// The subset that a node of the deterministic graph stands for.
    #[inline]
    pub(crate) fn of(node: Node) -> Self {
        Self::new(node.index())
    }
}

/// The members of all subsets, end to end. Those after the last subset are the one being put together.
pub(super) struct SubsetStore<Element> {
    first: Vec<u32>,
    pub(super) nodes: Vec<Node>,
    pub(super) residuals: Vec<Element>,
    index: HashIndex,
    /// A subset with one member has the neutral residual, so its node alone finds it, without hashing.
    pub(super) singletons: PartialMap<Node, SubsetId>,
    /// For each node, the first subset with several members that has this node as its last. Only the later such subsets
    /// go into `index`, which saves all hashing for an automaton that is a tree.
    by_last_node: PartialMap<Node, SubsetId>,
}

impl<Element: Eq + Hash> SubsetStore<Element> {
    /// For a graph with so many nodes.
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            first: vec![0],
            nodes: Vec::new(),
            residuals: Vec::new(),
            index: HashIndex::default(),
            singletons: PartialMap::new(nodes),
            by_last_node: PartialMap::new(nodes),
        }
    }

    /// Where a subset's members are in `nodes` and `residuals`.
    #[inline]
    pub(super) fn members(&self, subset: SubsetId) -> Range<usize> {
        places(&self.first, subset)
    }

    pub(super) fn count(&self) -> usize {
        self.first.len() - 1
    }

    /// The id of the subset that has only `node`, whose residual is the `neutral` one.
    #[inline]
    pub(super) fn intern_singleton(&mut self, node: Node, neutral: impl FnOnce() -> Element) -> SubsetId {
        self.singletons.get(node).unwrap_or_else(|| {
            let new = SubsetId::new(self.count());
            self.singletons.insert(node, new);
            self.nodes.push(node);
            self.residuals.push(neutral());
            self.first.push_gradually(self.nodes.len() as u32);
            new
        })
    }

    /// The id of the subset being put together, which has several members.
    pub(super) fn intern(&mut self) -> SubsetId {
        let (new, start) = (SubsetId::new(self.count()), self.first[self.count()] as usize);
        let (nodes, residuals) = (&self.nodes[start..], &self.residuals[start..]);
        let is_same = |other| {
            let members = places(&self.first, other);
            self.nodes[members.clone()] == *nodes && self.residuals[members] == *residuals
        };
        let last = nodes[nodes.len() - 1];
        let known = match self.by_last_node.get(last) {
            None => {
                self.by_last_node.insert(last, new);
                new
            }
            Some(first) if is_same(first) => first,
            Some(_) => self.index.intern((nodes, residuals), new, is_same),
        };
        if known == new {
            self.first.push_gradually(self.nodes.len() as u32);
        } else {
            self.nodes.truncate(start);
            self.residuals.truncate(start);
        }
        known
    }
}

#[inline]
fn places(first: &[u32], subset: SubsetId) -> Range<usize> {
    first[subset.index()] as usize..first[subset.index() + 1] as usize
}
