//! Automata that once got a wrong answer, or none.

use wfa_automata::*;

use crate::support::*;

/// One state that is initial and final, with these further lines.
fn one_state(measure: &Measure, combine: Combine, last: i64, lines: &[Line]) -> Study {
    study(measure, combine, &[&[line(Edge::initial(0), 0), line(Edge::accepting(0), last)], lines].concat())
}

#[test]
fn a_short_difference_is_found_both_ways_round_beside_a_long_one() {
    let [a, b] = [(0, 1), (2_000_000, 0)]
        .map(|(last, each)| one_state(&Measure::WordSum, Combine::Max, last, &[(on(0, 0, 0), vec![0], each.into())]));
    let [there, back] = [a.equivalent_to(&b, &budget()), b.equivalent_to(&a, &budget())].map(|it| it.no().unwrap());
    assert_eq!([&there.word, &back.word], [&Word::default(); 2]);
    assert_eq!(there.values, [0, 2_000_000].map(|it| vec![Weight::WordSum(Phrase::default(), it.into())]));
    assert!(there.values.iter().eq(back.values.iter().rev()));
}

#[test]
fn each_side_keeps_its_own_combine() {
    for measure in [Measure::Sum, Measure::WordSum] {
        let a = one_state(&measure, Combine::Max, 0, &[line(on(0, 0, 0), 1)]);
        let b = one_state(&measure, Combine::Min, 0, &[line(on(0, 0, 0), 1), line(silent(0, 0), 1)]);
        let c = one_state(&measure, Combine::Max, 0, &[line(on(0, 0, 0), 1), line(silent(0, 0), -1)]);
        for (left, right) in [(&a, &b), (&b, &a), (&b, &c), (&c, &b)] {
            assert_eq!(left.equivalent_to(right, &budget()), Verdict::Yes(()));
            assert!(measure != Measure::Sum || left.included_in(right, &budget()) == Verdict::Yes(()));
        }
    }
}

#[test]
fn an_epsilon_loop_under_a_large_modulus_takes_little_work() {
    let looping = |modulus: i64, weight| {
        one_state(&Measure::Mod(modulus.into()), Combine::Max, 0, &[line(silent(0, 0), weight), line(on(0, 0, 0), 1)])
    };
    let (study, little) = (looping(1_000_000_007, 1), &Budget::unlimited().with_work_limit(10_000));
    assert_eq!(study.functional(little).holds(), Some(false));
    assert_eq!(study.twinned(little).holds(), Some(false));
    assert_eq!(study.determinizable(little).holds(), Some(false));
    assert_eq!(study.evaluate(&[0, 0], little).unwrap().values.len(), 2);
    // Comparing takes every residue, but each only a few times.
    assert_eq!(looping(65537, 1).equivalent_to(&looping(65537, 2), &budget()), Verdict::Yes(()));
    assert_eq!(looping(65536, 1).equivalent_to(&looping(65536, 2), &budget()).holds(), Some(false));
}

#[test]
fn evaluation_counts_the_runs_that_differ_only_in_epsilon() {
    for count in [7, 8, 9] {
        let mut lines = vec![line(Edge::initial(0), 0), line(Edge::accepting(1), 0)];
        lines.extend((1..=count).map(|weight| line(silent(0, 1), weight)));
        let evaluation = study(&Measure::Sum, Combine::Max, &lines).evaluate(&[], &budget()).unwrap();
        assert_eq!((evaluation.runs.len() as i64, evaluation.more_runs), (count.min(8), count > 8));
        assert_eq!(evaluation.values, [Weight::Number(count.into())]);
    }
    let endless = one_state(&Measure::Sum, Combine::Max, 0, &[line(silent(0, 0), 0)]).evaluate(&[], &budget()).unwrap();
    assert!(endless.runs.len() == 8 && endless.more_runs);
}

#[test]
fn delays_that_the_closures_drop_are_known_to_be_missing() {
    let edges = [Edge::initial(0), Edge::initial(1), Edge::accepting(1), on(0, 0, 1), on(1, 1, 0), silent(0, 0)];
    let lines = [&edges.map(|edge| line(edge, 0))[..], &[line(silent(0, 0), 1)]].concat();
    // Without the way back, only the ε-loops give further delays.
    for lines in [lines.clone(), [&lines[..4], &lines[5..]].concat()] {
        let delays = study(&Measure::Sum, Combine::Min, &lines).delays(1, &budget()).unwrap();
        assert!(delays.rivals.iter().find(|rival| rival.state == 0).unwrap().more);
    }
}

#[test]
fn a_difference_keeps_the_numbering_of_the_left_side() {
    let reading = |names: &[&str]| {
        let mut builder = ModelBuilder::new(Measure::Word).unwrap();
        builder.states = Names::numbered(2);
        for edge in [Edge::initial(0), Edge::accepting(1)] {
            builder.add(edge, Measure::Word.neutral()).unwrap();
        }
        for name in names {
            let (letter, symbol) = (builder.letters.intern(name), builder.outputs.intern(name));
            builder.add(on(0, letter, 1), Weight::Word([symbol].into_iter().collect())).unwrap();
        }
        Study::new(builder.finish().into())
    };
    let (both, one) = (reading(&["a", "b"]), reading(&["b"]));
    for (left, right, a) in [(&both, &one, 0), (&one, &both, 1)] {
        let difference = left.equivalent_to(right, &budget()).no().unwrap();
        assert_eq!((difference.word, difference.names.letters().name(a)), (Word::from(vec![a]), "a"));
        assert_eq!(difference.values[a as usize], [Weight::Word([a].into_iter().collect())]);
    }
}

#[test]
fn sets_of_outputs_are_compared_across_epsilon() {
    let outputs = |last: u32| {
        let mut lines = vec![line(Edge::initial(0), 0), line(Edge::accepting(1), 0)];
        lines.extend([1, 2, 3, 4, 5, last].map(|length| (silent(0, 1), vec![0; length as usize], Rational::ZERO)));
        study(&Measure::Word, Combine::Max, &lines)
    };
    assert_eq!(outputs(6).equivalent_to(&outputs(7), &budget()).no().unwrap().values.map(|it| it.len()), [6, 6]);
}

#[test]
fn no_question_is_answered_about_a_model_without_values() {
    fn is_invalid<Yes, No>(verdict: Verdict<Yes, No>) -> bool {
        matches!(verdict, Verdict::Unknown(Reason::Invalid(_)))
    }
    for measure in [Measure::Sum, Measure::WordSum] {
        let (study, budget) = (one_state(&measure, Combine::Max, 0, &[line(silent(0, 0), 1)]), &budget());
        let (other, zero, letters) = (one_state(&measure, Combine::Max, 0, &[]), &Rational::ZERO, ["0".to_owned()]);
        for comparison in [Comparison::Less, Comparison::AtMost, Comparison::AtLeast, Comparison::Greater] {
            assert!(is_invalid(study.exists(comparison, zero, budget)));
            assert!(is_invalid(study.forall(comparison, zero, budget)));
            assert!(is_invalid(study.realizable(&letters, &letters, comparison, zero, budget)));
        }
        for (left, right) in [(&study, &other), (&other, &study), (&study, &study)] {
            assert!(is_invalid(left.included_in(right, budget)) && is_invalid(left.equivalent_to(right, budget)));
            assert!(is_invalid(left.equivalent_within(right, &Rational::ONE, budget)));
        }
        assert!(is_invalid(study.functional(budget)) && is_invalid(study.unambiguous(budget)));
        assert!(is_invalid(study.twinned(budget)) && is_invalid(study.determinizable(budget)));
        assert!(
            [study.determinize(budget), study.minimize(budget), study.disambiguate(budget)].into_iter().all(is_invalid)
        );
        let reasons = [
            study.bounds(budget).err(),
            study.evaluate(&[], budget).err(),
            study.delays(0, budget).err(),
            study.weight_drift(budget).err(),
            study.reweighings(budget).err(),
        ];
        assert!(reasons.iter().all(|reason| matches!(reason, Some(Reason::Invalid(_)))));
    }
}

#[test]
fn the_range_of_a_minimum_is_that_of_its_words() {
    // The first letter costs 2 or 6. After the 2, each further letter costs 1.
    let ends = [Edge::initial(0), Edge::accepting(1), Edge::accepting(2)].map(|edge| line(edge, 0));
    let fares = |flat| {
        [(on(0, 0, 1), 2), (on(1, 1, 1), 1), (on(0, 0, 2), 6), (on(2, 1, 2), flat)].map(|(it, fare)| line(it, fare))
    };
    let range = |flat| {
        study(&Measure::Sum, Combine::Min, &[&ends[..], &fares(flat)].concat()).range(&budget()).unwrap().unwrap()
    };
    let capped = range(0);
    assert_eq!([capped.inf.bound.value, capped.sup.bound.value], [Some(2.into()), Some(6.into())]);
    assert!(capped.sup.exact && capped.sup.bound.attained && range(2).sup.exact && range(2).sup.bound.value.is_none());
}

#[test]
fn the_lesser_of_two_counts_has_no_bound_and_its_average_only_that_of_the_runs() {
    let ends = (0..2).flat_map(|state| [Edge::initial(state), Edge::accepting(state)]).map(|edge| line(edge, 0));
    let lines =
        Vec::from_iter(ends.chain((0..4).map(|at| line(on(at / 2, at % 2, at / 2), (at / 2 == at % 2).into()))));
    let sup = |measure| study(&measure, Combine::Min, &lines).range(&Budget::unlimited()).unwrap().unwrap().sup;
    let [sum, avg] = [Measure::Sum, Measure::Avg].map(sup);
    assert_eq!((sum.exact, sum.bound.value), (true, None));
    // Proving the half takes more work than the range may spend, so it falls back on the runs, and says so.
    assert_eq!((avg.exact, avg.bound.value), (false, Some(Rational::ONE)));
}

#[test]
fn a_threshold_is_settled_at_any_scale() {
    let edges = [(Edge::initial(0), -2), (on(0, 0, 2), 2), (on(0, 1, 3), 1), (on(0, 1, 0), 1), (on(1, 0, 3), 1)];
    let ends = [0, 2, 3].map(|state| (Edge::accepting(state), 0));
    for unit in ["1", "1e-16", "1e-300", "1e20"].map(|unit| unit.parse::<Rational>().unwrap()) {
        let all = edges.into_iter().chain([(on(3, 0, 0), -1), (on(3, 1, 1), 3)]).chain(ends);
        let lines = Vec::from_iter(all.map(|(edge, times)| (edge, Vec::new(), Rational::from(times) * &unit)));
        let study = study(&Measure::Dsum(Rational::new(9, 10)), Combine::Min, &lines);
        let example = study.forall(Comparison::AtMost, &Rational::ZERO, &Budget::unlimited()).no().unwrap();
        assert_eq!(example.word.unfold(9), Some(vec![1; 3]), "{unit}");
    }
}

#[test]
fn no_run_is_its_own_rival() {
    let edges = [(Edge::initial(0), 0), (on(0, 0, 1), 2), (on(0, 0, 2), 0), (on(1, 1, 3), 0), (on(2, 1, 3), 5)];
    let lines = Vec::from_iter(edges.into_iter().chain([(Edge::accepting(3), 0)]).map(|(it, fare)| line(it, fare)));
    let rivals = study(&Measure::Sum, Combine::Max, &lines).delays(3, &budget()).unwrap().rivals;
    let delays = Vec::from_iter(rivals[0].samples.iter().map(|sample| sample.delay.number().unwrap().abs()));
    assert_eq!((rivals.len(), delays), (1, vec![3.into(); 2]));
}

#[test]
fn an_output_that_ties_comes_second_however_many_others_there_are() {
    let worse = (9..18).map(|weight| (on(0, 0, 1), vec![1; weight as usize], Rational::from(weight)));
    let mut lines = vec![line(Edge::initial(0), 0), line(Edge::accepting(1), 0), (on(0, 0, 1), vec![0], Rational::ONE)];
    lines.extend(worse.rev().chain([(on(0, 0, 1), vec![2], Rational::ONE)]));
    let runs = study(&Measure::WordSum, Combine::Min, &lines).evaluate(&[0], &budget()).unwrap().runs;
    let weights = Vec::from_iter(runs.iter().map(|(_, value)| value.number().unwrap().to_i64().unwrap()));
    assert_eq!(weights, [1, 1, 9, 10, 11, 12, 13, 14]);
}
