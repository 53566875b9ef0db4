//! The unweighted shape that every algorithm walks.
//!
//! Initial entries become steps from [`START`] that read [`BEGIN`], and final entries steps to [`END`] that read
//! [`FINISH`]. So there is one initial node and one final node, and no algorithm treats entries as a special case.

mod cache;
mod components;
mod partition;
mod search;
mod tree;

use std::ops::Range;

pub(crate) use cache::{BATCH, CACHED, touch};
pub(crate) use components::Components;
pub(crate) use partition::equivalent_nodes;
pub(crate) use search::{distances_to, reachable, shortest_path};
pub(crate) use tree::Tree;

use crate::buckets::Buckets;
use crate::{Budget, Letter, Limit};

pub(crate) type Node = u32;
pub(crate) type StepId = u32;

pub(crate) const START: Node = 0;
pub(crate) const END: Node = 1;

pub(crate) const BEGIN: Letter = Letter::MAX - 2;
pub(crate) const EPSILON: Letter = Letter::MAX - 1;
pub(crate) const FINISH: Letter = Letter::MAX;

/// Numbered nodes whose steps are numbered consecutively.
pub(crate) trait Digraph {
    fn node_count(&self) -> usize;
    fn leaving(&self, node: Node) -> Range<StepId>;
    fn target(&self, step: StepId) -> Node;

    /// Where a node's steps lead, once the budget has paid for following them.
    #[inline]
    fn follow(&self, node: Node, budget: &Budget) -> Result<impl Iterator<Item = Node>, Limit> {
        let steps = self.leaving(node);
        budget.spend(1 + steps.len() as u64).map(|()| steps.map(|step| self.target(step)))
    }
}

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
    first: Vec<StepId>,
    steps: Vec<Step>,
}

impl Graph {
    /// Takes steps that are in order already.
    pub(crate) fn new(nodes: usize, steps: Vec<Step>) -> Self {
        debug_assert!(steps.is_sorted_by_key(|step| (step.source, step.letter)));
        let mut first = vec![0; nodes + 1];
        steps.iter().for_each(|step| first[step.source as usize + 1] += 1);
        for node in 0..nodes {
            first[node + 1] += first[node];
        }
        Self { first, steps }
    }

    /// Takes steps in any order, and also returns each new step's position in `steps`.
    pub(crate) fn sorted(nodes: usize, steps: &[Step]) -> (Self, Vec<u32>) {
        let mut order: Vec<u32> = (0..steps.len() as u32).collect();
        order.sort_by_key(|&index| (steps[index as usize].source, steps[index as usize].letter));
        (Self::new(nodes, order.iter().map(|&index| steps[index as usize]).collect()), order)
    }

    #[inline]
    pub(crate) fn step(&self, id: StepId) -> Step {
        self.steps[id as usize]
    }

    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The steps from `node` that read `letter`.
    #[inline]
    pub(crate) fn reading(&self, node: Node, letter: Letter) -> Range<StepId> {
        let Range { start, end } = self.leaving(node);
        let steps = &self.steps[start as usize..end as usize];
        let skipped = steps.partition_point(|step| step.letter < letter);
        let count = steps[skipped..].iter().take_while(|step| step.letter == letter).count();
        start + skipped as u32..start + (skipped + count) as u32
    }

    pub(crate) fn is_deterministic(&self) -> bool {
        self.steps.windows(2).all(|pair| (pair[0].source, pair[0].letter) != (pair[1].source, pair[1].letter))
    }

    /// Whether the nodes are in topological order, as they mostly are in word lists and lattices.
    fn leads_forward(&self) -> bool {
        self.steps.iter().all(|step| step.source < step.target || step.target == END)
    }

    /// For each node, whether a path leads from it to the end.
    pub(crate) fn reaches_end(&self) -> Vec<bool> {
        if !self.leads_forward() {
            let distances = distances_to(self, END, &Budget::unlimited()).expect("nothing limits it");
            return distances.iter().map(|&distance| distance != u32::MAX).collect();
        }
        let mut reaches: Vec<bool> = (0..self.node_count() as Node).map(|node| node == END).collect();
        self.steps.iter().rev().for_each(|step| reaches[step.source as usize] |= reaches[step.target as usize]);
        reaches
    }

    pub(crate) fn is_acyclic(&self) -> bool {
        if self.leads_forward() {
            return true;
        }
        let mut waiting = vec![0_u32; self.node_count()];
        self.steps.iter().for_each(|step| waiting[step.target as usize] += 1);
        let mut ready: Vec<Node> = (0..self.node_count() as Node).filter(|&node| waiting[node as usize] == 0).collect();
        while let Some(node) = ready.pop() {
            for target in self.leaving(node).map(|step| self.target(step)) {
                waiting[target as usize] -= 1;
                if waiting[target as usize] == 0 {
                    ready.push(target);
                }
            }
        }
        waiting.iter().all(|&count| count == 0)
    }

    /// The steps that enter each node.
    pub(crate) fn entering(&self) -> Buckets {
        Buckets::group(self.node_count(), self.steps.iter().map(|step| step.target))
    }

    /// The same nodes with only the steps that `keep` accepts, and those steps' former numbers.
    pub(crate) fn filtered(&self, keep: impl Fn(StepId) -> bool) -> (Self, Vec<StepId>) {
        let kept: Vec<StepId> = (0..self.steps.len() as StepId).filter(|&step| keep(step)).collect();
        (Self::new(self.node_count(), kept.iter().map(|&step| self.step(step)).collect()), kept)
    }

    /// Only the steps that lie on a path from start to end, and their former numbers.
    pub(crate) fn trimmed(&self) -> (Self, Vec<StepId>) {
        let (reached, reaches_end) = (reachable(self, START, |_| true), self.reaches_end());
        self.filtered(|id| {
            let step = self.step(id);
            reached[step.source as usize] && reaches_end[step.target as usize]
        })
    }

    /// The letters that a path reads.
    pub(crate) fn letters(&self, path: &[StepId]) -> Vec<Letter> {
        path.iter().filter_map(|&step| self.step(step).reads()).collect()
    }
}

impl Digraph for Graph {
    fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    fn leaving(&self, node: Node) -> Range<StepId> {
        self.first[node as usize]..self.first[node as usize + 1]
    }

    #[inline]
    fn target(&self, step: StepId) -> Node {
        self.steps[step as usize].target
    }
}

/// The items at these positions.
pub(crate) fn select<T: Clone>(items: &[T], positions: &[u32]) -> Vec<T> {
    positions.iter().map(|&position| items[position as usize].clone()).collect()
}
