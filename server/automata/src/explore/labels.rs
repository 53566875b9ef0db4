//! A breadth-first search of the square that propagates a few labels, such as delays, to each pair.

use smallvec::SmallVec;

use super::pairs::Explored;
use super::{PairId, PairStepId};
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, Id, LabelId, StepId, Table, Tree, prefetch};

/// How labels travel, and which are worth keeping.
pub(crate) trait Propagation {
    type Label;

    /// Whether a pair that holds `count` labels is open to more.
    fn is_open(&self, pair: PairId, count: usize) -> bool;

    /// The label after a step, unless it adds nothing to those that the step's target has `kept`.
    fn next(&mut self, label: &Self::Label, sides: [StepId; 2], kept: &[&Self::Label]) -> Option<Self::Label>;

    fn extra_work(&self, label: &Self::Label) -> u64;

    /// Called for each label that is kept, which is the `count`-th at its pair. Returning true ends the search.
    fn is_done(&mut self, pair: PairId, label: &Self::Label, count: usize) -> bool;
}

/// The labels that were kept.
pub(crate) struct Labels<Label> {
    pub(crate) tree: Tree<PairStepId, Label>,
    /// A linked list of each pair's labels: `latest` has its head, and `earlier` the links. The root's id ends a list.
    latest: Table<PairId, LabelId>,
    earlier: Table<LabelId, LabelId>,
    /// The label that ended the search.
    pub(crate) last: Option<LabelId>,
}

impl<Label> Labels<Label> {
    pub(crate) fn propagate(
        pairs: Explored<'_>,
        start: Label,
        propagation: &mut impl Propagation<Label = Label>,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        budget.ensure_room_for(pairs.node_count(), 5)?;
        let latest = Table::filled(LabelId::ROOT, pairs.node_count());
        let mut labels = Self { tree: Tree::new(start), latest, earlier: vec![LabelId::ROOT].into(), last: None };
        // Most steps lead to a pair that takes no more labels. A bit for each pair tells that, and is small enough to
        // stay in the cache.
        let mut is_full = Bits::new(pairs.node_count());
        let mut parent = LabelId::ROOT;
        while parent < labels.tree.next_id() {
            if let Some(ahead) = labels.tree.batch(parent) {
                let sources = ahead.filter_map(|id| labels.tree.step(id)).map(|step| pairs.target(step));
                prefetch(
                    sources
                        .clone()
                        .filter_map(|pair| pairs.leaving(pair).next())
                        .map(|step| pairs.target(step).index()),
                );
                let targets = sources.flat_map(|pair| pairs.leaving(pair)).map(|step| pairs.target(step));
                let latest = targets.filter(|&target| !is_full.get(target)).map(|target| labels.latest[target]);
                prefetch(latest.map(|id| labels.earlier[id].index() ^ labels.tree.step(id).map_or(0, Id::index)));
            }
            let pair = labels.tree.step(parent).map_or(PairId::START, |step| pairs.target(step));
            let work = 1 + propagation.extra_work(labels.tree.label(parent));
            for step in pairs.leaving(pair) {
                budget.spend(work)?;
                let target = pairs.target(step);
                if is_full.get(target) {
                    continue;
                }
                let mut kept = SmallVec::<[&Label; 6]>::new();
                labels.at(target).for_each(|id| kept.push(labels.tree.label(id)));
                let count = kept.len();
                if !propagation.is_open(target, count) {
                    is_full.set(target);
                    continue;
                }
                let Some(label) = propagation.next(labels.tree.label(parent), pairs.sides(step), &kept) else {
                    continue;
                };
                drop(kept);
                let done = propagation.is_done(target, &label, count + 1);
                let id = labels.tree.push(parent, step, label);
                labels.earlier.push(std::mem::replace(&mut labels.latest[target], id));
                if !propagation.is_open(target, count + 1) {
                    is_full.set(target);
                }
                if done {
                    labels.last = Some(id);
                    return Ok(labels);
                }
            }
            parent = parent.next();
        }
        Ok(labels)
    }

    /// A pair's labels, the latest first.
    #[inline]
    pub(crate) fn at(&self, pair: PairId) -> impl Iterator<Item = LabelId> {
        let some = |id: LabelId| (id != LabelId::ROOT).then_some(id);
        std::iter::successors(some(self.latest[pair]), move |&id| some(self.earlier[id]))
    }
}

struct Bits(Vec<u64>);

impl Bits {
    fn new(count: usize) -> Self {
        Self(vec![0; count.div_ceil(64)])
    }

    #[inline]
    fn get(&self, pair: PairId) -> bool {
        self.0[pair.index() / 64] >> (pair.index() % 64) & 1 == 1
    }

    #[inline]
    fn set(&mut self, pair: PairId) {
        self.0[pair.index() / 64] |= 1 << (pair.index() % 64);
    }
}
