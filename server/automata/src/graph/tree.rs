//! The tree of a breadth-first search, which is also its queue.

use std::ops::Range;

use super::{BATCH, CACHED, StepId};

struct Branch<Label> {
    label: Label,
    step: StepId,
    parent: u32,
}

/// Labels numbered in the order of their arrival, each with the step that brought it. The root is number 0.
pub(crate) struct Tree<Label>(Vec<Branch<Label>>);

impl<Label> Tree<Label> {
    pub(crate) fn new(root: Label) -> Self {
        Self(vec![Branch { label: root, step: 0, parent: 0 }])
    }

    #[inline]
    pub(crate) fn len(&self) -> u32 {
        self.0.len() as u32
    }

    /// Adds a label, and returns its number.
    #[inline]
    pub(crate) fn push(&mut self, parent: u32, step: StepId, label: Label) -> u32 {
        self.0.push(Branch { label, step, parent });
        self.len() - 1
    }

    #[inline]
    pub(crate) fn label(&self, number: u32) -> &Label {
        &self.0[number as usize].label
    }

    /// The step that brought a label; `None` for the root.
    #[inline]
    pub(crate) fn step(&self, number: u32) -> Option<StepId> {
        (number != 0).then(|| self.0[number as usize].step)
    }

    /// The labels to [`touch`](super::touch) for, if a batch starts at `next` and the tree has outgrown the cache.
    #[inline]
    pub(crate) fn batch(&self, next: u32) -> Option<Range<u32>> {
        (self.0.len() > CACHED && (next as usize).is_multiple_of(BATCH))
            .then(|| next..self.len().min(next + BATCH as u32))
    }

    /// The steps from the root to a label.
    pub(crate) fn path(&self, mut number: u32) -> Vec<StepId> {
        let mut path = Vec::new();
        while let Some(step) = self.step(number) {
            path.push(step);
            number = self.0[number as usize].parent;
        }
        path.reverse();
        path
    }
}
