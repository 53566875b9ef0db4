//! Equivalence up to a tolerance for each letter.

use std::collections::BTreeSet;

use fastrand::Rng;
use num_traits::{One, Signed, Zero};
use wfa_automata::{Measure, Verdict};

use crate::automaton::{Automaton, Number, integer, number, rational};
use crate::comparisons::{confirm_values, short_meanings};
use crate::generate::Generator;
use crate::oracle::{Meaning, Oracle};
use crate::trials::{budget, decided, is_single_valued, trials};

/// Whether a word of so many `letters` has, for certain, an output on one side only, or numbers too far apart.
fn is_beyond([left, right]: &[Meaning; 2], letters: &Number, tolerance: &Number) -> bool {
    let outputs = |it: &Meaning| BTreeSet::from_iter(it.values.iter().map(|value| value.output.clone()));
    if left.is_partial || right.is_partial {
        return left.values.len().min(right.values.len()) < 2;
    }
    let allowed = tolerance * (letters + Number::one());
    outputs(left) != outputs(right)
        || left.values.iter().zip(&right.values).any(|(left, right)| (&left.number - &right.number).abs() > allowed)
}

#[test]
fn equivalence_within_a_tolerance() {
    trials(vec![Measure::Sum, Measure::Word, Measure::WordSum], Generator::pair, |pair, seed| {
        let oracles = pair.each_ref().map(Oracle::new);
        // Often exactly what some short word needs.
        let needed = short_meanings(&oracles).filter_map(|(word, [left, right])| {
            Some((left.number()? - right.number()?).abs() / integer(word.len() as i64 + 1))
        });
        let candidates = [needed.max().unwrap_or_default(), Number::zero(), Number::one()];
        let tolerance = Rng::with_seed(!seed).choice(&candidates).unwrap();
        let studies = pair.each_ref().map(Automaton::study);
        let [verdict, other_way] =
            [0, 1].map(|side| studies[side].equivalent_within(&studies[1 - side], &rational(tolerance), &budget()));
        assert_eq!(verdict.holds(), other_way.holds(), "the other way round, within {tolerance}");
        match &verdict {
            Verdict::Yes(()) => {
                let found =
                    short_meanings(&oracles).find(|(word, it)| is_beyond(it, &integer(word.len() as i64), tolerance));
                assert_eq!(found, None, "called equal within {tolerance}");
            }
            Verdict::No(difference) => {
                let (meanings, has_one_sided_output) = confirm_values(&oracles, difference);
                let is_shown =
                    is_beyond(&meanings, &number(&difference.word.length()), tolerance) || has_one_sided_output;
                assert!(
                    is_shown || meanings.iter().any(|it| it.is_partial),
                    "{:?} within {tolerance}",
                    difference.word
                );
            }
            Verdict::Unknown(_) => {}
        }
        decided(&verdict, !pair.iter().all(is_single_valued))
    });
}
