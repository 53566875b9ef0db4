//! Ambiguity and functionality over a group: does the end of the square get a label that is not neutral?

use super::labels::{Carrier, Labels};
use super::{PathPair, Stage};
use crate::graph::{END, Node, StepId};
use crate::group::{Group, Weights};
use crate::{Budget, Limit};

/// Keeps up to `room` different delays at each pair.
struct DistinctDelays<'a, G: Group> {
    weights: &'a Weights<G>,
    room: usize,
    /// When looking for a witness: the pairs that can still accept.
    can_accept: Option<&'a [bool]>,
}

impl<G: Group> Carrier for DistinctDelays<'_, G> {
    type Label = G::Element;

    #[inline]
    fn is_open(&self, pair: Node, count: usize) -> bool {
        count < self.room && self.can_accept.is_none_or(|can_accept| can_accept[pair as usize])
    }

    #[inline]
    fn carry(&mut self, delay: &G::Element, sides: [StepId; 2], kept: &[&G::Element]) -> Option<G::Element> {
        Some(self.weights.next_delay(delay, sides)).filter(|next| !kept.contains(&next))
    }

    fn extra_work(&self, delay: &G::Element) -> u64 {
        self.weights.group.extra_work(delay)
    }

    fn is_done(&mut self, pair: Node, delay: &G::Element, _: usize) -> bool {
        pair == END && self.can_accept.is_some() && *delay != self.weights.group.identity()
    }
}

/// Two delays a pair are enough: a step maps different delays to different ones, so one of them ends up not neutral.
pub(super) fn two_values<G: Group>(
    stage: Stage<'_>,
    weights: &Weights<G>,
    budget: &Budget,
) -> Result<Option<PathPair>, Limit> {
    let mut carrier = DistinctDelays { weights, room: 2, can_accept: Some(&stage.shape(budget)?.can_accept) };
    witness(stage, weights.group.identity(), &mut carrier, budget)
}

/// For each of the `wanted` pairs, shortest paths that reach it with different delays: at most `room` of them.
pub(crate) fn sample_delays<G: Group>(
    stage: Stage<'_>,
    weights: &Weights<G>,
    wanted: &[Node],
    room: usize,
    budget: &Budget,
) -> Result<Vec<Vec<PathPair>>, Limit> {
    let mut carrier = DistinctDelays { weights, room, can_accept: None };
    let labels = Labels::spread(stage.pairs, weights.group.identity(), &mut carrier, budget)?;
    let paths = |&pair: &Node| {
        let numbers: Vec<u32> = labels.at(pair).collect();
        numbers.iter().rev().map(|&number| stage.pairs.split(&labels.tree.path(number))).collect()
    };
    Ok(wanted.iter().map(paths).collect())
}

/// The label says whether the two paths have parted.
struct Parted<'a>(&'a [bool]);

impl Carrier for Parted<'_> {
    type Label = bool;

    fn is_open(&self, pair: Node, _: usize) -> bool {
        self.0[pair as usize]
    }

    fn carry(&mut self, parted: &bool, [left, right]: [StepId; 2], kept: &[&bool]) -> Option<bool> {
        Some(*parted || left != right).filter(|next| !kept.contains(&next))
    }

    fn extra_work(&self, _: &bool) -> u64 {
        0
    }

    fn is_done(&mut self, pair: Node, parted: &bool, _: usize) -> bool {
        pair == END && *parted
    }
}

/// Two different accepting paths, on a shortest word.
pub(crate) fn two_runs(stage: Stage<'_>, budget: &Budget) -> Result<Option<PathPair>, Limit> {
    witness(stage, false, &mut Parted(&stage.shape(budget)?.can_accept), budget)
}

/// The two paths at which `carrier` ends its search of the square. An unambiguous stage has none.
pub(super) fn witness<C: Carrier>(
    stage: Stage<'_>,
    start: C::Label,
    carrier: &mut C,
    budget: &Budget,
) -> Result<Option<PathPair>, Limit> {
    if !stage.shape(budget)?.ambiguous {
        return Ok(None);
    }
    let labels = Labels::spread(stage.pairs, start, carrier, budget)?;
    Ok(labels.last.map(|number| stage.pairs.split(&labels.tree.path(number))))
}
