//! The first step of a comparison: whether the right side accepts every word of the left side.

use crate::budget::{Budget, Limit};
use crate::decide::compare::counterexample::{Counterexample, Sides};
use crate::decide::compare::inclusion::missing_word;
use crate::explore::{Effort, Gains, Simulation};
use crate::graph::START;
use crate::verdict::Reason;

/// A shortest word that only the left side accepts. The search for it can take exponential time. So if it takes long, a
/// simulation gets the chance to show that there is no such word.
pub(super) fn only_on_the_left(sides: Sides, budget: &Budget) -> Result<Option<Counterexample>, Reason> {
    let graphs = [sides[0].forms.normal(budget)?.graph(), sides[1].forms.normal(budget)?.graph()];
    if graphs[1].is_acyclic() || graphs[1].is_deterministic() {
        return missing_word(sides, budget);
    }
    let work = budget.patience(graphs[0].steps().len() + graphs[1].steps().len()).saturating_mul(8);
    if let Some(found) = budget.within(work, || missing_word(sides, budget).map_err(Reason::into_limit))? {
        return Ok(found);
    }
    let is_simulated = || -> Result<_, Limit> {
        let [left, right] = graphs.map(|graph| Gains::none(graph, None));
        let mut simulation = Simulation::new(&left, &right, Effort { uses_sets: false, rises: 1 });
        Ok(simulation.bound(START, &[START], budget)?.is_some())
    };
    if budget.within(work, is_simulated)? == Some(true) { Ok(None) } else { missing_word(sides, budget) }
}
