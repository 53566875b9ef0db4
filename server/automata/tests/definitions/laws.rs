//! What must hold between the answers to different questions.

use fastrand::Rng;
use wfa_automata::{Measure, Study};

use crate::automaton::{Automaton, rational};
use crate::bounds::{COMPARISONS, close_bound};
use crate::generate::{Generator, comparable, ordered, renamed, reordered};
use crate::oracle::Oracle;
use crate::trials::{budget, decided, for_automata, is_single_valued, trials};

fn check_symmetry(pair: &[Automaton; 2]) -> Option<bool> {
    let [one_way, other_way] = [0, 1].map(|side| pair[side].study().equivalent_to(&pair[1 - side].study(), &budget()));
    assert_eq!(one_way.holds(), other_way.holds(), "A == B, and B == A");
    one_way.holds()
}

#[test]
fn equivalence_is_symmetric() {
    trials(comparable(), Generator::pair, |pair, _| check_symmetry(pair));
}

#[test]
fn equivalence_is_inclusion_both_ways() {
    trials(ordered(), Generator::pair, |pair, _| {
        let verdict = pair[0].study().equivalent_to(&pair[1].study(), &budget());
        let expected =
            match [0, 1].map(|side| pair[side].study().included_in(&pair[1 - side].study(), &budget()).holds()) {
                [Some(true), Some(true)] => Some(true),
                [Some(false), _] | [_, Some(false)] => Some(false),
                _ => return None,
            };
        // A search of short words has a fixed amount of work, so one question may reach a word that the other misses.
        let may_be_open = expected == Some(false) && !pair.iter().all(is_single_valued);
        assert!(decided(&verdict, may_be_open).is_none_or(|holds| Some(holds) == expected), "{verdict:?}");
        expected
    });
}

/// An attempt at an open question may succeed in one order and not in another. The other tests say which questions
/// must be decided.
fn assert_no_contradiction(one: &[Option<bool>], other: &[Option<bool>]) {
    let agree = |(one, other): (&Option<bool>, &Option<bool>)| one.zip(*other).is_none_or(|(one, other)| one == other);
    assert!(one.iter().zip(other).all(agree), "{one:?} against {other:?}");
}

#[test]
fn renaming_and_reordering_change_no_verdict() {
    for_automata(comparable(), |automaton, seed| {
        let random = &mut Rng::with_seed(!seed);
        let studies = [automaton.study(), reordered(&renamed(automaton), random).study()];
        let [one, other] = studies.each_ref().map(|study| {
            let verdicts = [study.functional(&budget()).holds(), study.unambiguous(&budget()).holds()];
            (verdicts, study.twinned(&budget()).holds(), study.bounds(&budget()))
        });
        assert_eq!(one, other);
        let bound = automaton.measure.is_ordered().then(|| rational(&close_bound(&Oracle::new(automaton), random)));
        let attempts = studies.each_ref().map(|study| {
            let thresholds =
                bound.iter().flat_map(|it| COMPARISONS.map(|sign| study.exists(sign, it, &budget()).holds()));
            Vec::from_iter(thresholds.chain([study.determinizable(&budget()).holds()]))
        });
        assert_no_contradiction(&attempts[0], &attempts[1]);
        // Under `ratio` the minimal form is not the only one.
        if automaton.measure != Measure::Ratio
            && let [Some(one), Some(other)] = studies.map(|study| study.minimize(&budget()).yes())
        {
            assert_eq!(one.model.states().len(), other.model.states().len(), "the minimal forms");
        }
        one.0[0]
    });
}

#[test]
fn renaming_and_reordering_change_no_comparison() {
    trials(comparable(), Generator::pair, |pair, seed| {
        let random = &mut Rng::with_seed(!seed);
        let moved = pair.each_ref().map(|automaton| reordered(&renamed(automaton), random));
        let [one, other] = [pair, &moved].map(|pair| {
            let [left, right] = pair.each_ref().map(Automaton::study);
            [left.equivalent_to(&right, &budget()).holds(), left.included_in(&right, &budget()).holds()]
        });
        assert_no_contradiction(&one, &other);
        one[0]
    });
}

/// The witnesses too are the same, whatever was asked before, and whatever a study of other weights had explored.
#[test]
fn earlier_questions_change_no_answer() {
    for_automata(comparable(), |automaton, _| {
        let mut unweighted = automaton.clone();
        for step in &mut unweighted.steps {
            (step.weight.number, step.weight.output) = Default::default();
        }
        let earlier = unweighted.study();
        _ = (earlier.unambiguous(&budget()), earlier.twinned(&budget()));
        let study = Study::after(&earlier, automaton.model());
        let (twinned, functional) = (study.twinned(&budget()), study.functional(&budget()));
        assert_eq!(twinned, automaton.study().twinned(&budget()));
        assert_eq!(functional, automaton.study().functional(&budget()));
        assert_eq!(study.unambiguous(&budget()), automaton.study().unambiguous(&budget()));
        assert_eq!(study.determinize(&budget()), automaton.study().determinize(&budget()));
        twinned.holds()
    });
}
