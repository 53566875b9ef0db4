//! The deterministic, minimal and unambiguous forms of a model, each built once it is known to exist.

use std::sync::Arc;

use super::automaton::{Automaton, remembered};
use super::properties::{determinizable, two_values};
use super::ties::one_best_run;
use crate::budget::{Budget, Limit};
use crate::construct;
use crate::evidence::{Construction, Obstacle};
use crate::explore::DeterministicGraph;
use crate::normal::Normal;
use crate::verdict::{Reason, Verdict};
use crate::weight::Measure;

type Form = Verdict<Arc<Construction>, Obstacle>;

pub(crate) fn determinize(automaton: &Automaton, budget: &Budget) -> Form {
    remembered(&automaton.answers.deterministic_form, || {
        from_subsets(automaton, budget, |normal, subsets, combined| {
            construct::determinize(normal, subsets, combined, budget)
        })
    })
}

pub(crate) fn minimize(automaton: &Automaton, budget: &Budget) -> Form {
    from_subsets(automaton, budget, |normal, subsets, combined| construct::minimize(normal, subsets, combined, budget))
}

/// Keeping one run for each word is right only if all have one value. Otherwise this is the deterministic form.
pub(crate) fn disambiguate(automaton: &Automaton, budget: &Budget) -> Form {
    Verdict::attempt(|| {
        for factor in 0..automaton.groups(budget)?.factors.len() {
            if two_values(automaton, factor, budget)?.is_some() {
                return match determinize(automaton, budget) {
                    // A drift rules out only a deterministic form, and it comes up only for weights that disagree.
                    Verdict::No(Obstacle::NotTwinned(_)) => {
                        Err(Reason::Open("the weights are not functional, and there is no deterministic form"))
                    }
                    other => Ok(other),
                };
            }
        }
        Ok(Verdict::Yes(Arc::new(construct::disambiguate(automaton.forms.normal(budget)?, budget)?.0)))
    })
}

/// Whether the construction ends, without a clash, in about the time that reading took. It is then right, and most
/// automata that people determinize need no look at their square.
fn ends_soon(automaton: &Automaton, budget: &Budget) -> Result<bool, Reason> {
    automaton.exploring(budget, |normal, _, subsets| {
        let findings = subsets.advance(4 * normal.graph().steps().len() as u64, budget)?;
        Ok(findings.ended && findings.clash.is_none())
    })
}

/// Finishes the subset construction, if it is known to end. `build` is also told whether it combined different values.
fn from_subsets(
    automaton: &Automaton,
    budget: &Budget,
    build: impl FnOnce(&Normal, &dyn DeterministicGraph, bool) -> Result<Construction, Limit>,
) -> Form {
    Verdict::attempt(|| {
        let is_known = automaton.answers.determinizable.get().is_some();
        if !is_known && ends_soon(automaton, budget)? {
            automaton.answers.determinizable.get_or_init(|| Verdict::Yes(()));
        }
        if let Some(obstacle) = determinizable(automaton, budget).refutation()? {
            return Ok(Verdict::No(obstacle));
        }
        if let Some(covered) = automaton.answers.covered.get() {
            let normal = automaton.forms.normal(budget)?;
            if *normal.model.measure() != Measure::WordSum {
                return Ok(Verdict::Yes(Arc::new(build(normal, covered, true)?)));
            }
            // These subsets have no outputs. One best run for each word has, and is twinned.
            let best = Automaton::new(one_best_run(normal, covered, budget)?.model);
            return best.exploring(budget, |normal, _, subsets| {
                subsets.advance(u64::MAX, budget)?;
                Ok(Verdict::Yes(Arc::new(Construction { members: Vec::new(), ..build(normal, subsets, true)? })))
            });
        }
        automaton.exploring(budget, |normal, _, subsets| {
            let combined = subsets.advance(u64::MAX, budget)?.difference.is_some();
            Ok(Verdict::Yes(Arc::new(build(normal, subsets, combined)?)))
        })
    })
}
