//! What an automaton means, where that is more than its model says.
//!
//! A foma or HFST machine with flags or wildcards means its [`Expansion`], which takes work to build. A machine in the
//! log semiring means its model only on the words that have one run.

use std::sync::{Arc, OnceLock};

use wfa_automata::{
    Budget, EdgeId, Evaluation, Letter, Limit, Measure, Model, Obstacle, Reason, State, Study, Unsettled, Verdict, Word,
};
use wfa_syntax::{Dialect, Expansion, HeldLetter, Unexpanded};

pub(crate) const RUNS_ADD_UP: Reason =
    Reason::Open("some word has two runs, which add up in the log semiring, and wfa does not add runs");

/// An automaton as it was read, and its meaning once that is known.
pub(crate) struct Machine {
    pub(crate) written: Arc<Model>,
    pub(crate) dialect: Option<Arc<Dialect>>,
    unexpanded: Option<Unexpanded>,
    meaning: OnceLock<Arc<Meaning>>,
}

/// The plain automaton that verdicts are about.
pub(crate) struct Meaning {
    pub(crate) study: Study,
    pub(crate) expansion: Option<Expansion>,
    adds_runs: bool,
}

/// Why no deterministic form exists.
#[derive(Clone)]
pub(crate) enum Obstruction {
    Obstacle(Obstacle),
    HeldLetter(HeldLetter),
}

/// Why a question got neither a yes nor a no.
#[derive(Clone)]
pub(crate) enum NoAnswer {
    Unknown(Unsettled),
    /// An ε-cycle improves the values without bound.
    NoValues,
    /// The question is about values in the log semiring, and this word has two runs.
    RunsAddUp(Arc<Model>, Word),
}

impl From<Reason> for NoAnswer {
    fn from(reason: Reason) -> Self {
        Self::Unknown(reason.into())
    }
}

impl From<Unsettled> for NoAnswer {
    fn from(unsettled: Unsettled) -> Self {
        Self::Unknown(unsettled)
    }
}

impl From<Limit> for NoAnswer {
    fn from(limit: Limit) -> Self {
        Self::Unknown(limit.into())
    }
}

impl Machine {
    /// It takes over what was explored for an `earlier` version, where that still holds.
    pub(crate) fn new(
        written: Arc<Model>,
        dialect: Option<Arc<Dialect>>,
        unexpanded: Option<Unexpanded>,
        earlier: Option<&Self>,
    ) -> Self {
        let machine = Self { written, dialect, unexpanded, meaning: OnceLock::new() };
        if machine.unexpanded.is_none() {
            let study = match earlier.and_then(Self::known) {
                Some(earlier) => Study::after(&earlier.study, machine.written.clone()),
                None => Study::new(machine.written.clone()),
            };
            machine
                .meaning
                .get_or_init(|| Arc::new(Meaning { study, expansion: None, adds_runs: machine.adds_runs() }));
        }
        machine
    }

    /// Whether a machine that has this model and this dialect would get the same verdicts.
    pub(crate) fn is(&self, written: &Arc<Model>, dialect: Option<&Arc<Dialect>>) -> bool {
        let rules = |dialect: &Arc<Dialect>| (dialect.tool(), dialect.arc_type());
        Arc::ptr_eq(&self.written, written) && self.dialect.as_ref().map(rules) == dialect.map(rules)
    }

    fn adds_runs(&self) -> bool {
        self.dialect.as_ref().is_some_and(|dialect| dialect.adds_runs())
    }

    pub(crate) fn has_wildcards(&self) -> bool {
        self.unexpanded.is_some() && self.dialect.as_ref().is_some_and(|dialect| dialect.has_wildcards())
    }

    /// The letters and outputs that it names.
    pub(crate) fn alphabet(&self) -> Vec<&str> {
        match &self.unexpanded {
            Some(unexpanded) => unexpanded.alphabet().into_iter().collect(),
            None => self.written.letters().iter().chain(self.written.outputs().iter()).collect(),
        }
    }

    /// Its meaning, unless that has yet to be worked out.
    pub(crate) fn known(&self) -> Option<&Arc<Meaning>> {
        self.meaning.get()
    }

    pub(crate) fn meaning(&self, budget: &Budget) -> Result<Arc<Meaning>, Limit> {
        if let Some(known) = self.known() {
            return Ok(known.clone());
        }
        let meaning = self.expanded(|unexpanded| unexpanded.expand(&[], budget))?;
        Ok(self.meaning.get_or_init(|| meaning).clone())
    }

    /// Its meaning, with wildcards that also stand for `letters`.
    pub(crate) fn meaning_over(&self, letters: &[&str], budget: &Budget) -> Result<Arc<Meaning>, Limit> {
        match self.has_wildcards() && !letters.is_empty() {
            true => self.expanded(|unexpanded| unexpanded.expand(letters, budget)),
            false => self.meaning(budget),
        }
    }

    fn expanded(&self, expand: impl FnOnce(&Unexpanded) -> Result<Expansion, Limit>) -> Result<Arc<Meaning>, Limit> {
        let expansion = expand(self.unexpanded.as_ref().expect("any other machine is made with its meaning"))?;
        let study = Study::new(expansion.model().clone());
        Ok(Arc::new(Meaning { study, expansion: Some(expansion), adds_runs: self.adds_runs() }))
    }

    /// A word's values and runs, in a meaning that may hold no other word.
    pub(crate) fn evaluate(&self, word: &[String], budget: &Budget) -> Result<(Arc<Meaning>, Evaluation), NoAnswer> {
        let meaning = match self.unexpanded {
            Some(_) => self.expanded(|unexpanded| unexpanded.expand_along(word, budget))?,
            None => self.meaning(budget)?,
        };
        meaning.require_values(budget)?;
        let letters = meaning.letters(word);
        let evaluation = meaning.study.evaluate(&letters, budget)?;
        if meaning.adds_runs && (evaluation.runs.len() > 1 || evaluation.more_runs) {
            return Err(NoAnswer::RunsAddUp(meaning.model().clone(), letters.into()));
        }
        Ok((meaning, evaluation))
    }
}

impl Meaning {
    /// Of a model that means just what it says.
    pub(crate) fn of_plain(model: Arc<Model>) -> Self {
        Self { study: Study::new(model), expansion: None, adds_runs: false }
    }

    /// Whether it is a transducer whose weights choose among a word's outputs.
    pub(crate) fn ranks_outputs(&self) -> bool {
        let model = self.model();
        let has_weight = |id| model.weight(id).number().is_some_and(|number| !number.is_zero());
        *model.measure() == Measure::WordSum && !self.adds_runs && (0..model.edges().len() as EdgeId).any(has_weight)
    }

    pub(crate) fn model(&self) -> &Arc<Model> {
        self.study.model()
    }

    /// The letters that stand for all those that the machine does not name.
    pub(crate) fn stand_ins(&self) -> &[String] {
        self.expansion.as_ref().map_or(&[], Expansion::stand_ins)
    }

    /// A name that is no letter becomes a number that no transition reads.
    pub(crate) fn letters(&self, names: &[String]) -> Vec<Letter> {
        names.iter().map(|name| self.model().letters().find(name).unwrap_or(Letter::MAX)).collect()
    }

    /// The written edge that an edge comes from.
    pub(crate) fn written_edge(&self, id: EdgeId) -> EdgeId {
        self.expansion.as_ref().map_or(id, |it| it.edge_origins()[id as usize])
    }

    /// The written state that a state is a copy of.
    pub(crate) fn written_state(&self, state: State) -> State {
        self.expansion.as_ref().map_or(state, |it| it.state_origins()[state as usize])
    }

    /// The edges that come from some written ones.
    pub(crate) fn edges_from_written(&self, written: std::ops::Range<EdgeId>) -> Box<dyn Iterator<Item = EdgeId> + '_> {
        let Some(expansion) = &self.expansion else { return Box::new(written) };
        Box::new(
            (0..).zip(expansion.edge_origins()).filter(move |(_, origin)| written.contains(origin)).map(|(id, _)| id),
        )
    }

    /// The states that are copies of a written one.
    pub(crate) fn copies(&self, written: State) -> Vec<State> {
        let Some(expansion) = &self.expansion else { return vec![written] };
        (0..).zip(expansion.state_origins()).filter(|&(_, &origin)| origin == written).map(|(state, _)| state).collect()
    }

    /// Fails if the automaton has no values at all.
    pub(crate) fn require_values(&self, budget: &Budget) -> Result<(), NoAnswer> {
        self.study.unbounded_epsilon_cycle(budget)?.map_or(Ok(()), |_| Err(NoAnswer::NoValues))
    }

    /// Fails unless the model gives every word the value that the file does.
    pub(crate) fn require_word_values(&self, budget: &Budget) -> Result<(), NoAnswer> {
        self.require_values(budget)?;
        match self.adds_runs.then(|| self.study.unambiguous(budget)) {
            None | Some(Verdict::Yes(())) => Ok(()),
            Some(Verdict::No(runs)) => Err(NoAnswer::RunsAddUp(self.model().clone(), runs.word)),
            Some(Verdict::Unknown(reason)) => Err(reason.into()),
        }
    }

    pub(crate) fn determinizable(&self, budget: &Budget) -> Verdict<(), Obstruction> {
        let verdict = match self.study.determinizable(budget) {
            Verdict::Unknown(reason) => return Verdict::Unknown(reason),
            Verdict::No(obstacle) if is_about_outputs(&obstacle) => {
                return Verdict::No(Obstruction::Obstacle(obstacle));
            }
            Verdict::No(obstacle) => Verdict::No(Obstruction::Obstacle(obstacle)),
            Verdict::Yes(()) => self.held_letter(budget),
        };
        match self.require_word_values(budget) {
            Ok(()) => verdict,
            Err(NoAnswer::Unknown(unsettled)) => Verdict::Unknown(unsettled.reason),
            Err(_) => Verdict::Unknown(RUNS_ADD_UP),
        }
    }

    /// A deterministic form over the stand-ins is one over all letters only if it holds none of them back.
    fn held_letter(&self, budget: &Budget) -> Verdict<(), Obstruction> {
        let Some(expansion) = self.expansion.as_ref().filter(|it| !it.stand_ins().is_empty()) else {
            return Verdict::Yes(());
        };
        match self.study.determinize(budget) {
            Verdict::Yes(form) => expansion
                .held_letter(&form.model)
                .map_or(Verdict::Yes(()), |it| Verdict::No(Obstruction::HeldLetter(it))),
            Verdict::No(obstacle) => Verdict::No(Obstruction::Obstacle(obstacle)),
            Verdict::Unknown(reason) => Verdict::Unknown(reason),
        }
    }
}

/// Such an obstacle stands in any semiring.
fn is_about_outputs(obstacle: &Obstacle) -> bool {
    match obstacle {
        Obstacle::NotFunctional(runs) => runs.values[0].output() != runs.values[1].output(),
        Obstacle::NotTwinned(drift) => drift.delays[0].output() != drift.delays[1].output(),
    }
}
