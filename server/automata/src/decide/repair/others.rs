//! Further witnesses, each for a fault of its own.
//!
//! Claim: each is a witness on the model, and is still one if the faults before it are taken away.
//!
//! Method: drop one edge that the last witness needs, and ask again. Dropping edges makes no new runs.

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::construct::without_edges;
use crate::decide::Automaton;
use crate::decide::properties::{functional, twinned};
use crate::evidence::{Drift, TwoRuns};
use crate::model::EdgeId;
use crate::verdict::Verdict;

pub(crate) fn further_two_runs(automaton: &Automaton, most: usize, budget: &dyn Fn() -> Budget) -> Vec<TwoRuns> {
    let culprit = |witness: &TwoRuns| {
        let [_, parting] = witness.parting();
        let after = witness.runs[1].iter().skip_while(|&&id| id != parting);
        // An initial entry may carry far more than this fault.
        after.copied().find(|&id| automaton.model().edge(id).source().is_some()).unwrap_or(parting)
    };
    further(automaton, most, |part| functional(part, &budget()), culprit, |it| it.runs.iter_mut().flatten().collect())
}

pub(crate) fn further_drifts(automaton: &Automaton, most: usize, budget: &dyn Fn() -> Budget) -> Vec<Drift> {
    let culprit = |Drift { cycle_runs: [left, right], .. }: &Drift| {
        *right.iter().find(|id| !left.contains(id)).unwrap_or(&right[0])
    };
    further(
        automaton,
        most,
        |part| twinned(part, &budget()),
        culprit,
        |it| it.prefix_runs.iter_mut().chain(&mut it.cycle_runs).flatten().collect(),
    )
}

/// It stops early when a budget runs out. `edges` lends those of a witness, to be renumbered.
fn further<Witness: Clone>(
    automaton: &Automaton,
    most: usize,
    ask: impl Fn(&Automaton) -> Verdict<(), Witness>,
    culprit: impl Fn(&Witness) -> EdgeId,
    edges: impl Fn(&mut Witness) -> Vec<&mut EdgeId>,
) -> Vec<Witness> {
    let (model, mut found, mut last) = (automaton.model(), Vec::new(), ask(automaton).no());
    // A repeat of a dropped edge would take its place.
    let mut dropped = FxHashSet::from_iter(model.duplicates().iter().map(|&(repeat, _)| repeat));
    while let Some(witness) = last.take().filter(|_| found.len() < most) {
        dropped.insert(culprit(&witness));
        let (rest, origins) = without_edges(model, |id| dropped.contains(&id));
        last = ask(&Automaton::new(rest)).no();
        last.iter_mut().flat_map(&edges).for_each(|id| *id = origins[*id as usize]);
        found.extend(last.clone());
    }
    found
}
