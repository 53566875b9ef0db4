//! The weights that one question is about.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashMap;

use super::one_delay::has_one_delay;
use super::subsets::Meeting;
use super::{Findings, Stage, Weights};
use crate::budget::{Budget, Limit};
use crate::graph::Graph;
use crate::weight::Group;

/// One factor of the group that the subsets are built over. A weighted transducer has two: its outputs and its numbers.
/// Any other automaton has one, which is the whole group.
pub(crate) struct Factor<G: Group> {
    pub(crate) weights: Arc<Weights<G>>,
    /// True for the outputs of a weighted transducer: runs that differ only in their numbers agree in this factor.
    ignores_differences: bool,
    /// Set once every pair of the whole square is known to have one delay.
    has_one_delay: AtomicBool,
}

impl<G: Group> Factor<G> {
    pub(crate) fn new(weights: Arc<Weights<G>>) -> Self {
        Self { weights, ignores_differences: false, has_one_delay: AtomicBool::new(false) }
    }

    /// The outputs of a weighted transducer. The subsets are shared with the other factor, and so carry the numbers
    /// too.
    pub(crate) fn beside_numbers(weights: Arc<Weights<G>>) -> Self {
        Self { ignores_differences: true, ..Self::new(weights) }
    }

    /// Whether each step's weight follows from its letter. All runs on one word then have the same weights, so the
    /// automaton is functional and twinned.
    pub(crate) fn follows_letters(&self, graph: &Graph) -> bool {
        let (mut first, mut steps) = (FxHashMap::default(), graph.steps().iter().zip(self.weights.of.iter()));
        steps.all(|(step, weight)| *first.entry(step.letter).or_insert(weight) == weight)
    }

    /// Whether an earlier pass over the whole square has shown that the automaton is functional and twinned.
    pub(crate) fn is_known_to_have_one_delay(&self) -> bool {
        self.has_one_delay.load(Ordering::Relaxed)
    }

    /// Whether one pass shows that a stage has no witness against functionality or twinning.
    pub(crate) fn is_consistent_on(&self, stage: Stage<'_>, budget: &Budget) -> Result<bool, Limit> {
        let holds = has_one_delay(stage.pairs, &self.weights, budget)?;
        self.has_one_delay.fetch_or(holds && stage.is_complete(), Ordering::Relaxed);
        Ok(holds)
    }

    /// The meetings of runs that may differ in this factor.
    pub(crate) fn conflicts(&self, findings: Findings) -> impl Iterator<Item = Meeting> {
        findings.difference.filter(|_| !self.ignores_differences).into_iter().chain(findings.clash)
    }
}
