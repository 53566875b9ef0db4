//! The tree of a breadth-first search, which is also its queue.

use super::{BATCH, CACHED, Id, Ids, Table, id_type};

id_type! {
    /// A label in a [`Tree`]. Labels are numbered in the order of their arrival.
    pub(crate) LabelId
}

impl LabelId {
    pub(crate) const ROOT: Self = Self(0);
}

struct Branch<Step, Label> {
    label: Label,
    step: Step,
    parent: LabelId,
}

/// The labels that a search has kept, each with the step that brought it.
pub(crate) struct Tree<Step, Label>(Table<LabelId, Branch<Step, Label>>);

impl<Step: Id, Label> Tree<Step, Label> {
    pub(crate) fn new(root: Label) -> Self {
        Self(vec![Branch { label: root, step: Step::new(0), parent: LabelId::ROOT }].into())
    }

    /// The id that the next label will get.
    #[inline]
    pub(crate) fn next_id(&self) -> LabelId {
        self.0.next_id()
    }

    pub(crate) fn ids(&self) -> Ids<LabelId> {
        self.0.ids()
    }

    #[inline]
    pub(crate) fn push(&mut self, parent: LabelId, step: Step, label: Label) -> LabelId {
        self.0.push(Branch { label, step, parent })
    }

    #[inline]
    pub(crate) fn label(&self, id: LabelId) -> &Label {
        &self.0[id].label
    }

    /// The step that brought a label; `None` for the root.
    #[inline]
    pub(crate) fn step(&self, id: LabelId) -> Option<Step> {
        (id != LabelId::ROOT).then(|| self.0[id].step)
    }

    /// The labels whose data is worth a [`prefetch`](super::prefetch) now. There are some only if a batch starts at
    /// `next`, and the tree is too large for the cache.
    #[inline]
    pub(crate) fn batch(&self, next: LabelId) -> Option<Ids<LabelId>> {
        let (start, count) = (next.index(), self.0.len());
        (count > CACHED && start.is_multiple_of(BATCH)).then(|| Ids::of(start..count.min(start + BATCH)))
    }

    /// A label, its parent's label, and so on up to the root's.
    pub(crate) fn ancestry(&self, id: LabelId) -> impl Iterator<Item = &Label> {
        let parent = |&id: &LabelId| (id != LabelId::ROOT).then(|| self.0[id].parent);
        std::iter::successors(Some(id), parent).map(|id| self.label(id))
    }

    /// The steps from the root to a label.
    pub(crate) fn path(&self, mut id: LabelId) -> Vec<Step> {
        let mut path = Vec::new();
        while let Some(step) = self.step(id) {
            path.push(step);
            id = self.0[id].parent;
        }
        path.reverse();
        path
    }
}
