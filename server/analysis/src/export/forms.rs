//! Putting an automaton into a deterministic or an unambiguous form.

use std::sync::Arc;

use wfa_automata::{Budget, Construction, Obstacle, Reason, Study, Verdict};
use wfa_syntax::Notation;

use super::Export;
use super::refusal::{Cause, Refusal};
use crate::verdicts::{Meaning, NoAnswer, Obstruction};
use crate::wording;

/// The forms that an automaton can be put into.
#[derive(Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Form {
    Deterministic,
    Minimal,
    Unambiguous,
}

impl Form {
    /// Builds this form of a study's model.
    pub fn of(self, study: &Study, budget: &Budget) -> Verdict<Arc<Construction>, Obstacle> {
        match self {
            Self::Deterministic => study.determinize(budget),
            Self::Minimal => study.minimize(budget),
            Self::Unambiguous => study.disambiguate(budget),
        }
    }

    /// The word for this form in messages: `unambiguous`, or `deterministic` for both of the other forms.
    pub fn adjective(self) -> &'static str {
        if self == Self::Unambiguous { "unambiguous" } else { "deterministic" }
    }
}

impl Export {
    /// Returns the automaton converted to `form`. The result has no flags, but keeps the automaton's wildcards.
    pub fn in_form(self, form: Form, budget: &Budget) -> Result<Self, Refusal> {
        let meaning = self.machine().meaning(budget)?;
        self.in_form_of(&meaning, form, budget)
    }

    /// Like [`in_form`](Self::in_form), for an automaton whose `meaning` is already known.
    pub(crate) fn in_form_of(self, meaning: &Arc<Meaning>, form: Form, budget: &Budget) -> Result<Self, Refusal> {
        let style = self.style;
        self.built(meaning, form, budget).map_err(|refusal| refusal.styled(style))
    }

    fn built(self, meaning: &Arc<Meaning>, form: Form, budget: &Budget) -> Result<Self, Refusal> {
        meaning.require_word_values(budget)?;
        let (name, kind, study) = (self.name.clone(), form.adjective(), &meaning.study);
        let no_form = |obstruction| Cause::NoForm { name, kind, meaning: meaning.clone(), obstruction };
        let built = match form.of(study, budget) {
            Verdict::Yes(built) => built,
            Verdict::No(obstacle) => return Err(no_form(Obstruction::Obstacle(obstacle)).into()),
            Verdict::Unknown(reason @ Reason::Open(_)) => {
                let two_values = study.functional(budget).no().map(|it| Obstacle::NotFunctional(Box::new(it)));
                let drift = (form != Form::Unambiguous).then(|| study.twinned(budget).no()).flatten();
                let obstacles =
                    two_values.into_iter().chain(drift.map(|it| Obstacle::NotTwinned(Box::new(it)))).collect();
                return Err(Cause::GivenUp { reason, meaning: meaning.clone(), obstacles }.into());
            }
            Verdict::Unknown(reason) => return Err(NoAnswer::from(reason).into()),
        };
        self.taking(meaning, form, &built)
    }

    /// Replaces the model by `built`, which was constructed from `meaning`, and turns the stand-in letters back into
    /// wildcards.
    pub(super) fn taking(self, meaning: &Arc<Meaning>, form: Form, built: &Construction) -> Result<Self, Refusal> {
        let mut export = Self { model: meaning.model().clone(), ..self }.replaced_by(built);
        if let Some(expansion) = meaning.expansion().filter(|it| !it.stand_ins().is_empty()) {
            let (name, kind, meaning) = (export.name.clone(), form.adjective(), meaning.clone());
            let no_form = |held| Cause::NoForm { name, kind, meaning, obstruction: Obstruction::HeldLetter(held) };
            export.model = expansion.with_wildcards(&built.model).map_err(no_form)?.into();
        }
        Ok(export)
    }

    /// Replaces the model by `form`, which must have been built from that model.
    #[must_use]
    pub fn replaced_by(self, form: &Construction) -> Self {
        let legend = legend(Notation::new(&self.model, self.style), form);
        Self {
            legend,
            model: form.model.clone(),
            unexpanded: None,
            pedigree: None,
            has_combined_runs: form.combined,
            ..self
        }
    }

    /// Whether some word of the original automaton had runs of different weights, of which the form keeps only the
    /// best.
    pub fn has_combined_runs(&self) -> bool {
        self.has_combined_runs
    }
}

fn legend(original: Notation<'_>, form: &Construction) -> Vec<Option<String>> {
    let member = |(state, residual): &_| {
        format!("{} owing {}", wording::state(original.model(), *state), original.value(residual))
    };
    let describe =
        |members: &Vec<_>| (members.len() > 1).then(|| Vec::from_iter(members.iter().map(member)).join(", "));
    form.members.iter().map(describe).collect()
}
