//! The words of the runs that were not covered: all of them with the most readable first, and a sample that is spread over
//! the places where the two sides part.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashSet;

use super::search::{COVERED, Followed};
use super::tapes::Tapes;
use crate::budget::{Budget, Limit};
use crate::change::Candidate;
use crate::explore::Spelling;
use crate::graph::{Digraph, END, FINISH, LabelId, Letter, Node, START, StepId, Table, Tree, distances_to};

/// For each node, the cost of a cheapest path between it and the origin, and that path's step at the node.
type Cheapest = Table<Node, Option<(u64, Option<StepId>)>>;

/// A prefix that is yet to be tried: the least cost of a word that starts so, the prefix's own cost, the shorter prefix,
/// and the last letter. Of two that promise the same, the longer goes first, as it is nearer to a word.
type Extension = (Reverse<u64>, u64, Reverse<usize>, Reverse<Letter>);

pub(super) struct Candidates<'a> {
    followed: &'a Followed,
    leading: &'a Tapes<'a>,
    spellings: &'a [Spelling; 2],
    to_end: Cheapest,
    /// The nodes that each prefix so far reaches, each with one path to it in `paths`.
    prefixes: Vec<Vec<(Node, LabelId)>>,
    paths: Tree<StepId, ()>,
    extensions: BinaryHeap<Extension>,
}

impl<'a> Candidates<'a> {
    /// `None` if there are no candidates.
    pub(super) fn of(
        followed: &'a Followed,
        leading: &'a Tapes<'a>,
        spellings: &'a [Spelling; 2],
        budget: &Budget,
    ) -> Result<Option<Self>, Limit> {
        let graph = &followed.graph;
        if graph.steps().iter().all(|step| step.target != END) {
            return Ok(None);
        }
        let entering = graph.entering();
        let backwards = |node| entering.get(node).iter().map(|&step| (step, graph.step(step).source));
        let to_end = cheapest(followed, &spellings[0], END, backwards, budget)?;
        let (prefixes, paths, extensions) = (Vec::new(), Tree::new(()), BinaryHeap::new());
        let mut candidates = Self { followed, leading, spellings, to_end, prefixes, paths, extensions };
        candidates.add_prefix(vec![(START, LabelId::ROOT)], 0, budget)?;
        Ok(Some(candidates))
    }

    /// The next word in the order of the costs, with one of its outputs. Each word comes once.
    pub(super) fn next(&mut self, budget: &Budget) -> Result<Option<Candidate>, Limit> {
        let graph = &self.followed.graph;
        while let Some((_, cost, Reverse(shorter), Reverse(letter))) = self.extensions.pop() {
            let mut reached = Vec::new();
            for &(node, path) in &self.prefixes[shorter] {
                budget.spend(1 + graph.reading(node, letter).len() as u64)?;
                let steps = graph.reading(node, letter).filter(|&step| self.to_end[graph.target(step)].is_some());
                reached.extend(steps.map(|step| (graph.target(step), self.paths.push(path, step, ()))));
            }
            if letter == FINISH {
                return Ok(Some(self.along(&self.paths.path(reached[0].1))));
            }
            self.add_prefix(reached, cost, budget)?;
        }
        Ok(None)
    }

    fn add_prefix(&mut self, mut reached: Vec<(Node, LabelId)>, cost: u64, budget: &Budget) -> Result<(), Limit> {
        let (graph, letters) = (&self.followed.graph, &self.spellings[0]);
        let (mut seen, mut rests, mut next) = (FxHashSet::default(), BTreeMap::new(), 0);
        reached.retain(|&(node, _)| seen.insert(node));
        while let Some(&(node, path)) = reached.get(next) {
            budget.spend(1 + graph.leaving(node).len() as u64)?;
            for id in graph.leaving(node) {
                let step = graph.step(id);
                let Some((rest, _)) = self.to_end[step.target] else { continue };
                if step.letter == FINISH || !letters.is_silent(step.letter) {
                    rests.entry(step.letter).and_modify(|least| *least = rest.min(*least)).or_insert(rest);
                } else if seen.insert(step.target) {
                    reached.push((step.target, self.paths.push(path, id, ())));
                }
            }
            next += 1;
        }
        for (letter, rest) in rests {
            let cost = cost + letters.cost(letter);
            self.extensions.push((Reverse(cost + rest), cost, Reverse(self.prefixes.len()), Reverse(letter)));
        }
        self.prefixes.push(reached);
        Ok(())
    }

    /// The cheapest candidate through each of some places where the two sides part: up to `count` where a run loses its
    /// last follower, and as many where it has followers left but can no longer be covered.
    pub(super) fn sample(&self, count: usize, budget: &Budget) -> Result<Vec<Candidate>, Limit> {
        let Followed { graph, places, .. } = self.followed;
        let forwards = |node| graph.leaving(node).map(|step| (step, graph.target(step)));
        let useful = |node| forwards(node).filter(|&(_, target)| self.to_end[target].is_some());
        let from_start = cheapest(self.followed, &self.spellings[0], START, useful, budget)?;
        let to_covered = distances_to(graph, COVERED, budget)?;
        let mut partings = [BTreeMap::new(), BTreeMap::new()];
        for (id, step) in graph.steps().entries() {
            budget.spend(1)?;
            let (Some((before, _)), Some((after, _))) = (from_start[step.source], self.to_end[step.target]) else {
                continue;
            };
            let (place, has_followers) = places[step.target];
            let is_doomed = to_covered[step.source] != u32::MAX && to_covered[step.target] == u32::MAX;
            if places[step.source].1 && (is_doomed || !has_followers) {
                let own = (before + self.spellings[0].cost(step.letter) + after, id);
                let place = if step.target == END { places[step.source].0 } else { place };
                let known = partings[usize::from(has_followers || step.target == END)].entry(place).or_insert(own);
                *known = own.min(*known);
            }
        }
        let mut sample = Vec::new();
        for partings in partings {
            let mut steps = Vec::from_iter(partings.into_values());
            steps.sort_unstable();
            // Half are the cheapest. The others are spread evenly, so that a change which needs a long word is met too.
            let (cheap, others) = steps.split_at(steps.len().min(count / 2));
            for &(_, id) in cheap.iter().chain(others.iter().step_by(1 + others.len() / count.div_ceil(2))) {
                let earlier = |&step: &StepId| from_start[graph.step(step).source]?.1;
                let later = |&step: &StepId| self.to_end[graph.target(step)]?.1;
                let mut path = Vec::from_iter(std::iter::successors(Some(id), earlier));
                path.reverse();
                path.extend(std::iter::successors(later(&id), later));
                budget.spend(path.len() as u64)?;
                sample.push(self.along(&path));
            }
        }
        Ok(sample)
    }

    fn along(&self, path: &[StepId]) -> Candidate {
        let arcs = path.iter().map(|&step| self.leading.arc(self.followed.arcs[step]));
        let symbols = arcs.clone().flat_map(|arc| self.leading.output(arc)).copied();
        Candidate {
            word: arcs.map(|arc| arc.letter).filter(|&letter| !self.spellings[0].is_silent(letter)).collect(),
            output: symbols.filter(|&symbol| !self.spellings[1].is_silent(symbol)).collect(),
        }
    }
}

/// Dijkstra's algorithm from `origin`, over the steps and the nodes that `neighbours` gives.
fn cheapest<Neighbours: Iterator<Item = (StepId, Node)>>(
    Followed { graph, .. }: &Followed,
    letters: &Spelling,
    origin: Node,
    neighbours: impl Fn(Node) -> Neighbours,
    budget: &Budget,
) -> Result<Cheapest, Limit> {
    budget.ensure_room_for(graph.node_count(), size_of::<Option<(u64, Option<StepId>)>>())?;
    let (mut known, mut queue) = (Cheapest::filled(None, graph.node_count()), BinaryHeap::from([Reverse((0, origin))]));
    known[origin] = Some((0, None));
    while let Some(Reverse((cost, node))) = queue.pop() {
        if known[node].is_some_and(|(least, _)| least < cost) {
            continue;
        }
        for (step, neighbour) in neighbours(node) {
            budget.spend(1)?;
            let cost = cost + letters.cost(graph.step(step).letter);
            if known[neighbour].is_none_or(|(least, _)| cost < least) {
                known[neighbour] = Some((cost, Some(step)));
                queue.push(Reverse((cost, neighbour)));
            }
        }
    }
    Ok(known)
}
