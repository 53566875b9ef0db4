//! The subsets that have been found, each stored once.

use std::hash::Hash;
use std::ops::Range;

use crate::catalog::Index;
use crate::graph::Node;

/// The members of all subsets, end to end. Those after the last subset are the one being put together.
pub(super) struct Store<Element> {
    first: Vec<u32>,
    pub(super) nodes: Vec<Node>,
    pub(super) owed: Vec<Element>,
    index: Index,
    /// A lone member owes nothing, so its subset's number (plus one) is found without hashing.
    pub(super) singletons: Vec<Node>,
}

impl<Element: Eq + Hash> Store<Element> {
    /// For a graph with so many nodes.
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            first: vec![0],
            nodes: Vec::new(),
            owed: Vec::new(),
            index: Index::default(),
            singletons: vec![0; nodes],
        }
    }

    pub(super) fn members(&self, subset: Node) -> Range<usize> {
        places(&self.first, subset)
    }

    pub(super) fn count(&self) -> Node {
        self.first.len() as Node - 1
    }

    /// The number of the subset being put together.
    pub(super) fn intern(&mut self) -> Node {
        let (new, start) = (self.count(), self.first[self.count() as usize] as usize);
        let (nodes, owed) = (&self.nodes[start..], &self.owed[start..]);
        let known = if let [node] = nodes {
            let entry = &mut self.singletons[*node as usize];
            if *entry == 0 {
                *entry = new + 1;
            }
            *entry - 1
        } else {
            self.index.number((nodes, owed), new, |other| {
                let members = places(&self.first, other);
                self.nodes[members.clone()] == *nodes && self.owed[members] == *owed
            })
        };
        if known == new {
            self.first.push(self.nodes.len() as u32);
        } else {
            self.nodes.truncate(start);
            self.owed.truncate(start);
        }
        known
    }
}

fn places(first: &[u32], subset: Node) -> Range<usize> {
    first[subset as usize] as usize..first[subset as usize + 1] as usize
}
