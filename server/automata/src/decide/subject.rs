//! A model, with all that has been worked out about it.

use std::sync::{Arc, OnceLock};

use super::groups::Groups;
use crate::budget::{Budget, Limit};
use crate::evidence::{Construction, Drift, Obstacle, TwoRuns};
use crate::exclusive::Exclusive;
use crate::explore::{Dovetail, MeasureSubsets, PrunedForm, Square};
use crate::method::{Method, Selection, Settled};
use crate::model::{EdgeId, Model};
use crate::normal::{Normal, NormalForms};
use crate::verdict::{Reason, Verdict};
use crate::weight::{Measure, Weight};

/// The subject of the questions: a model, and what earlier questions have found out about it. It can be shared between
/// threads.
pub(crate) struct Subject {
    pub(crate) forms: NormalForms,
    pub(crate) answers: Answers,
    groups: OnceLock<Groups>,
    /// The explorations that one question leaves for the next. The square holds no weights, so automata can share it.
    square: Arc<Exclusive<Option<Square>>>,
    subsets: Exclusive<Option<Box<dyn MeasureSubsets>>>,
}

/// Each yes and no so far. An unknown is not kept: the next budget may be larger.
#[derive(Default)]
pub(crate) struct Answers {
    pub(crate) unambiguous: Remembered<TwoRuns>,
    pub(crate) functional: Remembered<TwoRuns>,
    pub(crate) twinned: Remembered<Drift>,
    pub(crate) determinizable: Remembered<Obstacle>,
    pub(crate) deterministic_form: OnceLock<Verdict<Arc<Construction>, Obstacle>>,
    /// The pruned subsets that showed the automaton to be determinizable, if the plain subsets did not.
    pub(crate) pruned_form: OnceLock<PrunedForm>,
    pub(crate) tie: OnceLock<Settled<Option<TwoRuns>>>,
    pub(crate) further_ties: OnceLock<Vec<TwoRuns>>,
    pub(crate) reweighings: OnceLock<Vec<(EdgeId, Weight)>>,
}

impl Subject {
    pub(crate) fn new(model: impl Into<Arc<Model>>) -> Self {
        Self {
            forms: NormalForms::new(model.into()),
            answers: Answers::default(),
            groups: OnceLock::new(),
            square: Arc::default(),
            subsets: Exclusive::default(),
        }
    }

    /// Shares the square of `earlier`, if only weights have changed.
    pub(crate) fn after(earlier: &Self, model: Arc<Model>) -> Self {
        let mut new = Self { forms: NormalForms::after(&earlier.forms, model.clone()), ..Self::new(model) };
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
        if let (Some(mut square), Some(mut subsets)) = (self.square.try_lock(), self.subsets.try_lock()) {
            square.take_if(|square| square.bytes() > bytes);
            *subsets = None;
        }
    }

    pub(crate) fn groups(&self, budget: &Budget) -> Result<&Groups, Reason> {
        let normal = self.forms.normal(budget)?;
        if self.groups.get().is_none() {
            // A pair of weights is kept once as a pair and once as two factors.
            let is_pair = matches!(self.model().measure(), Measure::WordSum | Measure::Ratio);
            budget.ensure_room_for(normal.graph().steps().len(), if is_pair { 64 } else { 24 })?;
        }
        Ok(self.groups.get_or_init(|| Groups::of(normal)))
    }

    /// Whether an earlier question, perhaps about other weights, has shown a [bounded
    /// lookahead](Square::has_bounded_lookahead). The automaton is then unambiguous and twinned, whatever its weights
    /// are.
    pub(crate) fn is_known_to_have_bounded_lookahead(&self, budget: &Budget) -> Result<bool, Reason> {
        let (graph, square) = (self.forms.normal(budget)?.graph(), self.square.lock(budget)?);
        Ok(square.as_ref().is_some_and(|square| square.has_bounded_lookahead == Some(true) && square.is_of(graph)))
    }

    /// Lends the square and the subsets to one question at a time. If time or memory runs out they are dropped, which
    /// frees their memory.
    pub(crate) fn exploring<T>(
        &self,
        budget: &Budget,
        question: impl FnOnce(&Normal, &mut Square, &mut dyn MeasureSubsets) -> Result<T, Limit>,
    ) -> Result<T, Reason> {
        let (normal, groups) = (self.forms.normal(budget)?, self.groups(budget)?);
        let (mut kept_square, mut kept_subsets) = (self.square.lock(budget)?, self.subsets.lock(budget)?);
        let graph = normal.graph();
        let mut square = kept_square.take().and_then(|it| it.moved_to(graph)).unwrap_or_else(|| Square::new(graph));
        let mut subsets = kept_subsets.take().unwrap_or_else(|| groups.whole.new_subsets(graph));
        let answer = question(normal, &mut square, &mut *subsets);
        if matches!(answer, Ok(_) | Err(Limit::Cancelled | Limit::Work)) {
            (*kept_square, *kept_subsets) = (Some(square), Some(subsets));
        }
        Ok(answer?)
    }

    pub(crate) fn dovetailing<T>(
        &self,
        selection: Selection,
        budget: &Budget,
        question: impl FnOnce(&mut Dovetail) -> Result<T, Limit>,
    ) -> Result<T, Reason> {
        self.exploring(budget, |normal, square, subsets| {
            question(&mut Dovetail { graph: normal.graph(), square, subsets, selection, budget })
        })
    }
}

/// The yes or no about one property, once it is known, with the method that found it.
pub(crate) struct Remembered<Witness>(OnceLock<Settled<Verdict<(), Witness>>>);

impl<Witness> Default for Remembered<Witness> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<Witness: Clone> Remembered<Witness> {
    pub(crate) fn get(&self) -> Option<&Verdict<(), Witness>> {
        self.0.get().map(|known| &known.answer)
    }

    pub(crate) fn method(&self) -> Option<Method> {
        self.0.get().map(|known| known.method)
    }

    /// The known verdict, or else that of a `search` for a witness against the property.
    pub(crate) fn or_search(
        &self,
        search: impl FnOnce() -> Result<Settled<Option<Witness>>, Reason>,
    ) -> Verdict<(), Witness> {
        Verdict::attempt(|| {
            if let Some(known) = self.get() {
                return Ok(known.clone());
            }
            let found = search()?.map(|witness| witness.map_or(Verdict::Yes(()), Verdict::No));
            Ok(self.0.get_or_init(|| found).answer.clone())
        })
    }
}
