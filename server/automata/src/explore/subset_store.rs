//! The weighted subsets that have been found, each stored once.

use std::hash::Hash;
use std::ops::Range;

use crate::graph::{HashIndex, Id, Node, PartialMap, id_type};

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
        }
    }

    /// Where a subset's members are in `nodes` and `residuals`.
    pub(super) fn members(&self, subset: SubsetId) -> Range<usize> {
        places(&self.first, subset)
    }

    pub(super) fn count(&self) -> usize {
        self.first.len() - 1
    }

    /// The id of the subset being put together.
    pub(super) fn intern(&mut self) -> SubsetId {
        let (new, start) = (SubsetId::new(self.count()), self.first[self.count()] as usize);
        let (nodes, residuals) = (&self.nodes[start..], &self.residuals[start..]);
        let known = if let [node] = *nodes {
            self.singletons.get(node).unwrap_or_else(|| {
                self.singletons.insert(node, new);
                new
            })
        } else {
            self.index.intern((nodes, residuals), new, |other| {
                let members = places(&self.first, other);
                self.nodes[members.clone()] == *nodes && self.residuals[members] == *residuals
            })
        };
        if known == new {
            self.first.push(self.nodes.len() as u32);
        } else {
            self.nodes.truncate(start);
            self.residuals.truncate(start);
        }
        known
    }
}

fn places(first: &[u32], subset: SubsetId) -> Range<usize> {
    first[subset.index()] as usize..first[subset.index() + 1] as usize
}
