//! The range of the values, and thresholds.

use fastrand::Rng;
use num_traits::{One, Pow, Zero};
use wfa_automata::{Combine, Comparison, Example, Measure, Model, Verdict};

use crate::automaton::{Automaton, Number, Step, integer, number, rational, spelled};
use crate::generate::ordered;
use crate::oracle::Oracle;
use crate::trials::{LENGTH, budget, decided, for_automata, is_single_valued};

pub(crate) const COMPARISONS: [Comparison; 4] =
    [Comparison::Less, Comparison::AtMost, Comparison::AtLeast, Comparison::Greater];

pub(crate) fn compares(value: &Number, comparison: Comparison, bound: &Number) -> bool {
    match comparison {
        Comparison::Less => value < bound,
        Comparison::AtMost => value <= bound,
        Comparison::AtLeast => value >= bound,
        Comparison::Greater => value > bound,
    }
}

/// The limit of the runs' values on one side, if they have one, and whether a run attains it.
type Extreme = (Option<Number>, bool);

/// `None` if no run has a value.
///
/// A run is a simple run with cycles put in. Under `sum` a cycle that helps once helps without end. Under `avg` and
/// `ratio` the value lies between those of the parts, so it is bounded by the cycles' and the shortest runs' own. Under
/// `dsum` the best choice depends on the state alone, and leads to the end or into a cycle.
fn extreme(oracle: &Oracle, side: Combine) -> Option<Extreme> {
    let best =
        |numbers: Vec<Number>| if side == Combine::Max { numbers.into_iter().max() } else { numbers.into_iter().min() };
    let value = |steps: &[&Step]| {
        let (total, letters) = oracle.total(steps.to_vec());
        oracle.value(total, &integer(letters as i64)).map(|value| value.number)
    };
    let (mut of_runs, mut limits) = (Vec::new(), Vec::new());
    for (path, cycle) in oracle.simple_runs_and_lassos() {
        let Some((prefix, cycle)) = cycle.map(|start| path.split_at(start)) else {
            of_runs.extend(value(&path));
            continue;
        };
        // Where the empty word has no value, the shortest run that has one may go round a cycle.
        let endings = oracle.useful.iter().filter(|it| it.target.is_none() && it.source == cycle[0].source);
        of_runs.extend(endings.filter_map(|ending| value(&[&path[..], &[ending]].concat())));
        let round = value(cycle).unwrap();
        match (&oracle.automaton.measure, &oracle.discount) {
            (Measure::Sum, _) if best(vec![round.clone(), Number::zero()]) != Some(Number::zero()) => {
                return Some((None, false));
            }
            (Measure::Sum, _) => {}
            (_, Some(discount)) => {
                let forever = round / (Number::one() - Pow::pow(discount, cycle.len()));
                limits.push(value(prefix).unwrap() + Pow::pow(discount, prefix.len() - 1) * forever);
            }
            _ => limits.push(round),
        }
    }
    let of_runs = best(of_runs)?;
    limits.push(of_runs.clone());
    let limit = best(limits)?;
    Some((Some(limit.clone()), limit == of_runs))
}

#[test]
fn range_of_values() {
    for_automata(ordered(), |automaton, _| {
        let oracle = Oracle::new(automaton);
        let bounds = automaton.study().bounds(&budget()).unwrap();
        let found = bounds.map(|it| [it.inf, it.sup].map(|bound| (bound.value.as_ref().map(number), bound.attained)));
        let expected = extreme(&oracle, Combine::Min).zip(extreme(&oracle, Combine::Max)).map(<[_; 2]>::from);
        assert_eq!(found, expected);
        expected.map(|[_, (_, is_attained)]| is_attained)
    });
}

/// No short word lies beyond an end, and an end that is called exact cannot be moved inwards.
#[test]
fn range_of_the_words_values() {
    for_automata(ordered(), |automaton, _| {
        let (study, oracle) = (automaton.study(), Oracle::new(automaton));
        let (range, runs) = (study.range(&budget()).unwrap(), study.bounds(&budget()).unwrap());
        assert_eq!(range.is_some(), runs.is_some());
        let (range, runs) = range.zip(runs)?;
        let values = Vec::from_iter(oracle.meanings(LENGTH).iter().filter_map(|(_, it)| it.number().cloned()));
        let ends = [
            (&range.inf, Comparison::Less, Comparison::AtMost, 1),
            (&range.sup, Comparison::Greater, Comparison::AtLeast, -1),
        ];
        for (end, beyond, reaching, inwards) in ends {
            let (limit, excluded) =
                (end.bound.value.as_ref().map(number), if end.bound.attained { beyond } else { reaching });
            assert!(
                limit.iter().all(|limit| !values.iter().any(|value| compares(value, excluded, limit))),
                "{range:?}"
            );
            assert!(end.exact || !is_single_valued(automaton), "{range:?}");
            let near = match limit {
                Some(limit) if end.bound.attained => limit,
                Some(limit) => limit + integer(inwards) / integer(1000),
                None => values.first().cloned().unwrap_or_default() - integer(inwards * 50),
            };
            match study.exists(reaching, &rational(&near), &budget()) {
                Verdict::Yes(example) => confirm_example(&oracle, &example, study.model(), reaching, &near),
                other => assert!(!end.exact || other.holds().is_none(), "no word comes near an end of {range:?}"),
            }
        }
        Some(range.inf.bound == runs.inf && range.sup.bound == runs.sup)
    });
}

/// A bound at, or a hair from, the value of a short word or a limit of the values: where `<` and `<=` part.
pub(crate) fn close_bound(oracle: &Oracle, random: &mut Rng) -> Number {
    let limits = [Combine::Min, Combine::Max].map(|side| extreme(oracle, side).and_then(|it| it.0));
    let mut candidates = Vec::from_iter(limits.into_iter().flatten());
    if candidates.is_empty() || random.bool() {
        candidates.extend(oracle.meanings(2).iter().filter_map(|(_, meaning)| meaning.number().cloned()));
    }
    let offset: Number = random.choice(["0", "0", "0", "1/1000", "-1/1000", "7", "-7"]).unwrap().parse().unwrap();
    random.choice(candidates).unwrap_or_default() + offset
}

pub(crate) fn confirm_example(
    oracle: &Oracle,
    example: &Example,
    model: &Model,
    comparison: Comparison,
    bound: &Number,
) {
    let value = number(&example.value);
    assert!(compares(&value, comparison, bound), "{example:?}");
    if let Some(run) = &example.run {
        assert_eq!(oracle.value_of_folded(run, &example.word), value, "the example's run");
    }
    let own = match spelled(&example.word, model) {
        Some(word) => Some(oracle.meaning(&word).number().cloned().expect("the example is rejected")),
        None => oracle.number_of_long(&example.word, model),
    };
    if let Some(own) = own {
        assert!(compares(&own, comparison, bound) && (own == value || !example.exact), "{example:?} is worth {own}");
    }
}

fn check_threshold(automaton: &Automaton, comparison: Comparison, bound: &Number) -> Option<bool> {
    let (oracle, study) = (Oracle::new(automaton), automaton.study());
    let side =
        if matches!(comparison, Comparison::AtLeast | Comparison::Greater) { Combine::Max } else { Combine::Min };
    let some_run_does = extreme(&oracle, side).is_some_and(|(limit, is_attained)| {
        limit.is_none_or(|limit| compares(&limit, comparison, bound) && (is_attained || limit != *bound))
    });
    let one_run_decides = side == automaton.combine || is_single_valued(automaton);
    let exists = study.exists(comparison, &rational(bound), &budget());
    let holds = decided(&exists, some_run_does && !one_run_decides);
    if one_run_decides || !some_run_does {
        assert_eq!(holds, Some(some_run_does), "exists {comparison} {bound}");
    }
    if let Verdict::Yes(example) = &exists {
        confirm_example(&oracle, example, study.model(), comparison, bound);
    } else if holds == Some(false) {
        for (word, meaning) in oracle.meanings(LENGTH) {
            assert!(
                !meaning.number().is_some_and(|it| compares(it, comparison, bound)),
                "{word:?} {comparison} {bound}"
            );
        }
    }
    let forall = automaton.study().forall(comparison.negated(), &rational(bound), &budget());
    assert_eq!(forall.holds(), holds.map(|holds| !holds), "forall and exists");
    forall.no().iter().for_each(|example| confirm_example(&oracle, example, study.model(), comparison, bound));
    holds
}

#[test]
fn thresholds() {
    for_automata(ordered(), |automaton, seed| {
        let bound = close_bound(&Oracle::new(automaton), &mut Rng::with_seed(!seed));
        COMPARISONS.map(|comparison| check_threshold(automaton, comparison, &bound))[seed as usize % 4]
    });
}
