//! Changed loop weights, disambiguation symbols, and further witnesses.

use std::collections::BTreeSet;

use fastrand::Rng;
use wfa_automata::{Combine, Measure};

use crate::automaton::{Automaton, Step, Total};
use crate::generate::ordered;
use crate::oracle::Oracle;
use crate::trials::{LENGTH, assert_both_are_common, budget, for_automata, seeds};

#[test]
fn a_changed_loop_weight_ends_the_drift() {
    let repaired = std::cell::Cell::new(0);
    for_automata(ordered(), |automaton, _| {
        let study = automaton.study();
        let Some(drift) = study.twinned(&budget()).no() else { return Some(true) };
        let was_functional = study.functional(&budget()).holds() == Some(true);
        for (id, weight) in study.loop_reweighings(&drift, &budget()).unwrap() {
            let mut changed = automaton.clone();
            changed.steps[id as usize].weight = Total::of(&weight, study.model());
            let oracle = Oracle::new(&changed);
            assert!(oracle.has_values() && !oracle.has_short_drift(), "edge {id}");
            assert!(!was_functional || oracle.word_with_two_values(LENGTH).is_none(), "edge {id}");
            repaired.set(repaired.get() + 1);
        }
        Some(false)
    });
    assert!(repaired.get() > seeds() / 8);
}

#[test]
fn further_witnesses_are_witnesses_and_differ() {
    for_automata(vec![Measure::Sum, Measure::Word], |automaton, _| {
        let (oracle, study) = (Oracle::new(automaton), automaton.study());
        let mut seen = BTreeSet::from_iter(study.functional(&budget()).no().map(|first| first.runs));
        for witness in study.further_two_runs(3, &budget) {
            let (_, [left, right]) = oracle.confirm_two_runs(&witness, study.model());
            assert!(oracle.disagree(&left, &right) && seen.insert(witness.runs));
        }
        study.further_drifts(3, &budget).iter().for_each(|drift| _ = oracle.confirm_drift(drift, study.model()));
        Some(seen.len() > 1)
    });
}

/// A loop for each pronunciation, which writes a word of its own.
fn lexicon(pronunciations: &[String]) -> Automaton {
    let (mut steps, mut states) = (vec![Step::new(None, None, Some(0)), Step::new(Some(0), None, None)], 1);
    for (pronunciation, word) in pronunciations.iter().zip("wxyz".chars()) {
        let (first, mut source) = (steps.len(), 0);
        for (at, letter) in pronunciation.char_indices() {
            let target = if at + 1 < pronunciation.len() { states } else { 0 };
            steps.push(Step::new(Some(source), Some(letter), Some(target)));
            (source, states) = (target, states.max(target + 1));
        }
        steps[first].weight.output = word.into();
    }
    let (letters, outputs) = ("abc".into(), "wxyz".into());
    Automaton { measure: Measure::Word, combine: Combine::Max, states, letters, outputs, steps }
}

#[test]
fn exactly_the_colliding_entries_get_a_symbol() {
    let verdicts = Vec::from_iter((0..seeds()).map(|seed| {
        let mut random = Rng::with_seed(seed);
        let entries = Vec::from_iter(
            (0..random.usize(2..5)).map(|_| String::from_iter((0..random.usize(1..4)).map(|_| random.char('a'..='c')))),
        );
        let collides = |entry: &&String| entries.iter().filter(|other| other.starts_with(*entry)).count() > 1;
        let (original, expected) = (lexicon(&entries), entries.iter().filter(collides).count());
        let marked = original.study().marked_lexicon(&|number| number.to_string(), &budget()).unwrap();
        assert_eq!(marked.as_ref().map_or(0, |it| it.marks.len()), expected, "{entries:?}");
        let mut marked = Automaton::of(&marked?.model);
        assert_eq!(Oracle::new(&marked).word_with_two_values(LENGTH), None, "{entries:?}");
        marked.steps.iter_mut().for_each(|step| step.letter = step.letter.filter(char::is_ascii_alphabetic));
        let [before, after] = [&original, &marked].map(Oracle::new);
        for (one, other) in [(&before, &after), (&after, &before)] {
            for (word, runs) in one.words(LENGTH) {
                assert!(one.run_values(&runs).0.iter().all(|it| other.writes(&word, &it.output)), "{entries:?}");
            }
        }
        Some(())
    }));
    assert_both_are_common(&Vec::from_iter(verdicts.iter().map(|it| Some(it.is_some()))), "collisions");
}
