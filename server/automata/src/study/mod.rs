//! The questions about one model.
#![allow(unused)]

use std::sync::Arc;

use crate::*;

/// Asks questions about one model, and remembers the answers. It is `Send + Sync`.
pub struct Study {
    model: Arc<Model>,
}

impl Study {
    /// Does no work yet.
    pub fn new(model: Arc<Model>) -> Self {
        Self { model }
    }
    /// Like `new`, but keeps what `earlier` worked out from structure alone, if only weights differ.
    pub fn reusing(model: Arc<Model>, earlier: &Self) -> Self {
        Self { model }
    }
    /// The model.
    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }
    /// Frees large intermediate results. Answers stay.
    pub fn release(&self) {}
    /// For each state, whether it is reachable and whether it can accept. Linear time.
    pub fn usefulness(&self) -> &[Usefulness] {
        todo!()
    }
    /// A useful ε-cycle that improves the value without bound. Such a model has no values.
    pub fn unbounded_epsilon_cycle(&self, budget: &Budget) -> Result<Option<Vec<EdgeId>>, Limit> {
        todo!()
    }
    /// The model without useless states.
    pub fn trim(&self) -> Model {
        todo!()
    }
    /// A word's value and runs.
    pub fn evaluate(&self, word: &[Letter], budget: &Budget) -> Result<Evaluation, Reason> {
        todo!()
    }
    /// At most one accepting run a word.
    pub fn unambiguous(&self, budget: &Budget) -> Verdict<(), TwoRuns> {
        todo!()
    }
    /// At most one value a word; under `(word, sum)`, one output.
    pub fn functional(&self, budget: &Budget) -> Verdict<(), TwoRuns> {
        todo!()
    }
    /// No pair of loops changes a delay.
    pub fn twinned(&self, budget: &Budget) -> Verdict<(), Drift> {
        todo!()
    }
    /// Whether a deterministic form exists; builds it only if nothing else tells.
    pub fn determinizable(&self, budget: &Budget) -> Verdict<(), Obstacle> {
        todo!()
    }
    /// The deterministic form (remembered).
    pub fn determinize(&self, budget: &Budget) -> Verdict<Arc<Construction>, Obstacle> {
        todo!()
    }
    /// The minimized deterministic form (remembered).
    pub fn minimize(&self, budget: &Budget) -> Verdict<Arc<Construction>, Obstacle> {
        todo!()
    }
    /// An unambiguous form.
    pub fn disambiguate(&self, budget: &Budget) -> Verdict<Arc<Construction>, Obstacle> {
        todo!()
    }
    /// A state's rivals. Takes no lock, and bounds its own work.
    pub fn delays(&self, state: State, budget: &Budget) -> Result<Delays, Reason> {
        todo!()
    }
    /// `None` without accepting runs or without an order.
    pub fn bounds(&self, budget: &Budget) -> Result<Option<Bounds>, Reason> {
        todo!()
    }
    /// Some accepted word has such a value.
    pub fn exists(&self, comparison: Comparison, bound: &Rational, budget: &Budget) -> Verdict<Example, ()> {
        todo!()
    }
    /// Every accepted word has such a value.
    pub fn forall(&self, comparison: Comparison, bound: &Rational, budget: &Budget) -> Verdict<(), Example> {
        todo!()
    }
    /// `self <= other`.
    pub fn included_in(&self, other: &Self, budget: &Budget) -> Verdict<(), Difference> {
        todo!()
    }
    /// `self == other`.
    pub fn equivalent_to(&self, other: &Self, budget: &Budget) -> Verdict<(), Difference> {
        todo!()
    }
}
