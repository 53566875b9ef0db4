//! The first stage: only the edges that lie on an accepting run.

use std::sync::Arc;

use super::{Encoding, node_of, state_of, step_of};
use crate::budget::{Budget, Limit};
use crate::evidence::Usefulness;
use crate::graph::{
    Components, Digraph, EPSILON, FIRST_INNER, Graph, Node, START, Step, StepId, Table, reachable, shortest_path,
};
use crate::model::{EdgeId, Model};

/// A model's useful edges, ε-transitions among them. Its words may have no values.
pub(crate) struct Trim {
    pub(super) encoding: Arc<Encoding>,
    /// By state.
    pub(crate) usefulness: Vec<Usefulness>,
}

impl Trim {
    /// Takes linear time.
    pub(crate) fn of(model: &Arc<Model>) -> Self {
        let mut encoding = encode(model);
        let graph = &*encoding.graph;
        let (reached, reaches_end) = (reachable(graph, START, |_| true), graph.reaches_end());
        let useful = |node: Node| reached[node] && reaches_end[node];
        let mut usefulness = vec![Usefulness::Unreachable; model.states().len()];
        for node in graph.nodes().filter(|&node| node >= FIRST_INNER && reached[node]) {
            let entry = &mut usefulness[encoding.state(node) as usize];
            if *entry != Usefulness::Useful {
                *entry = if useful(node) { Usefulness::Useful } else { Usefulness::CannotAccept };
            }
        }
        let is_kept = |step: &Step| useful(step.source) && useful(step.target);
        if !graph.steps().iter().all(is_kept) {
            let (graph, kept) = graph.filtered(|step| is_kept(&graph.step(step)));
            (encoding.edges, encoding.graph) = (encoding.edges_along(&kept), Arc::new(graph));
        }
        Self { encoding: Arc::new(encoding), usefulness }
    }

    /// This trim form, carried over to a model that differs only in its names and weights.
    pub(super) fn moved_to(&self, model: &Arc<Model>) -> Self {
        Self {
            encoding: Arc::new(Encoding { model: model.clone(), ..(*self.encoding).clone() }),
            usefulness: self.usefulness.clone(),
        }
    }

    /// The graph of the ε-steps alone, and their former ids.
    pub(super) fn epsilon_steps(&self) -> (Graph, Table<StepId, StepId>) {
        let graph = &self.encoding.graph;
        graph.filtered(|step| graph.step(step).letter == EPSILON)
    }

    /// A loop on one node if there is one, else a shortest cycle through the first ε-step that lies on any.
    pub(crate) fn epsilon_cycle(&self, budget: &Budget) -> Result<Option<Vec<EdgeId>>, Limit> {
        if !self.encoding.has_epsilon() {
            return Ok(None);
        }
        let (graph, kept) = self.epsilon_steps();
        let component = Components::find(&graph, budget)?.of;
        let on_cycles = graph.steps().entries().filter(|(_, step)| component[step.source] == component[step.target]);
        let Some((id, step)) = on_cycles.min_by_key(|(_, step)| step.source != step.target) else { return Ok(None) };
        let back = shortest_path(&graph, step.target, step.source, |_| true, budget)?.expect("it is one component");
        Ok(Some(self.encoding.edges_along(&kept.along(&[vec![id], back].concat()))))
    }
}

/// Every edge of a model but the repeats, as a step.
fn encode(model: &Arc<Model>) -> Encoding {
    let states = model.states().len() as u32;
    let accepts = |state| model.edges_from(state).last().is_some_and(|&id| model.edge(id).target().is_none());
    let mut copies = Vec::new();
    if !model.measure().values_the_empty_word() {
        copies.extend(model.initial_edges().iter().filter_map(|&id| model.edge(id).target()).filter(|&s| accepts(s)));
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
    for (source, &state) in (states..).map(node_of).zip(&copies) {
        for &id in model.edges_from(state).iter().filter(|&&id| model.edge(id).is_transition()) {
            edges.push(id);
            steps.push(Step { source, ..step_of(model.edge(id)) });
        }
    }
    let graph = Arc::new(Graph::new(2 + states as usize + copies.len(), steps.into()));
    Encoding { model: model.clone(), graph, edges, first: Vec::new(), copies }
}
