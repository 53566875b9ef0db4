//! Ambiguity, functionality and twinning of a model: the generic procedures, asked of its groups.
//!
//! Each procedure lists its methods in its own file: `ambiguity.rs`, `functionality.rs` and `twinning.rs`.

use super::degree::{Multiplying, multiplying_loops};
use super::legible::legible;
use super::twinning::{Loops, Purpose};
use super::witnesses::{replay_drift, replay_multiplier, replay_runs};
use super::{Subject, ambiguity};
use crate::budget::Budget;
use crate::evidence::{Ambiguity, Drift, TwoRuns};
use crate::method::{Method, Selection, Settled};
use crate::verdict::{Reason, Verdict};
use crate::weight::Measure;

pub(crate) fn unambiguous(subject: &Subject, budget: &Budget) -> Verdict<(), TwoRuns> {
    subject.answers.unambiguous.or_search(|| find_two_runs(subject, Selection::ALL, budget))
}

pub(crate) fn functional(subject: &Subject, budget: &Budget) -> Verdict<(), TwoRuns> {
    subject.answers.functional.or_search(|| find_two_values(subject, 0, Selection::ALL, budget))
}

pub(crate) fn twinned(subject: &Subject, budget: &Budget) -> Verdict<(), Drift> {
    subject.answers.twinned.or_search(|| find_drift(subject, Selection::ALL, budget))
}

pub(crate) fn degree_of_ambiguity(subject: &Subject, budget: &Budget) -> Result<Ambiguity, Reason> {
    let Some(runs) = unambiguous(subject, budget).refutation()? else { return Ok(Ambiguity::Unambiguous) };
    if let Some(cycle) = subject.forms.trim().epsilon_cycle(budget)? {
        return Ok(Ambiguity::Infinite(cycle));
    }
    subject.exploring(budget, |normal, square, _| {
        Ok(match multiplying_loops(normal.graph(), square, budget)? {
            None => Ambiguity::Finite(runs),
            Some(Multiplying::Crossing(paths)) => Ambiguity::Polynomial(replay_multiplier(normal, &paths, budget)?),
            Some(Multiplying::Loops(loops)) => Ambiguity::Exponential(replay_multiplier(normal, &loops, budget)?),
        })
    })
}

/// A witness against the twinning of the numbers alone.
pub(crate) fn weight_drift(subject: &Subject, budget: &Budget) -> Result<Option<Drift>, Reason> {
    let factors = subject.groups(budget)?.factors.len();
    match (subject.model().measure(), subject.answers.twinned.get()) {
        (Measure::Word, _) | (_, Some(Verdict::Yes(()))) => Ok(None),
        (Measure::WordSum, _) if factors == 1 => Ok(None),
        (Measure::WordSum, _) => Ok(loops(subject, 1, Purpose::Twinning, Selection::ALL, budget)?.answer.drift()),
        _ => twinned(subject, budget).refutation(),
    }
}

/// Two accepting runs on one word whose values differ in one factor of the group.
pub(crate) fn two_values(subject: &Subject, factor: usize, budget: &Budget) -> Result<Option<TwoRuns>, Reason> {
    match factor {
        0 => functional(subject, budget).refutation(),
        _ => Ok(find_two_values(subject, factor, Selection::ALL, budget)?.answer),
    }
}

pub(crate) fn find_two_runs(
    subject: &Subject,
    selection: Selection,
    budget: &Budget,
) -> Result<Settled<Option<TwoRuns>>, Reason> {
    if subject.is_known_to_have_bounded_lookahead(budget)? {
        return Ok(Settled::by(Method::Subsets, None));
    }
    let (normal, found) = (subject.forms.normal(budget)?, subject.dovetailing(selection, budget, ambiguity::two_runs)?);
    Ok(Settled::by(found.method, found.answer.map(|paths| replay_runs(normal, &paths, budget)).transpose()?))
}

pub(crate) fn find_two_values(
    subject: &Subject,
    factor: usize,
    selection: Selection,
    budget: &Budget,
) -> Result<Settled<Option<TwoRuns>>, Reason> {
    if subject.is_known_to_have_bounded_lookahead(budget)? {
        return Ok(Settled::by(Method::Subsets, None));
    }
    let is_about_outputs = factor == 0;
    let (normal, factor) = (subject.forms.normal(budget)?, &subject.groups(budget)?.factors[factor]);
    let found = subject.dovetailing(selection, budget, |dovetail| factor.two_values(dovetail))?;
    let witness = found.answer.map(|paths| replay_runs(normal, &paths, budget)).transpose()?;
    let witness = witness.map(|it| if is_about_outputs { legible(subject, it, budget) } else { Ok(it) }).transpose()?;
    assert!(witness.iter().all(|runs| runs.values[0] != runs.values[1]), "the witness's values agree");
    Ok(Settled::by(found.method, witness))
}

/// Two loops that change a delay in any factor of the group.
pub(crate) fn find_drift(
    subject: &Subject,
    selection: Selection,
    budget: &Budget,
) -> Result<Settled<Option<Drift>>, Reason> {
    if subject.is_known_to_have_bounded_lookahead(budget)? {
        return Ok(Settled::by(Method::Subsets, None));
    }
    let mut hardest = Method::Determinism;
    for factor in 0..subject.groups(budget)?.factors.len() {
        let found = loops(subject, factor, Purpose::Twinning, selection, budget)?.map(Loops::drift);
        if found.answer.is_some() {
            return Ok(found);
        }
        hardest = hardest.harder(found.method);
    }
    Ok(Settled::by(hardest, None))
}

/// The search for two loops that change a delay in one factor of the group, with its witness replayed.
pub(crate) fn loops(
    subject: &Subject,
    factor: usize,
    purpose: Purpose,
    selection: Selection,
    budget: &Budget,
) -> Result<Settled<Loops<Drift>>, Reason> {
    let factor = &subject.groups(budget)?.factors[factor];
    let Settled { answer, method } =
        subject.dovetailing(selection, budget, |dovetail| factor.loops(dovetail, purpose))?;
    let replayed = match answer {
        Loops::Twinned => Loops::Twinned,
        Loops::Constructed => Loops::Constructed,
        Loops::Drifting(lasso) => Some(replay_drift(subject.forms.normal(budget)?, &lasso, budget)?).into(),
    };
    Ok(Settled::by(method, replayed))
}
