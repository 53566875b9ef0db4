//! A model's useful part as a graph, with the way back to its edges and weights.

use std::sync::Arc;

use super::{node_of, state_of};
use crate::budget::{Budget, Limit};
use crate::graph::{BEGIN, EPSILON, Folded, Graph, Id, Node, StepId, Table};
use crate::model::{EdgeId, Model, Run, State};
use crate::paths::Valuation;
use crate::weight::{Measure, Phrase, Rational, Weight};

/// A graph in which each step stands for one edge of a model, perhaps followed by ε-transitions.
#[derive(Clone)]
pub(crate) struct Encoding {
    pub(crate) model: Arc<Model>,
    pub(super) graph: Arc<Graph>,
    /// The steps' edges, end to end.
    pub(super) edges: Vec<EdgeId>,
    /// Where each step's edges begin, and where the last end. Empty when every step has one edge.
    pub(super) first: Vec<u32>,
    /// Where the empty word has no value, a state that is both initial and final has a copy that does not accept, and
    /// runs start there. These are the copied states. The nodes of the copies come after those of all states.
    pub(super) copies: Vec<State>,
}

impl Encoding {
    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    pub(crate) fn has_epsilon(&self) -> bool {
        self.graph.steps().iter().any(|step| step.letter == EPSILON)
    }

    /// The state that a node stands for. The start and the end stand for none.
    pub(crate) fn state(&self, node: Node) -> State {
        let state = state_of(node);
        state.checked_sub(self.model.states().len() as State).map_or(state, |copy| self.copies[copy as usize])
    }

    /// The nodes that stand for a state.
    pub(crate) fn nodes(&self, state: State) -> Vec<Node> {
        let copy = self.copies.binary_search(&state).ok().map(|copy| self.model.states().len() + copy);
        copy.map(|copy| copy as State).into_iter().chain([state]).map(node_of).collect()
    }

    #[inline]
    pub(crate) fn edges(&self, step: StepId) -> &[EdgeId] {
        let step = step.index();
        match self.first.get(step..step + 2) {
            Some(&[start, end]) => &self.edges[start as usize..end as usize],
            _ => &self.edges[step..=step],
        }
    }

    pub(crate) fn edges_along(&self, path: &[StepId]) -> Vec<EdgeId> {
        path.iter().flat_map(|&step| self.edges(step)).copied().collect()
    }

    pub(crate) fn run(&self, path: &Folded<StepId>) -> Run {
        path.flat_map(|&step| self.edges(step).iter().copied())
    }

    /// The weight of a step, as a model would have it on one edge.
    pub(crate) fn weight(&self, step: StepId, budget: &Budget) -> Result<Weight, Limit> {
        Ok(match self.edges(step) {
            [only] => self.model.weight(*only),
            edges => self.model.value_after(edges, budget)?.expect("the measures that allow ε give every run a value"),
        })
    }

    /// A step's number or reward. Under `dsum`, an initial weight is multiplied by λ. The initial step can then be
    /// discounted like any other step, and a path is worth λ times the value of its run.
    #[inline]
    pub(crate) fn number(&self, step: StepId) -> Rational {
        let number = self.product(step, &self.model.columns().numbers, |total, number| *total += number);
        match self.model.measure() {
            Measure::Dsum(discount) if self.graph.step(step).letter == BEGIN => number * discount,
            Measure::Mod(modulus) => number.modulo(modulus),
            _ => number,
        }
    }

    /// What a step adds to the divisor of the value, under `avg` and `ratio`.
    #[inline]
    pub(crate) fn cost(&self, step: StepId) -> Rational {
        match self.model.measure() {
            Measure::Ratio => self.product(step, &self.model.columns().costs, |total, cost| *total += cost),
            _ => i64::from(self.graph.step(step).reads().is_some()).into(),
        }
    }

    #[inline]
    pub(crate) fn output(&self, step: StepId) -> Phrase {
        self.product(step, &self.model.columns().outputs, Phrase::append)
    }

    pub(crate) fn numbers(&self) -> Table<StepId, Rational> {
        // The common case: each step has the number of its one edge.
        if self.first.is_empty() && matches!(self.model.measure(), Measure::Sum | Measure::Avg | Measure::WordSum) {
            let column = &self.model.columns().numbers;
            return self.edges.iter().map(|&id| column[id as usize].clone()).collect();
        }
        self.by_step(Self::number)
    }

    pub(crate) fn costs(&self) -> Table<StepId, Rational> {
        self.by_step(Self::cost)
    }

    pub(crate) fn outputs(&self) -> Table<StepId, Phrase> {
        let column = &self.model.columns().outputs;
        if self.first.is_empty() && !column.is_empty() {
            return self.edges.iter().map(|&id| column[id as usize].clone()).collect();
        }
        self.by_step(Self::output)
    }

    /// How the numbers along a path make up its value, in another graph whose steps stand for `steps`, in this order.
    pub(crate) fn valuation(&self, steps: impl Iterator<Item = StepId>) -> Valuation {
        match self.model.measure() {
            Measure::Avg | Measure::Ratio => Valuation::Quotient(steps.map(|step| self.cost(step)).collect()),
            Measure::Dsum(discount) => Valuation::Discounted(discount.clone()),
            _ => Valuation::Sum,
        }
    }

    fn by_step<T>(&self, value: impl Fn(&Self, StepId) -> T) -> Table<StepId, T> {
        (0..self.graph.steps().len()).map(|index| value(self, StepId::new(index))).collect()
    }

    /// The product of a step's entries in a column. A column that the measure lacks is neutral.
    #[inline(always)]
    fn product<T: Clone + Default>(&self, step: StepId, column: &[T], append: impl Fn(&mut T, &T)) -> T {
        let mut entries = self.edges(step).iter().filter_map(|&id| column.get(id as usize));
        let mut total = entries.next().cloned().unwrap_or_default();
        entries.for_each(|entry| append(&mut total, entry));
        total
    }
}
