//! Realizability, on automata whose plays are short enough to try them all.

use fastrand::Rng;
use wfa_automata::Comparison;

use crate::automaton::{Automaton, Number, Step, rational};
use crate::bounds::{COMPARISONS, close_bound, compares};
use crate::generate::{Generator, ordered, reordered};
use crate::oracle::{Oracle, Runs};
use crate::trials::{budget, decided, trials};

const INPUTS: [&str; 2] = ["a", "b"];
const OUTPUTS: [&str; 2] = ["c", "d"];
const ROUNDS: u32 = 2;

/// Layers of two states, which read inputs and outputs in turn. ε-transitions stay within a layer.
fn layered(generator: &mut Generator) -> [Automaton; 1] {
    let (mut steps, states) = (vec![Step::new(None, None, Some(0))], 4 * ROUNDS + 2);
    for state in 0..states {
        let layer = state / 2;
        if layer > 0 && layer % 2 == 0 && !generator.one_in(4) {
            steps.push(Step::new(Some(state), None, None));
        }
        for letter in if layer % 2 == 0 { INPUTS } else { OUTPUTS } {
            let count = if layer == 2 * ROUNDS { 0 } else { generator.random.choice([0, 1, 1, 1, 1, 2]).unwrap() };
            let mut target = || Some(2 * layer + 2 + generator.random.u32(..2));
            steps.extend((0..count).map(|_| Step::new(Some(state), letter.parse().ok(), target())));
        }
    }
    let mut automaton = generator.weighted(states, steps);
    for step in automaton.steps.iter_mut().filter(|step| step.is_epsilon()) {
        step.target = step.source.zip(step.target).map(|(source, target)| source / 2 * 2 + target % 2);
    }
    [automaton]
}

/// Whether the controller can force a stop on a word that meets the bound.
fn wins(oracle: &Oracle, runs: &Runs, comparison: Comparison, bound: &Number) -> bool {
    let answers = |input: &str, output: &str| {
        let runs = oracle.read(runs.clone(), &format!("{input}{output}"));
        oracle.meaning_after(&runs).number().is_some_and(|value| compares(value, comparison, bound))
            || wins(oracle, &runs, comparison, bound)
    };
    !runs.totals.is_empty() && INPUTS.iter().all(|input| OUTPUTS.iter().any(|output| answers(input, output)))
}

#[test]
fn realizability() {
    trials(ordered(), layered, |[automaton], seed| {
        let (oracle, random) = (Oracle::new(automaton), &mut Rng::with_seed(!seed));
        let played = oracle.meaning(random.choice(["ac", "bd", "adbc", "bcac"]).unwrap());
        let bound = played.number().cloned().unwrap_or_else(|| close_bound(&oracle, random));
        let [inputs, outputs] = [INPUTS, OUTPUTS].map(|names| names.map(String::from));
        let studies = [automaton.study(), reordered(automaton, random).study()];
        let verdicts = COMPARISONS.map(|comparison| {
            let expected = wins(&oracle, &oracle.start(), comparison, &bound);
            for study in &studies {
                let verdict = study.realizable(&inputs, &outputs, comparison, &rational(&bound), &budget());
                let holds = decided(&verdict, study.determinizable(&budget()).holds() != Some(true));
                assert!(holds.is_none_or(|holds| holds == expected), "realizable {comparison} {bound} is {expected}");
            }
            expected
        });
        Some(verdicts[seed as usize % 4])
    });
}
