//! A few different delays of some pairs, to show.

use super::labels::{Carrier, Labels};
use super::{PathPair, Stage};
use crate::graph::{Node, StepId};
use crate::group::{Group, Weights};
use crate::{Budget, Limit};

/// Keeps up to `room` different delays at each pair.
struct DistinctDelays<'a, G: Group> {
    weights: &'a Weights<G>,
    room: usize,
}

impl<G: Group> Carrier for DistinctDelays<'_, G> {
    type Label = G::Element;

    fn is_open(&self, _: Node, count: usize) -> bool {
        count < self.room
    }

    fn carry(&mut self, delay: &G::Element, sides: [StepId; 2], kept: &[&G::Element]) -> Option<G::Element> {
        Some(self.weights.next_delay(delay, sides)).filter(|next| !kept.contains(&next))
    }

    fn extra_work(&self, delay: &G::Element) -> u64 {
        self.weights.group.extra_work(delay)
    }

    fn is_done(&mut self, _: Node, _: &G::Element, _: usize) -> bool {
        false
    }
}

/// For each of the `wanted` pairs, shortest paths that reach it with different delays: at most `room` of them.
pub(crate) fn sample_delays<G: Group>(
    stage: Stage<'_>,
    weights: &Weights<G>,
    wanted: &[Node],
    room: usize,
    budget: &Budget,
) -> Result<Vec<Vec<PathPair>>, Limit> {
    let labels = Labels::spread(stage.pairs, weights.group.identity(), &mut DistinctDelays { weights, room }, budget)?;
    let paths = |&pair: &Node| {
        let numbers: Vec<u32> = labels.at(pair).collect();
        numbers.iter().rev().map(|&number| stage.pairs.split(&labels.tree.path(number))).collect()
    };
    Ok(wanted.iter().map(paths).collect())
}
