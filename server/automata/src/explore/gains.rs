//! An automaton's numbers, turned so that more is better. The attempts for non-functional automata all work on these.

use crate::graph::{BEGIN, Digraph, END, FINISH, Graph, Node, START, Step, StepId, Table};
use crate::normal::{Normal, NormalGraph};
use crate::weight::{Combine, Measure, Rational};

/// A graph in which a path gains Σ λᵏwₖ, and a word as much as its best path. Without a discount, λ is 1.
#[derive(Clone)]
pub(crate) struct Gains {
    pub(crate) graph: NormalGraph,
    pub(crate) of: Table<StepId, Rational>,
    /// Empty except under `ratio`, where a gain is a reward.
    pub(crate) costs: Table<StepId, Rational>,
    pub(crate) discount: Option<Rational>,
}

impl Gains {
    /// Under `Combine::Min` the numbers are negated.
    pub(crate) fn new(normal: &Normal, better: Combine) -> Self {
        let measure = normal.model.measure();
        Self {
            graph: normal.graph().clone(),
            of: normal.numbers().into_iter().map(|number| better.orient(number)).collect(),
            costs: if *measure == Measure::Ratio { normal.costs() } else { Table::default() },
            discount: if let Measure::Dsum(discount) = measure { Some(discount.clone()) } else { None },
        }
    }

    /// A graph on which nothing is gained.
    pub(crate) fn none(graph: &NormalGraph, discount: Option<Rational>) -> Self {
        let of = Table::filled(Rational::ZERO, graph.steps().len());
        Self { graph: graph.clone(), of, costs: Table::default(), discount }
    }

    pub(crate) fn size(&self) -> usize {
        self.of.len()
    }

    #[inline]
    pub(crate) fn cost(&self, step: StepId) -> &Rational {
        static NONE: Rational = Rational::ZERO;
        self.costs.get(step).unwrap_or(&NONE)
    }

    /// The greatest size of a gain or a cost.
    pub(crate) fn largest(&self) -> Rational {
        self.of.iter().chain(self.costs.iter()).map(Rational::abs).max().unwrap_or_default()
    }

    /// Converts an amount from the units of one step to those of the step before it, by multiplying it by λ.
    #[inline]
    pub(crate) fn earlier(&self, amount: &Rational) -> Rational {
        self.discount.as_ref().map_or_else(|| amount.clone(), |discount| amount * discount)
    }

    /// Converts an amount from the units of one step to those of the step after it, by dividing it by λ.
    #[inline]
    pub(crate) fn later(&self, amount: &Rational) -> Rational {
        self.discount.as_ref().map_or_else(|| amount.clone(), |discount| amount / discount)
    }

    /// The gains on another graph, each of whose steps stands for the step `origin` of this one.
    pub(crate) fn carried_to(&self, graph: &Graph, origin: impl Fn(StepId) -> StepId) -> Self {
        let (graph, kept) = NormalGraph::trim(graph);
        let origins: Table<StepId, StepId> = kept.into_iter().map(origin).collect();
        let costs = if self.costs.is_empty() { Table::default() } else { self.costs.select(&origins) };
        Self { graph, of: self.of.select(&origins), costs, discount: self.discount.clone() }
    }

    /// The graph with only the best of any steps that have the same source, letter, target and cost. No word's gain
    /// changes.
    pub(crate) fn without_worse_parallels(&self) -> Self {
        let shape = |id: StepId| {
            let Step { source, letter, target } = self.graph.step(id);
            (source, letter, target, self.cost(id))
        };
        let mut kept = Vec::from_iter(self.of.ids());
        kept.sort_by(|&a, &b| (shape(a), &self.of[b]).cmp(&(shape(b), &self.of[a])));
        kept.dedup_by_key(|id| shape(*id));
        let kept = Table::<StepId, StepId>::from(kept);
        self.carried_to(&Graph::new(self.graph.node_count(), self.graph.steps().select(&kept)), |step| kept[step])
    }

    /// The graph that reads each word backwards. That keeps its gain only without a discount.
    pub(crate) fn reversed(&self) -> Self {
        let node = |node: Node| match node {
            START => END,
            END => START,
            inner => inner,
        };
        let turned = |step: &Step| {
            let letter = step.reads().unwrap_or(if step.letter == BEGIN { FINISH } else { BEGIN });
            Step { source: node(step.target), letter, target: node(step.source) }
        };
        let steps: Table<StepId, Step> = self.graph.steps().iter().map(turned).collect();
        let (graph, former) = Graph::sorted(self.graph.node_count(), &steps);
        self.carried_to(&graph, |step| former[step])
    }
}
