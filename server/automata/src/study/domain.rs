//! Inclusion of the accepted words, by antichains.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::catalog::Catalog;
use crate::graph::{BEGIN, Digraph, END, EPSILON, Graph, Node, START, Tree};
use crate::{Budget, Letter, Limit};

/// How many sets of one node are tried as subsets of a new one. Skipping the rest costs only time.
const ANTICHAIN: usize = 32;

/// A shortest word that `left` accepts and `right` does not.
pub(super) fn accepted_by_left_only(
    left: &Graph,
    right: &Graph,
    budget: &Budget,
) -> Result<Option<Vec<Letter>>, Limit> {
    // The tree tells how each entry was reached.
    let (mut seen, mut tree, mut antichains) = (Catalog::new(), Tree::new(()), FxHashMap::<Node, Vec<u32>>::default());
    let mut parent = seen.number(START, &[START]);
    while parent < tree.len() {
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
            let covers = |&other: &u32| seen.list(other).iter().all(|node| set.binary_search(node).is_ok());
            if !antichain.iter().any(covers) && seen.number(target, &set) == tree.len() {
                let number = tree.push(parent, step, ());
                antichain.extend((antichain.len() < ANTICHAIN).then_some(number));
            }
        }
        parent += 1;
    }
    Ok(None)
}

/// A shortest word that just one of two graphs accepts. They may have ε-steps.
///
/// Both are determinized together. An ε-closure is then walked once for each word, and not once for each of its nodes.
pub(super) fn accepted_by_one_only(graphs: [&Graph; 2], budget: &Budget) -> Result<Option<Vec<Letter>>, Limit> {
    // Each subset holds nodes of both sides. The tree keeps the letter that led to it.
    let (mut subsets, mut tree) = (Catalog::<(), (usize, Node)>::new(), Tree::new(BEGIN));
    let mut parent = subsets.number((), &[(0, START), (1, START)]);
    while parent < tree.len() {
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
            if subsets.number((), &Vec::from_iter(members)) == tree.len() {
                tree.push(parent, on_letter[0].0, BEGIN);
            }
        }
        parent += 1;
    }
    Ok(None)
}
