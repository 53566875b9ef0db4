//! A breadth-first search of a product that carries a few labels, such as delays, to each pair.

use smallvec::SmallVec;

use super::Explored;
use crate::graph::{Digraph, Node, START, StepId, Tree, touch};
use crate::{Budget, Limit};

/// How labels travel, and which are worth keeping.
pub(super) trait Carrier {
    type Label;

    /// Whether a pair that holds `count` labels is open to more.
    fn is_open(&self, pair: Node, count: usize) -> bool;

    /// The label after a step, unless it adds nothing to those that the step's target has `kept`.
    fn carry(&mut self, label: &Self::Label, sides: [StepId; 2], kept: &[&Self::Label]) -> Option<Self::Label>;

    fn extra_work(&self, label: &Self::Label) -> u64;

    /// Told of each label that is kept, as the pair's `count`-th. Ends the search by returning true.
    fn is_done(&mut self, pair: Node, label: &Self::Label, count: usize) -> bool;
}

/// The labels that were kept.
pub(super) struct Labels<Label> {
    pub(super) tree: Tree<Label>,
    /// For each pair its latest label's number, and for each label the one before it at that pair; 0 for none.
    latest: Vec<u32>,
    earlier: Vec<u32>,
    /// The label that ended the search.
    pub(super) last: Option<u32>,
}

impl<Label> Labels<Label> {
    pub(super) fn spread(
        pairs: Explored<'_>,
        start: Label,
        carrier: &mut impl Carrier<Label = Label>,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let latest = vec![0; pairs.node_count()];
        let mut labels = Self { tree: Tree::new(start), latest, earlier: vec![0], last: None };
        // Most steps lead to a pair that takes no more labels, and a bit for each pair stays in the cache.
        let mut is_full = Bits::new(pairs.node_count());
        let mut parent = 0;
        while parent < labels.tree.len() {
            if let Some(ahead) = labels.tree.batch(parent) {
                let sources = ahead.filter_map(|number| labels.tree.step(number)).map(|step| pairs.target(step));
                touch(sources.clone().filter_map(|pair| pairs.leaving(pair).next()).map(|step| pairs.target(step)));
                let targets = sources.flat_map(|pair| pairs.leaving(pair)).map(|step| pairs.target(step));
                let latest =
                    targets.filter(|&target| !is_full.get(target)).map(|target| labels.latest[target as usize]);
                touch(latest.map(|number| labels.earlier[number as usize] ^ labels.tree.step(number).unwrap_or(0)));
            }
            let pair = labels.tree.step(parent).map_or(START, |step| pairs.target(step));
            let work = 1 + carrier.extra_work(labels.tree.label(parent));
            for step in pairs.leaving(pair) {
                budget.spend(work)?;
                let target = pairs.target(step);
                if is_full.get(target) {
                    continue;
                }
                let mut kept = SmallVec::<[&Label; 6]>::new();
                labels.at(target).for_each(|number| kept.push(labels.tree.label(number)));
                let count = kept.len();
                if !carrier.is_open(target, count) {
                    is_full.set(target);
                    continue;
                }
                let Some(label) = carrier.carry(labels.tree.label(parent), pairs.sides(step), &kept) else { continue };
                drop(kept);
                let done = carrier.is_done(target, &label, count + 1);
                let number = labels.tree.push(parent, step, label);
                labels.earlier.push(std::mem::replace(&mut labels.latest[target as usize], number));
                if !carrier.is_open(target, count + 1) {
                    is_full.set(target);
                }
                if done {
                    labels.last = Some(number);
                    return Ok(labels);
                }
            }
            parent += 1;
        }
        Ok(labels)
    }

    /// The numbers of a pair's labels, the latest first.
    #[inline]
    pub(super) fn at(&self, pair: Node) -> impl Iterator<Item = u32> {
        let some = |number: u32| (number != 0).then_some(number);
        std::iter::successors(some(self.latest[pair as usize]), move |&number| some(self.earlier[number as usize]))
    }
}

struct Bits(Vec<u64>);

impl Bits {
    fn new(count: usize) -> Self {
        Self(vec![0; count.div_ceil(64)])
    }

    #[inline]
    fn get(&self, index: u32) -> bool {
        self.0[index as usize / 64] >> (index % 64) & 1 == 1
    }

    #[inline]
    fn set(&mut self, index: u32) {
        self.0[index as usize / 64] |= 1 << (index % 64);
    }
}
