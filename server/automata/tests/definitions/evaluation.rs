//! The value of one word, and the list of its runs.

use std::collections::BTreeSet;

use wfa_automata::{Combine, Measure};

use crate::automaton::{Automaton, Total};
use crate::generate::measures;
use crate::oracle::Oracle;
use crate::trials::{budget, for_automata};

const LISTED_RUNS: usize = 8;

/// Returns whether some word had several runs.
fn check_evaluation(automaton: &Automaton) -> bool {
    let (oracle, study) = (Oracle::new(automaton), automaton.study());
    let mut has_several = false;
    for (word, meaning) in oracle.meanings(3) {
        let letters = Vec::from_iter(word.chars().map(|letter| automaton.number_of(letter)));
        let evaluation = study.evaluate(&letters, &budget()).unwrap_or_else(|reason| panic!("{word:?}: {reason:?}"));
        let values = Vec::from_iter(evaluation.values.iter().map(|value| Total::of(value, study.model())));
        if meaning.values.len() < 2 {
            assert_eq!(values, Vec::from_iter(meaning.values), "the value of {word:?}");
        } else {
            assert!(values.len() == 2 && oracle.disagree(&values[0], &values[1]), "{word:?}: {values:?}");
        }
        for (edges, value) in &evaluation.runs {
            assert_eq!(Total::of(value, study.model()), oracle.value_on(&word, edges));
        }
        assert!(evaluation.runs.iter().map(|run| &run.1).take(values.len()).eq(&evaluation.values), "{evaluation:?}");
        let distinct = BTreeSet::from_iter(evaluation.runs.iter().map(|run| oracle.path(&run.0, None, None)));
        let count = oracle.run_count(&word);
        assert_eq!(distinct.len(), evaluation.runs.len(), "a run of {word:?} is listed twice");
        assert_eq!((distinct.len(), evaluation.more_runs), (count.min(LISTED_RUNS), count > LISTED_RUNS), "{word:?}");
        if automaton.measure == Measure::WordSum && !meaning.is_partial {
            let mut best = Vec::from_iter(oracle.meaning(&word).values.into_iter().map(|value| value.number));
            best.sort_by(|a, b| if automaton.combine == Combine::Max { b.cmp(a) } else { a.cmp(b) });
            best.truncate(LISTED_RUNS);
            let listed =
                Vec::from_iter(evaluation.runs[..best.len()].iter().map(|run| Total::of(&run.1, study.model())));
            assert!(listed.iter().map(|value| &value.number).eq(&best), "the outputs of {word:?} are out of order");
            assert_eq!(BTreeSet::from_iter(listed.iter().map(|value| &value.output)).len(), best.len(), "{word:?}");
        }
        has_several |= count > 1;
    }
    has_several
}

#[test]
fn values_and_runs_of_words() {
    for_automata(measures(), |automaton, _| Some(check_evaluation(automaton)));
}
