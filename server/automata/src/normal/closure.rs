//! The ε-paths that the ε-free form keeps. There may be infinitely many, so it keeps a few between any two nodes.
//!
//! Claim: dropping the others changes no best value, and no verdict on ambiguity, functionality, twinning or ties.
//!
//! Why: the best value needs only the best path. Ambiguity needs any second path, and functionality a second number and
//! a second output. A tie needs a second best path with another output.
//! For twinning, a loop that leaves the delays of the kept paths unchanged does so for the others too:
//! numbers commute, and outputs are kept unless [`Group::is_implied`]. Extending all paths by one step preserves each
//! of these relations, so a dropped path need not be extended.
//!
//! Method: breadth first, which for the best path is Bellman and Ford's method.
//!
//! Needs: no ε-cycle that improves the value. Whatever needs every run or every value must use [`Valued`] instead.

use std::cmp::Ordering;
use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Valued;
use super::valued::best_run;
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, EPSILON, Gradual, Id, Ids, LabelId, Node, StepId, Tree};
use crate::model::EdgeId;
use crate::weight::{Group, Measure, Outputs, Phrase, Rational};

/// How many ε-paths with different weights are always kept between two nodes. `delays.rs` shows three delays, and a
/// fourth tells it that there are more.
const VARIETY: usize = 4;

/// The ε-paths from all the nodes that have been added, stored one after another.
pub(super) struct Closures<'a> {
    valued: &'a Valued,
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

/// The ε-paths that are kept to one node: those that can change a verdict, a best path, and a path that ties with the
/// best but writes another output.
struct Kept {
    informative: SmallVec<[LabelId; 2]>,
    best: LabelId,
    tied: Option<LabelId>,
}

impl<'a> Closures<'a> {
    pub(super) fn new(valued: &'a Valued) -> Self {
        Self { valued, ends: Vec::new(), paths: Vec::new() }
    }

    /// The last node and the edges of each path in a closure that was added.
    pub(super) fn get(&self, closure: &Range<u32>) -> impl Iterator<Item = (Node, &[EdgeId])> {
        let ends = &self.ends[closure.start as usize..closure.end as usize];
        ends.iter().map(|(node, path)| (*node, &self.paths[path.clone()]))
    }

    /// Finds the ε-paths from `from` to the nodes that can read a letter or accept, and returns their places in `ends`.
    pub(super) fn add(&mut self, from: Node, budget: &Budget) -> Result<Range<u32>, Limit> {
        let graph = self.valued.graph();
        let start = self.ends.len() as u32;
        if graph.reading(from, EPSILON).is_empty() {
            self.ends.push((from, 0..0));
            return Ok(start..start + 1);
        }
        let mut tree = Tree::new(Arrival { node: from, ..Arrival::default() });
        let mut kept = FxHashMap::from_iter([(
            from,
            Kept { informative: smallvec![LabelId::ROOT], best: LabelId::ROOT, tied: None },
        )]);
        let is_kept = |kept: &FxHashMap<Node, Kept>, node: Node, id: LabelId| {
            kept[&node].best == id || kept[&node].tied == Some(id) || kept[&node].informative.contains(&id)
        };
        let mut parent = LabelId::ROOT;
        while parent < tree.next_id() {
            let node = tree.label(parent).node;
            let steps = if is_kept(&kept, node, parent) { graph.reading(node, EPSILON) } else { Ids::of(0..0) };
            for step in steps {
                let next = self.extend(tree.label(parent), step);
                budget.spend(
                    4 + kept.get(&next.node).map_or(0, |it| it.informative.len()) as u64
                        + next.output.len() as u64
                        + next.number.extra_work(),
                )?;
                let id = tree.next_id();
                let entry =
                    kept.entry(next.node).or_insert(Kept { informative: SmallVec::new(), best: id, tied: None });
                let earlier: SmallVec<[&Arrival; VARIETY]> = entry.informative.iter().map(|&n| tree.label(n)).collect();
                if is_informative(&earlier, &next) {
                    entry.informative.push(id);
                }
                drop(earlier);
                if let Some(combine) = best_run(&self.valued.model).filter(|_| entry.best != id) {
                    let best = tree.label(entry.best);
                    match combine.rank(&next.number, &best.number) {
                        Ordering::Greater => (entry.best, entry.tied) = (id, None),
                        Ordering::Equal if next.output != best.output => _ = entry.tied.get_or_insert(id),
                        _ => {}
                    }
                }
                if is_kept(&kept, next.node, id) {
                    tree.push(parent, step, next);
                }
            }
            parent = parent.next();
        }
        for id in tree.ids() {
            let node = tree.label(id).node;
            let goes_on = node == END || graph.leaving(node).len() > graph.reading(node, EPSILON).len();
            if goes_on && is_kept(&kept, node, id) {
                let (first, path) = (self.paths.len(), tree.path(id));
                budget.spend(1 + path.len() as u64)?;
                self.paths.make_room(path.len());
                self.paths.extend(self.valued.edges_along(&path));
                self.ends.push_gradually((node, first..self.paths.len()));
            }
        }
        Ok(start..self.ends.len() as u32)
    }

    fn extend(&self, arrival: &Arrival, step: StepId) -> Arrival {
        let mut next = Arrival { node: self.valued.graph().target(step), ..arrival.clone() };
        let (columns, edge) = (self.valued.model.columns(), self.valued.edges(step)[0] as usize);
        if let Some(output) = columns.outputs.get(edge) {
            next.output.append(output);
        }
        if let Some(number) = columns.numbers.get(edge) {
            next.number += number;
        }
        if let Measure::Mod(modulus) = self.valued.model.measure() {
            next.number = next.number.modulo(modulus);
        }
        next
    }
}

/// Whether a path can change a verdict, beside the earlier ones to its node.
fn is_informative(earlier: &[&Arrival], next: &Arrival) -> bool {
    if earlier.len() < 2 {
        return true;
    }
    if earlier.iter().any(|arrival| arrival.output == next.output && arrival.number == next.number) {
        return false;
    }
    let first = earlier[0];
    let second_number = next.number != first.number && earlier.iter().all(|other| other.number == first.number);
    let mut outputs: SmallVec<[&Phrase; 3]> = smallvec![&first.output];
    for output in earlier.iter().map(|arrival| &arrival.output) {
        if outputs.len() < 3 && !Outputs.is_implied(&outputs, output) {
            outputs.push(output);
        }
    }
    let new_output = outputs.len() < 3 && !Outputs.is_implied(&outputs, &next.output);
    // The first two paths are kept even if they weigh the same, to show ambiguity. All later paths have new weights.
    let weights = earlier.len() - usize::from(earlier[1].output == first.output && earlier[1].number == first.number);
    weights < VARIETY || second_number || new_output
}
