//! The weighted subset construction, run in instalments.
//!
//! Claim: after any word, the product of the divisors so far and a member's residual is the value of a run to that
//! member: of the best run, if there has been no clash. The end is a subset of its own, with the neutral residual. So a
//! construction that ends is a deterministic automaton that gives each word the value of such a run.
//!
//! Why: by induction on the word. A step extends each residual by a weight, keeps the best for each target, and
//! divides all by their common divisor. [`Group::prefer`] survives multiplication, so a run that was dropped can never
//! overtake the one that was kept.
//!
//! Method: breadth first, noting the first time that two runs meet in a node. See [`Findings`].
//!
//! Needs: a trim, ε-free graph. It may never end.
//!
//! Paper: section 6.1 and Lemma 6.1. We also take automata that are not functional, and let the group choose the
//! divisor, so that outputs get no inverses and costs stay positive.

use std::sync::Arc;

use super::moves::{MemberStep, MemberSteps};
use super::subset_store::{SubsetId, SubsetStore};
use super::{PathPair, Weights};
use crate::budget::{Budget, Limit};
use crate::graph::{
    BATCH, CACHED, Digraph, END, Gradual, Graph, Id, Ids, Node, START, Step, StepId, Table, prefetch, shortest_path,
};
use crate::normal::NormalGraph;
use crate::weight::Group;

/// How many members of a subset are traced back to the start, in search of a drift.
const MOST_TRACED: usize = 8;

/// Two steps from one subset that read the same letter and reach the same node.
#[derive(Clone, Copy)]
pub(crate) struct Meeting {
    subset: SubsetId,
    steps: [StepId; 2],
    /// The work done before it was met.
    work: u64,
}

/// The first meeting of each kind that the construction has come across, and how far it has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Findings {
    /// Two runs on one word reach the same node.
    pub(crate) ambiguity: Option<Meeting>,
    /// Two runs meet with different residuals, and the better one was kept.
    pub(crate) difference: Option<Meeting>,
    /// Two runs meet with different residuals, of which the group prefers neither. The first was kept.
    pub(crate) clash: Option<Meeting>,
    pub(crate) ended: bool,
    /// One of the last subsets that were found.
    pub(crate) latest: SubsetId,
}

/// The construction, whatever its group.
pub(crate) trait SubsetSearch {
    /// Goes on until `quota` work has been done since the very beginning, and tells what was found within it. So the
    /// answer does not depend on how far earlier calls went.
    fn advance(&mut self, quota: u64, budget: &Budget) -> Result<Findings, Limit>;

    /// Whether [`advance`](Self::advance) would end within `quota`. It gives up as soon as expanding the subsets that
    /// are found already would exceed the quota. That saves much on a back-off model, where each subset has thousands
    /// of steps.
    fn ends_within(&mut self, quota: u64, budget: &Budget) -> Result<bool, Limit>;

    /// Whether the subsets with several members form no cycle, so that any two runs stay apart only for a bounded
    /// number of letters. The construction must have ended.
    fn has_bounded_lookahead(&self) -> bool;

    /// Two accepting paths that pass through a meeting.
    fn paths(&self, meeting: Meeting, budget: &Budget) -> Result<PathPair, Limit>;

    /// Paths on one word, to the members of a subset that was found shortly before `latest`. If a loop keeps the
    /// construction from ending, two of them are likely to have gone round it.
    fn paths_with_different_residuals(&self, latest: SubsetId, budget: &Budget) -> Result<Vec<Vec<StepId>>, Limit>;
}

/// The construction so far. Subsets are numbered as they are found.
pub(crate) struct Subsets<G: Group> {
    graph: NormalGraph,
    pub(super) weights: Arc<Weights<G>>,
    pub(super) store: SubsetStore<G::Element>,
    /// The place in `steps` of the step by which each subset was found.
    discoveries: Table<SubsetId, u32>,
    /// The steps of the deterministic graph.
    pub(crate) steps: Vec<Step>,
    /// Each step's weight: the common divisor of its members' residuals.
    pub(crate) divisors: Vec<G::Element>,
    expanded: SubsetId,
    work: u64,
    /// The work done before the latest expansion.
    last_start: u64,
    /// The work and the latest subset, noted whenever the work has grown by an eighth.
    milestones: Vec<(u64, SubsetId)>,
    findings: Findings,
    moves: MemberSteps,
    /// The members before this one have been prefetched.
    prefetched: usize,
}

impl<G: Group> Subsets<G> {
    pub(crate) fn new(graph: NormalGraph, weights: Arc<Weights<G>>) -> Self {
        let mut store = SubsetStore::new(graph.node_count());
        for node in [START, END] {
            store.intern_singleton(node, || weights.group.identity());
        }
        Self {
            moves: MemberSteps::new(&graph),
            graph,
            weights,
            store,
            discoveries: vec![0, 0].into(),
            steps: Vec::new(),
            divisors: Vec::new(),
            expanded: SubsetId::START,
            work: 0,
            last_start: 0,
            milestones: vec![(0, SubsetId::START)],
            findings: Findings::default(),
            prefetched: 0,
        }
    }

    fn has_ended(&self) -> bool {
        self.expanded.index() == self.store.count()
    }

    /// A subset's nodes, each with its residual.
    pub(super) fn members(&self, subset: SubsetId) -> impl Iterator<Item = (Node, &G::Element)> {
        self.store.members(subset).map(|member| (self.store.nodes[member], &self.store.residuals[member]))
    }

    /// The work of expanding a subset.
    #[inline]
    fn work_of(&self, subset: SubsetId) -> u64 {
        let work =
            |(node, residual)| self.graph.leaving(node).len() as u64 * (1 + self.weights.group.extra_work(residual));
        1 + self.members(subset).map(work).sum::<u64>()
    }

    /// Finds the steps of the next subset. The budget is asked before anything changes.
    #[inline]
    fn expand(&mut self, moves: &mut MemberSteps, budget: &Budget) -> Result<(), Limit> {
        let members = self.store.members(self.expanded);
        if self.graph.node_count() > CACHED && members.end > self.prefetched {
            self.prefetch_until(members.end + BATCH);
        }
        let work = self.work_of(self.expanded);
        budget.spend(work)?;
        if work > CACHED as u64 {
            // A unit of work is one move, or some symbols or digits of the residual that a move copies.
            budget.ensure_room_for(work as usize, 2 * size_of::<MemberStep>())?;
        }
        let moves = moves.of(&self.graph, &self.store.nodes[members.clone()], members.start);
        if self.store.nodes.len().max(self.steps.len()) + moves.len() >= i32::MAX as usize {
            return Err(Limit::Memory);
        }
        if (self.steps.len()..self.steps.len() + moves.len()).contains(&CACHED) {
            self.reserve(budget);
        }
        self.store.nodes.make_room(moves.len());
        self.store.residuals.make_room(moves.len());
        self.steps.make_room(moves.len());
        self.divisors.make_room(moves.len());
        for on_letter in moves.chunk_by(|a, b| a.letter == b.letter) {
            self.follow(on_letter);
        }
        self.last_start = self.work;
        self.work += work;
        self.expanded = self.expanded.next();
        if self.milestones.last().is_some_and(|&(work, _)| self.work > work + work / 8) {
            self.milestones.push((self.work, SubsetId::new(self.store.count() - 1)));
        }
        Ok(())
    }

    /// Reserves room for as many steps as the graph has, if that fits. A construction that has come this far is likely
    /// to reach that size, and growing to it by doubling would copy everything twice.
    fn reserve(&mut self, budget: &Budget) {
        let size = self.graph.steps().len().saturating_sub(self.steps.len());
        if budget.ensure_room_for(size, size_of::<(Node, Step)>() + 2 * size_of::<G::Element>()).is_err() {
            return;
        }
        self.store.nodes.make_room(size);
        self.store.residuals.make_room(size);
        self.steps.make_room(size);
        self.divisors.make_room(size);
    }

    /// Prefetches for the next members, which lie anywhere in the graph.
    fn prefetch_until(&mut self, end: usize) {
        let (graph, Weights { group, of: weights }) = (&*self.graph, &*self.weights);
        let (end, neutral) = (end.min(self.store.nodes.len()), group.identity());
        for nodes in self.store.nodes[self.prefetched..end].chunks(BATCH) {
            prefetch(nodes.iter().map(|&node| graph.leaving(node).start.index()));
            let steps = nodes.iter().filter_map(|&node| graph.leaving(node).next());
            prefetch(steps.clone().map(|step| graph.target(step).index()));
            prefetch(steps.clone().map(|step| usize::from(weights[step] == neutral)));
            prefetch(steps.map(|step| self.store.singletons.raw(graph.target(step))));
        }
        self.prefetched = end;
    }

    /// Adds the step for some moves on one letter.
    #[inline]
    fn follow(&mut self, moves: &[MemberStep]) {
        let MemberStep { letter, target, .. } = moves[0];
        let (divisor, target) = if target == moves[moves.len() - 1].target {
            (self.best_of(moves), self.store.intern_singleton(target, || self.weights.group.identity()))
        } else {
            (self.add_members(moves), self.store.intern())
        };
        if target == self.discoveries.next_id() {
            self.discoveries.push(self.steps.len() as u32);
        }
        self.steps.push(Step { source: self.expanded.node(), letter, target: target.node() });
        self.divisors.push(divisor);
    }

    /// Puts together the subset that some moves enter, and returns the common divisor that its residuals have lost.
    fn add_members(&mut self, moves: &[MemberStep]) -> G::Element {
        let start = self.store.nodes.len();
        for on_target in moves.chunk_by(|a, b| a.target == b.target) {
            let best = self.best_of(on_target);
            self.store.nodes.push(on_target[0].target);
            self.store.residuals.push(best);
        }
        let (group, residuals) = (&self.weights.group, &mut self.store.residuals[start..]);
        let divisor = residuals[1..].iter().fold(residuals[0].clone(), |common, next| group.common_part(&common, next));
        if divisor != group.identity() {
            residuals.iter_mut().for_each(|residual| *residual = group.divide(&divisor, residual));
        }
        divisor
    }

    /// The best residual that some moves bring to one node.
    #[inline(always)]
    fn best_of(&mut self, moves: &[MemberStep]) -> G::Element {
        let Weights { group, of: weights } = &*self.weights;
        let residual = |by: &MemberStep| group.extend(&self.store.residuals[by.member as usize], &weights[by.step]);
        let (mut best, mut best_step) = (residual(&moves[0]), moves[0].step);
        for by in &moves[1..] {
            let meeting = Meeting { subset: self.expanded, steps: [best_step, by.step], work: self.work };
            self.findings.ambiguity.get_or_insert(meeting);
            let other = residual(by);
            if other == best {
                continue;
            }
            let Some(order) = group.prefer(&other, &best) else {
                self.findings.clash.get_or_insert(meeting);
                continue;
            };
            self.findings.difference.get_or_insert(meeting);
            if order.is_gt() {
                (best, best_step) = (other, by.step);
            }
        }
        best
    }

    /// The path that gave `node` its residual in `subset`.
    fn trace_back(&self, mut subset: SubsetId, mut node: Node, budget: &Budget) -> Result<Vec<StepId>, Limit> {
        let Weights { group, of: weights } = &*self.weights;
        let mut path = Vec::new();
        while subset != SubsetId::START {
            let discovery = self.discoveries[subset] as usize;
            let Step { source, letter, .. } = self.steps[discovery];
            let source = SubsetId::of(source);
            let (_, residual) = self.members(subset).find(|&(member, _)| member == node).expect("the node is a member");
            let total = group.multiply(&self.divisors[discovery], residual);
            budget.spend(self.store.members(source).len() as u64 + group.extra_work(&total))?;
            let explains = |(earlier, residual): (Node, &G::Element)| {
                self.graph
                    .reading(earlier, letter)
                    .find(|&step| self.graph.target(step) == node && group.extend(residual, &weights[step]) == total)
            };
            let step = self.members(source).find_map(explains).expect("some step gave the member its residual");
            (subset, node) = (source, self.graph.step(step).source);
            path.push(step);
        }
        path.reverse();
        Ok(path)
    }
}

impl<G: Group> SubsetSearch for Subsets<G> {
    fn advance(&mut self, quota: u64, budget: &Budget) -> Result<Findings, Limit> {
        let (mut moves, mut outcome) = (std::mem::take(&mut self.moves), Ok(()));
        while outcome.is_ok() && self.work < quota && !self.has_ended() {
            outcome = self.expand(&mut moves, budget);
        }
        self.moves = moves;
        outcome?;
        let in_time = |meeting: Option<Meeting>| meeting.filter(|meeting| meeting.work < quota);
        Ok(Findings {
            ambiguity: in_time(self.findings.ambiguity),
            difference: in_time(self.findings.difference),
            clash: in_time(self.findings.clash),
            ended: self.has_ended() && self.last_start < quota,
            latest: self
                .milestones
                .iter()
                .rfind(|&&(work, _)| work < quota)
                .map_or(SubsetId::START, |&(_, latest)| latest),
        })
    }

    fn ends_within(&mut self, quota: u64, budget: &Budget) -> Result<bool, Limit> {
        for share in (0..8).rev().map(|halvings| quota >> halvings) {
            self.advance(share, budget)?;
            // An expansion that has begun within the quota counts as within it, so the last one is free.
            let waiting = Ids::of(self.expanded.index()..self.store.count() - 1);
            if self.has_ended() || self.work + waiting.map(|subset| self.work_of(subset)).sum::<u64>() >= quota {
                break;
            }
        }
        Ok(self.has_ended() && self.last_start < quota)
    }

    fn has_bounded_lookahead(&self) -> bool {
        let is_parted = |node| self.store.members(SubsetId::of(node)).len() > 1;
        let steps = self.steps.iter().filter(|step| is_parted(step.source) && is_parted(step.target));
        Graph::new(self.store.count(), steps.copied().collect()).is_acyclic()
    }

    fn paths(&self, Meeting { subset, steps, .. }: Meeting, budget: &Budget) -> Result<PathPair, Limit> {
        let rest = shortest_path(&*self.graph, self.graph.target(steps[0]), END, |_| true, budget)?;
        let rest = rest.expect("the graph is trim");
        let path = |step| {
            Ok([self.trace_back(subset, self.graph.step(step).source, budget)?, vec![step], rest.clone()].concat())
        };
        Ok([path(steps[0])?, path(steps[1])?])
    }

    fn paths_with_different_residuals(&self, latest: SubsetId, budget: &Budget) -> Result<Vec<Vec<StepId>>, Limit> {
        let Some(subset) = Ids::of(0..latest.index() + 1).rev().find(|&subset| self.store.members(subset).len() > 1)
        else {
            return Ok(Vec::new());
        };
        // Members with equal residuals have not drifted apart.
        let mut apart = Vec::<(Node, &G::Element)>::new();
        for (node, residual) in self.members(subset) {
            if apart.len() < MOST_TRACED && apart.iter().all(|&(_, other)| other != residual) {
                apart.push((node, residual));
            }
        }
        apart.into_iter().map(|(node, _)| self.trace_back(subset, node, budget)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{BEGIN, FINISH};
    use crate::weight::Trivial;

    #[test]
    fn giving_up_early_loses_no_construction() {
        let budget = &Budget::unlimited();
        for seed in 0..100 {
            let (mut random, mut steps) = (fastrand::Rng::with_seed(seed), Table::<StepId, _>::default());
            let mut node = || Node::new(random.usize(2..8));
            steps.push(Step { source: START, letter: BEGIN, target: node() });
            steps.push(Step { source: node(), letter: FINISH, target: END });
            steps.extend((0..16).map(|index| Step { source: node(), letter: index % 2, target: node() }));
            let (graph, _) = NormalGraph::trim(&Graph::sorted(8, &steps).0);
            let weights = Arc::new(Weights { group: Trivial, of: Table::filled((), graph.steps().len()) });
            let fresh = || Subsets::new(graph.clone(), weights.clone());
            let mut used = fresh();
            for quota in (0..200).rev() {
                let ends = fresh().advance(quota, budget).unwrap().ended;
                assert_eq!([fresh().ends_within(quota, budget), used.ends_within(quota, budget)], [Ok(ends); 2]);
            }
        }
    }
}
