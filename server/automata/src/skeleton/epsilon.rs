//! Folding ε-transitions into the step before them.
//!
//! Folding them into the step after them would copy a back-off state's thousands of transitions into every state
//! that backs off to it. This way a step is copied once for each state in its target's closure, which is small.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Skeleton;
use crate::graph::{Components, Digraph, END, EPSILON, Graph, Node, Step, StepId, Tree, select, shortest_path};
use crate::group::{Group, Outputs};
use crate::paths::{Longest, longest_path};
use crate::{Budget, Combine, EdgeId, Limit, Measure, Model, Phrase, Rational};

/// How many ε-paths with different weights are always kept between two states.
const VARIETY: usize = 4;

impl Skeleton {
    pub(crate) fn has_epsilon(&self) -> bool {
        self.graph.steps().iter().any(|step| step.letter == EPSILON)
    }

    /// A loop on one node if there is one, else a shortest cycle through the first ε-step that lies on any.
    pub(crate) fn epsilon_cycle(&self, budget: &Budget) -> Result<Option<Vec<EdgeId>>, Limit> {
        if !self.has_epsilon() {
            return Ok(None);
        }
        let (graph, kept) = self.graph.filtered(|step| self.graph.step(step).letter == EPSILON);
        let component = Components::find(&graph, budget)?.of;
        let on_cycle = |(_, step): &(StepId, &Step)| component[step.source as usize] == component[step.target as usize];
        let first = (0..).zip(graph.steps()).filter(on_cycle).min_by_key(|(_, step)| step.source != step.target);
        let Some((id, step)) = first else { return Ok(None) };
        let back = shortest_path(&graph, step.target, step.source, |_| true, budget)?.expect("it is one component");
        Ok(Some(self.edges_along(&select(&kept, &[vec![id], back].concat()))))
    }

    /// An ε-cycle that improves the value with every round.
    pub(crate) fn improving_epsilon_cycle(&self, model: &Model, budget: &Budget) -> Result<Option<Vec<EdgeId>>, Limit> {
        let Some(combine) = combination(model).filter(|_| self.has_epsilon()) else { return Ok(None) };
        let (graph, kept) = self.graph.filtered(|step| self.graph.step(step).letter == EPSILON);
        let gain = |&step: &StepId| combine.orient(model.columns().numbers[self.edges(step)[0] as usize].clone());
        let gains: Vec<Rational> = kept.iter().map(gain).collect();
        Ok(match longest_path(&graph, &gains, 0..graph.node_count() as Node, budget)? {
            Longest::Cycle(cycle) => Some(self.edges_along(&select(&kept, &cycle))),
            Longest::Path(..) | Longest::None => None,
        })
    }

    /// The same values without ε-steps. There must be no [`improving_epsilon_cycle`](Self::improving_epsilon_cycle).
    pub(crate) fn without_epsilon(&self, model: &Model, budget: &Budget) -> Result<Self, Limit> {
        let graph = &*self.graph;
        let mut closures = Closures { skeleton: self, model, ends: Vec::new(), paths: Vec::new() };
        let mut known: Vec<Option<Range<u32>>> = vec![None; graph.node_count()];
        let (mut steps, mut edges, mut first) = (Vec::new(), Vec::new(), vec![0]);
        for (id, &step) in (0..).zip(graph.steps()).filter(|(_, step)| step.letter != EPSILON) {
            let closure = match &mut known[step.target as usize] {
                Some(closure) => closure,
                unknown => unknown.insert(closures.add(step.target, budget)?),
            };
            for (target, path) in &closures.ends[closure.start as usize..closure.end as usize] {
                budget.spend(1 + path.len() as u64)?;
                steps.push(Step { target: *target, ..step });
                edges.extend_from_slice(self.edges(id));
                edges.extend_from_slice(&closures.paths[path.clone()]);
                first.push(u32::try_from(edges.len()).map_err(|_| Limit::Memory)?);
            }
        }
        Ok(Self {
            graph: Arc::new(Graph::new(graph.node_count(), steps)),
            edges,
            first,
            states: self.states,
            copies: self.copies.clone(),
        })
    }
}

fn combination(model: &Model) -> Option<Combine> {
    matches!(model.measure(), Measure::Sum | Measure::WordSum).then(|| model.combine())
}

/// The ε-paths from each node that was asked for, end to end.
struct Closures<'a> {
    skeleton: &'a Skeleton,
    model: &'a Model,
    /// Each path's last node, and its edges in `paths`.
    ends: Vec<(Node, Range<usize>)>,
    paths: Vec<EdgeId>,
}

#[derive(Clone, Default)]
struct Arrival {
    node: Node,
    output: Phrase,
    number: Rational,
}

/// The arrivals kept at one node: those that the questions need, and the best.
struct Kept {
    telling: SmallVec<[u32; 2]>,
    best: u32,
}

impl Closures<'_> {
    /// Finds the ε-paths from `from` to the nodes that can go on by other means, and returns their place in `ends`.
    fn add(&mut self, from: Node, budget: &Budget) -> Result<Range<u32>, Limit> {
        let graph = &*self.skeleton.graph;
        let start = self.ends.len() as u32;
        if graph.reading(from, EPSILON).is_empty() {
            self.ends.push((from, 0..0));
            return Ok(start..start + 1);
        }
        let mut tree = Tree::new(Arrival { node: from, ..Arrival::default() });
        let mut kept = FxHashMap::from_iter([(from, Kept { telling: smallvec::smallvec![0], best: 0 })]);
        let is_kept = |kept: &FxHashMap<Node, Kept>, node: Node, number: u32| {
            kept[&node].best == number || kept[&node].telling.contains(&number)
        };
        let mut parent = 0;
        while parent < tree.len() {
            let node = tree.label(parent).node;
            let steps = if is_kept(&kept, node, parent) { graph.reading(node, EPSILON) } else { 0..0 };
            for step in steps {
                let next = self.extend(tree.label(parent), step);
                budget.spend(
                    4 + kept.get(&next.node).map_or(0, |it| it.telling.len()) as u64
                        + next.output.len() as u64
                        + next.number.extra_work(),
                )?;
                let number = tree.len();
                let entry = kept.entry(next.node).or_insert(Kept { telling: SmallVec::new(), best: number });
                let earlier: SmallVec<[&Arrival; VARIETY]> = entry.telling.iter().map(|&n| tree.label(n)).collect();
                if self.is_telling(&earlier, &next) {
                    entry.telling.push(number);
                }
                drop(earlier);
                let beats = |combine: Combine| combine.rank(&next.number, &tree.label(entry.best).number).is_gt();
                if entry.best != number && combination(self.model).is_some_and(beats) {
                    entry.best = number;
                }
                if is_kept(&kept, next.node, number) {
                    tree.push(parent, step, next);
                }
            }
            parent += 1;
        }
        for number in 0..tree.len() {
            let node = tree.label(number).node;
            let goes_on = node == END || graph.leaving(node).len() > graph.reading(node, EPSILON).len();
            if goes_on && is_kept(&kept, node, number) {
                let (first, path) = (self.paths.len(), tree.path(number));
                budget.spend(1 + path.len() as u64)?;
                self.paths.extend(self.skeleton.edges_along(&path));
                self.ends.push((node, first..self.paths.len()));
            }
        }
        Ok(start..self.ends.len() as u32)
    }

    fn extend(&self, arrival: &Arrival, step: StepId) -> Arrival {
        let mut next = Arrival { node: self.skeleton.graph.target(step), ..arrival.clone() };
        let (columns, edge) = (self.model.columns(), self.skeleton.edges(step)[0] as usize);
        if let Some(output) = columns.outputs.get(edge) {
            next.output.append(output);
        }
        if let Some(number) = columns.numbers.get(edge) {
            next.number += number;
        }
        if let Measure::Mod(modulus) = self.model.measure() {
            next.number = next.number.modulo(modulus);
        }
        next
    }

    /// Whether a path can change a verdict. Ambiguity needs any second path; functionality a second number and a
    /// second output; twinning the outputs that others do not imply.
    fn is_telling(&self, earlier: &[&Arrival], next: &Arrival) -> bool {
        if earlier.len() < 2 {
            return true;
        }
        if earlier.iter().any(|arrival| arrival.output == next.output && arrival.number == next.number) {
            return false;
        }
        let first = earlier[0];
        let second_number = next.number != first.number && earlier.iter().all(|other| other.number == first.number);
        let mut outputs: SmallVec<[&Phrase; 3]> = smallvec::smallvec![&first.output];
        for output in earlier.iter().map(|arrival| &arrival.output) {
            if outputs.len() < 3 && !Outputs.is_implied(&outputs, output) {
                outputs.push(output);
            }
        }
        let new_output = outputs.len() < 3 && !Outputs.is_implied(&outputs, &next.output);
        earlier.len() < VARIETY || second_number || new_output
    }
}
