//! Which run gives a word its value in an operator's result.
//!
//! Claim: under the `combine` that is chosen here, each operand gives every word the value that it did before.
//!
//! Why: either that is the operand's own `combine`, or all its runs on a word have one number, so that any will do. The
//! greatest sum of runs is the sum of the greatest, and a negative factor turns the greatest run into the least.

use std::cmp::Reverse;

use super::operand::{Inapplicable, Operand};
use crate::budget::Budget;
use crate::construct::without_outputs;
use crate::evidence::TwoRuns;
use crate::model::Model;
use crate::study::Study;
use crate::verdict::Reason;
use crate::weight::{Combine, Measure, Rational};

/// Fails if an operand's values would change under `combine`.
pub(super) fn imposed(combine: Combine, operands: &[Operand<'_>], budget: &Budget) -> Result<Combine, Inapplicable> {
    for (place, operand) in operands.iter().enumerate().filter(|(_, it)| it.study.model().combine() != combine) {
        if let Some(runs) = two_numbers(operand.study, budget)? {
            return Err(Inapplicable::Overruled(place, Box::new(runs)));
        }
    }
    Ok(combine)
}

/// The `combine` that the operands agree on, whatever their order.
///
/// Where they differ, the operand with the strongest [`Claim`] decides, and among equal claims the default, `max`. With
/// `adds_choices` the result can have runs of different values on a word even if no operand has, so an operand that
/// states its `combine` does not give way.
pub(super) fn agreed(operands: &[Operand<'_>], adds_choices: bool, budget: &Budget) -> Result<Combine, Inapplicable> {
    let combine = |place: usize| operands[place].study.model().combine();
    let voters = Vec::from_iter((0..operands.len()).filter(|&place| ranks_runs(operands[place].study.model())));
    if voters.iter().all(|&place| combine(place) == combine(voters[0])) {
        // Without numbers the choice changes no value here, but a later composition with numbers may inherit it.
        let shared = Some(combine(0)).filter(|&first| (0..operands.len()).all(|place| combine(place) == first));
        return Ok(voters.first().map(|&place| combine(place)).or(shared).unwrap_or_default());
    }
    let mut claims = Vec::new();
    for place in voters {
        let Operand { study, states_combine, .. } = operands[place];
        let (needs_it, is_weighted) = (two_numbers(study, budget)?.is_some(), study.model().is_weighted());
        let insists = needs_it || (adds_choices && states_combine && is_weighted);
        let is_default = combine(place) == Combine::default();
        claims.push((Claim { needs_it, insists, states_combine, is_weighted, is_default }, place));
    }
    claims.sort_by_key(|&(claim, place)| (Reverse(claim), place));
    let (strongest, chosen) = (claims[0].1, combine(claims[0].1));
    imposed(chosen, operands, budget)?;
    match claims.iter().find(|&&(claim, place)| claim.insists && combine(place) != chosen) {
        Some(&(_, other)) => Err(Inapplicable::Opposed([strongest.min(other), strongest.max(other)])),
        None => Ok(chosen),
    }
}

/// How strongly an operand asks for its own `combine`. Claims are compared field by field, from the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    /// The other `combine` would change the value of some word.
    needs_it: bool,
    /// The other `combine` is an error.
    insists: bool,
    states_combine: bool,
    is_weighted: bool,
    is_default: bool,
}

/// The `combine` of the operand times `factor`. A negative factor exchanges the greatest and the least run. But if the
/// operand is functional and only has its `combine` by default, no value depends on it, and it stays as it is.
pub(super) fn scaled(operand: Operand<'_>, factor: &Rational, budget: &Budget) -> Result<Combine, Reason> {
    let combine = operand.study.model().combine();
    let turns = factor.is_negative() && (operand.states_combine || two_numbers(operand.study, budget)?.is_some());
    Ok(if (combine == Combine::Max) != turns { Combine::Max } else { Combine::Min })
}

fn ranks_runs(model: &Model) -> bool {
    model.measure().is_ordered() || *model.measure() == Measure::WordSum
}

/// Two runs on one word with different numbers. If there are none, the operand's `combine` changes no value.
fn two_numbers(study: &Study, budget: &Budget) -> Result<Option<TwoRuns>, Reason> {
    match study.model() {
        model if !ranks_runs(model) || !model.is_weighted() => Ok(None),
        model if model.measure().is_ordered() => study.functional(budget).refutation(),
        model => Study::new(without_outputs(model).into()).functional(budget).refutation(),
    }
}
