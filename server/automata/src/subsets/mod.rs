//! The subset construction whose members carry what they still owe, run in instalments.

mod store;

use std::sync::Arc;

use store::Store;

use crate::graph::{BATCH, CACHED, Digraph, END, Graph, Node, START, Step, StepId, shortest_path, touch};
use crate::group::{Group, Weights};
use crate::square::PathPair;
use crate::{Budget, Letter, Limit};

/// How many members of a subset are traced back as its rivals.
const MOST_RIVALS: usize = 8;

/// Two steps from one subset that read the same letter and reach the same node.
#[derive(Clone, Copy)]
pub(crate) struct Meeting {
    subset: Node,
    steps: [StepId; 2],
    /// The work done before it was met.
    work: u64,
}

/// What the construction has met, each for the first time, and how far it has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Findings {
    /// Two runs meet.
    pub(crate) ambiguity: Option<Meeting>,
    /// They owe different weights, and the better one was kept.
    pub(crate) difference: Option<Meeting>,
    /// They owe different weights, and neither is better. The first was kept.
    pub(crate) clash: Option<Meeting>,
    pub(crate) ended: bool,
    /// One of the last subsets that were found.
    pub(crate) latest: Node,
}

/// The construction, whatever its group.
pub(crate) trait SubsetSearch {
    /// Goes on until `quota` work has been done since the very beginning, and tells what was found within it. So the
    /// answer does not depend on how far earlier calls went.
    fn advance(&mut self, quota: u64, budget: &Budget) -> Result<Findings, Limit>;

    /// Two accepting paths that pass through a meeting.
    fn paths(&self, meeting: Meeting, budget: &Budget) -> Result<PathPair, Limit>;

    /// Paths on one word, to the members of a subset that was found shortly before `latest`. If a loop keeps the
    /// construction from ending, two of them are likely to have gone round it.
    fn rivals(&self, latest: Node, budget: &Budget) -> Result<Vec<Vec<StepId>>, Limit>;
}

/// Subsets are numbered as they are found. Like any graph's nodes, they begin with the start and the end.
pub(crate) struct Subsets<G: Group> {
    graph: Arc<Graph>,
    pub(crate) weights: Arc<Weights<G>>,
    store: Store<G::Element>,
    /// The step by which each subset was found.
    discoveries: Vec<StepId>,
    pub(crate) steps: Vec<Step>,
    /// What each step puts out.
    pub(crate) outputs: Vec<G::Element>,
    expanded: Node,
    work: u64,
    /// The work done before the latest expansion.
    last_start: u64,
    /// The work and the latest subset, noted whenever the work has grown by an eighth.
    milestones: Vec<(u64, Node)>,
    findings: Findings,
    moves: Vec<Move>,
}

/// A member's step. Sorting by `key` groups them by letter, then by target.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    key: u64,
    step: StepId,
    member: u32,
}

impl<G: Group> Subsets<G> {
    pub(crate) fn new(graph: Arc<Graph>, weights: Arc<Weights<G>>) -> Self {
        let mut store = Store::new(graph.node_count());
        for node in [START, END] {
            store.nodes.push(node);
            store.owed.push(weights.group.identity());
            store.intern();
        }
        Self {
            graph,
            weights,
            store,
            discoveries: vec![0, 0],
            steps: Vec::new(),
            outputs: Vec::new(),
            expanded: 0,
            work: 0,
            last_start: 0,
            milestones: vec![(0, START)],
            findings: Findings::default(),
            moves: Vec::new(),
        }
    }

    pub(crate) fn count(&self) -> Node {
        self.store.count()
    }

    /// A subset's nodes, each with what it owes.
    pub(crate) fn members(&self, subset: Node) -> impl Iterator<Item = (Node, &G::Element)> {
        self.store.members(subset).map(|member| (self.store.nodes[member], &self.store.owed[member]))
    }

    /// Finds the steps of the next subset. The budget is asked before anything changes.
    fn expand(&mut self, budget: &Budget) -> Result<(), Limit> {
        if self.graph.node_count() > CACHED && (self.expanded as usize).is_multiple_of(BATCH) {
            self.touch_ahead();
        }
        let mut moves = std::mem::take(&mut self.moves);
        moves.clear();
        let mut work = 1;
        let members = self.store.members(self.expanded);
        for member in members.clone() {
            let leaving = self.graph.leaving(self.store.nodes[member]);
            work += leaving.len() as u64 * (1 + self.weights.group.extra_work(&self.store.owed[member]));
            moves.extend(leaving.map(|step| {
                let Step { letter, target, .. } = self.graph.step(step);
                Move { key: u64::from(letter) << 32 | u64::from(target), step, member: member as u32 }
            }));
        }
        budget.spend(work)?;
        if self.store.nodes.len().max(self.steps.len()) + moves.len() >= i32::MAX as usize {
            return Err(Limit::Memory);
        }
        moves.sort_unstable();
        for on_letter in moves.chunk_by(|a, b| a.key >> 32 == b.key >> 32) {
            self.follow((on_letter[0].key >> 32) as Letter, on_letter);
        }
        self.moves = moves;
        self.last_start = self.work;
        self.work += work;
        self.expanded += 1;
        if self.milestones.last().is_some_and(|&(work, _)| self.work > work + work / 8) {
            self.milestones.push((self.work, self.count() - 1));
        }
        Ok(())
    }

    /// The first members of the next subsets lie anywhere in the graph.
    fn touch_ahead(&self) {
        let ahead = self.expanded..self.count().min(self.expanded + BATCH as Node);
        let nodes = ahead.map(|subset| self.store.nodes[self.store.members(subset).start]);
        touch(nodes.clone().map(|node| self.graph.leaving(node).start));
        let steps = nodes.filter_map(|node| self.graph.leaving(node).next());
        touch(
            steps
                .clone()
                .map(|step| u32::from(self.weights.of[step as usize] == self.weights.of[0]) ^ self.graph.target(step)),
        );
        touch(steps.map(|step| self.store.singletons[self.graph.target(step) as usize]));
    }

    fn follow(&mut self, letter: Letter, moves: &[Move]) {
        let Weights { group, of: weights } = &*self.weights;
        let start = self.store.nodes.len();
        for on_target in moves.chunk_by(|a, b| a.key == b.key) {
            let owed = |by: &Move| group.extend(&self.store.owed[by.member as usize], &weights[by.step as usize]);
            let (mut best, mut best_step) = (owed(&on_target[0]), on_target[0].step);
            for rival in &on_target[1..] {
                let meeting = Meeting { subset: self.expanded, steps: [best_step, rival.step], work: self.work };
                self.findings.ambiguity.get_or_insert(meeting);
                let other = owed(rival);
                if other == best {
                    continue;
                }
                let Some(order) = group.prefer(&other, &best) else {
                    self.findings.clash.get_or_insert(meeting);
                    continue;
                };
                self.findings.difference.get_or_insert(meeting);
                if order.is_gt() {
                    (best, best_step) = (other, rival.step);
                }
            }
            self.store.nodes.push(on_target[0].key as Node);
            self.store.owed.push(best);
        }
        let owed = &mut self.store.owed[start..];
        let output = if let [only] = owed {
            std::mem::replace(only, group.identity())
        } else {
            let output = owed[1..].iter().fold(owed[0].clone(), |common, next| group.common_part(&common, next));
            owed.iter_mut().for_each(|owed| *owed = group.divide(&output, owed));
            output
        };
        let target = self.store.intern();
        if target as usize == self.discoveries.len() {
            self.discoveries.push(self.steps.len() as StepId);
        }
        self.steps.push(Step { source: self.expanded, letter, target });
        self.outputs.push(output);
    }

    /// The path that gave `node` what it owes in `subset`.
    fn trace_back(&self, mut subset: Node, mut node: Node, budget: &Budget) -> Result<Vec<StepId>, Limit> {
        let Weights { group, of: weights } = &*self.weights;
        let mut path = Vec::new();
        while subset != START {
            let discovery = self.discoveries[subset as usize] as usize;
            let Step { source, letter, .. } = self.steps[discovery];
            let (_, owed) = self.members(subset).find(|&(member, _)| member == node).expect("the node is a member");
            let total = group.multiply(&self.outputs[discovery], owed);
            budget.spend(self.store.members(source).len() as u64 + group.extra_work(&total))?;
            let explains = |(earlier, owed): (Node, &G::Element)| {
                self.graph.reading(earlier, letter).find(|&step| {
                    self.graph.target(step) == node && group.extend(owed, &weights[step as usize]) == total
                })
            };
            let step = self.members(source).find_map(explains).expect("some step gave the member its delay");
            (subset, node) = (source, self.graph.step(step).source);
            path.push(step);
        }
        path.reverse();
        Ok(path)
    }
}

impl<G: Group> SubsetSearch for Subsets<G> {
    fn advance(&mut self, quota: u64, budget: &Budget) -> Result<Findings, Limit> {
        while self.work < quota && self.expanded < self.count() {
            self.expand(budget)?;
        }
        let in_time = |meeting: Option<Meeting>| meeting.filter(|meeting| meeting.work < quota);
        Ok(Findings {
            ambiguity: in_time(self.findings.ambiguity),
            difference: in_time(self.findings.difference),
            clash: in_time(self.findings.clash),
            ended: self.expanded == self.count() && self.last_start < quota,
            latest: self.milestones.iter().rfind(|&&(work, _)| work < quota).map_or(START, |&(_, latest)| latest),
        })
    }

    fn paths(&self, Meeting { subset, steps, .. }: Meeting, budget: &Budget) -> Result<PathPair, Limit> {
        let rest = shortest_path(&*self.graph, self.graph.target(steps[0]), END, |_| true, budget)?;
        let rest = rest.expect("the graph is trim");
        let path = |step| {
            Ok([self.trace_back(subset, self.graph.step(step).source, budget)?, vec![step], rest.clone()].concat())
        };
        Ok([path(steps[0])?, path(steps[1])?])
    }

    fn rivals(&self, latest: Node, budget: &Budget) -> Result<Vec<Vec<StepId>>, Limit> {
        let Some(subset) = (0..=latest).rev().find(|&subset| self.store.members(subset).len() > 1) else {
            return Ok(Vec::new());
        };
        // Members that owe the same have not drifted apart.
        let mut apart = Vec::<(Node, &G::Element)>::new();
        for (node, owed) in self.members(subset) {
            if apart.len() < MOST_RIVALS && apart.iter().all(|&(_, other)| other != owed) {
                apart.push((node, owed));
            }
        }
        apart.into_iter().map(|(node, _)| self.trace_back(subset, node, budget)).collect()
    }
}
