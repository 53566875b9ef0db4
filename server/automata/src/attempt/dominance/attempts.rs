//! The three attempts at a problem of dominance, each with its share of work.

use super::Dominance;
use super::all_runs::beating_word;
use super::leads::LeadSearch;
use crate::budget::{Budget, Limit};
use crate::decide::degree::multiplying_loops;
use crate::explore::{Effort, Simulation, Square};
use crate::graph::START;
use crate::method::Conclusion;
use crate::model::Word;
use crate::paths::FIRST_TURN;

/// The work of a quick look at the leads.
const QUICK_WORK: u64 = 1 << 14;

/// A quick attempt comes before anything that may take exponential time, and a thorough attempt after it.
#[derive(Clone, Copy)]
pub(crate) enum Depth {
    Quick,
    Thorough,
}

/// Evaluates a word on the automata themselves, and returns the witness if the word is one.
type Confirm<'a, Witness> = &'a dyn Fn(&Word) -> Result<Option<Witness>, Limit>;

/// One of the attempts below, as a question lists it.
pub(crate) type Attempt<Witness> = fn(&mut Attempts, Confirm<Witness>) -> Result<Conclusion<Witness>, Limit>;

/// A problem, and what the attempts so far have learnt about it. A witness is a word on which the defender falls short.
pub(crate) struct Attempts<'a> {
    problem: Dominance,
    /// About the size of the two graphs' product, which the work of a simulation is in proportion to.
    pairs: usize,
    budget: &'a Budget,
    /// The levels of rounding before this one have proved too coarse for the leads.
    level: u32,
    /// The defender dominates on all words of up to so many letters.
    pub(crate) checked: Option<usize>,
}

impl<'a> Attempts<'a> {
    pub(crate) fn new(problem: Dominance, pairs: usize, budget: &'a Budget) -> Self {
        Self { problem, pairs, budget, level: 0, checked: None }
    }

    pub(crate) fn simulation<Witness>(&self, depth: Depth) -> Result<Conclusion<Witness>, Limit> {
        let (size, rises) = match depth {
            Depth::Quick => (self.pairs / 4, 8),
            Depth::Thorough => (self.pairs, 128),
        };
        let (problem, budget) = (&self.problem, self.budget);
        let is_simulated = || {
            let mut simulation =
                Simulation::new(&problem.challenger, &problem.defender, Effort { uses_sets: false, rises });
            Ok(simulation.bound(START, &[START], budget)?.is_some_and(|bound| problem.suffices(&-bound)))
        };
        Ok(Conclusion::proved_if(budget.within(budget.patience(size), is_simulated)? == Some(true)))
    }

    /// Widens the window for as long as the words that the search finds are no witnesses.
    pub(crate) fn leads<Witness>(
        &mut self,
        depth: Depth,
        confirm: Confirm<Witness>,
    ) -> Result<Conclusion<Witness>, Limit> {
        let budget = self.budget;
        let work = match depth {
            Depth::Quick => QUICK_WORK,
            Depth::Thorough => budget.patience(self.problem.size()).saturating_mul(2),
        };
        let widen = || loop {
            budget.spend(self.problem.size() as u64 + u64::from(self.level))?;
            let mut search = LeadSearch::new(&self.problem, self.level);
            let shortfall = search.shortfall(budget);
            self.checked = self.checked.max(search.checked);
            let Some(word) = shortfall? else { return Ok(Conclusion::Proved) };
            match confirm(&word.into())? {
                None if search.has_rounded.get() => self.level += 1,
                // A search that has not rounded can be misled only by unequal costs, and no window mends that.
                witness => return Ok(Conclusion::if_found(witness)),
            }
        };
        Ok(budget.within(work, widen)?.unwrap_or(Conclusion::Inconclusive))
    }

    /// Decides the problem if the defender is quickly seen to be finitely ambiguous, and has no discount or costs.
    pub(crate) fn all_runs<Witness>(&self, confirm: Confirm<Witness>) -> Result<Conclusion<Witness>, Limit> {
        let (defender, budget) = (&self.problem.defender, self.budget);
        let is_finite = || Ok(multiplying_loops(&defender.graph, &mut Square::new(&defender.graph), budget)?.is_none());
        let is_plain_sum = defender.discount.is_none() && defender.costs.is_empty();
        if !is_plain_sum || budget.within(budget.patience(self.pairs), is_finite)? != Some(true) {
            return Ok(Conclusion::Inconclusive);
        }
        let Some(word) = beating_word(&self.problem, FIRST_TURN, budget)? else { return Ok(Conclusion::Proved) };
        Ok(Conclusion::Witness(confirm(&word)?.expect("the witness replays")))
    }
}
