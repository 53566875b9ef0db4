//! Games on an automaton that has no known deterministic form.
//!
//! Claim: if the controller wins a game that underrates every play, it wins the real game. If it loses a game that
//! overrates every play, it loses the real game.
//!
//! Method: play ever more of the opening exactly, and estimate the rest ([`Estimate`]).
//!
//! Paper: by Theorem 5.1 the question is undecidable even for functional automata under `sum`, `avg` and `ratio`.

use crate::budget::{Budget, Limit};
use crate::decide::Subject;
use crate::decide::games::{ArenaBuilder, Estimate, Objective, Solution, Spoiler, Strategy, explain};
use crate::decide::properties::functional;
use crate::verdict::{Reason, Verdict};
use crate::weight::Combine;

/// The winner's strategy, if a winner shows within the work of an attempt.
pub(crate) fn play_by_estimates(
    subject: &Subject,
    objective: &Objective,
    budget: &Budget,
) -> Result<Option<Verdict<Strategy, Spoiler>>, Reason> {
    let builder = ArenaBuilder::new(subject.forms.normal(budget)?, objective, budget)?;
    let estimates = sound_estimates(subject, objective.comparison.direction(), budget)?;
    let deepen = || {
        let mut horizon = 0;
        loop {
            for &estimate in &estimates {
                let arena = builder.arena(horizon, estimate, budget)?;
                let solution = Solution::find(&arena, &objective.threshold, budget)?;
                if arena.is_exact || solution.controller_wins != (estimate == Estimate::Optimistic) {
                    return explain(&subject.forms, objective, &solution, budget);
                }
            }
            horizon = 8 + 3 * horizon;
        }
    };
    Ok(budget.within(budget.patience(subject.model().edges().len()), deepen)?)
}

/// The estimates that prove something about this automaton, for a controller that plays in `direction`.
pub(crate) fn sound_estimates(subject: &Subject, direction: Combine, budget: &Budget) -> Result<Vec<Estimate>, Limit> {
    let mut estimates = vec![Estimate::Optimistic, Estimate::Pessimistic];
    if subject.model().combine() == direction || functional(subject, budget).settled()? == Some(true) {
        estimates.push(Estimate::Committed);
    }
    Ok(estimates)
}
