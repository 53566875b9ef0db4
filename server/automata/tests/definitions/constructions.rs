//! Deterministic, minimal and unambiguous forms, and the reasons why there is none.

use std::collections::BTreeSet;
use std::sync::Arc;

use wfa_automata::{Construction, Measure, Model, Obstacle, Verdict};

use crate::automaton::{Automaton, Total};
use crate::generate::{comparable, measures};
use crate::oracle::Oracle;
use crate::trials::{LENGTH, budget, decided, for_automata, is_single_valued};

fn is_deterministic(automaton: &Automaton) -> bool {
    let mut seen = BTreeSet::new();
    automaton.steps.iter().all(|step| !step.is_epsilon() && seen.insert((step.source, step.letter)))
}

fn confirm_obstacle(oracle: &Oracle, obstacle: &Obstacle, model: &Model) {
    let measure = &oracle.automaton.measure;
    match obstacle {
        Obstacle::NotFunctional(witness) => {
            let (_, [left, right]) = oracle.confirm_two_runs(witness, model);
            assert!(!measure.is_ordered() && oracle.disagree(&left, &right), "two values are no obstacle");
        }
        // A drift is an obstacle only if no better run can hide it, and its delays never come back.
        Obstacle::NotTwinned(drift) => {
            let [before, after] = oracle.confirm_drift(drift, model);
            assert!(!matches!(measure, Measure::Mod(_) | Measure::Ratio), "a drift is no obstacle");
            if let Some(refinement) = &drift.refinement {
                return oracle.confirm_refinement(refinement, model);
            }
            if let Some(divergence) = &drift.divergence {
                return oracle.confirm_divergence(divergence, model);
            }
            assert_eq!(oracle.word_with_two_values(LENGTH), None);
            if *measure == Measure::WordSum && before.output == after.output {
                assert_eq!(Oracle::new(&oracle.automaton.numbers_only()).word_with_two_values(LENGTH), None);
            }
        }
    }
}

/// Confirms the obstacle, or that the form gives the same values. Returns the form.
fn confirm(automaton: &Automaton, verdict: &Verdict<Arc<Construction>, Obstacle>) -> Option<Automaton> {
    let oracle = Oracle::new(automaton);
    if let Verdict::No(obstacle) = verdict {
        confirm_obstacle(&oracle, obstacle, &automaton.model());
    }
    let construction = verdict.clone().yes()?;
    let form = Automaton::of(&construction.model);
    assert_eq!((&form.measure, &form.letters), (&automaton.measure, &automaton.letters));
    assert_eq!(Oracle::new(&form).meanings(LENGTH), oracle.meanings(LENGTH), "the form is\n{form}");
    assert_eq!(construction.combined, !is_single_valued(automaton), "`combined`");
    Some(form)
}

/// Under `sum`, what a state's members still owe makes up the total of a run. It is the best run, unless a
/// better one went through a member that was dropped.
pub(crate) fn confirm_members(automaton: &Automaton, form: &Automaton, construction: &Construction) {
    let (oracle, may_drop) = (Oracle::new(automaton), automaton.study().twinned(&budget()).holds() == Some(false));
    assert!(construction.members.iter().all(|members| !members.is_empty()));
    for ((word, old), (_, new)) in oracle.words(3).iter().zip(Oracle::new(form).words(3)) {
        let Some((Some(state), paid)) = new.totals.first_key_value() else { continue };
        for (member, residual) in construction.members.get(*state as usize).into_iter().flatten() {
            let total = &paid[0].number + Total::of(residual, &construction.model).number;
            let totals = Vec::from_iter(old.totals[&Some(*member)].iter().map(|it| &it.number));
            let is_best = !totals.iter().any(|it| oracle.is_better(it, &total));
            assert!((totals.contains(&&total) || old.is_partial) && (is_best || may_drop), "{word:?}");
        }
    }
}

#[test]
fn determinization() {
    // Under a large modulus the deterministic form exists, but is too large to build.
    for_automata(comparable(), |automaton, _| {
        let verdict = automaton.study().determinize(&budget());
        if let (Some(form), Verdict::Yes(construction)) = (confirm(automaton, &verdict), &verdict) {
            assert!(is_deterministic(&form), "{form}");
            if automaton.measure == Measure::Sum {
                confirm_members(automaton, &form, construction);
            }
        }
        let question = automaton.study().determinizable(&budget());
        assert_eq!(question.holds(), verdict.holds());
        question.no().iter().for_each(|it| confirm_obstacle(&Oracle::new(automaton), it, &automaton.model()));
        let is_twinned = automaton.study().twinned(&budget()).holds() == Some(true);
        let may_be_open = match automaton.measure {
            Measure::Ratio => !is_twinned || !is_single_valued(automaton),
            Measure::Word | Measure::Mod(_) => false,
            _ => !is_twinned && !is_single_valued(automaton),
        };
        Some(decided(&verdict, may_be_open) == Some(true))
    });
}

/// Whether two states of a deterministic `sum` automaton give all endings the same weights, up to a constant.
fn has_equivalent_states(form: &Automaton) -> bool {
    let oracle = Oracle::new(form);
    // In an automaton with n states, endings of 2n letters tell all that can be told.
    let endings = oracle.words(2 * form.states as usize);
    let future = |state| {
        let value =
            |(ending, _): &(String, _)| oracle.run_values(&oracle.read(oracle.start_at(Some(state)), ending)).0.pop();
        let values = Vec::from_iter(endings.iter().map(value));
        let first = values.iter().flatten().next().cloned().unwrap_or_default().number;
        Vec::from_iter(values.into_iter().map(|value| value.map(|it| it.number - &first)))
    };
    BTreeSet::from_iter((0..form.states).map(future)).len() < form.states as usize
}

#[test]
fn minimization() {
    for_automata(comparable(), |automaton, _| {
        let study = automaton.study();
        let (verdict, deterministic) = (study.minimize(&budget()), study.determinize(&budget()));
        assert_eq!(verdict.holds(), deterministic.holds());
        let form = confirm(automaton, &verdict)?;
        let before = deterministic.yes()?.model.states().len() as u32;
        assert!(is_deterministic(&form) && form.states <= before, "{form}");
        assert!(form.measure != Measure::Sum || form.states > 3 || !has_equivalent_states(&form), "{form}");
        let again = form.study().minimize(&budget()).yes().unwrap();
        assert_eq!(again.model.states().len() as u32, form.states, "minimizing twice");
        Some(form.states < automaton.states)
    });
}

#[test]
fn disambiguation() {
    for_automata(measures(), |automaton, _| {
        let verdict = automaton.study().disambiguate(&budget());
        if let Some(form) = confirm(automaton, &verdict) {
            let oracle = Oracle::new(&form);
            assert!(oracle.words(LENGTH).iter().all(|(word, _)| oracle.run_count(word) <= 1), "{form}");
        }
        let is_single_valued = is_single_valued(automaton);
        let holds = decided(&verdict, !is_single_valued);
        assert!(holds == Some(true) || !is_single_valued, "a functional automaton has an unambiguous form");
        assert!(!matches!(verdict, Verdict::No(Obstacle::NotTwinned(_))), "a drift rules out no unambiguous form");
        Some(is_single_valued)
    });
}
