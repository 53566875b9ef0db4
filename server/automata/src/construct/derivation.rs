//! The one way to build an automaton from others, which records for each new edge the edges that it came from.
//!
//! A construction adds its steps to a [`Derivation`], each with the steps of the parts that it stands for, and finishes
//! it as a graph or as a model. A part's [`Encoding`] leads on from its steps to the edges that the user wrote.

use crate::budget::{Budget, Limit};
use crate::graph::{END, Gradual, Graph, Id, Node, START, Step, StepId, Table};
use crate::model::{EdgeId, Model, ModelBuilder};
use crate::normal::{Encoding, edge_of, node_of};
use crate::weight::Weight;

/// A step of one of the parts.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub(super) part: u32,
    pub(super) step: StepId,
}

impl Origin {
    /// The origin of a step, in a construction that has only one part.
    pub(super) fn sole(step: StepId) -> Self {
        Self { part: 0, step }
    }
}

/// The origins of each step of a result. A model's edges are numbered as those steps.
#[derive(Default)]
pub(crate) struct Origins {
    /// Where each step's origins end.
    ends: Vec<u32>,
    origins: Vec<Origin>,
}

impl Origins {
    /// Records the origins of the next step.
    #[inline]
    fn push(&mut self, origins: impl IntoIterator<Item = Origin>) -> Result<(), Limit> {
        origins.into_iter().for_each(|origin| self.origins.push_gradually(origin));
        self.ends.push_gradually(u32::try_from(self.origins.len()).map_err(|_| Limit::Memory)?);
        Ok(())
    }

    /// For a result that was built from one `earlier` result: the origins in the parts of that earlier result.
    pub(super) fn through(&self, earlier: &Self, budget: &Budget) -> Result<Self, Limit> {
        let mut traced = Self::default();
        for step in (0..self.ends.len()).map(StepId::new) {
            budget.spend(1)?;
            traced.push(self.of(step).iter().flat_map(|origin| earlier.of(origin.step)).copied())?;
        }
        Ok(traced)
    }

    #[inline]
    pub(super) fn of(&self, step: StepId) -> &[Origin] {
        let start = step.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.origins[start as usize..self.ends[step.index()] as usize]
    }

    /// The parts' edges that an edge of the result came from, each with its part's place in `parts`.
    pub(crate) fn edges(&self, edge: EdgeId, parts: &[&Encoding]) -> impl Iterator<Item = (usize, EdgeId)> {
        self.of(StepId::new(edge as usize)).iter().flat_map(|origin| {
            let part = origin.part as usize;
            parts[part].edges(origin.step).iter().map(move |&edge| (part, edge))
        })
    }
}

/// An automaton under construction.
#[derive(Default)]
pub(super) struct Derivation {
    steps: Table<StepId, Step>,
    origins: Origins,
}

impl Derivation {
    #[inline]
    pub(super) fn add(&mut self, step: Step, origins: impl IntoIterator<Item = Origin>) -> Result<(), Limit> {
        self.steps.push(step);
        self.origins.push(origins)
    }

    pub(super) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Only the steps on a path from start to end. They must have been added by source, then by letter.
    pub(super) fn trimmed(self, nodes: usize, budget: &Budget) -> Result<Self, Limit> {
        Graph::ensure_room_to_copy(nodes, self.steps.len(), budget)?;
        let (mut trimmed, count) = (Self::default(), self.steps.len());
        let (graph, kept) = Graph::new(nodes, self.steps).trimmed();
        if kept.len() == count {
            return Ok(Self { steps: graph.into_steps(), ..self });
        }
        budget.ensure_room(size_of_val(&*self.origins.origins) + kept.len() * (size_of::<Step>() + 4))?;
        for (&step, former) in graph.steps().iter().zip(kept) {
            trimmed.add(step, self.origins.of(former).iter().copied())?;
        }
        Ok(trimmed)
    }

    /// Makes `states`, in this order, the only nodes beside the start and the end. There were `nodes` before.
    pub(super) fn renumber(&mut self, nodes: usize, states: &[Node]) {
        let mut new = Table::filled(START, nodes);
        new[END] = END;
        (0..).zip(states).for_each(|(state, &node)| new[node] = node_of(state));
        for step in self.steps.iter_mut() {
            (step.source, step.target) = (new[step.source], new[step.target]);
        }
    }

    /// The steps must have been added by source, then by letter.
    pub(super) fn into_graph(self, nodes: usize) -> (Graph, Origins) {
        (Graph::new(nodes, self.steps), self.origins)
    }

    /// `builder` must have no edges yet, and a name for each node but the start and the end.
    pub(super) fn into_model(
        self,
        mut builder: ModelBuilder,
        mut weight: impl FnMut(StepId, &[Origin]) -> Result<Weight, Limit>,
        budget: &Budget,
    ) -> Result<(Model, Origins), Limit> {
        builder.ensure_room_for(self.steps.len(), budget)?;
        builder.reserve(self.steps.len());
        for (id, &step) in self.steps.entries() {
            budget.spend(1)?;
            let weight = weight(id, self.origins.of(id))?;
            builder.add(edge_of(step), weight).expect("a construction keeps to the weights that its measure allows");
        }
        Ok((builder.finish(), self.origins))
    }
}

/// The nodes of some steps but the start and the end, in the order in which they first appear. All are below `nodes`.
pub(super) fn inner_nodes(steps: impl Iterator<Item = Step>, nodes: usize) -> Vec<Node> {
    let mut seen = Table::filled(false, nodes);
    let ends = steps.flat_map(|step| [step.source, step.target]);
    ends.filter(|&node| node > END && !std::mem::replace(&mut seen[node], true)).collect()
}
