//! A model, with all that has been worked out about it.

use std::sync::{Arc, OnceLock};

use super::covering::Covered;
use super::exclusive::Exclusive;
use super::groups::Groups;
use crate::budget::{Budget, Limit};
use crate::evidence::{Construction, Drift, Obstacle, TwoRuns};
use crate::explore::{Dovetail, MeasureSubsets, Square};
use crate::model::{EdgeId, Model};
use crate::normal::{Forms, Normal};
use crate::verdict::{Reason, Verdict};
use crate::weight::{Measure, Weight};

/// What the procedures take, so that one question builds on another. It can be shared between threads.
pub(crate) struct Automaton {
    pub(crate) forms: Forms,
    pub(crate) answers: Answers,
    groups: OnceLock<Groups>,
    /// The explorations that one question leaves for the next. The square holds no weights, so automata can share it.
    square: Arc<Exclusive<Option<Square>>>,
    subsets: Exclusive<Option<Box<dyn MeasureSubsets>>>,
}

/// Each yes and no so far. An unknown is not kept: the next budget may be larger.
#[derive(Default)]
pub(crate) struct Answers {
    pub(crate) unambiguous: OnceLock<Verdict<(), TwoRuns>>,
    pub(crate) functional: OnceLock<Verdict<(), TwoRuns>>,
    pub(crate) twinned: OnceLock<Verdict<(), Drift>>,
    pub(crate) determinizable: OnceLock<Verdict<(), Obstacle>>,
    pub(super) deterministic_form: OnceLock<Verdict<Arc<Construction>, Obstacle>>,
    /// The construction that showed it to be determinizable, if the plain subsets did not.
    pub(super) covered: OnceLock<Covered>,
    pub(super) tie: OnceLock<Option<TwoRuns>>,
    pub(super) reweighings: OnceLock<Vec<(EdgeId, Weight)>>,
}

impl Automaton {
    pub(crate) fn new(model: impl Into<Arc<Model>>) -> Self {
        Self {
            forms: Forms::new(model.into()),
            answers: Answers::default(),
            groups: OnceLock::new(),
            square: Arc::new(Exclusive::new()),
            subsets: Exclusive::new(),
        }
    }

    /// Shares the square of `earlier`, if only weights have changed.
    pub(crate) fn after(earlier: &Self, model: Arc<Model>) -> Self {
        let mut new = Self { forms: Forms::after(&earlier.forms, model.clone()), ..Self::new(model) };
        if earlier.model().edges() == new.model().edges() {
            new.square = earlier.square.clone();
        }
        new
    }

    pub(crate) fn model(&self) -> &Arc<Model> {
        &self.forms.model
    }

    /// Drops the subsets, and the square if it takes more than `bytes`, unless a question is using them.
    pub(crate) fn release_beyond(&self, bytes: usize) {
        if let (Some(mut square), Some(mut subsets)) = (self.square.try_lend(), self.subsets.try_lend()) {
            square.value.take_if(|square| square.bytes() > bytes);
            subsets.value = None;
        }
    }

    pub(super) fn groups(&self, budget: &Budget) -> Result<&Groups, Reason> {
        let normal = self.forms.normal(budget)?;
        if self.groups.get().is_none() {
            // A pair of weights is kept once as a pair and once as two factors.
            let is_pair = matches!(self.model().measure(), Measure::WordSum | Measure::Ratio);
            budget.ensure_room_for(normal.graph().steps().len(), if is_pair { 64 } else { 24 })?;
        }
        Ok(self.groups.get_or_init(|| Groups::of(normal)))
    }

    /// Whether an earlier question, perhaps about other weights, has shown that no weights can make it ambiguous or
    /// keep it from being twinned.
    pub(super) fn is_known_to_part_briefly(&self, budget: &Budget) -> Result<bool, Reason> {
        let (graph, square) = (self.forms.normal(budget)?.graph(), self.square.lend(budget)?);
        Ok(square.value.as_ref().is_some_and(|square| square.parts_briefly == Some(true) && square.is_of(graph)))
    }

    /// Lends the explorations to one question at a time. They are dropped if time or memory runs out.
    pub(super) fn exploring<T>(
        &self,
        budget: &Budget,
        question: impl FnOnce(&Normal, &mut Square, &mut dyn MeasureSubsets) -> Result<T, Limit>,
    ) -> Result<T, Reason> {
        let (normal, groups) = (self.forms.normal(budget)?, self.groups(budget)?);
        let (mut kept_square, mut kept_subsets) = (self.square.lend(budget)?, self.subsets.lend(budget)?);
        let graph = normal.graph();
        let mut square =
            kept_square.value.take().and_then(|it| it.moved_to(graph)).unwrap_or_else(|| Square::new(graph));
        let mut subsets = kept_subsets.value.take().unwrap_or_else(|| groups.whole.new_subsets(graph));
        let answer = question(normal, &mut square, &mut *subsets);
        if matches!(answer, Ok(_) | Err(Limit::Cancelled | Limit::Work)) {
            (kept_square.value, kept_subsets.value) = (Some(square), Some(subsets));
        }
        Ok(answer?)
    }

    pub(super) fn dovetailing<T>(
        &self,
        budget: &Budget,
        question: impl FnOnce(&mut Dovetail) -> Result<T, Limit>,
    ) -> Result<T, Reason> {
        self.exploring(budget, |normal, square, subsets| {
            question(&mut Dovetail { graph: normal.graph(), square, subsets, budget })
        })
    }
}

/// The answer in `cell`, which `decide` fills unless it is left unknown.
pub(super) fn remembered<Yes: Clone, No: Clone>(
    cell: &OnceLock<Verdict<Yes, No>>,
    decide: impl FnOnce() -> Verdict<Yes, No>,
) -> Verdict<Yes, No> {
    match cell.get().cloned().unwrap_or_else(decide) {
        unknown @ Verdict::Unknown(_) => unknown,
        known => cell.get_or_init(|| known).clone(),
    }
}
