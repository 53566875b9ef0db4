//! An automaton as it was read or defined, and the way to its [`Meaning`].

use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, OnceLock};

use wfa_automata::{Budget, Evaluation, Limit, Measure, Model, Operator, Study};
use wfa_syntax::{Dialect, Expansion, Pattern, Unexpanded};

use super::meaning::{Meaning, NoAnswer, Provenance, Unbuilt};

/// An automaton, and its meaning once that is known.
pub(crate) struct Machine {
    pub(crate) measure: Measure,
    pub(crate) dialect: Option<Arc<Dialect>>,
    pub(crate) source: Source,
    /// A failure is kept only if no budget could mend it.
    pub(super) meaning: OnceLock<Result<Arc<Meaning>, Arc<Unbuilt>>>,
    /// Held by the job that builds it, so that the others wait and do not build it too.
    pub(super) building: Mutex<()>,
}

pub(crate) enum Source {
    Written(Arc<Model>, Option<Unexpanded>),
    Derived(Recipe),
}

/// All that a derived automaton's meaning depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Recipe {
    Pattern(Arc<Pattern>),
    Operation(Operator, Vec<Part>),
}

/// An operand. Two are equal if they have the very same machine, which lasts while edits leave its meaning alone.
#[derive(Clone)]
pub(crate) struct Part {
    /// `None` for an expression.
    pub(crate) name: Option<String>,
    pub(crate) machine: Arc<Machine>,
    pub(crate) states_combine: bool,
}

impl Part {
    fn identity(&self) -> (&Option<String>, *const Machine, bool) {
        (&self.name, Arc::as_ptr(&self.machine), self.states_combine)
    }
}

impl PartialEq for Part {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Part {}

impl Hash for Part {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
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
        let study = unexpanded.is_none().then(|| match earlier.and_then(Self::known) {
            Some(earlier) => Study::after(&earlier.study, written.clone()),
            None => Study::new(written.clone()),
        });
        let machine = Self::of(written.measure().clone(), dialect, Source::Written(written, unexpanded));
        if let Some(study) = study {
            machine.meaning.get_or_init(|| Ok(Arc::new(Meaning::new(study, Provenance::Written, machine.adds_runs()))));
        }
        machine
    }

    pub(super) fn of(measure: Measure, dialect: Option<Arc<Dialect>>, source: Source) -> Self {
        Self { measure, dialect, source, meaning: OnceLock::new(), building: Mutex::new(()) }
    }

    /// `None` if it is derived.
    pub(crate) fn written(&self) -> Option<&Arc<Model>> {
        if let Source::Written(model, _) = &self.source { Some(model) } else { None }
    }

    /// The model as its user knows it: as it is written, or else as it has been built.
    pub(crate) fn shown(&self) -> Option<&Arc<Model>> {
        self.written().or_else(|| Some(self.known()?.model()))
    }

    pub(crate) fn unexpanded(&self) -> Option<&Unexpanded> {
        if let Source::Written(_, unexpanded) = &self.source { unexpanded.as_ref() } else { None }
    }

    /// Whether a machine that has this model and this dialect would get the same verdicts.
    pub(crate) fn is(&self, written: &Arc<Model>, dialect: Option<&Arc<Dialect>>) -> bool {
        let rules = |dialect: &Arc<Dialect>| (dialect.tool(), dialect.arc_type());
        self.written().is_some_and(|own| Arc::ptr_eq(own, written))
            && self.dialect.as_ref().map(rules) == dialect.map(rules)
    }

    pub(crate) fn has_verdicts_of(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || other.written().is_some_and(|model| self.is(model, other.dialect.as_ref()))
    }

    pub(crate) fn adds_runs(&self) -> bool {
        self.dialect.as_ref().is_some_and(|dialect| dialect.adds_runs())
    }

    pub(crate) fn has_wildcards(&self) -> bool {
        self.unexpanded().is_some() && self.dialect.as_ref().is_some_and(|dialect| dialect.has_wildcards())
    }

    /// Its meaning, unless that has yet to be worked out.
    pub(crate) fn known(&self) -> Option<&Arc<Meaning>> {
        self.meaning.get()?.as_ref().ok()
    }

    /// Why it, or one of its parts, can never be built, if that has turned out.
    pub(crate) fn failure(&self) -> Option<&Unbuilt> {
        self.meaning.get()?.as_ref().err().map(Arc::as_ref)
    }

    pub(crate) fn meaning(&self, budget: &Budget) -> Result<Arc<Meaning>, NoAnswer> {
        let known = match (self.meaning.get(), &self.source) {
            (Some(known), _) => known,
            (None, Source::Derived(_)) => {
                self.build_with_parts(budget)?;
                self.meaning.get().expect("it has been built, or has failed")
            }
            (None, Source::Written(..)) => {
                let meaning = self.expanded(|unexpanded| unexpanded.expand(&[], budget))?;
                self.meaning.get_or_init(|| Ok(meaning))
            }
        };
        known.clone().map_err(NoAnswer::Unbuilt)
    }

    /// Its meaning, with wildcards that also stand for `letters`.
    pub(crate) fn meaning_over(&self, letters: &[&str], budget: &Budget) -> Result<Arc<Meaning>, NoAnswer> {
        match self.has_wildcards() && !letters.is_empty() {
            true => Ok(self.expanded(|unexpanded| unexpanded.expand(letters, budget))?),
            false => self.meaning(budget),
        }
    }

    /// The meanings of several, in which each one's wildcards take in the letters and outputs of all.
    pub(super) fn meanings(machines: &[&Self], budget: &Budget) -> Result<Vec<Arc<Meaning>>, NoAnswer> {
        let (has_wildcards, mut letters) = (machines.iter().any(|machine| machine.has_wildcards()), Vec::new());
        for machine in machines.iter().filter(|_| has_wildcards) {
            if let Some(unexpanded) = machine.unexpanded() {
                letters.extend(unexpanded.alphabet());
                continue;
            }
            machine.meaning(budget)?;
            letters.extend(machine.shown().into_iter().flat_map(|it| it.letters().iter().chain(it.outputs().iter())));
        }
        machines.iter().map(|machine| machine.meaning_over(&letters, budget)).collect()
    }

    fn expanded(&self, expand: impl FnOnce(&Unexpanded) -> Result<Expansion, Limit>) -> Result<Arc<Meaning>, Limit> {
        let expansion = expand(self.unexpanded().expect("any other written machine is made with its meaning"))?;
        let study = Study::new(expansion.model().clone());
        Ok(Arc::new(Meaning::new(study, Provenance::Expansion(expansion), self.adds_runs())))
    }

    /// A word's values and runs, in a meaning that may hold no other word.
    pub(crate) fn evaluate(&self, word: &[String], budget: &Budget) -> Result<(Arc<Meaning>, Evaluation), NoAnswer> {
        let meaning = match self.unexpanded() {
            Some(_) => self.expanded(|unexpanded| unexpanded.expand_along(word, budget))?,
            None => self.meaning(budget)?,
        };
        meaning.require_values(budget)?;
        let letters = meaning.letters(word);
        let evaluation = meaning.study.evaluate(&letters, budget)?;
        if self.adds_runs() && (evaluation.runs.len() > 1 || evaluation.more_runs) {
            return Err(NoAnswer::RunsAddUp(meaning.model().clone(), letters.into()));
        }
        Ok((meaning, evaluation))
    }

    /// Of two tapes, the one that has only numbers for labels that the other has names for. They then never match.
    pub(crate) fn bare_against_named(tapes: [(&Self, usize); 2]) -> Option<usize> {
        let has_labels = |(machine, tape): (&Self, usize)| match machine.written() {
            Some(model) => ![model.letters(), model.outputs()][tape].is_empty(),
            None => tape == 0 || machine.measure.has_outputs(),
        };
        let dialects = [tapes[0].0.dialect.as_ref()?, tapes[1].0.dialect.as_ref()?];
        let is_bare = |&side: &usize| {
            dialects[side].bare_numbers()[tapes[side].1] && dialects[1 - side].tables()[tapes[1 - side].1].is_some()
        };
        (0..2).find(is_bare).filter(|_| tapes.into_iter().all(has_labels))
    }
}
