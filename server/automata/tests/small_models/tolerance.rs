//! Equivalence within a tolerance.

use fastrand::Rng;
use wfa_automata::*;

use crate::support::*;

fn is_within(left: &Study, right: &Study, word: &[Letter], tolerance: &Rational) -> bool {
    let [left, right] = [left, right].map(|side| values(side.model(), word));
    let allowed = tolerance * Rational::from(word.len() as i64 + 1);
    left.keys().eq(right.keys()) && left.values().zip(right.values()).all(|(a, b)| (a - b).abs() <= allowed)
}

#[test]
fn agrees_with_enumeration() {
    for measure in [Measure::Sum, Measure::WordSum, Measure::Word] {
        let mut counts = [0; 3];
        for seed in 0..400 {
            let random = &mut Rng::with_seed(seed);
            let (lines, combine) = (random_lines(random), random_combine(random));
            let mut changed = if seed % 5 == 0 { random_lines(random) } else { lines.clone() };
            for (edge, _, number) in &mut changed {
                *number += &Rational::new(if random.bool() { random.i64(-3..4) } else { 0 }, 20);
                *edge = if seed % 2 == 0 { *edge } else { mirrored(*edge) };
            }
            let left = study(&measure, combine, &lines);
            let mut right = study(&measure, if seed % 7 == 0 { random_combine(random) } else { combine }, &changed);
            if seed % 3 == 0
                && let Verdict::Yes(form) = right.determinize(&budget())
            {
                right = Study::new(form.model.clone());
            }
            let tolerance = Rational::new(random.i64(0..4), 20);
            let verdict = left.equivalent_within(&right, &tolerance, &budget());
            assert_eq!(verdict.holds(), right.equivalent_within(&left, &tolerance, &budget()).holds());
            counts[verdict.holds().map_or(2, usize::from)] += 1;
            match verdict {
                Verdict::Yes(()) => {
                    assert!(words(5).all(|word| is_within(&left, &right, &word, &tolerance)), "{measure}, seed {seed}");
                }
                Verdict::No(difference) => {
                    let word = difference.word.unfold(8);
                    assert!(
                        word.is_none_or(|word| !is_within(&left, &right, &word, &tolerance)),
                        "{measure}, seed {seed}"
                    );
                }
                Verdict::Unknown(reason) => {
                    assert!(matches!(reason, Reason::Undecidable(_)), "{measure}, seed {seed}: {reason:?}");
                    assert!([left, right].iter().any(|side| side.unambiguous(&budget()).holds() == Some(false)));
                }
            }
        }
        assert!(counts[0] > 50 && counts[1] > 100 && counts[2] < 60, "{measure}: {counts:?}");
    }
}

/// The edge with its states numbered backwards.
fn mirrored(edge: Edge) -> Edge {
    match (edge.source(), edge.target()) {
        (Some(source), Some(target)) => Edge::transition(2 - source, edge.letter(), 2 - target),
        (Some(source), None) => Edge::accepting(2 - source),
        (None, target) => Edge::initial(2 - target.unwrap()),
    }
}

fn one_loop(measure: &Measure, initial: Rational, each: Rational) -> Study {
    let lines = [(Edge::initial(0), vec![], initial), (on(0, 0, 0), vec![0], each), line(Edge::accepting(0), 0)];
    study(measure, Combine::Min, &lines)
}

#[test]
fn the_bound_is_sharp_however_long_the_witness() {
    let (tolerance, hair) = (Rational::new(1, 1000), Rational::new(1, 1_000_000_000_000_000));
    for measure in [Measure::Sum, Measure::WordSum] {
        let plain = one_loop(&measure, Rational::ZERO, Rational::ZERO);
        let compare =
            |initial, each| plain.equivalent_within(&one_loop(&measure, initial, each), &tolerance, &budget());
        assert_eq!(compare(tolerance.clone(), tolerance.clone()), Verdict::Yes(()));
        assert_eq!(compare(&tolerance + &hair, Rational::ZERO).no().unwrap().word, Word::default());
        let length = compare(Rational::ZERO, &tolerance + &hair).no().unwrap().word.length();
        assert_eq!(length, Rational::from(1_000_000_000_001));
    }
}

/// No exact deterministic form exists, but one that rounds its residuals does.
#[test]
fn loops_that_differ_by_rounding_match_a_single_loop() {
    let mut two = vec![line(Edge::accepting(2), 0)];
    for (state, weight) in [(0, Rational::ONE), (1, Rational::new(100_001, 100_000))] {
        two.extend([line(Edge::initial(state), 0), (on(state, 0, state), vec![], weight)]);
        two.extend([line(on(state, 1, 2), state.into()), line(on(state, 2, 2), (1 - state).into())]);
    }
    let one = [(Edge::initial(0), 0), (on(0, 0, 0), 1), (on(0, 1, 1), 0), (on(0, 2, 1), 0), (Edge::accepting(1), 0)];
    let [two, one] = [&two[..], &one.map(|(edge, it)| line(edge, it))].map(|it| study(&Measure::Sum, Combine::Min, it));
    assert_eq!(two.equivalent_within(&one, &Rational::new(1, 1000), &budget()), Verdict::Yes(()));
    assert_eq!(two.equivalent_within(&one, &Rational::new(1, 1_000_000), &budget()).holds(), Some(false));
}

/// The least of the counts of two letters has no deterministic form, unless ε is taken for a letter.
#[test]
fn automata_that_are_deterministic_only_with_their_epsilon_match() {
    let build = |noise: Rational, [first, second]: [State; 2]| {
        let mut lines = vec![line(Edge::initial(0), 0), line(silent(0, first), 0), line(silent(first, second), 0)];
        for (state, counted) in [(first, 0), (second, 1)] {
            lines.extend([line(on(state, 1 - counted, state + 2), 0), line(on(state + 2, 1 - counted, state + 2), 0)]);
            lines.extend([(on(state + 2, counted, state + 2), vec![], &noise + Rational::ONE)]);
            lines.extend([line(on(state, counted, state + 2), 1), line(Edge::accepting(state + 2), 0)]);
        }
        study(&Measure::Sum, Combine::Min, &lines)
    };
    let (exact, noisy) = (build(Rational::ZERO, [1, 2]), build(Rational::new(1, 5000), [2, 1]));
    assert_ne!(exact.determinizable(&budget()).holds(), Some(true));
    assert_eq!(exact.equivalent_within(&noisy, &Rational::new(1, 1000), &budget()), Verdict::Yes(()));
}

#[test]
fn other_measures_and_negative_tolerances_are_refused() {
    for (measure, tolerance) in [(Measure::Avg, 1), (Measure::Mod(3.into()), 1), (Measure::Sum, -1)] {
        let study = one_loop(&measure, Rational::ZERO, Rational::ONE);
        let verdict = study.equivalent_within(&study, &tolerance.into(), &budget());
        assert!(matches!(verdict, Verdict::Unknown(Reason::Invalid(_))), "{measure}");
    }
}
