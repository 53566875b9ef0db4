//! Inclusion of the accepted words, whatever the measures, with a run that shows a missing word.
//!
//! Claim: the right side misses a word of the left exactly when a search of the pairs (a node of the left, the set of
//! the right's nodes on the same word) reaches the end with an empty set. As in `domains.rs`, a pair is skipped if its
//! node was seen before with a subset of its set.
//!
//! Why there are two searches: this one keeps the ε-steps, since a transducer's output tape has so many that removing
//! them takes quadratic space. And it goes by the effort of reading a word, so that the witness is a readable one.
//!
//! Needs: automata that have values. It can take exponential time, unless the right side is deterministic.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::budget::{Budget, Limit};
use crate::explore::{NodeSets, SetId, Spelling};
use crate::graph::{Digraph, END, EPSILON, LabelId, Node, START, Table, Tree};
use crate::model::EdgeId;
use crate::normal::Valued;

/// A new set is compared with at most this many earlier sets of its node. Missing a subset costs only time.
const ANTICHAIN: usize = 32;

/// An accepting run of `left` on a word that `right` rejects. Letters are matched by their names.
pub(crate) fn run_outside(left: &Valued, right: &Valued, budget: &Budget) -> Result<Option<Vec<EdgeId>>, Limit> {
    let (graph, letters) = (left.graph(), left.model.letters());
    let (spelling, theirs) = (Spelling::of(letters, None), letters.found_in(right.model.letters()));
    let (mut sets, mut seen) = (NodeSets::new(right.graph()), FxHashSet::<(Node, SetId)>::default());
    let mut antichains = Table::filled(SmallVec::<[SetId; 2]>::new(), graph.node_count());
    let (mut tree, mut queue) = (Tree::new((START, NodeSets::FIRST)), BinaryHeap::from([Reverse((0, LabelId::ROOT))]));
    while let Some(Reverse((cost, label))) = queue.pop() {
        let (node, set) = *tree.label(label);
        if (node, set) == (END, NodeSets::EMPTY) {
            let run = left.edges_along(&tree.path(label));
            assert!(left.model.replay(&run.clone().into(), budget)?.is_some(), "the witness does not replay");
            return Ok(Some(run));
        }
        budget.ensure_room_to_insert::<(Node, SetId)>(seen.len(), seen.capacity())?;
        if !seen.insert((node, set)) {
            continue;
        }
        let mut compared = 0;
        let mut is_in_set = |member: &Node| {
            compared += 1;
            sets.nodes(set).binary_search(member).is_ok()
        };
        let is_covered = antichains[node].iter().any(|&earlier| sets.nodes(earlier).iter().all(&mut is_in_set));
        budget.spend(1 + compared + graph.leaving(node).len() as u64)?;
        if is_covered {
            continue;
        } else if antichains[node].len() < ANTICHAIN {
            antichains[node].push(set);
        }
        for id in graph.leaving(node) {
            let step = graph.step(id);
            let letter = step.reads().map_or(Some(step.letter), |letter| theirs[letter as usize]);
            let next = if step.letter == EPSILON { set } else { sets.after(set, letter, budget)? };
            if !seen.contains(&(step.target, next)) {
                queue.push(Reverse((cost + spelling.cost(step.letter), tree.push(label, id, (step.target, next)))));
            }
        }
    }
    Ok(None)
}
