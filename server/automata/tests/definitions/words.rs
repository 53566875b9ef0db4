//! The lists of words and of ties.

use std::collections::BTreeSet;

use wfa_automata::{Combine, Measure, Reason, WordOrder};

use crate::automaton::{Automaton, Number, Total, spelled};
use crate::generate::measures;
use crate::oracle::{Meaning, Oracle};
use crate::trials::{LENGTH, budget, for_automata, trials};

const COUNT: usize = 5;

/// A word's best number, negated under `combine max` so that the least is the best.
fn cost(automaton: &Automaton, meaning: &Meaning) -> Number {
    let cost = |value: &Total| if automaton.combine == Combine::Max { -&value.number } else { value.number.clone() };
    meaning.values.iter().map(cost).min().expect("the word is accepted")
}

/// Returns whether the list was cut short, or `None` if the oracle cannot rank the words.
fn check_words(automaton: &Automaton, order: WordOrder) -> Option<bool> {
    let (oracle, study) = (Oracle::new(automaton), automaton.study());
    let list = match study.words(order, COUNT, &budget()) {
        Ok(list) => list,
        Err(reason) => {
            let bounds = automaton.numbers_only().study().bounds(&budget()).unwrap().unwrap();
            let best = if automaton.combine == Combine::Max { bounds.sup } else { bounds.inf };
            assert!(order == WordOrder::Best && matches!(reason, Reason::Invalid(_)) && best.value.is_none());
            return None;
        }
    };
    let numbers = automaton.numbers_only();
    let ranks = (order == WordOrder::Best).then(|| Oracle::new(&numbers));
    let key = |word: &str| (ranks.as_ref().map(|it| cost(automaton, &it.meaning(word))), word.len());
    let listed = Vec::from_iter(list.words.iter().map(|it| spelled(&it.clone().into(), study.model()).unwrap()));
    assert_eq!(BTreeSet::from_iter(&listed).len(), listed.len(), "a word is listed twice");
    assert!(listed.iter().all(|word| !oracle.meaning(word).values.is_empty()), "a rejected word: {listed:?}");
    assert!(listed.is_sorted_by_key(|word| key(word)), "out of order: {listed:?}");
    assert!(list.is_complete || listed.len() == COUNT, "too few words: {listed:?}");
    for (word, _) in oracle.meanings(LENGTH).iter().filter(|(word, it)| !it.values.is_empty() && !listed.contains(word))
    {
        assert!(!list.is_complete && key(word) >= key(&listed[COUNT - 1]), "missing: {word:?} from {listed:?}");
    }
    let longer = study.words(order, COUNT + 1, &budget()).unwrap();
    assert_eq!(list.is_complete, longer.words.len() <= COUNT);
    Some(!list.is_complete)
}

/// For every third seed, the automaton loses its cycles, so that some lists are complete.
fn varied(automaton: &Automaton, seed: u64) -> Automaton {
    let mut varied = automaton.clone();
    varied.steps.retain(|step| !seed.is_multiple_of(3) || !step.is_transition() || step.source < step.target);
    varied
}

#[test]
fn the_shortest_words() {
    for_automata(measures(), |automaton, seed| check_words(&varied(automaton, seed), WordOrder::Shortest));
}

#[test]
fn the_best_words() {
    for_automata(vec![Measure::Sum, Measure::WordSum], |automaton, _| check_words(automaton, WordOrder::Best));
}

#[test]
fn further_ties_are_ties_of_different_kinds() {
    trials(
        vec![Measure::WordSum],
        |generator| [generator.dense()],
        |[automaton], _| {
            // With few different weights and many outputs, ties are common.
            let mut automaton = automaton.clone();
            let outputs = Vec::from_iter(automaton.outputs.chars());
            for (index, step) in automaton.steps.iter_mut().enumerate() {
                step.weight.output = String::from_iter((!step.is_epsilon()).then(|| outputs[index % outputs.len()]));
                step.weight.number = crate::automaton::integer((index % 5 == 4 && !step.is_epsilon()).into());
            }
            let (numbers, study) = (automaton.numbers_only(), automaton.study());
            let first = study.find_tie(&budget()).ok()?;
            let (oracle, further) = (Oracle::new(&automaton), study.further_ties(3, &budget));
            let mut pairs = BTreeSet::new();
            for tie in first.iter().chain(further) {
                let word = spelled(&tie.word, study.model())?;
                let mut values = tie.runs.each_ref().map(|run| oracle.value_on(&word, run));
                let best = Oracle::new(&numbers).meaning(&word);
                assert!(values.iter().all(|value| Some(&value.number) == best.number()), "not the best: {tie:?}");
                values.sort();
                assert!(values[0].output != values[1].output && pairs.insert(values.map(|it| it.output)), "{tie:?}");
            }
            Some(!further.is_empty())
        },
    );
}

#[test]
fn a_witness_has_the_best_weight_of_each_output() {
    for_automata(vec![Measure::WordSum], |automaton, _| {
        let study = automaton.study();
        let Some(witness) = study.functional(&budget()).no() else { return Some(true) };
        let meaning = Oracle::new(automaton).meaning(&spelled(&witness.word, study.model())?);
        let is_best = |value| meaning.values.contains(&Total::of(value, study.model()));
        assert!(meaning.is_partial || witness.values.iter().all(is_best), "{witness:?}");
        Some(false)
    });
}
