//! Attempts at a finite construction that gives each word its best number, by dropping members of the subsets.
//!
//! Claim: what is returned gives each word its best number. For a `sum` or `avg` automaton that has a deterministic
//! form, enough work finds one.
//!
//! Why: dropping covered members is right by `explore/best_subsets.rs`. Dropping those outside a window can only lose
//! runs, so it is right if no word is lost and no run beats the result, and a product tells that. If a deterministic
//! form exists, a run that falls far behind is never needed, so some window is wide enough.
//!
//! Needs: a trim, ε-free automaton without costs.

use crate::budget::{Budget, Limit};
use crate::construct::Product;
use crate::decide::domains::accepted_by_left_only;
use crate::explore::{BestSubsets, Effort, Gains, PrunedForm, Pruning, ScaledGains, Simulation};
use crate::paths::{Paths, Valuation};
use crate::weight::{Combine, Rational};

/// The work of the first turn of the attempts at a deterministic form. Each turn has four times the work of the turn
/// before.
pub(crate) const FIRST_TURN: u64 = 1 << 12;

/// The work of each turn. The last turn has about as much as `patience`. A turn with less work than the automaton has
/// steps, which is `size`, could achieve nothing, and is left out.
pub(crate) fn turns(patience: u64, size: usize) -> impl Iterator<Item = u64> {
    let all = std::iter::successors(Some(FIRST_TURN), move |&work| (work <= patience / 3).then(|| 4 * work));
    all.filter(move |&work| work >= size as u64)
}

/// Drops the members that other members cover, with an effort that suits a turn of so much `work`.
pub(crate) fn covering(gains: &Gains, uses_sets: bool, work: u64) -> Pruning<'_> {
    let effort = Effort { uses_sets, rises: (work.isqrt() / 8).min(256) as u32 };
    Pruning { simulation: Some(Simulation::new(gains, gains, effort)), ..Pruning::default() }
}

/// One turn: covering by single members, then by sets, then with ever wider windows. Each gets this much `work`.
pub(crate) fn pruned_form(scaled: &ScaledGains, work: u64, budget: &Budget) -> Result<Option<PrunedForm>, Limit> {
    let gains = &scaled.gains;
    let construct = |pruning: &mut Pruning| {
        let mut subsets = BestSubsets::new();
        subsets.advance(gains, pruning, budget).map(|()| subsets)
    };
    let with_windows = || {
        let (mut pruning, mut window) = (covering(gains, false, work), gains.largest().max(Rational::ONE));
        loop {
            pruning.window = Some(window.clone());
            let subsets = construct(&mut pruning)?;
            if loses_nothing(gains, &subsets, budget)? {
                return Ok(subsets);
            }
            window = &window + (&window / Rational::from(2)).ceil();
        }
    };
    let mut found = None;
    for uses_sets in [false, true] {
        if found.is_none() {
            found = budget.within(work, || construct(&mut covering(gains, uses_sets, work)))?;
        }
    }
    if found.is_none() {
        found = budget.within(work, with_windows)?;
    }
    Ok(found.map(|subsets| PrunedForm { scaled: scaled.clone(), subsets }))
}

/// Whether finished subsets accept every word of `gains`, and no run of `gains` gains more than they do.
fn loses_nothing(gains: &Gains, subsets: &BestSubsets, budget: &Budget) -> Result<bool, Limit> {
    let (form, divisors) = subsets.to_graph(budget)?;
    if accepted_by_left_only(&gains.graph, &form, budget)?.is_some() {
        return Ok(false);
    }
    let product = Product::of([&gains.graph, &form], budget)?;
    let steps = product.graph.steps().ids().map(|step| product.sides(step));
    let leads = steps.map(|[run, best]| &gains.of[run] - &divisors[best]).collect();
    let valuation = gains.discount.clone().map_or(Valuation::Sum, Valuation::Discounted);
    Ok(Paths::new(&product.graph, leads, valuation, Combine::Max).beyond(&Rational::ZERO, true, budget)?.is_none())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explore::tests::{best_gains, measures, paths, random_forms, seeds};
    use crate::graph::{START, Step};

    #[test]
    fn pruning_that_keeps_ties_keeps_every_best_run() {
        let budget = &Budget::unlimited();
        for measure in &measures()[..2] {
            let mut pruned = 0;
            for seed in 0..seeds() {
                let forms = random_forms(measure, &mut fastrand::Rng::with_seed(seed));
                let scaled = ScaledGains::of(forms.normal(budget).unwrap());
                let (gains, mut subsets) = (&scaled.gains, BestSubsets::new());
                let mut pruning = Pruning { keeps_ties: true, ..covering(gains, seed % 2 == 0, FIRST_TURN) };
                // With little work, the construction stops among the words that are tried.
                let work = if seed % 3 == 0 { seed } else { FIRST_TURN };
                budget.within(work, || subsets.advance(gains, &mut pruning, budget)).unwrap();
                let (best, mut has_dropped) = (best_gains(gains, &[START]), false);
                for path in paths(gains, &[START]) {
                    if !subsets.has_ended() && Some(path.word.len()) > subsets.covered_length() {
                        continue;
                    }
                    let kept = path.steps.iter().try_fold(START, |subset, &id| {
                        let Step { letter, target, .. } = gains.graph.step(id);
                        let next = subsets.steps.iter().find(|it| (it.source, it.letter) == (subset, letter))?.target;
                        subsets.members(next).iter().any(|&(node, _)| node == target).then_some(next)
                    });
                    assert!(kept.is_some() || path.gain < best[&(path.word, path.cost)], "{measure}, seed {seed}");
                    has_dropped |= kept.is_none();
                }
                pruned += u64::from(has_dropped);
            }
            assert!(pruned >= seeds() / 10, "{measure}: {pruned}");
        }
    }
}
