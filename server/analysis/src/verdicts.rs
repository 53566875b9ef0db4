//! What is worked out about every automaton, asked or not.

use std::sync::{Arc, OnceLock};

use wfa_automata::{Bounds, Drift, EdgeId, Model, Obstacle, Reason, Study, TwoRuns, Verdict};

use crate::task::{Budgets, Task};
use crate::{Job, Limits};

/// The work spent on counting a deterministic form's states, for the quick fix's title.
const COUNTING_WORK: u64 = 50_000;

/// Each verdict is set as soon as it is known, so a slow one does not hide those before it.
#[derive(Default)]
pub(crate) struct Verdicts {
    pub(crate) unbounded_cycle: OnceLock<Vec<EdgeId>>,
    pub(crate) functional: OnceLock<Verdict<(), TwoRuns>>,
    pub(crate) twinned: OnceLock<Verdict<(), Drift>>,
    pub(crate) determinizable: OnceLock<Verdict<(), Obstacle>>,
    pub(crate) unambiguous: OnceLock<Verdict<(), TwoRuns>>,
    pub(crate) deterministic_states: OnceLock<usize>,
    pub(crate) bounds: OnceLock<Result<Option<Bounds>, Reason>>,
}

/// One model, and all that is known about it. It lives for as long as edits leave the model's meaning alone.
pub(crate) struct Subject {
    pub(crate) study: Arc<Study>,
    pub(crate) verdicts: Arc<Verdicts>,
    pub(crate) task: Task<()>,
}

impl Subject {
    pub(crate) fn new(model: Arc<Model>) -> Self {
        Self { study: Arc::new(Study::new(model)), verdicts: Arc::default(), task: Task::new() }
    }

    pub(crate) fn job(&self, limits: Limits, on_progress: Arc<dyn Fn() + Send + Sync>) -> Option<Job> {
        let (study, verdicts) = (self.study.clone(), self.verdicts.clone());
        self.task.job(limits, move |budget| verdicts.work_out(&study, budget, &*on_progress))
    }
}

impl Verdicts {
    fn work_out(&self, study: &Study, budget: Budgets<'_>, on_progress: &dyn Fn()) {
        if let Ok(Some(cycle)) = study.unbounded_epsilon_cycle(&budget()) {
            self.unbounded_cycle.get_or_init(|| cycle);
            return;
        }
        self.functional.get_or_init(|| study.functional(&budget()));
        on_progress();
        self.twinned.get_or_init(|| study.twinned(&budget()));
        let determinizable = self.determinizable.get_or_init(|| study.determinizable(&budget()));
        if determinizable.holds() == Some(true)
            && let Verdict::Yes(form) = study.minimize(&budget().with_work_limit(COUNTING_WORK))
        {
            self.deterministic_states.get_or_init(|| form.model.states().len());
        }
        on_progress();
        self.unambiguous.get_or_init(|| study.unambiguous(&budget()));
        study.release();
        self.bounds.get_or_init(|| study.bounds(&budget()));
    }
}
