//! The extrema of automata and of quotients, against all short words, all simple cycles, and very long words.

use num_traits::{Signed, Zero};
use wfa_automata::{Bracket, Budget, Combine, Extended, Extreme, Extremum, Horizon, Measure, Method, Word};

use crate::automaton::{Automaton, Number, Step, Total, integer, number, rational};
use crate::bounds::{COMPARISONS, compares};
use crate::generate::{Generator, ordered, reordered};
use crate::oracle::Oracle;
use crate::trials::{budget, trials};

/// After so many rounds of a loop, the rest of a word with small weights changes its value by less than [`slack`].
const ROUNDS: i64 = 240;

fn slack() -> Number {
    integer(1) / integer(4)
}

fn direction(seed: u64) -> Combine {
    if seed.is_multiple_of(2) { Combine::Max } else { Combine::Min }
}

/// A value under which greater is further out, whatever the direction.
fn outward(direction: Combine, value: Extended) -> Extended {
    if direction == Combine::Max { value } else { -value }
}

fn extended(value: &Number) -> Extended {
    rational(value).into()
}

fn spelled(found: &Extremum, word: &Word) -> String {
    word.unfold(100_000).unwrap().into_iter().map(|letter| found.names.letters().name(letter)).collect()
}

/// The oracle would take too long over a long word. That is left to the library, whose evaluation has its own tests.
fn value_of(automaton: &Automaton, word: &str) -> Option<Number> {
    if word.len() < 12 {
        return Oracle::new(automaton).meaning(word).number().cloned();
    }
    let letters = Vec::from_iter(word.chars().map(|letter| automaton.number_of(letter)));
    automaton.study().evaluate(&letters, &Budget::unlimited()).unwrap().values.first()?.number().map(number)
}

/// The totals of the numbers and of the costs on each simple cycle. Under `avg` a letter costs 1.
fn cycles(automaton: &Automaton) -> Vec<[Number; 2]> {
    let oracle = Oracle::new(automaton);
    let lassos = oracle.simple_runs_and_lassos().into_iter();
    let totals = lassos.filter_map(|(steps, start)| Some(oracle.total(steps[start?..].iter().copied())));
    let is_avg = automaton.measure == Measure::Avg;
    totals.map(|(total, letters)| [total.number, if is_avg { integer(letters as i64) } else { total.cost }]).collect()
}

/// No value of a short word is beyond the bound, and thresholds at those values get the right answers.
fn bounds_all(value: &Bracket, values: &[Number]) {
    for own in values {
        let [own_end, bound] = [extended(own), value.bound.clone()].map(|it| outward(value.direction, it));
        assert!(own_end < bound || (own_end == bound && value.attained), "a word is worth {own}: {value:?}");
        for comparison in COMPARISONS.into_iter().filter(|&it| values.iter().any(|other| compares(other, it, own))) {
            assert_ne!(value.meets(comparison, &rational(own)), Some(false), "{comparison} {own}: {value:?}");
        }
    }
}

/// The witness reaches what is claimed. A lasso can only be followed far enough if the weights are `small`.
fn confirm(found: &Extremum, value_of: &dyn Fn(&str) -> Option<Number>, small: bool) {
    let Bracket { direction, reached, attained, .. } = &found.value;
    match &found.witness {
        None => assert_eq!(outward(*direction, reached.clone()), Extended::NegativeInfinity),
        Some(Extreme::Word(example)) => {
            let value = value_of(&spelled(found, &example.word)).expect("the word counts");
            assert_eq!([&extended(&value), &example.value.clone().into()], [reached; 2]);
            assert!(*attained || found.value.exact().is_none());
        }
        Some(Extreme::Lasso(lasso)) => {
            let after = |rounds: i64| value_of(&spelled(found, &lasso.word(&rounds.into())));
            let outward = |value: Number| if *direction == Combine::Max { value } else { -value };
            after(1);
            if let Some(late) = small.then(|| after(ROUNDS)).flatten() {
                let goal = reached.finite().map_or(integer(4), |it| outward(number(it)) - slack());
                assert!(outward(late.clone()) > goal, "{ROUNDS} rounds are worth only {late}: {found:?}");
            }
        }
        Some(other) => panic!("{other:?}"),
    }
}

fn check_automaton(automaton: &Automaton, direction: Combine, horizon: Horizon, small: bool) -> Option<Extremum> {
    let (oracle, study) = (Oracle::new(automaton), automaton.study());
    let values = Vec::from_iter(oracle.meanings(4).iter().filter_map(|(_, it)| it.number().cloned()));
    let Some(found) = study.extremum(direction, horizon, &budget()).unwrap() else {
        assert!(if horizon == Horizon::Finite { values.is_empty() } else { cycles(automaton).is_empty() });
        return None;
    };
    confirm(&found, &|word| Some(value_of(automaton, word).expect("it is accepted")), small);
    let leans = automaton.combine == direction || study.functional(&budget()).holds() == Some(true);
    assert!(!leans || found.value.exact().is_some(), "{found:?}");
    if horizon == Horizon::Finite {
        bounds_all(&found.value, &values);
        let is_word = matches!(found.witness, Some(Extreme::Word(_)));
        assert!(found.value.exact().is_none() || found.value.attained == is_word, "{found:?}");
        return Some(found);
    }
    let best = cycles(automaton).iter().map(|[number, cost]| outward(direction, extended(&(number / cost)))).max();
    let bound = outward(direction, found.value.bound.clone());
    assert!(if leans { best == Some(bound.clone()) } else { best >= Some(bound.clone()) }, "{found:?}");
    for word in ["a", "b", "ab", "aab"].iter().filter(|_| small).map(|round| round.repeat(ROUNDS as usize)) {
        if let Some(value) = &value_of(automaton, &word) {
            let inward = if direction == Combine::Max { value - slack() } else { value + slack() };
            assert!(outward(direction, extended(&inward)) < bound, "{word} is worth {value}: {found:?}");
        }
    }
    Some(found)
}

/// A tiny discount would make the values of long words huge fractions.
fn has_small_weights(automaton: &Automaton) -> bool {
    let is_small = |number: &Number| number.is_integer() && number.abs() <= integer(3);
    automaton.steps.iter().all(|step| is_small(&step.weight.number) && is_small(&step.weight.cost))
        && !matches!(&automaton.measure, Measure::Dsum(discount) if number(discount).denom().bits() > 4)
}

fn mixed(generator: &mut Generator) -> [Automaton; 1] {
    [if generator.one_in(3) { generator.automaton() } else { generator.dense() }]
}

#[test]
fn the_extrema_of_all_words() {
    trials(ordered(), mixed, |[automaton], seed| {
        let found = check_automaton(automaton, direction(seed), Horizon::Finite, has_small_weights(automaton))?;
        Some(matches!(found.witness, Some(Extreme::Word(_))))
    });
}

#[test]
fn the_extrema_of_the_long_run() {
    trials(vec![Measure::Avg, Measure::Ratio], mixed, |[automaton], seed| {
        let found = check_automaton(automaton, direction(seed), Horizon::LongRun, has_small_weights(automaton))?;
        Some(found.value.reached > extended(&Number::zero()))
    });
}

/// Two automata of up to three states. The second has no negative weight, and many zeros.
fn dividend_and_divisor(generator: &mut Generator) -> [Automaton; 2] {
    let mut small = || {
        let mut automaton = generator.dense();
        automaton.steps.retain(|step| step.source < Some(3) && step.target < Some(3));
        reordered(&automaton, &mut generator.random)
    };
    let (mut dividend, mut divisor) = (small(), small());
    divisor
        .steps
        .iter_mut()
        .for_each(|step| step.weight.number = (step.weight.number.abs() - integer(1)).max(integer(0)));
    if generator.random.bool() {
        dividend.steps.iter_mut().for_each(|step| step.weight.number = step.weight.number.abs());
    }
    [dividend, divisor]
}

/// The pairs of runs, with the first's weights as numbers and the second's as costs.
fn product([left, right]: &[Automaton; 2]) -> Automaton {
    let joined = |own: &Step, other: &Step| {
        let kind = |step: &Step| (step.source.is_some(), step.letter, step.target.is_some());
        let pair = |own: Option<u32>, other: Option<u32>| Some(own? * right.states + other?);
        (kind(own) == kind(other)).then(|| Step {
            weight: Total { number: own.weight.number.clone(), cost: other.weight.number.clone(), ..Total::default() },
            ..Step::new(pair(own.source, other.source), own.letter, pair(own.target, other.target))
        })
    };
    let steps = left.steps.iter().flat_map(|own| right.steps.iter().filter_map(move |other| joined(own, other)));
    Automaton { measure: Measure::Ratio, states: left.states * right.states, steps: steps.collect(), ..left.clone() }
}

fn quotient(sides: &[Automaton; 2], direction: Combine, horizon: Horizon) -> (Option<Extremum>, Vec<[Number; 2]>) {
    let terms = |word: &str| Some([value_of(&sides[0], word)?, value_of(&sides[1], word)?]);
    let found = sides[0].study().quotient(&sides[1].study(), direction, horizon, &budget()).unwrap();
    if let Some(found) = &found {
        let quotient_on = |word: &str| {
            let [dividend, divisor] = terms(word).expect("both accept it");
            // In the long run the divisor may stay at 0, and the dividend must then grow all the same.
            Some(dividend / if divisor.is_zero() && horizon == Horizon::LongRun { integer(1) } else { divisor })
        };
        confirm(found, &quotient_on, true);
        let gains = outward(direction, found.value.bound.clone()) > extended(&Number::zero());
        let leans = gains && sides[0].combine == direction && sides[1].combine == Combine::Min;
        assert!(!leans || found.value.exact().is_some(), "{found:?}");
    }
    (found, Oracle::new(&sides[0]).words(4).iter().filter_map(|(word, _)| terms(word)).collect())
}

#[test]
fn the_extrema_of_a_quotient() {
    trials(vec![Measure::Sum], dividend_and_divisor, |sides, seed| {
        [seed + 1, seed].map(direction).map(|direction| {
            let (found, terms) = quotient(sides, direction, Horizon::Finite);
            let values = Vec::from_iter(terms.iter().filter(|it| it[1].is_positive()).map(|[a, b]| a / b));
            assert!(found.is_some() || values.is_empty());
            bounds_all(&found.as_ref()?.value, &values);
            Some(matches!(found?.witness, Some(Extreme::Word(_))))
        })[1]
    });
}

#[test]
fn the_competitive_ratio() {
    trials(vec![Measure::Sum], dividend_and_divisor, |sides, seed| {
        [seed + 1, seed].map(direction).map(|direction| {
            let (found, terms) = quotient(sides, direction, Horizon::LongRun);
            assert!(found.is_some() || terms.is_empty());
            let found = found?;
            assert_eq!(found.offset.is_some(), found.value.bound.finite().is_some());
            if let Some((factor, offset)) = found.value.bound.finite().zip(found.offset.as_ref()) {
                let excess =
                    |[a, b]: &[Number; 2]| outward(direction, extended(&(a - number(factor) * b - number(offset))));
                assert!(terms.iter().all(|it| excess(it) <= extended(&Number::zero())), "{found:?}");
            }
            let ratio = |[a, b]: &[Number; 2]| match b.is_zero() {
                false => outward(direction, extended(&(a / b))),
                true if outward(direction, extended(a)) > extended(b) => Extended::Infinity,
                true => Extended::NegativeInfinity,
            };
            let best = cycles(&product(sides)).iter().map(ratio).max().unwrap_or(Extended::NegativeInfinity);
            let bound = outward(direction, found.value.bound.clone());
            assert!(if found.method == Method::Product { bound == best } else { bound <= best }, "{found:?}");
            Some(found.value.exact().and_then(Extended::finite).is_some())
        })[1]
    });
}
