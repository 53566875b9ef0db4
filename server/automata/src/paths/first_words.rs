//! The first few words of a graph, by their best paths and then by their lengths.
//!
//! Claim: no word that is left out comes before a word that is listed.
//!
//! Why: a step's *loss* is how far it falls short of a longest path to its target. No loss is negative, and a path's
//! losses add up to its distance from the best weight. So Dijkstra's algorithm finds each node's least cost to the end,
//! as a pair of a loss and a length. A prefix is then known by the cost of its best completion, exactly, and taking the
//! cheapest prefix first reaches the words in their order.
//!
//! Method: among prefixes of equal cost the newest goes first. Every prefix that is taken therefore belongs to the very
//! next word, and the work after the two linear searches is in proportion to the words that are listed.
//!
//! Needs: a trim graph without ε-steps and without a positive cycle.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::longest::longest_distances;
use crate::budget::{Budget, Limit};
use crate::graph::{BEGIN, Digraph, END, FINISH, Gradual, Graph, Letter, Node, START, StepId, Table};
use crate::weight::Rational;

/// A loss, and then a number of steps.
type Cost = (Rational, usize);

/// A prefix that has been taken from the queue.
struct Prefix {
    /// The prefix without its last letter, as an index, and that letter.
    parent: (usize, Letter),
    length: usize,
    /// The nodes that the prefix reaches, each with the least loss on the way.
    nodes: FxHashMap<Node, Rational>,
}

/// Up to `count` words, those with the greatest `weights` first, and whether there are no others. Words of equal weight
/// and length are in the order that `ranks` gives their letters.
pub(crate) fn first_words(
    graph: &Graph,
    weights: &Table<StepId, Rational>,
    (count, ranks): (usize, &[usize]),
    budget: &Budget,
) -> Result<(Vec<Vec<Letter>>, bool), Limit> {
    if graph.steps().is_empty() {
        return Ok((Vec::new(), true));
    }
    budget.ensure_room_for(graph.steps().len() + 3 * graph.node_count(), size_of::<Cost>())?;
    let longest = longest_distances(graph, weights, budget)?;
    let longest = |node: Node| longest[node].as_ref().expect("the graph is trim");
    let loss = |(id, step): (StepId, &crate::graph::Step)| longest(step.target) - longest(step.source) - &weights[id];
    let losses: Table<StepId, Rational> = graph.steps().entries().map(loss).collect();
    let remaining = costs_to_end(graph, &losses, budget)?;
    let remaining = |node: Node| remaining[node].as_ref().expect("the graph is trim");

    let root = Prefix { parent: (0, BEGIN), length: 0, nodes: FxHashMap::from_iter([(START, Rational::ZERO)]) };
    let (mut prefixes, mut found) = (vec![root], Vec::new());
    // A prefix in the queue is a taken prefix and one more letter. A later index means a newer prefix.
    let mut queue = BinaryHeap::from([(Reverse(remaining(START).clone()), 0, Reverse(0), BEGIN)]);
    while found.len() < count
        && let Some((Reverse(cost), parent, _, letter)) = queue.pop()
    {
        if letter == FINISH {
            let ancestors = std::iter::successors(Some(parent), |&at| Some(prefixes[at].parent.0));
            let mut word = Vec::from_iter(ancestors.map(|at| prefixes[at].parent.1).take_while(|&it| it != BEGIN));
            word.reverse();
            found.push((cost, word));
            continue;
        }
        let (mut nodes, length) = (FxHashMap::<Node, Rational>::default(), prefixes[parent].length + 1);
        for (&node, loss) in &prefixes[parent].nodes {
            for step in graph.reading(node, letter) {
                budget.spend_on(loss)?;
                let loss = loss + &losses[step];
                let least = nodes.entry(graph.target(step)).or_insert_with(|| loss.clone());
                *least = loss.min(least.clone());
            }
        }
        let mut onward = BTreeMap::<Letter, Cost>::new();
        for (&node, loss) in &nodes {
            for step in graph.leaving(node) {
                budget.spend_on(loss)?;
                let (rest, steps) = remaining(graph.target(step));
                let cost = (loss + &losses[step] + rest, length + 1 + steps);
                let least = onward.entry(graph.step(step).letter).or_insert_with(|| cost.clone());
                *least = cost.min(least.clone());
            }
        }
        if queue.len() + onward.len() > queue.capacity() {
            budget.ensure_room_for(queue.len() + onward.len(), 2 * size_of::<Cost>())?;
        }
        let rank = |letter: Letter| Reverse(ranks.get(letter as usize).copied().unwrap_or(0));
        queue.extend(onward.into_iter().map(|(letter, cost)| (Reverse(cost), prefixes.len(), rank(letter), letter)));
        prefixes.push_gradually(Prefix { parent: (parent, letter), length, nodes });
    }
    found.sort_by_cached_key(|(cost, word)| (cost.clone(), Vec::from_iter(word.iter().map(|&it| ranks[it as usize]))));
    Ok((found.into_iter().map(|(_, word)| word).collect(), queue.is_empty()))
}

fn costs_to_end(
    graph: &Graph,
    losses: &Table<StepId, Rational>,
    budget: &Budget,
) -> Result<Table<Node, Option<Cost>>, Limit> {
    let (entering, mut costs) = (graph.entering(), Table::<Node, Option<Cost>>::filled(None, graph.node_count()));
    let mut queue = BinaryHeap::from([Reverse(((Rational::ZERO, 0), END))]);
    while let Some(Reverse((cost, node))) = queue.pop() {
        if costs[node].is_some() {
            continue;
        }
        for &step in entering.get(node) {
            budget.spend_on(&cost.0)?;
            if costs[graph.step(step).source].is_none() {
                queue.push(Reverse(((&cost.0 + &losses[step], cost.1 + 1), graph.step(step).source)));
            }
        }
        costs[node] = Some(cost);
    }
    Ok(costs)
}
