//! The attempts at a contest, and what they learn if none settles it.

use super::Contest;
use super::all_runs::beating_word;
use super::leads::Search;
use crate::budget::{Budget, Limit};
use crate::decide::degree::multiplying_loops;
use crate::explore::{Effort, Simulation, Square};
use crate::graph::START;
use crate::model::Word;
use crate::verdict::{Reason, Unsettled};

/// The work of the first look at the leads, which comes before anything that may take exponential time.
const FIRST_LOOK: u64 = 1 << 14;

/// `Some(None)` if the defender wins, and `None` if that is still open.
type Outcome<T> = Result<Option<Option<T>>, Unsettled>;

pub(crate) struct Attempts<'a, T> {
    contest: Contest,
    /// Evaluates a word on the automata themselves, and returns the witness if it is one.
    confirm: &'a dyn Fn(&Word) -> Result<Option<T>, Limit>,
    budget: &'a Budget,
    /// The levels of rounding before this have proved too coarse.
    level: u32,
    checked: Option<usize>,
}

impl<'a, T> Attempts<'a, T> {
    pub(crate) fn new(
        contest: Contest,
        confirm: &'a dyn Fn(&Word) -> Result<Option<T>, Limit>,
        budget: &'a Budget,
    ) -> Self {
        Self { contest, confirm, budget, level: 0, checked: None }
    }

    /// Simulation and a first look at the leads. `pairs` is about the size of the two graphs' product.
    pub(crate) fn quick(&mut self, pairs: usize) -> Outcome<T> {
        let work = self.budget.patience(pairs / 4);
        if self.budget.within(work, || self.is_simulated(8))? == Some(true) {
            return Ok(Some(None));
        }
        self.by_leads(FIRST_LOOK)
    }

    /// The leads and simulation for the work of an attempt, and then the decision if there is one.
    pub(crate) fn thorough(&mut self, pairs: usize) -> Outcome<T> {
        let (Contest { defender, .. }, budget) = (&self.contest, self.budget);
        let is_plain_sum = defender.discount.is_none() && defender.costs.is_empty();
        if let settled @ Some(_) = self.by_leads(budget.patience(self.contest.size()).saturating_mul(2))? {
            return Ok(settled);
        }
        let rest = || {
            if budget.within(budget.patience(pairs), || self.is_simulated(128))? == Some(true) {
                return Ok(Some(None));
            }
            let graph = &self.contest.defender.graph;
            let is_finite = || Ok(is_plain_sum && multiplying_loops(graph, &mut Square::new(graph), budget)?.is_none());
            if budget.within(budget.patience(pairs), is_finite)? != Some(true) {
                return Ok(None);
            }
            let Some(word) = beating_word(&self.contest, budget)? else { return Ok(Some(None)) };
            Ok(Some(Some((self.confirm)(&word)?.expect("the witness replays"))))
        };
        rest().map_err(|limit: Limit| self.unsettled(limit.into()))
    }

    /// The defender wins on all words of up to so many letters.
    pub(crate) fn checked(&self) -> Option<usize> {
        self.checked
    }

    pub(crate) fn unsettled(&self, reason: Reason) -> Unsettled {
        Unsettled { reason, checked: self.checked }
    }

    fn is_simulated(&self, rises: u32) -> Result<bool, Limit> {
        let Contest { challenger, defender, .. } = &self.contest;
        let mut simulation = Simulation::new(challenger, defender, Effort { uses_sets: false, rises });
        Ok(simulation.bound(START, &[START], self.budget)?.is_some_and(|bound| self.contest.suffices(&-bound)))
    }

    /// Widens the window for as long as the words that it finds refute nothing.
    fn by_leads(&mut self, work: u64) -> Outcome<T> {
        let budget = self.budget;
        let widen = || loop {
            budget.spend(self.contest.size() as u64 + u64::from(self.level))?;
            let mut search = Search::new(&self.contest, self.level);
            let shortfall = search.shortfall(budget);
            self.checked = self.checked.max(search.checked);
            let Some(word) = shortfall? else { return Ok(Some(None)) };
            match (self.confirm)(&word.into())? {
                None if search.has_rounded.get() => self.level += 1,
                // Only unequal costs can have misled an exact search.
                None => return Ok(None),
                witness => return Ok(Some(witness)),
            }
        };
        budget.within(work, widen).map(Option::flatten).map_err(|limit| self.unsettled(limit.into()))
    }
}
