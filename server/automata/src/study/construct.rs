//! Whether a deterministic form exists, and that form.

use std::sync::Arc;

use super::{Study, remembered};
use crate::turns::Loops;
use crate::{Budget, Construction, Measure, Obstacle, Reason, Verdict};

const NOT_FUNCTIONAL: Reason =
    Reason::Open("no practical procedure is known for non-functional automata, and the construction did not succeed");
const RATIO: Reason = Reason::Open("for ratios, twinning is not necessary, and the construction did not end");

impl Study {
    /// Whether a deterministic automaton gives the same values. It is built only if nothing else tells.
    pub fn determinizable(&self, budget: &Budget) -> Verdict<(), Obstacle> {
        remembered(&self.determinizable, || Verdict::unless(self.obstacle(budget)))
    }

    /// A deterministic automaton with the same values.
    pub fn determinize(&self, budget: &Budget) -> Verdict<Arc<Construction>, Obstacle> {
        let construct = || {
            match self.determinizable(budget) {
                Verdict::Yes(()) => {}
                Verdict::No(obstacle) => return Ok(Verdict::No(obstacle)),
                Verdict::Unknown(reason) => return Err(reason),
            }
            self.exploring(budget, |prepared, _, subsets| {
                let combined = subsets.advance(u64::MAX, budget)?.difference.is_some();
                Ok(Verdict::Yes(Arc::new(subsets.build(&self.model, &prepared.skeleton, combined, budget)?)))
            })
        };
        remembered(&self.deterministic_form, || Verdict::attempt(construct))
    }

    /// `None` means that the subset construction ends and gives the right values.
    fn obstacle(&self, budget: &Budget) -> Result<Option<Obstacle>, Reason> {
        let measure = self.model.measure();
        let two_values = || match self.functional(budget) {
            Verdict::Unknown(reason) => Err(reason),
            known => Ok(known.no()),
        };
        if !measure.is_ordered()
            && let Some(witness) = two_values()?
        {
            return Ok(Some(Obstacle::NotFunctional(Box::new(witness))));
        }
        match measure {
            Measure::Mod(_) => return Ok(None),
            // Keeping any one run for a state is right only if all give the same value.
            Measure::Ratio if two_values()?.is_some() => return self.attempt(NOT_FUNCTIONAL, false, budget),
            _ => {}
        }
        // What the search below would find again.
        let is_plain = !matches!(measure, Measure::Ratio | Measure::WordSum);
        match (self.twinned.get(), self.functional.get()) {
            (Some(Verdict::Yes(())), _) => return Ok(None),
            (Some(Verdict::No(drift)), Some(Verdict::Yes(()))) if is_plain => {
                return Ok(Some(Obstacle::NotTwinned(Box::new(drift.clone()))));
            }
            _ => {}
        }
        for aspect in 0..self.prepared(budget)?.aspect_count() {
            match self.loops(aspect, true, budget)? {
                Loops::Twinned => {}
                Loops::Constructed => break,
                Loops::Drifting(_) if *measure == Measure::Ratio => return self.attempt(RATIO, true, budget),
                Loops::Drifting(lasso) => {
                    let witness = if aspect == 0 { two_values()? } else { self.two_values(aspect, budget)? };
                    return match witness {
                        Some(_) => self.attempt(NOT_FUNCTIONAL, false, budget),
                        None => Ok(Some(Obstacle::NotTwinned(Box::new(self.replay_drift(&lasso, budget)?)))),
                    };
                }
            }
        }
        Ok(None)
    }

    fn attempt(&self, failure: Reason, any_run_serves: bool, budget: &Budget) -> Result<Option<Obstacle>, Reason> {
        let findings = self.in_turns(budget, |_, turns| turns.attempt_construction())?;
        if findings.ended && (any_run_serves || findings.clash.is_none()) { Ok(None) } else { Err(failure) }
    }
}
