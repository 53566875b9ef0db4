//! Ambiguity, functionality, twinning and determinizability of a model: the generic procedures, asked of its groups.

use super::automaton::{Automaton, remembered};
use super::determinizability::{Combining, Outcome, Questions};
use super::twinning::{Loops, Purpose};
use super::witnesses::{replay_drift, replay_runs};
use super::{ambiguity, determinizability};
use crate::budget::Budget;
use crate::evidence::{Drift, Obstacle, TwoRuns};
use crate::explore::Findings;
use crate::verdict::{Reason, Verdict};
use crate::weight::{GroupKind, Measure};

const NOT_FUNCTIONAL: Reason =
    Reason::Open("no practical procedure is known for non-functional automata, and the construction did not succeed");
const RATIO: Reason = Reason::Open("for ratios, twinning is not necessary, and the construction did not end");

pub(crate) fn unambiguous(automaton: &Automaton, budget: &Budget) -> Verdict<(), TwoRuns> {
    let search = || -> Result<_, Reason> {
        let Some(paths) = automaton.dovetailing(budget, ambiguity::two_runs)? else { return Ok(None) };
        Ok(Some(replay_runs(automaton.forms.normal(budget)?, &paths, budget)?))
    };
    remembered(&automaton.answers.unambiguous, || Verdict::unless(search()))
}

pub(crate) fn functional(automaton: &Automaton, budget: &Budget) -> Verdict<(), TwoRuns> {
    remembered(&automaton.answers.functional, || Verdict::unless(search_two_values(automaton, 0, budget)))
}

pub(crate) fn twinned(automaton: &Automaton, budget: &Budget) -> Verdict<(), Drift> {
    let search = || -> Result<_, Reason> {
        for factor in 0..automaton.groups(budget)?.factors.len() {
            if let drift @ Some(_) = loops(automaton, factor, Purpose::Twinning, budget)?.drift() {
                return Ok(drift);
            }
        }
        Ok(None)
    };
    remembered(&automaton.answers.twinned, || Verdict::unless(search()))
}

/// A witness against the twinning of the numbers alone.
pub(crate) fn weight_drift(automaton: &Automaton, budget: &Budget) -> Result<Option<Drift>, Reason> {
    let factors = automaton.groups(budget)?.factors.len();
    match (automaton.model().measure(), automaton.answers.twinned.get()) {
        (Measure::Word, _) | (_, Some(Verdict::Yes(()))) => Ok(None),
        (Measure::WordSum, _) if factors == 1 => Ok(None),
        (Measure::WordSum, _) => Ok(loops(automaton, 1, Purpose::Twinning, budget)?.drift()),
        _ => twinned(automaton, budget).refutation(),
    }
}

pub(crate) fn determinizable(automaton: &Automaton, budget: &Budget) -> Verdict<(), Obstacle> {
    let (kind, combining) = match automaton.model().measure() {
        Measure::Sum | Measure::Avg | Measure::Dsum(_) => (GroupKind::Infinitary, Combining::Always),
        Measure::Ratio => (GroupKind::Mixed, Combining::Sometimes),
        Measure::Word | Measure::WordSum => (GroupKind::Infinitary, Combining::Never),
        Measure::Mod(_) => (GroupKind::Finite, Combining::Never),
    };
    let obstacle = || {
        let factors = automaton.groups(budget)?.factors.len();
        match determinizability::decide(&mut ModelQuestions { automaton, factors, budget }, kind, combining)? {
            Outcome::Determinizable => Ok(None),
            Outcome::NotFunctional(witness) => Ok(Some(Obstacle::NotFunctional(Box::new(witness)))),
            Outcome::NotTwinned(drift) => Ok(Some(Obstacle::NotTwinned(drift))),
            Outcome::Clash | Outcome::GivenUp { functional: false } => Err(NOT_FUNCTIONAL),
            Outcome::GivenUp { functional: true } => Err(RATIO),
        }
    };
    remembered(&automaton.answers.determinizable, || Verdict::unless(obstacle()))
}

/// Two accepting runs on one word whose values differ in one factor.
pub(super) fn two_values(automaton: &Automaton, factor: usize, budget: &Budget) -> Result<Option<TwoRuns>, Reason> {
    if factor == 0 { functional(automaton, budget).refutation() } else { search_two_values(automaton, factor, budget) }
}

fn search_two_values(automaton: &Automaton, factor: usize, budget: &Budget) -> Result<Option<TwoRuns>, Reason> {
    let factor = &automaton.groups(budget)?.factors[factor];
    let Some(paths) = automaton.dovetailing(budget, |dovetail| factor.two_values(dovetail))? else { return Ok(None) };
    let witness = replay_runs(automaton.forms.normal(budget)?, &paths, budget)?;
    assert!(witness.values[0] != witness.values[1], "the witness's values agree");
    Ok(Some(witness))
}

fn loops(automaton: &Automaton, factor: usize, purpose: Purpose, budget: &Budget) -> Result<Loops<Drift>, Reason> {
    let factor = &automaton.groups(budget)?.factors[factor];
    Ok(match automaton.dovetailing(budget, |dovetail| factor.loops(dovetail, purpose))? {
        Loops::Twinned => Loops::Twinned,
        Loops::Constructed => Loops::Constructed,
        Loops::Drifting(lasso) => Some(replay_drift(automaton.forms.normal(budget)?, &lasso, budget)?).into(),
    })
}

struct ModelQuestions<'a> {
    automaton: &'a Automaton,
    factors: usize,
    budget: &'a Budget,
}

impl Questions for ModelQuestions<'_> {
    type TwoValues = TwoRuns;
    type Drift = Drift;

    fn factor_count(&self) -> usize {
        self.factors
    }

    fn two_values(&mut self, factor: usize) -> Result<Option<TwoRuns>, Reason> {
        two_values(self.automaton, factor, self.budget)
    }

    fn loops(&mut self, factor: usize) -> Result<Loops<Drift>, Reason> {
        // Where no construction can end in spite of a drift, the search would find the known one again.
        let drift_decides = self.factors == 1 && *self.automaton.model().measure() != Measure::Ratio;
        let answers = &self.automaton.answers;
        match (answers.twinned.get(), answers.functional.get()) {
            (Some(Verdict::Yes(())), _) => Ok(Loops::Twinned),
            (Some(Verdict::No(drift)), Some(Verdict::Yes(()))) if drift_decides => Ok(Some(drift.clone()).into()),
            _ => loops(self.automaton, factor, Purpose::Determinizing, self.budget),
        }
    }

    fn attempt(&mut self) -> Result<Findings, Reason> {
        self.automaton.dovetailing(self.budget, |dovetail| dovetail.attempt_construction())
    }
}
