//! Inclusion of the accepted words, by antichains.
//!
//! Claim: the right side misses a word of the left exactly when a search of the pairs (a node of the left, the set of
//! the right's nodes on the same word) reaches the end with an empty set.
//!
//! Why it may skip pairs: whatever a set misses, its subsets miss too. So a pair adds nothing if its node was seen
//! before with a subset of its set.
//!
//! Needs: ε-free graphs. It can take exponential time, unless the right side is deterministic.
//!
//! Paper: the first step of Theorems 4.3 and 4.4, and the reason for their PSpace.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::graph::{BEGIN, Digraph, END, EPSILON, Graph, Id, Interner, LabelId, Letter, Node, START, Tree};
use crate::normal::NormalGraph;

/// A new set is compared with at most this many earlier sets of its node. Missing a subset among the others costs only
/// time.
const ANTICHAIN: usize = 32;

/// A shortest word that `left` accepts and `right` does not.
pub(crate) fn accepted_by_left_only(
    left: &NormalGraph,
    right: &NormalGraph,
    budget: &Budget,
) -> Result<Option<Vec<Letter>>, Limit> {
    // The tree tells how each entry was reached.
    let (mut seen, mut tree, mut antichains) =
        (Interner::new(), Tree::new(()), FxHashMap::<Node, Vec<LabelId>>::default());
    let mut parent = seen.intern(START, &[START]);
    while parent < tree.next_id() {
        for step in left.leaving(*seen.head(parent)) {
            let (letter, target, members) = (left.step(step).letter, left.target(step), seen.list(parent));
            let mut set: Vec<Node> =
                members.iter().flat_map(|&node| right.reading(node, letter)).map(|it| right.target(it)).collect();
            budget.spend((1 + members.len() + set.len()) as u64)?;
            set.sort_unstable();
            set.dedup();
            if target == END && set.is_empty() {
                return Ok(Some(left.letters(&tree.path(parent))));
            }
            let antichain = antichains.entry(target).or_default();
            let covers = |&other: &LabelId| seen.list(other).iter().all(|node| set.binary_search(node).is_ok());
            if !antichain.iter().any(covers) && seen.intern(target, &set) == tree.next_id() {
                let id = tree.push(parent, step, ());
                antichain.extend((antichain.len() < ANTICHAIN).then_some(id));
            }
        }
        parent = parent.next();
    }
    Ok(None)
}

/// A shortest word that just one of two graphs accepts. They may have ε-steps.
///
/// Both are determinized together. An ε-closure is then walked once for each word, and not once for each of its nodes.
pub(crate) fn accepted_by_one_only(graphs: [&Graph; 2], budget: &Budget) -> Result<Option<Vec<Letter>>, Limit> {
    // Each subset holds nodes of both sides. The tree keeps the letter that led to it.
    let (mut subsets, mut tree) = (Interner::<LabelId, (), (usize, Node)>::new(), Tree::<Letter, ()>::new(()));
    let mut parent = subsets.intern((), &[(0, START), (1, START)]);
    while parent < tree.next_id() {
        let mut arrivals = Vec::new();
        for &(side, node) in subsets.list(parent) {
            budget.spend(1 + graphs[side].leaving(node).len() as u64)?;
            let steps = graphs[side].leaving(node).map(|id| graphs[side].step(id));
            arrivals.extend(steps.filter(|step| step.letter != EPSILON).map(|step| (step.letter, side, step.target)));
        }
        arrivals.sort_unstable();
        for on_letter in arrivals.chunk_by(|a, b| a.0 == b.0) {
            let (mut pending, mut members) = (Vec::from_iter(on_letter.iter().map(|it| (it.1, it.2))), BTreeSet::new());
            while let Some((side, node)) = pending.pop() {
                budget.spend(1)?;
                if members.insert((side, node)) {
                    pending.extend(graphs[side].reading(node, EPSILON).map(|step| (side, graphs[side].target(step))));
                }
            }
            if members.contains(&(0, END)) != members.contains(&(1, END)) {
                return Ok(Some(tree.path(parent).into_iter().filter(|&letter| letter != BEGIN).collect()));
            }
            if subsets.intern((), &Vec::from_iter(members)) == tree.next_id() {
                tree.push(parent, on_letter[0].0, ());
            }
        }
        parent = parent.next();
    }
    Ok(None)
}
