//! A few different delays of some pairs, to show.

use super::{Labels, PairId, PathPair, Propagation, Stage, Weights};
use crate::budget::{Budget, Limit};
use crate::graph::{LabelId, StepId};
use crate::weight::Group;

/// Keeps up to `room` different delays at each pair.
struct DistinctDelays<'a, G: Group> {
    weights: &'a Weights<G>,
    room: usize,
}

impl<G: Group> Propagation for DistinctDelays<'_, G> {
    type Label = G::Element;

    fn is_open(&self, _: PairId, count: usize) -> bool {
        count < self.room
    }

    fn next(&mut self, delay: &G::Element, sides: [StepId; 2], kept: &[&G::Element]) -> Option<G::Element> {
        Some(self.weights.next_delay(delay, sides)).filter(|next| !kept.contains(&next))
    }

    fn extra_work(&self, delay: &G::Element) -> u64 {
        self.weights.group.extra_work(delay)
    }

    fn is_done(&mut self, _: PairId, _: &G::Element, _: usize) -> bool {
        false
    }
}

/// For each of the `wanted` pairs, shortest paths that reach it with different delays: at most `room` of them.
pub(crate) fn sample_delays<G: Group>(
    stage: Stage<'_>,
    weights: &Weights<G>,
    wanted: &[PairId],
    room: usize,
    budget: &Budget,
) -> Result<Vec<Vec<PathPair>>, Limit> {
    let labels =
        Labels::propagate(stage.pairs, weights.group.identity(), &mut DistinctDelays { weights, room }, budget)?;
    let paths = |&pair: &PairId| {
        let ids: Vec<LabelId> = labels.at(pair).collect();
        ids.iter().rev().map(|&id| stage.pairs.split(&labels.tree.path(id))).collect()
    };
    Ok(wanted.iter().map(paths).collect())
}
