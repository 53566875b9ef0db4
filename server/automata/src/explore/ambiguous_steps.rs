//! The *ambiguous steps*, on which two runs on one word differ before they meet again, and a graph in which every other
//! step has a letter of its own.
//!
//! Claim: that graph has the same pairs of accepting runs on one word, and often a far smaller square. A word list with
//! one ambiguous word keeps the choice between those two runs, and no other.
//!
//! Why: two accepting runs on one word end in the same node, so each stretch on which they differ ends where they meet.
//! The search goes back from every member of a subset that two steps enter. It keeps *groups*: members of one subset
//! from which runs go on to meet. Two steps that enter a group along the same step of the subsets are both marked, and
//! their sources form a group again. So every step on which the two runs differ is marked. They take any other step
//! together, which its new letter does not hinder.
//!
//! Needs: a subset construction that has ended. There can be exponentially many groups, so the work must be limited.

use super::Subsets;
use super::subset_store::SubsetId;
use crate::budget::{Budget, Limit};
use crate::graph::{BEGIN, Buckets, Digraph, Gradual, Graph, Id, Interner, Step, StepId, Table};
use crate::normal::NormalGraph;
use crate::weight::Trivial;

/// A step from a member of one subset to a member of the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    /// The step between the two subsets.
    along: StepId,
    from: u32,
    to: u32,
    step: StepId,
}

/// The graph in which only the ambiguous steps keep sharing letters, and each step's id in `graph`.
pub(crate) fn only_ambiguous_steps(
    graph: &NormalGraph,
    subsets: &Subsets<Trivial>,
    budget: &Budget,
) -> Result<(NormalGraph, Table<StepId, StepId>), Limit> {
    let is_ambiguous_step = ambiguous_steps(graph, subsets, budget)?;
    // All letters get new numbers, as the caller's numbers may be too high to leave room for one more letter for each
    // step.
    let (mut shared, count) = (Interner::<u32, _, ()>::new(), graph.steps().len() as u32);
    let relabelled = |(id, &step): (StepId, &Step)| match step.letter {
        BEGIN.. => step,
        letter if is_ambiguous_step[id] => Step { letter: count + shared.intern(letter, &[]), ..step },
        _ => Step { letter: id.index() as u32, ..step },
    };
    let steps: Table<StepId, Step> = graph.steps().entries().map(relabelled).collect();
    let (sorted, former) = Graph::sorted(graph.node_count(), &steps);
    let (narrow, kept) = NormalGraph::trim(&sorted);
    Ok((narrow, former.select(&kept)))
}

fn ambiguous_steps(graph: &Graph, subsets: &Subsets<Trivial>, budget: &Budget) -> Result<Table<StepId, bool>, Limit> {
    let (links, members) = (links(graph, subsets, budget)?, subsets.store.nodes.len());
    let entering = Buckets::<u32, u32>::group(members, links.iter().map(|link| link.to));
    let (mut is_ambiguous_step, mut groups) =
        (Table::filled(false, graph.steps().len()), Interner::<u32, (), u32>::new());
    let (mut meetings, mut next) = ((0..members as u32).filter(|&member| entering.get(member).len() > 1), 0);
    let (mut group, mut before) = (Vec::new(), Vec::new());
    loop {
        group.clear();
        if next < groups.next_id() {
            group.extend_from_slice(groups.list(next));
            next += 1;
        } else if let Some(member) = meetings.next() {
            group.push(member);
        } else {
            return Ok(is_ambiguous_step);
        }
        before.clear();
        before.extend(group.iter().flat_map(|&member| entering.get(member)).map(|&link| links[link as usize]));
        budget.spend(1 + before.len() as u64)?;
        before.sort_unstable();
        for parallel in before.chunk_by(|a, b| a.along == b.along).filter(|parallel| parallel.len() > 1) {
            parallel.iter().for_each(|link| is_ambiguous_step[link.step] = true);
            let mut sources = Vec::from_iter(parallel.iter().map(|link| link.from));
            sources.dedup();
            if sources.len() > 1 {
                groups.intern((), &sources);
            }
        }
    }
}

fn links(graph: &Graph, subsets: &Subsets<Trivial>, budget: &Budget) -> Result<Vec<Link>, Limit> {
    let (store, mut links) = (&subsets.store, Vec::new());
    let whole = Graph::new(store.count(), subsets.steps.clone().into());
    for source in whole.nodes() {
        for from in store.members(SubsetId::of(source)) {
            for step in graph.leaving(store.nodes[from]) {
                budget.spend(1)?;
                let along = whole.reading(source, graph.step(step).letter).start;
                let members = store.members(SubsetId::of(whole.target(along)));
                let to = members.start + store.nodes[members].partition_point(|&node| node < graph.target(step));
                links.push_gradually(Link { along, from: from as u32, to: to as u32, step });
            }
        }
    }
    Ok(links)
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};
    use std::sync::Arc;

    use super::*;
    use crate::explore::{SubsetSearch, Weights};
    use crate::graph::{END, FINISH, Node, START};

    /// The accepting paths of up to seven steps, in sets that read one word.
    fn paths_by_word(graph: &Graph, id: impl Fn(StepId) -> StepId) -> BTreeSet<BTreeSet<Vec<StepId>>> {
        let (mut pending, mut found) = (vec![(START, Vec::new())], BTreeMap::<_, BTreeSet<_>>::new());
        while let Some((node, path)) = pending.pop() {
            if node == END {
                found.entry(graph.letters(&path)).or_default().insert(path.iter().map(|&step| id(step)).collect());
            } else if path.len() < 7 {
                pending.extend(graph.leaving(node).map(|step| (graph.target(step), [&path[..], &[step]].concat())));
            }
        }
        found.into_values().collect()
    }

    #[test]
    fn the_same_paths_read_one_word() {
        let (budget, mut narrowed) = (&Budget::unlimited(), 0);
        for seed in 0..500 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut node = || Node::new(random.usize(2..8));
            let mut steps = Table::<StepId, _>::default();
            for _ in 0..2 {
                steps.push(Step { source: START, letter: BEGIN, target: node() });
                steps.push(Step { source: node(), letter: FINISH, target: END });
            }
            steps.extend((0..10).map(|index| Step { source: node(), letter: index % 3, target: node() }));
            let (graph, _) = NormalGraph::trim(&Graph::sorted(8, &steps).0);
            let weights = Weights { group: Trivial, of: Table::filled((), graph.steps().len()) };
            let mut subsets = Subsets::new(graph.clone(), Arc::new(weights));
            let is_ambiguous = subsets.advance(u64::MAX, budget).unwrap().ambiguity.is_some();
            let (narrow, former) = only_ambiguous_steps(&graph, &subsets, budget).unwrap();
            assert_eq!(paths_by_word(&narrow, |step| former[step]), paths_by_word(&graph, |step| step), "seed {seed}");
            narrowed +=
                usize::from(is_ambiguous && ambiguous_steps(&graph, &subsets, budget).unwrap().contains(&false));
        }
        assert!(narrowed > 100, "{narrowed}");
    }
}
