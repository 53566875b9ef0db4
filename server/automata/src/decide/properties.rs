//! Ambiguity, functionality, twinning and determinizability of a model: the generic procedures, asked of its groups.

use super::automaton::{Automaton, remembered};
use super::covering::{WholeGains, turns};
use super::degree::{Multiplying, multiplying_loops};
use super::determinizability::{Combining, Outcome, Questions};
use super::divergence::{find_proof, find_refinement};
use super::twinning::{Loops, Purpose};
use super::witnesses::{replay_drift, replay_multiplier, replay_runs};
use super::{ambiguity, determinizability};
use crate::budget::Budget;
use crate::evidence::{Ambiguity, Drift, Obstacle, TwoRuns};
use crate::explore::Findings;
use crate::verdict::{Reason, Verdict};
use crate::weight::{GroupKind, Measure};

const NOT_FUNCTIONAL: Reason = Reason::Open(
    "no practical procedure is known for non-functional automata, and neither a form nor a proof was found",
);
const RATIO: Reason = Reason::Open("for ratios, twinning is not necessary, and the construction did not end");

pub(crate) fn unambiguous(automaton: &Automaton, budget: &Budget) -> Verdict<(), TwoRuns> {
    let search = || -> Result<_, Reason> {
        if automaton.is_known_to_part_briefly(budget)? {
            return Ok(None);
        }
        let Some(paths) = automaton.dovetailing(budget, ambiguity::two_runs)? else { return Ok(None) };
        Ok(Some(replay_runs(automaton.forms.normal(budget)?, &paths, budget)?))
    };
    remembered(&automaton.answers.unambiguous, || Verdict::unless(search()))
}

pub(crate) fn degree_of_ambiguity(automaton: &Automaton, budget: &Budget) -> Result<Ambiguity, Reason> {
    let Some(runs) = unambiguous(automaton, budget).refutation()? else { return Ok(Ambiguity::Unambiguous) };
    if let Some(cycle) = automaton.forms.trim().epsilon_cycle(budget)? {
        return Ok(Ambiguity::Infinite(cycle));
    }
    automaton.exploring(budget, |normal, square, _| {
        Ok(match multiplying_loops(normal.graph(), square, budget)? {
            None => Ambiguity::Finite(runs),
            Some(Multiplying::Crossing(paths)) => Ambiguity::Polynomial(replay_multiplier(normal, &paths, budget)?),
            Some(Multiplying::Loops(loops)) => Ambiguity::Exponential(replay_multiplier(normal, &loops, budget)?),
        })
    })
}

pub(crate) fn functional(automaton: &Automaton, budget: &Budget) -> Verdict<(), TwoRuns> {
    remembered(&automaton.answers.functional, || Verdict::unless(search_two_values(automaton, 0, budget)))
}

pub(crate) fn twinned(automaton: &Automaton, budget: &Budget) -> Verdict<(), Drift> {
    let search = || -> Result<_, Reason> {
        if automaton.is_known_to_part_briefly(budget)? {
            return Ok(None);
        }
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
        if automaton.is_known_to_part_briefly(budget)? {
            return Ok(None);
        }
        let factors = automaton.groups(budget)?.factors.len();
        match determinizability::decide(&mut ModelQuestions { automaton, factors, budget }, kind, combining)? {
            Outcome::Determinizable => Ok(None),
            Outcome::NotFunctional(witness) => Ok(Some(Obstacle::NotFunctional(Box::new(witness)))),
            Outcome::NotTwinned(drift) => Ok(Some(Obstacle::NotTwinned(drift))),
            Outcome::GivenUp { functional: false } if kind == GroupKind::Infinitary => {
                Ok(drift_that_matters(automaton, budget)?.map(|drift| Obstacle::NotTwinned(Box::new(drift))))
            }
            Outcome::Clash | Outcome::GivenUp { functional: false } => Err(NOT_FUNCTIONAL),
            Outcome::GivenUp { functional: true } => Err(RATIO),
        }
    };
    remembered(&automaton.answers.determinizable, || Verdict::unless(obstacle()))
}

/// The attempts for numbers that are neither functional nor twinned, in turns: the plain subsets, those that drop
/// members, and a proof that no form exists. Any outputs must be functional and twinned.
fn drift_that_matters(automaton: &Automaton, budget: &Budget) -> Result<Option<Drift>, Reason> {
    let normal = automaton.forms.normal(budget)?;
    let (size, mut prepared) = (normal.graph().steps().len(), None);
    let plain_subsets_end = |work| automaton.dovetailing(budget, |it| it.subsets.ends_within(work, budget));
    // Only the plain subsets are likely to get anywhere on a large automaton, so only they get work in proportion.
    for work in turns(budget.patience(0), size) {
        if plain_subsets_end(work + Budget::in_proportion(size))? {
            return Ok(None);
        }
        let (whole, drift) = match &mut prepared {
            Some(prepared) => prepared,
            empty => empty.insert((WholeGains::of(normal), weight_drift(automaton, budget)?.expect("they drift"))),
        };
        let seed = [&drift.prefix, &drift.cycle].map(|word| word.unfold(usize::MAX).expect("a drift is spelled out"));
        if let Some(proof) = budget.within(work, || find_proof(&whole.gains, [&seed[0], &seed[1]], budget))? {
            let replay = || proof.replay(&whole.gains, |gain| whole.gains.later(gain) / &whole.factor, budget);
            if let Some(divergence) = budget.within(work.saturating_mul(16), replay)? {
                return Ok(Some(Drift { divergence: Some(Box::new(divergence)), ..drift.clone() }));
            }
        } else if let Some(covered) = whole.cover(work, budget)? {
            automaton.answers.covered.get_or_init(|| covered);
            return Ok(None);
        } else if let Some(Some(mut refinement)) = budget.within(work, || find_refinement(&whole.gains, budget))? {
            refinement.difference = refinement.difference / &whole.factor;
            return Ok(Some(Drift { refinement: Some(Box::new(refinement)), ..drift.clone() }));
        }
    }
    if plain_subsets_end(budget.patience(size))? { Ok(None) } else { Err(NOT_FUNCTIONAL) }
}

/// Two accepting runs on one word whose values differ in one factor.
pub(super) fn two_values(automaton: &Automaton, factor: usize, budget: &Budget) -> Result<Option<TwoRuns>, Reason> {
    if factor == 0 { functional(automaton, budget).refutation() } else { search_two_values(automaton, factor, budget) }
}

fn search_two_values(automaton: &Automaton, factor: usize, budget: &Budget) -> Result<Option<TwoRuns>, Reason> {
    if automaton.is_known_to_part_briefly(budget)? {
        return Ok(None);
    }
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
        let size = self.automaton.forms.normal(self.budget)?.graph().steps().len();
        // Under the other measures, `drift_that_matters` goes on from here.
        let is_last = *self.automaton.model().measure() == Measure::Ratio;
        let work = if is_last { self.budget.patience(size) } else { Budget::in_proportion(size) };
        self.automaton.dovetailing(self.budget, |dovetail| match dovetail.subsets.ends_within(work, self.budget)? {
            true => dovetail.attempt_construction(work),
            // Only `ratio` has clashes here, and is left unknown with or without one.
            false => Ok(Findings::default()),
        })
    }
}
