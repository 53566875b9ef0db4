//! The pairs of nodes that one word reaches in two graphs, explored breadth first and in instalments.

use super::pair_index::{PairId, PairIndex};
use crate::budget::{Budget, Limit};
use crate::graph::{BATCH, Digraph, END, Graph, Id, Ids, Node, START, Step, StepId, Table, id_type};
use crate::normal::NormalGraph;

id_type! {
    /// Two steps that read one letter, taken together.
    pub(crate) PairStepId
}

/// Two paths that read the same letters.
pub(crate) type PathPair = [Vec<StepId>; 2];

#[derive(Clone, Copy)]
struct PairStep {
    target: PairId,
    sides: [StepId; 2],
}

/// The product of two graphs. Its own start and end are the pairs of theirs.
pub(crate) struct Pairs {
    graphs: [NormalGraph; 2],
    /// Each pair's first step, for the pairs whose expansion has begun.
    first: Table<PairId, PairStepId>,
    steps: Table<PairStepId, PairStep>,
    count: usize,
    /// Dropped once everything is explored.
    frontier: Option<Frontier>,
}

struct Frontier {
    seen: PairIndex,
    /// The left steps that the current pair has yet to follow. Exploring can stop within a pair, since one pair alone
    /// can have 10⁸ steps.
    untried: Ids<StepId>,
    work: u64,
}

/// How far an exploration had come. What was explored by then stays as it was.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pairs: usize,
    steps: PairStepId,
    pub(super) complete: bool,
}

/// The part of a product within an extent.
#[derive(Clone, Copy)]
pub(crate) struct Explored<'a> {
    pairs: &'a Pairs,
    extent: Extent,
}

impl Pairs {
    pub(crate) fn new(graphs: [NormalGraph; 2]) -> Self {
        let mut seen = PairIndex::new(graphs.each_ref().map(|graph| graph.node_count()));
        for node in [START, END] {
            seen.intern([node, node]);
        }
        let frontier = Frontier { seen, untried: Ids::of(0..0), work: 0 };
        Self { graphs, first: Table::default(), steps: Table::default(), count: 2, frontier: Some(frontier) }
    }

    pub(super) fn is_square_of(&self, graph: &NormalGraph) -> bool {
        self.graphs.iter().all(|side| side == graph)
    }

    /// Makes `graph` both sides, if it equals them.
    pub(super) fn move_to(&mut self, graph: &NormalGraph) -> bool {
        let is_equal = self.is_square_of(graph);
        if is_equal {
            self.graphs = [graph.clone(), graph.clone()];
        }
        is_equal
    }

    pub(super) fn bytes(&self) -> usize {
        let frontier = self.frontier.as_ref().map_or(0, |frontier| 24 * frontier.seen.pairs.len());
        size_of_val(&*self.first) + size_of_val(&*self.steps) + frontier
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.frontier.is_none()
    }

    /// Goes on until `quota` work has been done since the very beginning, or there is no more to do.
    pub(crate) fn explore(&mut self, quota: u64, budget: &Budget) -> Result<Extent, Limit> {
        let mut found = Vec::new();
        while let Some(frontier) = &mut self.frontier {
            frontier.seen.make_room(budget)?;
            let outcome = self.follow_batch(&mut found, quota, budget);
            let frontier = self.frontier.as_mut().expect("it is not complete");
            frontier.seen.prefetch(found.iter().map(|&(pair, _)| pair));
            self.steps
                .extend(found.drain(..).map(|(pair, sides)| PairStep { target: frontier.seen.intern(pair), sides }));
            self.count = frontier.seen.pairs.len();
            if frontier.untried.is_empty() && self.first.len() == self.count {
                self.frontier = None;
                self.first.shrink_to_fit();
                self.steps.shrink_to_fit();
            } else if !outcome? {
                break;
            }
        }
        Ok(Extent { pairs: self.count, steps: self.steps.next_id(), complete: self.is_complete() })
    }

    /// Puts the next few steps of the product into `found`, each with the pair of nodes that it enters. Returns false
    /// if the quota is used up.
    fn follow_batch(
        &mut self,
        found: &mut Vec<([Node; 2], [StepId; 2])>,
        quota: u64,
        budget: &Budget,
    ) -> Result<bool, Limit> {
        let ([left, right], frontier) = (&self.graphs, self.frontier.as_mut().expect("it is not complete"));
        while found.len() < BATCH {
            if frontier.untried.is_empty() {
                let Some(&[node, _]) = frontier.seen.pairs.get(self.first.next_id()) else { break };
                self.first.push(PairStepId::new(self.steps.len() + found.len()));
                frontier.untried = left.leaving(node);
                continue;
            }
            if frontier.work >= quota {
                return Ok(false);
            }
            let left_step = frontier.untried.start;
            let Step { letter, target, .. } = left.step(left_step);
            let matching = right.reading(frontier.seen.pairs[PairId::new(self.first.len() - 1)][1], letter);
            let work = 1 + matching.len() as u64;
            budget.spend(work)?;
            if self.steps.len() + matching.len() >= i32::MAX as usize {
                return Err(Limit::Memory);
            }
            frontier.work += work;
            frontier.untried.start = left_step.next();
            found.extend(matching.map(|right_step| ([target, right.target(right_step)], [left_step, right_step])));
        }
        Ok(true)
    }

    pub(crate) fn within(&self, extent: Extent) -> Explored<'_> {
        Explored { pairs: self, extent }
    }
}

impl Explored<'_> {
    /// The two steps that make up a step of the product.
    #[inline]
    pub(crate) fn sides(&self, step: PairStepId) -> [StepId; 2] {
        self.pairs.steps[step].sides
    }

    /// The two paths that make up a path of the product.
    pub(crate) fn split(&self, path: &[PairStepId]) -> PathPair {
        [0, 1].map(|side| path.iter().map(|&step| self.sides(step)[side]).collect())
    }

    pub(super) fn is_complete(&self) -> bool {
        self.extent.complete
    }

    pub(crate) fn steps(&self) -> Ids<PairStepId> {
        Ids::of(0..self.extent.steps.index())
    }

    /// The product as a graph of its own, whose nodes and steps have the same indices.
    pub(crate) fn to_graph(self) -> Graph {
        let node = |pair: PairId| Node::new(pair.index());
        let step = |source, id| Step {
            source: node(source),
            target: node(self.target(id)),
            ..self.pairs.graphs[0].step(self.sides(id)[0])
        };
        let steps = self.nodes().flat_map(|pair| self.leaving(pair).map(move |id| step(pair, id)));
        Graph::new(self.node_count(), steps.collect())
    }
}

impl Digraph for Explored<'_> {
    type Node = PairId;
    type Step = PairStepId;

    fn node_count(&self) -> usize {
        self.extent.pairs
    }

    #[inline]
    fn leaving(&self, pair: PairId) -> Ids<PairStepId> {
        let first = |pair| self.pairs.first.get(pair).map_or(self.extent.steps, |&step| step.min(self.extent.steps));
        Ids { start: first(pair), end: first(pair.next()) }
    }

    #[inline]
    fn target(&self, step: PairStepId) -> PairId {
        self.pairs.steps[step].target
    }
}
