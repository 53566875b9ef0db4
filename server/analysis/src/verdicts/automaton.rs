//! The properties that are computed for every automaton, whether or not an assertion asks about them.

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

/// The work limit for counting the states of a deterministic form. The count appears in the quick fix's title.
const COUNTING_WORK: u64 = 50_000;
/// The work limit for a question that only adds detail to a message: a fixed amount, and an amount per edge.
const ASIDE_WORK: (u64, u64) = (1_000_000, 20);
/// The work limit for the first attempt at a question: a fixed amount, and an amount per edge. A question that needs
/// more work is asked again after the quicker questions.
const QUICK_WORK: (u64, u64) = (300_000, 20);

/// The limit on a search for ties that no assertion asked for, as (edges, work). An automaton with at most that many
/// edges gets that much work, and a larger automaton gets `ASIDE_WORK.0`. A text normaliser needs millions of units.
const TIE_WORK: (usize, u64) = (200_000, 16_000_000);
/// The patience (see `Budget::with_patience`) of the search for ties. It does not depend on the timeout, so that the
/// editor and the command line find the same ties.
const TIE_PATIENCE: u64 = 200_000;

/// Who the results are for, which decides how much is computed. Every audience gets the same diagnostics.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Audience {
    /// Only what the diagnostics need is computed.
    Terminal,
    /// Ambiguity and the range of values are computed too.
    Report,
    /// In addition to what `Report` gets, the size of the deterministic form is computed, and explored data is kept for
    /// reuse after the next edit.
    Editor,
}

/// The limits and settings under which a file's questions are asked.
#[derive(Clone)]
pub(crate) struct Terms {
    pub(crate) limits: Limits,
    pub(crate) audience: Audience,
    pub(crate) host: Arc<dyn Host>,
    /// What bare numeric labels stand for, or `None` if that should be guessed.
    pub(crate) labels: Option<Labels>,
    /// How many witnesses of each kind are wanted after the first.
    pub(crate) further_witnesses: usize,
}

/// The result of a search for ties: two best runs on one word with different outputs, or `None` if there is no tie.
pub(crate) type Ties = Result<Option<TwoRuns>, Unsettled>;

/// The state of one question. The cell is empty until the question has been asked, and then holds the reason if the
/// answer is unknown. It holds `None` after a yes or a no, since the [`Study`] stores those answers.
type Asked = OnceLock<Option<Reason>>;

/// The results for one automaton. Each field is set as soon as it is known, so a slow question does not delay the
/// answers that were found before it.
#[derive(Default)]
pub(crate) struct Results {
    /// Why the machine has no `Meaning`: what stopped the expansion of its flags, or its construction from parts.
    pub(crate) no_meaning: OnceLock<NoAnswer>,
    pub(crate) unbounded_cycle: OnceLock<Vec<EdgeId>>,
    pub(crate) epsilon_cycle: OnceLock<Vec<EdgeId>>,
    functional: Asked,
    twinned: Asked,
    unambiguous: Asked,
    /// The verdict on determinizability. It is stored here because wildcards and the log semiring can make it differ
    /// from the answer of the `Study`.
    pub(crate) determinizable: OnceLock<Verdict<(), Obstruction>>,
    /// Two loops whose weights drift apart. They are searched for only if the `Study`'s witness against twinning shows
    /// a drift of the outputs alone.
    pub(crate) weight_drift: OnceLock<Drift>,
    pub(crate) further_two_runs: OnceLock<Vec<TwoRuns>>,
    /// The best weight of each of the two outputs in the first witness against functionality. `further_rankings` holds
    /// the same for each witness in `further_two_runs`.
    pub(crate) ranking: OnceLock<[Rational; 2]>,
    pub(crate) further_rankings: OnceLock<Vec<Option<[Rational; 2]>>>,
    /// The result of the search for ties, which runs only if weights choose among a word's outputs.
    pub(crate) ties: OnceLock<Ties>,
    pub(crate) ambiguity: OnceLock<Result<Ambiguity, Reason>>,
    pub(crate) further_drifts: OnceLock<Vec<Drift>>,
    /// The cache for a repair, like `marked_lexicon` below. Each repair is computed when it is first requested.
    loop_reweighings: OnceLock<Vec<(EdgeId, Weight)>>,
    marked_lexicon: OnceLock<Option<MarkedLexicon>>,
    pub(crate) with_epsilon_as_label: OnceLock<EpsilonAsLabel>,
    pub(crate) deterministic_states: OnceLock<usize>,
    /// The range of the runs' values.
    pub(crate) bounds: OnceLock<Result<Option<Bounds>, Reason>>,
    /// The range of the words' values. It is computed only for the editor, and only if it may differ from `bounds`.
    pub(crate) range: OnceLock<ValueRange>,
}

/// The answers that change if ε is treated as an ordinary label, as `fstdeterminize` treats it.
#[derive(Default)]
pub(crate) struct EpsilonAsLabel {
    pub(crate) becomes_functional: bool,
    pub(crate) becomes_twinned: bool,
    /// Two loops that drift apart when ε is a label, although the machine is otherwise twinned.
    pub(crate) new_drift: Option<Drift>,
}

/// One automaton and all that is known about it. A check is reused for as long as edits leave the automaton's meaning
/// unchanged.
pub(crate) struct AutomatonCheck {
    pub(crate) machine: Arc<Machine>,
    pub(crate) results: Arc<Results>,
    pub(crate) task: Task<()>,
}

impl AutomatonCheck {
    pub(crate) fn new(machine: Arc<Machine>) -> Self {
        Self { machine, results: Arc::default(), task: Task::new() }
    }

    /// Returns the job that fills in `results`, unless that job has already been handed out. Afterwards the `Study` may
    /// keep up to `room` bytes of explored data for the next edit.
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
                // A word with two values often makes loops drift too. So further drifts are sought only if the
                // automaton is not known to be non-functional, where they would repeat the further witnesses above.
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

    /// Returns the automaton's meaning, or `None` until it has been computed. The methods for the verdicts below also
    /// return `None` until their answers are in.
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

    /// Returns changes to a single weight, each of which alone makes the automaton twinned. The list is empty if
    /// `budget` runs out.
    pub(crate) fn loop_reweighings(&self, budget: &Budget) -> &[(EdgeId, Weight)] {
        let known = &self.results.loop_reweighings;
        let search = || self.meaning()?.study.loop_reweighings(self.twinned()?.no()?, budget).ok();
        known.get().or_else(|| search().map(|found| known.get_or_init(|| found))).map_or(&[], Vec::as_slice)
    }

    /// Returns the automaton with disambiguation symbols added, if they make it functional and twinned. `name` gives
    /// each symbol its name, and must give the same names at every call because the result is cached.
    pub(crate) fn marked_lexicon(&self, name: &dyn Fn(u32) -> String, budget: &Budget) -> Option<&MarkedLexicon> {
        let known = &self.results.marked_lexicon;
        let search = || self.meaning()?.study.marked_lexicon(name, budget).ok();
        known.get().or_else(|| search().map(|found| known.get_or_init(|| found)))?.as_ref()
    }

    /// Returns the first property whose check ran out of budget, with the limit that was hit. Only the properties that
    /// the diagnostics depend on are considered.
    pub(crate) fn stopped(&self) -> Option<(Property, Limit)> {
        let all = [
            (Property::Functional, stopped_by(self.functional())),
            (Property::Twinned, stopped_by(self.twinned())),
            (Property::Determinizable, stopped_by(self.determinizable())),
        ];
        all.into_iter().find_map(|(property, limit)| Some((property, limit?)))
    }

    /// Whether a larger budget might answer a question that is still undecided.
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
        // This switch lets the tests see how a panic in a job is handled. A release build does not have it.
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
        // Under a measure without an order, a word's values cannot be combined, so a word with two values rules out a
        // deterministic form.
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
            // The drift is reported now, because the next question may make slow attempts at a deterministic form.
            on_progress();
        }
        let determinizable = self.determinizable.get_or_init(|| match unknown_if_functional {
            // Under this measure `determinizable` would ask about functionality again, with the same budget, and would
            // get no answer again.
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

    /// Asks the later questions under a `quick` budget, and records each answer that is found. A question that gets no
    /// answer is asked again in its normal turn.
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

    /// Finds the answers that change when ε is treated as a label.
    ///
    /// Two runs that read the same word with ε as a label also read the same word without it. So treating ε as a label
    /// can only remove a fault, with one exception: two loops that read nothing but ε count as loops for twinning only
    /// when ε is a label.
    fn take_epsilon_for_label(&self, study: &Study, budget: &dyn Fn() -> Budget) -> EpsilonAsLabel {
        let model = study.model();
        // Only differing outputs matter here, since OpenFst accepts an acceptor whose runs on one word differ in
        // weight.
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

/// Returns the best weight of each of the two outputs in `runs`, if weights choose among the automaton's outputs.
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
