//! The square and the subsets, run in turns until one of them settles a question.
//!
//! A word list has an enormous square and few subsets; "the 18th letter from the end" has it the other way round.
//!
//! Claim: a search ends, and its answer and witness depend only on the automaton.
//!
//! Why: the square is finite and its share of the work grows with each turn, so at last it is whole, and then it
//! decides. Turns are measured in counted work, and every search replays them from the first, seeing only what had been
//! found by then. So neither the clock nor earlier questions change anything. What earlier questions have
//! explored is used as a shortcut only for a yes, which has no witness.
//!
//! Method: in each turn, search the square's next stage, then advance the subsets. What their findings prove is the
//! business of each [`Search`]. The paper uses the square alone.

use std::sync::Arc;

use super::{Findings, Sought, Square, Stage, SubsetSearch, Subsets, Weights};
use crate::budget::{Budget, Limit};
use crate::graph::Table;
use crate::method::{Method, Selection, Settled};
use crate::normal::NormalGraph;
use crate::weight::Trivial;

/// What a turn of the subsets means for a search.
pub(crate) enum Progress<Answer> {
    Settled(Answer),
    GoOn,
    /// The subsets can no longer settle the search, so only the square goes on.
    Useless,
}

/// A search for a witness against a property that every deterministic automaton has.
pub(crate) trait Search {
    const SOUGHT: Sought;

    /// The methods, in their order. The square and the subsets come last, and take turns.
    const METHODS: &[Method];

    type Witness;

    /// Made from a witness, or from `None` if the property holds.
    type Answer: From<Option<Self::Witness>>;

    /// Whether one of the [`METHODS`](Self::METHODS) that need no exploration proves the property.
    fn holds_by(&self, method: Method, graph: &NormalGraph) -> bool;

    /// What earlier questions have left in the square, if that proves the property.
    fn known_proof(&self, _square: &Square) -> Option<Method> {
        None
    }

    /// Whether a quick pass shows that a stage has no witness. `false` proves nothing.
    fn is_clear(&self, stage: Stage<'_>, budget: &Budget) -> Result<bool, Limit>;

    /// A witness within a stage, if there is one.
    fn in_square(&self, stage: Stage<'_>, budget: &Budget) -> Result<Option<Self::Witness>, Limit>;

    fn in_subsets(
        &self,
        subsets: &dyn SubsetSearch,
        findings: Findings,
        budget: &Budget,
    ) -> Result<Progress<Self::Answer>, Limit>;

    /// Whether [`in_unweighted`](Self::in_unweighted) is worth asking.
    fn uses_unweighted(&self) -> bool {
        false
    }

    /// The answer, if it can be found within `quota` from the subsets without weights. Those have ended, and two runs
    /// meet in them.
    fn in_unweighted(
        &self,
        _graph: &NormalGraph,
        _subsets: &Subsets<Trivial>,
        _quota: u64,
        _budget: &Budget,
    ) -> Result<Option<Self::Answer>, Limit> {
        Ok(None)
    }
}

/// Both explorations of one graph, lent to one question.
pub(crate) struct Dovetail<'a> {
    pub(crate) graph: &'a NormalGraph,
    pub(crate) square: &'a mut Square,
    pub(crate) subsets: &'a mut dyn SubsetSearch,
    pub(crate) selection: Selection<'a>,
    pub(crate) budget: &'a Budget,
}

impl Dovetail<'_> {
    /// A selection without the square may never end, and fails with [`Limit::Work`] once it cannot succeed.
    pub(crate) fn run<S: Search>(&mut self, search: &S) -> Result<Settled<S::Answer>, Limit> {
        let mut selected = S::METHODS.iter().copied().filter(|&method| self.selection.has(method));
        match selected.find(|&method| search.holds_by(method, self.graph)).or_else(|| search.known_proof(self.square)) {
            Some(method) => Ok(Settled::by(method, None.into())),
            None => self.take_turns(search),
        }
    }

    fn take_turns<S: Search>(&mut self, search: &S) -> Result<Settled<S::Answer>, Limit> {
        let (budget, sought) = (self.budget, S::SOUGHT);
        // If an earlier question has explored the whole square, one search of it can prove the property. A witness that
        // it finds is held back, because an earlier turn may find another witness, and the answer must not depend on
        // earlier questions.
        let mut held_back = None;
        if let Some(whole) = self.square.whole().filter(|_| !self.square.was_refuted[sought as usize]) {
            if search.is_clear(whole, budget)? {
                return Ok(Settled::by(Method::Square, None.into()));
            }
            if whole.has_structure() {
                held_back = search.in_square(whole, budget)?;
                if held_back.is_none() {
                    return Ok(Settled::by(Method::Square, None.into()));
                }
            }
        }
        let (mut turn, mut subsets_help, mut tried_unweighted) = (0, self.selection.has(Method::Subsets), 0);
        loop {
            if self.selection.has(Method::Square) {
                let stage = self.square.stage(turn, budget)?;
                let witness = match held_back.take_if(|_| stage.is_complete()) {
                    None if !search.is_clear(stage, budget)? => search.in_square(stage, budget)?,
                    known => known,
                };
                if witness.is_some() || stage.is_complete() {
                    self.square.was_refuted[sought as usize] = witness.is_some();
                    return Ok(Settled::by(Method::Square, witness.into()));
                }
            } else if !subsets_help {
                return Err(Limit::Work);
            }
            if subsets_help {
                let quota = self.subsets_quota(turn);
                let findings = self.subsets.advance(quota, budget)?;
                if findings.ended && findings.ambiguity.is_none() {
                    self.square.ambiguity.get_or_insert(Settled::by(Method::Subsets, None));
                    self.square.has_bounded_lookahead.get_or_insert_with(|| self.subsets.has_bounded_lookahead());
                }
                match search.in_subsets(self.subsets, findings, budget)? {
                    Progress::Settled(answer) => return Ok(Settled::by(Method::Subsets, answer)),
                    Progress::GoOn => {}
                    Progress::Useless => subsets_help = false,
                }
                // Perhaps only the weights keep the subsets from ending. The subsets without weights can then show that
                // the automaton is unambiguous, and so functional, or else narrow the search to the steps on which runs
                // differ.
                let may_be_unambiguous = sought != Sought::Drift && findings.ambiguity.is_none();
                let may_help = may_be_unambiguous || (search.uses_unweighted() && quota <= 16 * self.linear_work());
                if may_help && quota >= self.linear_work() && quota > tried_unweighted {
                    if let Some(answer) = self.without_weights(search, quota)? {
                        return Ok(Settled::by(Method::Subsets, answer));
                    }
                    tried_unweighted = quota;
                }
            }
            turn += 1;
        }
    }

    /// What follows for a search if the subsets without weights end within `quota`.
    fn without_weights<S: Search>(&mut self, search: &S, quota: u64) -> Result<Option<S::Answer>, Limit> {
        let weights = Weights { group: Trivial, of: Table::filled((), self.graph.steps().len()) };
        let mut subsets = Subsets::new(self.graph.clone(), Arc::new(weights));
        if !subsets.ends_within(quota, self.budget)? {
            return Ok(None);
        }
        if subsets.advance(quota, self.budget)?.ambiguity.is_none() {
            self.square.ambiguity.get_or_insert(Settled::by(Method::Subsets, None));
            return Ok(Some(S::Answer::from(None)));
        }
        search.in_unweighted(self.graph, &subsets, quota, self.budget)
    }

    fn linear_work(&self) -> u64 {
        8 * self.graph.steps().len() as u64
    }

    /// The work that the subsets may have done by the end of a turn. They get more than the square as long as their
    /// work is linear in the automaton, as it is for a word list. Beyond that they are likely to be exponential, so the
    /// square, which is quadratic at worst, gets more.
    fn subsets_quota(&self, turn: usize) -> u64 {
        let square = Square::quota(turn);
        (8 * square).min(self.linear_work()).max(square / 16)
    }
}
