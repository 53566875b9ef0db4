//! Inclusion and equivalence.

use wfa_automata::{Difference, Measure, Verdict};

use crate::automaton::{Automaton, Total, spelled};
use crate::generate::{Generator, comparable, ordered};
use crate::oracle::{Meaning, Oracle};
use crate::trials::{LENGTH, budget, decided, is_single_valued, trials};

/// Confirms the values that `difference` gives each side. Returns them, and whether it lists an output on one side
/// that the other never writes.
pub(crate) fn confirm_values(oracles: &[Oracle; 2], difference: &Difference) -> ([Meaning; 2], bool) {
    let listed = difference.values.each_ref().map(|values| Meaning {
        values: values.iter().map(|value| Total::of(value, &difference.names)).collect(),
        is_partial: false,
    });
    let Some(word) = spelled(&difference.word, &difference.names) else {
        for (oracle, listed) in oracles.iter().zip(&listed).filter(|(_, listed)| listed.values.len() == 1) {
            let own = oracle.number_of_long(&difference.word, &difference.names);
            assert!(own.is_none() || own.as_ref() == listed.number(), "{:?} is worth {own:?}", difference.word);
        }
        return (listed, false);
    };
    let meanings = oracles.each_ref().map(|oracle| oracle.meaning(&word));
    for ((oracle, meaning), listed) in oracles.iter().zip(&meanings).zip(&listed) {
        if meaning.values.len() < 2 {
            assert_eq!(listed, meaning, "the value of {word:?}");
        } else {
            let is_given = |value: &Total| match oracle.automaton.measure {
                Measure::Mod(_) => meaning.values.contains(value),
                _ => oracle.writes(&word, &value.output),
            };
            assert!(listed.values.len() >= 2 && listed.values.iter().all(is_given), "{word:?}: {listed:?}");
        }
    }
    let is_one_sided = |side: usize| listed[side].values.iter().any(|it| !oracles[1 - side].writes(&word, &it.output));
    (meanings, is_one_sided(0) || is_one_sided(1))
}

pub(crate) fn short_meanings(oracles: &[Oracle; 2]) -> impl Iterator<Item = (String, [Meaning; 2])> {
    let [left, right] = oracles.each_ref().map(|oracle| oracle.meanings(LENGTH));
    left.into_iter().zip(right).map(|((word, left), (_, right))| (word, [left, right]))
}

fn check_inclusion(pair: &[Automaton; 2]) -> Option<bool> {
    let oracles = pair.each_ref().map(Oracle::new);
    // A rejected word has no number, and `None` is less than any.
    let exceeds = |[left, right]: &[Meaning; 2]| left.number() > right.number();
    let verdict = pair[0].study().included_in(&pair[1].study(), &budget());
    match &verdict {
        Verdict::Yes(()) => assert_eq!(short_meanings(&oracles).find(|it| exceeds(&it.1)), None, "called included"),
        Verdict::No(difference) => assert!(exceeds(&confirm_values(&oracles, difference).0), "{:?}", difference.word),
        Verdict::Unknown(_) => {}
    }
    decided(&verdict, !pair.iter().all(is_single_valued))
}

fn check_equivalence(pair: &[Automaton; 2]) -> Option<bool> {
    let oracles = pair.each_ref().map(Oracle::new);
    let differ = |[left, right]: &[Meaning; 2]| left.differs_from(right);
    let verdict = pair[0].study().equivalent_to(&pair[1].study(), &budget());
    match &verdict {
        Verdict::Yes(()) => assert_eq!(short_meanings(&oracles).find(|it| differ(&it.1)), None, "called equivalent"),
        Verdict::No(difference) => {
            let (meanings, has_one_sided_output) = confirm_values(&oracles, difference);
            // Where the oracle has only some of a word's outputs, it cannot compare their numbers.
            let is_beyond_oracle = pair[0].measure == Measure::WordSum && meanings.iter().any(|it| it.is_partial);
            assert!(differ(&meanings) || has_one_sided_output || is_beyond_oracle, "{:?}", difference.word);
        }
        Verdict::Unknown(_) => {}
    }
    decided(&verdict, !matches!(pair[0].measure, Measure::Mod(_)) && !pair.iter().all(is_single_valued))
}

#[test]
fn inclusion() {
    trials(ordered(), Generator::pair, |pair, _| check_inclusion(pair));
}

#[test]
fn equivalence() {
    trials(comparable(), Generator::pair, |pair, _| check_equivalence(pair));
}
