//! The square of an automaton, and the questions that are decided on it.
//!
//! The square is explored in stages of growing size. A conflict in a stage is a conflict in the whole, so a witness
//! near the start is found without the rest. Nothing stored here depends on weights.

mod agreement;
mod functionality;
mod labels;
mod numbering;
mod pairs;
mod ratio;
mod samples;
mod shape;
mod twinning;

use std::cell::OnceCell;
use std::sync::Arc;

pub(crate) use functionality::two_runs;
pub(crate) use pairs::{Explored, Pairs};
pub(crate) use ratio::Ratios;
use rustc_hash::FxHashMap;
pub(crate) use samples::sample_delays;
use shape::Shape;
pub(crate) use twinning::Lasso;

use crate::graph::{Graph, Node, StepId};
use crate::group::{Group, GroupKind, Weights};
use crate::{Budget, Limit};

/// Two paths that read the same letters.
pub(crate) type PathPair = [Vec<StepId>; 2];

/// The weights of a graph, or one part of them, as seen by the questions about the square.
pub(crate) trait Aspect {
    /// Whether each pair has one delay and the end the neutral one, so that the stage has no conflict of either kind.
    fn has_one_delay(&self, stage: Stage<'_>, budget: &Budget) -> Result<bool, Limit>;

    /// Two accepting paths with different values, on a shortest word.
    fn two_values(&self, stage: Stage<'_>, budget: &Budget) -> Result<Option<PathPair>, Limit>;

    /// Whether two accepting paths whose weights have different products also have different values.
    fn tells_apart(&self, _paths: &PathPair) -> bool {
        true
    }

    /// The first pair of a component, if it is `wanted`, and a loop from there that changes a delay.
    fn drift(
        &self,
        stage: Stage<'_>,
        wanted: &dyn Fn(Node) -> bool,
        budget: &Budget,
    ) -> Result<Option<(Node, Lasso)>, Limit>;

    /// A loop that changes a delay, on the way of two paths that read the same letters.
    fn drift_along(&self, graph: &Graph, paths: [&[StepId]; 2], budget: &Budget) -> Result<Option<Lasso>, Limit>;

    /// Whether each step's weight follows from its letter, so that no two runs on one word are ever apart.
    fn follows_letters(&self, graph: &Graph) -> bool;

    fn kind(&self) -> GroupKind;
}

impl<G: Group> Aspect for Weights<G> {
    fn has_one_delay(&self, stage: Stage<'_>, budget: &Budget) -> Result<bool, Limit> {
        agreement::has_one_delay(stage.pairs, self, budget)
    }

    fn two_values(&self, stage: Stage<'_>, budget: &Budget) -> Result<Option<PathPair>, Limit> {
        functionality::two_values(stage, self, budget)
    }

    fn drift(
        &self,
        stage: Stage<'_>,
        wanted: &dyn Fn(Node) -> bool,
        budget: &Budget,
    ) -> Result<Option<(Node, Lasso)>, Limit> {
        twinning::drift(stage, self, wanted, budget)
    }

    fn drift_along(&self, graph: &Graph, paths: [&[StepId]; 2], budget: &Budget) -> Result<Option<Lasso>, Limit> {
        twinning::drift_along(graph, self, paths, budget)
    }

    fn follows_letters(&self, graph: &Graph) -> bool {
        let mut first = FxHashMap::default();
        graph.steps().iter().zip(&self.of).all(|(step, weight)| *first.entry(step.letter).or_insert(weight) == weight)
    }

    fn kind(&self) -> GroupKind {
        self.group.kind()
    }
}

/// An explored part of a square.
#[derive(Clone, Copy)]
pub(crate) struct Stage<'a> {
    pub(crate) pairs: Explored<'a>,
    shape: &'a OnceCell<Shape>,
}

impl<'a> Stage<'a> {
    pub(crate) fn is_complete(&self) -> bool {
        self.pairs.is_complete()
    }

    pub(crate) fn has_shape(&self) -> bool {
        self.shape.get().is_some()
    }

    /// Worked out when it is first needed, since that costs more than exploring did.
    fn shape(&self, budget: &Budget) -> Result<&'a Shape, Limit> {
        if let Some(shape) = self.shape.get() {
            return Ok(shape);
        }
        Shape::of(self.pairs, budget).map(|shape| self.shape.get_or_init(|| shape))
    }
}

/// The product of a graph with itself, and the stages reached so far.
pub(crate) struct Square {
    pairs: Pairs,
    stages: Vec<(pairs::Extent, OnceCell<Shape>)>,
    /// Two accepting paths on one word, or that there are none, once that is known.
    pub(crate) ambiguity: Option<Option<PathPair>>,
    /// For each kind of question, whether it last found a witness here. That only says where to look first.
    pub(crate) said_no: [bool; 3],
}

impl Square {
    pub(crate) fn new(graph: &Arc<Graph>) -> Self {
        Self {
            pairs: Pairs::new([graph.clone(), graph.clone()]),
            stages: Vec::new(),
            ambiguity: None,
            said_no: [false; 3],
        }
    }

    /// This square as that of `graph`, if it is of an equal graph.
    pub(crate) fn moved_to(mut self, graph: &Arc<Graph>) -> Option<Self> {
        self.pairs.move_to(graph).then_some(self)
    }

    /// Roughly what it takes to hold.
    pub(crate) fn bytes(&self) -> usize {
        self.pairs.bytes() + self.stages.iter().filter_map(|(_, shape)| Some(shape.get()?.bytes())).sum::<usize>()
    }

    /// The total work that the square may have done by the end of this turn.
    pub(crate) fn quota(turn: usize) -> u64 {
        // The first is enough for what people type, so those models get shortest witnesses.
        1 << (16 + 2 * turn.min(20))
    }

    /// The stage of this turn. Turns must be asked for in order, though any may be asked for again.
    pub(crate) fn stage(&mut self, turn: usize, budget: &Budget) -> Result<Stage<'_>, Limit> {
        if turn == self.stages.len() {
            self.stages.push((self.pairs.explore(Self::quota(turn), budget)?, OnceCell::new()));
        }
        let (extent, shape) = &self.stages[turn];
        Ok(Stage { pairs: self.pairs.within(*extent), shape })
    }

    /// The last stage, if it is the whole square and there are others before it.
    pub(crate) fn shortcut(&self) -> Option<Stage<'_>> {
        let (extent, shape) = self.stages.last().filter(|(extent, _)| extent.complete && self.stages.len() > 1)?;
        Some(Stage { pairs: self.pairs.within(*extent), shape })
    }
}
