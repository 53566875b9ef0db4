//! The questions about one model.

mod compare;
mod construct;
mod delays;
mod disambiguate;
mod domain;
mod evaluate;
mod minimize;
mod prepared;
mod properties;
mod relations;
mod thresholds;

use std::sync::{Arc, Mutex, OnceLock, TryLockError};

use prepared::{Construct, Prepared};

use crate::skeleton::Skeleton;
use crate::square::Square;
use crate::turns::Turns;
use crate::{
    Budget, Construction, Drift, Edge, EdgeId, Limit, Model, ModelBuilder, Obstacle, Reason, TwoRuns, Usefulness,
    Verdict,
};

/// Asks questions about one model, and remembers each yes and no. It can be shared between threads.
pub struct Study {
    model: Arc<Model>,
    trim: OnceLock<(Arc<Skeleton>, Vec<Usefulness>)>,
    prepared: OnceLock<Prepared>,
    /// The explorations that one question leaves for the next.
    scratch: Mutex<Option<(Square, Box<dyn Construct>)>>,
    unambiguous: OnceLock<Verdict<(), TwoRuns>>,
    functional: OnceLock<Verdict<(), TwoRuns>>,
    twinned: OnceLock<Verdict<(), Drift>>,
    deterministic_form: OnceLock<Verdict<Arc<Construction>, Obstacle>>,
}

impl Study {
    /// Does no work yet.
    pub fn new(model: Arc<Model>) -> Self {
        Self {
            model,
            trim: OnceLock::new(),
            prepared: OnceLock::new(),
            scratch: Mutex::new(None),
            unambiguous: OnceLock::new(),
            functional: OnceLock::new(),
            twinned: OnceLock::new(),
            deterministic_form: OnceLock::new(),
        }
    }

    /// The model.
    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    /// Frees large intermediate results, unless a question is using them. Answers stay.
    pub fn release(&self) {
        if let Ok(mut scratch) = self.scratch.try_lock() {
            *scratch = None;
        }
    }

    /// For each state, whether it is reachable and can accept. Takes linear time.
    pub fn usefulness(&self) -> &[Usefulness] {
        &self.trim().1
    }

    /// The model without its useless states. Letters and outputs keep their numbers.
    pub fn trimmed(&self) -> Model {
        let (model, mut builder) = (&self.model, ModelBuilder::like(&self.model));
        let useful = |(name, usefulness)| (usefulness == &Usefulness::Useful).then(|| builder.states.push_new(name));
        let numbers: Vec<_> = model.states().iter().zip(self.usefulness()).map(useful).collect();
        for (id, edge) in (0..).zip(model.edges()) {
            let edge = match [edge.source(), edge.target()].map(|end| end.map(|state| numbers[state as usize])) {
                [None, Some(Some(target))] => Edge::initial(target),
                [Some(Some(source)), None] => Edge::accepting(source),
                [Some(Some(source)), Some(Some(target))] => Edge::transition(source, edge.letter(), target),
                _ => continue,
            };
            builder.add(edge, model.weight(id)).expect("the model allowed this weight");
        }
        builder.finish()
    }

    /// A useful ε-cycle that improves the value without bound. Such a model has no values.
    pub fn unbounded_epsilon_cycle(&self, budget: &Budget) -> Result<Option<Vec<EdgeId>>, Limit> {
        self.trim().0.improving_epsilon_cycle(&self.model, budget)
    }

    fn trim(&self) -> &(Arc<Skeleton>, Vec<Usefulness>) {
        self.trim.get_or_init(|| {
            let (skeleton, usefulness) = Skeleton::of(&self.model);
            (Arc::new(skeleton), usefulness)
        })
    }

    /// The useful part, without ε-steps.
    pub(crate) fn skeleton(&self, budget: &Budget) -> Result<&Skeleton, Reason> {
        Ok(&self.prepared(budget)?.skeleton)
    }

    fn prepared(&self, budget: &Budget) -> Result<&Prepared, Reason> {
        if let Some(prepared) = self.prepared.get() {
            return Ok(prepared);
        }
        if self.unbounded_epsilon_cycle(budget)?.is_some() {
            return Err(Reason::Invalid("an ε-cycle improves the value without bound"));
        }
        let mut skeleton = self.trim().0.clone();
        if skeleton.has_epsilon() {
            skeleton = Arc::new(skeleton.without_epsilon(&self.model, budget)?);
        }
        Ok(self.prepared.get_or_init(|| Prepared::new(&self.model, skeleton)))
    }

    /// Lends the explorations to one question at a time. They are dropped if it fails, to give back the memory.
    fn exploring<T>(
        &self,
        budget: &Budget,
        question: impl FnOnce(&Prepared, &mut Square, &mut dyn Construct) -> Result<T, Limit>,
    ) -> Result<T, Reason> {
        let prepared = self.prepared(budget)?;
        let mut scratch = loop {
            match self.scratch.try_lock() {
                Ok(scratch) => break scratch,
                Err(TryLockError::Poisoned(poisoned)) => break poisoned.into_inner(),
                Err(TryLockError::WouldBlock) => budget.poll()?,
            }
            std::thread::sleep(std::time::Duration::from_millis(1));
        };
        let fresh = || (Square::new(&prepared.skeleton.graph), (prepared.subsets)());
        let (mut square, mut subsets) = scratch.take().unwrap_or_else(fresh);
        let answer = question(prepared, &mut square, &mut *subsets)?;
        *scratch = Some((square, subsets));
        Ok(answer)
    }

    fn in_turns<T>(
        &self,
        budget: &Budget,
        question: impl FnOnce(&Prepared, &mut Turns<'_>) -> Result<T, Limit>,
    ) -> Result<T, Reason> {
        self.exploring(budget, |prepared, square, subsets| {
            question(prepared, &mut Turns { graph: &prepared.skeleton.graph, square, subsets, budget })
        })
    }
}

/// An unknown is not remembered: the next budget may be larger.
fn remembered<Yes: Clone, No: Clone>(
    cell: &OnceLock<Verdict<Yes, No>>,
    decide: impl FnOnce() -> Verdict<Yes, No>,
) -> Verdict<Yes, No> {
    match cell.get().cloned().unwrap_or_else(decide) {
        unknown @ Verdict::Unknown(_) => unknown,
        known => cell.get_or_init(|| known).clone(),
    }
}
