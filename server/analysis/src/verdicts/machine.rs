//! An automaton as it was read or defined, and the computation of its [`Meaning`].

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use wfa_automata::{Budget, Evaluation, Exclusive, Limit, Measure, Model, Operator, Study};
use wfa_syntax::{Dialect, Expansion, Family, Fault, Pattern, Unexpanded};

use super::meaning::{Meaning, NoAnswer, Provenance, Unbuilt};

/// An automaton, and its meaning once that is known.
pub(crate) struct Machine {
    pub(crate) measure: Measure,
    pub(crate) dialect: Option<Arc<Dialect>>,
    pub(crate) source: Source,
    /// The meaning, or the reason why the machine cannot be built. Running out of budget is not stored, since a larger
    /// budget might succeed.
    pub(super) meaning: OnceLock<Result<Arc<Meaning>, Arc<Unbuilt>>>,
    /// The lock held by the job that is building this machine, so that other jobs wait instead of building it too.
    pub(super) building: Exclusive<()>,
    /// If the budget has run out in building this family, the argument that kept growing until then.
    pub(crate) growth: OnceLock<Fault>,
}

pub(crate) enum Source {
    Written(Arc<Model>, Option<Unexpanded>),
    Derived(Recipe),
}

/// All that a derived automaton's meaning depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Recipe {
    Family(Arc<Family>),
    Pattern(Arc<Pattern>),
    Operation(Operator, Vec<Part>),
}

/// An operand of an operator. Equality compares `machine` by address, which works because a `Machine` is reused for as
/// long as edits leave its meaning unchanged.
#[derive(Clone)]
pub(crate) struct Part {
    /// The name by which the definition refers to the operand, or `None` if the operand is a nested expression.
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
    /// Creates the machine for the model `written`. Its `Study` reuses what was explored for the `earlier` version of
    /// the machine, where that is still valid.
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
        Self {
            measure,
            dialect,
            source,
            meaning: OnceLock::new(),
            building: Exclusive::default(),
            growth: OnceLock::new(),
        }
    }

    /// Returns the model as it is written in the file, or `None` if the machine is derived.
    pub(crate) fn written(&self) -> Option<&Arc<Model>> {
        if let Source::Written(model, _) = &self.source { Some(model) } else { None }
    }

    /// Returns the model to show to the user: the written model, or the built model of a derived machine. Returns
    /// `None` for a derived machine that has not been built.
    pub(crate) fn shown(&self) -> Option<&Arc<Model>> {
        self.written().or_else(|| Some(self.known()?.model()))
    }

    pub(crate) fn unexpanded(&self) -> Option<&Unexpanded> {
        if let Source::Written(_, unexpanded) = &self.source { unexpanded.as_ref() } else { None }
    }

    /// Whether a machine with the model `written` and with `dialect` would get the same verdicts as this machine.
    pub(crate) fn is(&self, written: &Arc<Model>, dialect: Option<&Arc<Dialect>>) -> bool {
        let rules = |dialect: &Arc<Dialect>| (dialect.tool(), dialect.arc_type());
        self.written().is_some_and(|own| Arc::ptr_eq(own, written))
            && self.dialect.as_ref().map(rules) == dialect.map(rules)
    }

    pub(crate) fn family(&self) -> Option<&Arc<Family>> {
        if let Source::Derived(Recipe::Family(family)) = &self.source { Some(family) } else { None }
    }

    /// The recipes of this machine and of all the machines that it is built from.
    fn recipes(&self) -> impl Iterator<Item = &Recipe> {
        let (mut pending, mut seen) = (vec![self], rustc_hash::FxHashSet::default());
        std::iter::from_fn(move || {
            loop {
                let machine = pending.pop()?;
                if let (Source::Derived(recipe), true) = (&machine.source, seen.insert(std::ptr::from_ref(machine))) {
                    if let Recipe::Operation(_, parts) = recipe {
                        pending.extend(parts.iter().map(|it| &*it.machine));
                    }
                    return Some(recipe);
                }
            }
        })
    }

    /// The families that this machine is, or is built from.
    pub(crate) fn families(&self) -> Vec<&Family> {
        self.recipes().filter_map(|it| if let Recipe::Family(family) = it { Some(&**family) } else { None }).collect()
    }

    /// Whether `min` or `max` is among the operators that build this machine. Its author then wants a word to have
    /// several runs, and one of them to be chosen.
    pub(crate) fn chooses_among_parts(&self) -> bool {
        self.recipes().any(|recipe| matches!(recipe, Recipe::Operation(Operator::Min | Operator::Max, _)))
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

    /// Returns the machine's meaning if it has already been computed.
    pub(crate) fn known(&self) -> Option<&Arc<Meaning>> {
        self.meaning.get()?.as_ref().ok()
    }

    /// Returns the reason why this machine, or one of its parts, can never be built, if an attempt has shown that.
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

    /// Returns the machine's meaning, with its wildcards expanded to match `letters` too.
    pub(crate) fn meaning_over(&self, letters: &[&str], budget: &Budget) -> Result<Arc<Meaning>, NoAnswer> {
        match self.has_wildcards() && !letters.is_empty() {
            true => Ok(self.expanded(|unexpanded| unexpanded.expand(letters, budget))?),
            false => self.meaning(budget),
        }
    }

    /// Returns the meanings of `machines` over a common alphabet: each machine's wildcards are expanded to match the
    /// letters and outputs of all the machines.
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

    /// Computes the values and runs of `word`, and returns them with the meaning that the runs refer to. Flags and
    /// wildcards are expanded only along `word`, so that meaning may be useless for any other word.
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

    /// Returns the index in `tapes` of the tape whose labels are bare numbers, if the other tape's labels have names.
    /// The labels of the two tapes then never match. A tape is given as a machine with 0 for its input or 1 for its
    /// output.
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
