//! ε-cycles, ε as a letter, and the drift of a transducer's numbers.

use std::sync::Arc;

use fastrand::Rng;
use wfa_automata::*;

use crate::support::*;

#[test]
fn an_epsilon_cycle_is_found_exactly_when_useful_states_have_one() {
    let has_cycle = |&seed: &u64| {
        let random = &mut Rng::with_seed(seed);
        let mut lines = random_lines(random);
        lines.extend((0..2).map(|_| line(silent(random.u32(..4), random.u32(..4)), 1)));
        let study = study(&Measure::Sum, Combine::Max, &lines);
        let useful = |state: Option<State>| study.usefulness()[state.unwrap() as usize] == Usefulness::Useful;
        let edges = study.model().edges().iter();
        let silent: Vec<_> = edges.filter(|it| it.is_epsilon() && useful(it.source()) && useful(it.target())).collect();
        // Among four states, a path of four transitions repeats one.
        let mut last = silent.clone();
        for _ in 0..3 {
            last = silent.iter().copied().filter(|next| last.iter().any(|it| it.target() == next.source())).collect();
        }
        let cycle = study.epsilon_cycle(&budget()).unwrap();
        assert_eq!(cycle.is_some(), !last.is_empty(), "seed {seed}");
        let cycle: Vec<Edge> = cycle.into_iter().flatten().map(|id| study.model().edge(id)).collect();
        for (edge, next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            assert!(silent.contains(&edge) && edge.target() == next.source(), "seed {seed}");
        }
        !cycle.is_empty()
    };
    assert!((50..250).contains(&(0..300).filter(has_cycle).count()));
}

#[test]
fn epsilon_as_a_letter_is_the_model_written_with_that_letter() {
    for seed in 0..100 {
        let study = study(&Measure::WordSum, Combine::Min, &random_lines(&mut Rng::with_seed(seed)));
        let (model, mut expected) = (study.model(), ModelBuilder::like(study.model()));
        expected.states = model.states().clone();
        let letter = expected.letters.intern("0'");
        for (id, &edge) in (0..).zip(model.edges()) {
            let edge =
                if edge.is_epsilon() { on(edge.source().unwrap(), letter, edge.target().unwrap()) } else { edge };
            expected.add(edge, model.weight(id)).unwrap();
        }
        assert_eq!(model.with_epsilon_as_letter("0"), expected.finish());
    }
}

#[test]
fn the_numbers_drift_exactly_when_they_do_without_the_outputs() {
    let drifts = |&seed: &u64| {
        let random = &mut Rng::with_seed(seed);
        let (lines, combine) = (random_lines(random), random_combine(random));
        let [both, numbers, outputs] =
            [Measure::WordSum, Measure::Sum, Measure::Word].map(|it| study(&it, combine, &lines));
        assert_eq!(outputs.weight_drift(&budget()), Ok(None));
        assert_eq!(numbers.weight_drift(&budget()).unwrap(), numbers.twinned(&budget()).no());
        let drift = both.weight_drift(&budget()).unwrap();
        assert_eq!(Some(drift.is_none()), numbers.twinned(&budget()).holds(), "seed {seed}");
        let total = |run: &Vec<EdgeId>| run.iter().map(|&id| lines[id as usize].2.clone()).sum::<Rational>();
        drift.inspect(|drift| assert_ne!(total(&drift.cycle_runs[0]), total(&drift.cycle_runs[1]))).is_some()
    };
    assert!((50..350).contains(&(0..400).filter(drifts).count()));
}

#[test]
fn only_a_yes_or_a_no_becomes_known() {
    let model = study(&Measure::Sum, Combine::Max, &random_lines(&mut Rng::with_seed(1))).model().clone();
    let study = Study::new(Arc::clone(&model));
    assert_eq!(study.functional(&Budget::watched(|| Some(Limit::Cancelled))).holds(), None);
    assert!(study.known_functional().is_none() && study.known_twinned().is_none());
    assert!(study.known_unambiguous().is_none() && study.known_determinizable().is_none());
    assert_eq!(Some(&study.functional(&budget())), study.known_functional());
    assert_eq!(Some(&study.unambiguous(&budget())), study.known_unambiguous());
    assert_eq!(Some(&study.twinned(&budget())), study.known_twinned());
    let verdict = study.determinizable(&budget());
    assert_eq!(verdict.holds().map(|_| &verdict), study.known_determinizable());
}
