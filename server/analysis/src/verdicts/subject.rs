//! What is worked out about every automaton, asked or not.

use std::sync::{Arc, OnceLock};

use wfa_automata::{Bounds, Drift, EdgeId, Limit, Obstacle, Reason, Study, TwoRuns, Verdict, Weight};

use super::task::{Budgets, Task};
use crate::{Job, Limits};

/// The work spent on counting a deterministic form's states, for the quick fix's title.
const COUNTING_WORK: u64 = 50_000;

/// Who the results are for, which decides how much is worked out. The diagnostics are the same for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Audience {
    /// Only the diagnostics.
    Terminal,
    /// Also ambiguity and the range of values.
    Report,
    /// Also the size of the deterministic form; and what the next edit can use is kept.
    Editor,
}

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
    /// The changes of one weight that make the model functional, once they have been asked for.
    pub(crate) reweighings: OnceLock<Vec<(EdgeId, Weight)>>,
}

impl Subject {
    pub(crate) fn new(study: Arc<Study>) -> Self {
        Self { study, verdicts: Arc::default(), task: Task::new(), reweighings: OnceLock::new() }
    }

    /// The study may keep `room` bytes for the next edit.
    pub(crate) fn job(
        &self,
        (limits, audience): (Limits, Audience),
        room: usize,
        on_progress: Arc<dyn Fn() + Send + Sync>,
    ) -> Option<Job> {
        let (study, verdicts) = (self.study.clone(), self.verdicts.clone());
        self.task.job(limits, move |budget| {
            verdicts.work_out(&study, audience, budget, &*on_progress);
            study.release_beyond(room);
            if audience > Audience::Terminal && verdicts.unbounded_cycle.get().is_none() {
                verdicts.bounds.get_or_init(|| study.bounds(&budget()));
            }
        })
    }
}

impl Verdicts {
    fn work_out(&self, study: &Study, audience: Audience, budget: Budgets<'_>, on_progress: &dyn Fn()) {
        // Lets the tests see what a bug does. A release build has no such switch.
        #[cfg(debug_assertions)]
        assert!(!std::env::var("WFA_PANIC_AT_STATE").is_ok_and(|name| study.model().states().find(&name).is_some()));

        if let Ok(Some(cycle)) = study.unbounded_epsilon_cycle(&budget()) {
            self.unbounded_cycle.get_or_init(|| cycle);
            return;
        }
        let functional = self.functional.get_or_init(|| study.functional(&budget()));
        on_progress();
        self.twinned.get_or_init(|| study.twinned(&budget()));
        let determinizable = self.determinizable.get_or_init(|| match functional {
            // It would only ask the same question again, with the same budget.
            Verdict::Unknown(reason) if !study.model().measure().is_ordered() => Verdict::Unknown(*reason),
            _ => study.determinizable(&budget()),
        });
        on_progress();
        if audience == Audience::Editor
            && determinizable.holds() == Some(true)
            && let Verdict::Yes(form) = study.minimize(&budget().with_work_limit(COUNTING_WORK))
        {
            self.deterministic_states.get_or_init(|| form.model.states().len());
        }
        if audience > Audience::Terminal {
            self.unambiguous.get_or_init(|| study.unambiguous(&budget()));
        }
    }

    /// The first property behind the diagnostics whose budget ran out.
    pub(crate) fn stopped(&self) -> Option<(&'static str, Limit)> {
        let all = [
            ("functional", stopped_by(self.functional.get())),
            ("twinned", stopped_by(self.twinned.get())),
            ("determinizable", stopped_by(self.determinizable.get())),
        ];
        all.into_iter().find_map(|(property, limit)| Some((property, limit?)))
    }

    /// Whether a larger budget may tell more.
    pub(crate) fn can_improve(&self) -> bool {
        let bounds = self.bounds.get().is_some_and(|it| matches!(it, Err(Reason::Budget(_))));
        self.stopped().is_some() || stopped_by(self.unambiguous.get()).is_some() || bounds
    }
}

fn stopped_by<No>(verdict: Option<&Verdict<(), No>>) -> Option<Limit> {
    if let Some(&Verdict::Unknown(Reason::Budget(limit))) = verdict { Some(limit) } else { None }
}
