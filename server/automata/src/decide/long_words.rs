//! The number that a word is worth, however long it is.
//!
//! Claim: under `ratio`, ν is the best ratio exactly when the best total of reward − ν·cost is 0.
//!
//! Method: powers of matrices (`explore/matrix.rs`), and Dinkelbach's method for `ratio`.
//!
//! Needs: a measure that has a best run.

use crate::budget::{Budget, Limit};
use crate::explore::{Gains, best_score};
use crate::model::Word;
use crate::normal::Normal;
use crate::weight::{Measure, Rational};

/// `None` if the word is rejected.
pub(crate) fn value_of(normal: &Normal, word: &Word, budget: &Budget) -> Result<Option<Rational>, Limit> {
    let combine = normal.model.combine();
    let mut gains = Gains::new(normal, combine);
    budget.spend(gains.size() as u64 / 4)?;
    let Some((gain, cost)) = best_score(&gains, word, budget)? else { return Ok(None) };
    let value = match normal.model.measure() {
        Measure::Avg => gain / word.length(),
        Measure::Ratio => {
            let (mut ratio, mut rise) = (Rational::ZERO, gain / cost);
            while !rise.is_zero() {
                gains.of.iter_mut().zip(gains.costs.iter()).for_each(|(gain, cost)| *gain -= &(&rise * cost));
                let (surplus, cost) = best_score(&gains, word, budget)?.expect("the word is accepted");
                (ratio, rise) = (ratio + rise, surplus / cost);
            }
            ratio
        }
        _ => gains.later(&gain),
    };
    Ok(Some(combine.orient(value)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explore::tests::{paths, random_forms, seeds};
    use crate::graph::START;

    #[test]
    fn a_word_is_worth_its_best_ratio_and_not_that_of_its_best_reward() {
        let budget = &Budget::unlimited();
        for seed in 0..seeds() {
            let forms = random_forms(&Measure::Ratio, &mut fastrand::Rng::with_seed(seed));
            let normal = forms.normal(budget).unwrap();
            let mut all = paths(&Gains::new(normal, normal.model.combine()), &[START]);
            all.sort_by(|a, b| a.word.cmp(&b.word));
            for runs in all.chunk_by(|a, b| a.word == b.word).filter(|runs| !runs[0].word.is_empty()) {
                let best = runs.iter().map(|run| &run.gain / &run.cost).max();
                assert_eq!(value_of(normal, &runs[0].word.clone().into(), budget), Ok(best), "seed {seed}");
            }
        }
    }
}
