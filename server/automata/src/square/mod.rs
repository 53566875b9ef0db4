//! The square of an automaton, and the questions that are decided on it.
//!
//! The square is explored in stages of growing size. A conflict in a stage is a conflict in the whole, so a witness
//! near the start is found without the rest. Nothing stored here depends on weights.

mod functionality;
mod labels;
mod pairs;
mod ratio;
mod twinning;

use std::sync::Arc;

pub(crate) use functionality::{sample_delays, two_runs};
pub(crate) use pairs::{Explored, Pairs};
pub(crate) use ratio::Ratios;
use rustc_hash::FxHashMap;
pub(crate) use twinning::Lasso;

use crate::graph::{Components, Digraph, END, Graph, Node, START, StepId, Tree};
use crate::group::{Group, GroupKind, Weights};
use crate::{Budget, Limit};

/// Two paths that read the same letters.
pub(crate) type PathPair = [Vec<StepId>; 2];

/// The weights of a graph, or one part of them, as seen by the questions about the square.
pub(crate) trait Aspect {
    /// Two accepting paths with different values, on a shortest word.
    fn two_values(&self, stage: Stage<'_>, budget: &Budget) -> Result<Option<PathPair>, Limit>;

    /// Whether two accepting paths whose weights have different products also have different values.
    fn tells_apart(&self, _paths: &PathPair) -> bool {
        true
    }

    /// A loop that changes a delay, in a component whose first pair is `wanted`.
    fn drift(&self, stage: Stage<'_>, wanted: &dyn Fn(Node) -> bool, budget: &Budget) -> Result<Option<Lasso>, Limit>;

    /// In an acyclic graph whose steps are in order and stand for `origins`, a path with another value than `path`'s.
    fn rival_path(&self, _: &Graph, _: &[StepId], _: &[StepId], _: &Budget) -> Result<Option<Vec<StepId>>, Limit> {
        Ok(None)
    }

    /// Whether each step's weight follows from its letter, so that no two runs on one word are ever apart.
    fn follows_letters(&self, graph: &Graph) -> bool;

    fn kind(&self) -> GroupKind;
}

impl<G: Group> Aspect for Weights<G> {
    fn two_values(&self, stage: Stage<'_>, budget: &Budget) -> Result<Option<PathPair>, Limit> {
        functionality::two_values(stage, self, budget)
    }

    fn drift(&self, stage: Stage<'_>, wanted: &dyn Fn(Node) -> bool, budget: &Budget) -> Result<Option<Lasso>, Limit> {
        twinning::drift(stage, self, wanted, budget)
    }

    fn rival_path(
        &self,
        graph: &Graph,
        origins: &[StepId],
        path: &[StepId],
        budget: &Budget,
    ) -> Result<Option<Vec<StepId>>, Limit> {
        let extend =
            |value: &G::Element, step: StepId| self.group.extend(value, &self.of[origins[step as usize] as usize]);
        let known = path.iter().fold(self.group.identity(), |value, &step| extend(&value, step));
        let mut tree = Tree::new(self.group.identity());
        let mut kept = vec![Vec::new(); graph.node_count()];
        kept[START as usize].push(0);
        for (id, step) in (0..).zip(graph.steps()) {
            for parent in kept[step.source as usize].clone() {
                let (value, there) = (extend(tree.label(parent), id), &mut kept[step.target as usize]);
                budget.spend(1 + self.group.extra_work(&value))?;
                if there.len() < 2 && there.iter().all(|&other| *tree.label(other) != value) {
                    there.push(tree.push(parent, id, value));
                }
            }
        }
        Ok(kept[END as usize].iter().find(|&&number| *tree.label(number) != known).map(|&number| tree.path(number)))
    }

    fn follows_letters(&self, graph: &Graph) -> bool {
        let mut first = FxHashMap::default();
        graph.steps().iter().zip(&self.of).all(|(step, weight)| *first.entry(step.letter).or_insert(weight) == weight)
    }

    fn kind(&self) -> GroupKind {
        self.group.kind()
    }
}

/// What the structure of one stage tells.
pub(crate) struct Shape {
    extent: pairs::Extent,
    component: Vec<u32>,
    /// The first pair of each component that has a cycle, in the order of discovery.
    entries: Vec<Node>,
    can_accept: Vec<bool>,
    /// Whether two different paths accept one word.
    ambiguous: bool,
}

/// An explored part of a product, with its shape.
#[derive(Clone, Copy)]
pub(crate) struct Stage<'a> {
    pub(crate) pairs: Explored<'a>,
    shape: &'a Shape,
}

impl Stage<'_> {
    pub(crate) fn is_complete(&self) -> bool {
        self.shape.extent.complete
    }
}

impl Shape {
    /// Explores `pairs` up to `quota`, and works out the shape of that much.
    pub(crate) fn explore(pairs: &mut Pairs, quota: u64, budget: &Budget) -> Result<Self, Limit> {
        let extent = pairs.explore(quota, budget)?;
        let pairs = pairs.within(extent);
        let components = Components::find(&pairs, budget)?;
        let mut can_accept = vec![false; pairs.node_count()];
        let mut entries = Vec::new();
        for members in components.sinks_first() {
            budget.spend(members.len() as u64)?;
            let targets = || members.iter().flat_map(|&pair| pairs.leaving(pair)).map(|step| pairs.target(step));
            if members == [END] || targets().any(|target| can_accept[target as usize]) {
                members.iter().for_each(|&pair| can_accept[pair as usize] = true);
            }
            if members.len() > 1 || targets().any(|target| target == members[0]) {
                entries.extend(members.iter().min());
            }
        }
        entries.sort_unstable();
        let ambiguous = (0..pairs.step_count()).any(|step| {
            let [left, right] = pairs.sides(step);
            left != right && can_accept[pairs.target(step) as usize]
        });
        Ok(Self { extent, component: components.of, entries, can_accept, ambiguous })
    }

    pub(crate) fn over<'a>(&'a self, pairs: &'a Pairs) -> Stage<'a> {
        Stage { pairs: pairs.within(self.extent), shape: self }
    }
}

/// The product of a graph with itself, and the stages reached so far.
pub(crate) struct Square {
    pairs: Pairs,
    shapes: Vec<Shape>,
}

impl Square {
    pub(crate) fn new(graph: &Arc<Graph>) -> Self {
        Self { pairs: Pairs::new([graph.clone(), graph.clone()]), shapes: Vec::new() }
    }

    /// This square as that of `graph`, if it is of an equal graph.
    pub(crate) fn moved_to(mut self, graph: &Arc<Graph>) -> Option<Self> {
        self.pairs.move_to(graph).then_some(self)
    }

    /// Roughly what it takes to hold.
    pub(crate) fn bytes(&self) -> usize {
        self.pairs.bytes() + self.shapes.iter().map(|shape| 5 * shape.component.len()).sum::<usize>()
    }

    /// The total work that the square may have done by the end of this turn.
    pub(crate) fn quota(turn: usize) -> u64 {
        // The first is enough for what people type, so those models get shortest witnesses.
        1 << (16 + 2 * turn.min(20))
    }

    /// The stage of this turn. Turns must be asked for in order, though any may be asked for again.
    pub(crate) fn stage(&mut self, turn: usize, budget: &Budget) -> Result<Stage<'_>, Limit> {
        if turn == self.shapes.len() {
            self.shapes.push(Shape::explore(&mut self.pairs, Self::quota(turn), budget)?);
        }
        Ok(self.shapes[turn].over(&self.pairs))
    }

    /// The last stage, if it is the whole square and there are others before it.
    pub(crate) fn shortcut(&self) -> Option<Stage<'_>> {
        let last = self.shapes.last().filter(|shape| shape.extent.complete && self.shapes.len() > 1)?;
        Some(last.over(&self.pairs))
    }
}
