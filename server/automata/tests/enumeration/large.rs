//! The ways that only large models take, against the small ones that enumeration vouches for.

use std::sync::Arc;

use wfa_automata::*;

use crate::oracle::*;

/// A copy of `model`, with each number multiplied.
fn scaled(model: &Model, factor: &Rational) -> ModelBuilder {
    let mut builder = ModelBuilder::like(model);
    builder.states = model.states().clone();
    for (id, &edge) in (0..).zip(model.edges()) {
        let weight = match model.weight(id) {
            Weight::Number(number) => Weight::Number(number * factor),
            Weight::Ratio(reward, cost) => Weight::Ratio(reward * factor, cost),
            Weight::WordSum(output, number) => Weight::WordSum(output, number * factor),
            word => word,
        };
        builder.add(edge, weight).unwrap();
    }
    builder
}

/// Beside `model`, an unambiguous part without weights whose square fills the first turn. With `thwarts_subsets`, its
/// subsets are too many to settle anything, so that later turns of the square must.
fn with_ballast(model: &Model, factor: i64, thwarts_subsets: bool) -> Arc<Model> {
    let mut builder = scaled(model, &factor.into());
    let [fan, tail] = [("fan", 190), ("tail", 30)]
        .map(|(name, count)| Vec::from_iter((0..count).map(|it| builder.states.intern(&format!("{name}{it}")))));
    let letters = Vec::from_iter((0..fan.len() + 2).map(|it| Some(builder.letters.intern(&format!("own{it}")))));
    let mut edges = vec![Edge::accepting(tail[29])];
    for (&state, &letter) in fan.iter().zip(&letters[2..]) {
        edges.extend([Edge::initial(state), Edge::transition(state, letter, tail[29])]);
    }
    if thwarts_subsets {
        edges.extend([Edge::initial(tail[0]), Edge::transition(tail[0], letters[0], tail[1])]);
        for (&letter, at) in letters[..2].iter().flat_map(|letter| (0..29).map(move |at| (letter, at))) {
            edges.push(Edge::transition(tail[at], letter, tail[if at == 0 { 0 } else { at + 1 }]));
        }
    }
    for edge in edges {
        let counts = *model.measure() == Measure::Ratio && edge.is_transition();
        builder
            .add(edge, if counts { Weight::Ratio(Rational::ZERO, Rational::ONE) } else { model.measure().neutral() })
            .unwrap();
    }
    Arc::new(builder.finish())
}

fn verdicts(study: &Study) -> [Option<bool>; 3] {
    let budget = &Budget::unlimited();
    [study.functional(budget).holds(), study.twinned(budget).holds(), study.unambiguous(budget).holds()]
}

#[test]
fn later_turns_and_the_subsets_agree_with_the_first_turn() {
    for (measure, seed) in measures().flat_map(|measure| (0..24).map(move |seed| (measure.clone(), seed))) {
        let (small, budget) = (study(&measure, seed), &Budget::unlimited().with_patience(3000));
        let large = Study::new(with_ballast(small.model(), 1, seed % 2 == 0));
        // Asked first, so that it cannot lean on the other answers.
        let determinizable = large.determinizable(budget).holds();
        assert_eq!(verdicts(&large), verdicts(&small), "{measure}, seed {seed}");
        // An attempt at a construction cannot get past the ballast's subsets.
        let may_be_open = measure == Measure::Ratio || verdicts(&small)[1..] == [Some(false); 2];
        let expected = small.determinizable(budget).holds();
        assert!(
            determinizable == expected || (may_be_open && determinizable.zip(expected).is_none()),
            "{measure}, seed {seed}"
        );
    }
}

#[test]
fn a_study_after_an_edit_answers_as_a_new_one_for_less() {
    let (mut cold, mut warm) = (0, 0);
    for (measure, seed) in ordered().into_iter().flat_map(|measure| (0..12).map(move |seed| (measure.clone(), seed))) {
        let small = study(&measure, seed);
        let mut earlier = Study::new(with_ballast(small.model(), 1, true));
        verdicts(&earlier);
        for factor in [0, -1] {
            let edited = with_ballast(small.model(), factor, true);
            let (after, fresh) = (Study::after(&earlier, edited.clone()), Study::new(edited));
            let [reused, new] = [(&after, &mut warm), (&fresh, &mut cold)].map(|(study, work)| {
                let budget = &Budget::unlimited();
                let answers = (study.twinned(budget), study.functional(budget), study.unambiguous(budget));
                *work += budget.spent();
                answers
            });
            assert_eq!(reused, new, "{measure}, seed {seed}");
            earlier = after;
        }
    }
    assert!(2 * warm < cold, "{warm} against {cold}");
}

#[test]
fn a_threshold_reruns_neither_functionality_nor_twinning() {
    let (study, budget) = (Study::new(with_ballast(study(&Measure::Sum, 1).model(), 1, true)), Budget::unlimited());
    verdicts(&study);
    assert!(study.forall(Comparison::AtLeast, &Rational::from(-9), &budget).holds().is_some());
    let asked_again = [study.functional(&budget).holds(), study.twinned(&budget).holds()];
    assert!(!asked_again.contains(&None) && budget.spent() < 190 * 190 / 10, "{}", budget.spent());
}

#[test]
fn weights_of_any_size_give_the_same_verdicts_and_forms() {
    for factor in [Rational::from(1 << 27), Rational::from(i64::MAX), Rational::new(1, 7).pow(30)] {
        for_all([Measure::Sum, Measure::Avg], |study, model, budget| {
            let other = Study::new(Arc::new(scaled(model, &factor).finish()));
            assert_eq!(verdicts(&other), verdicts(study));
            if let Verdict::Yes(form) = other.determinize(budget) {
                crate::assert_same_values(&form.model, other.model());
            }
            verdicts(study)[0] == Some(true)
        });
    }
}

/// 3000 words with one first letter: nine million pairs, so that only the subsets can answer within the work limit.
/// With a `repeated_weight`, the last word comes twice.
fn word_list(repeated_weight: Option<i64>) -> Study {
    let mut builder = ModelBuilder::new(Measure::Sum).unwrap();
    (builder.states, builder.letters) = (Names::numbered(3003), Names::numbered(3001));
    let mut add = |edge, weight: i64| builder.add(edge, Weight::Number(weight.into())).unwrap();
    add(Edge::initial(0), 0);
    add(Edge::accepting(1), 0);
    for (state, letter, weight) in
        (1..=3000).map(|it| (it + 1, it, it.into())).chain(repeated_weight.map(|it| (3002, 3000, it)))
    {
        add(Edge::transition(0, Some(0), state), weight);
        add(Edge::transition(state, Some(letter), 1), 0);
    }
    Study::new(Arc::new(builder.finish()))
}

#[test]
fn the_subsets_settle_a_word_list() {
    let budget = || Budget::unlimited().with_work_limit(1_000_000);
    assert_eq!(word_list(Some(3000)).functional(&budget()), Verdict::Yes(()));
    assert_eq!(word_list(Some(3000)).unambiguous(&budget()).holds(), Some(false));
    assert_eq!(word_list(Some(7)).functional(&budget()).no().unwrap().word, Word::from(vec![0, 3000]));
}

/// The word list, after which two states loop on letter 0, with the weights 1 and `weight`. They end on letter 1 and on
/// `last_letter`.
fn loops_after_a_word_list(weight: i64, last_letter: Letter) -> Study {
    let mut builder = scaled(word_list(None).model(), &Rational::ONE);
    (builder.states, builder.letters) = (Names::numbered(3006), Names::numbered(3003));
    let mut add = |edge, weight: i64| builder.add(edge, Weight::Number(weight.into())).unwrap();
    for (state, weight, letter) in [(3003, 1, 1), (3004, weight, last_letter)] {
        add(Edge::transition(1, Some(3001), state), 0);
        add(Edge::transition(state, Some(0), state), weight);
        add(Edge::transition(state, Some(letter), 3005), 0);
    }
    add(Edge::accepting(3005), 0);
    Study::new(Arc::new(builder.finish()))
}

#[test]
fn the_subsets_find_loops_behind_a_word_list() {
    let budget = || Budget::unlimited().with_work_limit(1_000_000);
    assert_eq!(loops_after_a_word_list(1, 2).twinned(&budget()), Verdict::Yes(()));
    for last_letter in [1, 2] {
        let drift = loops_after_a_word_list(2, last_letter).twinned(&budget()).no().unwrap();
        assert_eq!((drift.prefix, drift.cycle), (Word::from(vec![0, 1, 3001]), Word::from(vec![0])));
        assert_eq!(loops_after_a_word_list(2, last_letter).functional(&budget()).holds(), Some(last_letter == 2));
        assert_eq!(loops_after_a_word_list(2, last_letter).unambiguous(&budget()).holds(), Some(last_letter == 2));
    }
    assert_eq!(loops_after_a_word_list(2, 2).determinizable(&budget()).holds(), Some(false));
}

/// Two runs meet after 40 letters. Beside them, two loops with `drifting` letters give ever more delays.
fn late_meeting(drifting: u32) -> Model {
    let mut builder = ModelBuilder::new(Measure::Sum).unwrap();
    (builder.states, builder.letters) = (Names::numbered(43), Names::numbered(drifting + 3));
    let mut add = |edge, weight: i64| builder.add(edge, Weight::Number(weight.into())).unwrap();
    add(Edge::initial(0), 0);
    (0..40).for_each(|state| _ = add(Edge::transition(state, Some(0), state + 1), 0));
    add(Edge::transition(39, Some(0), 40), 1);
    add(Edge::accepting(40), 0);
    for side in [1, 2] {
        add(Edge::initial(40 + side), 0);
        add(Edge::transition(40 + side, Some(side), 40), 0);
        for letter in 0..drifting {
            add(Edge::transition(40 + side, Some(3 + letter), 40 + side), i64::from(side) * 5_i64.pow(letter));
        }
    }
    builder.finish()
}

#[test]
fn runs_that_meet_beyond_the_reach_of_the_subsets_are_found() {
    for (drifting, thwarts_subsets) in [(8, false), (0, true)] {
        let study = || Study::new(with_ballast(&late_meeting(drifting), 1, thwarts_subsets));
        for verdict in [study().functional(&Budget::unlimited()), study().unambiguous(&Budget::unlimited())] {
            assert_eq!(verdict.no().unwrap().word.unfold(100).unwrap(), [0; 40]);
        }
    }
}

#[test]
fn a_cancelled_question_is_unknown_and_can_be_asked_again() {
    let study = word_list(Some(3000));
    assert_eq!(
        study.functional(&Budget::watched(|| Some(Limit::Cancelled))),
        Verdict::Unknown(Limit::Cancelled.into())
    );
    assert_eq!(study.functional(&Budget::unlimited()), Verdict::Yes(()));
}

#[test]
fn a_question_that_is_cancelled_again_and_again_ends_with_the_same_answer() {
    let mut stops = 0;
    for (measure, seed) in ordered().into_iter().flat_map(|measure| (0..4).map(move |seed| (measure.clone(), seed))) {
        let model = with_ballast(study(&measure, seed).model(), 1, true);
        let (interrupted, mut patience) = (Study::new(model.clone()), 0);
        let answer = loop {
            patience += 1 + patience / 4;
            let polls = std::cell::Cell::new(0);
            let watch = move || (polls.replace(polls.get() + 1) == patience).then_some(Limit::Cancelled);
            match interrupted.functional(&Budget::watched(watch)) {
                Verdict::Unknown(reason) => assert_eq!(reason, Limit::Cancelled.into()),
                known => break known,
            }
            stops += 1;
        };
        assert_eq!(answer, Study::new(model).functional(&Budget::unlimited()), "{measure}, seed {seed}");
    }
    assert!(stops > 100, "{stops}");
}
