//! The questions about one model.

mod compare;
mod construct;
mod delays;
mod disambiguate;
mod domain;
mod evaluate;
mod minimize;
mod operators;
mod prepared;
mod properties;
mod relations;
mod repair;
mod rounded;
mod thresholds;

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, TryLockError};

use prepared::{Construct, Prepared};

use crate::skeleton::Skeleton;
use crate::square::Square;
use crate::turns::Turns;
use crate::{
    Budget, Construction, Drift, Edge, EdgeId, Limit, Model, ModelBuilder, Obstacle, Reason, TwoRuns, Usefulness,
    Verdict, Weight,
};

/// Asks questions about one model, and remembers each yes and no. It can be shared between threads.
pub struct Study {
    model: Arc<Model>,
    trim: OnceLock<(Arc<Skeleton>, Vec<Usefulness>)>,
    improving_cycle: OnceLock<Option<Vec<EdgeId>>>,
    prepared: OnceLock<Prepared>,
    /// The explorations that one question leaves for the next. The square holds no weights, so studies can share it.
    square: Arc<Mutex<Option<Square>>>,
    subsets: Mutex<Option<Box<dyn Construct>>>,
    unambiguous: OnceLock<Verdict<(), TwoRuns>>,
    functional: OnceLock<Verdict<(), TwoRuns>>,
    twinned: OnceLock<Verdict<(), Drift>>,
    determinizable: OnceLock<Verdict<(), Obstacle>>,
    deterministic_form: OnceLock<Verdict<Arc<Construction>, Obstacle>>,
    reweighings: OnceLock<Vec<(EdgeId, Weight)>>,
}

impl Study {
    /// Does no work yet.
    pub fn new(model: Arc<Model>) -> Self {
        Self {
            model,
            trim: OnceLock::new(),
            improving_cycle: OnceLock::new(),
            reweighings: OnceLock::new(),
            prepared: OnceLock::new(),
            square: Arc::default(),
            subsets: Mutex::new(None),
            unambiguous: OnceLock::new(),
            functional: OnceLock::new(),
            twinned: OnceLock::new(),
            determinizable: OnceLock::new(),
            deterministic_form: OnceLock::new(),
        }
    }

    /// A study of an edited model. If only weights changed, it takes over what `earlier` has explored, and the two
    /// then take turns at their questions. Its answers are those of a [`new`](Self::new) study.
    pub fn after(earlier: &Self, model: Arc<Model>) -> Self {
        let is_alike = earlier.model.edges() == model.edges();
        Self { square: if is_alike { earlier.square.clone() } else { Arc::default() }, ..Self::new(model) }
    }

    /// The model.
    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    /// Frees large intermediate results, unless a question is using them. Answers stay.
    pub fn release(&self) {
        self.release_beyond(0);
    }

    /// Like [`release`](Self::release), but keeps what [`after`](Self::after) can use if that fits in `bytes`.
    pub fn release_beyond(&self, bytes: usize) {
        if let (Ok(mut square), Ok(mut subsets)) = (self.square.try_lock(), self.subsets.try_lock()) {
            square.take_if(|square| square.bytes() > bytes);
            *subsets = None;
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
        if let Some(known) = self.improving_cycle.get() {
            return Ok(known.clone());
        }
        let cycle = self.trim().0.improving_epsilon_cycle(&self.model, budget)?;
        Ok(self.improving_cycle.get_or_init(|| cycle).clone())
    }

    /// A cycle of ε-transitions among useful states, whatever its weight: a loop on one state if there is one, else a
    /// shortest cycle through some transition. Takes linear time.
    pub fn epsilon_cycle(&self, budget: &Budget) -> Result<Option<Vec<EdgeId>>, Limit> {
        self.trim().0.epsilon_cycle(budget)
    }

    /// The yes or no that [`unambiguous`](Self::unambiguous) has given, if any. It neither works nor waits.
    pub fn known_unambiguous(&self) -> Option<&Verdict<(), TwoRuns>> {
        self.unambiguous.get()
    }

    /// The yes or no that [`functional`](Self::functional) has given, if any. It neither works nor waits.
    pub fn known_functional(&self) -> Option<&Verdict<(), TwoRuns>> {
        self.functional.get()
    }

    /// The yes or no that [`twinned`](Self::twinned) has given, if any. It neither works nor waits.
    pub fn known_twinned(&self) -> Option<&Verdict<(), Drift>> {
        self.twinned.get()
    }

    /// The yes or no that [`determinizable`](Self::determinizable) has given, if any. It neither works nor waits.
    pub fn known_determinizable(&self) -> Option<&Verdict<(), Obstacle>> {
        self.determinizable.get()
    }

    /// The useful part, with its ε-steps, if the model has values.
    fn valued(&self, budget: &Budget) -> Result<&Skeleton, Reason> {
        match self.unbounded_epsilon_cycle(budget)? {
            Some(_) => Err(Reason::Invalid("an ε-cycle improves the value without bound")),
            None => Ok(&self.trim().0),
        }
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
        self.valued(budget)?;
        let mut skeleton = self.trim().0.clone();
        if skeleton.has_epsilon() {
            skeleton = Arc::new(skeleton.without_epsilon(&self.model, budget)?);
        }
        budget.poll()?;
        Ok(self.prepared.get_or_init(|| Prepared::new(&self.model, skeleton)))
    }

    /// Lends the explorations to one question at a time. They are dropped if time or memory runs out.
    fn exploring<T>(
        &self,
        budget: &Budget,
        question: impl FnOnce(&Prepared, &mut Square, &mut dyn Construct) -> Result<T, Limit>,
    ) -> Result<T, Reason> {
        let prepared = self.prepared(budget)?;
        let (mut kept_square, mut kept_subsets) = (waiting(&self.square, budget)?, waiting(&self.subsets, budget)?);
        let graph = &prepared.skeleton.graph;
        let mut square = kept_square.take().and_then(|it| it.moved_to(graph)).unwrap_or_else(|| Square::new(graph));
        let mut subsets = kept_subsets.take().unwrap_or_else(&prepared.subsets);
        let answer = question(prepared, &mut square, &mut *subsets);
        if matches!(answer, Ok(_) | Err(Limit::Cancelled | Limit::Work)) {
            (*kept_square, *kept_subsets) = (Some(square), Some(subsets));
        }
        Ok(answer?)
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

/// Takes a lock, for as long as the budget allows waiting.
fn waiting<'a, T>(mutex: &'a Mutex<T>, budget: &Budget) -> Result<MutexGuard<'a, T>, Limit> {
    loop {
        match mutex.try_lock() {
            Ok(guard) => return Ok(guard),
            Err(TryLockError::Poisoned(poisoned)) => return Ok(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => budget.poll()?,
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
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
