//! Ambiguity and functionality over a group: does the end of the square get a label that is not neutral?
//!
//! Each pair keeps the label of the first path to it, and the end the neutral one. A step that brings another label is
//! a conflict. Every witness has one. And every conflict gives a witness: its two labels stay different along a
//! shortest way on to the end, so one of them is not neutral there.

use super::{PathPair, Stage};
use crate::graph::{Digraph, END, START, StepId, Tree, touch};
use crate::group::{Group, Weights};
use crate::{Budget, Limit};

/// Two accepting paths with different values, on a shortest word.
pub(super) fn two_values<G: Group>(
    stage: Stage<'_>,
    weights: &Weights<G>,
    budget: &Budget,
) -> Result<Option<PathPair>, Limit> {
    let next = |delay: &G::Element, sides| {
        budget.spend(weights.group.extra_work(delay)).map(|()| weights.next_delay(delay, sides))
    };
    witness(stage, weights.group.identity(), next, budget)
}

/// Two different accepting paths, on a shortest word.
pub(crate) fn two_runs(stage: Stage<'_>, budget: &Budget) -> Result<Option<PathPair>, Limit> {
    // The label says whether the paths have parted. Two labels may merge, but never into the neutral one.
    witness(stage, false, |&parted, [left, right]| Ok(parted || left != right), budget)
}

#[derive(Clone, Copy)]
struct Conflict {
    /// The numbers of the label that `step` carries on, and of the one that it meets.
    parent: u32,
    known: u32,
    step: StepId,
    /// Of the path through `step` to the end.
    length: u32,
}

fn witness<Label: Clone + Eq>(
    stage: Stage<'_>,
    neutral: Label,
    next: impl Fn(&Label, [StepId; 2]) -> Result<Label, Limit>,
    budget: &Budget,
) -> Result<Option<PathPair>, Limit> {
    let (pairs, shape) = (stage.pairs, stage.shape(budget)?);
    let mut tree = Tree::new(neutral);
    if !shape.ambiguous {
        return Ok(None);
    }
    let Some(Conflict { parent, known, step, .. }) = best_conflict(stage, &mut tree, &next, budget)? else {
        return Ok(None);
    };
    let (distances, mut rest) = (shape.distances(pairs, budget)?, Vec::new());
    let (mut pair, mut label) = (pairs.target(step), tree.label(known).clone());
    while pair != END {
        budget.spend(pairs.leaving(pair).len() as u64)?;
        let nearest = pairs.leaving(pair).min_by_key(|&step| distances[pairs.target(step) as usize]);
        let step = nearest.expect("the pair can accept");
        (pair, label) = (pairs.target(step), next(&label, pairs.sides(step))?);
        rest.push(step);
    }
    let way = if label != *tree.label(0) { tree.path(known) } else { [tree.path(parent), vec![step]].concat() };
    Ok(Some(pairs.split(&[way, rest].concat())))
}

/// The conflict on the shortest path to the end. Once there is one, the search keeps to the steps of shorter paths.
fn best_conflict<Label: Eq>(
    stage: Stage<'_>,
    tree: &mut Tree<Label>,
    next: impl Fn(&Label, [StepId; 2]) -> Result<Label, Limit>,
    budget: &Budget,
) -> Result<Option<Conflict>, Limit> {
    let (pairs, shape) = (stage.pairs, stage.shape(budget)?);
    let pair_of = |tree: &Tree<_>, number| tree.step(number).map_or(START, |step| pairs.target(step));
    // Each labelled pair's number plus one. The end shares the root's label.
    let mut places = vec![0_u32; pairs.node_count()];
    places[END as usize] = 1;
    let (mut best, mut distances) = (None::<Conflict>, &[][..]);
    let (mut parent, mut depth, mut next_level) = (0, 0, 0);
    while parent < tree.len() {
        if parent == next_level {
            (depth, next_level) = (depth + 1, tree.len());
        }
        if let Some(ahead) = tree.batch(parent) {
            let steps = ahead.flat_map(|number| pairs.leaving(pair_of(tree, number)));
            touch(steps.map(|step| tree.step(places[pairs.target(step) as usize].saturating_sub(1)).unwrap_or(0)));
        }
        for step in pairs.leaving(pair_of(tree, parent)) {
            budget.spend(1)?;
            let target = pairs.target(step) as usize;
            if !shape.can_accept[target] || best.is_some_and(|best| depth + distances[target] >= best.length) {
                continue;
            }
            let label = next(tree.label(parent), pairs.sides(step))?;
            match places[target].checked_sub(1) {
                None => places[target] = tree.push(parent, step, label) + 1,
                Some(known) if *tree.label(known) == label => {}
                Some(known) => {
                    distances = shape.distances(pairs, budget)?;
                    best = Some(Conflict { parent, known, step, length: depth + distances[target] });
                }
            }
        }
        parent += 1;
    }
    Ok(best)
}
