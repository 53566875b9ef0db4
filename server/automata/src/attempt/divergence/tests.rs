//! No automaton is both determinized and proved to have no deterministic form, whichever attempt comes first.

use fastrand::Rng;

use super::{find_proof, find_refinement};
use crate::attempt::pruned_subsets::pruned_form;
use crate::budget::Budget;
use crate::explore::ScaledGains;
use crate::explore::tests::{random_forms, random_near_copies, seeds};
use crate::graph::{Digraph, START};
use crate::weight::{Measure, Rational};

const WORK: u64 = 8000;

#[test]
fn forms_and_proofs_exclude_each_other() {
    let (budget, mut counts) = (&Budget::unlimited(), [0; 3]);
    for measure in [Measure::Sum, Measure::Dsum(Rational::new(2, 3)), Measure::Dsum(Rational::new(4, 5))] {
        for seed in 0..seeds() {
            let forms = random_forms(&measure, &mut Rng::with_seed(seed));
            let scaled = ScaledGains::of(forms.normal(budget).unwrap());
            let found = [
                pruned_form(&scaled, WORK, budget).unwrap().is_some(),
                budget.within(WORK, || find_proof(&scaled.gains, [&[], &[0]], budget)).unwrap().is_some(),
                budget.within(WORK, || find_refinement(&scaled.gains, budget)).unwrap().flatten().is_some(),
            ];
            assert!(!(found[0] && (found[1] || found[2])), "{measure}, seed {seed}: {found:?}");
            counts.iter_mut().zip(found).for_each(|(count, found)| *count += u64::from(found));
        }
    }
    assert!(counts.iter().all(|&count| count >= seeds() / 15), "{counts:?}");
}

#[test]
fn a_proof_replays_although_a_run_starts_far_ahead() {
    let (budget, mut proofs) = (&Budget::unlimited(), 0);
    for seed in 0..seeds() {
        let [mut gains, _] = random_near_copies(&Measure::Sum, &mut Rng::with_seed(seed));
        for entry in gains.graph.leaving(START) {
            gains.of[entry] = &gains.of[entry] * Rational::from(1000);
        }
        let Some(proof) = budget.within(WORK, || find_proof(&gains, [&[], &[0]], budget)).unwrap() else { continue };
        let replayed = budget.within(10 * WORK, || proof.replay(&gains, Rational::clone, budget));
        assert!(replayed.unwrap().is_some(), "seed {seed}");
        proofs += 1;
    }
    assert!(proofs >= seeds() / 15, "{proofs}");
}
