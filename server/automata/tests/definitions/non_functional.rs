//! The attempts for automata that are far from functional: dense ones, with small weights that follow no pattern.

use std::collections::BTreeSet;

use fastrand::Rng;
use wfa_automata::{Budget, Combine, Comparison, Measure, Obstacle, Rational, Verdict};

use crate::automaton::{Automaton, Step, Total, integer, rational};
use crate::bounds::{compares, confirm_example};
use crate::comparisons::confirm_values;
use crate::constructions::confirm_members;
use crate::generate::{Generator, ordered, reordered};
use crate::oracle::Oracle;
use crate::trials::{assert_both_are_common, budget, seeds, trials};

/// These automata have no ε, so the oracle can afford longer words. Wrong guesses about leads show only on those.
const LENGTH: usize = 6;

fn summing() -> Vec<Measure> {
    vec![Measure::Sum, Measure::Avg, Measure::Dsum(Rational::new(2, 3))]
}

/// An automaton, and one that is mostly on one side of it for a reason that comparing runs does not show.
fn pair(generator: &mut Generator) -> [Automaton; 2] {
    let first = generator.dense();
    let mut second = first.clone();
    for _ in 0..generator.random.u8(1..3) {
        let place = generator.random.usize(..second.steps.len());
        second.steps[place].weight.number += integer(generator.random.choice([1, 1, -1]).unwrap());
    }
    match generator.random.u8(..6) {
        0 => second
            .steps
            .extend(generator.dense().steps.into_iter().filter(|it| it.source == Some(0) && it.target < Some(2))),
        1 => second.combine = if first.combine == Combine::Max { Combine::Min } else { Combine::Max },
        2 => generator.shift(&mut second),
        _ => {}
    }
    [first, reordered(&second, &mut generator.random)]
}

#[test]
fn inclusion() {
    trials(ordered(), pair, |pair, _| {
        let oracles = pair.each_ref().map(Oracle::new);
        let [left, right] = oracles.each_ref().map(|oracle| oracle.meanings(LENGTH));
        let shortest = left.iter().zip(&right).find(|(left, right)| left.1.number() > right.1.number());
        let shortest = shortest.map(|((word, _), _)| word.len());
        match pair[0].study().find_excess(&pair[1].study(), &budget()) {
            Ok(None) => assert_eq!(shortest, None, "called included"),
            Ok(Some(difference)) => {
                let [left, right] = confirm_values(&oracles, &difference).0;
                assert!(left.number() > right.number(), "{:?}", difference.word);
                return Some(false);
            }
            Err(unsettled) => {
                assert!(shortest.is_none() || shortest > unsettled.checked, "{unsettled:?}");
                return None;
            }
        }
        Some(true)
    });
}

#[test]
fn thresholds_against_combine() {
    trials(
        ordered(),
        |generator| [generator.dense()],
        |[automaton], seed| {
            let oracle = Oracle::new(automaton);
            let meanings = oracle.meanings(LENGTH);
            let short = meanings.iter().filter(|(word, _)| word.len() < 3).filter_map(|(_, meaning)| meaning.number());
            let (comparisons, worst, outward) = match automaton.combine {
                Combine::Max => ([Comparison::Less, Comparison::AtMost], short.min(), -1),
                Combine::Min => ([Comparison::Greater, Comparison::AtLeast], short.max(), 1),
            };
            let (comparison, bound) = (comparisons[seed as usize % 2], worst? + integer(outward * (seed as i64 % 3)));
            let example = meanings.iter().find(|it| it.1.number().is_some_and(|it| compares(it, comparison, &bound)));
            let (shortest, study) = (example.map(|(word, _)| word.len()), automaton.study());
            let found = study.find_example(comparison, &rational(&bound), &budget());
            match &found {
                Ok(None) => assert_eq!(shortest, None, "no word is {comparison} {bound}"),
                Ok(Some(example)) => confirm_example(&oracle, example, study.model(), comparison, &bound),
                Err(unsettled) => assert!(shortest.is_none() || shortest > unsettled.checked, "{unsettled:?}"),
            }
            found.ok().map(|example| example.is_some())
        },
    );
}

#[test]
fn determinization() {
    trials(
        summing(),
        |generator| [generator.dense()],
        |[automaton], _| {
            let (oracle, study) = (Oracle::new(automaton), automaton.study());
            let verdict = study.determinize(&budget().with_patience(10_000));
            match &verdict {
                Verdict::Yes(construction) => {
                    assert!(construction.model.is_deterministic());
                    let form = Automaton::of(&construction.model);
                    if automaton.measure == Measure::Sum {
                        confirm_members(automaton, &form, construction);
                    }
                    let new = Oracle::new(&form);
                    assert_eq!(new.meanings(LENGTH), oracle.meanings(LENGTH));
                    // The form must also keep up where loops are pumped, which is where a divergence would show.
                    for (first, last) in [("a", "b"), ("b", "a"), ("ab", "a"), ("a", "ab")] {
                        let word = first.repeat(8) + &last.repeat(16);
                        assert_eq!(new.meaning(&word).number(), oracle.best_of_word(&word).as_ref(), "{word}");
                    }
                }
                Verdict::No(Obstacle::NotTwinned(drift)) => {
                    drift.divergence.iter().for_each(|divergence| oracle.confirm_divergence(divergence, study.model()));
                    drift.refinement.iter().for_each(|refinement| oracle.confirm_refinement(refinement, study.model()));
                }
                _ => {}
            }
            verdict.holds()
        },
    );
}

#[test]
fn an_automaton_equals_its_reordered_copy() {
    for measure in [ordered(), vec![Measure::Word, Measure::WordSum]].concat() {
        for seed in 0..seeds() {
            let mut generator = Generator::new(&measure, seed);
            let automaton = if seed % 2 == 0 { generator.dense() } else { generator.automaton() };
            if Oracle::new(&automaton).has_values() {
                let copy = reordered(&automaton, &mut generator.random);
                assert_eq!(automaton.study().equivalent_to(&copy.study(), &budget()), Verdict::Yes(()), "{automaton}");
            }
        }
    }
}

/// The best of some counters, each of which adds a number of its own for `a` and for `b`. Leads grow without bound.
fn counters(measure: &Measure, combine: Combine, count: u32, random: &mut Rng) -> (Automaton, Vec<[i64; 3]>) {
    let rows = Vec::from_iter((0..count).map(|_| [random.i64(-3..=3), random.i64(-3..=3), random.i64(-6..=6)]));
    let mut steps = Vec::new();
    for (state, &[on_a, on_b, at_first]) in (0..).map(Some).zip(&rows) {
        let ends = [(state, Some('a'), state), (state, Some('b'), state), (None, None, state), (state, None, None)];
        for ((source, letter, target), number) in ends.into_iter().zip([on_a, on_b, at_first, 0]) {
            let weight = Total { number: integer(number), ..Total::default() };
            steps.push(Step { weight, ..Step::new(source, letter, target) });
        }
    }
    let (letters, outputs) = ("ab".into(), String::new());
    (Automaton { measure: measure.clone(), combine, states: count, letters, outputs, steps }, rows)
}

/// A word's value depends only on how often it has each letter, so enumeration reaches far.
#[test]
fn finitely_ambiguous_automata_are_always_compared() {
    for measure in [Measure::Sum, Measure::Avg] {
        let verdict = |seed| {
            let mut random = Rng::with_seed(seed);
            let combines = [(); 2].map(|()| if random.bool() { Combine::Max } else { Combine::Min });
            let counts = combines.map(|combine| if combine == Combine::Max { [1, 3] } else { [3, 1] });
            let sides = [0, 1]
                .map(|side| counters(&measure, combines[side], counts[side][side] + random.u32(..2), &mut random));
            let total = |side: usize, a: i64, b: i64| {
                let totals = sides[side].1.iter().map(|[on_a, on_b, at_first]| a * on_a + b * on_b + at_first);
                if combines[side] == Combine::Max { totals.max() } else { totals.min() }
            };
            let mut words = (i64::from(measure == Measure::Avg)..3600).map(|code| (code % 60, code / 60));
            let exceeding = words.find(|&(a, b)| total(0, a, b) > total(1, a, b));
            // Without patience the leads get only a first look.
            let budget = Budget::unlimited().with_patience(500).with_work_limit(3_000_000);
            let found = sides[0].0.study().find_excess(&sides[1].0.study(), &budget).expect("it is decided");
            match &found {
                None => assert_eq!(exceeding, None, "{}{}", sides[0].0, sides[1].0),
                Some(difference) => {
                    let [left, right] = confirm_values(&sides.each_ref().map(|it| Oracle::new(&it.0)), difference).0;
                    assert!(left.number() > right.number(), "seed {seed}");
                }
            }
            Some(found.is_none())
        };
        assert_both_are_common(&Vec::from_iter((0..3 * seeds()).map(verdict)), &measure.to_string());
    }
}

/// The outputs that share a word's best weight, or at least two of them.
fn best_outputs(oracle: &Oracle, word: &str) -> BTreeSet<Total> {
    let values = oracle.meaning(word).values;
    values.iter().filter(|own| !values.iter().any(|it| oracle.is_better(&it.number, &own.number))).cloned().collect()
}

fn transducer(generator: &mut Generator) -> [Automaton; 1] {
    [if generator.random.bool() { generator.dense() } else { generator.automaton() }]
}

#[test]
fn ties() {
    trials(vec![Measure::WordSum, Measure::Word], transducer, |[automaton], _| {
        let (oracle, study) = (Oracle::new(automaton), automaton.study());
        let shortest = oracle.words(4).into_iter().map(|it| it.0).find(|word| best_outputs(&oracle, word).len() > 1);
        let found = study.find_tie(&budget());
        match &found {
            Ok(None) => assert_eq!(shortest, None, "called free of ties"),
            Ok(Some(tie)) => {
                let (word, [left, right]) = oracle.confirm_two_runs(tie, study.model());
                let best = best_outputs(&oracle, &word).pop_first().unwrap().number;
                assert!(left.output != right.output && left.number == best && right.number == best, "{word:?}");
            }
            Err(unsettled) => {
                assert!(shortest.is_none_or(|word| Some(word.len()) > unsettled.checked), "{unsettled:?}")
            }
        }
        found.ok().map(|tie| tie.is_none())
    });
}

#[test]
fn the_form_of_the_best_outputs() {
    trials(vec![Measure::WordSum], transducer, |[automaton], _| {
        let (oracle, study) = (Oracle::new(automaton), automaton.study());
        let form = Automaton::of(&study.best_outputs(&budget()).ok()?.model);
        let (kept, mut has_dropped) = (Oracle::new(&form), false);
        for (word, meaning) in kept.meanings(4) {
            let best = best_outputs(&oracle, &word).pop_first();
            assert!(kept.run_count(&word) <= 1 && meaning.number() == best.as_ref().map(|it| &it.number), "{word:?}");
            for value in &meaning.values {
                assert!(oracle.writes(&word, &value.output), "{word:?}");
                let letters = Vec::from_iter(word.chars().map(|letter| automaton.number_of(letter)));
                let output = value.output.chars().map(|it| automaton.outputs.find(it).unwrap() as u32).collect();
                let weight = study.weight_of_output(&letters, &output, &budget()).unwrap();
                assert_eq!(weight, Some(rational(&value.number)), "{word:?}");
            }
            has_dropped |= oracle.meaning(&word).values.len() > 1;
        }
        Some(has_dropped)
    });
}
