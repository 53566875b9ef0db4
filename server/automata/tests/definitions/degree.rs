//! The degree of ambiguity, against the number of runs on words that repeat a short one.

use std::collections::BTreeMap;

use wfa_automata::{Ambiguity, Measure, Model, Multiplier};

use crate::automaton::spelled;
use crate::generate::Generator;
use crate::oracle::{MANY, Oracle};
use crate::trials::{budget, seeds};

/// The number of paths between each two states on a word, up to 2, in an automaton without ε.
fn path_counts(oracle: &Oracle, word: &str) -> BTreeMap<[u32; 2], usize> {
    let same = (0..oracle.automaton.states).map(|state| ([state, state], 1)).collect();
    word.chars().fold(same, |counts, letter| {
        let mut longer = BTreeMap::new();
        for (&[from, via], count) in &counts {
            for step in oracle.useful.iter().filter(|it| it.source == Some(via) && it.letter == Some(letter)) {
                let total = longer.entry([from, step.target.unwrap()]).or_default();
                *total = 2.min(*total + count);
            }
        }
        longer
    })
}

fn runs_after(oracle: &Oracle, witness: &Multiplier, rounds: usize, model: &Model) -> usize {
    let [prefix, cycle, suffix] =
        [&witness.prefix, &witness.cycle, &witness.suffix].map(|it| spelled(it, model).unwrap());
    oracle.run_count(&(prefix + &cycle.repeat(rounds) + &suffix))
}

#[test]
fn degree_of_ambiguity() {
    let mut seen = [0; 5];
    for (measure, seed) in
        [Measure::Sum, Measure::Avg].iter().flat_map(|it| (0..3 * seeds()).map(move |seed| (it, seed)))
    {
        let automaton = Generator::new(measure, seed).automaton();
        let (oracle, study) = (Oracle::new(&automaton), automaton.study());
        if !oracle.has_values() {
            continue;
        }
        let (mut has_two_loops, mut has_crossing) = (false, false);
        for (word, _) in oracle.words(5).iter().skip(1) {
            let counts = path_counts(&oracle, word);
            for (&[from, to], &count) in &counts {
                has_two_loops |= from == to && count > 1;
                has_crossing |= from != to && counts.contains_key(&[from, from]) && counts.contains_key(&[to, to]);
            }
        }
        let (degree, is_right) = match study.degree_of_ambiguity(&budget()).unwrap() {
            Ambiguity::Unambiguous => (0, oracle.words(4).iter().all(|(word, _)| oracle.run_count(word) < 2)),
            Ambiguity::Finite(runs) => {
                oracle.confirm_two_runs(&runs, study.model());
                (
                    1,
                    !has_two_loops
                        && !has_crossing
                        && !oracle.useful.iter().any(|it| it.is_epsilon() && it.source == it.target),
                )
            }
            Ambiguity::Polynomial(witness) => {
                (2, !has_two_loops && runs_after(&oracle, &witness, 9, study.model()) >= 9)
            }
            Ambiguity::Exponential(witness) => (3, runs_after(&oracle, &witness, 4, study.model()) >= 16),
            Ambiguity::Infinite(_) => (4, oracle.words(6).iter().any(|(word, _)| oracle.run_count(word) == MANY)),
            other => panic!("{other:?}"),
        };
        assert!(is_right, "degree {degree}: {automaton}");
        seen[degree] += 1;
    }
    assert!(seen.iter().all(|&count| count >= seeds() / 8), "{seen:?}");
}
