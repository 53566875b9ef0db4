//! The subset construction whose members carry what they still owe, run in instalments.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::graph::{BATCH, CACHED, Digraph, END, Graph, Node, START, Step, StepId, shortest_path, touch};
use crate::group::{Group, Weights};
use crate::square::PathPair;
use crate::{Budget, Letter, Limit};

/// Two steps from one subset that read the same letter and reach the same node.
#[derive(Clone, Copy)]
pub(crate) struct Meeting {
    subset: Node,
    steps: [StepId; 2],
    /// The work done before it was met.
    work: u64,
}

/// What the construction has met, each for the first time.
#[derive(Clone, Copy, Default)]
pub(crate) struct Findings {
    /// Two runs meet.
    pub(crate) ambiguity: Option<Meeting>,
    /// They owe different weights, and the better one was kept.
    pub(crate) difference: Option<Meeting>,
    /// They owe different weights, and neither is better. The first was kept.
    pub(crate) clash: Option<Meeting>,
    pub(crate) ended: bool,
}

/// The construction, whatever its group.
pub(crate) trait SubsetSearch {
    /// Goes on until `quota` work has been done since the very beginning, and tells what was found within it. So the
    /// answer does not depend on how far earlier calls went.
    fn advance(&mut self, quota: u64, budget: &Budget) -> Result<Findings, Limit>;

    /// Two accepting paths that pass through a meeting.
    fn paths(&self, meeting: Meeting, budget: &Budget) -> Result<PathPair, Limit>;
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

/// The members of all subsets, end to end. Those after the last subset are the one being put together.
struct Store<Element> {
    first: Vec<u32>,
    nodes: Vec<Node>,
    owed: Vec<Element>,
    /// Each subset with half of its hash, so that growing the table reads no members.
    table: HashTable<(u32, Node)>,
    /// A lone member owes nothing, so its subset's number (plus one) is found without hashing.
    singletons: Vec<Node>,
}

impl<Element: Eq + Hash> Store<Element> {
    fn members(&self, subset: Node) -> Range<usize> {
        self.first[subset as usize] as usize..self.first[subset as usize + 1] as usize
    }

    fn count(&self) -> Node {
        self.first.len() as Node - 1
    }

    /// The number of the subset being put together.
    fn intern(&mut self) -> Node {
        let (new, start) = (self.count(), self.first[self.count() as usize] as usize);
        let (nodes, owed) = (&self.nodes[start..], &self.owed[start..]);
        let known = if let [node] = nodes {
            let entry = &mut self.singletons[*node as usize];
            if *entry == 0 {
                *entry = new + 1;
            }
            *entry - 1
        } else {
            let half = FxBuildHasher.hash_one((nodes, owed)) as u32;
            let widen = |half: u32| u64::from(half) << 32 | u64::from(half);
            let is_same = |&(other_half, other): &(u32, Node)| {
                other_half == half
                    && self.nodes[self.members(other)] == *nodes
                    && self.owed[self.members(other)] == *owed
            };
            match self.table.find(widen(half), is_same) {
                Some(&(_, known)) => known,
                None => self.table.insert_unique(widen(half), (half, new), |&(half, _)| widen(half)).get().1,
            }
        };
        if known == new {
            self.first.push(self.nodes.len() as u32);
        } else {
            self.nodes.truncate(start);
            self.owed.truncate(start);
        }
        known
    }
}

impl<G: Group> Subsets<G> {
    pub(crate) fn new(graph: Arc<Graph>, weights: Arc<Weights<G>>) -> Self {
        let singletons = vec![0; graph.node_count()];
        let mut store =
            Store { first: vec![0], nodes: Vec::new(), owed: Vec::new(), table: HashTable::new(), singletons };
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

    /// The path that gave the source of `step` what it owes in `subset`, followed by `step`.
    fn trace_back(&self, mut subset: Node, mut step: StepId, budget: &Budget) -> Result<Vec<StepId>, Limit> {
        let Weights { group, of: weights } = &*self.weights;
        let mut path = vec![step];
        while subset != START {
            let (node, discovery) = (self.graph.step(step).source, self.discoveries[subset as usize] as usize);
            let Step { source, letter, .. } = self.steps[discovery];
            let (_, owed) = self.members(subset).find(|&(member, _)| member == node).expect("the step is a member's");
            let total = group.multiply(&self.outputs[discovery], owed);
            budget.spend(self.store.members(source).len() as u64 + group.extra_work(&total))?;
            let explains = |(earlier, owed): (Node, &G::Element)| {
                self.graph.reading(earlier, letter).find(|&step| {
                    self.graph.target(step) == node && group.extend(owed, &weights[step as usize]) == total
                })
            };
            step = self.members(source).find_map(explains).expect("some step gave the member its delay");
            subset = source;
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
        })
    }

    fn paths(&self, Meeting { subset, steps, .. }: Meeting, budget: &Budget) -> Result<PathPair, Limit> {
        let rest = shortest_path(&*self.graph, self.graph.target(steps[0]), END, |_| true, budget)?;
        let rest = rest.expect("the graph is trim");
        let path = |step| Ok([self.trace_back(subset, step, budget)?, rest.clone()].concat());
        Ok([path(steps[0])?, path(steps[1])?])
    }
}
