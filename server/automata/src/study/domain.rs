//! Inclusion of the accepted words, by antichains.

use rustc_hash::FxHashMap;

use crate::catalog::Catalog;
use crate::graph::{Digraph, END, Graph, Node, START, Tree};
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
