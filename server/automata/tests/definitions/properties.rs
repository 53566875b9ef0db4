//! Ambiguity, functionality, twinning, delays, useful states, and automata without values.

use num_traits::Zero;
use wfa_automata::{Combine, Comparison, Measure, Rational, Reason, Usefulness, Verdict};

use crate::automaton::{Automaton, Number, Total, spelled};
use crate::generate::{Generator, measures};
use crate::oracle::Oracle;
use crate::trials::{LENGTH, assert_both_are_common, budget, decided, for_automata, seeds};

#[test]
fn ambiguity() {
    for_automata(measures(), |automaton, _| {
        let (oracle, study) = (Oracle::new(automaton), automaton.study());
        let verdict = study.unambiguous(&budget());
        let holds = decided(&verdict, false);
        let shortest = oracle.words(LENGTH).into_iter().map(|it| it.0).find(|word| oracle.run_count(word) > 1);
        let witness = verdict.clone().no().map(|witness| oracle.confirm_two_runs(&witness, study.model()).0);
        assert_eq!(witness.map(|word| word.len()).filter(|&it| it <= LENGTH), shortest.map(|word| word.len()));
        holds
    });
}

fn check_functionality(automaton: &Automaton) -> Option<bool> {
    let (oracle, study) = (Oracle::new(automaton), automaton.study());
    let verdict = study.functional(&budget());
    let holds = decided(&verdict, false);
    let witness = verdict.no().map(|witness| oracle.confirm_two_runs(&witness, study.model()));
    assert!(witness.as_ref().is_none_or(|(_, [left, right])| oracle.disagree(left, right)), "{witness:?}");
    if let Some(found) = oracle.word_with_two_values(LENGTH) {
        assert!(witness.as_ref().is_some_and(|(word, _)| word.len() <= found.len()), "{found:?} against {witness:?}");
    }
    holds
}

#[test]
fn functionality() {
    for_automata(measures(), |automaton, _| check_functionality(automaton));
}

#[test]
fn twinning() {
    for_automata(measures(), |automaton, _| {
        let (oracle, study) = (Oracle::new(automaton), automaton.study());
        let verdict = study.twinned(&budget());
        match &verdict {
            Verdict::Yes(()) => assert!(!oracle.has_short_drift(), "called twinned"),
            Verdict::No(drift) => _ = oracle.confirm_drift(drift, study.model()),
            Verdict::Unknown(_) => {}
        }
        decided(&verdict, false)
    });
}

#[test]
fn delays_of_a_state() {
    for_automata(measures(), |automaton, seed| {
        let (oracle, study, own) = (Oracle::new(automaton), automaton.study(), seed as u32 % automaton.states);
        let (delays, model) = (study.delays(own, &budget()).unwrap(), study.model());
        for rival in &delays.rivals {
            for sample in &rival.samples {
                let word = spelled(&sample.word, model).unwrap();
                let [left, right] =
                    [(0, own), (1, rival.state)].map(|(side, it)| oracle.total_on(&word, &sample.runs[side], Some(it)));
                assert_eq!(Total::of(&sample.delay, model), oracle.delay(&left, &right, word.len()));
            }
            rival.drift.iter().for_each(|drift| _ = oracle.confirm_drift(drift, model));
        }
        // A state that runs only pass through, on ε-transitions, is no rival.
        let reads = |state| oracle.useful.iter().any(|step| step.source == state && step.letter.is_some());
        for (word, runs) in oracle.words(2).iter().filter(|_| delays.complete && reads(Some(own))) {
            for (&other, totals) in runs.totals.iter().filter(|(other, _)| reads(**other)) {
                let own_totals = runs.totals.get(&Some(own)).into_iter().flatten();
                for delay in
                    own_totals.flat_map(|left| totals.iter().map(|right| oracle.delay(left, right, word.len())))
                {
                    let rival = delays.rivals.iter().find(|rival| Some(rival.state) == other);
                    let is_shown = rival.is_some_and(|rival| {
                        rival.more || rival.samples.iter().any(|sample| Total::of(&sample.delay, model) == delay)
                    });
                    assert!(
                        is_shown || (other == Some(own) && delay == Total::default()),
                        "{own}, {other:?}, {word:?}: {delay:?}"
                    );
                }
            }
        }
        Some(delays.rivals.is_empty())
    });
}

#[test]
fn useful_states() {
    for_automata(measures(), |automaton, _| {
        let ([accessible, mut coaccessible], study) = (automaton.accessible_and_coaccessible(), automaton.study());
        if matches!(automaton.measure, Measure::Avg | Measure::Ratio) {
            // The empty word is not accepted, so a useful state is at one end of a useful transition.
            let transitions = Oracle::new(automaton).useful.into_iter().filter(|step| step.is_transition());
            coaccessible = transitions.flat_map(|step| [step.source, step.target]).collect();
        }
        let usefulness = |state| match (accessible.contains(&Some(state)), coaccessible.contains(&Some(state))) {
            (true, true) => Usefulness::Useful,
            (true, false) => Usefulness::CannotAccept,
            (false, _) => Usefulness::Unreachable,
        };
        assert_eq!(study.usefulness(), Vec::from_iter((0..automaton.states).map(usefulness)));
        let trimmed = Automaton::of(&study.trimmed());
        assert_eq!(trimmed.states as usize, accessible.intersection(&coaccessible).flatten().count());
        let meanings = [automaton, &trimmed].map(|it| Oracle::new(it).meanings(2));
        assert!(meanings[0].iter().zip(&meanings[1]).all(|(old, new)| !old.1.differs_from(&new.1)));
        Some(trimmed.states == automaton.states)
    });
}

/// No question about values has an answer, and the reason is not that the question is hard.
fn check_refusals(automaton: &Automaton) {
    fn reason<Yes, No>(verdict: Verdict<Yes, No>) -> Option<Reason> {
        if let Verdict::Unknown(reason) = verdict { Some(reason) } else { None }
    }
    let (study, budget) = (automaton.study(), &budget());
    let mut reasons = vec![
        study.evaluate(&[], budget).err(),
        reason(study.functional(budget)),
        reason(study.twinned(budget)),
        reason(study.determinize(budget)),
        reason(study.minimize(budget)),
        reason(study.disambiguate(budget)),
        reason(study.equivalent_to(&study, budget)),
        reason(study.included_in(&study, budget)),
    ];
    for comparison in [Comparison::Less, Comparison::AtMost, Comparison::AtLeast, Comparison::Greater] {
        reasons.push(reason(study.exists(comparison, &Rational::ZERO, budget)));
        reasons.push(reason(study.forall(comparison, &Rational::ZERO, budget)));
        reasons.push(reason(study.realizable(&["a".into()], &["b".into()], comparison, &Rational::ZERO, budget)));
    }
    reasons.extend((automaton.measure == Measure::Sum).then(|| study.bounds(budget).err()));
    assert!(reasons.iter().all(|it| matches!(it, Some(Reason::Invalid(_)))), "{reasons:?}\n{automaton}");
}

#[test]
fn an_improving_epsilon_cycle_leaves_no_values() {
    for measure in [Measure::Sum, Measure::WordSum] {
        let verdict = |seed| {
            // The generator makes cycles worse under the `combine` that it chose, so choose again.
            let combine = if seed % 2 == 0 { Combine::Max } else { Combine::Min };
            let automaton = Automaton { combine, ..Generator::new(&measure, seed).automaton() };
            let oracle = Oracle::new(&automaton);
            let cycle = automaton.study().unbounded_epsilon_cycle(&budget()).unwrap();
            assert_eq!(cycle.is_none(), oracle.has_values(), "{automaton}");
            if let Some(cycle) = &cycle {
                let state = automaton.steps[cycle[0] as usize].source;
                let (total, letters) = oracle.total(oracle.path(cycle, state, state));
                assert!(letters == 0 && oracle.is_better(&total.number, &Number::zero()), "{automaton}");
                check_refusals(&automaton);
            }
            oracle.useful.iter().any(|step| step.is_epsilon()).then_some(cycle.is_none())
        };
        let with_epsilon = Vec::from_iter((0..4 * seeds()).map(verdict).filter(Option::is_some));
        assert_both_are_common(&with_epsilon, &measure.to_string());
    }
}
