//! The last stage: no ε-steps.
//!
//! Each ε-path is folded into the step before it. Folding it into the step after it would copy a back-off state's
//! thousands of transitions into every state that backs off to it. This way a step is copied once for each state in its
//! target's closure, which is small. `closure.rs` says which ε-paths are kept.

use std::ops::{Deref, Range};
use std::sync::Arc;

use super::closure::Closures;
use super::{Encoding, Valued};
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, EPSILON, Gradual, Graph, Node, Step, StepId, Table};
use crate::weight::Rational;

/// A trim graph without ε-steps.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct NormalGraph(Arc<Graph>);

impl NormalGraph {
    /// The useful steps of a graph that has no ε-steps, and their former ids.
    pub(crate) fn trim(graph: &Graph) -> (Self, Table<StepId, StepId>) {
        assert!(graph.steps().iter().all(|step| step.letter != EPSILON), "the graph has ε-steps");
        let (graph, kept) = graph.trimmed();
        (Self(Arc::new(graph)), kept)
    }
}

impl Deref for NormalGraph {
    type Target = Graph;

    #[inline(always)]
    fn deref(&self) -> &Graph {
        &self.0
    }
}

/// A model as a trim graph without ε-steps, in which every accepted word has a value.
///
/// It has the model's best run on each word, and the same verdicts. It need not have all its runs.
pub(crate) struct Normal {
    encoding: Arc<Encoding>,
    graph: NormalGraph,
}

impl Normal {
    pub(super) fn of(valued: &Valued, budget: &Budget) -> Result<Self, Limit> {
        let encoding = if valued.has_epsilon() { Arc::new(fold_epsilon(valued, budget)?) } else { valued.share() };
        Ok(Self { graph: NormalGraph(encoding.graph.clone()), encoding })
    }

    pub(crate) fn graph(&self) -> &NormalGraph {
        &self.graph
    }
}

impl Deref for Normal {
    type Target = Encoding;

    fn deref(&self) -> &Encoding {
        &self.encoding
    }
}

fn fold_epsilon(valued: &Valued, budget: &Budget) -> Result<Encoding, Limit> {
    let (graph, mut closures) = (valued.graph(), Closures::new(valued));
    let mut known: Table<Node, Option<Range<u32>>> = Table::filled(None, graph.node_count());
    let (mut steps, mut edges, mut first) = (Table::default(), Vec::new(), vec![0]);
    for (id, &step) in graph.steps().entries().filter(|(_, step)| step.letter != EPSILON) {
        let closure = match &mut known[step.target] {
            Some(closure) => closure,
            unknown => unknown.insert(closures.add(step.target, budget)?),
        };
        for (target, path) in closures.get(closure) {
            budget.spend(1 + path.len() as u64)?;
            steps.push(Step { target, ..step });
            edges.make_room(1 + path.len());
            edges.extend_from_slice(valued.edges(id));
            edges.extend_from_slice(path);
            first.push_gradually(u32::try_from(edges.len()).map_err(|_| Limit::Memory)?);
        }
    }
    // Every question goes on to list the weights of the steps, in up to four columns.
    budget.ensure_room_for(steps.len(), 4 * size_of::<Rational>())?;
    let graph = Arc::new(Graph::new(graph.node_count(), steps));
    Ok(Encoding { model: valued.model.clone(), graph, edges, first, copies: valued.copies.clone() })
}
