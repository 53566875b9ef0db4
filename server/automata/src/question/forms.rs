//! The deterministic, minimal and unambiguous forms of a model, each built once it is known to exist.

use std::sync::Arc;

use super::determinizability::determinizable;
use super::ties::one_best_run;
use crate::budget::{Budget, Limit};
use crate::construct;
use crate::decide::Subject;
use crate::decide::properties::two_values;
use crate::evidence::{Construction, Obstacle};
use crate::explore::DeterministicGraph;
use crate::method::{Method, Settled};
use crate::normal::Normal;
use crate::verdict::{Reason, Verdict};
use crate::weight::Measure;

/// The square of a graph with up to so many steps is cheap. Such a graph is always asked whether it is determinizable in
/// the usual way, so that the method which is named does not depend on the order of the questions.
const FEW_STEPS: usize = 180;

type Form = Verdict<Arc<Construction>, Obstacle>;

pub(crate) fn determinize(subject: &Subject, budget: &Budget) -> Form {
    let known = &subject.answers.deterministic_form;
    match known.get().cloned().unwrap_or_else(|| from_subsets(subject, budget, construct::determinize)) {
        unknown @ Verdict::Unknown(_) => unknown,
        form => known.get_or_init(|| form).clone(),
    }
}

pub(crate) fn minimize(subject: &Subject, budget: &Budget) -> Form {
    from_subsets(subject, budget, construct::minimize)
}

/// An unambiguous form. Keeping one run for each word is right only if all its runs have the same value. Otherwise the
/// deterministic form is taken, which keeps the best value.
pub(crate) fn disambiguate(subject: &Subject, budget: &Budget) -> Form {
    Verdict::attempt(|| {
        for factor in 0..subject.groups(budget)?.factors.len() {
            if two_values(subject, factor, budget)?.is_some() {
                return match determinize(subject, budget) {
                    // The outputs are functional here, and the weights are not. A drift rules out a deterministic form,
                    // but not an unambiguous one.
                    Verdict::No(Obstacle::NotTwinned(_)) => {
                        Err(Reason::Open("the weights are not functional, and there is no deterministic form"))
                    }
                    other => Ok(other),
                };
            }
        }
        Ok(Verdict::Yes(Arc::new(construct::disambiguate(subject.forms.normal(budget)?, budget)?.0)))
    })
}

/// Whether the subset construction ends without a clash, in about the time that reading the automaton took. It then
/// gives the right values. So most automata that people determinize need no look at their square.
fn ends_soon(subject: &Subject, budget: &Budget) -> Result<bool, Reason> {
    subject.exploring(budget, |normal, _, subsets| {
        let findings = subsets.advance(4 * normal.graph().steps().len() as u64, budget)?;
        Ok(findings.ended && findings.clash.is_none())
    })
}

/// Finishes the subset construction, if it is known to end. `build` is also told whether it combined different values.
fn from_subsets(
    subject: &Subject,
    budget: &Budget,
    build: impl FnOnce(&Normal, &dyn DeterministicGraph, bool, &Budget) -> Result<Construction, Limit>,
) -> Form {
    Verdict::attempt(|| {
        let is_known = subject.answers.determinizable.get().is_some();
        let is_large = subject.forms.normal(budget)?.graph().steps().len() > FEW_STEPS;
        if !is_known && is_large && ends_soon(subject, budget)? {
            _ = subject.answers.determinizable.or_search(|| Ok(Settled::by(Method::Subsets, None)));
        }
        if let Some(obstacle) = determinizable(subject, budget).refutation()? {
            return Ok(Verdict::No(obstacle));
        }
        if let Some(pruned) = subject.answers.pruned_form.get() {
            let normal = subject.forms.normal(budget)?;
            if *normal.model.measure() != Measure::WordSum {
                return Ok(Verdict::Yes(Arc::new(build(normal, pruned, true, budget)?)));
            }
            // The pruned subsets hold only the numbers. So we take the automaton of one best run for each word, which
            // has the outputs and is twinned, and determinize that.
            let best = Subject::new(one_best_run(normal, pruned, budget)?.model);
            return best.exploring(budget, |normal, _, subsets| {
                subsets.advance(u64::MAX, budget)?;
                Ok(Verdict::Yes(Arc::new(Construction {
                    members: Vec::new(),
                    ..build(normal, subsets, true, budget)?
                })))
            });
        }
        subject.exploring(budget, |normal, _, subsets| {
            let combined = subsets.advance(u64::MAX, budget)?.difference.is_some();
            Ok(Verdict::Yes(Arc::new(build(normal, subsets, combined, budget)?)))
        })
    })
}
