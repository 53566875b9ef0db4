//! Which game to solve for an automaton.
//!
//! Claim: on a deterministic automaton, realizability is a game on its graph, which is decided. On another, a win for
//! the controller in a game that underrates every play is a win, and a loss in one that overrates every play is a loss.
//!
//! Method: determinize if possible. Otherwise play ever more of the opening exactly and estimate the rest
//! ([`Estimate`]), for the work of an attempt. Last, see whether the bound matters at all: it may be that no word meets
//! it, or every word.
//!
//! Needs: an automaton that has values, under a measure with an order.
//!
//! Paper: Theorem 5.2 for deterministic automata. By Theorem 5.1 it is undecidable even for functional ones under
//! `sum`, `avg` and `ratio`.

use super::arena::{ArenaBuilder, Estimate};
use super::explain::explain;
use super::objective::Objective;
use super::solution::Solution;
use super::strategy::{Cause, Spoiler, Strategy};
use crate::budget::{Budget, Limit};
use crate::decide::Automaton;
use crate::decide::constructions::determinize;
use crate::decide::properties::functional;
use crate::decide::thresholds::example;
use crate::normal::{Forms, Normal};
use crate::verdict::{Reason, Verdict};
use crate::weight::{Comparison, Measure, Rational};

type Outcome = Verdict<Strategy, Spoiler>;

/// `letters` are the inputs and the outputs.
pub(crate) fn realizable(
    automaton: &Automaton,
    letters: [&[String]; 2],
    comparison: Comparison,
    bound: &Rational,
    budget: &Budget,
) -> Result<Outcome, Reason> {
    let (forms, measure) = (&automaton.forms, automaton.model().measure());
    if !measure.is_ordered() {
        return Err(Reason::Invalid("this measure's values have no order"));
    }
    if letters.iter().any(|letters| letters.is_empty()) {
        return Err(Reason::Invalid("a game needs at least one input and one output"));
    }
    let (objective, normal) = (Objective::new(measure, letters, comparison, bound), forms.normal(budget)?);
    if normal.graph().is_deterministic() {
        return Ok(play_exactly(forms, normal, &objective, budget)?);
    }
    match determinize(automaton, budget) {
        Verdict::Yes(form) => {
            Ok(play_exactly(forms, Forms::new(form.model.clone()).normal(budget)?, &objective, budget)?)
        }
        Verdict::Unknown(reason @ (Reason::Budget(_) | Reason::Invalid(_))) => Err(reason),
        Verdict::No(_) | Verdict::Unknown(_) => play_by_estimates(automaton, &objective, budget),
    }
}

/// Plays on a deterministic automaton that has the values of `original`.
fn play_exactly(
    original: &Forms,
    deterministic: &Normal,
    objective: &Objective,
    budget: &Budget,
) -> Result<Outcome, Limit> {
    let arena = ArenaBuilder::new(deterministic, objective, budget)?.exact(budget)?;
    explain(original, objective, &Solution::find(&arena, &objective.threshold, budget)?, budget)
}

/// The sound attempts for an automaton without a known deterministic form.
fn play_by_estimates(automaton: &Automaton, objective: &Objective, budget: &Budget) -> Result<Outcome, Reason> {
    let (forms, model) = (&automaton.forms, automaton.model());
    let Objective { comparison, bound, threshold, .. } = objective;
    let builder = ArenaBuilder::new(forms.normal(budget)?, objective, budget)?;
    let mut estimates = vec![Estimate::Optimistic, Estimate::Pessimistic];
    if model.combine() == comparison.direction() || functional(automaton, budget).settled()? == Some(true) {
        estimates.push(Estimate::Committed);
    }
    let patience = budget.patience(model.edges().len());
    if let Some(outcome) = budget.within(patience, || deepen(forms, &builder, &estimates, objective, budget))? {
        return Ok(outcome);
    }
    let no_word_is = |comparison| Verdict::unless(example(automaton, comparison, bound, budget)).settled();
    if no_word_is(*comparison)? == Some(true) {
        let strategy = Strategy::empty(model.measure());
        return Ok(Verdict::No(Spoiler { cause: Cause::NoSuchWord, strategy, dead_end: None }));
    }
    if no_word_is(comparison.negated())? == Some(true) {
        // Any stop wins, and that is a finite game.
        let arena = builder.arena(0, Estimate::Optimistic, budget)?;
        let mut solution = Solution::for_stopping(&arena, threshold, budget)?;
        if !solution.controller_wins {
            solution = Solution::find(&arena, threshold, budget)?;
        }
        return Ok(explain(forms, objective, &solution, budget)?);
    }
    Err(match model.measure() {
        Measure::Dsum(_) => Reason::Open(
            "no procedure is known for `dsum` games without a deterministic form, and a bounded search found no winner",
        ),
        _ => Reason::Undecidable(
            "games without a deterministic form are undecidable in general, and a bounded search found no winner",
        ),
    })
}

/// Plays ever more of the opening exactly and estimates the rest, until a winner shows or the budget ends.
fn deepen(
    forms: &Forms,
    builder: &ArenaBuilder,
    estimates: &[Estimate],
    objective: &Objective,
    budget: &Budget,
) -> Result<Outcome, Limit> {
    let mut horizon = 0;
    loop {
        for &estimate in estimates {
            let arena = builder.arena(horizon, estimate, budget)?;
            let solution = Solution::find(&arena, &objective.threshold, budget)?;
            if arena.is_exact || solution.controller_wins != (estimate == Estimate::Optimistic) {
                return explain(forms, objective, &solution, budget);
            }
        }
        horizon = 8 + 3 * horizon;
    }
}
