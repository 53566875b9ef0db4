//! The graph of an automaton: letters, but no weights.
//!
//! Initial entries become steps from [`START`] that read [`BEGIN`], and final entries steps to [`END`] that read
//! [`FINISH`]. So there is one initial node and one final node, and no algorithm treats entries as a special case.
//! The paper does the same for final weights, with its end marker (Remark 2.2).

use std::ops::Range;

use super::{Buckets, Digraph, Id, Ids, Table, distances_to, id_type, reachable};
use crate::budget::{Budget, Limit};

/// A letter's number in [`Model::letters`](crate::Model::letters).
pub type Letter = u32;

id_type! {
    /// A node of a [`Graph`].
    pub(crate) Node
}

id_type! {
    /// A step of a [`Graph`].
    pub(crate) StepId
}

pub(crate) const START: Node = Node(0);
pub(crate) const END: Node = Node(1);
/// The first node that is neither the start nor the end.
pub(crate) const FIRST_INNER: Node = Node(2);

pub(crate) const BEGIN: Letter = Letter::MAX - 2;
pub(crate) const EPSILON: Letter = Letter::MAX - 1;
pub(crate) const FINISH: Letter = Letter::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) source: Node,
    pub(crate) letter: Letter,
    pub(crate) target: Node,
}

impl Step {
    /// The letter, unless it is one of the markers.
    #[inline]
    pub(crate) fn reads(self) -> Option<Letter> {
        (self.letter < BEGIN).then_some(self.letter)
    }
}

/// Steps sorted by source, then by letter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Graph {
    first: Table<Node, StepId>,
    steps: Table<StepId, Step>,
}

impl Graph {
    /// Takes steps that are in order already.
    pub(crate) fn new(nodes: usize, steps: Table<StepId, Step>) -> Self {
        debug_assert!(steps.is_sorted_by_key(|step| (step.source, step.letter)));
        let mut first = vec![StepId(0); nodes + 1];
        steps.iter().for_each(|step| first[step.source.index() + 1].0 += 1);
        for node in 0..nodes {
            first[node + 1].0 += first[node].0;
        }
        Self { first: first.into(), steps }
    }

    /// To be called before a graph of this size is sorted or trimmed. Both copy the steps, with their former ids.
    pub(crate) fn ensure_room_to_copy(nodes: usize, steps: usize, budget: &Budget) -> Result<(), Limit> {
        budget.ensure_room(16 * nodes + 2 * (size_of::<Step>() + size_of::<StepId>()) * steps)
    }

    /// Takes steps in any order, and also returns each step's former id.
    pub(crate) fn sorted<Former: Id>(nodes: usize, steps: &Table<Former, Step>) -> (Self, Table<StepId, Former>) {
        let mut former: Table<StepId, Former> = steps.ids().collect();
        former.sort_by_key(|&id| (steps[id].source, steps[id].letter));
        (Self::new(nodes, steps.select(&former)), former)
    }

    #[inline]
    pub(crate) fn step(&self, id: StepId) -> Step {
        self.steps[id]
    }

    pub(crate) fn steps(&self) -> &Table<StepId, Step> {
        &self.steps
    }

    pub(crate) fn into_steps(self) -> Table<StepId, Step> {
        self.steps
    }

    /// The steps from `node` that read `letter`.
    #[inline]
    pub(crate) fn reading(&self, node: Node, letter: Letter) -> Ids<StepId> {
        let Range { start, end } = self.leaving(node).indices();
        let steps = &(*self.steps)[start..end];
        let skipped = steps.partition_point(|step| step.letter < letter);
        let count = steps[skipped..].iter().take_while(|step| step.letter == letter).count();
        Ids::of(start + skipped..start + skipped + count)
    }

    pub(crate) fn is_deterministic(&self) -> bool {
        self.steps.windows(2).all(|pair| (pair[0].source, pair[0].letter) != (pair[1].source, pair[1].letter))
    }

    /// Whether the nodes are in topological order, as they mostly are in word lists and lattices.
    fn leads_forward(&self) -> bool {
        self.steps.iter().all(|step| step.source < step.target || step.target == END)
    }

    /// For each node, whether a path leads from it to the end.
    pub(crate) fn reaches_end(&self) -> Table<Node, bool> {
        // Most steps lead to a later node, so a few backward sweeps over all steps usually find every node. A sweep
        // costs far less than a search, which is the fallback.
        const SWEEPS: usize = 8;
        let mut reaches: Table<Node, bool> = self.nodes().map(|node| node == END).collect();
        for _ in 0..SWEEPS {
            let mut has_grown = false;
            for step in self.steps.iter().rev() {
                if !reaches[step.source] && reaches[step.target] {
                    (reaches[step.source], has_grown) = (true, true);
                }
            }
            if !has_grown || !reaches.contains(&false) {
                return reaches;
            }
        }
        let distances = distances_to(self, END, &Budget::unlimited()).expect("nothing limits it");
        distances.iter().map(|&distance| distance != u32::MAX).collect()
    }

    pub(crate) fn is_acyclic(&self) -> bool {
        if self.leads_forward() {
            return true;
        }
        let mut waiting = Table::filled(0_u32, self.node_count());
        self.steps.iter().for_each(|step| waiting[step.target] += 1);
        let mut ready: Vec<Node> = self.nodes().filter(|&node| waiting[node] == 0).collect();
        while let Some(node) = ready.pop() {
            for target in self.leaving(node).map(|step| self.target(step)) {
                waiting[target] -= 1;
                if waiting[target] == 0 {
                    ready.push(target);
                }
            }
        }
        waiting.iter().all(|&count| count == 0)
    }

    /// The steps that enter each node.
    pub(crate) fn entering(&self) -> Buckets<Node, StepId> {
        Buckets::group(self.node_count(), self.steps.iter().map(|step| step.target))
    }

    /// The same nodes with only the steps that `keep` accepts, and those steps' former ids.
    pub(crate) fn filtered(&self, keep: impl Fn(StepId) -> bool) -> (Self, Table<StepId, StepId>) {
        let kept: Table<StepId, StepId> = self.steps.ids().filter(|&step| keep(step)).collect();
        (Self::new(self.node_count(), self.steps.select(&kept)), kept)
    }

    /// Only the steps that lie on a path from start to end, and their former ids.
    pub(crate) fn trimmed(&self) -> (Self, Table<StepId, StepId>) {
        let (reached, reaches_end) = (reachable(self, START, |_| true), self.reaches_end());
        self.filtered(|id| {
            let step = self.step(id);
            reached[step.source] && reaches_end[step.target]
        })
    }

    /// The letters that a path reads.
    pub(crate) fn letters(&self, path: &[StepId]) -> Vec<Letter> {
        path.iter().filter_map(|&step| self.step(step).reads()).collect()
    }
}

impl Digraph for Graph {
    type Node = Node;
    type Step = StepId;

    fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    fn leaving(&self, node: Node) -> Ids<StepId> {
        Ids { start: self.first[node], end: self.first[node.next()] }
    }

    #[inline]
    fn target(&self, step: StepId) -> Node {
        self.steps[step].target
    }
}
