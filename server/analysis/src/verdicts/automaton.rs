//! What is worked out about every automaton, asked or not.

use std::sync::{Arc, OnceLock};

use wfa_automata::{
    Ambiguity, Bounds, Budget, Drift, EdgeId, Limit, MarkedLexicon, Measure, Rational, Reason, Study, TwoRuns,
    Unsettled, ValueRange, Verdict, Weight,
};
use wfa_syntax::{Labels, Property, Tool};

use super::limits::Limits;
use super::machine::Machine;
use super::meaning::{Meaning, NoAnswer, Obstruction};
use super::task::{Budgets, Job, Task};
use crate::host::Host;

/// The work spent on counting a deterministic form's states, for the quick fix's title.
const COUNTING_WORK: u64 = 50_000;
/// The work for a question that only adds to a message: this much, and some for each edge.
const ASIDE_WORK: (u64, u64) = (1_000_000, 20);
/// A question that needs more work than this, and some for each edge, lets the quicker ones go first.
const QUICK_WORK: (u64, u64) = (300_000, 20);

/// Up to so many edges, a search for ties that nobody asked for gets so much work. A text normaliser needs millions.
const TIE_WORK: (usize, u64) = (200_000, 16_000_000);
/// Its patience, which does not follow the timeout, so that the editor and the command find the same ties.
const TIE_PATIENCE: u64 = 200_000;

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

/// Under which terms a file's questions are asked.
#[derive(Clone)]
pub(crate) struct Terms {
    pub(crate) limits: Limits,
    pub(crate) audience: Audience,
    pub(crate) host: Arc<dyn Host>,
    /// What labels that are bare numbers stand for, where that is not to be guessed.
    pub(crate) labels: Option<Labels>,
    /// How many witnesses of each kind are wanted after the first.
    pub(crate) further_witnesses: usize,
}

/// Two best runs with different outputs, or that there are none.
pub(crate) type Ties = Result<Option<TwoRuns>, Unsettled>;

/// How asking one question ended. A yes or a no is kept by the [`Study`], so only an unknown is kept here.
type Asked = OnceLock<Option<Reason>>;

/// Each part is set as soon as it is known, so a slow one does not hide those before it.
#[derive(Default)]
pub(crate) struct Results {
    /// What stopped the expansion of flags, or the building from parts.
    pub(crate) no_meaning: OnceLock<NoAnswer>,
    pub(crate) unbounded_cycle: OnceLock<Vec<EdgeId>>,
    pub(crate) epsilon_cycle: OnceLock<Vec<EdgeId>>,
    functional: Asked,
    twinned: Asked,
    unambiguous: Asked,
    /// Wildcards and the log semiring can make this differ from the study's answer.
    pub(crate) determinizable: OnceLock<Verdict<(), Obstruction>>,
    /// Loops whose weights drift, where the study's witness against twinning is about outputs.
    pub(crate) weight_drift: OnceLock<Drift>,
    pub(crate) further_two_runs: OnceLock<Vec<TwoRuns>>,
    /// For the first witness against functionality, and for the further ones: the best weight of each output.
    pub(crate) ranking: OnceLock<[Rational; 2]>,
    pub(crate) further_rankings: OnceLock<Vec<Option<[Rational; 2]>>>,
    /// Asked only where weights choose among a word's outputs.
    pub(crate) ties: OnceLock<Ties>,
    pub(crate) ambiguity: OnceLock<Result<Ambiguity, Reason>>,
    pub(crate) further_drifts: OnceLock<Vec<Drift>>,
    /// Repairs, once they have been asked for.
    loop_reweighings: OnceLock<Vec<(EdgeId, Weight)>>,
    marked_lexicon: OnceLock<Option<MarkedLexicon>>,
    pub(crate) with_epsilon_as_label: OnceLock<EpsilonAsLabel>,
    pub(crate) deterministic_states: OnceLock<usize>,
    /// The range of the runs' values.
    pub(crate) bounds: OnceLock<Result<Option<Bounds>, Reason>>,
    /// The range of the words' values. It is worked out only for the editor, and where it may differ from `bounds`.
    pub(crate) range: OnceLock<ValueRange>,
}

/// The answers that change if ε is taken for a label, as `fstdeterminize` takes it.
#[derive(Default)]
pub(crate) struct EpsilonAsLabel {
    pub(crate) becomes_functional: bool,
    pub(crate) becomes_twinned: bool,
    /// The loops that then drift, in a machine that is twinned.
    pub(crate) new_drift: Option<Drift>,
}

/// One automaton and all that is known about it. It lives for as long as edits leave its meaning alone.
pub(crate) struct AutomatonCheck {
    pub(crate) machine: Arc<Machine>,
    pub(crate) results: Arc<Results>,
    pub(crate) task: Task<()>,
}

impl AutomatonCheck {
    pub(crate) fn new(machine: Arc<Machine>) -> Self {
        Self { machine, results: Arc::default(), task: Task::new() }
    }

    /// The study may keep `room` bytes for the next edit.
    pub(crate) fn job(&self, terms: &Terms, room: usize, on_progress: Arc<dyn Fn() + Send + Sync>) -> Option<Job> {
        let (machine, results, audience) = (self.machine.clone(), self.results.clone(), terms.audience);
        let further = terms.further_witnesses;
        self.task.job(terms.limits, &terms.host, move |budget| {
            let meaning = match machine.meaning(&budget()) {
                Ok(meaning) => meaning,
                Err(why) => return results.give_up(why),
            };
            results.work_out(&machine, &meaning, audience, budget, &*on_progress);
            meaning.study.release_beyond(room);
            if further > 0 && matches!(meaning.study.known_functional(), Some(Verdict::No(_))) {
                let all = meaning.study.further_two_runs(further, budget);
                results
                    .further_rankings
                    .get_or_init(|| all.iter().map(|it| ranking(&meaning, it, &budget())).collect());
                results.further_two_runs.get_or_init(|| all);
            } else if further > 0 && matches!(meaning.study.known_twinned(), Some(Verdict::No(_))) {
                // Two values often make loops drift too, so further drifts would only repeat further values.
                results.further_drifts.get_or_init(|| meaning.study.further_drifts(further, budget));
            }
            if audience > Audience::Terminal && results.unbounded_cycle.get().is_none() {
                let is_functional = meaning.study.known_functional().and_then(Verdict::holds) == Some(true);
                let is_wanted = audience == Audience::Editor && !is_functional && !machine.adds_runs();
                if let Some(Ok(Some(range))) = is_wanted.then(|| meaning.study.range(&budget())) {
                    results.range.get_or_init(|| range);
                }
                results.bounds.get_or_init(|| meaning.study.bounds(&budget()));
            }
        })
    }

    /// `None` until it is worked out, like each of the verdicts.
    pub(crate) fn meaning(&self) -> Option<&Meaning> {
        self.machine.known().map(Arc::as_ref)
    }

    pub(crate) fn functional(&self) -> Option<Verdict<(), &TwoRuns>> {
        self.verdict(&self.results.functional, Study::known_functional)
    }

    pub(crate) fn twinned(&self) -> Option<Verdict<(), &Drift>> {
        self.verdict(&self.results.twinned, Study::known_twinned)
    }

    pub(crate) fn unambiguous(&self) -> Option<Verdict<(), &TwoRuns>> {
        self.verdict(&self.results.unambiguous, Study::known_unambiguous)
    }

    pub(crate) fn determinizable(&self) -> Option<Verdict<(), &Obstruction>> {
        self.results.determinizable.get().map(borrowed)
    }

    pub(crate) fn deterministic(&self) -> Option<Verdict> {
        match self.meaning() {
            Some(meaning) => Some(if meaning.model().is_deterministic() { Verdict::Yes(()) } else { Verdict::No(()) }),
            None => self.results.functional.get().copied()?.map(Verdict::Unknown),
        }
    }

    fn verdict<No>(&self, asked: &Asked, known: fn(&Study) -> Option<&Verdict<(), No>>) -> Option<Verdict<(), &No>> {
        asked.get()?.map(Verdict::Unknown).or_else(|| known(&self.meaning()?.study).map(borrowed))
    }

    /// The changes of one weight that make the automaton twinned. There are none if the budget runs out.
    pub(crate) fn loop_reweighings(&self, budget: &Budget) -> &[(EdgeId, Weight)] {
        let known = &self.results.loop_reweighings;
        let search = || self.meaning()?.study.loop_reweighings(self.twinned()?.no()?, budget).ok();
        known.get().or_else(|| search().map(|found| known.get_or_init(|| found))).map_or(&[], Vec::as_slice)
    }

    /// The automaton with disambiguation symbols, if that mends it. `name` names them, alike at every call.
    pub(crate) fn marked_lexicon(&self, name: &dyn Fn(u32) -> String, budget: &Budget) -> Option<&MarkedLexicon> {
        let known = &self.results.marked_lexicon;
        let search = || self.meaning()?.study.marked_lexicon(name, budget).ok();
        known.get().or_else(|| search().map(|found| known.get_or_init(|| found)))?.as_ref()
    }

    /// The first property behind the diagnostics whose budget ran out.
    pub(crate) fn stopped(&self) -> Option<(Property, Limit)> {
        let all = [
            (Property::Functional, stopped_by(self.functional())),
            (Property::Twinned, stopped_by(self.twinned())),
            (Property::Determinizable, stopped_by(self.determinizable())),
        ];
        all.into_iter().find_map(|(property, limit)| Some((property, limit?)))
    }

    /// Whether a larger budget may tell more.
    pub(crate) fn can_improve(&self) -> bool {
        let bounds = matches!(self.results.bounds.get(), Some(Err(Reason::Budget(_))));
        let is_unbuilt = matches!(self.results.no_meaning.get(), Some(NoAnswer::Unknown(_)));
        self.stopped().is_some() || stopped_by(self.unambiguous()).is_some() || bounds || is_unbuilt
    }

    pub(crate) fn is_worth_retrying(&self) -> bool {
        self.can_improve() || self.task.is_pending()
    }
}

impl Results {
    fn give_up(&self, why: NoAnswer) {
        let &NoAnswer::Unknown(Unsettled { reason, .. }) = self.no_meaning.get_or_init(|| why) else { return };
        for asked in [&self.functional, &self.twinned, &self.unambiguous] {
            asked.get_or_init(|| Some(reason));
        }
        self.determinizable.get_or_init(|| Verdict::Unknown(reason));
        self.ambiguity.get_or_init(|| Err(reason));
        self.bounds.get_or_init(|| Err(reason));
    }

    fn work_out(
        &self,
        machine: &Machine,
        meaning: &Meaning,
        audience: Audience,
        budget: Budgets<'_>,
        on_progress: &dyn Fn(),
    ) {
        let (study, model) = (&meaning.study, meaning.model());
        // Lets the tests see what a bug does. A release build has no such switch.
        #[cfg(debug_assertions)]
        assert!(!std::env::var("WFA_PANIC_AT_STATE").is_ok_and(|name| model.states().find(&name).is_some()));

        if let Ok(Some(cycle)) = study.unbounded_epsilon_cycle(&budget()) {
            self.unbounded_cycle.get_or_init(|| cycle);
            return;
        }
        if let Ok(Some(cycle)) = study.epsilon_cycle(&budget()) {
            self.epsilon_cycle.get_or_init(|| cycle);
        }
        let aside = || budget().with_work_limit(ASIDE_WORK.0 + ASIDE_WORK.1 * model.edges().len() as u64);
        let quick = || budget().with_work_limit(QUICK_WORK.0 + QUICK_WORK.1 * model.edges().len() as u64);
        let let_quick_ones_pass = |asks_twinning: bool| {
            self.ask_quickly(study, asks_twinning, audience, &quick);
            on_progress();
        };
        let mut functional = study.functional(&quick());
        if is_dear(&functional) {
            let_quick_ones_pass(true);
            functional = study.functional(&budget());
        }
        let is_functional = functional.holds();
        if let Verdict::No(runs) = &functional
            && let Some(weights) = ranking(meaning, runs, &aside())
        {
            self.ranking.get_or_init(|| weights);
        }
        let unknown_if_functional = *self.functional.get_or_init(|| reason(functional));
        // Where values cannot be combined, two of them rule out a deterministic form.
        let is_ruled_out = is_functional == Some(false) && !model.measure().is_ordered();
        if is_ruled_out {
            self.determinizable.get_or_init(|| meaning.determinizable(&budget()));
        }
        on_progress();
        let mut twinned = study.twinned(&quick());
        if is_dear(&twinned) {
            let_quick_ones_pass(false);
            twinned = study.twinned(&budget());
        }
        let drifts = twinned.holds() == Some(false);
        self.twinned.get_or_init(|| reason(twinned));
        if drifts && !is_ruled_out {
            // Attempts at a form may follow.
            on_progress();
        }
        let determinizable = self.determinizable.get_or_init(|| match unknown_if_functional {
            // It would only ask the same question again, with the same budget.
            Some(reason) if !model.measure().is_ordered() => Verdict::Unknown(reason),
            _ => meaning.determinizable(&budget()),
        });
        on_progress();
        if self.ranking.get().is_some() {
            let work = if model.edges().len() <= TIE_WORK.0 { TIE_WORK.1 } else { ASIDE_WORK.0 };
            self.ties.get_or_init(|| study.find_tie(&budget().with_patience(TIE_PATIENCE).with_work_limit(work)));
            on_progress();
        }
        if let Some(Verdict::No(drift)) = study.known_twinned()
            && *model.measure() == Measure::WordSum
            && drift.delays[0].number() == drift.delays[1].number()
            && let Ok(Some(drift)) = study.weight_drift(&aside())
        {
            self.weight_drift.get_or_init(|| drift);
        }
        if machine.dialect.as_ref().is_some_and(|dialect| matches!(dialect.tool(), Tool::OpenFst | Tool::Kaldi)) {
            self.with_epsilon_as_label.get_or_init(|| self.take_epsilon_for_label(study, &aside));
        }
        if audience == Audience::Editor
            && determinizable.holds() == Some(true)
            && model.edges().len() as u64 <= COUNTING_WORK
            && let Verdict::Yes(form) = study.minimize(&budget().with_work_limit(COUNTING_WORK))
        {
            self.deterministic_states.get_or_init(|| form.model.states().len());
        }
        if audience > Audience::Terminal {
            let unknown = *self.unambiguous.get_or_init(|| reason(study.unambiguous(&budget())));
            self.ambiguity.get_or_init(|| unknown.map_or_else(|| study.degree_of_ambiguity(&aside()), Err));
        }
    }

    /// Notes each answer that is found within a `quick` budget. The others are asked again in their turn.
    fn ask_quickly(&self, study: &Study, asks_twinning: bool, audience: Audience, quick: Budgets<'_>) {
        if asks_twinning && study.twinned(&quick()).holds().is_some() {
            self.twinned.get_or_init(|| None);
        }
        if audience == Audience::Editor {
            if study.unambiguous(&quick()).holds().is_some() {
                self.unambiguous.get_or_init(|| None);
            }
            if let Ok(bounds) = study.bounds(&quick()) {
                self.bounds.get_or_init(|| Ok(bounds));
            }
        }
    }

    /// Two runs on one word with ε as a label are also two runs on one word without. So a fault can only vanish, unless
    /// it is two loops that read nothing but ε, which count as loops only then.
    fn take_epsilon_for_label(&self, study: &Study, budget: &dyn Fn() -> Budget) -> EpsilonAsLabel {
        let model = study.model();
        // OpenFst does not mind an acceptor's runs with different weights.
        let has_two_outputs = !model.measure().is_ordered() && matches!(study.known_functional(), Some(Verdict::No(_)));
        let is_twinned = study.known_twinned().and_then(Verdict::holds);
        let may_drift = is_twinned == Some(true) && self.epsilon_cycle.get().is_some();
        if !(has_two_outputs || is_twinned == Some(false) || may_drift)
            || !model.edges().iter().any(|it| it.is_epsilon())
        {
            return EpsilonAsLabel::default();
        }
        let labelled = Study::new(Arc::new(model.with_epsilon_as_letter("ε")));
        let twinned = (is_twinned == Some(false) || may_drift).then(|| labelled.twinned(&budget()));
        EpsilonAsLabel {
            becomes_functional: has_two_outputs && labelled.functional(&budget()).holds() == Some(true),
            becomes_twinned: is_twinned == Some(false) && matches!(twinned, Some(Verdict::Yes(()))),
            new_drift: twinned.filter(|_| may_drift).and_then(Verdict::no),
        }
    }
}

/// The best weight of each of the two outputs, where weights choose among outputs.
fn ranking(meaning: &Meaning, runs: &TwoRuns, budget: &Budget) -> Option<[Rational; 2]> {
    let word = runs.word.unfold(usize::MAX).filter(|_| meaning.ranks_outputs())?;
    let weight = |value: &Weight| meaning.study.weight_of_output(&word, value.output()?, budget).ok()?;
    Some([weight(&runs.values[0])?, weight(&runs.values[1])?])
}

fn is_dear<No>(verdict: &Verdict<(), No>) -> bool {
    matches!(verdict, Verdict::Unknown(Reason::Budget(Limit::Work)))
}

fn reason<No>(verdict: Verdict<(), No>) -> Option<Reason> {
    if let Verdict::Unknown(reason) = verdict { Some(reason) } else { None }
}

fn borrowed<No>(verdict: &Verdict<(), No>) -> Verdict<(), &No> {
    match verdict {
        Verdict::Yes(()) => Verdict::Yes(()),
        Verdict::No(witness) => Verdict::No(witness),
        Verdict::Unknown(reason) => Verdict::Unknown(*reason),
    }
}

fn stopped_by<No>(verdict: Option<Verdict<(), No>>) -> Option<Limit> {
    if let Some(Verdict::Unknown(Reason::Budget(limit))) = verdict { Some(limit) } else { None }
}
