//! Further witnesses, each for a fault of its own.
//!
//! Claim: each further witness is a witness on the whole model. It shows a fault of its own, as it is still a witness
//! after an edge of each earlier witness has been removed.
//!
//! Method: drop one edge that the last witness needs, and ask again. Dropping edges makes no new runs.

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::construct::without_edges;
use crate::decide::Subject;
use crate::decide::properties::{functional, twinned};
use crate::evidence::{Drift, TwoRuns};
use crate::model::EdgeId;
use crate::verdict::Verdict;

pub(crate) fn further_two_runs(subject: &Subject, most: usize, budget: &dyn Fn() -> Budget) -> Vec<TwoRuns> {
    let culprit = |witness: &TwoRuns| {
        let [_, parting] = witness.parting();
        let after = witness.runs[1].iter().skip_while(|&&id| id != parting);
        // Dropping an initial entry could take away many other faults too, so the first other edge after the parting is
        // dropped.
        after.copied().find(|&id| subject.model().edge(id).source().is_some()).unwrap_or(parting)
    };
    further(subject, most, |part| functional(part, &budget()), culprit, |it| it.runs.iter_mut().flatten().collect())
}

pub(crate) fn further_drifts(subject: &Subject, most: usize, budget: &dyn Fn() -> Budget) -> Vec<Drift> {
    let culprit = |Drift { cycle_runs: [left, right], .. }: &Drift| {
        *right.iter().find(|id| !left.contains(id)).unwrap_or(&right[0])
    };
    further(
        subject,
        most,
        |part| twinned(part, &budget()),
        culprit,
        |it| it.prefix_runs.iter_mut().chain(&mut it.cycle_runs).flatten().collect(),
    )
}

/// Asks again and again, each time without the `culprit` edge of the last witness. It stops early when a budget runs
/// out. `edges` gives access to a witness's edges, so that they can be numbered as in the original model.
fn further<Witness: Clone>(
    subject: &Subject,
    most: usize,
    ask: impl Fn(&Subject) -> Verdict<(), Witness>,
    culprit: impl Fn(&Witness) -> EdgeId,
    edges: impl Fn(&mut Witness) -> Vec<&mut EdgeId>,
) -> Vec<Witness> {
    let (model, mut found, mut last) = (subject.model(), Vec::new(), ask(subject).no());
    // A repeat of a dropped edge would take its place.
    let mut dropped = FxHashSet::from_iter(model.duplicates().iter().map(|&(repeat, _)| repeat));
    while let Some(witness) = last.take().filter(|_| found.len() < most) {
        dropped.insert(culprit(&witness));
        let (rest, origins) = without_edges(model, |id| dropped.contains(&id));
        last = ask(&Subject::new(rest)).no();
        last.iter_mut().flat_map(&edges).for_each(|id| *id = origins[*id as usize]);
        found.extend(last.clone());
    }
    found
}
