//! A model's useful part as a graph, and the way back from that graph to the model's edges.

mod epsilon;

use std::sync::Arc;

use crate::graph::{BEGIN, Digraph, END, EPSILON, FINISH, Graph, Node, START, Step, StepId, reachable, select};
use crate::{Edge, EdgeId, Folded, Measure, Model, Phrase, Rational, Run, State, Usefulness};

#[inline]
pub(crate) fn node_of(state: State) -> Node {
    state + 2
}

#[inline]
pub(crate) fn state_of(node: Node) -> State {
    node - 2
}

#[inline]
pub(crate) fn step_of(edge: Edge) -> Step {
    let (source, target) = (edge.source().map_or(START, node_of), edge.target().map_or(END, node_of));
    let marker = match (source, target) {
        (START, _) => BEGIN,
        (_, END) => FINISH,
        _ => EPSILON,
    };
    Step { source, letter: edge.letter().unwrap_or(marker), target }
}

#[inline]
pub(crate) fn edge_of(step: Step) -> Edge {
    match step.letter {
        BEGIN => Edge::initial(state_of(step.target)),
        FINISH => Edge::accepting(state_of(step.source)),
        _ => Edge::transition(state_of(step.source), step.reads(), state_of(step.target)),
    }
}

/// A trim graph in which each step stands for one edge of a model, perhaps followed by ε-transitions.
pub(crate) struct Skeleton {
    pub(crate) graph: Arc<Graph>,
    /// The steps' edges, end to end.
    edges: Vec<EdgeId>,
    /// Where each step's edges begin, and where the last end. Empty when every step has one edge.
    first: Vec<u32>,
    states: u32,
    /// Where the empty word has no value, a run starts in a copy of its state that does not accept. The copies'
    /// nodes follow the states' own.
    copies: Vec<State>,
}

impl Skeleton {
    /// The model's useful edges, ε-transitions among them, and the usefulness of each state.
    pub(crate) fn of(model: &Model) -> (Self, Vec<Usefulness>) {
        let states = model.states().len() as u32;
        let accepts = |state| model.edges_from(state).last().is_some_and(|&id| model.edge(id).target().is_none());
        let mut copies = Vec::new();
        if !model.measure().values_the_empty_word() {
            copies
                .extend(model.initial_edges().iter().filter_map(|&id| model.edge(id).target()).filter(|&s| accepts(s)));
            copies.dedup();
        }
        let mut edges = Vec::with_capacity(model.edges().len());
        edges.extend_from_slice(model.initial_edges());
        (0..states).for_each(|state| edges.extend_from_slice(model.edges_from(state)));
        let mut steps: Vec<Step> = edges.iter().map(|&id| step_of(model.edge(id))).collect();
        for step in &mut steps[..model.initial_edges().len()] {
            if let Ok(copy) = copies.binary_search(&state_of(step.target)) {
                step.target = node_of(states + copy as u32);
            }
        }
        for (source, &state) in (node_of(states)..).zip(&copies) {
            for &id in model.edges_from(state).iter().filter(|&&id| model.edge(id).is_transition()) {
                edges.push(id);
                steps.push(Step { source, ..step_of(model.edge(id)) });
            }
        }
        let graph = Arc::new(Graph::new(node_of(states) as usize + copies.len(), steps));
        let mut skeleton = Self { graph, edges, first: Vec::new(), states, copies };
        let usefulness = skeleton.trim();
        (skeleton, usefulness)
    }

    fn trim(&mut self) -> Vec<Usefulness> {
        let (reached, reaches_end) = (reachable(&*self.graph, START, |_| true), self.graph.reaches_end());
        let useful = |node: Node| reached[node as usize] && reaches_end[node as usize];
        let mut usefulness = vec![Usefulness::Unreachable; self.states as usize];
        for node in (node_of(0)..self.graph.node_count() as Node).filter(|&node| reached[node as usize]) {
            let entry = &mut usefulness[self.state(node) as usize];
            if *entry != Usefulness::Useful {
                *entry = if useful(node) { Usefulness::Useful } else { Usefulness::CannotAccept };
            }
        }
        let is_kept = |step: &Step| useful(step.source) && useful(step.target);
        if !self.graph.steps().iter().all(is_kept) {
            let (graph, kept) = self.graph.filtered(|step| is_kept(&self.graph.step(step)));
            (self.graph, self.edges) = (Arc::new(graph), select(&self.edges, &kept));
        }
        usefulness
    }

    /// The state that a node stands for. The start and the end stand for none.
    pub(crate) fn state(&self, node: Node) -> State {
        let state = state_of(node);
        state.checked_sub(self.states).map_or(state, |copy| self.copies[copy as usize])
    }

    /// The nodes that stand for a state.
    pub(crate) fn nodes(&self, state: State) -> Vec<Node> {
        let copy = self.copies.binary_search(&state).ok().map(|copy| node_of(self.states + copy as u32));
        copy.into_iter().chain([node_of(state)]).collect()
    }

    #[inline]
    pub(crate) fn edges(&self, step: StepId) -> &[EdgeId] {
        let step = step as usize;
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

    /// Each step's number or reward. Under `dsum` an initial weight is multiplied by λ. Then every step is discounted
    /// alike, and a path is worth λ times its run's value.
    pub(crate) fn numbers(&self, model: &Model) -> Vec<Rational> {
        let mut numbers = self.sums(&model.columns().numbers);
        match model.measure() {
            Measure::Dsum(discount) => {
                let initial = &mut numbers[..self.graph.leaving(START).len()];
                initial.iter_mut().for_each(|number| *number = &*number * discount);
            }
            Measure::Mod(modulus) => numbers.iter_mut().for_each(|number| *number = number.modulo(modulus)),
            _ => {}
        }
        numbers
    }

    /// What each step adds to the divisor of the value, under `avg` and `ratio`.
    pub(crate) fn costs(&self, model: &Model) -> Vec<Rational> {
        match model.measure() {
            Measure::Ratio => self.sums(&model.columns().costs),
            _ => self.graph.steps().iter().map(|step| i64::from(step.reads().is_some()).into()).collect(),
        }
    }

    pub(crate) fn outputs(&self, model: &Model) -> Vec<Phrase> {
        self.fold(&model.columns().outputs, Phrase::append)
    }

    fn sums(&self, column: &[Rational]) -> Vec<Rational> {
        self.fold(column, |total, number| *total += number)
    }

    /// The product of each step's entries in a column. A column that the measure lacks is neutral.
    fn fold<T: Clone + Default>(&self, column: &[T], append: impl Fn(&mut T, &T)) -> Vec<T> {
        let product = |step| {
            let mut entries = self.edges(step).iter().filter_map(|&id| column.get(id as usize));
            let mut total = entries.next().cloned().unwrap_or_default();
            entries.for_each(|entry| append(&mut total, entry));
            total
        };
        (0..self.graph.steps().len() as StepId).map(product).collect()
    }
}
